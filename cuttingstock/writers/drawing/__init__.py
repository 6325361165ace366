"""Each pattern as a drawing, which the PDF and the HTML report set down alike."""

from cuttingstock.writers.drawing.parts import (
    FENCE_LEGEND,
    LEGEND,
    SHARED_LEGEND,
    Kind,
    Row,
    Segment,
    Shape,
)
from cuttingstock.writers.drawing.patterns import Drawing, drawings

__all__ = [
    "FENCE_LEGEND",
    "LEGEND",
    "SHARED_LEGEND",
    "Drawing",
    "Kind",
    "Row",
    "Segment",
    "Shape",
    "drawings",
]
