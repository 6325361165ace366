"""A program that reads one .xls or .xlsb workbook, in a process with a limit on its memory.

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
NO_LIBRARY = 4

Corner = tuple[int, int]
# Each cell's number format, its error and whether it is struck through; and the hidden columns.
Looks = tuple[dict[Corner, tuple[str, str, bool]], list[int]]
# The title, the values, the merged cells, and the looks if they are known.
Values = tuple[str, list[list[Any]], list[tuple[Corner, Corner]], Looks | None]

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


def read_sheets(content: bytes, wanted: set[str], cells_left: int) -> list[Values]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for each in book.sheets_metadata:
        is_shown = each.visible == SheetVisibleEnum.Visible
        is_shown = is_shown or each.name.strip().casefold() in wanted
        if is_shown and each.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(each.name)
            cells_left -= (sheet.total_height + 1) * (sheet.total_width + 1)
            if cells_left < 0:
                raise MemoryError
            values = sheet.to_python(skip_empty_area=False)
            sheets.append((each.name, values, sheet.merged_cell_ranges or []))
    looks = _read_looks(content, {title for title, *_ in sheets})
    return [(*sheet, looks.get(sheet[0])) for sheet in sheets]


def _read_looks(content: bytes, titles: set[str]) -> dict[str, Looks]:
    """calamine gives only values, and xlrd reads only .xls, and of those fewer than calamine."""
    if content.startswith(b"PK"):
        return {}
    import xlrd

    looks = {}
    with contextlib.suppress(Exception):
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        styles = [
            (book.format_map[each.format_key].format_str, book.font_list[each.font_index])
            for each in book.xf_list
        ]
        for sheet in map(book.sheet_by_name, titles):
            cells = {}
            for row in range(sheet.nrows):
                for column, cell in enumerate(sheet.row(row)):
                    pattern, font = styles[cell.xf_index]
                    is_error = cell.ctype == xlrd.XL_CELL_ERROR
                    error = xlrd.error_text_from_code[cell.value] if is_error else ""
                    cells[row, column] = (pattern or "", error, bool(font.struck_out))
            looks[sheet.name] = cells, [c for c, each in sheet.colinfo_map.items() if each.hidden]
    return looks


def _main() -> None:
    _limit_memory()
    try:
        pickle.dump(read_sheets(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    except MemoryError:
        sys.exit(TOO_LARGE)
    except ImportError as error:
        print(error, file=sys.stderr)
        sys.exit(NO_LIBRARY)
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        sys.exit(str(error))


if __name__ == "__main__":
    _main()
