"""The plan as plain text, for a terminal of any width or a pipe."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from typing import TextIO

from rich.cells import cell_len, chop_cells

from cuttingstock.plan import Plan
from cuttingstock.values.layout import Layout
from cuttingstock.writers import splices
from cuttingstock.writers.marks import Marking, depth_note, mitred_lines
from cuttingstock.writers.mitres import LIES
from cuttingstock.writers.report import Item, Report
from cuttingstock.writers.terminal.bar import ASCII, UNICODE, draw_bar
from cuttingstock.writers.text import describe

MIN_WIDTH = 24
MAX_WIDTH = 120  # a longer line is hard to follow
MIN_NAME_WIDTH = 12  # with less room than this, names go on a line of their own
INDENT = "  "
BOLD, PLAIN = "\x1b[1m", "\x1b[0m"

MITRE_NOTE = (
    "Angles are from square, and / and \\ are the blade's line as drawn. "
    "A shared start is made by the cut before it. "
    "Lengths are over the long points, and the fence is at the top of each bar."
)

# Any space but those inside a length or an angle: 27 3/4 in, 3' 4" and / 45° stay on one line.
_BREAK = re.compile(r"(?<![\d/\\']) |(?<=[/\\']) (?!\d)|(?<=\d) (?!\d+/\d|(?:mm|cm|m|in|ft)\b)")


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


def _encodes(text: str, encoding: str) -> bool:
    return text.encode(encoding, "ignore").decode(encoding) == text


def _cut(end: Marking) -> str:
    return end.swing if end.marks else f"{end.swing} ({end.where})"


class _View:
    def __init__(self, report: Report, width: int, encoding: str, *, bold: bool) -> None:
        self.report = report
        self.width = width
        self.encoding = encoding
        self.bold = bold
        sample = "".join(vars(UNICODE).values())
        self.glyphs = UNICODE if _encodes(sample, encoding) else ASCII

    def encodable(self, text: str) -> str:
        text = text if _encodes("°", self.encoding) else text.replace("°", " deg")
        return text.encode(self.encoding, "backslashreplace").decode(self.encoding)

    def lines(self) -> Iterator[str]:
        report = self.report
        yield from self.heading(report.title)
        if warning := report.plan.stamp.warning:
            yield from self.heading(warning)
        if report.plan.found:
            for line in report.settings:
                yield from self.paragraph(line)
        if report.has_mitres:
            yield from self.paragraph(MITRE_NOTE)
        for section in report.sections:
            yield ""
            yield from self.heading(section.title)
            yield from self.items(section.items)
        for number, layout in enumerate(report.plan.layouts, 1):
            yield ""
            yield from self.pattern(number, layout)
        for joining in report.joinings:
            yield ""
            yield from self.splice(joining)
        yield ""
        yield from self.totals()
        # Last, so that it is still on the screen after a long plan.
        yield from self.heading(report.headline)
        for line in report.verdict:
            yield from self.paragraph(line)
        for line in filter(None, (report.nesting, report.splicing)):
            yield from self.paragraph(line)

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
        yield INDENT + draw_bar(report, layout, self.glyphs, self.width - len(INDENT))
        if layout.is_mitred:
            yield from self.mitred_pieces(layout)
            if note := depth_note(report, layout):
                yield from self.paragraph(note, INDENT)
        else:
            yield from self.items(
                [
                    Item(run.count, report.length(run.piece.length), report.name(run.piece))
                    for run in layout.runs
                ]
            )
        yield from self.paragraph(report.leftover(layout), INDENT)

    def splice(self, joining: splices.Joining) -> Iterator[str]:
        report = self.report
        yield from self.heading(splices.heading(report, joining))
        lengths = [report.length(end - start) for start, end in joining.spans]
        for place, length in enumerate(lengths):
            joint = splices.joint_text(report, joining, place)
            line = f"{place + 1} of {len(lengths)}: {length:>{max(map(len, lengths))}}"
            yield from self.paragraph(f"{line}, then a {joint}" if joint else line, INDENT)

    def mitred_pieces(self, layout: Layout) -> Iterator[str]:
        """Set the pieces in columns or, if the screen is too narrow, as running text."""
        rows = [
            [
                f"#{line.numbers}",
                f"{line.per_bar} {self.glyphs.times} {line.length}",
                f"start {_cut(line.start)}",
                f"end {_cut(line.end)}",
                f"fence {line.along_fence}",
                describe(line.name, "" if line.lies == LIES[None] else line.lies),
            ]
            for line in mitred_lines(self.report, layout)
        ]
        rows = [[self.encodable(cell) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            line = INDENT + INDENT.join(map(str.ljust, row, widths)).rstrip()
            if cell_len(line) <= self.width:
                yield line
            else:
                text = f"{row[0]}: {', '.join(filter(None, row[1:]))}"
                first, *rest = self.paragraph(text, INDENT * 2)
                yield from [first.removeprefix(INDENT), *rest]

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
