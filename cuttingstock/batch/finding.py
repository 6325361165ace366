"""Which of the files in a batch's paths are orders."""

import os
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cuttingstock.batch.summary import Row
from cuttingstock.batch.workers import BatchError
from cuttingstock.plan import ANGLE_COLUMNS
from cuttingstock.plan import Row as PlanRow
from cuttingstock.readers import is_rack_header, linked_files
from cuttingstock.readers.same_file import Identity, identity
from cuttingstock.values.limits import MAX_FILE_BYTES
from cuttingstock.writers.pieces import PlacedPiece

# Fewer than the readers know: a folder's README.md, or its old workbooks, are no orders.
SEARCHED_SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".txt")
HIDDEN = (".", "~$")  # the second marks the lock file of a workbook that is open
HEAD_BYTES = 2_000
PIECE_HEADERS = (PlanRow._fields, PlacedPiece._fields)
OUTPUT_HEADERS = (Row._fields, *PIECE_HEADERS, *(each + ANGLE_COLUMNS for each in PIECE_HEADERS))
PLAN_JSON = re.compile(r'\s*\{\s*"format"\s*:\s*\d+\s*,\s*"status"')


class Found(NamedTuple):
    orders: list[str]  # text, because thousands of Path objects weigh megabytes
    inputs: set[Identity]  # the orders, and the files that they link to


def find_orders(
    paths: Sequence[Path], stock: Sequence[str], on_notice: Callable[[str], None]
) -> Found:
    """Return each order once, leaving out earlier outputs and the files that orders link to.

    `stock` holds the texts of --stock, which may name a rack file too.
    """
    files: dict[str, str] = {}
    linked = {identity(text) for text in stock}
    link_hint = _link_hint(paths)
    for path in paths:
        for file in _files_in(path):
            if not _is_output(file):
                files.setdefault(full_path(file), str(file))
                linked.update(identity(link) for link in _links(file, link_hint))
            elif file == path:
                on_notice(f"{path}: is an earlier output, so it is not planned")
    found = Found([], set(linked))
    for name in files.values():
        if (target := identity(name)) in linked:
            on_notice(f"{name}: is part of another order, so it is not planned by itself")
        else:
            found.orders.append(name)
            found.inputs.add(target)
    if not found.orders:
        kinds = ", ".join(SEARCHED_SUFFIXES)
        raise BatchError(f"there are no orders ({kinds}) in {', '.join(map(str, paths))}")
    return found


def full_path(file: str | Path) -> str:
    """Return one spelling for a file's place. A link to a file is an order in its own right."""
    path = Path(file)
    return str(Path(os.path.realpath(path.parent), path.name))


def _files_in(path: Path) -> Iterator[Path]:
    """Yield the file, or what may be orders in the folder and its subfolders, by name."""
    try:
        path.stat()
    except OSError as error:
        raise BatchError(f"{path}: cannot be read: {error.strerror}") from None
    if not path.is_dir():
        yield path
        return
    unreadable: list[OSError] = []
    for folder, subfolders, names in os.walk(path, onerror=unreadable.append):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith(HIDDEN))
        for name in sorted(names):
            if name.lower().endswith(SEARCHED_SUFFIXES) and not name.startswith(HIDDEN):
                yield Path(folder, name)
    # These become rows with an error, so that the orders in them are not silently missed.
    yield from (Path(error.filename) for error in unreadable)


def _head(file: Path, size: int) -> bytes:
    """Return the file's start, or nothing: reading the order will say what is wrong with it."""
    with suppress(OSError):
        if file.is_file():
            with file.open("rb") as stream:
                return stream.read(min(size, file.stat().st_size))
    return b""


def _is_output(file: Path) -> bool:
    """Go by content, which holds wherever an output is moved and whichever command wrote it."""
    head = _head(file, HEAD_BYTES)
    if head.startswith(b"PK"):
        return _is_our_workbook(file)
    text = head.decode("utf-8-sig", "replace")
    header = re.sub("[;\t]", ",", text.partition("\n")[0].strip().replace('"', ""))
    cells = tuple(header.split(","))
    return cells in OUTPUT_HEADERS or is_rack_header(cells) or bool(PLAN_JSON.match(text))


def _is_our_workbook(file: Path) -> bool:
    # A damaged archive fails in many ways, all of which reading it as an order will report.
    with (
        suppress(Exception),
        zipfile.ZipFile(file) as workbook,
        workbook.open("docProps/core.xml") as properties,
    ):
        return b">cuttingstock</dc:creator>" in properties.read(HEAD_BYTES)
    return False


def _link_hint(paths: Sequence[Path]) -> re.Pattern[bytes]:
    """Match the suffix of any file that this batch could take for an order, or write over."""
    suffixes = {*SEARCHED_SUFFIXES, *(path.suffix for path in paths if path.suffix)}
    return re.compile(b"|".join(re.escape(os.fsencode(each)) for each in suffixes), re.IGNORECASE)


def _links(file: Path, hint: re.Pattern[bytes]) -> tuple[Path, ...]:
    """Parse only the orders that mention a file, so that the workers do not wait for this."""
    content = _head(file, MAX_FILE_BYTES).replace(b"\0", b"")  # UTF-16 too
    return linked_files(file) if hint.search(content) else ()
