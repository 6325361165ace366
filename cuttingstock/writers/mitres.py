"""The cuts of a mitred bar: how the saw swings for each, where its mark is, and which are shared.

Every mark is at a long point. Those are exact, and known even where the depth is not.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.order import Piece
from cuttingstock.values.layout import Layout
from cuttingstock.values.saw import Angles, Saw
from cuttingstock.writers.remembered import once_per_layout
from cuttingstock.writers.text import decimal_text

# How a piece lies, for each turn.
LIES = {None: "as listed", "ends": "ends swapped", "spin": "spun", "roll": "rolled"}

# A sequence of up to so many pieces is listed once where it comes at least so many times in a row.
MAX_PERIOD = 4
MIN_REPEATS = 3


class End(NamedTuple):
    """The cut at one end of a piece."""

    lean: Fraction  # degrees from square; positive is /, with the top further along the bar
    mark: Fraction
    face: str  # the one with the long point, or "" for a square end
    shared: bool = False  # the cut that ends the piece before makes this end too

    @property
    def swing(self) -> str:
        return _swing(self.lean)


class Place(NamedTuple):
    """A piece on a mitred bar. They are numbered along the bar from 1."""

    number: int
    piece: Piece
    turn: str | None
    start: End
    end: End

    @property
    def angles(self) -> Angles:
        return self.start.lean, -self.end.lean


@once_per_layout
def places(layout: Layout) -> list[Place]:
    found: list[Place] = []
    for run in layout.runs:
        first, last = run.angles
        for start, end in run.spans():
            shared = bool(found) and _is_one_cut(layout.saw, found[-1].end.lean, first)
            ends = End(first, start, _long_face(first), shared), End(-last, end, _long_face(last))
            found.append(Place(len(found) + 1, run.piece, run.turn, *ends))
    return found


def _is_one_cut(saw: Saw, lean: Fraction, next_lean: Fraction) -> bool:
    """Without a depth, parallel mitres are not nested, and a strip of waste lies between them."""
    return lean == next_lean and bool(saw.depth or not lean)


def _long_face(angle: Fraction) -> str:
    return "bottom" if angle > 0 else "top" if angle < 0 else ""


def degrees(angle: Fraction) -> str:
    return f"{decimal_text(abs(angle))}°"


def _swing(lean: Fraction) -> str:
    """Name a cut by the line that it makes in the drawing."""
    if not lean:
        return "square"
    return f"/ {degrees(lean)}" if lean > 0 else f"\\ {degrees(lean)}"


def swings(angles: Angles) -> tuple[str, str]:
    """Name both cuts of a piece with those angles."""
    return _swing(angles[0]), _swing(-angles[1])


def lines(layout: Layout) -> Iterator[Sequence[Place]]:
    """Gather the pieces that can share a line of a table: alike, and evenly spaced."""
    rest = places(layout)
    while rest:
        period, count = _repeat(rest)
        yield from (rest[first:count:period] for first in range(period))
        rest = rest[count:]


def _repeat(pieces: Sequence[Place]) -> tuple[int, int]:
    """Return the period with which the leading pieces repeat, and how many of them do."""
    for period in range(1, MAX_PERIOD + 1):
        count = period
        while count < len(pieces) and _alike(pieces[count], pieces[count - period]):
            count += 1
        if count >= (2 if period == 1 else period * MIN_REPEATS):
            return period, count
    return 1, 1


def _alike(one: Place, other: Place) -> bool:
    return (one.piece, one.turn, one.start.shared) == (other.piece, other.turn, other.start.shared)


def numbers(line: Sequence[Place]) -> str:
    """Return "3", "3-9" or "3, 5 ... 29"."""
    each = [str(place.number) for place in line]
    if len(line) > 1 and line[1].number == line[0].number + 1:
        return f"{each[0]}-{each[-1]}"
    return ", ".join(each) if len(each) <= MIN_REPEATS else f"{each[0]}, {each[1]} ... {each[-1]}"
