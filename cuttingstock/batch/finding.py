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
from cuttingstock.plan import ANGLE_COLUMNS, SPLICE_COLUMNS
from cuttingstock.plan import Row as PlanRow
from cuttingstock.readers import is_rack_header, linked_files
from cuttingstock.readers.folders import DSTV_SUFFIXES, TRADE_SUFFIXES, is_trade_file
from cuttingstock.readers.same_file import Identity, identity
from cuttingstock.values.limits import MAX_FILE_BYTES
from cuttingstock.writers.pieces import PlacedPiece

# Fewer than the readers know: a folder's README.md, or its old workbooks, are no orders.
SEARCHED_SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".txt")
HIDDEN = (".", "~$")  # the second marks the lock file of a workbook that is open
HEAD_BYTES = 2_000
PIECE_HEADERS = (PlanRow._fields, PlacedPiece._fields)
ENDINGS = ((), ANGLE_COLUMNS, SPLICE_COLUMNS, ANGLE_COLUMNS + SPLICE_COLUMNS)
OUTPUT_HEADERS = (Row._fields, *(each + ending for each in PIECE_HEADERS for ending in ENDINGS))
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
    contents = [_contents(path) for path in paths]
    passed_over = [file for _, trade_files in contents for file in trade_files]
    link_hint = _link_hint([*paths, *(part for file in passed_over for part in file.parents)])
    for path, (orders, _) in zip(paths, contents, strict=True):
        for file in orders:
            files.setdefault(full_path(file), str(file))
            linked.update(identity(link) for link in _links(file, link_hint))
        if not orders and not path.is_dir():
            on_notice(f"{path}: is an earlier output, so it is not planned")
    found = Found([], set(linked))
    for name in files.values():
        if (target := identity(name)) in linked:
            on_notice(f"{name}: is part of another order, so it is not planned by itself")
        else:
            found.orders.append(name)
            found.inputs.add(target)
    _notice_unplanned([f for f in passed_over if identity(f) not in found.inputs], on_notice)
    if not found.orders:
        kinds = ", ".join(SEARCHED_SUFFIXES)
        raise BatchError(f"there are no orders ({kinds}) in {', '.join(map(str, paths))}")
    return found


def full_path(file: str | Path) -> str:
    """Return one spelling for a file's place. A link to a file is an order in its own right."""
    path = Path(file)
    return str(Path(os.path.realpath(path.parent), path.name))


def _contents(path: Path) -> tuple[list[Path], list[Path]]:
    """Return the orders that a path stands for, and the trade files that it leaves unplanned."""
    try:
        path.stat()
    except OSError as error:
        raise BatchError(f"{path}: cannot be read: {error.strerror}") from None
    if not path.is_dir():
        return [] if _is_output(path) else [path], []
    # These become rows with an error, so that the orders in them are not silently missed.
    unreadable: list[Path] = []
    files = list(_files_in(path, unreadable))
    searched = (file for file in files if file.name.lower().endswith(SEARCHED_SUFFIXES))
    orders = [file for file in searched if not _is_output(file)]
    if not orders and any(file.suffix.lower() in DSTV_SUFFIXES for file in files):
        return [path.resolve() if path.name in ("", "..") else path], []  # its plan needs a name
    return orders + unreadable, [file for file in files if is_trade_file(file.name)]


def _files_in(path: Path, unreadable: list[Path]) -> Iterator[Path]:
    """Yield the files of the folder and its subfolders, by name."""
    for folder, subfolders, names in os.walk(
        path, onerror=lambda error: unreadable.append(Path(error.filename))
    ):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith(HIDDEN))
        yield from (Path(folder, name) for name in sorted(names) if not name.startswith(HIDDEN))


def _notice_unplanned(trade_files: list[Path], on_notice: Callable[[str], None]) -> None:
    if trade_files:
        more = f" and {len(trade_files) - 1:,} more" if trade_files[1:] else ""
        on_notice(
            f"{trade_files[0]}{more}: not planned; name a DSTV, BVBS or KISS file, a zip, "
            "or a folder that holds DSTV parts and no orders"
        )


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
    """Match a sign of any file or folder that this batch could take for an order, or write over."""
    signs = {*SEARCHED_SUFFIXES, *TRADE_SUFFIXES, *(path.suffix or path.name for path in paths)}
    return re.compile(b"|".join(re.escape(os.fsencode(each)) for each in signs if each), re.I)


def _links(file: Path, hint: re.Pattern[bytes]) -> tuple[Path, ...]:
    """Parse only the orders that mention a file, so that the workers do not wait for this."""
    content = _head(file, MAX_FILE_BYTES).replace(b"\0", b"")  # UTF-16 too
    return linked_files(file) if hint.search(content) else ()
