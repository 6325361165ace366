"""How one material is sawn: its settings, and what a mitre takes or saves."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from cuttingstock.values.lengths import IMPERIAL, convert

if TYPE_CHECKING:
    from cuttingstock.values.splicing import Splicing

Angles = tuple[Fraction, Fraction]
"""Degrees from square at a piece's start and end. Positive makes the top the short face."""

SQUARE: Angles = (Fraction(0), Fraction(0))
STEEPEST = 80  # degrees

# What each value of `turns` allows, besides lying as the piece is listed.
TURNS: dict[str, tuple[str, ...]] = {
    "none": (),
    "ends": ("ends",),
    "spin": ("spin",),
    "roll": ("roll",),
    "any": ("ends", "spin", "roll"),
}

# In steps. The tangent of 45° is 1, although its float is a little less.
_FLOAT_NOISE = 1e-9


class Trim(NamedTuple):
    """What is lost at each end of a bar."""

    start: Fraction
    end: Fraction

    @property
    def total(self) -> Fraction:
        return self.start + self.end


def lying(angles: Angles, turn: str | None) -> Angles:
    """Return the angles at the start and the end of a piece that is turned that way."""
    if turn is None:
        return angles
    start, end = angles
    return {"ends": (end, start), "spin": (-end, -start), "roll": (-start, -end)}[turn]


def top_slope(angles: Angles) -> float:
    """Return how much shorter than the piece its top face is, for each unit of depth."""
    return sum(math.tan(math.radians(angle)) for angle in angles if angle > 0)


def mitre_step(units: str) -> Fraction:
    """Return the length to which set-backs and slanted cuts are rounded."""
    if units in IMPERIAL:
        return convert(Fraction(1, 256), "in", units)
    return convert(Fraction(1, 10), "mm", units)


@dataclass(frozen=True)
class Saw:
    """The settings that hold for one material, with every length in the order's units."""

    kerf: Fraction
    trim: Trim
    min_offcut: Fraction | None
    max_pieces: int | None
    depth: Fraction
    turns: str
    step: Fraction
    clamp: Fraction = Fraction(0)
    max_scrap: Fraction | None = None
    max_lengths: int | None = None
    setup_cost: Fraction = Fraction(0)
    splice: "Splicing | None" = None
    diameter: Fraction | None = None

    def cut(self, angle: Fraction) -> Fraction:
        """What a cut at this angle takes along the bar, rounded up."""
        return _slanted_cut(self.kerf, abs(angle), self.step) if angle else self.kerf

    def set_back(self, angle: Fraction) -> Fraction:
        """How far the short point of an end lies behind its long point, rounded down."""
        return _set_back(self.depth, abs(angle), self.step) if angle else Fraction(0)

    def along_top(self, length: Fraction, angles: Angles) -> Fraction:
        """The length of a piece's top face, to the nearest step of what its mitres take."""
        return length - self.step * round(self.depth / self.step * top_slope(angles))

    def overlap(self, end: Fraction, start: Fraction) -> Fraction:
        """What nesting saves where one piece's end meets the next one's start."""
        return self.set_back(min(abs(end), abs(start))) if end * start < 0 else Fraction(0)

    def gap(self, end: Fraction, start: Fraction) -> Fraction:
        """The distance between the long points of two neighbours; below 0 where they nest."""
        if not end and not start:
            return self.kerf
        return self.cut(max(abs(end), abs(start))) - self.overlap(end, start)


@lru_cache(maxsize=4096)
def _slanted_cut(kerf: Fraction, angle: Fraction, step: Fraction) -> Fraction:
    steps = math.ceil(kerf / step / math.cos(math.radians(angle)) - _FLOAT_NOISE)
    return max(kerf, step * steps)


@lru_cache(maxsize=4096)
def _set_back(depth: Fraction, angle: Fraction, step: Fraction) -> Fraction:
    return step * math.floor(depth / step * math.tan(math.radians(angle)) + _FLOAT_NOISE)
