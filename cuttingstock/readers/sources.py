"""The inputs of an order: files on disk, and bytes that came some other way."""

import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePath
from typing import NamedTuple

from cuttingstock.errors import OrderError
from cuttingstock.readers import files
from cuttingstock.readers.folders import TRADE_SUFFIXES, check_job_size, files_in, is_trade_file
from cuttingstock.values.limits import MAX_FILE_BYTES

DOCUMENT_SUFFIXES = (".yaml", ".yml", ".json")
MARKDOWN_SUFFIXES = (".md", ".markdown")
TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".xlsx", ".xlsm", ".txt", ".xls", ".xlsb", ".ods"),
    *(".xsr", ".html", ".htm", ".xml"),
    *MARKDOWN_SUFFIXES,
)
ZIP_SUFFIX = ".zip"
JOB_SUFFIXES = (*TRADE_SUFFIXES, ZIP_SUFFIX)
LIST_SUFFIXES = (*TABLE_SUFFIXES, *JOB_SUFFIXES)
FOLDER = "/"  # stands for a folder's extension
STANDARD_INPUT = "stdin"
OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook that has a password

_YAML_ORDER = re.compile(rb"^pieces *:", re.MULTILINE)
_OPENINGS = {
    ".json": re.compile(rb"\{"),
    ".nc": re.compile(rb"(?:\*\*[^\n]*+\s++)*+ST *\r?\n"),
    ".abs": re.compile(rb"BF\w\w@H"),
    ".kss": re.compile(rb"KISS,\d"),
}


class Contents(NamedTuple):
    """The trade files in a folder or a zip, and the names of the other files."""

    members: tuple["Source", ...]
    others: tuple[str, ...]


@dataclass(frozen=True)
class Source:
    """`folder` is where the files that it names are looked for; with None, it may name none.

    A source that is itself a folder has `contents`.
    """

    name: str
    content: bytes
    path: Path | None = None
    folder: Path | None = None
    contents: Contents | None = None

    def __post_init__(self) -> None:
        if len(self.content) > MAX_FILE_BYTES:
            raise OrderError(f"{self.label}: is over the limit of {MAX_FILE_BYTES >> 20} MB")

    @cached_property
    def label(self) -> str:
        return files.label(self.name)

    @property
    def paths(self) -> list[Path]:
        """Its own path, and those of the files that a folder holds."""
        members = self.contents.members if self.contents else ()
        return [source.path for source in (self, *members) if source.path]

    @property
    def is_workbook(self) -> bool:
        return self.content.startswith((b"PK\x03\x04", OLD_OFFICE_MARK))

    @cached_property
    def suffix(self) -> str:
        """The extension; for standard input, the one that its content calls for."""
        if self.contents:
            return FOLDER
        if self.name != STANDARD_INPUT or self.path:
            return (self.path or PurePath(self.name)).suffix.lower()
        start = self.content.lstrip(b"\xef\xbb\xbf \t\r\n")
        if known := [suffix for suffix, opening in _OPENINGS.items() if opening.match(start)]:
            return known[0]
        return ".yaml" if _YAML_ORDER.search(self.content) else ".txt"


Input = str | os.PathLike[str] | tuple[str, bytes] | Source
"""A path, or the name and the content of an upload."""


def open_source(given: Input) -> Source:
    if isinstance(given, Source):
        return given
    if isinstance(given, tuple):
        return Source(*given)
    path = Path(given)
    is_folder = given and os.path.isdir(path)  # noqa: PTH112  # Path.is_dir may raise
    return _open_folder(path) if is_folder else _open_file(path, path.parent)


def _open_file(path: Path, folder: Path) -> Source:
    return Source(str(path), files.read_bytes(path), path, folder)


def _open_folder(folder: Path) -> Source:
    label = files.label(folder)
    members, others, size = [], [], 0
    for path in files_in(folder):
        if not is_trade_file(path.name):
            others.append(path.name)
            continue
        if not os.path.isfile(path):  # noqa: PTH113  # reading a pipe could take for ever
            raise OrderError(f"{files.label(path)}: is not a file that can be read")
        members.append(_open_file(path, folder))
        size += len(members[-1].content)
        check_job_size(label, len(members), size)
    return Source(str(folder), b"", folder, folder.parent, Contents(tuple(members), tuple(others)))


def names_table(text: str) -> bool:
    return text.strip().lower().endswith(TABLE_SUFFIXES)


def names_list(text: str) -> bool:
    """Whether text is plainly the name of a table, a trade file, a zip or a folder."""
    return text.strip().lower().endswith((*LIST_SUFFIXES, FOLDER, "\\"))
