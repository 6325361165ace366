"""A bar as one line of characters, to scale as nearly as whole characters allow."""

from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.values.layout import Layout
from cuttingstock.writers.mitres import End, Place, places
from cuttingstock.writers.report import Report


@dataclass(frozen=True)
class Glyphs:
    times: str
    cut: str
    piece: str
    crowd: str  # pieces too short to draw one by one
    scrap: str
    kept: str

    def cut_at(self, end: End) -> str:
        return "/" if end.lean > 0 else "\\" if end.lean < 0 else self.cut


UNICODE = Glyphs(times="×", cut="│", piece="─", crowd="┼", scrap="░", kept="▓")
ASCII = Glyphs(times="x", cut="|", piece="-", crowd="+", scrap=".", kept="#")


def draw_bar(report: Report, layout: Layout, glyphs: Glyphs, width: int) -> str:
    cells = width - 1  # after the first cut
    scale = cells / float(layout.stock.length)
    last_end = layout.runs[-1].end
    # However small, a leftover gets a character: it must not look like a perfect fit.
    for_pieces = cells - 2 if layout.leftover else cells

    def cell_at(end: Fraction) -> int:
        fills_bar = end == last_end and not layout.leftover
        return 1 + (cells if fills_bar else min(for_pieces, round(float(end) * scale)))

    if layout.is_mitred:
        pieces = places(layout)
        drawn = glyphs.cut_at(pieces[0].start)
        for place in pieces:
            length = report.number(place.piece.length)
            drawn += _mitred(glyphs, length, place, cell_at(place.end.mark) - len(drawn))
    else:
        drawn = glyphs.cut
        for run in layout.runs:
            length = report.number(run.piece.length)
            drawn += _run(glyphs, length, run.count, cell_at(run.end) - len(drawn))
    if layout.leftover:
        drawn = drawn.ljust(cells, glyphs.kept if layout.kept else glyphs.scrap) + glyphs.cut
    return drawn


def _run(glyphs: Glyphs, length: str, count: int, cells: int) -> str:
    """Fill exactly that many characters with equal pieces, each closed by its cut."""
    if cells <= 0:
        return ""
    together = f"{count} {glyphs.times} {length}"
    each = cells // count
    if count == 1 or each > len(length) or (each > 1 and cells <= len(together)):
        edges = [cells * index // count for index in range(count + 1)]
        widths = [edges[index + 1] - edges[index] for index in range(count)]
        return "".join(_labelled(length, width - 1, glyphs.piece) + glyphs.cut for width in widths)
    return _labelled(together, cells - 1, glyphs.crowd) + glyphs.cut


def _mitred(glyphs: Glyphs, length: str, place: Place, cells: int) -> str:
    """Fill exactly that many characters with a piece and the cuts that are its own."""
    start = "" if place.start.shared or place.number == 1 else glyphs.cut_at(place.start)
    room = cells - len(start) - 1
    if room < 0:
        return glyphs.crowd * cells
    return start + _labelled(length, room, glyphs.piece) + glyphs.cut_at(place.end)


def _labelled(label: str, room: int, fill: str) -> str:
    if len(label) + 4 <= room:
        label = f" {label} "
    return (label if len(label) <= room else "").center(room, fill)
