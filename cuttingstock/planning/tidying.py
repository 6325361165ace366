"""Step 7 for one material: tidy the engine's solution, and return patterns on the order's rows.

Rows of equal length are one item to the engine, so a solution with few patterns may need many
more once it has names. It is then tidied again with an item for each row.
"""

from cuttingstock.engine.core import problem as engine
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.tidying import release_free_bars, tidy
from cuttingstock.order import Order
from cuttingstock.plan import Pattern
from cuttingstock.planning.naming import name_patterns
from cuttingstock.planning.offcuts import rack_of, with_rack_used
from cuttingstock.planning.scaling import Scaled

__all__ = ["MOST_ROWS", "tidy_and_name", "untidiness"]

# With more rows than this, the search by rows barely changes the count in the work that it has.
MOST_ROWS = 300


def tidy_and_name(
    order: Order,
    scaled: Scaled,
    solution: engine.Solution,
    *,
    goal: str,
    budget: Budget,
    lp: str = "auto",
) -> list[Pattern]:
    """Return patterns that cost no more than the solution, which makes exactly the demands."""
    problem = scaled.problem
    if goal == "none":
        return name_patterns(order, scaled, release_free_bars(problem, solution, budget))
    if goal == "rack" and (rack := rack_of(order, scaled)):
        # An extra piece on a bought bar must not make the same piece on an offcut look spare.
        cleared = with_rack_used(scaled, solution, rack, lp, budget)
        return name_patterns(order, scaled, cleared, keep_extras=True)
    tidied = _tidied(scaled, solution, goal, budget)
    named = name_patterns(order, scaled, tidied)
    rows = sum(map(len, scaled.piece_rows))
    if len(named) <= len(tidied) or not len(problem.sizes) < rows <= MOST_ROWS:
        return named

    # The sizes then repeat, which tidying allows.
    by_row = scaled.with_rows(order, [(row,) for rows in scaled.piece_rows for row in rows])
    # Extra pieces have to earn their place anew, so a plan that has some is no start.
    exact = tuple(problem.made(tidied)) == problem.demands
    start = by_row.solution_of(named if exact else name_patterns(order, scaled, solution))
    retidied = _tidied(by_row, start, goal, budget, again=exact)
    renamed = name_patterns(order, by_row, retidied)
    return min(named, renamed, key=lambda patterns: untidiness(scaled, patterns, goal))


def _tidied(
    scaled: Scaled, solution: engine.Solution, goal: str, budget: Budget, again: bool = False
) -> engine.Solution:
    problem, most, kerf = scaled.problem, scaled.most, scaled.kerf
    tidied = tidy(problem, solution, goal=goal, most=most, kerf=kerf, budget=budget, again=again)
    return tidied if goal == "leftover" else problem.variant.polished(problem, tidied, budget)


def untidiness(scaled: Scaled, patterns: list[Pattern], goal: str) -> tuple[int, ...]:
    """Rank a plan. A pattern counts once as a listing, and once more if it has its own lengths."""
    problem, by_length = scaled.problem, scaled.solution_of(patterns)
    leftover = max(0, max(map(problem.waste, by_length)) - scaled.kerf)
    return (
        problem.cost(by_length),
        sum(bars for pattern, bars in by_length.items() if not problem.costs[pattern.stock]),
        -leftover if goal == "leftover" else 0,
        len(patterns) + len(by_length),
        len(patterns),
        sum(problem.made(by_length)),
        -leftover,
    )
