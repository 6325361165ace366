"""The extra pieces that only fill bars, so that no leftover breaks `max_scrap`."""

from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Solution
from cuttingstock.engine.tidying import shed_extras
from cuttingstock.order import Order
from cuttingstock.planning.naming import share_extras
from cuttingstock.planning.scaling import Scaled


def with_fillers_ordered(
    order: Order, scaled: Scaled, solution: Solution, budget: Budget
) -> tuple[Order, Scaled, Solution]:
    """Do with few of them, and return the order that asks for the rest too.

    It asks for no fewer pieces than before, so a partial plan still falls short of it.
    """
    solution = shed_extras(scaled.problem.asking_for(solution), solution, budget)
    pieces, made = list(order.pieces), scaled.problem.made(solution)
    for rows, count in zip(scaled.piece_rows, made, strict=True):
        for row, quantity in share_extras(order, rows, count).items():
            pieces[row] = replace(pieces[row], quantity=quantity, max_quantity=pieces[row].most)
    larger = replace(order, pieces=tuple(pieces))
    return larger, *scaled.with_ordered_rows(larger, solution)
