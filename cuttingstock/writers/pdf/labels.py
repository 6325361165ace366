"""A label for each piece, in cutting sequence, on common sheets of address labels."""

from dataclasses import dataclass

from reportlab.lib.units import inch, mm

from cuttingstock.plan import Plan
from cuttingstock.values.layout import Run
from cuttingstock.writers.mitres import LIES, swings
from cuttingstock.writers.pdf.canvas import Canvas
from cuttingstock.writers.pdf.document import RULE
from cuttingstock.writers.pdf.typeface import BOLD, REGULAR, Type, page_size, uses_letter_paper
from cuttingstock.writers.pieces import PlacedPiece, count_pieces, placed_pieces
from cuttingstock.writers.progress import tracked
from cuttingstock.writers.report import Report
from cuttingstock.writers.text import describe

PADDING = 6  # printers feed label sheets a little askew


@dataclass(frozen=True)
class Sheet:
    """A grid of labels, centred on the page. Sizes are in points."""

    columns: int
    rows: int
    width: float
    height: float
    gap: float  # between columns
    type_size: float  # of the name

    def corners(self, page_width: float, page_height: float) -> list[tuple[float, float]]:
        """The top left corner of each label, in reading order."""
        pitch = self.width + self.gap
        left = (page_width - self.columns * pitch + self.gap) / 2
        top = (page_height + self.rows * self.height) / 2
        return [
            (left + column * pitch, top - row * self.height)
            for row in range(self.rows)
            for column in range(self.columns)
        ]


A4_SHEET = Sheet(3, 7, 63.5 * mm, 38.1 * mm, 2.54 * mm, 10.5)  # as Avery L7160
LETTER_SHEET = Sheet(3, 10, 2.625 * inch, inch, 0.125 * inch, 8.5)  # as Avery 5160


def labels_pdf(plan: Plan) -> bytes:
    report = Report(plan)
    canvas = Canvas(report)
    canvas.setViewerPreference("PrintScaling", "None")
    sheet = LETTER_SHEET if uses_letter_paper(plan.order) else A4_SHEET
    corners = sheet.corners(*page_size(plan.order))
    first_bars: dict[int, int] = {}
    for index, (piece, run) in enumerate(tracked(placed_pieces(plan), count_pieces(plan))):
        # The boxes on the printed plan count the bars of each pattern from 1.
        bar = piece.bar - first_bars.setdefault(piece.pattern, piece.bar) + 1
        if index and index % len(corners) == 0:
            canvas.showPage()
        lines = _label_lines(sheet, report, piece._replace(bar=bar), run)
        _draw_label(canvas, sheet, corners[index % len(corners)], lines)
    canvas.showPage()
    return canvas.finish()


def _draw_label(
    canvas: Canvas, sheet: Sheet, corner: tuple[float, float], lines: list[tuple[Type, str]]
) -> None:
    left, top = corner
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.3)
    canvas.rect(left, top - sheet.height, sheet.width, sheet.height)
    baseline = top - PADDING
    for style, line in lines:
        canvas.put(style, left + PADDING, baseline - 0.85 * style.size, line)
        baseline -= style.leading


def _label_lines(
    sheet: Sheet, report: Report, piece: PlacedPiece, run: Run
) -> list[tuple[Type, str]]:
    """The length, then as much of the name as the details leave room for."""
    size = sheet.type_size
    large, bold, small = Type(BOLD, 1.65 * size), Type(BOLD, size), Type(REGULAR, 0.8 * size)
    width = sheet.width - 2 * PADDING
    length = report.length(piece.length)
    place = f"Pattern {piece.pattern}, bar {piece.bar}, cut {piece.cut}"
    job = run.piece.job or report.plan.order.name
    if warning := report.plan.stamp.warning:
        job = describe(warning.partition(".")[0].upper(), job)
    about = [describe(text) for text in (piece.material, job) if text]
    details = []
    if run.piece.is_mitred:
        ends = " and ".join(swings(run.angles)) + (f", {LIES[run.turn]}" if run.turn else "")
        ends += ", over long points"
        details.append((Type(BOLD, small.size).shrunk_to_fit(ends, width), ends))
        about = [", ".join(about)] if about else []  # a small label has no further line
    details += [(small, small.wrap(text, width, 1)[0]) for text in about]
    details.append((small.shrunk_to_fit(place, width), place))
    room = sheet.height - 2 * PADDING - large.leading - len(details) * small.leading
    name = bold.wrap(describe(run.piece.name), width, int(room // bold.leading))
    return [(large.shrunk_to_fit(length, width), length), *((bold, n) for n in name), *details]
