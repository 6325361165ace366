"""The part of the shop's free stock that some pieces can be cut from."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, zip_longest
from typing import NamedTuple

from cuttingstock.errors import quoted
from cuttingstock.order import Order, Piece, Stock
from cuttingstock.shop import materials, rack
from cuttingstock.shop.file import Database
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Lot, read_length
from cuttingstock.values.charges import are_priced

CENT = Fraction(1, 100)


class Source(NamedTuple):
    """Where a row of stock is from: a `lot`, the job at place `owner`, or neither if it is bought.

    `bar` is what it was when it was planned.
    """

    lot: int | None = None
    owner: int | None = None
    bar: str = ""


class Supply(NamedTuple):
    stock: Stock
    source: Source = Source()


def free_bars(db: Database, pieces: Sequence[Piece], units: str) -> list[Supply]:
    """Whole bars, on the rack or to buy. Counted ones with no material serve no named one."""
    wanted = list(dict.fromkeys(piece.material for piece in pieces))
    named = [material for material in wanted if material]
    counted = (rack.of_material(db, each, "bars") for each in named or wanted)
    to_buy = (rack.of_material(db, each, "to_buy") for each in (*named, None))
    return [_supply(lot, units) for lot in chain(*counted, *to_buy)]


def free_offcuts(
    db: Database, order: Order, jobs: Sequence[int | None], most: int
) -> tuple[list[Supply], list[str]]:
    """Return at most so many rows of offcuts that are long enough, and notes for the sheets."""
    shortest: dict[str | None, Fraction] = {}
    for piece in order.pieces:
        least = piece.length
        if (rules := order.saw(piece.material).splice) and piece.max_joints != 0:
            least = min(least, max(rules.shortest, rules.lap))  # an offcut may give a segment
        shortest[piece.material] = min(least, shortest.get(piece.material, least))
    useful, units = [], order.units
    for material, least in shortest.items():
        if material:
            lots = rack.of_material(db, material, "offcuts")
        else:
            lots = _left_by(db, jobs) if len(shortest) == 1 else []
        useful.append([lot for lot in lots if read_length(lot.description.length, units) >= least])
    in_turn = [lot for lots in zip_longest(*useful) for lot in lots if lot]
    notes = []
    if len(in_turn) > most:
        notes.append(f"Of the {len(in_turn):,} offcuts that fit, the oldest {most:,} were offered.")
    return [_supply(lot, units) for lot in sorted(in_turn[:most])], notes


def valued(supplies: list[Supply]) -> list[Supply]:
    """Give the rack's unpriced bars the lowest price by length that their material has.

    Else their length would stand in for it, and they would stay there while new ones are bought.
    """
    priced = [bar for bar, _ in supplies if not bar.offcut and bar.cost is not None]
    if not are_priced(priced):
        return supplies

    def value(stock: Stock) -> Fraction | None:
        rates = [bar.price / bar.length for bar in priced if bar.serves(stock.material)]
        return math.floor(min(rates) * stock.length / CENT) * CENT if rates else None

    return [
        Supply(replace(stock, cost=value(stock)), source)
        if source.lot and not stock.offcut and stock.cost is None
        else Supply(stock, source)
        for stock, source in supplies
    ]


def not_bought(supplies: list[Supply], order: Order) -> list[Supply]:
    """`max_lengths` counts every row but the offcuts, and the rack's bars are not bought either."""
    return [
        Supply(replace(stock, offcut=True), source)
        if source.lot and order.saw(stock.material).max_lengths
        else Supply(stock, source)
        for stock, source in supplies
    ]


def notices(db: Database, wanted: Sequence[str | None]) -> list[str]:
    names = [material.name for material in materials.listed(db, Listing())]
    lines = [
        f"nothing is of {quoted(name)}; is {quoted(alike)} meant?"
        for name in wanted
        if name and not materials.find(db, name) and (alike := materials.nearly_alike(name, names))
    ]
    if unnamed := sum(lot.free for lot in rack.of_material(db, None, "offcuts")):
        lines.append(f"offcuts with no material are not used, and the rack has {unnamed:,}")
    return lines


def _left_by(db: Database, jobs: Sequence[int | None]) -> list[Lot]:
    """An offcut with no material is known only to the jobs that left it."""
    query = "SELECT 1 FROM lots JOIN shares USING (plan) WHERE id = ? AND job = ?"
    lots = rack.of_material(db, None, "offcuts") if all(jobs) else []
    return [lot for lot in lots if all(db.execute(query, (lot.id, j)).fetchone() for j in jobs)]


def _supply(lot: Lot, units: str) -> Supply:
    stock = lot.description._replace(name=lot.label).stock(lot.free, units)
    if stock.on_hand is None:
        return Supply(stock)
    return Supply(stock, Source(lot=lot.id, bar=lot.description.bar))
