"""Lines as people type them, such as "4 x 1200" or "Rail: 850 mm (x6)", as a grid."""

import re
from typing import NamedTuple

from cuttingstock.readers.tables.evidence import figure
from cuttingstock.readers.tables.grid import Grid, Row, filled_rows
from cuttingstock.readers.tables.inside import LENGTH, length_inside, without_conversion
from cuttingstock.readers.tables.markdown import plain
from cuttingstock.readers.tables.sections import NUMBER, section_in
from cuttingstock.readers.tables.vocabulary import LONGEST_LABEL, means, mentions
from cuttingstock.values.limits import MAX_TABLE_ROWS

_HEADER = Row(0, ["name", "length", "quantity"])
_BULLET = re.compile(r"^(?:#+ |[-*•+] (?:\[[ x]\] )?|\d{1,3}[.)] )")
_SIZE = rf"{LENGTH}|{NUMBER}"
_COUNT_WORD = r"(?:pcs?|pieces?|off|nos?|ea|stk|stück|uds?|szt|ks|шт)\b\.?"
_JOINT = rf"\s*(?:{_COUNT_WORD}\s*(?:[x×*@à]|of|at)?|[x×*@à]|of|at|\s[-–:]?\s*)\s*"
_PAIR = re.compile(
    rf"(?P<before>(?:.*[\s:])??)(?P<first>{_SIZE})(?P<joint>{_JOINT})(?P<second>{_SIZE})"
    rf"(?P<counted>\s*(?:{_COUNT_WORD}|[x×](?!\s*\d)))?(?P<after>(?:[\s,;(].*)?)",
    re.I,
)
_COUNT = re.compile(
    rf"^\((\d+)x?\)|^(\d+)(?: ?[x×](?!\d)| ?{_COUNT_WORD}| [-–@]| (?=[^\W\dx]{{3}}|\d ?x))"
    rf"|\((?:[x×] ?|qty:? ?)?(\d+)x?\)|\b(?:qty|quantity):? ?(\d+)|(?<=\s)[x×] ?(\d+)$"
    rf"|\b(\d+) ?{_COUNT_WORD}",
    re.I,
)
_EDGES = " ,;:-–—@()"
_WITHOUT_LENGTH = re.compile(r"(\d+) ?[x×] (?=.*[^\W\d_]{3})([^\W\d].*)")  # "4x stepper motor"
_REMARK = re.compile(r"; | [-–—] (?=[^\W\d])")
_LONG_ASIDE = re.compile(r"\([^()]{30,}\)")
_LEAST_REMARK = 5  # words
_LONGEST_HEADING = 6  # words
_SURE_RATIO = 10  # a number this many times the other is the length


class _Line(NamedTuple):
    name: str
    length: str
    quantity: str
    is_sure: bool = True  # of which is the length


def parse_typed(text: str, source: str, *, among_prose: bool) -> Grid | None:
    """Return the lines as a grid, or None unless most of those with figures are such lines."""
    texts = text.split("\n", 2 * MAX_TABLE_ROWS)
    found: list[tuple[int, str, _Line | None]] = []
    bought = _shopping_lines(texts)
    for number, raw in enumerate(map(str.strip, texts), 1):
        is_item = _BULLET.match(raw) is not None or raw[:1].isdigit()
        if (line := plain(_BULLET.sub("", raw))) and (is_item or not among_prose):
            is_piece = not raw.startswith("#") and number not in bought
            found.append((number, line, _parse(line) if is_piece else None))
    parsed = [each for _, _, each in found if each]
    with_figures = sum(any(map(str.isdigit, line)) for n, line, _ in found if n not in bought)
    if not parsed or (2 * len(parsed) < with_figures and not among_prose):
        return None
    is_sure = all(each.is_sure for each in parsed)
    first = next(number for number, _, each in found if each)
    rows = []
    for number, line, each in found:
        if number in bought:
            rows.append(Row(number, [line]))
        elif each:
            rows.append(Row(number, [each.name, each.length, each.quantity]))
        elif counted := _WITHOUT_LENGTH.fullmatch(line):
            rows.append(Row(number, [counted[2], "-" if among_prose else "", counted[1]]))
        elif number < first or among_prose or section_in(line) or not re.search(r"\d", line):
            rows.append(Row(number, [line]))
        else:
            rows.append(Row(number, ["", line, "1"]))  # to be refused as a length, not passed over
    header = _HEADER if is_sure else Row(0, [])
    return Grid(source, filled_rows(rows, source), "\n", header=header, not_for_cutting=bought)


def _shopping_lines(texts: list[str]) -> frozenset[int]:
    """Beside a heading such as "Cut list", the lines under "Materials" are what to buy."""
    numbers, has_cuts, is_shopping = set(), False, False
    for number, text in enumerate(map(str.strip, texts), 1):
        is_heading = text.startswith("#") or not (_BULLET.match(text) or re.search(r"\d", text))
        if is_heading and len(text.split()) <= _LONGEST_HEADING:
            if mentions(text, "cutting"):
                has_cuts, is_shopping = True, False
            elif mentions(text, "shopping", "supplies"):
                is_shopping = True
        elif is_shopping:
            numbers.add(number)
    return frozenset(numbers if has_cuts else ())


def _parse(line: str) -> _Line | None:
    """Read a line. The figures in a long remark after the piece are none of its own."""
    own, *remark = _REMARK.split(line, maxsplit=1)
    if remark and len(remark[0].split()) >= _LEAST_REMARK and re.search(LENGTH, own, re.I):
        found = _parse_piece(own)
        if found and (_PAIR.fullmatch(own) or _COUNT.search(own)):
            words = "" if section_in(found.name) else _LONG_ASIDE.sub("", remark[0])
            return found._replace(name=f"{found.name} {words}"[:LONGEST_LABEL].strip())
    return _parse_piece(line)


def _parse_piece(line: str) -> _Line | None:
    if len(line) > LONGEST_LABEL or means(line.partition(":")[0], "total"):
        return None
    line = without_conversion(line)
    if figure(line) and not re.fullmatch(r"\d+ \d+|.*[x×].*", line):
        return _Line("", line, "1")
    if (pair := _PAIR.fullmatch(line)) and not _has_other_length(pair):
        return _from_pair(pair)
    counted = _COUNT.search(line)
    rest = f"{line[: counted.start()]} {line[counted.end() :]}" if counted else line
    length, name = length_inside(rest.strip(_EDGES))
    if not length or not (counted or section_in(name) or re.search("[:–-] ", line)):
        return None
    if not counted and re.search(r"(?<![\w.,/])\d+(?![\w.,/])", name) and not section_in(name):
        return None  # that number may be a count
    name = re.sub(r"^of ", "", name)
    return _Line(name.strip(_EDGES), length, counted[counted.lastindex or 0] if counted else "1")


def _has_other_length(pair: re.Match[str]) -> bool:
    """Whether the pair is a section, as in "2x4 stud 96in", or is only part of the figures."""
    rest = f"{pair['before']} {pair['after']}"
    is_tight = pair["joint"].lower() in ("x", "×")
    if is_tight and rest.strip() and re.fullmatch(r"\d\d?", pair["second"]):
        return True
    goes_on = re.match(r"\s*[x×*@]", pair["after"])
    return bool(goes_on or length_inside(rest)[0] or _COUNT.search(rest.strip()))


def _from_pair(pair: re.Match[str]) -> _Line | None:
    name = " ".join(f"{pair['before']} {pair['after']}".split()).strip(_EDGES)
    texts = pair["first"], pair["second"]
    first, second = map(figure, texts)
    if not first or not second or not (first.is_count or second.is_count):
        return None
    if first.is_count and re.search(rf"[@à]|at|of|{_COUNT_WORD}", pair["joint"], re.I):
        return _Line(name, texts[1], texts[0])
    if not first.is_count or pair["counted"] or first.value >= _SURE_RATIO * second.value:
        return _Line(name, *texts) if second.is_count else _Line(name, texts[1], texts[0])
    is_sure = not second.is_count or second.value >= _SURE_RATIO * first.value
    # "4 x 30" is the usual order; with no sign for times, the columns must tell.
    is_usual = first.value < second.value and bool(pair["joint"].strip())
    return _Line(name, texts[1], texts[0], is_sure or is_usual)
