"""`*` and `?` in the names of inputs, which the shells of Windows leave to the program."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from cuttingstock.cli.streams import UsageError

LOCK_FILE = "~$"  # Excel keeps one beside each workbook that is open


def expanded(names: Iterable[str | Path]) -> list[str]:
    """Replace each pattern by its files, in order. A file that has such a name is itself."""
    return [match for name in names for match in _matches(str(name))]


def _matches(name: str) -> list[str]:
    if not {"*", "?"} & set(name) or os.path.lexists(name):
        return [name]
    pattern = name.replace("[", "[[]")  # as in "Job [rev B]"
    found = glob.glob(pattern)  # noqa: PTH207  # Path.glob takes no absolute pattern
    if matches := [each for each in found if not Path(each).name.startswith(LOCK_FILE)]:
        return sorted(matches)
    raise UsageError(f"{name}: no file matches")
