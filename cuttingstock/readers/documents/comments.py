"""YAML takes " #4" for a comment, and that is how American bar sizes are written."""

import re
from functools import cached_property

from cuttingstock.errors import OrderError, quoted

# A comment has a space after its #, or else starts with a word. A size is a number.
_CUT_OFF = re.compile(r"[ \t]*(#(?:\d[^\s,}]*|[A-Z]\d*\b| \d+(?=\s*(?:$|#))))")
_CUT_KEY = re.compile(r"^[ \t]+([^\s#:'\"][^#:\n]* #\d[^\s:]*[^:\n]*):(?:\s|$)", re.MULTILINE)
_CURE = "YAML takes the rest of the line after # for a comment; put it in quotes"


class MaterialNames:
    """Refuses materials, of pieces or of stock, that are equal only because YAML cut them off."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._written: dict[str, dict[str, str]] = {}  # as read, then as written, with the place

    @cached_property
    def _lines(self) -> list[str]:
        return re.split("[\n\x85\u2028\u2029]", self._text)

    def add(self, value: str, place: str, end: tuple[int, int] | None) -> None:
        """`end` is the line and the column where a value without quotes ends."""
        lost = _CUT_OFF.match(self._lines[end[0]], end[1]) if end and "#" in self._text else None
        written = f"{value} {lost[1]}".strip() if lost else value
        self._written.setdefault(value, {}).setdefault(written, place)

    def check(self) -> None:
        for value, spellings in self._written.items():
            if len(spellings) > 1:
                first, second, *_ = sorted(spellings, key=lambda written: written == value)
                raise OrderError(
                    f"{spellings[first]}: material: {quoted(first)} and {quoted(second)} would "
                    f"both be read as {quoted(value)}, since {_CURE}: material: {quoted(first)}"
                )


def refuse_cut_key(text: str, source: str) -> None:
    """Explain `Rebar #4: {kerf: 3}` under `materials:`, which loses its colon to the comment."""
    block = re.search(r"^materials:.*(?:\n(?:[ \t#].*)?$)*", text, re.MULTILINE)
    if block and (key := _CUT_KEY.search(text, *block.span())):
        line = text.count("\n", 0, key.start()) + 1
        raise OrderError(f"{source}, line {line}: materials: {_CURE}: {quoted(key[1])}:")
