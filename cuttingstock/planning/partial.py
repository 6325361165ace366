"""Restate a partial plan as the whole plan of a smaller order."""

from dataclasses import replace

from cuttingstock.engine.core.problem import Pattern, Solution
from cuttingstock.order import Order
from cuttingstock.planning.scaling import Scaled, scale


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
    kept_rows = [row for rows in scaled.piece_rows for row in rows if pieces[row].quantity]
    rescaled = scale(smaller, scaled.material, kept_rows)

    item_of = {rows[0]: item for item, rows in enumerate(rescaled.piece_rows)}
    stock_of = {rows: stock for stock, rows in enumerate(rescaled.stock_rows)}

    def restate(pattern: Pattern) -> Pattern:
        cuts = tuple((item_of[scaled.piece_rows[item][0]], n) for item, n in pattern.cuts)
        return Pattern(stock_of[scaled.stock_rows[pattern.stock]], cuts)

    return smaller, rescaled, {restate(pattern): bars for pattern, bars in solution.items()}
