"""The PDF's tables: their columns, and the text of their cells."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cuttingstock.writers.drawing import Drawing
from cuttingstock.writers.marks import Line, Marking, MitredLine
from cuttingstock.writers.pdf.figures import CAPTION
from cuttingstock.writers.pdf.typeface import BOLD, REGULAR, Type

MAX_LINES = 12  # of a name
MAX_WHOLE_LINES = 55  # of marks or a note, which must not be cut short: nearly a page

TEXT, STRONG = Type(REGULAR, 9.5), Type(BOLD, 9.5)
SMALL, SMALL_STRONG = Type(REGULAR, 8.5), Type(BOLD, 8.5)


class Column(NamedTuple):
    share: float  # of the page's width
    style: Type = TEXT
    number: bool = False
    most_lines: int = MAX_LINES
    figures: bool = False  # wraps like text, but never within a number

    def fit(self, cell: str, room: float) -> tuple[Type, list[str]]:
        """Return the type in which a cell fits, and its lines."""
        if self.number:
            return self.style.shrunk_to_fit(cell, room), [cell]
        style = self.style
        if self.figures:
            style = style.shrunk_to_fit(max(cell.split(" "), key=style.width), room - 1)
        return style, style.wrap(cell, room, self.most_lines)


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
    Column(0.32, figures=True),
)
CUT_HEADER = ("Per bar", "Length", "Piece", "In all", "", "Marks")
NOTE_COLUMNS = (Column(1, STRONG, most_lines=MAX_WHOLE_LINES),)
FOOTER_COLUMNS = (
    Column(0.48, CAPTION, most_lines=1),
    Column(0.36, CAPTION),
    Column(0.16, CAPTION, True),
)
PIECE_COLUMNS = (
    Column(0.07, SMALL, figures=True),
    Column(0.14, SMALL_STRONG, True),
    Column(0.13, SMALL),
    Column(0.095, SMALL, figures=True),
)
SWING = Column(0.08, SMALL_STRONG, True)
MARKS = Column(0.145, SMALL, most_lines=MAX_WHOLE_LINES, figures=True)
FENCE = Column(0.115, SMALL_STRONG, figures=True)
MITRE_HEADER = (
    *("#", "Long points", "Piece", "Lies"),
    *("Start", "Blade before", "End", "Blade beyond", "Along the fence (top)"),
)

Row = tuple[Sequence[Column], Sequence[str]]


def cut_table(drawing: Drawing) -> Iterator[Row]:
    """Yield the header and the rows of the table under a bar."""
    if drawing.mitred_lines:
        yield _header((*PIECE_COLUMNS, SWING, MARKS, SWING, MARKS, FENCE), MITRE_HEADER)
        yield from map(_mitred_row, drawing.mitred_lines)
    else:
        yield _header(CUT_COLUMNS, CUT_HEADER)
        yield from map(_square_row, drawing.lines)


def _header(columns: Sequence[Column], titles: Sequence[str]) -> Row:
    return [column._replace(style=CAPTION) for column in columns], titles


def _square_row(line: Line) -> Row:
    cells = line.per_bar, line.length, line.name, line.total, "", _listed(line.marks)
    return CUT_COLUMNS, cells


def _mitred_row(line: MitredLine) -> Row:
    length = f"{line.per_bar} × {line.length}" if line.per_bar > 1 else line.length
    start = SWING if line.start.marks else SWING._replace(style=SMALL)  # only cuts are bold
    cells = line.numbers, length, line.name, line.lies, *_end(line.start), *_end(line.end)
    return (*PIECE_COLUMNS, start, MARKS, SWING, MARKS, FENCE), (*cells, _whole(line.along_fence))


def _end(end: Marking) -> tuple[str, str]:
    return end.swing, f"{end.where} {_listed(end.marks)}".strip()


def _listed(marks: list[str]) -> str:
    return ", ".join(map(_whole, marks))


def _whole(text: str) -> str:
    """A length such as 27 3/4 or 3' 4" must not break in two."""
    return re.sub(r"(?<=[\d']) (?=\d|D$)", "\N{NO-BREAK SPACE}", text)
