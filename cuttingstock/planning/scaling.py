"""Step 1: turn one material of an order into the engine's integers."""

import operator
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from cuttingstock.engine.core import problem as engine
from cuttingstock.engine.core.problem import Problem
from cuttingstock.engine.variant import PLAIN
from cuttingstock.order import Order
from cuttingstock.plan import Pattern
from cuttingstock.planning.bars import Bar, bars_for, length_limit, with_rules
from cuttingstock.values.numerals import grain
from cuttingstock.values.saw import Angles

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

    def with_ordered_rows(
        self, order: Order, solution: engine.Solution
    ) -> tuple["Scaled", engine.Solution]:
        """Restate the problem and a solution without the rows of which that order wants none."""
        kept = [tuple(r for r in rows if order.pieces[r].quantity) for rows in self.piece_rows]
        items = [item for item, rows in enumerate(kept) if rows]
        restated = engine.renumbered(solution, {item: new for new, item in enumerate(items)})
        return self.with_rows(order, [kept[item] for item in items]), restated

    def keeping(self, solution: engine.Solution) -> "Scaled":
        """Return the problem that buys no other lengths than the solution."""
        if (limit := self.problem.length_limit) is None:
            return self
        bought = limit.bought(pattern.stock for pattern in solution)
        return replace(self, problem=self.problem.of_lengths(bought))

    def solution_of(self, patterns: Sequence[Pattern]) -> engine.Solution:
        solution: Counter[engine.Pattern] = Counter()
        for pattern, unnamed in zip(patterns, self.unnamed(patterns), strict=True):
            solution[unnamed] += pattern.count
        return dict(solution)

    def unnamed(self, patterns: Iterable[Pattern]) -> Iterator[engine.Pattern]:
        """Yield the engine's pattern for each of the plan's."""
        item_of, stock_of = _numbered(self.piece_rows), _numbered(self.stock_rows)
        for pattern in patterns:
            cuts: Counter[int] = Counter()
            for cut in pattern.pieces:
                cuts[item_of[cut.piece]] += cut.count
            yield engine.Pattern(stock_of[pattern.stock], tuple(sorted(cuts.items())))


def rows_to_plan(order: Order, left_out: Container[int]) -> dict[str | None, list[int]]:
    """Return the rows of each material. One of quantity 0 matters only where it may fill a bar."""
    rows: dict[str | None, list[int]] = {}
    for row, piece in enumerate(order.pieces):
        may_fill = piece.most and order.saw(piece.material).max_scrap is not None
        if (piece.quantity or may_fill) and row not in left_out:
            rows.setdefault(piece.material, []).append(row)
    return {m: own for m, own in rows.items() if any(order.pieces[row].quantity for row in own)}


def scale(order: Order, material: str | None, rows: Iterable[int]) -> Scaled:
    """Scale those rows of the order's pieces, all of that material, and the stock for them.

    With one kerf added to every piece and bar, n pieces and their n - 1 cuts fit exactly when
    the sizes add up to at most the capacity. Mitred pieces add their least possible gaps instead.
    """
    pieces, saw = {row: order.pieces[row] for row in rows}, order.saw(material)
    bars = bars_for(order, material, pieces.values())
    rooms = [length for bar in bars.values() for length in (bar.room, bar.clamped)]
    unit = grain([saw.kerf, *rooms, *(piece.length for piece in pieces.values())])
    kerf, shapes = _in_units(saw.kerf, unit), None
    if any(piece.is_mitred for piece in pieces.values()):
        from cuttingstock.planning.shapes import Shapes  # square orders start sooner

        unit = grain([unit, saw.step]) / 2  # two neighbours share a gap
        shapes = Shapes(saw, (piece.angles for piece in pieces.values()), unit)
        kerf = shapes.sequencer.allowance

    by_item: dict[tuple[int, int, Angles | tuple[()]], list[int]] = {}
    for row, piece in pieces.items():
        shape = shapes.shape_of(piece.angles) if shapes else 0
        size = _in_units(piece.length, unit) + (shapes.sequencer.share(shape) if shapes else kerf)
        angles = piece.angles if saw.setup_cost else ()  # a setting has them as listed
        by_item.setdefault((size, shape, angles), []).append(row)
    items = sorted(by_item, reverse=True)
    piece_rows = tuple(tuple(by_item[item]) for item in items)
    demands, most = _quantities(order, piece_rows)

    by_stock: dict[Bar, list[int]] = {}
    for row, bar in bars.items():
        if items and _in_units(bar.room, unit) + kerf >= items[-1][0]:
            by_stock.setdefault(bar, []).append(row)
    stock_rows, enough = tuple(map(tuple, by_stock.values())), sum(demands)
    on_hand = (sum(order.stock[row].on_hand or enough for row in rows) for rows in stock_rows)

    sawing = shapes.variant([shape for _, shape, _ in items], len(by_stock)) if shapes else PLAIN
    variant = with_rules(sawing, saw, [*by_stock], [pieces[rows[0]] for rows in piece_rows], unit)
    cost_unit = grain([saw.setup_cost, *(bar.price for bar in by_stock)])
    problem = Problem(
        sizes=tuple(size for size, _, _ in items),
        demands=demands,
        capacities=tuple(_in_units(bar.room, unit) + kerf for bar in by_stock),
        costs=tuple(_in_units(bar.price, cost_unit) for bar in by_stock),
        supplies=tuple(min(enough, bars) for bars in on_hand),
        max_pieces=saw.max_pieces or sum(most) + 1,
        variant=variant,
        extras=() if variant.pieces_come_off else tuple(map(operator.sub, most, demands)),
        length_limit=length_limit(saw, [*by_stock]),
    )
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
