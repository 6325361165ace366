"""Cells that are named as in a spreadsheet: B4:F20, B4:F or Stock!A1:C9."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from cuttingstock.readers.options import CELL_RANGE
from cuttingstock.readers.reading import column_letter, column_number
from cuttingstock.readers.tables.grids.grid import Grid, Row


class CellRange(NamedTuple):
    """With no `bottom`, it runs to the end of its table."""

    sheet: str
    columns: range
    top: int
    bottom: int | None

    def holds(self, row: Row) -> bool:
        return self.top <= row.number <= (self.bottom or row.number)

    def __str__(self) -> str:
        left, right = column_letter(self.columns[0]), column_letter(self.columns[-1])
        cells = f"{left}{self.top}:{right}{self.bottom or ''}"
        return f"{self.sheet}!{cells}" if self.sheet else cells


def parse_range(text: str) -> CellRange:
    """The corners may be given in any order."""
    match = CELL_RANGE.fullmatch(text)
    assert match  # the flag has been checked
    sheet = match["sheet"] or ""
    if len(sheet) > 2 and sheet[0] == sheet[-1] == "'":
        sheet = sheet[1:-1].replace("''", "'")
    left, right = sorted(map(column_number, match.group("left", "right")))
    top = int(match["top"] or 1)
    if match["bottom"] is None:
        return CellRange(sheet, range(left, right + 1), top, None)
    return CellRange(sheet, range(left, right + 1), *sorted((top, int(match["bottom"]))))


def cropped(rows: Iterable[Row], columns: range) -> list[Row]:
    """Empty the cells of all other columns. Those that stay keep their letters."""
    own = ((row.number, row.cells[columns.start : columns.stop]) for row in rows)
    before = [""] * columns.start
    return [Row(number, before + cells) for number, cells in own if "".join(cells).strip()]


def without(grid: Grid, area: CellRange) -> Grid:
    def emptied(row: Row) -> Row:
        return Row(row.number, ["" if c in area.columns else t for c, t in enumerate(row.cells)])

    rows = (emptied(row) if area.holds(row) else row for row in grid.rows)
    return replace(grid, rows=[row for row in rows if row.filled])
