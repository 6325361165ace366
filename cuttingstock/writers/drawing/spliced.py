"""A spliced piece as it is drawn: its segments to scale, on two levels so that laps show."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.writers import splices
from cuttingstock.writers.drawing.parts import Kind, Segment
from cuttingstock.writers.drawing.patterns import tick_boxes
from cuttingstock.writers.report import Report

SPLICE_HEADER = ("Segment", "Length", "From", "To", "At its end", "Cut in")
LAP_LEGEND = "joint or lap"
BARRED_LEGEND = "no joint here"


class SpliceDrawing(NamedTuple):
    heading: str
    levels: tuple[list[Segment], list[Segment]]  # the first, third, ... segment above the others
    laps: list[Segment]
    barred: list[Segment]
    lines: Sequence[tuple[str, ...]]
    boxes: list[str]


def splice_drawings(report: Report) -> Iterator[SpliceDrawing]:
    for joining in report.joinings:
        yield _drawing(report, joining)


def _drawing(report: Report, joining: splices.Joining) -> SpliceDrawing:
    piece, count = joining.piece, len(joining.spans)

    def drawn(kind: Kind, start: Fraction, end: Fraction, *labels: str) -> Segment:
        return Segment(
            kind, float(start / piece.length), float((end - start) / piece.length), *labels
        )

    segments, lines = [], []
    for place, (start, end) in enumerate(joining.spans):
        name, length = f"{place + 1} of {count}", report.number(end - start)
        segments.append(drawn("piece", start, end, length, name))
        joint = splices.joint_text(report, joining, place)
        source = splices.source_text(joining.patterns[place])
        lines.append(
            (
                name,
                report.length(end - start),
                report.number(start),
                report.number(end),
                joint,
                source,
            )
        )
    return SpliceDrawing(
        splices.heading(report, joining),
        (segments[::2], segments[1::2]),
        [drawn("trim", *lap) for lap in joining.laps],
        [drawn("scrap", *stretch) for stretch in piece.no_joint],
        lines,
        tick_boxes(joining.pieces),
    )
