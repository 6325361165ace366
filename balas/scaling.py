"""Turns fractional coefficients into integers: exactly where possible, else within a tolerance."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from balas.arrays import Flags, Floats, Ints, Numbers, as_floats, is_long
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
# The distance between neighbouring floats, relative to their size, is at most this.
FLOAT_STEP = 2.0**-52
# A float this near a fraction, relative to its size, was meant as that fraction.
FLOAT_NOISE = 4 * FLOAT_STEP
# A limit this near a whole number, after scaling, is that number.
LIMIT_NOISE = 1e-9


class Scaled(NamedTuple):
    """`values` is the input times `factor`; a sum over them is off by at most `error`.

    Floats that were taken for fractions have no `error`, since the fractions' sums are exact. But
    the same sum in floats, which may be where a limit came from, differs by up to `noise`.
    """

    values: Floats
    factor: float
    error: int
    noise: float = 0.0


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
    if size <= EXACT_SUM and (common := common_denominator(values, EXACT_SUM / size)):
        return Scaled(np.rint(values * common), common, 0, float_noise(values, common, size))
    error = rounding_error(extent)
    factor = rounded_size / size
    if 2 * error > COARSEST_ROUNDING * rounded_size or math.isinf(factor):
        raise ModelError(f"{what} cannot be scaled to integers without overflow: use fewer digits")
    return Scaled(np.rint(values * factor), factor, error)


def float_noise(values: Floats, common: int, size: float) -> float:
    """It grows with the terms, not with their sum, in which they may all but cancel."""
    scaled = values * common
    if common.bit_count() == 1 and (scaled == np.rint(scaled)).all():
        return 0.0  # floats hold halves and quarters exactly, and their sums too
    return (2 * FLOAT_NOISE + len(values) * FLOAT_STEP) * size * common


def rounding_error(extent: Floats) -> int:
    """Half a unit for each unit of each variable, and one for the floats' own error."""
    return math.ceil(float(extent.sum()) / 2) + 1


def check_size(size: float, what: str) -> None:
    if size >= LARGEST_SUM:
        raise ModelError(f"{what} can reach {size:.3g}, which would overflow: the limit is 2**59")


def round_down(limits: Numbers, factor: Any = None, noise: Any = 0.0) -> Ints:
    """Return the largest integers within limits × factor, cut off where no sum can reach.

    A limit that falls short of the nearest integer by no more than `noise` is that integer.
    """
    if limits.dtype.kind == "f":
        return round_floats_down(limits, factor, noise)
    if limits.dtype.kind == "i" and factor is None:
        return cut_off(limits)
    whole = is_long(limits) | (limits.dtype.kind == "i")
    exact = cut_off(np.where(whole, limits, 0).astype(np.int64))
    rounded = round_floats_down(as_floats(limits), factor, noise)
    return np.where(whole & (factor is None or factor == 1), exact, rounded)


def round_floats_down(limits: Floats, factor: Any, noise: Any) -> Ints:
    with np.errstate(over="ignore"):
        scaled = cut_off(limits if factor is None else limits * factor)
    nearest = np.rint(scaled)
    short = nearest - scaled > noise + LIMIT_NOISE + FLOAT_NOISE * np.abs(scaled)
    rounded: Ints = (nearest - short).astype(np.int64)
    return rounded


def cut_off(limits: Numbers) -> Numbers:
    farthest = limits.dtype.type(2 * LARGEST_SUM)
    within: Numbers = np.minimum(np.maximum(limits, -farthest), farthest)
    return within
