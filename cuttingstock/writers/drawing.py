"""A pattern as it is drawn on paper and on the web: a bar to scale, and boxes to tick."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

from cuttingstock.values.layout import Layout
from cuttingstock.writers.marks import Line, MitredLine, mitred_lines, square_lines
from cuttingstock.writers.mitres import Place, degrees, places
from cuttingstock.writers.report import Report
from cuttingstock.writers.slopes import Outline, outlines
from cuttingstock.writers.text import describe

Kind = Literal["piece", "crowd", "trim", "scrap", "kept"]

LEGEND: dict[Kind, str] = {
    "piece": "piece",
    "crowd": "many short pieces",
    "kept": "offcut to keep",
    "scrap": "scrap",
    "trim": "trim",
}
SHARED_LEGEND = "shared cut"

# A crowd is drawn as one block: at least so many pieces, each under this share of their bar.
MIN_CROWD = 5
MIN_PIECE_SHARE = Fraction(1, 60)
# Bars share one scale, but none is drawn narrower than this share of the page.
MIN_BAR_SHARE = 0.4
MAX_BOXES = 30


class Segment(NamedTuple):
    """A stretch of a bar. `left` and `width` are shares of the bar's length."""

    kind: Kind
    left: float
    width: float
    length: str = ""
    name: str = ""


class Shape(NamedTuple):
    """A piece on a mitred bar, which is drawn over the segments."""

    outline: Outline
    label: Segment


class Joint(NamedTuple):
    """The cuts between two pieces of a mitred bar, or at the outer end of one."""

    at: float  # as a share of the bar's length, like `room`
    room: float  # for `angles`, centred, short of the next joint's
    angles: str
    shared: bool


@dataclass(frozen=True)
class Drawing:
    number: int
    bars: str
    leftover: str
    width: float  # as a share of the page
    segments: list[Segment]
    boxes: list[str]
    # A square bar has the first of these, and a mitred bar the others.
    lines: Sequence[Line] = ()
    mitred_lines: Sequence[MitredLine] = ()
    shapes: Sequence[Shape] = ()
    joints: Sequence[Joint] = ()


def drawings(report: Report) -> Iterator[Drawing]:
    layouts = report.plan.layouts
    longest = max((layout.stock.length for layout in layouts), default=1)
    for number, layout in enumerate(layouts, 1):
        drawing = Drawing(
            number=number,
            bars=report.bars(layout),
            leftover=report.leftover(layout),
            width=max(MIN_BAR_SHARE, float(layout.stock.length / longest)),
            segments=list(_segments(report, layout)),
            boxes=_boxes(layout.bars),
        )
        if layout.is_mitred:
            yield _with_mitres(drawing, report, layout)
        else:
            yield replace(drawing, lines=square_lines(report, layout))


def _segments(report: Report, layout: Layout) -> Iterator[Segment]:
    """The kerf is what shows between the segments."""
    trims, bar = layout.trims, layout.stock.length

    def segment(kind: Kind, start: Fraction, end: Fraction, *labels: str) -> Segment:
        return Segment(kind, float(start / bar), float((end - start) / bar), *labels)

    usable_end = bar - trims.end
    if trims.start:
        yield segment("trim", Fraction(0), trims.start)
    if layout.is_mitred:  # what the shapes leave uncovered is the wedges
        scrap_end = usable_end - layout.leftover if layout.kept else usable_end
        yield segment("scrap", trims.start, scrap_end)
    for run in () if layout.is_mitred else layout.runs:
        length, name = report.number(run.piece.length), describe(run.piece.name)
        if run.count >= MIN_CROWD and run.piece.length < bar * MIN_PIECE_SHARE:
            yield segment("crowd", run.start, run.end, f"{run.count} × {length}", name)
        else:
            yield from (segment("piece", *span, length, name) for span in run.spans())
    if layout.leftover:
        start, length = usable_end - layout.leftover, report.number(layout.leftover)
        if layout.kept:
            yield segment("kept", start, usable_end, length, "keep")
        elif not layout.is_mitred:
            yield segment("scrap", start, usable_end)
    if trims.end:
        yield segment("trim", usable_end, bar)


def _with_mitres(drawing: Drawing, report: Report, layout: Layout) -> Drawing:
    pieces = places(layout)
    drawn = outlines(layout, pieces)
    shapes = [_shape(report, *each) for each in zip(pieces, drawn, strict=True)]
    lines = mitred_lines(report, layout)
    return replace(drawing, mitred_lines=lines, shapes=shapes, joints=_joints(pieces, drawn))


def _shape(report: Report, place: Place, outline: Outline) -> Shape:
    left, right = max(outline.start), min(outline.end)
    name = f"#{place.number} {describe(place.piece.name)}".rstrip()
    label = Segment("piece", left, right - left, report.number(place.piece.length), name)
    return Shape(outline, label)


def _joints(pieces: list[Place], drawn: list[Outline]) -> list[Joint]:
    inner = [(before.end.middle + after.start.middle) / 2 for before, after in pairwise(drawn)]
    positions = [drawn[0].start.middle, *inner, drawn[-1].end.middle]
    cuts = [
        [pieces[0].start],
        *([a.end] if b.start.shared else [a.end, b.start] for a, b in pairwise(pieces)),
        [pieces[-1].end],
    ]
    spaces = [1.0, *(after - before for before, after in pairwise(positions)), 1.0]
    shared = [*(place.start.shared for place in pieces), False]
    return [
        Joint(at, min(beside), " & ".join(degrees(end.lean) for end in ends), is_shared)
        for at, beside, ends, is_shared in zip(
            positions, pairwise(spaces), cuts, shared, strict=True
        )
    ]


def _boxes(bars: int) -> list[str]:
    """Name a box for each bar or, where they are many, for each ten, hundred and so on."""
    step = 1
    while bars > step * MAX_BOXES:
        step *= 10
    spans = ((start, min(start + step - 1, bars)) for start in range(1, bars + 1, step))
    return [str(start) if start == last else f"{start}–{last}" for start, last in spans]
