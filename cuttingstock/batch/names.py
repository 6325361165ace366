"""A name for each order's outputs, which no other order has."""

import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path

from cuttingstock.batch.summary import SUMMARY_NAME

MOST_NAME_BYTES = 240  # file systems allow 255, and a number and an extension may follow


def name_orders(sources: Sequence[str], owners: Mapping[str, str]) -> list[str]:
    """Name each order after its file, adding its folder or extension where names would clash.

    `owners` gives the name that each order had in earlier batches. It keeps that name, and no
    other order gets it, even if the owner is not in this batch.
    """
    taken = {_key(name) for name in (SUMMARY_NAME, *owners.values())}
    names = [owners.get(source, "") for source in sources]
    for form in FORMS:
        wanted = {
            index: _shorten(form(Path(sources[index])))
            for index, name in enumerate(names)
            if not name
        }
        rivals = Counter(_key(name) for name in wanted.values())
        for index, name in wanted.items():
            if rivals[_key(name)] == 1 and _key(name) not in taken:
                names[index] = name
                taken.add(_key(name))
    numbers = count(1)
    for index in (index for index, name in enumerate(names) if not name):
        stem = _shorten(Path(sources[index]).stem)
        names[index] = next(name for n in numbers if _key(name := f"{stem}-{n}") not in taken)
    return names


def _plain(path: Path) -> str:
    return path.stem


def _with_folder(path: Path) -> str:
    return f"{path.parent.name}-{path.stem}"


def _with_extension(path: Path) -> str:
    return f"{path.stem}-{path.suffix[1:]}"


FORMS = (_plain, _with_folder, _with_extension)


def _shorten(name: str) -> str:
    return name.encode(errors="replace")[:MOST_NAME_BYTES].decode(errors="ignore")


def _key(name: str) -> str:
    """Windows and macOS take names that differ only in case or composition for the same file."""
    return unicodedata.normalize("NFC", name).casefold()
