"""One material's stock as the engine's bars, with the shop's rules on them."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.engine.core.problem import LengthLimit, Pattern
from cuttingstock.engine.variant import Variant
from cuttingstock.order import Order, Piece
from cuttingstock.values.fitting import is_whole_bar, room_for_pieces
from cuttingstock.values.saw import Saw


class Bar(NamedTuple):
    """All that the engine needs to know of a row of stock. Equal bars are one stock to it."""

    room: Fraction
    price: Fraction
    clamped: Fraction  # of the room, which only a piece that is the whole bar may use
    beyond: Fraction  # what the leftover has beyond the room; it counts only for max_scrap
    bought_length: Fraction | None  # it counts only for max_lengths
    length: Fraction | None  # it counts only for setup_cost


def bars_for(order: Order, material: str | None, pieces: Iterable[Piece]) -> dict[int, Bar]:
    """Return the bar of each row of stock that serves the material."""
    saw, bars = order.saw(material), {}
    square = {piece.length: piece for piece in pieces if not piece.is_mitred} if saw.clamp else {}
    for row, stock in enumerate(order.stock):
        if not stock.serves(material) or stock.on_hand == 0:
            continue
        held, usable = room_for_pieces(order, stock, material), order.usable_length(stock, material)
        goes_uncut = stock.length in square and is_whole_bar(order, stock, square[stock.length])
        room = usable if goes_uncut else held
        beyond = Fraction(0) if saw.max_scrap is None else usable - room
        length = stock.length if saw.max_lengths and not stock.offcut else None
        bars[row] = Bar(
            room, stock.price, room - held, beyond, length, stock.length if saw.setup_cost else None
        )
    return bars


def with_rules(
    sawing: Variant, saw: Saw, bars: Sequence[Bar], items: Sequence[Piece], unit: Fraction
) -> Variant:
    """Return the variant that keeps the rules on leftovers too. `items` has a piece for each."""
    if saw.max_scrap is None and not any(bar.clamped for bar in bars):
        return sawing
    from cuttingstock.engine.leftovers import Leftovers, Window  # plain orders start sooner

    def windows(bar: Bar) -> tuple[Window, ...]:
        held = int(bar.clamped / unit)
        if saw.max_scrap is None:
            return (Window(held),)
        # A waste holds the last cut, which a leftover does not.
        most_scrap = math.floor((saw.max_scrap + saw.kerf - bar.beyond) / unit)
        if most_scrap * unit >= bar.room + saw.kerf:
            return (Window(held),)
        scrap = (Window(held, most_scrap),) if held <= most_scrap else ()
        if saw.min_offcut is None or saw.min_offcut > bar.room + bar.beyond:
            return scrap
        least_kept = math.ceil((saw.min_offcut + saw.kerf - bar.beyond) / unit)
        return (*scrap, Window(max(held, least_kept)))

    square = {piece.length: item for item, piece in enumerate(items) if not piece.is_mitred}
    uncut = (Pattern(k, ((square[bar.room], 1),)) for k, bar in enumerate(bars) if bar.clamped)
    return Leftovers(sawing, tuple(map(windows, bars)), frozenset(uncut))


def length_limit(saw: Saw, bars: Sequence[Bar]) -> LengthLimit | None:
    stocks: dict[Fraction, set[int]] = {}
    for stock, bar in enumerate(bars):
        if bar.bought_length is not None:
            stocks.setdefault(bar.bought_length, set()).add(stock)
    if saw.max_lengths is None:
        return None
    return LengthLimit(tuple(map(frozenset, stocks.values())), saw.max_lengths)
