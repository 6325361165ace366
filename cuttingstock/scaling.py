"""Step 1: turn one material of an order into the engine's integers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.engine.problem import Problem
from cuttingstock.order import Order


@dataclass(frozen=True)
class Scaled:
    """A problem, and the way back from it to the rows of the order."""

    material: str | None
    problem: Problem
    most: tuple[int, ...]  # how many of each item may be made
    kerf: int
    piece_rows: tuple[tuple[int, ...], ...]  # the rows that each item stands for
    stock_rows: tuple[tuple[int, ...], ...]  # the rows that each stock stands for
    cost_unit: Fraction


def grain(values: Iterable[Fraction]) -> Fraction:
    """Return the largest number of which every value is a whole multiple, or 1 if all are 0."""
    distinct = set(values)
    numerator = math.gcd(*(value.numerator for value in distinct))
    return Fraction(numerator or 1, math.lcm(*(value.denominator for value in distinct)))


def scale(order: Order, material: str | None, rows: Iterable[int]) -> Scaled:
    """Scale those rows of the order's pieces, all of that material, and the stock for them.

    With one kerf added to every piece and bar, n pieces and their n - 1 cuts fit exactly when
    the sizes add up to at most the capacity.
    """
    by_size: dict[Fraction, list[int]] = {}
    for row in rows:
        by_size.setdefault(order.pieces[row].length + order.kerf, []).append(row)
    sizes = sorted(by_size, reverse=True)
    piece_rows = tuple(tuple(by_size[size]) for size in sizes)
    demands = tuple(sum(order.pieces[row].quantity for row in group) for group in piece_rows)
    most = tuple(sum(order.pieces[row].most for row in group) for group in piece_rows)

    by_kind: dict[tuple[Fraction, Fraction], list[int]] = {}
    for row, stock in enumerate(order.stock):
        capacity = order.usable_length(stock) + order.kerf
        if stock.serves(material) and stock.on_hand != 0 and sizes and capacity >= sizes[-1]:
            by_kind.setdefault((capacity, stock.price), []).append(row)
    enough = sum(demands)
    supplies = tuple(
        min(enough, sum(order.stock[row].on_hand or enough for row in group))
        for group in by_kind.values()
    )

    length_unit = grain([order.kerf, *sizes, *(capacity for capacity, _ in by_kind)])
    cost_unit = grain(price for _, price in by_kind)
    problem = Problem(
        sizes=tuple(int(size / length_unit) for size in sizes),
        demands=demands,
        capacities=tuple(int(capacity / length_unit) for capacity, _ in by_kind),
        costs=tuple(int(price / cost_unit) for _, price in by_kind),
        supplies=supplies,
        max_pieces=order.max_pieces or sum(most) + 1,
    )
    stock_rows = tuple(tuple(group) for group in by_kind.values())
    kerf = int(order.kerf / length_unit)
    return Scaled(material, problem, most, kerf, piece_rows, stock_rows, cost_unit)
