"""Where the pieces lie on a bar, and where the rest of its length goes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.order import Order, Piece, Stock


@dataclass(frozen=True)
class Run:
    """`count` pieces of one row, side by side. Positions count from the bar's untrimmed start."""

    piece: Piece
    count: int
    start: Fraction
    pitch: Fraction  # the piece and one kerf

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
    in_pieces: Fraction
    trim: Fraction
    leftover: Fraction
    kept: bool  # whether the leftover goes back on the rack

    @property
    def material(self) -> str | None:
        """What the bar is made of, also when its row of stock serves any material."""
        return self.runs[0].piece.material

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

    @property
    def waste(self) -> Fraction:
        return self.kerf + self.trim + self.scrap

    def percent(self, length: Fraction) -> float:
        """That length as a percentage of the stock used."""
        return float(100 * length / self.stock) if self.stock else 0.0


def lay_out(order: Order, stock: Stock, bars: int, cuts: Iterable[tuple[Piece, int]]) -> Layout:
    """Place the pieces one after another, starting after the first trim."""
    runs = []
    position = order.trim_start
    in_pieces = Fraction(0)
    for piece, count in cuts:
        run = Run(piece, count, position, piece.length + order.kerf)
        runs.append(run)
        position += run.pitch * count
        in_pieces += piece.length * count
    leftover = max(Fraction(0), stock.length - order.trim_end - position)
    kept = order.min_offcut is not None and leftover > 0 and leftover >= order.min_offcut
    trim = order.trim_start + order.trim_end
    return Layout(stock, bars, tuple(runs), in_pieces, trim, leftover, kept)


def add_up(layouts: Iterable[Layout]) -> Totals:
    stock = pieces = kerf = trim = scrap = kept = Fraction(0)
    for layout in layouts:
        stock += layout.stock.length * layout.bars
        pieces += layout.in_pieces * layout.bars
        kerf += layout.kerf * layout.bars
        trim += layout.trim * layout.bars
        if layout.kept:
            kept += layout.leftover * layout.bars
        else:
            scrap += layout.leftover * layout.bars
    return Totals(stock, pieces, kerf, trim, scrap, kept)
