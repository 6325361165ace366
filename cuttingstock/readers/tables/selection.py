"""Which rows of a table are pieces, and why each of the others is left out."""

import re
from dataclasses import dataclass

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.tables import vocabulary
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.columns import Columns
from cuttingstock.readers.tables.grid import Row, too_many_rows
from cuttingstock.readers.tables.headers import simplified
from cuttingstock.values.numerals import readings

_REMARK = "no length or quantity"
_UNSPLIT_FIGURES = re.compile(r"\d[;\t] ?\d|,[\d.]+,\d|\s[\d.]+\s+\d+$")
_DASHES = "-–—"  # what people type for "nothing"
_LONGEST_ROW = 500
_ROUNDING = 0.005  # a printed total may be rounded


@dataclass
class _Sums:
    """What a total row would say of a run of rows."""

    rows: int = 0
    quantity: int = 0
    length: float = 0.0
    extent: float = 0.0

    def add(self, length: float, quantity: int) -> None:
        self.rows += 1
        self.quantity += quantity
        self.length += length
        self.extent += length * quantity

    def match(self, length: float, quantity: int) -> bool:
        lengths = (self.length, self.extent)
        close = not length or any(abs(length - total) <= _ROUNDING * total for total in lengths)
        return bool(length or quantity) and quantity == self.quantity and close


class Selection:
    """Splits the body of a table into the rows to read and those left out, with the reason."""

    def __init__(self, table: Columns, limit: int) -> None:
        self.kept: list[Row] = []
        self.left_out: list[tuple[Row, str]] = []
        self._table = table
        self._cells = CellReader(table.grid)
        self._length = table.first("length")
        self._quantity = table.first("quantity")
        self._labels = [*table.fields.get("name", ()), *table.fields.get("material", ())]
        self._header = table.header.filled
        self._run, self._all = _Sums(), _Sums()
        self._named = 0
        for row in table.body:
            self._sort(row)
            if len(self.kept) > limit:
                raise too_many_rows(table.grid.source, limit)

    @property
    def remarks(self) -> list[Row]:
        """The headings and footnotes."""
        return [row for row, reason in self.left_out if reason == _REMARK]

    def _sort(self, row: Row) -> None:
        if row.filled == self._header:
            self.left_out.append((row, "the header again"))
        elif self._is_total(row):
            self.left_out.append((row, "a total"))
            self._run = _Sums()
        elif reason := self._unwanted(row):
            self.left_out.append((row, reason))
        else:
            self._check_width(row)
            self.kept.append(row)
            self._named += self._is_named(row)
            for sums in (self._run, self._all):
                sums.add(*self._rough(row))

    def _rough(self, row: Row) -> tuple[float, int]:
        """A row's length and quantity, or 0, well enough to see whether another row adds them."""
        length, quantity = row.text(self._length)[:20], row.text(self._quantity)[:20]
        options = [length] if length.isdecimal() else readings(length).values()
        largest = max(map(float, filter(None, options)), default=0.0)
        return largest, int(quantity) if quantity.isdecimal() else 0

    def _is_total(self, row: Row) -> bool:
        if row.text(self._table.first("offcut")):
            return False  # a bar on the rack, whatever it is called
        texts = {row.filled[0], row.text(self._length), *map(row.text, self._labels)}
        words = [simplified(text) for text in texts if text and not text.isdigit()]
        if any(map(vocabulary.TOTAL.fullmatch, words)):
            return True
        if any(map(vocabulary.MENTIONS_TOTAL.search, words)):
            # "Total IPE200" is a total, but a piece may be called "Total station mount".
            return not self._is_complete(row) or self._adds_up(row, rows=1)
        # A total without a label stands out only among rows that have labels.
        return (
            self._named == len(self.kept)
            and not self._is_named(row)
            and (self._rough(row)[0] > 0 or not row.text(self._length))
            and self._adds_up(row, rows=2)
        )

    def _is_named(self, row: Row) -> bool:
        """A subtotal may repeat its group's profile, so a name counts for more if there is one."""
        return any(map(row.text, self._table.fields.get("name", self._labels)))

    def _is_complete(self, row: Row) -> bool:
        needed = (self._table.first("name"), self._quantity)
        filled = all(row.text(column) for column in needed if column is not None)
        return filled and any(map(str.isnumeric, row.text(self._length)))

    def _adds_up(self, row: Row, rows: int) -> bool:
        """Whether the row is the sum of at least so many: all so far, or since the last total."""
        figures = self._rough(row)
        return any(sums.rows >= rows and sums.match(*figures) for sums in (self._run, self._all))

    def _unwanted(self, row: Row) -> str | None:
        table = self._table
        length, quantity = row.text(self._length), row.text(self._quantity)
        if self._is_remark(row):
            return _REMARK
        enabled = table.first("enabled")
        if enabled is not None and self._cells.value("enabled", row, enabled) is False:
            return "not enabled"
        if (kind := table.first("kind")) is not None and not self._is_bar(row, kind):
            return f"its type, {quoted(row.text(kind))}, is not bar stock"
        if not length.strip(_DASHES) and (table.layout.lists_plates or quantity == "0"):
            return "no length"
        return None

    def _is_remark(self, row: Row) -> bool:
        """Whether the row is a heading or a footnote, and not a piece that lacks something."""
        figures = any(row.text(c).strip(_DASHES) for c in (self._length, self._quantity))
        first, *others = row.filled
        if others:
            return not figures
        if figures and not (first[0].isalpha() and len(self._header) > 1):
            return False
        if _UNSPLIT_FIGURES.search(first[:_LONGEST_ROW]):
            raise OrderError(
                f"{self._table.grid.place(row)}: {quoted(first)} is all in one cell; "
                "use the same separator as the header"
            )
        return True

    def _is_bar(self, row: Row, column: int) -> bool:
        kind = simplified(row.text(column))
        if vocabulary.BAR_KINDS.match(kind):
            return True
        if not kind or vocabulary.OTHER_KINDS.match(kind):
            return False
        raise OrderError(
            f"{self._table.grid.place(row, column)}: unknown material type "
            f"{quoted(row.text(column))}; write Dimensional for a bar, "
            "or pass --column kind= to read every row"
        )

    def _check_width(self, row: Row) -> None:
        """A separator inside a cell, as in 862,5, pushes the cells after it to the right."""
        grid, header = self._table.grid, self._table.header
        if grid.delimiter and header.cells and "".join(row.cells[len(header.cells) :]).strip():
            raise OrderError(
                f"{grid.place(row)}: has more cells than the header's {len(header.cells)}; "
                f"put quotes around a name or number that holds {quoted(grid.delimiter)}"
            )
