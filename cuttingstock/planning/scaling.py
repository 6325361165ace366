"""Step 1: turn one material of an order into the engine's integers."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.engine.core.problem import Problem
from cuttingstock.order import Order
from cuttingstock.values.numerals import grain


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


def scale(order: Order, material: str | None, rows: Iterable[int]) -> Scaled:
    """Scale those rows of the order's pieces, all of that material, and the stock for them.

    With one kerf added to every piece and bar, n pieces and their n - 1 cuts fit exactly when
    the sizes add up to at most the capacity.
    """
    rows, saw = list(rows), order.saw(material)
    bars = {
        row: stock
        for row, stock in enumerate(order.stock)
        if stock.serves(material) and stock.on_hand != 0
    }
    rooms = {row: order.usable_length(stock, material) for row, stock in bars.items()}
    unit = grain([saw.kerf, *rooms.values(), *(order.pieces[row].length for row in rows)])
    kerf = _in_units(saw.kerf, unit)

    by_size: dict[int, list[int]] = {}
    for row in rows:
        by_size.setdefault(_in_units(order.pieces[row].length, unit) + kerf, []).append(row)
    sizes = sorted(by_size, reverse=True)
    piece_rows = tuple(tuple(by_size[size]) for size in sizes)
    demands = tuple(sum(order.pieces[row].quantity for row in group) for group in piece_rows)
    most = tuple(sum(order.pieces[row].most for row in group) for group in piece_rows)

    by_kind: dict[tuple[int, Fraction], list[int]] = {}
    for row, stock in bars.items():
        capacity = _in_units(rooms[row], unit) + kerf
        if sizes and capacity >= sizes[-1]:
            by_kind.setdefault((capacity, stock.price), []).append(row)
    enough = sum(demands)
    supplies = tuple(
        min(enough, sum(order.stock[row].on_hand or enough for row in group))
        for group in by_kind.values()
    )

    cost_unit = grain(price for _, price in by_kind)
    problem = Problem(
        sizes=tuple(sizes),
        demands=demands,
        capacities=tuple(capacity for capacity, _ in by_kind),
        costs=tuple(_in_units(price, cost_unit) for _, price in by_kind),
        supplies=supplies,
        max_pieces=saw.max_pieces or sum(most) + 1,
    )
    stock_rows = tuple(tuple(group) for group in by_kind.values())
    return Scaled(material, problem, most, kerf, piece_rows, stock_rows, cost_unit)


def _in_units(value: Fraction, unit: Fraction) -> int:
    return value.numerator * unit.denominator // (value.denominator * unit.numerator)
