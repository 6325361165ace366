"""The table under a bar, which says where to cut, and the notes on how to read it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.values.layout import Layout, Run
from cuttingstock.values.lengths import show_length
from cuttingstock.values.saw import top_slope
from cuttingstock.writers import mitres
from cuttingstock.writers.remembered import once_per_layout
from cuttingstock.writers.report import Report
from cuttingstock.writers.text import decimal_text

# Beyond this many equal pieces side by side, nobody marks a bar from a list: they set a stop.
MAX_MARKS = 12
SLOPE_PLACES = 4  # within a tenth of a millimetre on a section a metre deep

MARK_FIRST_NOTE = (
    "Mark the whole bar before the first cut: every mark is measured from its untrimmed start."
)
SQUARE_NOTE = (
    "Cut with the blade before the trim's mark, and beyond the mark at the far end of each piece. "
    "With a length stop, cut off the trim and then set the stop to each length."
)
FENCE_NOTE = "The fence is at the top of each drawing."
MITRE_NOTES = (
    f"{FENCE_NOTE} Lay the bar as drawn, with its start to the left, and do not turn it. "
    "Angles are from square: / swings the near end of the blade to the left, and \\ to the right.",
    f"{MARK_FIRST_NOTE} A mark is at a long point, on the top or bottom face of the drawing. "
    "Keep the blade before a start mark and beyond an end mark. "
    "A shared start needs no cut: it is the end of the piece before.",
    "A piece's length is over its long points. With a length stop, cut off the trim. Cut each "
    "start that is not shared, taking no more than gives a full face. Then set the stop to the "
    "length along the fence, and let it touch the piece at the fence.",
)
NO_DEPTH_NOTE = "D is the depth of the section, from the fence to the front."
MIXED_NOTE = "On a bar with no mitres, every mark but the trim's is an end mark."
TURN_NOTES = {
    "ends": "Ends swapped: its start is to the right, and its top still at the top.",
    "spin": "Spun: its start is to the right, and its top at the bottom.",
    "roll": "Rolled: its start is still to the left, and its top at the bottom.",
}


class Line(NamedTuple):
    """Equal pieces side by side on a square bar, or the trim before them."""

    per_bar: str
    length: str
    name: str
    total: str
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
    along_fence: str


def reading_notes(layouts: Sequence[Layout]) -> list[str]:
    mitred = [layout for layout in layouts if layout.is_mitred]
    if not mitred:
        return [MARK_FIRST_NOTE, SQUARE_NOTE]
    turns = {run.turn for layout in mitred for run in layout.runs}
    meanings = [note for turn, note in TURN_NOTES.items() if turn in turns]
    lies = [" ".join(["How a piece lies in the bar.", *meanings])] if meanings else []
    mixed = [MIXED_NOTE] if len(mitred) < len(layouts) else []
    return [*MITRE_NOTES, *mixed, *lies]


def depth_note(report: Report, layout: Layout) -> str:
    """Say what the figures of a mitred bar take its section to be."""
    if layout.saw.depth:
        depth = show_length(layout.saw.depth, report.plan.order.units)
        return f"Shared cuts and lengths along the fence are right only at a depth of {depth}."
    return NO_DEPTH_NOTE if any(top_slope(run.angles) for run in layout.runs) else ""


def square_lines(report: Report, layout: Layout) -> list[Line]:
    def line(run: Run) -> Line:
        length, name = report.length(run.piece.length), report.name(run.piece)
        marks = _marks(report, run.end_of(0), run.pitch, run.count)
        return Line(f"{run.count} ×", length, name, str(run.count * layout.bars), marks)

    trim = Line("", "", "Trim", "", [f"{report.number(layout.trims.start)} (blade before)"])
    lines = [line(run) for run in layout.runs]
    return [trim, *lines] if layout.trims.start else lines


def along_fence(report: Report, layout: Layout, place: mitres.Place) -> Fraction | str:
    """Return the length to set a stop to or, with no depth, how to work it out."""
    slope = top_slope(place.angles)
    if slope and not layout.saw.depth:
        factor = decimal_text(round(slope, SLOPE_PLACES))
        return f"{report.number(place.piece.length)} less {factor} D"
    return layout.saw.along_top(place.piece.length, place.angles)


@once_per_layout
def mitred_lines(report: Report, layout: Layout) -> list[MitredLine]:
    def stop(place: mitres.Place) -> str:
        length = along_fence(report, layout, place)
        return length if isinstance(length, str) else report.number(length)

    return [
        MitredLine(
            numbers=mitres.numbers(line),
            per_bar=len(line),
            length=report.length(line[0].piece.length),
            name=report.name(line[0].piece),
            lies=mitres.LIES[line[0].turn],
            start=_marking(report, [place.start for place in line]),
            end=_marking(report, [place.end for place in line]),
            along_fence=stop(line[0]),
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
    last = first + pitch * (count - 1)
    return [
        report.number(first),
        f"then every {report.exact(pitch)}",
        f"up to {report.number(last)}",
    ]
