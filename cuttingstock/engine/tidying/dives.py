"""Column generation for set-ups, where it pays within the time that tidying usually takes."""

from collections.abc import Sequence

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Problem, Solution

# With fewer runs, or shorter ones, recutting finds the same plans sooner.
LEAST_RUNS = 16
LEAST_BARS_PER_RUN = 2
# A greater plan is too much for one dive, and gains little from those on its parts.
MOST_RUNS = 100
MOST_SIZES = 160
# For each run of the plan: some milliseconds. Without a gain, the dives stop at a share of it.
WORK_PER_RUN = 5_000_000
MOST_WORK = 300_000_000
TRIAL_SHARE = 0.25


def dives_pay(problem: Problem, solution: Solution) -> bool:
    runs, bars = len(solution), sum(solution.values())
    is_blind = problem.variant.recutting(problem, problem.demands).check  # they see no sequences
    is_too_great = runs > MOST_RUNS or len(problem.sizes) > MOST_SIZES
    has_long_runs = runs >= LEAST_RUNS and bars >= LEAST_BARS_PER_RUN * runs
    return has_long_runs and not (is_too_great or is_blind)


def by_dives(problem: Problem, first: Solution, most: Sequence[int], budget: Budget) -> Solution:
    """Return a solution with fewer patterns that needs no other bars, or else the given one."""
    # Only these orders load it.
    from cuttingstock.engine.setups.neighbourhoods import Neighbourhoods

    neighbourhoods = Neighbourhoods(problem, most, seed=0)
    work = min(WORK_PER_RUN * len(first), MOST_WORK)
    solution = neighbourhoods.afresh(first, budget)
    while not budget.spent():
        has_gained = len(solution) < len(first)
        if neighbourhoods.work >= (work if has_gained else TRIAL_SHARE * work):
            break
        solution = neighbourhoods.step(solution, budget)
    return min(first, solution, key=len)
