"""Rows of cells, whether they came from delimited text or from a workbook."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.errors import OrderError, quoted
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_TABLE_COLUMNS, MAX_TABLE_ROWS


class Numeric(str):
    """A cell that a workbook stores as a number, so its point is surely a decimal point."""


class Row(NamedTuple):
    number: int
    cells: list[str]

    def text(self, column: int | None) -> str:
        """The trimmed text of a cell, which is empty if there is no such cell."""
        if column is None or column >= len(self.cells):
            return ""
        cell = self.cells[column]
        return cell if isinstance(cell, Numeric) else cell.strip()

    @property
    def filled(self) -> list[str]:
        return [text for cell in self.cells if (text := cell.strip())]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty. `delimiter` is None for a worksheet."""

    source: str
    rows: list[Row]
    delimiter: str | None = None

    def place(self, row: Row, column: int | None = None) -> str:
        line = f"{self.source}, {'line' if self.delimiter else 'row'} {row.number}"
        return line if column is None else f"{line}, cell {column_letter(column)}{row.number}"


def column_letter(column: int) -> str:
    """Name a column as a spreadsheet does: 0 is A, and 26 is AA."""
    rest, last = divmod(column, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)


def sheet_source(source: str, title: str) -> str:
    return f"{source}, sheet {quoted(title)}"


def filled_rows(rows: Iterable[Row], source: str) -> list[Row]:
    """Drop the empty rows, and refuse a table that is beyond the limits."""
    kept = []
    for row in rows:
        if not "".join(row.cells).strip():
            continue
        if any(row.cells[MAX_TABLE_COLUMNS:]):
            raise OrderError(f"{source}: is over the limit of {MAX_TABLE_COLUMNS:,} columns")
        del row.cells[MAX_TABLE_COLUMNS:]
        kept.append(row)
        if len(kept) > MAX_TABLE_ROWS:
            raise too_many_rows(source)
    return kept


def too_many_rows(source: str, limit: int = MAX_PIECE_ROWS) -> OrderError:
    return OrderError(f"{source}: has too many rows; the limit is {limit:,}, so split it")
