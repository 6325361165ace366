"""Where the pieces lie on a bar, and where the rest of its length goes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.order import Order, Piece, Stock
from cuttingstock.values.saw import Angles, Saw, Trim, lying


class Segment(NamedTuple):
    """Segment `place` of the plan's splice `splice`, which makes `whole`. Both count from 0."""

    whole: Piece
    splice: int
    place: int


class ToCut(NamedTuple):
    """An entry of a pattern. For a segment, `piece` has the segment's length and name."""

    piece: Piece
    pieces: int
    turn: str | None = None
    segment: Segment | None = None


@dataclass(frozen=True)
class Run:
    """`count` pieces of one row, side by side. Positions count from the bar's untrimmed start."""

    piece: Piece
    count: int
    start: Fraction
    pitch: Fraction  # the piece and the gap to the next of the run
    turn: str | None = None
    segment: Segment | None = None

    @property
    def row(self) -> Piece:
        """The row of the order that the run is cut for."""
        return self.segment.whole if self.segment else self.piece

    @property
    def angles(self) -> Angles:
        """At the start and the end, as the pieces lie. Positions are those of the long points."""
        return lying(self.piece.angles, self.turn)

    @property
    def end(self) -> Fraction:
        return self.end_of(self.count - 1)

    def end_of(self, index: int) -> Fraction:
        """Where that piece of the run ends. The blade runs just beyond it."""
        return self.start + self.pitch * index + self.piece.length

    def spans(self) -> Iterator[tuple[Fraction, Fraction]]:
        """Where each piece starts and ends."""
        start = self.start
        for _ in range(self.count):
            yield start, start + self.piece.length
            start += self.pitch


@dataclass(frozen=True)
class Layout:
    """A pattern laid out on its bar. Lengths are for one of its `bars` bars."""

    stock: Stock
    bars: int
    runs: tuple[Run, ...]
    saw: Saw
    trims: Trim
    in_pieces: Fraction  # where two mitres overlap, that length counts once
    nested: Fraction  # those overlaps
    leftover: Fraction
    kept: bool  # whether the leftover goes back on the rack

    @property
    def material(self) -> str | None:
        """What the bar is made of, also when its row of stock serves any material."""
        return self.runs[0].piece.material

    @property
    def is_mitred(self) -> bool:
        return any(run.piece.is_mitred for run in self.runs)

    @property
    def trim(self) -> Fraction:
        return self.trims.total

    @property
    def kerf(self) -> Fraction:
        """What becomes sawdust. The last cut may take less than a whole blade."""
        return self.stock.length - self.trim - self.in_pieces - self.leftover


@dataclass(frozen=True)
class Totals:
    """Where the stock goes: `stock = pieces + kerf + trim + scrap + kept`, all lengths."""

    stock: Fraction
    pieces: Fraction
    kerf: Fraction
    trim: Fraction
    scrap: Fraction
    kept: Fraction
    nested: Fraction = Fraction(0)  # what overlapping mitres saved; no part of the sum

    @property
    def waste(self) -> Fraction:
        return self.kerf + self.trim + self.scrap

    def percent(self, length: Fraction) -> float:
        """That length as a percentage of the stock used."""
        return float(100 * length / self.stock) if self.stock else 0.0


def lay_out(order: Order, stock: Stock, bars: int, cuts: Sequence[ToCut]) -> Layout:
    """Place each entry after the one before, starting after the first trim."""
    material = cuts[0][0].material
    saw, trims = order.saw(material), order.trim(stock, material)
    runs: list[Run] = []
    position, lengths, nested = trims.start, Fraction(0), Fraction(0)
    last_angle = Fraction(0)
    for piece, count, turn, segment in cuts:
        start, end = lying(piece.angles, turn)
        if runs:
            position += saw.gap(last_angle, start)
        pitch = piece.length + saw.gap(end, start)
        runs.append(Run(piece, count, position, pitch, turn, segment))
        if piece.is_mitred:
            nested += saw.overlap(last_angle, start) + saw.overlap(end, start) * (count - 1)
        position, last_angle = runs[-1].end, end
        lengths += piece.length * count
    leftover = max(Fraction(0), stock.length - trims.end - position - saw.cut(last_angle))
    kept = saw.min_offcut is not None and leftover > 0 and leftover >= saw.min_offcut
    return Layout(stock, bars, tuple(runs), saw, trims, lengths - nested, nested, leftover, kept)


def add_up(layouts: Iterable[Layout]) -> Totals:
    stock = pieces = kerf = trim = scrap = kept = nested = Fraction(0)
    for layout in layouts:
        stock += layout.stock.length * layout.bars
        pieces += layout.in_pieces * layout.bars
        kerf += layout.kerf * layout.bars
        trim += layout.trim * layout.bars
        nested += layout.nested * layout.bars
        if layout.kept:
            kept += layout.leftover * layout.bars
        else:
            scrap += layout.leftover * layout.bars
    return Totals(stock, pieces, kerf, trim, scrap, kept, nested)
