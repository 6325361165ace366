"""The sheets of an .xls, .xlsb or .ods workbook as grids."""

import pickle
import subprocess
import sys

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers.tables.grids import calamine_process
from cuttingstock.readers.tables.grids.calamine_process import NO_CALAMINE, TOO_LARGE, Sheet
from cuttingstock.readers.tables.grids.extents import spanned_cells
from cuttingstock.readers.tables.grids.grid import (
    Area,
    Grid,
    Row,
    cell_text,
    fill_merged,
    filled_rows,
    sheet_source,
)
from cuttingstock.readers.tables.grids.xlsx import CellBudget, checked_parts, too_large
from cuttingstock.values.limits import MAX_TABLE_CELLS

_MOST_SECONDS = 60  # the largest table that is allowed takes a few


def read_sheets(content: bytes, source: str, wanted: str | None) -> dict[str, Grid]:
    """Return the visible worksheets by title, and the wanted one even if it is hidden."""
    if content.startswith(b"PK"):
        _check_extent(content, source)
    budget = CellBudget(source)
    # A frozen program has no Python to start: it would start itself.
    read = _read_here if getattr(sys, "frozen", False) else _read_apart
    sheets = read(content, source, (wanted or "").strip().casefold())
    return {sheet[0]: _grid(sheet, source, budget) for sheet in sheets}


def _check_extent(content: bytes, source: str) -> None:
    try:
        CellBudget(source).spend(spanned_cells(checked_parts(content, source)))
    except OrderError:
        raise
    except Exception as error:  # a broken archive fails in many ways
        raise _damaged(source, str(error)) from None


def _read_apart(content: bytes, source: str, wanted: str) -> list[Sheet]:
    try:
        done = subprocess.run(
            [sys.executable, "-P", calamine_process.__file__],
            input=pickle.dumps((content, wanted, MAX_TABLE_CELLS)),
            capture_output=True,
            timeout=_MOST_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise too_large(source) from None
    if done.returncode == TOO_LARGE or b"memory allocation" in done.stderr:
        raise too_large(source)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise (_no_calamine if done.returncode == NO_CALAMINE else _damaged)(source, cause)
    sheets: list[Sheet] = pickle.loads(done.stdout)
    return sheets


def _read_here(content: bytes, source: str, wanted: str) -> list[Sheet]:
    try:
        return calamine_process.read_sheets(content, wanted, MAX_TABLE_CELLS)
    except MemoryError:
        raise too_large(source) from None
    except ImportError as error:
        raise _no_calamine(source, str(error)) from None
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        raise _damaged(source, str(error)) from None


def _no_calamine(source: str, cause: str) -> OrderError:
    return OrderError(
        f"{source}: needs the package python-calamine, which will not load ({excerpt(cause)}); "
        "install that again, or save the workbook as .xlsx or .csv"
    )


def _damaged(source: str, cause: str) -> OrderError:
    return OrderError(
        f"{source}: is a damaged or protected workbook ({excerpt(cause)}); "
        "save it again as .xlsx or .csv, without a password"
    )


def _grid(sheet: Sheet, source: str, budget: CellBudget) -> Grid:
    title, values, merged = sheet
    where = sheet_source(source, title)
    rows = filled_rows((Row(n, [*map(cell_text, row)]) for n, row in enumerate(values, 1)), where)
    areas: list[Area] = [
        (left, top + 1, min(bottom + 1, len(values))) for (top, left), (bottom, _) in merged
    ]
    budget.spend(sum(max(0, last - first) * (left + 1) for left, first, last in areas))
    return Grid(where, rows, merged=fill_merged(rows, areas), hides_errors=True)
