"""Restate a partial plan as the whole plan of a smaller order."""

from dataclasses import replace

from cuttingstock.engine.core.problem import Solution, renumbered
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
    kept = [tuple(row for row in rows if pieces[row].quantity) for rows in scaled.piece_rows]
    item_of = {old: new for new, old in enumerate(item for item, rows in enumerate(kept) if rows)}
    restated = renumbered(solution, item_of)
    return smaller, scaled.with_rows(smaller, [rows for rows in kept if rows]), restated
