import io
import os
import shlex

import pytest

from cuttingstock.errors import OrderError
from cuttingstock.readers import load, read, with_flags


class Desk:
    """A folder in which tests save files and read them back."""

    def __init__(self, folder):
        self.folder = folder
        self.notices = []

    def save(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def load(self, name, content, **flags):
        self.notices.clear()
        return load(self.save(name, content), on_notice=self.notices.append, **flags)

    def pieces(self, content, name="list.csv", **flags):
        """The (name, length, quantity, material) of each row of a cut list."""
        order = self.load(name, content, **{"stock": ["6000"], **flags})
        return [(p.name, p.length, p.quantity, p.material) for p in order.pieces]

    def read(self, content, name="list.csv", flags=""):
        keywords = with_flags({"stock": ["6000"]}, shlex.split(flags))
        return read(self.save(name, content), **keywords)

    def groups(self, content, name="list.csv", flags=""):
        """The (length, quantity) of the rows that may share a bar, for each material."""
        groups = {}
        for piece in self.read(content, name, flags).settled().pieces:
            groups.setdefault(piece.material, []).append((piece.length, piece.quantity))
        return list(groups.values())

    def refusal(self, name, content, **flags):
        with pytest.raises(OrderError) as caught:
            self.load(name, content, **flags)
        message = str(caught.value)
        assert message.isprintable()
        return message.replace(f"{self.folder}{os.sep}", "")

    @property
    def said(self):
        return "\n".join(self.notices).replace(f"{self.folder}{os.sep}", "")

    @staticmethod
    def workbook(edit=None, **sheets):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(book)
        content = io.BytesIO()
        book.save(content)
        return content.getvalue()


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
