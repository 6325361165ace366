"""What all kinds of workbook share: their limits, their number formats, and a sheet's cells."""

import io
import re
import zipfile
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers.tables.grids.grid import (
    Area,
    Grid,
    Numeric,
    Row,
    cell_text,
    fill_merged,
    filled_rows,
    sheet_source,
    too_many_rows,
)
from cuttingstock.values.lengths import unit_named
from cuttingstock.values.limits import (
    MAX_FILE_BYTES,
    MAX_TABLE_CELLS,
    MAX_TABLE_ROWS,
    MAX_WORKBOOK_CELLS,
)

_LONGEST_FORMAT = 255  # as in Excel
_MAX_PARTS = 2_000
_MAX_SHEETS = 200
_MAX_TAGS = 5 * MAX_WORKBOOK_CELLS
_MAX_SETUP_TAGS = 100_000  # openpyxl makes a slow object of each tag of styles and sheet lists
_SETUP_PART = re.compile(rb"<(?:\w+:)?(?:styleSheet|workbook|Relationships|Types)[\s>]")
_FORMAT_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_THOUSANDS = re.compile(r"[0#?](,+)(?![,0#?])")  # each such comma divides by 1000


class CellBudget:
    """Counts the cells that a sparse sheet only implies, such as those left of column XFD."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._left = MAX_TABLE_CELLS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise too_large(self.source)


class Sheet:
    """Collects a sheet's cells in any order. Rows count from 1, and columns from 0."""

    def __init__(self, title: str, budget: CellBudget) -> None:
        self.title = title
        self.rows: dict[int, list[str]] = {}
        self.struck: set[tuple[int, int]] = set()
        self.hidden: set[int] = set()
        self._areas: list[Area] = []
        self._budget = budget

    def put(self, number: int, column: int, text: str, *, is_struck: bool = False) -> None:
        if not text:
            return
        cells = self.rows.setdefault(number, [])
        missing = column + 1 - len(cells)
        self._budget.spend(max(missing, 1))
        cells.extend([""] * missing)
        cells[column] = text
        if is_struck:
            self.struck.add((number, column))

    def merge_down(self, column: int, first: int, last: int) -> None:
        if last > first:
            self._budget.spend((last - first) * (column + 1))
            self._areas.append((column, first, last))

    def grid(self, *, hides_errors: bool = False) -> Grid:
        source = self._budget.source
        source = sheet_source(source, self.title) if self.title else source
        rows = filled_rows((Row(*each) for each in sorted(self.rows.items())), source)
        return Grid(
            source,
            rows,
            title=self.title,
            merged=fill_merged(rows, self._areas),
            struck=frozenset(self.struck),
            hidden=frozenset(self.hidden),
            hides_errors=hides_errors,
        )


def is_wanted(title: str, wanted: Collection[str]) -> bool:
    """A hidden sheet is read only if a flag names it. `wanted` has titles in lower case."""
    return title.strip().casefold() in wanted


def shown(value: Any, number_format: str) -> str:
    """A format such as 0.00 "m" is the only place where some sheets state their unit."""
    text = cell_text(value)
    if not isinstance(text, Numeric):
        return text
    unit, divisor = _shown_unit(number_format[:_LONGEST_FORMAT])
    if unit is None:
        return text
    return Numeric(f"{cell_text(value / divisor) if divisor > 1 else text} {unit}")


@lru_cache(maxsize=256)
def _shown_unit(number_format: str) -> tuple[str | None, int]:
    pattern = number_format.partition(";")[0]
    literal = "".join(map("".join, _FORMAT_LITERAL.findall(pattern)))
    commas = "".join(_THOUSANDS.findall(_FORMAT_LITERAL.sub("", pattern)))
    return unit_named(literal), 1000 ** len(commas)


def checked_parts(content: bytes, source: str) -> dict[str, bytes]:
    """Unpack a workbook, refusing what would take too much time or memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        if len(entries) > _MAX_PARTS or sum(e.file_size for e in entries) > MAX_FILE_BYTES:
            raise OrderError(
                f"{source}: unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MB; "
                "save the sheet by itself, or as .csv"
            )
        parts = {}
        for entry in entries:
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("unusual compression")
            with archive.open(entry) as part:
                # The stated size bounds the work even if it is a lie; the checksum then fails.
                parts[entry.filename] = part.read(entry.file_size + 1)
    check_markup(parts.values(), source)
    return parts


def check_markup(parts: Collection[bytes], source: str) -> None:
    markup = [part.replace(b"\0", b"") for part in parts]  # UTF-16 reads as ASCII too
    if any(b"<!ENTITY" in part for part in markup):
        raise ValueError("it declares XML entities")
    if any(_count(part, b"row") > MAX_TABLE_ROWS for part in markup):
        raise too_many_rows(source)
    if (
        sum(_count(part, b"c") for part in markup) > MAX_WORKBOOK_CELLS
        or sum(_count(part, b"sheet") for part in markup) > _MAX_SHEETS
        or sum(part.count(b"<") for part in markup) > _MAX_TAGS
        or sum(part.count(b"<") for part in markup if _SETUP_PART.search(part)) > _MAX_SETUP_TAGS
    ):
        raise too_large(source)


def _count(xml: bytes, tag: bytes) -> int:
    return sum(xml.count(bytes([a]) + tag + bytes([b])) for a in b"<:" for b in b" />")


def too_large(source: str) -> OrderError:
    return OrderError(
        f"{source}: has too many cells, sheets or styles; the limit is {MAX_WORKBOOK_CELLS:,} "
        "cells, so save the sheet by itself, or as .csv"
    )


def damaged(source: str, cause: str) -> OrderError:
    return OrderError(
        f"{source}: is a damaged or protected workbook ({excerpt(cause)}); "
        "save it again as .xlsx or .csv, without a password"
    )
