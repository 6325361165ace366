"""Telling whether two paths lead to one file."""

import os
from pathlib import Path

Identity = int | str


def identity(path: str | Path) -> Identity:
    """Return a value that is equal for one file, whatever the links or the letters' case."""
    try:
        status = Path(path).stat()
        if status.st_ino:  # some network drives number no files
            return status.st_ino << 64 | status.st_dev
    except (OSError, ValueError):
        pass
    return os.path.normcase(os.path.realpath(path))
