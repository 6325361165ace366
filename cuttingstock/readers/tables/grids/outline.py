"""What the headings of typed lines say about the lines below them."""

import re
from typing import NamedTuple

from cuttingstock.readers.tables.grids.markdown import CAPTION_LEVEL
from cuttingstock.readers.tables.guessing.words.vocabulary import mentions

BULLET = re.compile(r"^(?:#+ |[-*•+] (?:\[[ x]\] )?|\d{1,3}[.)] )")

_LONGEST_HEADING = 6  # words


class Outline(NamedTuple):
    """Beside a heading such as "Cut list": the numbers of the lines that say what to buy, and of
    the others that stand outside it."""

    bought: frozenset[int] = frozenset()
    strays: frozenset[int] = frozenset()


def find_outline(texts: list[str]) -> Outline:
    bought, strays = set(), set()
    has_cuts, is_shopping, cut_level = False, False, 0
    for number, text in enumerate(map(str.strip, texts), 1):
        if level := _heading_level(text):
            if level <= cut_level and level < CAPTION_LEVEL:
                cut_level = 0
            if mentions(text, "cutting"):
                has_cuts, is_shopping, cut_level = True, False, cut_level or level
            elif mentions(text, "shopping", "supplies"):
                is_shopping = True
        elif is_shopping:
            bought.add(number)
        elif not cut_level:
            strays.add(number)
    return Outline(frozenset(bought), frozenset(strays)) if has_cuts else Outline()


def _heading_level(text: str) -> int:
    """Return 0 for a line that is no heading."""
    if text.startswith("#"):
        return len(text) - len(text.lstrip("#"))
    is_words = text and not (BULLET.match(text) or re.search(r"\d", text))
    return CAPTION_LEVEL if is_words and len(text.split()) <= _LONGEST_HEADING else 0
