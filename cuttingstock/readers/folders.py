"""Which files of a folder or a zip belong to the job that it holds."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from cuttingstock.errors import OrderError
from cuttingstock.readers import files
from cuttingstock.readers.same_file import identity
from cuttingstock.values.limits import MAX_JOB_BYTES, MAX_JOB_FILES

DSTV_SUFFIXES = (".nc", ".nc1")
BVBS_SUFFIX = ".abs"
KISS_SUFFIX = ".kss"
TRADE_SUFFIXES = (*DSTV_SUFFIXES, BVBS_SUFFIX, KISS_SUFFIX)

_HIDDEN = re.compile(r"(?:^|[/\\])(?:\.(?!\.?[/\\])|~\$|__MACOSX)")
_DIGITS = re.compile(r"[0-9]+")
_WIDEST_NUMBER = 12  # digits, of a number in a file's name


def is_trade_file(name: str) -> bool:
    return name.lower().endswith(TRADE_SUFFIXES)


def is_hidden(name: str) -> bool:
    """Whether a file is one that a system leaves behind, such as macOS's `._B1.nc1`."""
    return bool(_HIDDEN.search(name))


def name_order(name: str) -> tuple[str, str]:
    """Sort B2 before B10, whatever the letters' case."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(_WIDEST_NUMBER), name.casefold()), name


def check_job_size(label: str, count: int, size: int) -> None:
    if count > MAX_JOB_FILES:
        raise OrderError(f"{label}: holds more than {MAX_JOB_FILES:,} files, which is the limit")
    if size > MAX_JOB_BYTES:
        raise OrderError(f"{label}: its parts are over the limit of {MAX_JOB_BYTES >> 20} MB")


def files_in(folder: Path) -> list[Path]:
    """Return the files of a folder and its subfolders, by name."""
    return [Path(name) for name in sorted(_walk(folder), key=name_order)]


def _walk(folder: Path) -> Iterator[str]:
    def refuse(error: OSError) -> None:  # or the parts in it would be missed
        raise OrderError(f"{files.label(error.filename)}: cannot be read: {error.strerror}")

    seen, count = set(), 0
    for parent, subfolders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (own := identity(parent)) in seen:  # a link has led back to it
            subfolders.clear()
            continue
        seen.add(own)
        subfolders[:] = sorted(name for name in subfolders if not is_hidden(name))
        count += len(subfolders) + len(names)
        check_job_size(files.label(folder), count, 0)
        yield from (f"{parent}{os.sep}{name}" for name in names if not is_hidden(name))
