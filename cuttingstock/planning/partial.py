"""Restate a partial plan as the whole plan of a smaller order."""

from dataclasses import replace

from cuttingstock.engine.core.problem import Solution
from cuttingstock.order import Order
from cuttingstock.planning.scaling import Scaled


def without_uncut(
    order: Order, scaled: Scaled, solution: Solution, uncut: dict[int, int]
) -> tuple[Order, Scaled, Solution]:
    """Return the order that the solution cuts whole, scaled, and the solution in those terms.

    The pieces that stay uncut are added to `uncut`. Of rows of equal length, the last go first.
    """
    pieces = list(order.pieces)
    made = scaled.problem.made(solution)
    for item, rows in enumerate(scaled.piece_rows):
        missing = scaled.problem.demands[item] - made[item]
        for row in reversed(rows):
            if short := min(missing, pieces[row].quantity):
                uncut[row], missing = short, missing - short
                left = pieces[row].quantity - short
                pieces[row] = replace(pieces[row], quantity=left, max_quantity=None)
    smaller = replace(order, pieces=tuple(pieces))
    return smaller, *scaled.with_ordered_rows(smaller, solution)
