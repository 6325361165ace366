"""The table under a bar, which says where to cut, and the notes on how to read it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.values.layout import Layout, Run
from cuttingstock.values.lengths import format_length
from cuttingstock.writers import mitres
from cuttingstock.writers.report import Report
from cuttingstock.writers.text import describe

# Beyond this many equal pieces side by side, nobody marks a bar from a list: they set a stop.
MAX_MARKS = 12

SQUARE_NOTE = (
    "Marks are measured from the untrimmed start of the bar to the far end of each piece. "
    "Cut with the blade beyond the mark."
)
MITRE_NOTES = (
    "Lay the bar as drawn, with its start to the left and the face drawn on top against the fence, "
    "and do not turn it. Angles are from square: / swings the near end of the blade to the left, "
    "and \\ to the right.",
    "Marks are measured from the untrimmed start of the bar to a long point, along the top or "
    "bottom face of the drawing. Keep the blade before a start mark and beyond an end mark. "
    "A shared start needs no cut: it is the end of the piece before.",
)
MIXED_NOTE = "On a bar with no mitres, every mark is an end mark."
TURN_NOTES = {
    "ends": "Ends swapped: its start is to the right, and its top still at the top.",
    "spin": "Spun: its start is to the right, and its top at the bottom.",
    "roll": "Rolled: its start is still to the left, and its top at the bottom.",
}


class Line(NamedTuple):
    """Equal pieces side by side on a square bar."""

    per_bar: int
    length: str
    name: str
    total: int
    marks: list[str]


class Marking(NamedTuple):
    """One end of the pieces of a mitred line."""

    swing: str
    where: str  # the face to mark, or why there is no mark
    marks: list[str]


class MitredLine(NamedTuple):
    """Equal pieces that lie alike on a mitred bar."""

    numbers: str
    per_bar: int
    length: str
    name: str
    lies: str
    start: Marking
    end: Marking


def reading_notes(layouts: Sequence[Layout]) -> list[str]:
    mitred = [layout for layout in layouts if layout.is_mitred]
    if not mitred:
        return [SQUARE_NOTE]
    turns = {run.turn for layout in mitred for run in layout.runs}
    meanings = [note for turn, note in TURN_NOTES.items() if turn in turns]
    lies = [" ".join(["How a piece lies in the bar.", *meanings])] if meanings else []
    mixed = [MIXED_NOTE] if len(mitred) < len(layouts) else []
    return [*MITRE_NOTES, *mixed, *lies]


def square_lines(report: Report, layout: Layout) -> list[Line]:
    def line(run: Run) -> Line:
        length, name = report.length(run.piece.length), describe(run.piece.name)
        marks = _marks(report, run.end_of(0), run.pitch, run.count)
        return Line(run.count, length, name, run.count * layout.bars, marks)

    return [line(run) for run in layout.runs]


def mitred_lines(report: Report, layout: Layout) -> list[MitredLine]:
    return [
        MitredLine(
            numbers=mitres.numbers(line),
            per_bar=len(line),
            length=report.length(line[0].piece.length),
            name=describe(line[0].piece.name),
            lies=mitres.LIES[line[0].turn],
            start=_marking(report, [place.start for place in line]),
            end=_marking(report, [place.end for place in line]),
        )
        for alike in mitres.lines(layout)
        for line in _markable(report, alike)
    ]


def _markable(report: Report, line: Sequence[mitres.Place]) -> list[Sequence[mitres.Place]]:
    """Split a line whose step would be shown rounded, since that error adds up along the bar."""
    if len(line) == 1 or not report.number(line[1].end.mark - line[0].end.mark).startswith("~"):
        return [line]
    return [line[first : first + MAX_MARKS] for first in range(0, len(line), MAX_MARKS)]


def _marking(report: Report, ends: Sequence[mitres.End]) -> Marking:
    first = ends[0]
    if first.shared:
        return Marking(first.swing, "shared", [])
    if not first.mark and not first.lean and len(ends) == 1:
        return Marking(first.swing, "the bar's end", [])
    pitch = ends[1].mark - first.mark if len(ends) > 1 else Fraction(0)
    marks = _marks(report, first.mark, pitch, len(ends))
    return Marking(first.swing, first.face, marks)


def _marks(report: Report, first: Fraction, pitch: Fraction, count: int) -> list[str]:
    """Where to cut. Of a long run only the first and last marks are listed."""
    if count <= MAX_MARKS:
        return [report.number(first + pitch * index) for index in range(count)]
    step = format_length(pitch, report.plan.order.units)  # not rounded to a tape's marks
    last = first + pitch * (count - 1)
    return [report.number(first), f"then every {step}", f"up to {report.number(last)}"]
