"""reportlab's canvas, with quicker ways for what a plan draws by the hundred thousand.

reportlab spends most of its time on spelling numbers, so these write the PDF's operators.
"""

from collections.abc import Iterable, Sequence
from io import BytesIO

from reportlab import rl_config
from reportlab.lib.colors import Color
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen import canvas

from cuttingstock.writers.pdf.typeface import REGULAR, Type, load_fonts, page_size
from cuttingstock.writers.report import Report

Point = tuple[float, float]

# By whether a shape is outlined, and whether it is filled.
_PAINTS = {(True, True): "B", (True, False): "S", (False, True): "f", (False, False): "n"}


class Canvas(canvas.Canvas):  # type: ignore[misc]
    """A PDF with no time stamp, so that the same plan gives the same bytes."""

    def __init__(self, report: Report) -> None:
        load_fonts()
        self._output = BytesIO()
        self._typeset: dict[tuple[Type, str], str] = {}  # each PDF numbers its letters anew
        size = page_size(report.plan.order)
        super().__init__(self._output, size, invariant=True, initialFontName=REGULAR)
        self.setTitle(report.title)
        self.setAuthor("")
        self.setSubject("")
        self.setCreator("cuttingstock")

    def put(self, style: Type, x: float, y: float, text: str) -> None:
        """Write a line of text in black."""
        if (style, text) not in self._typeset:
            parts = (self._operators(font, style.size, part) for font, part in style.parts(text))
            self._typeset[style, text] = " ".join(parts)
        self._code.append(f"0 g BT {x:.3f} {y:.3f} Td {self._typeset[style, text]} ET")

    def _operators(self, name: str, size: float, text: str) -> str:
        font = pdfmetrics.getFont(name)
        if not isinstance(font, TTFont):  # an East Asian one, which is not embedded
            chosen = self._doc.getInternalFontName(name)
            return f"{chosen} {size:.4f} Tf ({font.formatForPdf(text)}) Tj"
        return " ".join(
            f"{font.getSubsetInternalName(subset, self._doc)} {size:.4f} Tf <{codes.hex()}> Tj"
            for subset, codes in font.splitString(text, self._doc)
        )

    def dot(self, x: float, y: float, radius: float) -> None:
        """A line with round ends, and just enough length for every viewer to draw it."""
        line = f"{x:.3f} {y:.3f} m {x + 0.01:.3f} {y:.3f} l"
        self._code.append(f"q 0 G 1 J {2 * radius:g} w {line} S Q")

    def polygon(self, corners: Sequence[Point]) -> None:
        """Fill it, and draw its outline."""
        first, *others = (f"{x:.3f} {y:.3f}" for x, y in corners)
        self._code.append(f"{first} m {' l '.join(others)} l b")

    def stripes(self, starts: Iterable[int], slant: float, height: float) -> None:
        """Draw a line upwards from each start."""
        rise, top = round(slant), f"{height:g} l"  # whole numbers are spelled soonest
        self._code.append(" ".join([f"{x} 0 m {x + rise} {top}" for x in starts]) + " S")

    # These replace reportlab's own. Colours are opaque RGB.

    def translate(self, dx: float, dy: float) -> None:
        self._code.append(f"1 0 0 1 {dx:.3f} {dy:.3f} cm")

    def line(self, x1: float, y1: float, x2: float, y2: float) -> None:
        self._code.append(f"{x1:.3f} {y1:.3f} m {x2:.3f} {y2:.3f} l S")

    def rect(
        self, x: float, y: float, width: float, height: float, stroke: int = 1, fill: int = 0
    ) -> None:
        paint = _PAINTS[bool(stroke), bool(fill)]
        self._code.append(f"{x:.3f} {y:.3f} {width:.3f} {height:.3f} re {paint}")

    def setLineWidth(self, width: float) -> None:
        self._code.append(f"{width:.3f} w")

    def setFillColor(self, color: Color) -> None:
        self._code.append(f"{color.red:.4f} {color.green:.4f} {color.blue:.4f} rg")

    def setStrokeColor(self, color: Color) -> None:
        self._code.append(f"{color.red:.4f} {color.green:.4f} {color.blue:.4f} RG")

    def finish(self) -> bytes:
        # Spelling the compressed pages in ASCII is slow, and has no switch but this global one.
        as_ascii, rl_config.useA85 = rl_config.useA85, False
        try:
            self.save()
        finally:
            rl_config.useA85 = as_ascii
        return self._output.getvalue()
