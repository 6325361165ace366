"""Ranges of stock lengths, such as "30 ft to 60 ft by 1 ft"."""

import math
import re
from fractions import Fraction
from itertools import product

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values.lengths import IMPERIAL, convert, measure
from cuttingstock.values.limits import MAX_NUMBER_LENGTH, MAX_STOCK_ROWS
from cuttingstock.values.prices import rate_unit

_RANGE = re.compile(r"(.+?)\s+to\s+(.+?)(?:\s+by\s+(.+))?", re.I)
_EXAMPLE = "write it like 6 m to 12 m by 500 mm"
# Of the readings of a bare number, one that makes the bars differ more than this is not meant.
_MOST_SPREAD = 100


def is_range(length: object) -> bool:
    is_text = isinstance(length, str) and len(length) <= 3 * MAX_NUMBER_LENGTH
    return is_text and _RANGE.fullmatch(str(length)) is not None


def _stated_unit(text: str) -> str | None:
    """Return the first unit that a range names."""
    return next((unit for _, unit in _numbers(text) if unit), None)


def range_lengths(text: str, units: str) -> list[Fraction]:
    """Return the lengths in `units`. The longest is always one of them."""
    first, last, step = _in_units(text, units)
    if not 0 < first <= last or not step:
        raise FieldError(f"{quoted(text)} must rise from a length above 0 in steps; {_EXAMPLE}")
    shorter = math.ceil((last - first) / step)
    if shorter >= MAX_STOCK_ROWS:
        raise FieldError(
            f"{quoted(text)} makes {shorter + 1:,} rows, and the limit is {MAX_STOCK_ROWS:,}; "
            "take a greater step"
        )
    return [*(first + n * step for n in range(shorter)), last]


def open_range_lengths(text: str, units: str | None) -> list[tuple[Fraction, str | None]]:
    """As `range_lengths`, where the order's units may not be known yet. Each has its own unit."""
    stated = _stated_unit(text)
    bare = units or ("in" if stated in IMPERIAL else "mm")
    return [(convert(n, bare, stated or bare), stated) for n in range_lengths(text, bare)]


def check_range_price(cost: object) -> None:
    is_rate = isinstance(cost, str) and "/" in cost and rate_unit(cost.rpartition("/")[2])
    if cost is not None and not is_rate:
        raise FieldError(
            f"{quoted(cost)} is the price of one bar, but the length is a range; "
            "give a price by length, such as 7.20/m, or none"
        )


def _numbers(text: str) -> list[tuple[Fraction, str | None]]:
    match = _RANGE.fullmatch(text)
    if match is None or match[3] is None:
        raise FieldError(f"{quoted(text)} has no step; {_EXAMPLE}")
    return [measure(part.strip()) for part in match.groups()]


def _in_units(text: str, units: str) -> tuple[Fraction, ...]:
    """Beside numbers with a unit, a bare one may be in that unit or the order's."""
    numbers = _numbers(text)
    possible = {units, *(unit for _, unit in numbers if unit)}
    readings = set(
        product(*([convert(n, own or each, units) for each in possible] for n, own in numbers))
    )
    if len(readings) > 1:
        readings = {reading for reading in readings if _is_credible(*reading)}
    if len(readings) != 1:
        raise FieldError(f"{quoted(text)} needs a unit on each of its numbers; {_EXAMPLE}")
    return readings.pop()


def _is_credible(first: Fraction, last: Fraction, step: Fraction) -> bool:
    return last <= first * _MOST_SPREAD and step <= last - first < step * MAX_STOCK_ROWS
