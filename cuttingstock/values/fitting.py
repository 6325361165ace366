"""How much of a bar the saw can turn into pieces."""

from fractions import Fraction

from cuttingstock.order import Order, Piece, Stock


def room_for_pieces(order: Order, stock: Stock, material: str | None) -> Fraction:
    """The length after the start trim, less the end trim or the clamp, whichever is greater."""
    trim = order.trim(stock, material)
    return stock.length - trim.start - max(trim.end, order.saw(material).clamp)


def is_whole_bar(order: Order, stock: Stock, piece: Piece) -> bool:
    """Whether the piece is the bar as it comes, which needs no cut and so no clamp."""
    if piece.length != stock.length or piece.is_mitred:
        return False
    return not order.trim(stock, piece.material).total
