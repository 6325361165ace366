"""A pattern as it is drawn on paper and on the web: a bar to scale, and boxes to tick."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from cuttingstock.values.layout import Layout
from cuttingstock.writers.drawing.mitred import mitred_rows
from cuttingstock.writers.drawing.parts import Kind, Row, Segment
from cuttingstock.writers.marks import Line, MitredLine, depth_note, mitred_lines, square_lines
from cuttingstock.writers.report import Report

# A crowd is drawn as one block: at least so many pieces, each under this share of their bar.
MIN_CROWD = 5
MIN_PIECE_SHARE = Fraction(1, 60)
# Bars share one scale, but none is drawn narrower than this share of the page.
MIN_BAR_SHARE = 0.4
MAX_BOXES = 30


@dataclass(frozen=True)
class Drawing:
    number: int
    bars: str
    leftover: str
    boxes: list[str]
    rows: Sequence[Row] = ()
    # A square bar has the first of these, and a mitred bar the others.
    lines: Sequence[Line] = ()
    mitred_lines: Sequence[MitredLine] = ()
    depth_note: str = ""


def drawings(report: Report) -> Iterator[Drawing]:
    layouts = report.plan.layouts
    longest = max((layout.stock.length for layout in layouts), default=1)
    for number, layout in report.plan.numbered_layouts():
        drawing = Drawing(
            number, report.bars(layout), report.leftover(layout), tick_boxes(layout.bars)
        )
        width = max(MIN_BAR_SHARE, float(layout.stock.length / longest))
        if layout.is_mitred:
            yield replace(
                drawing,
                rows=mitred_rows(report, layout, width),
                mitred_lines=mitred_lines(report, layout),
                depth_note=depth_note(report, layout),
            )
        else:
            row = Row(width, list(_segments(report, layout)))
            yield replace(drawing, rows=[row], lines=square_lines(report, layout))


def _segments(report: Report, layout: Layout) -> Iterator[Segment]:
    """The kerf is what shows between the segments."""
    trims, bar = layout.trims, layout.stock.length

    def segment(kind: Kind, start: Fraction, end: Fraction, *labels: str) -> Segment:
        return Segment(kind, float(start / bar), float((end - start) / bar), *labels)

    usable_end = bar - trims.end
    if trims.start:
        yield segment("trim", Fraction(0), trims.start)
    for run in layout.runs:
        length, name = report.number(run.piece.length), report.name(run.piece)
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
    if trims.end:
        yield segment("trim", usable_end, bar)


def tick_boxes(bars: int) -> list[str]:
    """Name a box for each bar or, where they are many, for each ten, hundred and so on."""
    step = 1
    while bars > step * MAX_BOXES:
        step *= 10
    spans = ((start, min(start + step - 1, bars)) for start in range(1, bars + 1, step))
    return [str(start) if start == last else f"{start}–{last}" for start, last in spans]
