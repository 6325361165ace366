"""Step 7: choose a tidier plan among those of equal cost."""

from collections import Counter
from collections.abc import Sequence

from cuttingstock.engine.budget import Budget
from cuttingstock.engine.problem import Pattern, Problem, Solution

__all__ = ["compile_kernels", "release_free_bars", "tidy"]


def tidy(
    problem: Problem,
    solution: Solution,
    *,
    goal: str,
    most: Sequence[int],
    kerf: int,
    budget: Budget,
) -> Solution:
    """Return a solution that costs no more."""
    return release_free_bars(problem, solution, budget)


def release_free_bars(problem: Problem, solution: Solution, budget: Budget) -> Solution:
    """Move all pieces of a free bar onto another bar that has room for them."""
    result = Counter(solution)
    for source in [pattern for pattern in solution if not problem.costs[pattern.stock]]:
        for target in list(result):
            if budget.spent():
                break
            cuts = Counter(dict(source.cuts)) + Counter(dict(target.cuts))
            joined = Pattern(target.stock, tuple(sorted(cuts.items())))
            if (
                source != target
                and problem.waste(joined) >= 0
                and cuts.total() <= problem.max_pieces
            ):
                bars = min(result[source], result[target])
                result.update({source: -bars, target: -bars, joined: bars})
    return dict(+result)


def compile_kernels() -> None:
    """Run each kernel once."""
