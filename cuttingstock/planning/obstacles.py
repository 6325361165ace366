"""Why an order cannot be cut, in the user's terms."""

from fractions import Fraction
from functools import partial
from typing import NamedTuple

from cuttingstock.order import Order, Stock
from cuttingstock.values.lengths import format_length

# More pieces than this are counted, not named.
MOST_NAMED = 3


class Obstacles(NamedTuple):
    rows: frozenset[int]  # of the pieces that fit no bar
    message: str


def uncuttable_pieces(order: Order) -> Obstacles:
    """Find the pieces that are longer than every bar of their material."""
    longest = {
        material: max(
            _stock_for(order, material),
            key=partial(order.usable_length, material=material),
            default=None,
        )
        for material in order.materials
    }
    room = {
        material: order.usable_length(bar, material) if bar else 0
        for material, bar in longest.items()
    }
    rows = [
        row
        for row, piece in enumerate(order.pieces)
        if piece.quantity and piece.length > room[piece.material]
    ]
    reasons = [
        _reason(order, row, longest[order.pieces[row].material]) for row in rows[:MOST_NAMED]
    ]
    if len(rows) > MOST_NAMED:
        reasons.append(f"and {len(rows) - MOST_NAMED} more")
    return Obstacles(frozenset(rows), "; ".join(reasons))


def stock_runs_out(order: Order, material: str | None) -> str:
    """Say that the limited stock of a material has been proved too little."""
    bars = _stock_for(order, material)
    unlimited = max(
        (order.usable_length(bar, material) for bar in bars if bar.on_hand is None), default=0
    )
    pieces = [p for p in order.pieces if p.material == material and p.length > unlimited]
    needed = sum((piece.length * piece.quantity for piece in pieces), Fraction(0))
    shortest = min(piece.length for piece in pieces if piece.quantity)
    useful = [
        (bar, bar.on_hand or 0) for bar in bars if order.usable_length(bar, material) >= shortest
    ]
    held = sum((bar.length * count for bar, count in useful), Fraction(0))
    return (
        f"the stock{of_material(material)} runs out: {sum(p.quantity for p in pieces)} pieces "
        f"({_length(order, needed)} in all) cannot be cut from the bars on hand that are long "
        f"enough ({sum(count for _, count in useful)}, {_length(order, held)} in all); "
        "add stock, or ask for a partial plan with --partial"
    )


def of_material(material: str | None) -> str:
    return "" if material is None else f" of {material}"


def _stock_for(order: Order, material: str | None) -> list[Stock]:
    return [bar for bar in order.stock if bar.serves(material) and bar.on_hand != 0]


def _reason(order: Order, row: int, longest: Stock | None) -> str:
    piece = order.pieces[row]
    name = f"{piece.name or f'piece {row + 1}'} ({_length(order, piece.length)})"
    stock = f"stock{of_material(piece.material)}"
    if longest is None:
        return f"{name} cannot be cut: there is no {stock}"
    reason = f"{name} is too long: the longest {stock} is {_length(order, longest.length)}"
    usable = max(order.usable_length(longest, piece.material), Fraction(0))
    return (
        reason if usable == longest.length else f"{reason}, {_length(order, usable)} once trimmed"
    )


def _length(order: Order, length: Fraction) -> str:
    return f"{format_length(length, order.units)} {order.units}"
