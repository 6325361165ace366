"""The sheets of an XLSX workbook as grids."""

import html
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from openpyxl.reader.excel import ExcelReader, load_workbook
from openpyxl.utils import column_index_from_string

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
    MAX_NAME_LENGTH,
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
_UNCOMPUTED = re.compile(
    rb"<c\b([^<>]*)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*(?:<v\s*/>|<v></v>|</c>)"
)
# Programs that cannot compute store 0 for each formula, and ask for all to be computed on loading.
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_STORED_AS_ZERO = re.compile(rb"<c\b([^<>]*)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*<v>0</v>")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})""")
_MERGED_DOWN = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_FORMAT_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_THOUSANDS = re.compile(r"[0#?](,+)(?![,0#?])")  # each such comma divides by 1000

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
    parts = checked_parts(content, source)
    _refuse_shared_parts(content)
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    budget = CellBudget(source)
    is_stale = _NEVER_COMPUTED.search(parts.get("xl/workbook.xml", b"")) is not None
    grids = {}
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible" or sheet.title.strip().casefold() == wanted:
            where = sheet_source(source, sheet.title)
            # Read-only sheets of values show no formulas or merged cells, but their XML does.
            xml = parts.get(getattr(sheet, "_worksheet_path", ""), b"")
            rows = filled_rows(_rows(sheet, _uncomputed(xml, is_stale), budget), where)
            grids[sheet.title] = Grid(where, rows, merged=fill_merged(rows, _merged(xml, budget)))
    return grids


def checked_parts(content: bytes, source: str) -> dict[str, bytes]:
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
        raise too_large(source)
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


def too_large(source: str) -> OrderError:
    return OrderError(
        f"{source}: has too many cells, sheets or styles; the limit is {MAX_WORKBOOK_CELLS:,} "
        "cells, so save the sheet by itself, or as .csv"
    )


class CellBudget:
    """Counts the cells that a sparse sheet only implies, such as those left of column XFD."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._left = MAX_TABLE_CELLS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise too_large(self._source)


def _uncomputed(xml: bytes, is_stale: bool) -> _Formulas:
    """Find the formulas that have no saved value, which would otherwise pass for empty or 0."""
    formulas: _Formulas = {}
    zeros = _STORED_AS_ZERO.findall(xml) if is_stale else []
    for attributes, formula in _UNCOMPUTED.findall(xml) + zeros:
        if address := _ADDRESS.search(attributes):
            text = html.unescape(formula[:MAX_NAME_LENGTH].decode(errors="replace"))
            formulas.setdefault(int(address[2]), {})[_column(address[1])] = f"={text}"
    return formulas


def _column(letters: bytes) -> int:
    return int(column_index_from_string(letters.decode())) - 1


def _rows(sheet: Any, uncomputed: _Formulas, budget: CellBudget) -> Iterator[Row]:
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
    text = cell_text(cell.value)
    if not isinstance(text, Numeric):
        return text
    unit, divisor = _shown_unit(cell.number_format[:_LONGEST_FORMAT])
    if unit is None:
        return text
    return Numeric(f"{cell_text(cell.value / divisor) if divisor > 1 else text} {unit}")


@lru_cache(maxsize=256)
def _shown_unit(number_format: str) -> tuple[str | None, int]:
    """A format such as 0.00 "m" is the only place where some sheets state their unit."""
    pattern = number_format.partition(";")[0]
    shown = "".join(map("".join, _FORMAT_LITERAL.findall(pattern)))
    commas = "".join(_THOUSANDS.findall(_FORMAT_LITERAL.sub("", pattern)))
    return unit_named(shown), 1000 ** len(commas)


def _merged(xml: bytes, budget: CellBudget) -> Iterator[Area]:
    for letters, first, last in _MERGED_DOWN.findall(xml):
        budget.spend(max(0, int(last) - int(first)) * (_column(letters) + 1))
        yield _column(letters), int(first), int(last)
