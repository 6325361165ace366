"""The outlines of mitred pieces, as shares of their bar's length.

To scale, a mitre is a sliver of a long bar. So the section is drawn deeper than it is. The pieces
keep their proportions, and the first and last long points stay where they are.
"""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from cuttingstock.values.layout import Layout
from cuttingstock.writers.mitres import Place

DEPTH_SHARE = Fraction(1, 24)  # about a drawing's height over its width, so angles look true
MAX_SLOPED_SHARE = 0.6  # of a piece: the rest holds its length


class Edge(NamedTuple):
    """Where an end meets each face."""

    top: float
    bottom: float

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


class Outline(NamedTuple):
    start: Edge
    end: Edge

    @property
    def corners(self) -> list[tuple[float, int]]:
        """Clockwise, each with its height: 1 at the top and 0 at the bottom."""
        start, end = self
        return [(start.top, 1), (end.top, 1), (end.bottom, 0), (start.bottom, 0)]


def outlines(layout: Layout, places: list[Place]) -> list[Outline]:
    deep = replace(layout.saw, depth=_drawn_depth(layout))
    spacing = deep if layout.saw.depth else layout.saw  # what does not nest is not drawn so
    starts = [Fraction(0)]
    for place, following in pairwise(places):
        gap = spacing.gap(place.angles[1], following.angles[0])
        starts.append(starts[-1] + place.piece.length + gap)
    first, last = places[0].start.mark, places[-1].end.mark
    stretch = (last - first) / (starts[-1] + places[-1].piece.length)

    def edge(long_point: Fraction, angle: Fraction, inwards: int) -> Edge:
        points = long_point, long_point + inwards * deep.set_back(angle)
        long, short = (float((first + point * stretch) / layout.stock.length) for point in points)
        return Edge(short, long) if angle > 0 else Edge(long, short)

    return [
        Outline(edge(at, place.angles[0], 1), edge(at + place.piece.length, place.angles[1], -1))
        for place, at in zip(places, starts, strict=True)
    ]


def _drawn_depth(layout: Layout) -> Fraction:
    depth = layout.stock.length * DEPTH_SHARE
    for piece in {run.piece for run in layout.runs if run.piece.is_mitred}:
        slopes = sum(math.tan(math.radians(abs(angle))) for angle in piece.angles)
        depth = min(depth, piece.length * Fraction(MAX_SLOPED_SHARE / slopes))
    return max(depth, layout.saw.depth)
