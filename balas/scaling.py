"""Turns fractional coefficients into integers: exactly where possible, else within a tolerance."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from balas.arrays import Flags, Floats, Ints, Numbers
from balas.errors import ModelError

# No sum over a row or the costs may reach this, which leaves int64 room to add a few of them.
LARGEST_SUM = 2**59
# The size that rounded sums are given. Rows leave 20 bits for the surrogate's integer weights.
ROUNDED_ROW = 2.0**40
ROUNDED_COSTS = 2.0**50
# Fractions are scaled exactly only while a float still tells a whole number from the next.
EXACT_SUM = 2.0**48
# Rounding may blur a sum by at most this share of the largest value that it can take.
COARSEST_ROUNDING = 1e-6
# A float this near a fraction, relative to its size, was meant as that fraction.
FLOAT_NOISE = 4 * 2.0**-52
# A limit this near a whole number, after scaling, is that number.
LIMIT_NOISE = 1e-9


class Scaled(NamedTuple):
    """`values` is the input times `factor`; a sum over them is off by at most `error`."""

    values: Floats
    factor: float
    error: int


def is_whole(values: Floats) -> Flags:
    whole: Flags = np.abs(values - np.rint(values)) <= FLOAT_NOISE * np.abs(values)
    return whole


def denominator(value: float) -> int | None:
    for limit in (10**3, 10**6, 10**9):
        fraction = Fraction(value).limit_denominator(limit)
        if abs(float(fraction) - value) <= FLOAT_NOISE / 2 * abs(value):
            return fraction.denominator
    return None


def common_denominator(values: Floats, largest: float) -> int | None:
    common = 1
    while not (whole := is_whole(values * common)).all():
        needed = denominator(float(values[np.argmin(whole)]))
        if needed is None or common % needed == 0:
            return None
        common = math.lcm(common, needed)
        if common > min(largest, EXACT_SUM):
            return None
    return common


def to_integers(values: Floats, extent: Floats, rounded_size: float, what: str) -> Scaled:
    """Scale the coefficients of one sum, whose variables are at most `extent` in size."""
    size = float(np.abs(values) @ extent)
    check_size(size, what)
    if common := common_denominator(values, EXACT_SUM / size):
        return Scaled(np.rint(values * common), common, 0)
    error = rounding_error(extent)
    factor = rounded_size / size
    if 2 * error > COARSEST_ROUNDING * rounded_size or math.isinf(factor):
        raise ModelError(f"{what} cannot be scaled to integers without overflow: use fewer digits")
    return Scaled(np.rint(values * factor), factor, error)


def rounding_error(extent: Floats) -> int:
    """Half a unit for each unit of each variable, and one for the floats' own error."""
    return math.ceil(float(extent.sum()) / 2) + 1


def check_size(size: float, what: str) -> None:
    if size >= LARGEST_SUM:
        raise ModelError(f"{what} can reach {size:.3g}, which would overflow: the limit is 2**59")


def round_down(limits: Numbers, factor: Any = None) -> Ints:
    """Return the largest integers within limits × factor, cut off where no sum can reach."""
    if limits.dtype.kind == "i":
        exact: Ints = np.minimum(np.maximum(limits, -2 * LARGEST_SUM), 2 * LARGEST_SUM)
        if factor is None:
            return exact
        return np.where(factor == 1, exact, round_down(limits.astype(np.float64), factor))
    with np.errstate(over="ignore"):
        scaled = limits if factor is None else limits * factor
    scaled = np.minimum(np.maximum(scaled, -2.0 * LARGEST_SUM), 2.0 * LARGEST_SUM)
    noise = LIMIT_NOISE + FLOAT_NOISE * np.abs(scaled)
    nearest = np.rint(scaled)
    return (nearest - (nearest - scaled > noise)).astype(np.int64)
