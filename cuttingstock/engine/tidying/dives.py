"""Column generation for set-ups, where it pays within the time that tidying usually takes."""

from collections.abc import Sequence

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Problem, Solution

# With fewer runs, or shorter ones, recutting finds the same plans sooner.
LEAST_RUNS = 14
LEAST_BARS_PER_RUN = 1.5
# For each run of the plan: about ten milliseconds.
WORK_PER_RUN = 7_000_000
MOST_WORK = 600_000_000


def by_dives(problem: Problem, solution: Solution, most: Sequence[int], budget: Budget) -> Solution:
    """Return a solution with no more patterns that needs no other bars."""
    runs, bars = len(solution), sum(solution.values())
    if runs < LEAST_RUNS or bars < LEAST_BARS_PER_RUN * runs or budget.spent():
        return solution
    if problem.variant.recutting(problem, most).check:  # dives do not see sequences
        return solution
    from cuttingstock.engine.setups.neighbourhoods import (
        Neighbourhoods,
    )  # small orders start sooner

    neighbourhoods, work = (
        Neighbourhoods(problem, most, seed=0),
        min(WORK_PER_RUN * runs, MOST_WORK),
    )
    solution = neighbourhoods.afresh(solution, budget)
    while neighbourhoods.work < work and not budget.spent():
        solution = neighbourhoods.step(solution, budget)
    return solution
