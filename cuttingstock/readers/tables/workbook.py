"""The sheets of an XLSX workbook as grids."""

import datetime
import html
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from openpyxl.reader.excel import ExcelReader, load_workbook
from openpyxl.utils import column_index_from_string

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers.tables.grid import (
    Grid,
    Numeric,
    Row,
    filled_rows,
    sheet_source,
    too_many_rows,
)
from cuttingstock.values.lengths import unit_named
from cuttingstock.values.limits import (
    MAX_FILE_BYTES,
    MAX_NAME_LENGTH,
    MAX_TABLE_CELLS,
    MAX_TABLE_ROWS,
    MAX_WORKBOOK_CELLS,
)

_SHOWN_DIGITS = 15  # a spreadsheet shows no more, so 720.4000000000001 is 720.4 to its user
_LONGEST_FORMAT = 255  # as in Excel
_MAX_PARTS = 2_000
_MAX_SHEETS = 200
_MAX_TAGS = 5 * MAX_WORKBOOK_CELLS
_MAX_SETUP_TAGS = 100_000  # openpyxl makes a slow object of each tag of styles and sheet lists
_SETUP_PART = re.compile(rb"<(?:\w+:)?(?:styleSheet|workbook|Relationships|Types)[\s>]")
_UNCOMPUTED = re.compile(
    rb"<c\b([^<>]*)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*(?:<v\s*/>|<v></v>|</c>)"
)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})""")
_MERGED_DOWN = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')
_FORMAT_LITERAL = re.compile(r'"([^"]*)"|\\(.)')

_Formulas = dict[int, dict[int, str]]  # by row number, then by column


def read_sheets(content: bytes, source: str, wanted: str | None) -> dict[str, Grid]:
    """Return the visible worksheets by title, and the wanted one even if it is hidden."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of every feature that it skips
            return _read_sheets(content, source, (wanted or "").strip().casefold())
    except OrderError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, zlib, expat or openpyxl
        raise OrderError(
            f"{source}: is not a readable XLSX workbook ({excerpt(str(error))}); "
            "save it again as .xlsx or .csv"
        ) from None


def _read_sheets(content: bytes, source: str, wanted: str) -> dict[str, Grid]:
    parts = _checked_parts(content, source)
    _refuse_shared_parts(content)
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    budget = _CellBudget(source)
    grids = {}
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible" or sheet.title.strip().casefold() == wanted:
            where = sheet_source(source, sheet.title)
            # Read-only sheets of values show no formulas or merged cells, but their XML does.
            xml = parts.get(getattr(sheet, "_worksheet_path", ""), b"")
            rows = filled_rows(_rows(sheet, _uncomputed(xml), budget), where)
            _fill_merged(rows, xml, budget)
            grids[sheet.title] = Grid(where, rows)
    return grids


def _checked_parts(content: bytes, source: str) -> dict[str, bytes]:
    """Unpack the workbook, refusing what would take openpyxl too much time or memory."""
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
    markup = [part.replace(b"\0", b"") for part in parts.values()]  # UTF-16 reads as ASCII too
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
        raise _too_large(source)
    return parts


def _refuse_shared_parts(content: bytes) -> None:
    """The limits count each part once, but openpyxl parses it for every sheet that names it."""
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    targets = [relation.target for _, relation in reader.parser.find_sheets()]
    if len(set(targets)) < len(targets):
        raise ValueError("several sheets share their cells")


def _count(xml: bytes, tag: bytes) -> int:
    return sum(xml.count(bytes([a]) + tag + bytes([b])) for a in b"<:" for b in b" />")


def _too_large(source: str) -> OrderError:
    return OrderError(
        f"{source}: has too many cells, sheets or styles; the limit is {MAX_WORKBOOK_CELLS:,} "
        "cells, so save the sheet by itself, or as .csv"
    )


class _CellBudget:
    """Counts the cells that a sparse sheet only implies, such as those left of column XFD."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._left = MAX_TABLE_CELLS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise _too_large(self._source)


def _uncomputed(xml: bytes) -> _Formulas:
    """Find the formulas that have no saved value, which would otherwise pass for empty cells."""
    formulas: _Formulas = {}
    for attributes, formula in _UNCOMPUTED.findall(xml):
        if address := _ADDRESS.search(attributes):
            text = html.unescape(formula[:MAX_NAME_LENGTH].decode(errors="replace"))
            formulas.setdefault(int(address[2]), {})[_column(address[1])] = f"={text}"
    return formulas


def _column(letters: bytes) -> int:
    return int(column_index_from_string(letters.decode())) - 1


def _rows(sheet: Any, uncomputed: _Formulas, budget: _CellBudget) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size
    for number, cells in enumerate(sheet.rows, 1):
        budget.spend(len(cells) + 1)
        if not cells:
            continue
        texts = ["" if cell.value is None else _text(cell) for cell in cells]
        for column, formula in uncomputed.get(number, {}).items():
            if column < len(cells) and cells[column].data_type == "n":  # else its value is ""
                texts[column] = formula
        yield Row(number, texts)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        digits = str(value) if isinstance(value, int) else f"{value:.{_SHOWN_DIGITS}g}"
        # A format such as 0.00 "m" is the only place where some sheets state their unit.
        pattern = cell.number_format[:_LONGEST_FORMAT].partition(";")[0]
        shown = "".join(map("".join, _FORMAT_LITERAL.findall(pattern)))
        unit = unit_named(shown) if shown else None
        return Numeric(f"{digits} {unit}" if unit else digits)
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d} (a date)"  # what a spreadsheet makes of 3/4
    # One long text can stand in every cell; this much is enough to refuse it as a name.
    return str(value)[: MAX_NAME_LENGTH + 1]


def _fill_merged(rows: list[Row], xml: bytes, budget: _CellBudget) -> None:
    """Repeat text that is merged down a column, such as one profile beside several pieces."""
    by_number = {row.number: row for row in rows}
    for letters, first, last in _MERGED_DOWN.findall(xml):
        column = _column(letters)
        text = by_number[int(first)].text(column) if int(first) in by_number else ""
        if not text or isinstance(text, Numeric):
            continue
        below = range(int(first) + 1, int(last) + 1)
        budget.spend(len(below) * (column + 1))
        for row in filter(None, map(by_number.get, below)):
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = text
