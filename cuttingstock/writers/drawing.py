"""A pattern as it is drawn on paper and on the web: a bar to scale, and boxes to tick."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from cuttingstock.values.layout import Layout, Run
from cuttingstock.writers.report import Report, describe

Kind = Literal["piece", "crowd", "trim", "scrap", "kept"]

LEGEND: dict[Kind, str] = {
    "piece": "piece",
    "crowd": "many short pieces",
    "kept": "offcut to keep",
    "scrap": "scrap",
    "trim": "trim",
}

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


class Line(NamedTuple):
    """A line of the table under a bar."""

    per_bar: int
    length: str
    name: str
    total: int
    marks: list[str]


@dataclass(frozen=True)
class Drawing:
    number: int
    bars: str
    leftover: str
    width: float  # as a share of the page
    segments: list[Segment]
    lines: list[Line]
    boxes: list[str]


def drawings(report: Report) -> Iterator[Drawing]:
    layouts = report.plan.layouts
    longest = max((layout.stock.length for layout in layouts), default=1)
    for number, layout in enumerate(layouts, 1):
        yield Drawing(
            number=number,
            bars=report.bars(layout),
            leftover=report.leftover(layout),
            width=max(MIN_BAR_SHARE, float(layout.stock.length / longest)),
            segments=list(_segments(report, layout)),
            lines=[_line(report, run, layout.bars) for run in layout.runs],
            boxes=_boxes(layout.bars),
        )


def _segments(report: Report, layout: Layout) -> Iterator[Segment]:
    """The kerf is what shows between the segments."""
    order, bar = report.plan.order, layout.stock.length

    def segment(kind: Kind, start: Fraction, end: Fraction, *labels: str) -> Segment:
        return Segment(kind, float(start / bar), float((end - start) / bar), *labels)

    usable_end = bar - order.trim_end
    if order.trim_start:
        yield segment("trim", Fraction(0), order.trim_start)
    for run in layout.runs:
        length, name = report.number(run.piece.length), describe(run.piece.name)
        if run.count >= MIN_CROWD and run.piece.length < bar * MIN_PIECE_SHARE:
            yield segment("crowd", run.start, run.end, f"{run.count} × {length}", name)
        else:
            yield from (segment("piece", *span, length, name) for span in run.spans())
    if layout.leftover:
        start, length = usable_end - layout.leftover, report.number(layout.leftover)
        if layout.kept:
            yield segment("kept", start, usable_end, length, "keep")
        else:
            yield segment("scrap", start, usable_end)
    if order.trim_end:
        yield segment("trim", usable_end, bar)


def _line(report: Report, run: Run, bars: int) -> Line:
    length, name = report.length(run.piece.length), describe(run.piece.name)
    return Line(run.count, length, name, run.count * bars, report.marks(run))


def _boxes(bars: int) -> list[str]:
    """Name a box for each bar or, where they are many, for each ten, hundred and so on."""
    step = 1
    while bars > step * MAX_BOXES:
        step *= 10
    spans = ((start, min(start + step - 1, bars)) for start in range(1, bars + 1, step))
    return [str(start) if start == last else f"{start}–{last}" for start, last in spans]
