"""Step 7: choose a tidier plan among those of equal cost."""

from collections.abc import Sequence
from random import Random

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Problem, Solution
from cuttingstock.engine.tidying import bounds
from cuttingstock.engine.tidying.arrays import FREE_BARS, LONGEST, PATTERNS, PIECES
from cuttingstock.engine.tidying.dives import by_dives, dives_pay
from cuttingstock.engine.tidying.improve import Effort, improve
from cuttingstock.engine.tidying.recut import Aim
from cuttingstock.engine.tidying.runs import in_long_runs

__all__ = ["release_free_bars", "shake_patterns", "shed_extras", "tidy", "with_long_leftover"]

# Each search has a weight, and may do that many times this work: some hundredths of a second.
# Four times as much saves about one pattern in a hundred.
UNIT_WORK = 2_000_000
RELEASE_WEIGHT = 6
EXACT_WEIGHT = 7
SHORT_WEIGHT = 3  # for at most FEW_BARS, where the last gain comes early
FEW_BARS = 40
EXTRAS_WEIGHT = 45  # orders that allow extras come from mills, where set-ups cost most
LEFTOVER_WEIGHT = 10
POLISH_WEIGHT = 1
SHAKE_WEIGHT = 3
# A search gives up after this work without a gain, for each unit of weight. On random orders of
# 5 to 24 lengths, the wait for the last gain grew about as bars × lengths².
LEAST_PATIENCE = 15_000
PATIENCE_FACTOR = 110
PATIENCE_BARS = 250  # more bars add no patience, so that a short list stays quick
PATIENCE_SHARE = 0.25  # of the work, at most; a search with extras may wait for all of it
# Plans of this many patterns get the work once more, up to MOST_ROUNDS times in all.
PATTERNS_PER_ROUND = 500
MOST_ROUNDS = 3


def tidy(
    problem: Problem,
    solution: Solution,
    *,
    goal: str,
    most: Sequence[int],
    kerf: int,
    budget: Budget,
    again: bool = False,
) -> Solution:
    """Return a solution that costs no more, and is tidy by the goal, "patterns" or "leftover".

    The given solution makes exactly the demands; the result may make up to `most` of each item.
    With `again`, its free bars and its leftover have been seen to already. Sizes may repeat.
    """
    if not solution or budget.spent():
        return solution
    if not again:
        solution = release_free_bars(problem, solution, budget)
    if goal == "leftover" and not again:
        solution = _gather_waste(problem, solution, problem.demands, kerf, budget, may_split=True)
    kept = max(map(problem.waste, solution)) if goal == "leftover" else 0
    solution = _save_patterns(problem, solution, most, kept if kept > kerf else 0, budget)
    return with_long_leftover(problem, solution, most, kerf, budget)


def release_free_bars(problem: Problem, solution: Solution, budget: Budget) -> Solution:
    """Gather the pieces onto fewer of the bars that cost nothing, at no higher cost."""
    if all(problem.costs[pattern.stock] for pattern in solution):
        return solution
    effort = _effort(problem, solution, RELEASE_WEIGHT)
    aim = Aim(FREE_BARS, bounds.fewest_free_bars(problem, problem.cost(solution)), True, 0)
    return improve(problem, solution, problem.demands, aim, effort, budget)


def shake_patterns(
    problem: Problem, solution: Solution, most: Sequence[int], chance: Random, budget: Budget
) -> Solution:
    """Make one short search for fewer patterns, which goes another way each time."""
    effort, seed = _effort(problem, solution, SHAKE_WEIGHT), chance.randrange(1, 1 << 62)
    return improve(problem, solution, most, Aim(PATTERNS, 0, False, 0), effort, budget, seed)


def with_long_leftover(
    problem: Problem, solution: Solution, most: Sequence[int], kerf: int, budget: Budget
) -> Solution:
    """Gather the waste on one bar, without adding a pattern or a piece."""
    return _gather_waste(problem, solution, most, kerf, budget, may_split=False)


def shed_extras(
    problem: Problem, solution: Solution, most: Sequence[int], budget: Budget
) -> Solution:
    """Do with fewer extra pieces, without adding a pattern."""
    if tuple(problem.made(solution)) == problem.demands:
        return solution
    aim = Aim(PIECES, sum(problem.demands), False, 0)
    effort = _effort(problem, solution, RELEASE_WEIGHT)
    return improve(problem, solution, most, aim, effort, budget)


def _save_patterns(
    problem: Problem, solution: Solution, most: Sequence[int], kept: int, budget: Budget
) -> Solution:
    """Find few patterns without extra pieces, then fewer with them, then do with fewer extras."""

    def fewer_patterns(start: Solution, limits: Sequence[int], weight: int) -> Solution:
        aim = Aim(
            PATTERNS, bounds.fewest_patterns(problem, limits, problem.cost(start)), False, kept
        )
        share = PATIENCE_SHARE if tuple(limits) == problem.demands else 1
        return improve(problem, start, limits, aim, _effort(problem, start, weight, share), budget)

    if not kept:
        solution = in_long_runs(problem, solution, budget)
    is_short = sum(solution.values()) <= FEW_BARS
    exact = fewer_patterns(solution, problem.demands, SHORT_WEIGHT if is_short else EXACT_WEIGHT)
    has_extras = tuple(most) != problem.demands
    if not kept and dives_pay(problem, exact):
        fewer = by_dives(problem, exact, most, budget)
        if has_extras or fewer is not exact:
            fewer = fewer_patterns(fewer, most, EXACT_WEIGHT if has_extras else SHORT_WEIGHT)
    else:
        fewer = fewer_patterns(exact, most, EXTRAS_WEIGHT) if has_extras else exact
    if len(fewer) >= len(exact):
        return exact
    aim = Aim(PIECES, sum(problem.demands), False, kept)  # met at once if there are none
    return improve(problem, fewer, most, aim, _effort(problem, fewer, POLISH_WEIGHT), budget)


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
    effort = _effort(problem, solution, LEFTOVER_WEIGHT if may_split else POLISH_WEIGHT)
    return improve(problem, solution, most, Aim(LONGEST, -longest, may_split, 0), effort, budget)


def _effort(
    problem: Problem, solution: Solution, weight: int, share: float = PATIENCE_SHARE
) -> Effort:
    lengths = len(problem.sizes) + len(problem.capacities) - 1
    bars = min(sum(solution.values()), PATIENCE_BARS)
    patience = LEAST_PATIENCE + PATIENCE_FACTOR * bars * lengths**2
    rounds = min(MOST_ROUNDS, 1 + len(solution) // PATTERNS_PER_ROUND)
    return Effort(weight * min(patience, int(UNIT_WORK * share)), weight * UNIT_WORK * rounds)
