"""Why an order cannot be cut, in the user's terms."""

import math
import shlex
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from cuttingstock.order import Order, Stock
from cuttingstock.values.lengths import format_length

# More than these are counted, not named: the message should stay within a screen or two.
MOST_NAMED = 300
MOST_MATERIALS = 50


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
    rows: dict[str | None, list[int]] = {}
    for row, piece in enumerate(order.pieces):
        if piece.quantity and piece.length > room[piece.material]:
            rows.setdefault(piece.material, []).append(row)
    everything = frozenset(row for own in rows.values() for row in own)
    return Obstacles(everything, _message(order, rows, longest) if rows else "")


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


def _message(
    order: Order, rows: dict[str | None, list[int]], longest: dict[str | None, Stock | None]
) -> str:
    """Give each material a sentence, and end with the way on."""
    shown = list(rows)[:MOST_MATERIALS]
    share = _names_for_each([len(rows[material]) for material in shown])
    sentences = [
        f"{_shortfall(order, material, longest[material])}: {_named(order, rows[material], share)}"
        for material in shown
    ]
    if len(shown) < len(rows):
        sentences.append(f"and so for {len(rows) - len(shown):,} more materials")
    if (count := sum(map(len, rows.values()))) > 1:
        sentences[0] = f"{count:,} parts fit no bar. {sentences[0][0].upper()}{sentences[0][1:]}"
    material = shown[0]
    needed = max(order.pieces[row].length for row in rows[material])
    bar = math.ceil(needed + order.saw(material).trim.total)
    flag = shlex.quote(f"{'' if material is None else f'{material}='}{bar}{order.units}")
    return (
        f"{'; '.join(sentences)}. Add stock that is long enough, such as --stock {flag} beside "
        "the other bars, or cut the rest and list these with --partial"
    )


def _names_for_each(counts: list[int]) -> int:
    """Return how many pieces each material may name, so that no more than MOST_NAMED are."""
    shares = range(1, MOST_NAMED + 1)
    return max(share for share in shares if sum(min(n, share) for n in counts) <= MOST_NAMED)


def _shortfall(order: Order, material: str | None, longest: Stock | None) -> str:
    stock = f"stock{of_material(material)}"
    if longest is None:
        return f"there is no {stock}"
    usable = max(order.usable_length(longest, material), Fraction(0))
    trimmed = "" if usable == longest.length else f", {_length(order, usable)} once trimmed"
    return f"too long for the longest {stock} ({_length(order, longest.length)}{trimmed})"


def _named(order: Order, rows: list[int], most: int) -> str:
    """Name the pieces, the longest first, and state each length once."""
    rows = sorted(rows, key=lambda row: order.pieces[row].length, reverse=True)
    names: dict[Fraction, list[str]] = {}
    for row in rows[:most]:
        piece = order.pieces[row]
        names.setdefault(piece.length, []).append(piece.name or f"piece {row + 1}")
    text = ", ".join(f"{', '.join(own)} ({_length(order, size)})" for size, own in names.items())
    if len(rows) <= most:
        return text
    shortest = _length(order, order.pieces[rows[-1]].length)
    return f"{text} and {len(rows) - most:,} more, down to {shortest}"


def _length(order: Order, length: Fraction) -> str:
    return f"{format_length(length, order.units)} {order.units}"
