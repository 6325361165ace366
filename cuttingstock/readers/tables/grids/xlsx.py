"""The sheets of an XLSX workbook as grids."""

import html
import io
import re
import warnings
import zipfile
from collections.abc import Collection
from typing import Any

from openpyxl.reader.excel import ExcelReader, load_workbook
from openpyxl.utils import column_index_from_string

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers.tables.grids.grid import Grid, cell_text
from cuttingstock.readers.tables.grids.sheets import (
    CellBudget,
    Sheet,
    checked_parts,
    is_wanted,
    shown,
)
from cuttingstock.values.limits import MAX_NAME_LENGTH, MAX_TABLE_COLUMNS

_UNCOMPUTED = re.compile(
    rb"<c\b([^<>]*)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*(?:<v\s*/>|<v></v>|</c>)"
)
# Programs that cannot compute store 0 for each formula, and ask for all to be computed on loading.
_NEVER_COMPUTED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_STORED_AS_ZERO = re.compile(rb"<c\b([^<>]*)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*<v>0</v>")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})""")
_MERGED_DOWN = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_HIDDEN_COLUMNS = re.compile(
    rb'<(?:\w+:)?col(?= )(?=[^<>]* hidden="[1t])(?=[^<>]* min="(\d{1,5}))[^<>]* max="(\d{1,5})'
)
# The strict form of the standard differs, for a reader of cells, only in its namespaces.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"

_Formulas = dict[int, dict[int, str]]  # by row number, then by column


def read_sheets(content: bytes, source: str, wanted: Collection[str]) -> list[Grid]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of every feature that it skips
            return _read_sheets(content, source, wanted)
    except OrderError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, zlib, expat or openpyxl
        raise OrderError(
            f"{source}: is not a readable XLSX workbook ({excerpt(str(error))}); "
            "save it again as .xlsx or .csv"
        ) from None


def _read_sheets(content: bytes, source: str, wanted: Collection[str]) -> list[Grid]:
    parts = checked_parts(content, source)
    if _STRICT.search(parts.get("xl/workbook.xml", b"")):
        return _read_sheets(_as_transitional(parts), source, wanted)
    _refuse_shared_parts(content)
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    budget = CellBudget(source)
    is_stale = _NEVER_COMPUTED.search(parts.get("xl/workbook.xml", b"")) is not None
    has_struck = b"strike" in parts.get("xl/styles.xml", b"")  # a cell's font is slow to look up
    grids = []
    for cells in book.worksheets:
        if cells.sheet_state == "visible" or is_wanted(cells.title, wanted):
            # Read-only sheets of values show no formulas or layout, but their XML does.
            xml = parts.get(getattr(cells, "_worksheet_path", ""), b"")
            sheet = Sheet(cells.title, budget)
            _read_cells(sheet, cells, _uncomputed(xml, is_stale), budget, has_struck)
            _read_layout(sheet, xml, budget)
            grids.append(sheet.grid())
    return grids


def _as_transitional(parts: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, _STRICT.sub(_TRANSITIONAL, part))
    return content.getvalue()


def _refuse_shared_parts(content: bytes) -> None:
    """The limits count each part once, but openpyxl parses it for every sheet that names it."""
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    targets = [relation.target for _, relation in reader.parser.find_sheets()]
    if len(set(targets)) < len(targets):
        raise ValueError("several sheets share their cells")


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


def _read_cells(
    sheet: Sheet, source: Any, uncomputed: _Formulas, budget: CellBudget, has_struck: bool
) -> None:
    source.reset_dimensions()  # some programs state a wrong size
    for number, cells in enumerate(source.rows, 1):
        budget.spend(len(cells) + 1)
        if not cells:
            continue
        texts = list(map(_text, cells))
        for column, formula in uncomputed.get(number, {}).items():
            if column < len(cells) and cells[column].data_type == "n":  # else its value is ""
                texts[column] = formula
        sheet.rows[number] = texts
        for column, cell in enumerate(cells if has_struck else ()):
            if cell.value is not None and cell.font.strike:
                sheet.struck.add((number, column))


def _text(cell: Any) -> str:
    """A number format is slow to look up, and text has no use for one."""
    value = cell.value
    if value is None:
        return ""
    return cell_text(value) if isinstance(value, str) else shown(value, cell.number_format)


def _read_layout(sheet: Sheet, xml: bytes, budget: CellBudget) -> None:
    for letters, first, last in _MERGED_DOWN.findall(xml):
        sheet.merge_down(_column(letters), int(first), int(last))
    for first, last in _HIDDEN_COLUMNS.findall(xml.partition(b"sheetData")[0]):
        columns = range(int(first) - 1, min(int(last), MAX_TABLE_COLUMNS))
        budget.spend(len(columns))
        sheet.hidden.update(columns)
