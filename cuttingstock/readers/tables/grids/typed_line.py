"""The pieces in one typed line, such as "4 x 1200" or "Rail: 850 mm (x6)"."""

import re
from typing import NamedTuple

from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.lengths_in_text import (
    LENGTH,
    WIDEST_SECTION,
    length_inside,
    trimmed,
    without_conversion,
)
from cuttingstock.readers.tables.guessing.words.sections import NUMBER, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import LONGEST_LABEL

_SIZE = rf"{LENGTH}|{NUMBER}"
_COUNT_WORD = (
    r"(?:pcs?|pieces?|off|nos?|ea|stk|stück|uds?|szt|ks|шт|adet|stuks|pz|pzas?|peças|[本根支件个])"
    r"\b\.?"
)
_JOINT = rf"\s*(?:{_COUNT_WORD}\s*(?:[x×*@à]|of|at)?|[x×*@à]|of|at|\s[-–:]?\s*)\s*"
_PAIR = re.compile(
    rf"(?P<before>(?:.*[\s:])??)(?P<first>{_SIZE})(?P<joint>{_JOINT})(?P<second>{_SIZE})"
    rf"(?P<counted>\s*(?:{_COUNT_WORD}|[x×](?!\s*\d)))?(?P<after>(?:[\s,;(].*)?)",
    re.I,
)
_COUNT = re.compile(
    rf"^\((\d+)x?\)|^(\d+)(?: ?[x×](?!\d)| ?{_COUNT_WORD}| [-–@]| (?=[^\W\dx]{{3}}|\d ?x))"
    rf"|\((?:[x×] ?|qty:? ?)?(\d+)x?\)|\b(?:qty|quantity):? ?(\d+)"
    r"|(?<=\s)(?<!\b\d\d\s)(?<!\b\d\d\d\s)[x×*] ?(\d+)$"
    r"""|(?:(?<=[mc]m)|(?<=["”″])) ?[x×*] ?(\d\d?)(?= ?[(,]| [-–—] |$)"""
    rf"|\b(\d+) ?{_COUNT_WORD}",
    re.I,
)
_REMARK = re.compile(r"; | [-–—] (?=[^\W\d])")
_LONG_ASIDE = re.compile(r"\([^()]{30,}\)")
_CALCULATION = re.compile(r"\s*\([^()=]*=[^()=]*\d ?[-−+] ?\d[^()]*\)")  # "(width = 900 - 2×40)"
_LEADING_COUNT = re.compile(
    rf"(?:[-*•] )?\d+ ?(?:[x×]|{_COUNT_WORD}) +(?:[^\W\d]|\d.*[^\W\d]{{3}})", re.I
)
_ONE_TO_TWELVE = "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
_NUMBER_WORDS = _ONE_TO_TWELVE.split("|")
_WORDED_COUNT = re.compile(
    rf"(?:^|(?<=[:,–-] ))({_ONE_TO_TWELVE}) (?:pieces? |lengths? )?(?=\d|at |of |@|cut )", re.I
)
_BETWEEN_PIECES = re.compile(r"[,;] (?:and )?| \+ | and ")
_ANOTHER_PIECE = re.compile(r"(?<![\w.,/])\d ?(?:[x×] ?\d{3}|@ ?\d)")
_LEAST_REMARK = 5  # words
_SURE_RATIO = 10  # a number this many times the other is the length


class TypedPiece(NamedTuple):
    name: str
    length: str
    quantity: str
    is_sure: bool = True  # of which is the length


def has_count(text: str) -> bool:
    return _COUNT.search(text) is not None


def starts_with_count(text: str) -> bool:
    """Whether a cell is the start of a typed line, as "4x Tube 20x20" is."""
    return _LEADING_COUNT.match(text) is not None


def _with_digits(line: str) -> str:
    return _WORDED_COUNT.sub(lambda word: f"{_NUMBER_WORDS.index(word[1].lower()) + 1} pcs ", line)


def parse_line(line: str) -> list[TypedPiece]:
    """Read a line, which may list several lengths: "Tube 40x40: 4 x 700, 2 x 900"."""
    label, _, rest = line.rpartition(": ")
    parts = _BETWEEN_PIECES.split(rest)
    pairs = [pair for part in parts if (pair := _PAIR.fullmatch(part))] if parts[1:] else []
    if len(pairs) == len(parts) and len({pair["joint"] for pair in pairs}) == 1:
        pieces = [piece for piece in map(_from_pair, pairs) if piece and _is_long(piece)]
        if len(pieces) == len(parts):
            return [p._replace(name=f"{label} {p.name or pieces[0].name}".strip()) for p in pieces]
    piece = _parse(line)
    return [piece] if piece and not _ANOTHER_PIECE.search(piece.name) else []


def _is_long(piece: TypedPiece) -> bool:
    """Tell 4 x 700 from a section such as 20 x 40."""
    size = figure(piece.length)
    return bool(size and size.millimetres > WIDEST_SECTION)


def _parse(line: str) -> TypedPiece | None:
    """Read a line. The figures in a long remark after the piece are none of its own."""
    line = _with_digits(_CALCULATION.sub("", line) if "=" in line else line)
    own, *remark = _REMARK.split(line, maxsplit=1)
    if remark and len(remark[0].split()) >= _LEAST_REMARK and re.search(LENGTH, own, re.I):
        found = _parse_piece(own)
        if found and (_PAIR.fullmatch(own) or _COUNT.search(own)):
            words = "" if section_in(found.name) else _LONG_ASIDE.sub("", remark[0])
            return found._replace(name=f"{found.name} {words}"[:LONGEST_LABEL].strip())
    return _parse_piece(line)


def _parse_piece(line: str) -> TypedPiece | None:
    if len(line) > LONGEST_LABEL:
        return None
    line = without_conversion(line)
    if figure(line) and not re.fullmatch(r"\d+ \d+|.*[x×].*", line):
        return TypedPiece("", line, "1")
    if (pair := _PAIR.fullmatch(line)) and not _has_other_length(pair):
        return _from_pair(pair)
    counted = _COUNT.search(line)
    rest = f"{line[: counted.start()]} {line[counted.end() :]}" if counted else line
    length, name = length_inside(trimmed(rest))
    if not length or not (counted or section_in(name) or re.search("[:–-] ", line)):
        return None
    if not counted and re.search(r"(?<![\w.,/])\d+(?![\w.,/])", name) and not section_in(name):
        return None  # that number may be a count
    name = re.sub(r"^of ", "", name)
    return TypedPiece(trimmed(name), length, counted[counted.lastindex or 0] if counted else "1")


def _has_other_length(pair: re.Match[str]) -> bool:
    """Whether the pair is a section, as in "2x4 stud 96in", or is only part of the figures."""
    rest = f"{pair['before']} {pair['after']}"
    is_tight = pair["joint"].lower() in ("x", "×")
    if is_tight and rest.strip() and re.fullmatch(r"\d\d?", pair["second"]):
        return True
    goes_on = re.match(r"\s*[x×*@]", pair["after"])
    return bool(goes_on or length_inside(rest)[0] or _COUNT.search(rest.strip()))


def _from_pair(pair: re.Match[str]) -> TypedPiece | None:
    name = trimmed(f"{pair['before']} {pair['after']}")
    texts = pair["first"], pair["second"]
    first, second = map(figure, texts)
    if not first or not second or not (first.is_count or second.is_count):
        return None
    if first.is_count and re.search(rf"[@à]|at|of|{_COUNT_WORD}", pair["joint"], re.I):
        return TypedPiece(name, texts[1], texts[0])
    if not first.is_count or pair["counted"] or first.value >= _SURE_RATIO * second.value:
        return TypedPiece(name, *texts) if second.is_count else TypedPiece(name, texts[1], texts[0])
    is_sure = not second.is_count or second.value >= _SURE_RATIO * first.value
    # "4 x 30" is the usual order; with no sign for times, the columns must tell.
    is_usual = first.value < second.value and bool(pair["joint"].strip())
    return TypedPiece(name, texts[1], texts[0], is_sure or is_usual)
