"""CSV that a spreadsheet cannot mistake for formulas."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from cuttingstock.writers.text import decimal_text

Cell = str | bool | int | float | Fraction | None

# Apostrophes before the sign are guarded too, so that the reader can always take exactly one off.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


class _UnixLines(io.StringIO):
    """Ends rows with LF. The csv module is told CRLF, or it would leave a CR in a name unquoted."""

    def write(self, row: str) -> int:
        return super().write(row.removesuffix("\r\n") + "\n")


def csv_bytes(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], *, delimiter: str = ","
) -> bytes:
    """Return a table in UTF-8. Text stays text, numbers are plain, and None is an empty cell."""
    output = _UnixLines()
    writer = csv.writer(output, delimiter=delimiter)
    writer.writerow(header)
    writer.writerows([_cell_text(cell) for cell in row] for row in rows)
    return output.getvalue().encode("utf-8", "backslashreplace")


def looks_like_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None


def _cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return f"'{cell}" if looks_like_formula(cell) else cell
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return decimal_text(cell)
