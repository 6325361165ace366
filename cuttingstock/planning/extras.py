"""Restate a solution with extra pieces as the exact solution of a larger order."""

from dataclasses import replace

from cuttingstock.engine.core.problem import Solution
from cuttingstock.order import Order
from cuttingstock.planning.naming import share_extras
from cuttingstock.planning.scaling import Scaled


def with_extras_ordered(
    order: Order, scaled: Scaled, solution: Solution
) -> tuple[Order, Scaled, Solution]:
    """It asks for no fewer pieces than before, so a partial plan still falls short of it."""
    pieces, made = list(order.pieces), scaled.problem.made(solution)
    for rows, count in zip(scaled.piece_rows, made, strict=True):
        for row, quantity in share_extras(order, rows, count).items():
            pieces[row] = replace(pieces[row], quantity=quantity, max_quantity=pieces[row].most)
    larger = replace(order, pieces=tuple(pieces))
    return larger, *scaled.with_ordered_rows(larger, solution)
