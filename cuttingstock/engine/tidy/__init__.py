"""Step 7: choose a tidier plan among those of equal cost."""

from collections.abc import Sequence

from cuttingstock.engine.budget import Budget
from cuttingstock.engine.problem import Pattern, Problem, Solution
from cuttingstock.engine.tidy import bounds
from cuttingstock.engine.tidy.arrays import FREE_BARS, LONGEST, PATTERNS, PIECES
from cuttingstock.engine.tidy.improve import Effort, improve
from cuttingstock.engine.tidy.search import Aim

__all__ = ["compile_kernels", "release_free_bars", "tidy"]

# The most work for a search of weight 1: about a tenth of a second.
UNIT_WORK = 10_000_000
# Patience grows with the cube of an order's size, and is at its full from this size on.
FULL_SIZE = 16
LEAST_PATIENCE = 20_000


def tidy(
    problem: Problem,
    solution: Solution,
    *,
    goal: str,
    most: Sequence[int],
    kerf: int,
    budget: Budget,
) -> Solution:
    """Return a solution that costs no more, and is tidy by the goal, "patterns" or "leftover"."""
    if not solution:
        return solution
    solution = release_free_bars(problem, solution, budget)
    if goal == "leftover":
        solution = _gather_waste(problem, solution, problem.demands, kerf, budget, may_split=True)
        longest = max(map(problem.waste, solution))
        return _save_patterns(problem, solution, most, longest if longest > kerf else 0, budget)
    solution = _save_patterns(problem, solution, most, 0, budget)
    return _gather_waste(problem, solution, most, kerf, budget, may_split=False)


def release_free_bars(problem: Problem, solution: Solution, budget: Budget) -> Solution:
    """Gather the pieces onto fewer of the bars that cost nothing, at no higher cost."""
    if all(problem.costs[pattern.stock] for pattern in solution):
        return solution
    aim = Aim(FREE_BARS, bounds.fewest_free_bars(problem, problem.cost(solution)), True, 0)
    return improve(problem, solution, problem.demands, aim, _effort(problem, solution, 2), budget)


def compile_kernels() -> None:
    """Run the one kernel that Python calls, which compiles the others."""
    problem = Problem((1,), (2,), (2,), (0,), (2,), max_pieces=2)
    release_free_bars(problem, {Pattern(0, ((0, 1),)): 2}, Budget(float("inf")))


def _save_patterns(
    problem: Problem, solution: Solution, most: Sequence[int], kept: int, budget: Budget
) -> Solution:
    """Find few patterns without extra pieces, then fewer with them, then do with fewer extras."""
    aim = Aim(PATTERNS, bounds.fewest_patterns(problem), False, kept)
    exact = improve(problem, solution, problem.demands, aim, _effort(problem, solution, 4), budget)
    if tuple(most) == problem.demands:
        return exact
    fewer = improve(problem, exact, most, aim, _effort(problem, solution, 12), budget)
    if len(fewer) == len(exact):
        return exact
    aim = Aim(PIECES, sum(problem.demands), False, kept)
    return improve(problem, fewer, most, aim, _effort(problem, fewer, 1), budget)


def _gather_waste(
    problem: Problem,
    solution: Solution,
    most: Sequence[int],
    kerf: int,
    budget: Budget,
    *,
    may_split: bool,
) -> Solution:
    longest = bounds.longest_waste(problem, solution)
    if longest <= kerf:  # the last cut takes all of it
        return solution
    effort = _effort(problem, solution, 4 if may_split else 1)
    return improve(problem, solution, most, Aim(LONGEST, -longest, may_split, 0), effort, budget)


def _effort(problem: Problem, solution: Solution, weight: int) -> Effort:
    """Small orders have few plans, and so need little patience."""
    size = min(FULL_SIZE, len(problem.sizes) + len(problem.costs) // 2, 2 * sum(solution.values()))
    total = weight * UNIT_WORK
    return Effort(LEAST_PATIENCE + total * size**3 // FULL_SIZE**3 * 2 // 3, total)
