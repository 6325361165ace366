"""A length that stands inside other text, as in "Rail 4040 620mm" or "2x4x96"."""

import math
import re
from functools import lru_cache

from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.sections import (
    EXTRUSION,
    NUMBER,
    TIMES,
    UNIT,
    section_in,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import (
    LONGEST_LABEL,
    REMEMBERED_CELLS,
    mentions,
)

WIDEST_SECTION = 150  # millimetres

_FEET_AND_INCHES = rf"""\d+\s?(?:['’′]|ft)[ -]*(?:{NUMBER})\s?(?:["”″]|''|in\b)"""
LENGTH = rf"{_FEET_AND_INCHES}|(?:{NUMBER})\s?{UNIT}"
_SIDE = rf"(?:{LENGTH}|{NUMBER})"
_LABELLED = re.compile(rf"\b(?:l|lg|len|length)\s?[=:]\s?({_SIDE})|@\s?({LENGTH})", re.I)
_AFTER_SECTION = re.compile(  # as in "Rohr 40x40x3 - 1450"
    rf"(\d{TIMES}\d[\d.,]*)(?: [-–] | (?=\d+ lg))(\d{{3,5}})(?: lg\.?)?$", re.I
)
_ORDER_CODE = re.compile(rf"(?:^|-){EXTRUSION}(-\d{{2,4}})(?![\d.,])")  # as in HFS5-2020-370
_CHAIN = re.compile(rf"(?<![\d.,/]){_SIDE}(?:{TIMES}{_SIDE})*", re.I)
_ANY_SIDE = re.compile(rf"(?<![\d.,/]){_SIDE}", re.I)
_STATED = re.compile(LENGTH, re.I)
_CONVERTED = re.compile(rf"(?<![\d.,/])({LENGTH})\s?(?:=|(\())\s?~?({LENGTH})(?(2)\))", re.I)
_EMPTIED_BRACKETS = re.compile(r"\([~≈ ]*(?:\)|$)")
_SHORTEST_ARTICLE = 6  # digits; such a number is no length
_ROUNDING = 0.02
_LEAST_SLENDERNESS = 2  # a bar is at least this many times as long as it is wide
_LEAST_DEPTHS = 5  # a first side that is this many times the others is no depth
_WIDEST_IN_INCHES = 6
_EDGES = " ,;:-–—@×*()"


@lru_cache(maxsize=REMEMBERED_CELLS)
def length_inside(text: str) -> tuple[str, str]:
    """Return the length that a text states, or nothing, and the rest of the text."""
    if len(text) > LONGEST_LABEL or (text.isdigit() and len(text) >= _SHORTEST_ARTICLE):
        return "", text
    if figure(text):
        return text, ""
    text = without_conversion(text)
    if labelled := _LABELLED.search(text):
        return labelled[1] or labelled[2], _without(text, *labelled.span())
    if trailing := _AFTER_SECTION.search(text):
        return trailing[2], text[: trailing.end(1)]
    if coded := _ORDER_CODE.search(text):
        again = rf"\b{coded[1][1:]} ?mm\b ?"
        return coded[1][1:], re.sub(again, "", text[: coded.start(1)])
    found = [span for chain in _CHAIN.finditer(text) if (span := _length_of(chain))]
    if not found:
        return "", text
    start, end = max(found, key=lambda ends: _size(text[ends[0] : ends[1]], in_millimetres=True))
    return text[start:end], _without(text, start, end)


def without_size(text: str, size: str) -> str:
    """Take a size out of a text that has others too, as 615 out of "615 x 75 x 50"."""
    wanted = figure(size)
    for side in reversed(list(_ANY_SIDE.finditer(text[:LONGEST_LABEL]))):
        found = figure(side[0])
        if found and wanted and found.value == wanted.value:
            before = re.sub(r"(?i)\b(?:l|lg|len|length)\s?[=:]?\s?$", "", text[: side.start()])
            after = text[side.end() :]
            rest = _without(before + after, len(before), len(before))
            return rest if re.search(r"\d", rest) else text
    return text


def narrow_size(text: str, length: str) -> str:
    """Return the only size in a name such as "Post 40mm", unless it may be the piece's length."""
    sizes = _STATED.findall(text[:LONGEST_LABEL])
    size, own = figure(sizes[0]) if len(sizes) == 1 else None, figure(length)
    if size and own and size.value != own.value and size.millimetres <= WIDEST_SECTION:
        return str(sizes[0])
    return ""


def without_conversion(text: str) -> str:
    """Drop the second of "12 ft = 3657.6 mm" or "600 mm (23.6 in)"."""

    def first(match: re.Match[str]) -> str:
        own, other = (_size(size, in_millimetres=True) for size in match.group(1, 3))
        return match[1] if math.isclose(own, other, rel_tol=_ROUNDING) else match[0]

    return _CONVERTED.sub(first, text) if "=" in text or "(" in text else text


def _length_of(chain: re.Match[str]) -> tuple[int, int] | None:
    """Return the span of the length in sizes that are joined by x, or in a size by itself."""
    *sides, last = re.split(TIMES, chain[0], flags=re.I)
    span = chain.end() - len(last), chain.end()
    is_stated = _STATED.fullmatch(last) is not None
    if not sides:
        return span if is_stated else None
    rest = _without(chain.string, *span)
    if len(sides) == 1 and is_stated and section_in(sides[0]):  # "2020 x 500mm"
        return span
    if len(sides) == 1 and not (is_stated and mentions(rest, "shape")):
        return None
    if not rest.strip(" x×*0123456789.,") and _starts_with_length(*sides, last):
        return chain.start(), chain.start() + len(sides[0])
    widest = max(_size(side, in_millimetres=False) for side in sides)
    is_feet = is_stated and re.search("['’′]|ft|\\d ?m$", last) is not None
    is_slender = _size(last, in_millimetres=False) >= _LEAST_SLENDERNESS * widest
    return span if is_slender or is_feet else None


def _starts_with_length(*sides: str) -> bool:
    """As in "720 x 45 x 45" and "28 x 1.5 x 3.5". No section is so deep and so narrow."""
    first, *others = (_size(side, in_millimetres=False) for side in sides)
    is_long = first >= 2 * WIDEST_SECTION or max(others) <= _WIDEST_IN_INCHES
    return len(others) == 2 and is_long and first >= _LEAST_DEPTHS * max(others)


def _size(text: str, *, in_millimetres: bool) -> float:
    found = figure(text)
    if found is None:
        return 0
    return found.millimetres if in_millimetres else found.value


def _without(text: str, start: int, end: int) -> str:
    before = re.sub(r"(?:(?<=[\d\W])[xX]|\b(?:at|cut to))\s*$", "", text[:start])
    after = re.sub(r"^ (?:long|length)\b\.?", "", text[end:])
    after = after if before.strip() else re.sub(rf"(?i)^{TIMES}(?=\d)", "", after)
    return trimmed(_EMPTIED_BRACKETS.sub("", f"{before} {after}"))


def trimmed(text: str) -> str:
    """Tidy what is left of a text once its figures are taken out."""
    text = " ".join(text.split()).replace(", (", " (").strip(_EDGES)
    if text.count(")") > text.count("("):
        return f"({text}"
    return f"{text})" if text.count("(") > text.count(")") else text
