"""The sheets of an .xls or .xlsb workbook as grids."""

import pickle
import subprocess
import sys
from collections.abc import Collection

from cuttingstock.errors import OrderError, excerpt
from cuttingstock.readers.tables.grids import binary_process
from cuttingstock.readers.tables.grids.binary_process import NO_LIBRARY, TOO_LARGE, Values
from cuttingstock.readers.tables.grids.extents import spanned_cells
from cuttingstock.readers.tables.grids.grid import Grid
from cuttingstock.readers.tables.grids.sheets import (
    CellBudget,
    Sheet,
    checked_parts,
    damaged,
    shown,
    too_large,
)
from cuttingstock.values.limits import MAX_TABLE_CELLS

_MOST_SECONDS = 60  # the largest table that is allowed takes a few


def read_sheets(content: bytes, source: str, wanted: Collection[str]) -> list[Grid]:
    if content.startswith(b"PK"):
        _check_extent(content, source)
    budget = CellBudget(source)
    # A frozen program has no Python to start: it would start itself.
    read = _read_here if getattr(sys, "frozen", False) else _read_apart
    return [_grid(values, budget) for values in read(content, source, set(wanted))]


def _check_extent(content: bytes, source: str) -> None:
    try:
        CellBudget(source).spend(spanned_cells(checked_parts(content, source)))
    except OrderError:
        raise
    except Exception as error:  # a broken archive fails in many ways
        raise damaged(source, str(error)) from None


def _read_apart(content: bytes, source: str, wanted: set[str]) -> list[Values]:
    try:
        done = subprocess.run(
            [sys.executable, "-P", binary_process.__file__],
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
        raise (_no_library if done.returncode == NO_LIBRARY else damaged)(source, cause)
    sheets: list[Values] = pickle.loads(done.stdout)
    return sheets


def _read_here(content: bytes, source: str, wanted: set[str]) -> list[Values]:
    try:
        return binary_process.read_sheets(content, wanted, MAX_TABLE_CELLS)
    except MemoryError:
        raise too_large(source) from None
    except ImportError as error:
        raise _no_library(source, str(error)) from None
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        raise damaged(source, str(error)) from None


def _no_library(source: str, cause: str) -> OrderError:
    return OrderError(
        f"{source}: needs python-calamine and xlrd, and one will not load ({excerpt(cause)}); "
        "install them again, or save the workbook as .xlsx or .csv"
    )


def _grid(values: Values, budget: CellBudget) -> Grid:
    title, rows, merged, looks = values
    cells, hidden = looks or ({}, [])
    sheet = Sheet(title, budget)
    for row, own in enumerate(rows):
        for column, value in enumerate(own):
            pattern, error, is_struck = cells.get((row, column), ("", "", False))
            sheet.put(row + 1, column, error or shown(value, pattern), is_struck=is_struck)
    for (top, left), (bottom, _) in merged:
        sheet.merge_down(left, top + 1, min(bottom + 1, len(rows)))
    sheet.hidden.update(hidden)
    return sheet.grid(hides_errors=looks is None)
