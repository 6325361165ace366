"""The plan on paper. Users' text is only ever drawn as plain strings, never parsed as markup."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import NamedTuple

from reportlab.lib.colors import HexColor, black
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from cuttingstock.order import Piece, Stock
from cuttingstock.plan import Plan
from cuttingstock.writers import pdf_figures as figures
from cuttingstock.writers.drawing import Drawing, drawings
from cuttingstock.writers.pdf_figures import CAPTION, put
from cuttingstock.writers.report import POSITIONS_NOTE, Report, Section, describe
from cuttingstock.writers.typeface import BOLD, REGULAR, Type, lacks_letters, load_fonts, page_size

MARGIN = 15 * mm
GUTTER = 10
MAX_LINES = 12  # of one cell: room for all its marks, yet far less than a page
LETTERS_NOTE = "Letters that this PDF cannot show are given as [U+…]. The HTML report has them."
RULE = HexColor("#bbbbbb")

TITLE, HEADING, SUBHEADING = Type(BOLD, 17), Type(BOLD, 12), Type(BOLD, 10.5)
TEXT, STRONG = Type(REGULAR, 9.5), Type(BOLD, 9.5)


class Strip(NamedTuple):
    """A band across the page that is never split. It draws itself upwards from the origin."""

    height: float
    draw: Callable[[Canvas], None] = lambda canvas: None


class Column(NamedTuple):
    share: float  # of the page's width
    style: Type = TEXT
    number: bool = False


@dataclass(frozen=True)
class Block:
    """Strips that stay on one page if they can. `continued` heads each further page."""

    strips: list[Strip]
    continued: Sequence[Strip] = ()


LIST_COLUMNS = (
    Column(0.1, STRONG, True),
    Column(0.18, STRONG, True),
    Column(0.52),
    Column(0.2, number=True),
)
TOTAL_COLUMNS = (Column(0.22), Column(0.26, number=True), Column(0.12, number=True))
CUT_COLUMNS = (
    Column(0.1, STRONG, True),
    Column(0.18, STRONG, True),
    Column(0.29),
    Column(0.09, number=True),
    Column(0.02),
    Column(0.32),
)
CUT_HEADER = ("Per bar", "Length", "Piece", "In all", "", "Marks")


def plan_pdf(plan: Plan) -> bytes:
    report = Report(plan)
    output = BytesIO()
    canvas = new_canvas(output, report)
    width, height = page_size(plan.order)
    composer = _Composer(report, width - 2 * MARGIN)
    pages = paginate(composer.blocks(), height - 2 * MARGIN)
    for number, strips in enumerate(pages, 1):
        footer = composer.footer(f"Page {number} of {len(pages)}")
        _draw_strips(canvas, strips, height - MARGIN)
        _draw_strips(canvas, [footer], MARGIN - 4)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def new_canvas(output: BytesIO, report: Report) -> Canvas:
    """Start a PDF with no time stamp, so that the same plan gives the same bytes."""
    load_fonts()
    size = page_size(report.plan.order)
    canvas = Canvas(output, size, invariant=True, initialFontName=REGULAR)
    canvas.setTitle(report.title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("cuttingstock")
    return canvas


def paginate(blocks: Iterator[Block], height: float) -> list[list[Strip]]:
    pages: list[list[Strip]] = [[]]
    room = height
    for block in blocks:
        needed = _height(block.strips)
        # A block that must be split anyway starts here, unless little of the page is left.
        if room < (needed if needed <= height else height / 3):
            pages.append([])
            room = height
        for strip in block.strips:
            if strip.height > room:
                pages.append(list(block.continued))
                room = height - _height(block.continued)
            pages[-1].append(strip)
            room -= strip.height
    return pages


def _height(strips: Sequence[Strip]) -> float:
    return sum(strip.height for strip in strips)


def _draw_strips(canvas: Canvas, strips: list[Strip], top: float) -> None:
    for strip in strips:
        top -= strip.height
        canvas.saveState()
        canvas.translate(MARGIN, top)
        strip.draw(canvas)
        canvas.restoreState()


@dataclass(frozen=True)
class _Composer:
    report: Report
    width: float

    def blocks(self) -> Iterator[Block]:
        report = self.report
        opening = [self.text(report.title, TITLE), self.text(report.headline, HEADING)]
        opening.append(self.text(report.verdict))
        if report.plan.found:
            opening.append(self.text(report.settings))
        rows: list[Piece | Stock] = [*report.plan.order.pieces, *report.plan.order.stock]
        if lacks_letters(report.title + "".join(describe(r.name, r.material) for r in rows)):
            opening.append(self.text(LETTERS_NOTE, CAPTION))
        yield Block(opening)
        yield from map(self.section, report.sections)
        if report.plan.patterns:
            totals = [self.row(TOTAL_COLUMNS, total) for total in report.totals]
            yield Block([*self.heading("Totals"), *totals])
        for drawing in drawings(report):
            yield self.pattern(drawing)

    def section(self, section: Section) -> Block:
        title = section.title.upper() if section.warning else section.title
        rows = [
            self.row(LIST_COLUMNS, (f"{item.quantity} ×", item.length, item.name, item.cost))
            for item in section.items
        ]
        return Block([*self.heading(title), *rows], self.heading(f"{title}, continued"))

    def pattern(self, drawing: Drawing) -> Block:
        header = self.row([column._replace(style=CAPTION) for column in CUT_COLUMNS], CUT_HEADER)
        strips = [
            *(self.introduction() if drawing.number == 1 else ()),
            Strip(12),
            self.text(f"Pattern {drawing.number}: {drawing.bars}", SUBHEADING),
            Strip(figures.BAR_HEIGHT + 1, lambda c: figures.draw_bar(c, drawing, self.width)),
            Strip(2),
            header,
        ]
        for line in drawing.lines:
            # A mark such as "27 3/4" must not break in two.
            marks = ", ".join(mark.replace(" ", "\N{NO-BREAK SPACE}") for mark in line.marks)
            cells = (f"{line.per_bar} ×", line.length, line.name, str(line.total), "", marks)
            strips.append(self.row(CUT_COLUMNS, cells))
        strips += [Strip(4), self.foot(drawing)]
        return Block(
            strips, [self.text(f"Pattern {drawing.number}, continued", SUBHEADING), header]
        )

    def introduction(self) -> list[Strip]:
        legend = Strip(figures.LEGEND_HEIGHT + 1, figures.draw_legend)
        return [*self.heading("Patterns"), self.text(POSITIONS_NOTE, CAPTION), legend]

    def foot(self, drawing: Drawing) -> Strip:
        """The leftover, and beside it the boxes to tick."""
        caption = "Bars cut:"
        caption_left = max(self.width * 0.35, STRONG.width(drawing.leftover) + 2 * GUTTER)
        boxes_left = caption_left + CAPTION.width(caption) + GUTTER
        rows = figures.arrange_boxes(drawing.boxes, self.width - boxes_left)
        height = len(rows) * figures.BOX_ROW_HEIGHT

        def draw(canvas: Canvas) -> None:
            baseline = height - figures.BOX + 2
            put(canvas, STRONG, 0, baseline, drawing.leftover)
            put(canvas, CAPTION, caption_left, baseline, caption)
            canvas.translate(boxes_left, 0)
            figures.draw_boxes(canvas, rows)

        return Strip(height, draw)

    def footer(self, page: str) -> Strip:
        title = CAPTION.wrap(self.report.title, self.width * 0.7, 1)[0]
        columns = [Column(0.8, CAPTION), Column(0.2, CAPTION, True)]
        return self.row(columns, (title, page), ruled=False)

    def heading(self, text: str) -> list[Strip]:
        def underline(canvas: Canvas) -> None:
            canvas.setStrokeColor(black)
            canvas.line(0, 2, self.width, 2)

        return [Strip(10), self.text(text, HEADING), Strip(2, underline)]

    def text(self, text: str, style: Type = TEXT) -> Strip:
        return self.row([Column(1, style)], [text], ruled=False)

    def row(self, columns: Sequence[Column], cells: Sequence[str], *, ruled: bool = True) -> Strip:
        """Set cells side by side. Text wraps; numbers shrink to fit and align to the right."""
        placed: list[tuple[Type, float, float, str]] = []
        left = height = 0.0
        for column, cell in zip(columns, cells, strict=True):
            style, room = column.style, column.share * self.width - GUTTER
            lines = [cell] if column.number else style.wrap(cell, room, MAX_LINES)
            fitted = style.shrunk_to_fit(cell, room) if column.number else style
            indent = room - fitted.width(cell) if column.number else 0
            for index, line in enumerate(lines):
                placed.append((fitted, left + indent, style.size + index * style.leading + 1, line))
            left += room + GUTTER
            height = max(height, len(lines) * style.leading + 3)

        def draw(canvas: Canvas) -> None:
            for style, x, depth, line in placed:
                put(canvas, style, x, height - depth, line)
            if ruled:
                canvas.setStrokeColor(RULE)
                canvas.setLineWidth(0.4)
                canvas.line(0, 0, left, 0)

        return Strip(height, draw)
