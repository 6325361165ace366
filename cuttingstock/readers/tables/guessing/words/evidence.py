"""What a column's cells show, whatever its header says."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise, permutations
from statistics import median
from typing import NamedTuple

from cuttingstock.errors import FieldError
from cuttingstock.readers.tables.guessing.words.vocabulary import REMEMBERED_CELLS, means, mentions
from cuttingstock.values.lengths import MILLIMETRES, measure, unit_named
from cuttingstock.values.limits import MAX_NUMBER_LENGTH
from cuttingstock.values.numerals import NUMERAL, readings

DASHES = "-–—"  # what people type for "nothing"

# Round bars come in these sizes, so a column of nothing else may well be their diameter.
DIAMETERS = frozenset((6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 50))
LEAST_BARE_LENGTH = 100  # smaller numbers could as well be counts or weights
ONE_READING = re.compile(r"\d+(?:\.\d\d?)?")  # most numbers: the point can group no thousands

_COUNTED = re.compile(r"[x×] ?(\d.*)|(.*\d) ?([^\W\d_]+|×)\.?", re.I)
_ASIDE = re.compile(r"(\d[^()]{0,40}?) ?\(([^()]{1,50})\)")
_WORKED_OUT = re.compile(r"\d[^=+]{0,20}?[-−–][^=+]{1,40}= ?(\d[^=]*)")
_STEPPED = re.compile(r"\d.*? to (\d.*?) by \d.*", re.I)
_LEAST_NUMBERING = 3  # rows; fewer count up by chance
_LEAST_GAPPED_NUMBERING = 6
_SERIAL_SPREAD = 1.05
_UNIT_RATIOS = (1, 1000, 100, 12)  # a total may be in metres or in feet
_ROUNDING = 0.01
_MOST_FACTORS = 12  # columns; trying every three of more would be slow
_ROWS_MULTIPLIED = 30
_AGREEMENT = 0.8  # of the rows; totals and plates do not multiply


class Figure(NamedTuple):
    """A cell's number, roughly. It `is_counted` if it says so, as "4 pcs" does."""

    value: float
    unit: str | None = None
    is_counted: bool = False

    @property
    def millimetres(self) -> float:
        return self.to_millimetres(None)

    def to_millimetres(self, assumed: str | None) -> float:
        """`assumed` is the unit of a number that states none."""
        return self.value * float(MILLIMETRES[self.unit or assumed or "mm"])

    @property
    def is_count(self) -> bool:
        return self.unit is None and self.value.is_integer()


def without_count_word(text: str) -> str:
    """Return "4" for "4 pcs", "4x" and "x4"."""
    match = _COUNTED.fullmatch(text)
    if match and (match[1] or match[3] in "xX×" or means(match[3], "count")):
        return match[1] or match[2]
    return text


def without_aside(text: str) -> str:
    """Drop what a length has after it in brackets: words, or the same length in another unit.

    Drop also the subtraction that leads to it, as in "900 - 2×30 = 840".
    """
    if "=" in text and (worked := _WORKED_OUT.fullmatch(text)):
        return worked[1]
    match = _ASIDE.fullmatch(text) if text.endswith(")") else None
    if match is None or unit_named(match[2]) or not figure(match[1]):
        return text
    if re.search(r"\d", match[2]):
        other = figure(match[2])
        return match[1] if other and other.unit else text
    return text if mentions(match[2], "total", "substance", "colour", "shape") else match[1]


@lru_cache(maxsize=REMEMBERED_CELLS)
def figure(text: str) -> Figure | None:
    """Return the number or length that a cell holds, well enough to tell what its column is."""
    if len(text) > MAX_NUMBER_LENGTH:
        return None
    if ONE_READING.fullmatch(text):
        return Figure(float(text))
    if not any(map(str.isnumeric, text)):
        return None
    if stepped := _STEPPED.fullmatch(text):
        return figure(stepped[1])  # a range of bars counts as its longest
    text = without_aside(text)
    bare = without_count_word(text)
    if bare[0].isalpha():
        return None
    plain = NUMERAL.sub(lambda m: next(iter(readings(m[0]).values()), m[0]), bare.lstrip("~≈"))
    try:
        number, unit = measure(plain)
    except FieldError:
        return None
    return Figure(float(number), unit, bare != text)


def is_nothing(text: str) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return not text.strip(DASHES) or (text[0] != "#" and means(text, "nothing"))


def mostly(votes: Sequence[object]) -> bool:
    return 2 * sum(map(bool, votes)) >= len(votes) > 0


@dataclass(frozen=True)
class Evidence:
    """A sample of one column: a cell for each row that may be a piece."""

    column: int
    cells: list[str]

    @cached_property
    def texts(self) -> list[str]:
        return [text for text in self.cells if not is_nothing(text)]

    @cached_property
    def figures(self) -> list[Figure]:
        return [found for text in self.texts if (found := figure(text))]

    def shows(self, test: Callable[[str], object]) -> bool:
        return mostly([test(text) for text in self.texts])

    @property
    def is_numeric(self) -> bool:
        return 2 * len(self.figures) >= len(self.texts) > 0

    @property
    def is_dense(self) -> bool:
        return 2 * len(self.figures) > len(self.cells)

    @property
    def holds_counts(self) -> bool:
        return self.is_numeric and all(each.is_count for each in self.figures)

    @property
    def says_counts(self) -> bool:
        return self.is_numeric and mostly([each.is_counted for each in self.figures])

    @property
    def says_lengths(self) -> bool:
        return self.is_numeric and mostly([each.unit for each in self.figures])

    @property
    def values(self) -> list[float]:
        return [each.value for each in self.figures]

    @property
    def typical(self) -> float:
        return median(self.values or [0])

    @property
    def repeats(self) -> bool:
        return len(set(self.texts)) < len(self.texts)

    @property
    def variety(self) -> int:
        return len(set(self.texts))

    @property
    def is_serial(self) -> bool:
        """Whether the cells are different whole numbers that lie close, as parts' numbers do."""
        values = self.values
        if len(values) < _LEAST_NUMBERING or self.repeats or not self.holds_counts:
            return False
        return min(values) >= LEAST_BARE_LENGTH and max(values) <= _SERIAL_SPREAD * min(values)

    @property
    def is_grouping(self) -> bool:
        """Whether the cells number runs of rows, as 1, 1, 2, 2, 2, 3 does."""
        steps = [later - earlier for earlier, later in pairwise(self.values)]
        is_long = len(steps) >= _LEAST_GAPPED_NUMBERING and self.variety > 2
        return is_long and sum(step in (0, 1) for step in steps) >= _AGREEMENT * len(steps)

    @cached_property
    def is_numbering(self) -> bool:
        """Whether the cells number the rows, perhaps with gaps or starting again."""
        if not self.holds_counts or self.says_counts:
            return False
        values = self.values
        steps = [later - earlier for earlier, later in pairwise(values)]
        if all(step == 1 for step in steps):
            return values[0] == 1 or len(values) >= _LEAST_NUMBERING
        by_one = steps.count(1)
        return len(values) >= _LEAST_GAPPED_NUMBERING and by_one >= 2 * (len(steps) - by_one)


def paired(first: Evidence, second: Evidence) -> list[tuple[float, float]]:
    cells = zip(map(figure, first.cells), map(figure, second.cells), strict=True)
    return [(a.value, b.value) for a, b in cells if a and b]


def products(columns: Sequence[Evidence]) -> Iterator[tuple[Evidence, Evidence, Evidence]]:
    """Yield each (amount, count, total) of which the third column is the others' product."""
    dense = [each for each in columns if each.is_dense][:_MOST_FACTORS]
    for amount, count, total in permutations(dense, 3):
        if count.holds_counts and _multiply(amount, count, total):
            yield amount, count, total


def _multiply(*columns: Evidence) -> bool:
    cells = zip(*(map(figure, each.cells[:_ROWS_MULTIPLIED]) for each in columns), strict=True)
    rows = [(a.value, b.value, c.value) for a, b, c in cells if a and b and c]
    # Factors of 1 prove nothing, and one row may multiply by chance.
    if len(set(rows)) < 2 or not any(a != 1 and b > 1 for a, b, _ in rows):
        return False
    return any(
        sum(math.isclose(a * b, c * ratio, rel_tol=_ROUNDING) for a, b, c in rows)
        >= _AGREEMENT * len(rows)
        for ratio in _UNIT_RATIOS
    )
