"""Rows of cells, whether they came from delimited text or from a workbook."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.reading import column_letter
from cuttingstock.values.limits import (
    MAX_NAME_LENGTH,
    MAX_PIECE_ROWS,
    MAX_TABLE_COLUMNS,
    MAX_TABLE_ROWS,
)

Area = tuple[int, int, int]  # merged cells: the leftmost column, the first row and the last

_SHOWN_DIGITS = 15  # a spreadsheet shows no more, so 720.4000000000001 is 720.4 to its user
_ESCAPED_CONTROL = re.compile(r"_x00([01][0-9A-F])_")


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
    """The rows that are not empty. `delimiter` is None for a worksheet.

    `merged` has the (row number, column) of each cell that only repeats the one above it, and
    `struck` of each that is struck through. `hidden` has columns. Where the `header` is not None,
    it is no row of the file, which has only bare lines. In a grid that `hides_errors`, a formula's
    error looks like an empty cell, and a merged one may too.
    """

    source: str
    rows: list[Row]
    delimiter: str | None = None
    title: str = ""  # of a worksheet
    headings: tuple[Row, ...] = ()  # those of a document, above one of its tables
    merged: frozenset[tuple[int, int]] = frozenset()
    struck: frozenset[tuple[int, int]] = frozenset()
    hidden: frozenset[int] = frozenset()
    header: Row | None = None
    hides_errors: bool = False
    not_for_cutting: frozenset[int] = frozenset()  # the numbers of typed lines that say what to buy
    strays: frozenset[int] = frozenset()  # and of those outside a heading such as Cut list

    def place(self, row: Row, column: int | None = None) -> str:
        line = f"{self.source}, {'line' if self.delimiter else 'row'} {row.number}"
        return line if column is None else f"{line}, cell {column_letter(column)}{row.number}"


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


def fill_merged(rows: list[Row], areas: Iterable[Area]) -> frozenset[tuple[int, int]]:
    """Repeat what is merged down, such as one diameter beside several pieces. Return the copies."""
    by_number = {row.number: row for row in rows}
    copies = set()
    for column, first, last in areas:
        text = by_number[first].text(column) if first in by_number else ""
        for row in filter(None, map(by_number.get, range(first + 1, last + 1) if text else ())):
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = text
            copies.add((row.number, column))
    return frozenset(copies)


def cell_text(value: object) -> str:
    """Return what a workbook's cell shows, apart from its number format."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Numeric(str(value) if isinstance(value, int) else f"{value:.{_SHOWN_DIGITS}g}")
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d} (a date)"  # what a spreadsheet makes of 3/4
    # One long text can stand in every cell; this much is enough to refuse it as a name.
    text = str(value)[: MAX_NAME_LENGTH + 1]
    return _ESCAPED_CONTROL.sub(_unescaped, text) if "_x00" in text else text


def _unescaped(match: re.Match[str]) -> str:
    return {"09": "\t", "0A": "\n"}.get(match[1], "")  # a carriage return is half a line break


def too_many_rows(source: str, limit: int = MAX_PIECE_ROWS) -> OrderError:
    return OrderError(f"{source}: has too many rows; the limit is {limit:,}, so split it")
