"""Step 1: turn one material of an order into the engine's integers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from cuttingstock.engine.core import problem as engine
from cuttingstock.engine.core.problem import Problem
from cuttingstock.order import Order
from cuttingstock.plan import Pattern
from cuttingstock.values.numerals import grain

if TYPE_CHECKING:
    from cuttingstock.planning.shapes import Shapes

Rows = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Scaled:
    """A problem, and the way back from it to the rows of the order."""

    material: str | None
    problem: Problem
    most: tuple[int, ...]  # how many of each item may be made
    kerf: int  # what a capacity holds beyond the bar's length
    piece_rows: Rows  # the rows that each item stands for
    stock_rows: Rows  # the rows that each stock stands for
    cost_unit: Fraction
    shapes: "Shapes | None" = None  # with mitres

    def with_rows(self, order: Order, piece_rows: Sequence[tuple[int, ...]]) -> "Scaled":
        """Return the problem whose items stand for those rows, with that order's quantities."""
        item_of = _numbered(self.piece_rows)
        demands, most = _quantities(order, piece_rows)
        problem = self.problem.of_items([item_of[rows[0]] for rows in piece_rows], demands)
        return replace(self, problem=problem, most=most, piece_rows=tuple(piece_rows))

    def unnamed(self, patterns: Iterable[Pattern]) -> Iterator[engine.Pattern]:
        """Yield the engine's pattern for each of the plan's."""
        item_of, stock_of = _numbered(self.piece_rows), _numbered(self.stock_rows)
        for pattern in patterns:
            cuts: Counter[int] = Counter()
            for cut in pattern.pieces:
                cuts[item_of[cut.piece]] += cut.count
            yield engine.Pattern(stock_of[pattern.stock], tuple(sorted(cuts.items())))


def scale(order: Order, material: str | None, rows: Iterable[int]) -> Scaled:
    """Scale those rows of the order's pieces, all of that material, and the stock for them.

    With one kerf added to every piece and bar, n pieces and their n - 1 cuts fit exactly when
    the sizes add up to at most the capacity. Mitred pieces add their least possible gaps instead.
    """
    pieces, saw = {row: order.pieces[row] for row in rows}, order.saw(material)
    rooms = {
        row: order.usable_length(stock, material)
        for row, stock in enumerate(order.stock)
        if stock.serves(material) and stock.on_hand != 0
    }
    unit = grain([saw.kerf, *rooms.values(), *(piece.length for piece in pieces.values())])
    kerf, shapes = _in_units(saw.kerf, unit), None
    if any(piece.is_mitred for piece in pieces.values()):
        from cuttingstock.planning.shapes import Shapes  # square orders start sooner

        unit = grain([unit, saw.step]) / 2  # two neighbours share a gap
        shapes = Shapes(saw, (piece.angles for piece in pieces.values()), unit)
        kerf = shapes.sequencer.allowance

    by_item: dict[tuple[int, int], list[int]] = {}
    for row, piece in pieces.items():
        shape = shapes.shape_of(piece.angles) if shapes else 0
        size = _in_units(piece.length, unit) + (shapes.sequencer.share(shape) if shapes else kerf)
        by_item.setdefault((size, shape), []).append(row)
    items = sorted(by_item, reverse=True)
    piece_rows = tuple(tuple(by_item[item]) for item in items)
    demands, most = _quantities(order, piece_rows)

    by_stock: dict[tuple[int, Fraction], list[int]] = {}
    for row, room in rooms.items():
        capacity = _in_units(room, unit) + kerf
        if items and capacity >= items[-1][0]:
            by_stock.setdefault((capacity, order.stock[row].price), []).append(row)
    stock_rows, enough = tuple(map(tuple, by_stock.values())), sum(demands)
    on_hand = (sum(order.stock[row].on_hand or enough for row in rows) for rows in stock_rows)

    cost_unit = grain(price for _, price in by_stock)
    problem = Problem(
        sizes=tuple(size for size, _ in items),
        demands=demands,
        capacities=tuple(capacity for capacity, _ in by_stock),
        costs=tuple(_in_units(price, cost_unit) for _, price in by_stock),
        supplies=tuple(min(enough, bars) for bars in on_hand),
        max_pieces=saw.max_pieces or sum(most) + 1,
    )
    if shapes:
        variant = shapes.variant([shape for _, shape in items], len(by_stock))
        problem = replace(problem, variant=variant)
    return Scaled(material, problem, most, kerf, piece_rows, stock_rows, cost_unit, shapes)


def _quantities(
    order: Order, piece_rows: Sequence[Sequence[int]]
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the least and the most of each item."""
    return (
        tuple(sum(order.pieces[row].quantity for row in rows) for rows in piece_rows),
        tuple(sum(order.pieces[row].most for row in rows) for rows in piece_rows),
    )


def _numbered(groups: Rows) -> dict[int, int]:
    return {row: index for index, rows in enumerate(groups) for row in rows}


def _in_units(value: Fraction, unit: Fraction) -> int:
    return value.numerator * unit.denominator // (value.denominator * unit.numerator)
