"""BPPLIB's text format: the number of rows, the capacity, then `length [quantity]` on each line."""

import re
from itertools import islice

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.values import fields
from cuttingstock.values.limits import MAX_PIECE_ROWS

_LINE = re.compile(r"\S[^\n]*")
_NUMBER = re.compile(r"\d+(?:\.\d*)?")
_LEAST_ABSURD_LENGTH = 10**6
_MOST_MISSING = 10  # a first number beyond this many times the rows is a length, and no count


def looks_like_bpplib(text: str) -> bool:
    """Whether a .txt file starts with a count and a capacity, and is not just a list of lengths.

    An instance with a wrong count is still one, so that its count is never cut as a piece.
    """
    if not re.match(r"\s*+\+?\d+(?:\.0*)?[ \t]*+\n", text):
        return False
    count, *others = (words[0] for _, words in _lines(text, ""))
    rows = len(others) - 1
    if rows < 1 or float(count) == rows:
        return rows > 0
    if not all(map(_NUMBER.fullmatch, others)):
        return False
    capacity, *lengths = map(float, others)
    is_count = not _MOST_MISSING * rows < float(count) < _LEAST_ABSURD_LENGTH
    return is_count and capacity >= max(lengths)


def parse_bpplib(text: str, source: str) -> PlacedDict:
    """Read an instance. Each bar costs 1, so that the cost of a plan is its number of bars."""
    lines = _lines(text, source)
    if len(lines) < 3:
        raise OrderError(f"{source}: a BPPLIB file needs a count, a capacity and a line a piece")
    (count_place, count), (capacity_place, capacity), *items = lines
    for place, words in lines[:2]:
        if len(words) != 1:
            raise OrderError(f"{place}: expected one number: first the count, then the capacity")
    try:
        announced = fields.count(count[0])
    except FieldError as error:
        raise OrderError(f"{count_place}: count: {error}") from None
    if announced > MAX_PIECE_ROWS:
        raise OrderError(f"{count_place}: {announced:,} rows; the limit is {MAX_PIECE_ROWS:,}")
    if announced != len(items):
        found = "more" if len(items) > MAX_PIECE_ROWS else len(items)
        raise OrderError(
            f"{count_place}: the count is {announced}, but {found} rows follow; "
            "correct the count, or check that the file is complete; "
            "if these are just lengths, put the word length above them"
        )
    stock, pieces = PlacedList(), PlacedList()
    stock.add({"length": capacity[0], "cost": 1}, capacity_place)
    for place, words in items:
        if len(words) > 2:
            raise OrderError(
                f"{place}: expected a length and a quantity, then found {quoted(words[2])}"
            )
        pieces.add(dict(zip(("length", "quantity"), words, strict=False)), place)
    data = PlacedDict(source)
    data.put("stock", stock, source)
    data.put("pieces", pieces, source)
    return data


def _lines(text: str, source: str) -> list[tuple[str, list[str]]]:
    """Return the place and words of each line that is not empty, up to just past the limit."""
    lines = []
    number, position = 1, 0
    for match in islice(_LINE.finditer(text), MAX_PIECE_ROWS + 3):
        number += text.count("\n", position, match.start())
        position = match.start()
        lines.append((f"{source}, line {number}", match[0].split(maxsplit=2)))
    return lines
