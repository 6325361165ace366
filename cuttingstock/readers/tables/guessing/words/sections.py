"""What a cell says of the bar that a piece is cut from: its section, grade or colour."""

import re
from functools import lru_cache

from cuttingstock.readers.tables.guessing.words.vocabulary import (
    LONGEST_LABEL,
    REMEMBERED_CELLS,
    meanings,
    mentions,
)

NUMBER = r"(?:\d+[ -])?\d+/\d+|\d+(?:[.,]\d+)*[¼-¾⅛-⅞]?|[¼-¾⅛-⅞]|\.\d+"
UNIT = r"""(?:(?:mm|cm|m|inch(?:es)?|in|ft|feet|foot|мм|см)(?![a-wyz])\.?|''|["”″'’′])"""
TIMES = r"\s?[x×*х]\s?"
SIZE = rf"(?:{NUMBER})(?:\s?{UNIT})?"
_SERIES = (
    "[rsc]hs|hss|ipe|ipn|inp|he ?[abm]|up[en]|unp|u[bc]|pfc|ism[bc]|isa|rsa|dn|nps|db"
    "|[a-z]{1,3}f[a-z]{0,2}[5-8]-?"  # series of extrusions, such as HFS5-2020
)
_BY = rf"(?:(?:{_SERIES}|[a-z]{{1,2}}(?=\d)|[lcuwhtzø⌀φ])[ -]?)?{SIZE}(?:{TIMES}{SIZE})+"
_NAMED = (
    rf"(?:{_SERIES}) ?\d{{2,4}}[abm]?\b|he ?\d{{3}} ?[abm]\b|(?:[ø⌀φ∅]|dia\.? ) ?{SIZE}"
    rf"|\d+ ?(?:awg|swg|ga|gauge|mm²|mm2)(?!\w)|awg ?\d+|{SIZE} ?(?:dia|od)\b"
)
EXTRUSION = r"(?:1515|10[12]0|1530|20[2468]0|30[369]0|40[248]0|45(?:45|90)|5050|6060|80[248]0)"
_SECTION = re.compile(
    rf"(?:(?<![a-z\d.,])(?:{_BY}|{_NAMED})|(?<![\w.,/-]){EXTRUSION}(?![\d.,/-]|\s?{UNIT}))", re.I
)
_SHAPE_SIZE = re.compile(rf"(?<![\w.,])(?:(?:{NUMBER})\s?{UNIT}|m\d+\b|#\d+|t\d+\b)", re.I)
_REBAR = re.compile(
    r"(?:[htyrnd]|hd|rb) ?(?:0?[68]|1[023469]|2[024589]|3[2568]|4[01]|51)|#\d\d?|\d\dm", re.I
)
_GRADE = re.compile(
    r"\b(?:s ?(?:235|275|355|420|460)\w*|b ?(?:450|500)\w*|q(?:235|345|355)\w?|ss ?(?:400|304|316)"
    r"|(?:astm )?a ?(?:36|53|500|572|615|992)\w?|(?:aisi|sus) ?\d{3}l?|3(?:04|16)l|st ?(?:37|52)"
    r"|1\.4[345]\d\d|(?:60[0-8][0-5]|7075)[ -]?t\d+|c(?:16|24|30)|gl ?(?:24|28|32)\w?|sd ?\d{3}"
    r"|gr(?:ade)?\.? ?\d+|ral ?\d{4}|fe ?\d{3}"
    r"|[cс] ?(?:2[3-8]5|3[45]5|390)(?:-\d)?|ст\.? ?3\w*|09г2с|а ?[2-6]00с?)\b",
    re.I,
)
_PLATE_CODE = re.compile(r"(?:pl|plt|bl|ble?ch|chp)[ .-]?\d", re.I)
_THREAD = re.compile(r"(?<![a-z\d])m\d\d?(?:\.\d)?\s?[x×*]\s?\d|\b(?:din|iso) ?\d{3,5}\b", re.I)
_LUMBER = re.compile(r"(?<![\d/.,])[1-6] ?[x×] ?(?:[2-8]|10|12)(?![\d/])", re.I)
_AFTERTHOUGHT = re.compile(r"[,;(+&/]| - | (?:for|with|and|to|incl|für|mit|und) ", re.I)
_WIDEST_SIDE = 300  # a size with both sides beyond this is that of a product, not of a bar
_OF_A_BAR = ("shape", "substance")
_OF_NO_MATERIAL = {"idle", "supplies", "glazing", "undecided", "side"}
_LONGEST_FILLER = 2  # letters: "x", "mm", "of"


@lru_cache(maxsize=REMEMBERED_CELLS)
def section_in(text: str) -> str:
    """Return the section that a text names, with its words for shape and substance, or nothing.

    "Oak leg 40x40" gives "oak 40x40", but "Door 90x200" and "Tube 1" name none.
    """
    text = text[:LONGEST_LABEL]
    if not re.search(r"\d", text):
        return ""
    sizes = [size for size in _SECTION.findall(text) if not _is_product(size, text)]
    if not sizes and mentions(text, "shape"):
        sizes = _SHAPE_SIZE.findall(text)
    if not sizes:
        return ""
    words = [word for word, found in meanings(text) if set(found) & {*_OF_A_BAR, "colour"}]
    return " ".join([*words, *sizes, *_GRADE.findall(text)])


def _is_product(size: str, text: str) -> bool:
    sides = [int(side) for side in re.findall(r"\d+", size)]
    if not re.fullmatch(rf"\d+{TIMES}\d+\D*", size, re.I):
        return False
    is_large = min(sides) >= _WIDEST_SIDE
    return is_large or (sum(sides) > _WIDEST_SIDE / 2 and mentions(text, "opening"))


def is_grade(text: str) -> bool:
    return _GRADE.fullmatch(text) is not None


def is_rebar(text: str) -> bool:
    """Whether the text is a size of rebar, such as H16 or #4. A mark may look the same."""
    return _REBAR.fullmatch(text) is not None


@lru_cache(maxsize=REMEMBERED_CELLS)
def is_material(text: str) -> bool:
    """Whether the text is, above all, a section, a grade, a substance or a colour."""
    rest, sizes = _GRADE.subn(" ", text[:LONGEST_LABEL])
    if section_in(text):
        rest, sizes = _SECTION.sub(" ", rest), sizes + 1
    words = [(word, set(found)) for word, found in meanings(rest) if word.isalpha()]
    known = sum(bool(found & {*_OF_A_BAR, "colour"}) for _, found in words)
    others = sum(len(word) > _LONGEST_FILLER and found <= _OF_NO_MATERIAL for word, found in words)
    has_figure = any(map(str.isdigit, rest))
    if known and not sizes and has_figure and not mentions(rest, "substance"):
        return len(re.findall(r"\d", rest)) > 1 and not others  # "Rund 20", but not "Tube 1"
    return sizes + known > others


@lru_cache(maxsize=REMEMBERED_CELLS)
def other_goods(text: str) -> str | None:
    """Return "plate", "board" or "hardware" if the text names that, and no bar."""
    if _PLATE_CODE.match(text):
        return "plate"
    if _ends_in_fastener(text):
        return "hardware"
    if mentions(text, "shape") and not (has_thread(text) and mentions(text, "hardware")):
        return None
    if has_thread(text) and not mentions(text, "shape") and not re.search(r"\d{3}\s?mm", text):
        return "hardware"
    words = [found for word, found in meanings(text) if word.isalpha() and word not in ("x", "mm")]
    # The noun is the first or the last word, by language: "Base plate", "Chapa lisa".
    for goods in ("hardware", "plate", "board"):
        if words and (goods in words[0] or goods in words[-1]):
            return None if goods == "plate" and _LUMBER.search(text) else goods
    return None


def _ends_in_fastener(text: str) -> bool:
    """A "flat washer" is no flat, but a "tube with nuts" is a tube."""
    words = meanings(_AFTERTHOUGHT.split(text, maxsplit=1)[0])
    return bool(words) and "fastener" in words[-1][1] and mentions(text, "shape")


def has_thread(text: str) -> bool:
    """Whether the text has a fastener's size or standard, such as M8x20 or DIN 933."""
    return _THREAD.search(text[:LONGEST_LABEL]) is not None
