"""The length and the angles at which a DSTV part can surely be cut.

A blank with square ends and the overall length holds any part, so every doubt leads there.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from cuttingstock.readers.trades.parts import Plane, Remark
from cuttingstock.values.lengths import format_length
from cuttingstock.values.saw import SQUARE, STEEPEST, Angles

Point = tuple[float, float]  # along the part, and across the face
Outline = dict[str, list[list[Point]]]
"""The contours of each face: v is the front of the web, o the top and u the bottom flange."""

_Slopes = tuple[float, float]  # the tangents of the angles

PLATE = "B"
# The turns that leave a section as it was, for mitres across its web and across its flange.
_TURNS = {
    "I": ("any", "any"),
    "L": ("none", "none"),
    "U": ("spin", "ends"),
    "C": ("spin", "ends"),
    "T": ("ends", "spin"),
    "M": ("any", "any"),
    "RO": ("any", "any"),
    "RU": ("any", "any"),
    "SO": ("none", "none"),
    PLATE: ("any", "any"),
}
CODES = tuple(_TURNS)
_ROUND = ("RO", "RU")
_ANY_SIDE_UP = ("M", *_ROUND)  # only the size tells their planes apart

_TOLERANCE = 0.5  # mm: more than exporters' rounding, and less than a saw can hold
_UNROLLED = 2  # diameters: an outline that is wider is a round section's unrolled surface
_SQUARED = "Planned with square ends, to be finished from the drawing, since"


class Shape(NamedTuple):
    """What a file says of a part. The angles have the signs of an order's."""

    code: str
    length: Fraction
    height: Fraction
    width: Fraction
    web: Angles
    flange: Angles
    outline: Outline


class Ends(NamedTuple):
    length: Fraction
    angles: Angles = SQUARE
    plane: Plane | None = None
    remarks: tuple[Remark, ...] = ()


class _View(NamedTuple):
    """The part as seen in one plane."""

    plane: Plane
    angles: Angles
    contours: list[list[Point]]


def read_ends(shape: Shape) -> Ends:
    length, remarks = _overall_length(shape)
    views = _views(shape)
    angled = [view for view in views if view.angles != SQUARE]
    if doubt := _doubt(shape.code, float(length), views, angled):
        stated = "; ".join(angles_text(view.plane, view.angles) for view in angled)
        return Ends(length, remarks=(*remarks, Remark(f"{_SQUARED} {doubt}", stated)))
    if not angled:
        return Ends(length, remarks=remarks)
    return Ends(length, angled[0].angles, angled[0].plane, remarks)


def angles_text(plane: Plane, angles: Angles) -> str:
    return f"{plane.across} {float(angles[0]):g}° and {float(angles[1]):g}°"


def in_other_plane(plane: Plane, angles: Angles) -> Remark:
    cause = f"{_SQUARED} the other mitres of that material lie in another plane"
    return Remark(cause, angles_text(plane, angles))


def _overall_length(shape: Shape) -> tuple[Fraction, tuple[Remark, ...]]:
    along = [x for contours in shape.outline.values() for points in contours for x, _ in points]
    stated = float(shape.length)
    reach = max(along) - min(0, *along) if along else stated
    # Without the web's outline, those of the flanges may just be coped.
    is_short = "v" in shape.outline and reach < stated - _TOLERANCE
    if not is_short and reach <= stated + _TOLERANCE:
        return shape.length, ()
    drawn = round(Fraction(reach), 2)
    both = f"header {format_length(shape.length, 'mm')} mm, outline {format_length(drawn, 'mm')} mm"
    cause = "Header and outline differ in length, so the longer is planned"
    return max(shape.length, drawn), (Remark(cause, both),)


def _views(shape: Shape) -> list[_View]:
    faces, code = shape.outline, shape.code
    width = shape.height if code in _ROUND else shape.width
    flange = faces.get("v") if code in _ROUND else faces.get("u") or faces.get("o")
    views = []
    for across, depth, turns, angles, contours in (
        ("web", shape.height, _TURNS[code][0], shape.web, faces.get("v")),
        ("flange", width, _TURNS[code][1], shape.flange, flange),
    ):
        key = ("" if code in _ANY_SIDE_UP else across, round(depth))
        plane = Plane(across, depth, turns, key)
        views.append(_View(plane, _without_noise(angles, depth), contours or []))
    return views


def _without_noise(angles: Angles, depth: Fraction) -> Angles:
    if angles is SQUARE:
        return SQUARE
    start, end = (
        Fraction(0) if abs(angle) < 1 and abs(slope) * float(depth) < _TOLERANCE else angle
        for angle, slope in zip(angles, _slopes(angles), strict=True)
    )
    return start, end


def _slopes(angles: Angles) -> _Slopes:
    return math.tan(math.radians(angles[0])), math.tan(math.radians(angles[1]))


def _doubt(code: str, length: float, views: list[_View], angled: list[_View]) -> str | None:
    if len(angled) > 1:
        return "they are angled in both planes"
    for plane, angles, _ in angled:
        if max(map(abs, angles)) > STEEPEST:
            return f"an angle is beyond {STEEPEST}°"
        if float(plane.depth) * sum(map(abs, _slopes(angles))) > length:
            return "their mitres cross"
    if code in _ROUND:  # both views have the one outline
        views = angled or views[:1]
    if not all(_agrees(view, length, code in _ROUND) for view in views if view.contours):
        return "header and outline disagree on their angles"
    return None


def _agrees(view: _View, length: float, is_round: bool) -> bool:
    """Whether the outline shows the header's angles, and no others."""
    depth = float(view.plane.depth)
    points = [point for contour in view.contours for point in contour]
    start, end = _slopes(view.angles)
    if is_round and max(y for _, y in points) > _UNROLLED * depth > 0:
        return any(_is_sawn(side, (start, end), length, depth) for side in _sides(points, depth))
    for (x, y), (next_x, next_y) in (edge for each in view.contours for edge in pairwise(each)):
        is_slant = abs(x - next_x) > _TOLERANCE and 2 * abs(y - next_y) > depth > 0
        if is_slant and not (start if x + next_x < length else end):
            return False
    if not start and not end:
        return True
    lies = [(start, end), (-start, -end)] if view.plane.turns == "any" else [(start, end)]
    return any(_is_within_mitres(points, slopes, length, depth) for slopes in lies)


def _margins(point: Point, slopes: _Slopes, length: float, depth: float) -> tuple[float, float]:
    """Return how far a point lies inside the cut at the start, and inside that at the end."""
    x, y = point
    start, end = (slope * (y if slope > 0 else y - depth) for slope in slopes)
    return x - start, length - end - x


def _is_within_mitres(points: list[Point], slopes: _Slopes, length: float, depth: float) -> bool:
    """Whether each slanted cut runs along the outline. One whose tip is clipped would not."""
    margins = zip(*(_margins(point, slopes, length, depth) for point in points), strict=True)
    for slope, own in zip(slopes, margins, strict=True):
        touched = {y for (_, y), margin in zip(points, own, strict=True) if margin <= _TOLERANCE}
        if slope and (min(own) < -_TOLERANCE or len(touched) < 2):
            return False
    return True


def _sides(points: list[Point], diameter: float) -> Iterator[list[Point]]:
    """Roll a round section's surface up, and yield its side views: the seam may be in any."""
    radius = diameter / 2
    for seam in (quarter * math.pi / 2 for quarter in range(4)):
        yield [(x, radius * (1 - math.cos(seam + y / radius))) for x, y in points]


def _is_sawn(points: list[Point], slopes: _Slopes, length: float, depth: float) -> bool:
    """Whether every point lies in one of the two cuts, as those of a saddle do not."""
    margins = (_margins(point, slopes, length, depth) for point in points)
    return all(min(map(abs, pair)) <= _TOLERANCE for pair in margins)
