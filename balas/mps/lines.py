"""An MPS file's lines, and their fields."""

import gzip
import re
import zlib
from codecs import BOM_UTF8
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from balas.errors import ModelError

GZIP_MAGIC = b"\x1f\x8b"
# The one comment that matters: some programs state the sense in no other way.
MAXIMISE_COMMENT = "*SENSE:Maximize"
# Where the six fields of the fixed format start and end, counted from 0.
FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?|inf|infinity)", re.ASCII)
INFINITY = Decimal("inf")
LEAST_INFINITE = Decimal("1e20")  # writers spell infinity as 1e20, 1e30 or more


class Fault(Exception):
    """What is wrong with the line that is being read."""


class Line(NamedTuple):
    number: int
    text: str


def read_lines(path: Path) -> list[Line]:
    """Leave out blank lines and comments, which may be in any encoding."""
    lines = []
    for number, raw in enumerate(read_content(path).splitlines(), 1):
        if raw.startswith(b"*") and raw.strip() != MAXIMISE_COMMENT.encode():
            continue
        try:
            text = raw.decode().rstrip()
        except UnicodeDecodeError:
            raise ModelError(f"is not text in UTF-8, at line {number}") from None
        if text:
            lines.append(Line(number, text))
    return lines


def read_content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            if not path.name.lower().removesuffix(".gz").endswith(".mps"):
                raise ModelError("the name must end in .mps or .mps.gz")
            content = file.read()
        if content.startswith(GZIP_MAGIC):
            content = gzip.decompress(content)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ModelError(f"is a damaged gzip file: {error}") from None
    except OSError as error:
        raise ModelError(f"cannot be read: {error.strerror}") from None
    return content.removeprefix(BOM_UTF8)


def free_fields(text: str) -> list[str]:
    """Split at spaces. A `$` by itself starts a comment."""
    words = text.split()
    return words[: words.index("$", 1)] if "$" in words[1:] else words


def fixed_fields(text: str) -> list[str]:
    """Split by position, so that names may hold spaces. Blank fields are left out."""
    edges = [(0, 0), *FIXED_FIELDS, (len(text), len(text))]
    if any(text[end:start].strip() for (_, end), (start, _) in pairwise(edges)):
        raise Fault("it does not keep to the columns of the fixed format")
    return [field for start, end in FIXED_FIELDS if (field := text[start:end].strip())]


def read_number(word: str) -> Decimal:
    """Keep every digit. Fortran writes the exponent with a D."""
    spelt = word.lower().replace("d", "e")
    if not NUMBER.fullmatch(spelt):
        raise Fault(f'"{word}" is not a number')
    number = Decimal(spelt)
    return number if abs(number) < LEAST_INFINITE else INFINITY.copy_sign(number)
