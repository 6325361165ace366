"""Reports whose columns are lined up with spaces and ruled off with lines, such as Tekla's."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from cuttingstock.readers.tables.grids.grid import Grid, Row, filled_rows, too_many_rows
from cuttingstock.readers.tables.guessing.words.headers import familiar
from cuttingstock.readers.tables.guessing.words.vocabulary import mentions
from cuttingstock.values.limits import MAX_TABLE_ROWS

_RULE = re.compile(r"^[ \t]*+[-_=─═]{3}[-_=─═+ ]{9,}+$", re.MULTILINE)
_PHRASE = re.compile(r"\S++(?: \S++)*+")
_WORD = re.compile(r"\S+")
_NUMBER = re.compile(r"(?<!\S)\d[\d.,]*+(?!\S)")
_LONGEST_LINE = 400
_LOWER_LINES = 2  # of a header

_Span = tuple[int, int]


class _Line(NamedTuple):
    number: int
    text: str

    @property
    def phrases(self) -> list[str]:
        return _PHRASE.findall(self.text)

    @property
    def is_words(self) -> bool:
        return bool(self.text) and not _NUMBER.search(self.text) and not _RULE.match(self.text)

    @property
    def is_header(self) -> bool:
        phrases = self.phrases
        is_wide = self.is_words and len(phrases) > 1
        return is_wide and familiar(Row(self.number, phrases)) > 1


def parse_ruled(text: str, source: str) -> Grid | None:
    """Return None unless the text has a ruled line, and a header whose words stand apart."""
    if not _RULE.search(text) or any(text.count(mark) > 2 for mark in "\t;|"):
        return None
    lines = [
        _Line(n, each.rstrip()) for n, each in enumerate(text.replace("\xa0", " ").split("\n"), 1)
    ]
    if len(lines) > 2 * MAX_TABLE_ROWS:
        raise too_many_rows(source)
    if any(len(line.text) > _LONGEST_LINE for line in lines):
        return None
    starts = list(_header_places(lines))
    if not starts:
        return None
    rows = [Row(n, [each.strip()]) for n, each in lines[: starts[0]] if not _RULE.match(each)]
    for start, end in pairwise([*starts, len(lines)]):
        rows += _table(lines[start:end])
    return Grid(source, filled_rows(rows, source), " ")


def _header_places(lines: list[_Line]) -> Iterator[int]:
    is_in_header = False
    for index, line in enumerate(lines):
        is_in_header = is_in_header and line.is_words
        if not is_in_header and line.is_header:
            is_in_header = True
            yield index


def _table(lines: list[_Line]) -> list[Row]:
    first, *rest = lines
    lower = list(takewhile(lambda line: line.text[:1] == " " and line.is_words, rest))
    lower = [line for line in lower[:_LOWER_LINES] if _is_below(line, first)]
    body = [line for line in rest if line.text and not _RULE.match(line.text) and line not in lower]
    data = [line for line in body if _is_data(line, first)]
    columns = _columns(data or [first], first)
    is_regular = not lower and all(len(line.phrases) == len(first.phrases) for line in data)
    if is_regular and len(columns) != len(first.phrases):  # nothing is lined up
        return [Row(line.number, line.phrases) for line in (first, *body)]
    headings = zip(*(_headings(line, columns) for line in (first, *lower)), strict=True)
    header = first.phrases if is_regular else [" ".join(filter(None, each)) for each in headings]
    in_columns = {line.number for line in data}
    rows = [Row(first.number, header)]
    for line in body:
        fits = line.number in in_columns or _fits(line, columns)
        rows.append(Row(line.number, _cells(line, columns) if fits else [" | ".join(line.phrases)]))
    return rows


def _is_data(line: _Line, header: _Line) -> bool:
    numbers = len(_NUMBER.findall(line.text))
    is_full = numbers > 2 or (numbers and 2 * len(line.phrases) > len(header.phrases))
    return bool(is_full) and not mentions(line.phrases[0], "total")


def _fits(line: _Line, columns: list[_Span]) -> bool:
    """A title runs across the columns. In a line with figures, two cells may just touch."""
    spans = [phrase.span() for phrase in _PHRASE.finditer(line.text)]
    crossed = max(sum(_overlap(span, column) > 0 for column in columns) for span in spans)
    return len(spans) > 1 and crossed <= (2 if len(_NUMBER.findall(line.text)) > 1 else 1)


def _is_below(line: _Line, header: _Line) -> bool:
    """Whether a line goes on with the header, and is no heading of the first rows."""
    second = list(_PHRASE.finditer(header.text))[1]
    return len(line.phrases) > 1 or len(line.text) - len(line.text.lstrip()) >= second.start()


def _columns(data: list[_Line], header: _Line) -> list[_Span]:
    """A column ends where all lines have a space, unless that is the one in "IPE 200"."""
    inked = {
        place
        for line in data
        for word in _WORD.finditer(line.text)
        for place in range(*word.span())
    }
    outline = "".join("x" if place in inked else " " for place in range(max(inked) + 1))
    titles = [phrase.span() for phrase in _PHRASE.finditer(header.text)]
    columns: list[_Span] = []
    for word in _WORD.finditer(outline):
        is_close = bool(columns) and word.start() == columns[-1][1] + 1
        if is_close and _most_shared(word.span(), titles) in (
            None,
            _most_shared(columns[-1], titles),
        ):
            columns[-1] = columns[-1][0], word.end()
        else:
            columns.append(word.span())
    return columns


def _overlap(first: _Span, second: _Span) -> int:
    """Return the characters that two spans share, or minus the gap between them."""
    return min(first[1], second[1]) - max(first[0], second[0])


def _most_shared(span: _Span, others: list[_Span]) -> int | None:
    best = max(range(len(others)), key=lambda index: _overlap(span, others[index]))
    return best if _overlap(span, others[best]) > 0 else None


def _headings(line: _Line, columns: list[_Span]) -> list[str]:
    """A heading that stands above no cells goes to the nearest column, if that has none."""
    cells = [""] * len(columns)
    strays = []
    for phrase in _PHRASE.finditer(line.text):
        under = [at for at, column in enumerate(columns) if _overlap(phrase.span(), column) > 0]
        if not under:
            strays.append(phrase)
        for word in _WORD.finditer(line.text, *phrase.span()) if under else ():
            at = max(under, key=lambda each: _overlap(word.span(), columns[each]))
            cells[at] = f"{cells[at]} {word[0]}".strip()
    for phrase in strays:
        at = max(range(len(columns)), key=lambda each: _overlap(phrase.span(), columns[each]))
        cells[at] = cells[at] or phrase[0]
    return cells


def _cells(line: _Line, columns: list[_Span]) -> list[str]:
    cells = [""] * len(columns)
    cuts = [(left[1] + right[0]) / 2 for left, right in pairwise(columns)]
    for word in _WORD.finditer(line.text):
        at = bisect_right(cuts, sum(word.span()) / 2)
        cells[at] = f"{cells[at]} {word[0]}".strip()
    return cells
