"""Values that no plan of the same cost can beat, at which a search stops."""

from collections.abc import Sequence
from itertools import compress

from cuttingstock.engine.core.problem import Problem, Solution


def fewest_patterns(problem: Problem, most: Sequence[int], cost: int) -> int:
    """One piece of each item has to fit into one bar of each pattern.

    And no pattern can have more bars than the most that is made of any item.
    """
    longest, dearest = max(problem.capacities), max(problem.costs)
    sizes = list(compress(problem.sizes, problem.demands))
    return max(
        -(-sum(sizes) // longest),
        -(-len(sizes) // problem.max_pieces),
        -(-cost // (dearest * max(most))) if dearest else 0,
        sum(2 * size > longest for size in sizes),
    )


def fewest_free_bars(problem: Problem, cost: int) -> int:
    """The longest free bars have to hold the length that the paid bars cannot."""
    missing = _ordered_length(problem) - _paid_length(problem, cost)
    bars = 0
    for capacity, supply in _free_stock(problem):
        taken = min(supply, max(0, -(-missing // capacity)))
        bars += taken
        missing -= taken * capacity
    return bars


def longest_waste(problem: Problem, solution: Solution) -> int:
    """All the waste on one bar, which still holds a piece."""
    free_bars = sum(bars for pattern, bars in solution.items() if not problem.costs[pattern.stock])
    length = _paid_length(problem, problem.cost(solution))
    for capacity, supply in _free_stock(problem):
        length += capacity * min(supply, free_bars)
        free_bars -= min(supply, free_bars)
    return min(length - _ordered_length(problem), max(problem.capacities) - problem.sizes[-1])


def _ordered_length(problem: Problem) -> int:
    return sum(size * demand for size, demand in zip(problem.sizes, problem.demands, strict=True))


def _paid_length(problem: Problem, cost: int) -> int:
    """The most length that the cost can buy."""
    stocks = zip(problem.capacities, problem.costs, strict=True)
    return max((capacity * cost // price for capacity, price in stocks if price), default=0)


def _free_stock(problem: Problem) -> list[tuple[int, int]]:
    """The capacity and supply of each free stock, the longest first."""
    stocks = zip(problem.capacities, problem.supplies, problem.costs, strict=True)
    return sorted(
        ((capacity, supply) for capacity, supply, price in stocks if not price), reverse=True
    )
