"""The sheets of an .xls, .xlsb or .ods workbook as grids."""

import io
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers.tables.extents import spanned_cells
from cuttingstock.readers.tables.grid import (
    Area,
    Grid,
    Row,
    cell_text,
    fill_merged,
    filled_rows,
    sheet_source,
)
from cuttingstock.readers.tables.workbook import CellBudget, checked_parts


def read_sheets(content: bytes, source: str, wanted: str | None) -> dict[str, Grid]:
    """Return the visible worksheets by title, and the wanted one even if it is hidden."""
    try:
        return _read_sheets(content, source, (wanted or "").strip().casefold())
    except (OrderError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        raise OrderError(
            f"{source}: is a damaged or protected workbook ({excerpt(str(error))}); "
            "save it again as .xlsx or .csv, without a password"
        ) from None


def _read_sheets(content: bytes, source: str, wanted: str) -> dict[str, Grid]:
    if content.startswith(b"PK"):
        CellBudget(source).spend(spanned_cells(checked_parts(content, source)))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    budget = CellBudget(source)
    grids = {}
    for each in book.sheets_metadata:
        is_shown = each.visible == SheetVisibleEnum.Visible or each.name.casefold() == wanted
        if is_shown and each.typ == SheetTypeEnum.WorkSheet:
            grids[each.name] = _grid(book.get_sheet_by_name(each.name), source, budget)
    return grids


def _grid(sheet: Any, source: str, budget: CellBudget) -> Grid:
    where = sheet_source(source, sheet.name)
    budget.spend((sheet.total_height + 1) * (sheet.total_width + 1))
    values = sheet.to_python(skip_empty_area=False)
    rows = filled_rows((Row(n, [*map(cell_text, row)]) for n, row in enumerate(values, 1)), where)
    areas: list[Area] = [
        (left, top + 1, min(bottom + 1, len(values)))
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
    ]
    budget.spend(sum(max(0, last - first) for _, first, last in areas))
    return Grid(where, rows, merged=fill_merged(rows, areas), hides_errors=True)
