"""A program that reads one workbook with calamine, in a process with a limit on its memory.

calamine sets aside whatever a file announces, and ends the process if there is too little. The
workbook comes on standard input, and its sheets leave on standard output as a pickle. This file
imports nothing of the package, so that it starts quickly.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

# Exit statuses
TOO_LARGE = 3
NO_CALAMINE = 4

Corner = tuple[int, int]
Sheet = tuple[str, list[list[Any]], list[tuple[Corner, Corner]]]  # title, values and merged cells

_MOST_BYTES = 2**30  # several times what the largest table that is allowed needs


def _limit_memory() -> None:
    if sys.platform == "win32":
        _join_limited_job()
    else:
        import resource

        for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, _MOST_BYTES)):
            with contextlib.suppress(ValueError, OSError):  # the limit is lower already
                resource.setrlimit(kind, (most, most))


def _join_limited_job() -> None:
    """Windows limits the memory of a job, which is a set of processes."""
    import ctypes
    import struct

    extended_limits, process_memory = 9, 0x100  # a class of information, and a flag in it
    # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with only LimitFlags and ProcessMemoryLimit set
    limits = struct.pack("16x I 44x 48x N 24x", process_memory, _MOST_BYTES)
    kernel = ctypes.WinDLL("kernel32")  # type: ignore[attr-defined]
    job, this_process = ctypes.c_void_p(kernel.CreateJobObjectW(None, None)), ctypes.c_void_p(-1)
    kernel.SetInformationJobObject(job, extended_limits, limits, len(limits))
    kernel.AssignProcessToJobObject(job, this_process)


def read_sheets(content: bytes, wanted: str, cells_left: int) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for each in book.sheets_metadata:
        is_shown = each.visible == SheetVisibleEnum.Visible or each.name.casefold() == wanted
        if is_shown and each.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(each.name)
            cells_left -= (sheet.total_height + 1) * (sheet.total_width + 1)
            if cells_left < 0:
                raise MemoryError
            values = sheet.to_python(skip_empty_area=False)
            sheets.append((each.name, values, sheet.merged_cell_ranges or []))
    return sheets


def _main() -> None:
    _limit_memory()
    try:
        pickle.dump(read_sheets(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    except MemoryError:
        sys.exit(TOO_LARGE)
    except ImportError as error:
        print(error, file=sys.stderr)
        sys.exit(NO_CALAMINE)
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        sys.exit(str(error))


if __name__ == "__main__":
    _main()
