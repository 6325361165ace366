"""Swap pieces between patterns where that saves changes of the saw's angle."""

from itertools import combinations, islice, product

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.mitres.sequencer import QUICK_STEPS, Mitres

# Swaps looked at in one pass, and passes: a few tenths of a second in all.
MOST_SWAPS = 10_000
MOST_PASSES = 4


def fewer_changes(problem: Problem, mitres: Mitres, solution: Solution, budget: Budget) -> Solution:
    """Only patterns with equally many bars swap, so the cost and the number of patterns stay."""

    def changes(pattern: Pattern) -> int:
        shapes, sequencer = mitres.shapes_in(pattern), mitres.sequencer
        return sequencer.changes(sequencer.best(shapes, problem.waste(pattern), True, QUICK_STEPS))

    patterns, bars = list(solution), list(solution.values())
    counts = [changes(pattern) for pattern in patterns]
    for _ in range(MOST_PASSES):
        before = sum(counts)
        swaps = (
            (one, other, given, taken)
            for one, other in combinations(range(len(patterns)), 2)
            if bars[one] == bars[other] and counts[one] + counts[other]
            for (given, _), (taken, _) in product(patterns[one].cuts, patterns[other].cuts)
            if mitres.shapes[given] != mitres.shapes[taken]
        )
        for one, other, given, taken in islice(swaps, MOST_SWAPS):
            if budget.spent():
                break
            pair = _swapped(patterns[one], given, taken), _swapped(patterns[other], taken, given)
            if pair[0] and pair[1] and problem.fits(pair[0]) and problem.fits(pair[1]):
                after = changes(pair[0]), changes(pair[1])
                if sum(after) < counts[one] + counts[other]:
                    patterns[one], patterns[other] = pair[0], pair[1]
                    counts[one], counts[other] = after
        if sum(counts) == before:
            break
    swapped: Solution = {}
    for pattern, count in zip(patterns, bars, strict=True):
        swapped[pattern] = swapped.get(pattern, 0) + count
    return swapped


def _swapped(pattern: Pattern, out: int, into: int) -> Pattern | None:
    """Return None if an earlier swap has taken the piece away."""
    return pattern.changed(out, -1).changed(into, 1) if out in dict(pattern.cuts) else None
