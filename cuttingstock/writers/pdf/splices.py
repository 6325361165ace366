"""The part of the sheets for the welder or the fixer."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from reportlab.lib.colors import black

from cuttingstock.writers import splices
from cuttingstock.writers.drawing.spliced import (
    BARRED_LEGEND,
    LAP_LEGEND,
    SPLICE_HEADER,
    SpliceDrawing,
    splice_drawings,
)
from cuttingstock.writers.pdf import figures
from cuttingstock.writers.pdf.canvas import Canvas
from cuttingstock.writers.pdf.figures import BAR_HEIGHT, CAPTION, LEGEND_HEIGHT
from cuttingstock.writers.pdf.pages import Block, Strip
from cuttingstock.writers.pdf.tables import STRONG, Column
from cuttingstock.writers.pdf.typeface import Type

if TYPE_CHECKING:
    from cuttingstock.writers.pdf.document import Composer

JOINTS_HEIGHT = 7  # of the band between the two levels
NARROWEST_JOINT = 2.5
COLUMNS = (
    Column(0.11, STRONG, True),
    Column(0.15, STRONG, True),
    Column(0.11, number=True),
    Column(0.11, number=True),
    Column(0.34, figures=True),
    Column(0.18),
)


def splice_blocks(composer: "Composer", subheading: Type) -> Iterator[Block]:
    has_stretches = any(piece.no_joint for piece in composer.report.plan.order.pieces)
    legend = Strip(LEGEND_HEIGHT + 1, partial(_draw_legend, has_stretches=has_stretches))
    opening = [*composer.heading(splices.TITLE), composer.text(splices.NOTE, CAPTION), legend]
    header = composer.row([column._replace(style=CAPTION) for column in COLUMNS], SPLICE_HEADER)
    for drawing in splice_drawings(composer.report):
        figure = partial(_draw_piece, drawing=drawing, width=composer.width)
        strips = [
            *opening,
            Strip(12),
            composer.text(drawing.heading, subheading),
            Strip(2 * BAR_HEIGHT + JOINTS_HEIGHT + 1, figure),
            Strip(2),
            header,
            *(composer.row(COLUMNS, line) for line in drawing.lines),
            Strip(4),
            composer.foot("", "Pieces joined:", drawing.boxes),
        ]
        yield Block(strips, [composer.text(f"{drawing.heading}, continued", subheading), header])
        opening = []


def _draw_piece(canvas: Canvas, drawing: SpliceDrawing, width: float) -> None:
    upper, lower = drawing.levels
    figures.draw_segments(canvas, lower, width)
    canvas.translate(0, BAR_HEIGHT)
    for stretch in drawing.barred:
        figures.draw_block(
            canvas, "scrap", width * stretch.left, width * stretch.width, JOINTS_HEIGHT
        )
    canvas.setFillColor(black)
    for lap in drawing.laps:
        drawn = max(NARROWEST_JOINT, width * lap.width)
        left = width * (lap.left + lap.width / 2) - drawn / 2
        canvas.rect(left, 0, drawn, JOINTS_HEIGHT, stroke=0, fill=1)
    canvas.translate(0, JOINTS_HEIGHT)
    figures.draw_segments(canvas, upper, width)


def _draw_legend(canvas: Canvas, *, has_stretches: bool) -> None:
    swatch = 2 * LEGEND_HEIGHT
    canvas.setFillColor(black)
    canvas.rect(0, 0, swatch, LEGEND_HEIGHT, stroke=0, fill=1)
    canvas.put(CAPTION, swatch + 4, 1.5, LAP_LEGEND)
    if has_stretches:
        left = swatch + CAPTION.width(LAP_LEGEND) + 18
        figures.draw_block(canvas, "scrap", left, swatch, LEGEND_HEIGHT)
        canvas.put(CAPTION, left + swatch + 4, 1.5, BARRED_LEGEND)
