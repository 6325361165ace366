"""A mitred bar's drawing, in which every piece has its number and every cut its angle."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from cuttingstock.values.layout import Layout
from cuttingstock.writers.drawing import slopes
from cuttingstock.writers.drawing.parts import Joint, Kind, Row, Segment, Shape
from cuttingstock.writers.drawing.slopes import Outline, Stretch
from cuttingstock.writers.mitres import Place, places
from cuttingstock.writers.remembered import once_per_layout
from cuttingstock.writers.report import Report

ROW_ENDS = 10  # letters, for the outer slopes and labels of a row
TRIM_WIDTH = 0.3  # letters: enough to be seen


@once_per_layout
def mitred_rows(report: Report, layout: Layout, width: float) -> list[Row]:
    """Draw the bar at that share of the page, or wider where its labels need it."""
    pieces = places(layout)
    spare = ROW_ENDS + _leftover(report, layout).least
    parts = list(slopes.rows(_stretches(report, layout, pieces), spare))
    wanted = slopes.PAGE * (width if len(parts) == 1 else 1)
    return [_row(report, layout, pieces[part], wanted, part is parts[-1]) for part in parts]


def _stretches(report: Report, layout: Layout, pieces: Sequence[Place]) -> list[Stretch]:
    lengths = [report.number(place.piece.length) for place in pieces]
    return slopes.stretches(pieces, lengths, nests=bool(layout.saw.depth))


def _leftover(report: Report, layout: Layout) -> Stretch:
    label = len(report.number(layout.leftover)) + 1 if layout.kept else 0
    return Stretch(float(layout.leftover), label)


def _trim(length: Fraction) -> Stretch:
    return Stretch(float(length), TRIM_WIDTH if length else 0)


def _row(
    report: Report, layout: Layout, pieces: Sequence[Place], wanted: float, is_last: bool
) -> Row:
    is_first, nothing = pieces[0].number == 1, Stretch(0)
    body = _stretches(report, layout, pieces)
    row = [
        _trim(layout.trims.start) if is_first else nothing,
        Stretch(0, abs(slopes.overhang(pieces[0].start))),
        *body,
        Stretch(0, abs(slopes.overhang(pieces[-1].end))),
        _leftover(report, layout) if is_last else nothing,
        _trim(layout.trims.end) if is_last else nothing,
    ]
    _, after_trim, *cuts, leftover, end_trim, width = slopes.boundaries(row, wanted)
    outlines = [
        Outline(slopes.edge(place.start, start, width), slopes.edge(place.end, end, width))
        for place, start, end in zip(pieces, cuts[::2], cuts[1::2], strict=True)
    ]
    # What the shapes leave uncovered is scrap, but not where the bar goes on in another row.
    scrap_start = after_trim / width if is_first else max(outlines[0].start)
    kept = leftover if layout.kept else end_trim
    scrap_end = kept / width if is_last else min(outlines[-1].end)
    segments = [
        _segment("trim", 0, after_trim / width),
        _segment("scrap", scrap_start, scrap_end),
        _segment("kept", kept / width, end_trim / width, report.number(layout.leftover), "keep"),
        _segment("trim", end_trim / width, 1),
    ]
    pieces_drawn = zip(body[::2], cuts[::2], cuts[1::2], strict=True)
    letters = width * max(piece.least / (end - start) for piece, start, end in pieces_drawn)
    return Row(
        width=min(1, width / slopes.PAGE),
        segments=[segment for segment in segments if segment.width > 0],
        shapes=[_shape(report, *each) for each in zip(pieces, outlines, strict=True)],
        joints=list(_joints(pieces, outlines, width)),
        letters=math.ceil(letters),
    )


def _segment(kind: Kind, start: float, end: float, *labels: str) -> Segment:
    return Segment(kind, start, end - start, *labels)


def _shape(report: Report, place: Place, outline: Outline) -> Shape:
    labels = report.number(place.piece.length), report.name(place.piece)
    inside = _segment("piece", max(outline.start), min(outline.end), *labels)
    return Shape(outline, f"#{place.number}", inside)


def _joints(pieces: Sequence[Place], drawn: list[Outline], width: float) -> Iterator[Joint]:
    inner = [(before.end.middle + after.start.middle) / 2 for before, after in pairwise(drawn)]
    positions = [drawn[0].start.middle, *inner, drawn[-1].end.middle]
    shared = [*(place.start.shared for place in pieces), False]
    for at, angles, is_shared in zip(positions, slopes.joint_labels(pieces), shared, strict=True):
        reach = len(angles) / 2 / width
        yield Joint(at, max(reach, min(1 - reach, at)), angles, is_shared)
