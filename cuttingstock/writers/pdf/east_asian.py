"""Chinese, Japanese and Korean in a PDF, by the standard fonts that its viewer supplies."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics


class Font(NamedTuple):
    name: str
    codec: str  # encodes the letters that the font has


CHINESE = Font("STSong-Light", "gbk")  # simplified and traditional
JAPANESE = Font("HeiseiKakuGo-W5", "cp932")
KOREAN = Font("HYGothic-Medium", "cp949")

_KANA = re.compile("[\u3040-\u30ff\uff66-\uff9f]")
_HANGUL = re.compile("[\uac00-\ud7a3]")


def fonts_for(text: str) -> tuple[Font, ...]:
    """Rank the fonts. The languages draw the same letters differently, so its own comes first."""
    if _KANA.search(text):
        return JAPANESE, CHINESE, KOREAN
    if _HANGUL.search(text):
        return KOREAN, CHINESE, JAPANESE
    return CHINESE, JAPANESE, KOREAN


@cache
def font_for(letter: str, fonts: tuple[Font, ...]) -> str | None:
    """Return the name of the first font that has the letter, ready for use."""
    if unicodedata.category(letter).startswith("C"):  # the codecs also take private letters
        return None
    return next((_registered(font) for font in fonts if letter.encode(font.codec, "ignore")), None)


@cache
def _registered(font: Font) -> str:
    from reportlab.pdfbase.cidfonts import UnicodeCIDFont

    pdfmetrics.registerFont(UnicodeCIDFont(font.name))
    return font.name
