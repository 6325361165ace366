"""The plan as plain text, for a terminal of any width or a pipe."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TextIO

from rich.cells import cell_len, chop_cells

from cuttingstock.plan import Plan
from cuttingstock.values.layout import Layout
from cuttingstock.writers.report import Item, Report, describe

MIN_WIDTH = 24
MAX_WIDTH = 120  # a longer line is hard to follow
MIN_NAME_WIDTH = 12  # with less room than this, names go on a line of their own
INDENT = "  "
BOLD, PLAIN = "\x1b[1m", "\x1b[0m"

# Any space but those inside a length: "27 3/4 in" stays on one line.
_BREAK = re.compile(r"(?<!\d) | (?!\d+/\d|(?:mm|cm|m|in|ft)\b)")


@dataclass(frozen=True)
class Glyphs:
    times: str
    cut: str
    piece: str
    crowd: str  # pieces too short to draw one by one
    scrap: str
    kept: str


UNICODE = Glyphs(times="×", cut="│", piece="─", crowd="┼", scrap="░", kept="▓")
ASCII = Glyphs(times="x", cut="|", piece="-", crowd="+", scrap=".", kept="#")


def print_plan(plan: Plan, file: TextIO | None = None) -> None:
    """Print what to buy and how to cut it, within the file's width and character set."""
    file = file or sys.stdout
    encoding = getattr(file, "encoding", None) or "utf-8"
    view = _View(Report(plan), _width(file), encoding, bold=_shows_bold(file))
    file.write("".join(f"{line.rstrip()}\n" for line in view.lines()))
    file.flush()


def _width(file: TextIO) -> int:
    columns = shutil.get_terminal_size().columns if file is sys.stdout else 80
    return max(MIN_WIDTH, min(MAX_WIDTH, columns))


def _shows_bold(file: TextIO) -> bool:
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM", "dumb") == "dumb"
    return file.isatty() and not plain


def wrap(text: str, width: int) -> list[str]:
    """Break text at spaces into lines of at most `width` cells, counting wide letters as two."""
    if cell_len(text) <= width:
        return [text]
    lines: list[str] = []
    for word in filter(None, _BREAK.split(text)):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, width)
    return lines or [""]


class _View:
    def __init__(self, report: Report, width: int, encoding: str, *, bold: bool) -> None:
        self.report = report
        self.width = width
        self.encoding = encoding
        self.bold = bold
        sample = "".join(vars(UNICODE).values())
        self.glyphs = UNICODE if self.encodable(sample) == sample else ASCII

    def encodable(self, text: str) -> str:
        return text.encode(self.encoding, "backslashreplace").decode(self.encoding)

    def lines(self) -> Iterator[str]:
        report = self.report
        yield from self.heading(report.title)
        if report.plan.found:
            yield from self.paragraph(report.settings)
        for section in report.sections:
            yield ""
            yield from self.heading(section.title)
            yield from self.items(section.items)
        for number, layout in enumerate(report.plan.layouts, 1):
            yield ""
            yield from self.pattern(number, layout)
        yield ""
        yield from self.totals()
        # Last, so that it is still on the screen after a long plan.
        yield from self.heading(report.headline)
        yield from self.paragraph(report.verdict)

    def paragraph(self, text: str, indent: str = "") -> list[str]:
        return [indent + line for line in wrap(self.encodable(text), self.width - len(indent))]

    def heading(self, text: str) -> list[str]:
        return [f"{BOLD}{line}{PLAIN}" if self.bold else line for line in self.paragraph(text)]

    def items(self, items: list[Item]) -> Iterator[str]:
        counts = max(len(str(item.quantity)) for item in items)
        lengths = max(len(item.length) for item in items)
        names = [self.encodable(item.name) for item in items]
        name_width = max(map(cell_len, names))
        for item, name in zip(items, names, strict=True):
            lead = f"{INDENT}{item.quantity:>{counts}} {self.glyphs.times} {item.length:>{lengths}}"
            room = self.width - len(lead) - len(INDENT)
            rest = name + " " * (name_width - cell_len(name) + 2) + item.cost
            rest = rest.rstrip() if name_width else item.cost
            if cell_len(rest) > room:
                rest = ", ".join(filter(None, (name, item.cost)))
            if room >= min(MIN_NAME_WIDTH, cell_len(rest)):
                for line in wrap(rest, room):
                    yield lead + INDENT + line
                    lead = " " * len(lead)
            else:
                yield lead
                yield from self.paragraph(rest, INDENT * 2) if rest else ()

    def pattern(self, number: int, layout: Layout) -> Iterator[str]:
        report = self.report
        yield from self.heading(f"Pattern {number}: {report.bars(layout)}")
        yield INDENT + self.bar(layout)
        yield from self.items(
            [
                Item(run.count, report.length(run.piece.length), describe(run.piece.name))
                for run in layout.runs
            ]
        )
        yield from self.paragraph(report.leftover(layout), INDENT)

    def bar(self, layout: Layout) -> str:
        """Draw the bar across the screen, to scale as nearly as whole characters allow."""
        glyphs = self.glyphs
        cells = self.width - len(INDENT) - 1
        scale = cells / float(layout.stock.length)
        # However small, a leftover gets a character: it must not look like a perfect fit.
        for_pieces = cells - 2 if layout.leftover else cells
        drawn = ""
        for run in layout.runs:
            end = min(for_pieces, round(float(run.end) * scale))
            if run is layout.runs[-1] and not layout.leftover:
                end = cells
            drawn += self.run(self.report.number(run.piece.length), run.count, end - len(drawn))
        if layout.leftover:
            drawn += (glyphs.kept if layout.kept else glyphs.scrap) * (cells - len(drawn) - 1)
            drawn += glyphs.cut
        return glyphs.cut + drawn

    def run(self, length: str, count: int, cells: int) -> str:
        """Fill exactly that many characters with equal pieces, each closed by its cut."""
        glyphs = self.glyphs
        if cells <= 0:
            return ""
        together = f"{count} {glyphs.times} {length}"
        each = cells // count
        if count == 1 or each > len(length) or (each > 1 and cells <= len(together)):
            edges = [cells * index // count for index in range(count + 1)]
            widths = [edges[index + 1] - edges[index] for index in range(count)]
            return "".join(self.segment(length, width, glyphs.piece) for width in widths)
        return self.segment(together, cells, glyphs.crowd)

    def segment(self, label: str, cells: int, fill: str) -> str:
        room = cells - 1
        if len(label) + 4 <= room:
            label = f" {label} "
        return (label if len(label) <= room else "").center(room, fill) + self.glyphs.cut

    def totals(self) -> Iterator[str]:
        totals = self.report.totals
        if not totals:
            return
        labels = max(len(total.label) for total in totals)
        lengths = max(len(total.length) for total in totals)
        yield from self.heading("Totals")
        for label, length, percent in totals:
            yield from self.paragraph(f"{label:<{labels}} {length:>{lengths}} {percent:>7}", INDENT)
        yield ""
