"""The inputs of an order: files on disk, and bytes that came some other way."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePath

from cuttingstock.errors import OrderError, one_line
from cuttingstock.readers import files
from cuttingstock.values.limits import MAX_FILE_BYTES

DOCUMENT_SUFFIXES = (".yaml", ".yml", ".json")
MARKDOWN_SUFFIXES = (".md", ".markdown")
TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".xlsx", ".xlsm", ".txt", ".xls", ".xlsb", ".ods"),
    *MARKDOWN_SUFFIXES,
)
STANDARD_INPUT = "stdin"
OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook that has a password

_YAML_ORDER = re.compile(rb"^pieces *:", re.MULTILINE)


@dataclass(frozen=True)
class Source:
    """`folder` is where the files that it names are looked for; with None, it may name none."""

    name: str
    content: bytes
    path: Path | None = None
    folder: Path | None = None

    def __post_init__(self) -> None:
        if len(self.content) > MAX_FILE_BYTES:
            raise OrderError(f"{self.label}: is over the limit of {MAX_FILE_BYTES >> 20} MB")

    @property
    def label(self) -> str:
        return one_line(self.name)

    @property
    def is_workbook(self) -> bool:
        return self.content.startswith((b"PK\x03\x04", OLD_OFFICE_MARK))

    @property
    def suffix(self) -> str:
        """The extension; for standard input, the one that its content calls for."""
        if self.name != STANDARD_INPUT or self.path:
            return PurePath(self.name).suffix.lower()
        if self.content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
            return ".json"
        return ".yaml" if _YAML_ORDER.search(self.content) else ".txt"


Input = str | os.PathLike[str] | tuple[str, bytes] | Source
"""A path, or the name and the content of an upload."""


def open_source(given: Input) -> Source:
    if isinstance(given, Source):
        return given
    if isinstance(given, tuple):
        return Source(*given)
    path = Path(given)
    return Source(str(path), files.read_bytes(path), path, path.parent)


def names_table(text: str) -> bool:
    return text.strip().lower().endswith(TABLE_SUFFIXES)
