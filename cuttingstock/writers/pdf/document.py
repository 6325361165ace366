"""The plan on paper. Users' text is only ever drawn as plain strings, never parsed as markup."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from reportlab.lib.colors import HexColor, black
from reportlab.lib.units import mm

from cuttingstock.order import Piece, Stock
from cuttingstock.plan import Plan
from cuttingstock.writers.drawing import Drawing, Row, drawings
from cuttingstock.writers.marks import FENCE_NOTE, reading_notes
from cuttingstock.writers.pdf import figures
from cuttingstock.writers.pdf.canvas import Canvas
from cuttingstock.writers.pdf.figures import CAPTION
from cuttingstock.writers.pdf.pages import Block, Strip, paginate
from cuttingstock.writers.pdf.splices import splice_blocks
from cuttingstock.writers.pdf.tables import (
    FOOTER_COLUMNS,
    LIST_COLUMNS,
    NOTE_COLUMNS,
    STRONG,
    TEXT,
    TOTAL_COLUMNS,
    Column,
    cut_table,
)
from cuttingstock.writers.pdf.typeface import (
    BOLD,
    Type,
    lacks_letters,
    page_size,
)
from cuttingstock.writers.progress import tracked
from cuttingstock.writers.report import NOTES_TITLE, Report, Section
from cuttingstock.writers.text import describe

MARGIN = 15 * mm
GUTTER = 10
COMPOSING = 0.5  # the share of the work that comes before the first page is drawn
LETTERS_NOTE = "Letters that this PDF cannot show are given as [U+…]. The HTML report has them."
RULE = HexColor("#bbbbbb")

TITLE, HEADING, SUBHEADING = Type(BOLD, 17), Type(BOLD, 12), Type(BOLD, 10.5)


def plan_pdf(plan: Plan) -> bytes:
    return typeset(Report(plan), Composer.blocks)


def typeset(report: Report, blocks: Callable[["Composer"], Iterator[Block]]) -> bytes:
    canvas = Canvas(report)
    width, height = page_size(report.plan.order)
    composer = Composer(report, width - 2 * MARGIN)
    pages = paginate(blocks(composer), height - 2 * MARGIN)
    for number, strips in enumerate(tracked(pages, len(pages), start=COMPOSING), 1):
        footer = composer.footer(f"Page {number} of {len(pages)}")
        _draw_strips(canvas, strips, height - MARGIN)
        _draw_strips(canvas, [footer], MARGIN - 4)
        canvas.showPage()
    return canvas.finish()


def _draw_strips(canvas: Canvas, strips: list[Strip], top: float) -> None:
    for strip in strips:
        top -= strip.height
        canvas.saveState()
        canvas.translate(MARGIN, top)
        strip.draw(canvas)
        canvas.restoreState()


@dataclass(frozen=True)
class Composer:
    report: Report
    width: float

    def blocks(self) -> Iterator[Block]:
        report = self.report
        opening = [*self.masthead(), self.text(report.headline, HEADING)]
        opening += map(self.text, report.verdict)
        if report.plan.found:
            opening += map(
                self.text, filter(None, [report.nesting, report.splicing, *report.settings])
            )
        rows: list[Piece | Stock] = [*report.plan.order.pieces, *report.plan.order.stock]
        names = [describe(row.name, row.material) for row in rows]
        names += map(describe, {piece.job for piece in report.plan.order.pieces})
        if lacks_letters("".join([report.title, *names, *report.notes])):
            opening.append(self.text(LETTERS_NOTE, CAPTION))
        yield Block(opening)
        if report.notes:
            yield self.listing(
                NOTES_TITLE, [self.row(NOTE_COLUMNS, [note]) for note in report.notes]
            )
        yield from map(self.section, report.sections)
        if report.plan.patterns:
            totals = [self.row(TOTAL_COLUMNS, total) for total in report.totals]
            yield Block([*self.heading("Totals"), *totals])
        for drawing in tracked(drawings(report), len(report.plan.patterns), end=COMPOSING):
            yield self.pattern(drawing)
        if report.plan.splices:
            yield from splice_blocks(self, SUBHEADING)

    def masthead(self) -> list[Strip]:
        texts = self.report.title, (self.report.plan.stamp.warning or "").upper()
        return [self.text(text, TITLE) for text in texts if text]

    def section(self, section: Section) -> Block:
        title = section.title.upper() if section.warning else section.title
        rows = [
            self.row(LIST_COLUMNS, (f"{item.quantity} ×", item.length, item.name, item.cost))
            for item in section.items
        ]
        return self.listing(title, rows)

    def listing(self, title: str, rows: list[Strip]) -> Block:
        return Block([*self.heading(title), *rows], self.heading(f"{title}, continued"))

    def pattern(self, drawing: Drawing) -> Block:
        header, *rows = (self.row(*row) for row in cut_table(drawing))
        first, _ = next(self.report.plan.numbered_layouts())
        strips = [
            *(self.introduction() if drawing.number == first else ()),
            Strip(12),
            self.text(f"Pattern {drawing.number}: {drawing.bars}", SUBHEADING),
            *([self.text(drawing.depth_note, CAPTION)] if drawing.depth_note else ()),
            *map(self.bar, drawing.rows),
            Strip(2),
            header,
            *rows,
            Strip(4),
            self.foot(drawing.leftover, "Bars cut:", drawing.boxes),
        ]
        return Block(
            strips, [self.text(f"Pattern {drawing.number}, continued", SUBHEADING), header]
        )

    def bar(self, row: Row) -> Strip:
        return Strip(
            figures.row_height(row), partial(figures.draw_row, row=row, page_width=self.width)
        )

    def introduction(self) -> list[Strip]:
        plan = self.report.plan
        notes = [self.text(note, CAPTION) for note in reading_notes(plan.layouts)]
        legend = partial(figures.draw_legend, mitred=plan.order.has_angles)
        return [*self.heading("Patterns"), *notes, Strip(figures.LEGEND_HEIGHT + 1, legend)]

    def foot(self, leftover: str, caption: str, boxes: list[str]) -> Strip:
        """The leftover, and beside it the boxes to tick."""
        caption_left = max(self.width * 0.35, STRONG.width(leftover) + 2 * GUTTER)
        boxes_left = caption_left + CAPTION.width(caption) + GUTTER
        rows = figures.arrange_boxes(boxes, self.width - boxes_left)
        height = len(rows) * figures.BOX_ROW_HEIGHT

        def draw(canvas: Canvas) -> None:
            baseline = height - figures.BOX + 2
            canvas.put(STRONG, 0, baseline, leftover)
            canvas.put(CAPTION, caption_left, baseline, caption)
            canvas.translate(boxes_left, 0)
            figures.draw_boxes(canvas, rows)

        return Strip(height, draw)

    def footer(self, page: str) -> Strip:
        fence = FENCE_NOTE if self.report.has_mitres else ""
        stamp = self.report.plan.stamp
        title = stamp.warning or " ".join(filter(None, (stamp.booking, self.report.title)))
        return self.row(FOOTER_COLUMNS, (title, fence, page), ruled=False)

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
            fitted, lines = column.fit(cell, room)
            indent = room - fitted.width(cell) if column.number else 0
            for index, line in enumerate(lines):
                placed.append((fitted, left + indent, style.size + index * style.leading + 1, line))
            left += room + GUTTER
            height = max(height, len(lines) * style.leading + 3)

        def draw(canvas: Canvas) -> None:
            for style, x, depth, line in placed:
                canvas.put(style, x, height - depth, line)
            if ruled:
                canvas.setStrokeColor(RULE)
                canvas.setLineWidth(0.4)
                canvas.line(0, 0, left, 0)

        return Strip(height, draw)
