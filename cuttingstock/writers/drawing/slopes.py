"""Where the pieces of a mitred bar are drawn. Sizes are in letters, as the labels' are.

To scale, a mitre is a sliver and a short piece has no room for its number. So the section is drawn
deeper than it is, a piece is widened to hold its labels, and a crowded bar takes several rows.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from cuttingstock.writers.mitres import End, Place, degrees

PAGE = 100  # letters of a label, across the page
DEPTH = 4  # a little less than a drawing's height, so angles look nearly true
STEEPEST_SLOPE = 2  # a flatter line would take the room of the labels
BLADE = 0.3  # between two cuts that are not shared
BOLD_LETTER = 0.9  # of a length, which may be set a little smaller
ROOMY = 1.5  # a row is drawn this much wider than it must be, to keep some of its proportions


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


class Stretch(NamedTuple):
    """A part of a row. It is drawn in proportion to its length, but no narrower than `least`."""

    length: float
    least: float = 0


def overhang(end: End) -> float:
    """How far a cut's top lies beyond its middle."""
    slope = math.tan(math.radians(end.lean))
    return DEPTH / 2 * max(-STEEPEST_SLOPE, min(STEEPEST_SLOPE, slope))


def edge(end: End, middle: float, row_width: float) -> Edge:
    """Return where a cut meets the faces, as shares of its row."""
    return Edge((middle + overhang(end)) / row_width, (middle - overhang(end)) / row_width)


def joint_labels(pieces: Sequence[Place]) -> list[str]:
    """Name the angles before each piece, and after the last."""
    inner = [[a.end] if b.start.shared else [a.end, b.start] for a, b in pairwise(pieces)]
    cuts = [[pieces[0].start], *inner, [pieces[-1].end]]
    return [" & ".join(degrees(end.lean) for end in ends) for ends in cuts]


def stretches(pieces: Sequence[Place], lengths: Sequence[str], *, nests: bool) -> list[Stretch]:
    """Return each piece along its middle, and between them the wedges. `lengths` are labels."""
    # A joint's label is centred, except at the ends of a row, where it is moved inwards.
    reaches = [len(label) / 2 for label in joint_labels(pieces)]
    reaches[0] *= 2
    reaches[-1] *= 2
    found = []
    for index, (place, length) in enumerate(zip(pieces, lengths, strict=True)):
        if index:
            found.append(Stretch(0, _wedge(pieces[index - 1].end, place.start, nests)))
        label = max(len(f"#{place.number}") + 1, BOLD_LETTER * len(length))
        inside = label + abs(overhang(place.start)) + abs(overhang(place.end))
        beneath = reaches[index] + reaches[index + 1] + 1
        found.append(Stretch(float(place.piece.length), max(inside, beneath)))
    return found


def _wedge(end: End, start: End, nests: bool) -> float:
    if start.shared:
        return 0
    if nests:
        return BLADE + abs(overhang(end) - overhang(start))
    return BLADE + abs(overhang(end)) + abs(overhang(start))


def rows(whole: Sequence[Stretch], spare: float) -> Iterator[slice]:
    """Share out a bar's pieces evenly among the fewest rows that leave `spare` of the page."""
    needs = [sum(each.least for each in whole[at : at + 2]) for at in range(0, len(whole), 2)]
    room = PAGE - spare
    even = sum(needs) / math.ceil(sum(needs) / room)
    first, used = 0, 0.0
    for index, need in enumerate(needs):
        if used and (used >= even or used + need > room):
            yield slice(first, index)
            first, used = index, 0.0
        used += need
    yield slice(first, len(needs))


def boundaries(row: Sequence[Stretch], wanted: float) -> list[float]:
    """Return where each stretch starts and the last ends, in a row at least `wanted` wide."""
    least = sum(each.least for each in row)
    room = max(least, min(PAGE, max(wanted, ROOMY * least)))
    # Those that would come out too narrow take their least, and the others share the rest.
    flexible = sorted((each for each in row if each.length), key=lambda s: s.least / s.length)
    room -= sum(each.least for each in row if not each.length)
    length = sum(each.length for each in flexible)
    while len(flexible) > 1 and flexible[-1].least > flexible[-1].length * room / length:
        widened = flexible.pop()
        room, length = room - widened.least, length - widened.length
    widths = (max(each.least, each.length * room / length) for each in row)
    return [0, *accumulate(widths)]
