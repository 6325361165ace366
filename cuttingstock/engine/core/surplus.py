"""Take the pieces that nobody ordered out of a solution."""

import operator
from collections import Counter, defaultdict

from cuttingstock.engine.core.node import repeats
from cuttingstock.engine.core.problem import Pattern, Problem, Solution


def trimmed(problem: Problem, solution: Solution) -> Solution | None:
    """Return the solution with the least surplus, or None if it makes too few or too many."""
    surplus = list(map(operator.sub, problem.made(solution), problem.demands))
    if min(surplus) < 0:  # rounded LP counts may fall short
        return None
    solution = {pattern: bars for pattern, bars in solution.items() if bars}
    if not any(surplus):
        return solution
    if problem.variant.pieces_come_off:
        return without_surplus(solution, surplus)
    solution = _without_spare_pieces(problem, solution, surplus)
    return solution if all(map(operator.le, problem.made(solution), problem.most)) else None


def _without_spare_pieces(problem: Problem, solution: Solution, surplus: list[int]) -> Solution:
    """Drop the bars that hold only surplus, and then each piece that its bar can do without."""
    bars_of = Counter(solution)
    for pattern in sorted(solution, key=lambda pattern: -problem.costs[pattern.stock]):
        dropped = min(bars_of[pattern], repeats(pattern, surplus))
        bars_of[pattern] -= dropped
        for item, count in pattern.cuts:
            surplus[item] -= dropped * count
    waiting = list(+bars_of)
    while waiting:
        pattern = waiting.pop()
        for item, count in pattern.cuts:
            pieces = _spare_pieces(problem, pattern, item, min(count, surplus[item]))
            if pieces and (bars := min(bars_of[pattern], surplus[item] // pieces)):
                leaner = pattern.changed(item, -pieces)
                bars_of.update({pattern: -bars, leaner: bars})
                surplus[item] -= pieces * bars
                waiting.append(leaner)
    return {pattern: bars for pattern, bars in bars_of.items() if bars and pattern.cuts}


def _spare_pieces(problem: Problem, pattern: Pattern, item: int, most: int) -> int:
    """Return how many of the item can come off: `most`, one or none."""
    fitting = (n for n in (most, min(most, 1)) if problem.fits(pattern.changed(item, -n)))
    return next(fitting, 0)


def without_surplus(solution: Solution, surpluses: list[int]) -> Solution:
    """Take that many of each item off, and drop the bars that this empties."""
    groups = [(pattern.stock, dict(pattern.cuts), bars) for pattern, bars in solution.items()]
    holders = defaultdict(list)
    for index, (_, cuts, _) in enumerate(groups):
        for item in cuts:
            holders[item].append(index)

    def take_off(index: int, item: int, pieces: int, bars: int) -> None:
        stock, cuts, all_bars = groups[index]
        groups[index] = (stock, cuts, all_bars - bars)
        for other in cuts.keys() - {item}:
            holders[other].append(len(groups))
        groups.append((stock, {**cuts, item: cuts[item] - pieces}, bars))

    for item, surplus in enumerate(surpluses):
        for index in reversed(holders[item] if surplus else ()):
            _, cuts, bars = groups[index]
            emptied = min(bars, surplus // cuts[item])
            if emptied:
                take_off(index, item, cuts[item], emptied)
                surplus -= emptied * cuts[item]
            if surplus and emptied < bars:
                take_off(index, item, surplus, 1)
                surplus = 0

    exact: Counter[Pattern] = Counter()
    for stock, cuts, bars in groups:
        if bars and any(cuts.values()):
            exact[Pattern(stock, tuple(cut for cut in cuts.items() if cut[1]))] += bars
    return dict(exact)
