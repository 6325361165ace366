"""reportlab's canvas, with quicker ways for what a plan draws by the hundred thousand.

reportlab spends most of its time on spelling numbers, so these write the PDF's operators.
"""

from collections.abc import Iterable, Sequence
from io import BytesIO

from reportlab import rl_config
from reportlab.pdfgen import canvas

from cuttingstock.writers.pdf.typeface import REGULAR, Type, load_fonts, page_size
from cuttingstock.writers.report import Report

Point = tuple[float, float]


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
            line = self.beginText()
            for font, part in style.parts(text):
                line.setFont(font, style.size)
                line.textOut(part)
            self._typeset[style, text] = line.getCode()
        self.addLiteral(f"q 0 g 1 0 0 1 {x:.3f} {y:.3f} cm {self._typeset[style, text]} Q")

    def polygon(self, corners: Sequence[Point]) -> None:
        """Fill it, and draw its outline."""
        first, *others = (f"{x:.3f} {y:.3f}" for x, y in corners)
        self.addLiteral(f"{first} m {' l '.join(others)} l b")

    def stripes(self, starts: Iterable[int], slant: float, height: float) -> None:
        """Draw a line upwards from each start."""
        self.addLiteral(" ".join(f"{x} 0 m {x + slant:g} {height:g} l" for x in starts) + " S")

    def finish(self) -> bytes:
        # Spelling the compressed pages in ASCII is slow, and has no switch but this global one.
        as_ascii, rl_config.useA85 = rl_config.useA85, False
        try:
            self.save()
        finally:
            rl_config.useA85 = as_ascii
        return self._output.getvalue()
