"""The fonts of the PDFs, and text fitted to them. DejaVu Sans covers Latin, Greek and Cyrillic."""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from io import BytesIO
from itertools import groupby
from typing import NamedTuple

from reportlab.lib import pagesizes
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from cuttingstock.order import Order
from cuttingstock.writers.pdf.east_asian import font_for, fonts_for

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
ELLIPSIS = "…"
LINE_SPACING = 1.25


@cache
def load_fonts() -> frozenset[int]:
    """Register both weights, and return the code points that both can show."""
    fonts = [
        TTFont(
            name,
            BytesIO((files("cuttingstock.writers.pdf") / "fonts" / f"{name}.ttf").read_bytes()),
        )
        for name in (REGULAR, BOLD)
    ]
    for font in fonts:
        pdfmetrics.registerFont(font)
    regular, bold = (frozenset(font.face.charToGlyph) for font in fonts)
    return regular & bold


def uses_letter_paper(order: Order) -> bool:
    return order.units in ("in", "ft")


def page_size(order: Order) -> tuple[float, float]:
    width, height = pagesizes.LETTER if uses_letter_paper(order) else pagesizes.A4
    return width, height


def showable(text: str) -> str:
    """Spell out as [U+4E2D] the letters that the font lacks, so that names stay distinct."""
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFC", text)
    return "".join(c if _can_show(c) else f"[U+{ord(c):04X}]" for c in letters)


def lacks_letters(text: str) -> bool:
    return not all(map(_can_show, set(unicodedata.normalize("NFC", text))))


def _can_show(letter: str) -> bool:
    if ord(letter) not in load_fonts():
        return font_for(letter, fonts_for(letter)) is not None
    return unicodedata.bidirectional(letter) not in ("R", "AL")  # those would come out backwards


class Type(NamedTuple):
    """A weight and a size in points."""

    font: str
    size: float

    @property
    def leading(self) -> float:
        return self.size * LINE_SPACING

    def width(self, text: str) -> float:
        return _width(self.font, text) * self.size

    def parts(self, text: str) -> list[tuple[str, str]]:
        """Split text where its font changes, and return each font with its part."""
        if text.isascii():
            return [(self.font, text)]
        own, others = load_fonts(), fonts_for(text)

        def font(letter: str) -> str:
            return self.font if ord(letter) in own else font_for(letter, others) or self.font

        return [(name, "".join(letters)) for name, letters in groupby(text, font)]

    def shrunk_to_fit(self, text: str, width: float) -> "Type":
        """For a number, which must never be cut short."""
        needed = self.width(text) or 1
        return self if needed <= width else Type(self.font, self.size * width / needed)

    def wrap(self, text: str, width: float, most_lines: int) -> list[str]:
        """Break text into lines. If they are too many, leave out the middle of the last.

        Long names tend to differ at their ends: "... left", "... right".
        """
        rest = showable(text)
        if self.width(rest) <= width:
            return [rest]
        lines: list[str] = []
        while (fitting := self._fitting(rest, width)) < len(rest) and len(lines) < most_lines - 1:
            space = rest.rfind(" ", 1, fitting + 1)
            end = space if space > 0 else max(1, fitting)
            lines.append(rest[:end])
            rest = rest[end:].lstrip(" ")
        if fitting < len(rest):
            half = (width - self.width(ELLIPSIS)) / 2
            head, tail = self._fitting(rest, half), self._fitting(rest[::-1], half)
            rest = rest[:head] + ELLIPSIS + rest[len(rest) - tail :]
        return [*lines, rest]

    def _fitting(self, text: str, width: float) -> int:
        """Count the leading letters that fit."""
        for count, letter in enumerate(text):
            width -= _width(self.font, letter) * self.size
            if width < 0:
                return count
        return len(text)


@lru_cache(maxsize=4096)
def _width(font: str, text: str) -> float:
    """In type of one point. Most of a plan's words come again and again."""
    parts = Type(font, 1).parts(text)
    return float(sum(pdfmetrics.stringWidth(part, name, 1) for name, part in parts))
