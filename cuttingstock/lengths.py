"""Exact lengths: reading them as people type them, and showing them the same way."""

from fractions import Fraction


def json_number(value: Fraction) -> int | float | str:
    """Return a number where its decimal is exact, else text such as "500/127"."""
    if value.denominator == 1:
        return int(value)
    return float(value) if Fraction(repr(float(value))) == value else str(value)


def plain_number(value: Fraction) -> int | float:
    """Return an int where the value is whole, else the nearest float."""
    return int(value) if value.denominator == 1 else float(value)
