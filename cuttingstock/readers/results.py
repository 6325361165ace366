"""An order as the result of a reading: in a few words, and what in it is hard to believe."""

from collections.abc import Sequence
from statistics import median

from cuttingstock.order import Order, Piece, Stock
from cuttingstock.values.lengths import MILLIMETRES, show_range

LONGEST_SPECK = 20  # mm: a few blades wide; as metres, it is beyond most bars
SHORTEST_BAR = 500  # mm: shorter stock is a puzzle's, whose pieces may be of any size
_USUAL_QUANTITY = 200  # of a row
_FEW_MATERIALS = 8
_SCATTERED = 0.8  # materials for each row


def describe(order: Order, *, with_stock: bool) -> str:
    """Say, for instance, "70 pieces of 17 to 48 in, one material"."""
    count, materials = sum(piece.quantity for piece in order.pieces), len(order.materials)
    text = f"{count:,} {'piece' if count == 1 else 'pieces'} of {_span(order.pieces, order.units)}"
    text += ", one material" if materials == 1 else f", {materials:,} materials"
    if with_stock and order.stock:
        limits = [row.quantity for row in order.stock]
        count = 0 if None in limits else sum(filter(None, limits))
        bars = f"{count:,} {'bar' if count == 1 else 'bars'}" if count else "bars"
        text += f", from {bars} of {_span(order.stock, order.units)}"
    return text


def _span(rows: Sequence[Piece] | Sequence[Stock], units: str) -> str:
    lengths = [row.length for row in rows]
    return show_range(min(lengths), max(lengths), units)


def count_faults(order: Order) -> int:
    """Count the signs that a list was misread. None of them proves it."""
    scale = float(MILLIMETRES[order.units])
    length = median(float(piece.length) for piece in order.pieces)
    quantity = median(piece.quantity for piece in order.pieces)
    bar = float(max((row.length for row in order.stock), default=0))
    faults = (
        0 < bar < length,
        length * scale <= LONGEST_SPECK and not 0 < bar * scale < SHORTEST_BAR,
        quantity > max(length, _USUAL_QUANTITY),
        is_scattered(len(order.materials), len(order.pieces)),
    )
    return sum(faults)


def is_scattered(materials: int, rows: int) -> bool:
    """Whether nearly every piece has a material of its own."""
    return materials >= max(_FEW_MATERIALS, _SCATTERED * rows)
