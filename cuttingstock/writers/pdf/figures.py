"""The drawn parts of the PDF: a bar, its legend and the boxes to tick."""

from collections.abc import Sequence

from reportlab.lib.colors import HexColor, black, white

from cuttingstock.writers.drawing import (
    FENCE_LEGEND,
    LEGEND,
    SHARED_LEGEND,
    Kind,
    Row,
    Segment,
    Shape,
)
from cuttingstock.writers.pdf.canvas import Canvas
from cuttingstock.writers.pdf.typeface import BOLD, REGULAR, Type

BAR_HEIGHT = 30
ANGLES_HEIGHT = 11  # below a mitred bar
FENCE_HEIGHT = 10  # above it
DOT = 2.2  # the radius of the dot on a shared cut
BOX = 10
BOX_ROW_HEIGHT = 15
LEGEND_HEIGHT = 9
HATCH_PITCH = 4
MIN_NAME_WIDTH = 24  # less room shows hardly a letter of a name

LENGTH, NAME, CAPTION = Type(BOLD, 9), Type(REGULAR, 7), Type(REGULAR, 8)
MIN_LENGTH_SIZE = 6

FILLS = {"piece": HexColor("#e4eef9"), "crowd": HexColor("#e4eef9"), "trim": HexColor("#777777")}
HATCH = HexColor("#666666")


def row_height(row: Row) -> float:
    return BAR_HEIGHT + (ANGLES_HEIGHT + FENCE_HEIGHT if row.shapes else 1)


def draw_row(canvas: Canvas, row: Row, page_width: float) -> None:
    bar = page_width * row.width
    canvas.setFillColor(black)
    if row.shapes:
        canvas.translate(0, ANGLES_HEIGHT)
        _draw_fence(canvas, bar)
    else:
        canvas.rect(0, 0, bar, BAR_HEIGHT, stroke=0, fill=1)
    draw_segments(canvas, row.segments, bar)
    for shape in row.shapes:
        _draw_shape(canvas, shape, bar)
    for joint in row.joints:
        _centre(canvas, NAME, bar * joint.label_at, -NAME.size - 1, joint.angles, backed=False)
        if joint.shared:
            canvas.dot(bar * joint.at, BAR_HEIGHT / 2, DOT)


def draw_segments(canvas: Canvas, segments: Sequence[Segment], bar: float) -> None:
    for segment in segments:
        left, width = bar * segment.left, bar * segment.width
        draw_block(canvas, segment.kind, left, width, BAR_HEIGHT)
        if segment.length:
            _label(canvas, segment, left + width / 2, width - 3)


def _draw_fence(canvas: Canvas, bar: float) -> None:
    canvas.put(NAME, 0, BAR_HEIGHT + 2.5, FENCE_LEGEND)
    left = NAME.width(FENCE_LEGEND) + 3
    canvas.setFillColor(FILLS["trim"])
    canvas.rect(left, BAR_HEIGHT + 2.5, bar - left, 2.5, stroke=0, fill=1)


def _draw_shape(canvas: Canvas, shape: Shape, bar: float) -> None:
    canvas.setLineJoin(1)  # round, or a sharp point would reach beyond its piece
    canvas.setLineWidth(0.6)
    canvas.setFillColor(FILLS["piece"])
    canvas.polygon([(bar * x, BAR_HEIGHT * height) for x, height in shape.outline.corners])

    label = shape.label
    centre, room = bar * (label.left + label.width / 2), bar * label.width
    _centre(canvas, LENGTH.shrunk_to_fit(label.length, room), centre, 17, label.length, False)
    name, for_name = shape.number, room - NAME.width(f"{shape.number} ")
    if label.name and for_name >= min(MIN_NAME_WIDTH, NAME.width(label.name)):
        name += f" {NAME.wrap(label.name, for_name, 1)[0]}"
    _centre(canvas, NAME, centre, 6, name, backed=False)


def draw_legend(canvas: Canvas, *, mitred: bool) -> None:
    swatch, left = 2 * LEGEND_HEIGHT, 0.0
    for kind, meaning in LEGEND.items():
        draw_block(canvas, kind, left, swatch, LEGEND_HEIGHT)
        canvas.put(CAPTION, left + swatch + 4, 1.5, meaning)
        left += swatch + CAPTION.width(meaning) + 18
    if mitred:
        canvas.dot(left, LEGEND_HEIGHT / 2, DOT)
        canvas.put(CAPTION, left + DOT + 4, 1.5, SHARED_LEGEND)


def arrange_boxes(boxes: list[str], width: float) -> list[list[tuple[float, str]]]:
    """Return rows of boxes, each box with its distance from the left."""
    pitch = BOX + max(map(CAPTION.width, boxes)) + 12
    per_row = max(1, int(width // pitch))
    rows = (boxes[start : start + per_row] for start in range(0, len(boxes), per_row))
    return [[(column * pitch, box) for column, box in enumerate(row)] for row in rows]


def draw_boxes(canvas: Canvas, rows: list[list[tuple[float, str]]]) -> None:
    canvas.setLineWidth(0.8)
    for height, row in enumerate(reversed(rows)):
        bottom = height * BOX_ROW_HEIGHT + BOX_ROW_HEIGHT - BOX
        for left, box in row:
            canvas.rect(left, bottom, BOX, BOX)
            canvas.put(CAPTION, left + BOX + 3, bottom + 2, box)


def draw_block(canvas: Canvas, kind: Kind, left: float, width: float, height: float) -> None:
    canvas.setFillColor(FILLS.get(kind, white))
    canvas.rect(left, 0, width, height, stroke=0, fill=1)
    if kind not in ("piece", "trim"):
        _hatch(canvas, kind, left, width, height)
    canvas.setLineWidth(0.6)
    canvas.rect(left, 0, width, height)


def _hatch(canvas: Canvas, kind: Kind, left: float, width: float, height: float) -> None:
    """Upright lines for a crowd, slanted for scrap, dots for an offcut: no colour is needed."""
    canvas.saveState()
    outline = canvas.beginPath()
    outline.rect(left, 0, width, height)
    canvas.clipPath(outline, stroke=0)
    canvas.setStrokeColor(HATCH)
    canvas.setLineWidth(1 if kind == "kept" else 0.4)
    if kind == "kept":
        canvas.setDash(1, HATCH_PITCH - 1)
    slant = height if kind == "scrap" else 0
    starts = range(int(left - slant), int(left + width) + 1, HATCH_PITCH)
    canvas.stripes(starts, slant, height)
    canvas.restoreState()


def _label(canvas: Canvas, segment: Segment, centre: float, room: float) -> None:
    """Write the length across, else upright, else not at all: the table has it too."""
    across = LENGTH.shrunk_to_fit(segment.length, room)
    upright = LENGTH.shrunk_to_fit(segment.length, BAR_HEIGHT - 3)
    backed = segment.kind != "piece"
    if across.size >= MIN_LENGTH_SIZE:
        named = bool(segment.name) and room >= MIN_NAME_WIDTH
        _centre(canvas, across, centre, 17 if named else 12, segment.length, backed)
        if named:
            _centre(canvas, NAME, centre, 6, NAME.wrap(segment.name, room, 1)[0], backed)
    elif min(upright.size, room) >= MIN_LENGTH_SIZE:
        style = Type(upright.font, min(upright.size, room))
        canvas.saveState()
        canvas.rotate(90)
        _centre(canvas, style, BAR_HEIGHT / 2, -centre - style.size * 0.36, segment.length, backed)
        canvas.restoreState()


def _centre(canvas: Canvas, style: Type, x: float, y: float, text: str, backed: bool) -> None:
    width = style.width(text)
    if backed:
        canvas.setFillColor(white)
        canvas.rect(x - width / 2 - 1, y - 2, width + 2, style.size + 2, stroke=0, fill=1)
    canvas.put(style, x - width / 2, y, text)
