"""Try every way to share the bars among a few runs. Where none can be filled, that is a proof.

Balas' algorithm over all runs would branch on thousands of near twins. Here the lengths of the
runs come first, and each quantity is then a coin problem with few answers.
"""

from collections.abc import Generator, Iterator

import numpy as np

from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.problem import Pattern, Solution
from cuttingstock.engine.setups.kernels.exhaustion import FOUND, ITEM_FIELDS, UNDECIDED, fill_runs
from cuttingstock.engine.setups.relaxed import Relaxed

# Beyond these there are too many ways, and sums would not fit the kernel's integers.
MOST_RUNS = 9
MOST_LENGTH = 1 << 60
TABULATED = 600  # greater quantities are not solved as coin problems beforehand
# Steps between two pauses. Preparing one way to share the bars costs about as much as WAY_STEPS.
SLICE_STEPS = 1_000_000
WAY_STEPS = 300

Run = tuple[int, int]
"""A number of bars, and their stock."""


class Undecided(Exception):
    """Some way to share the bars was not searched to its end."""


def exhaust(
    relaxed: Relaxed, runs: int, money: int, steps_each: int
) -> Generator[None, None, Solution | None]:
    """Find a plan of just that many runs within the money, or prove that none is. It pauses."""
    problem, most = relaxed.problem, relaxed.most
    if runs > MOST_RUNS or max(problem.capacities) * sum(most) * runs > MOST_LENGTH:
        raise Undecided
    items = np.zeros((len(most), ITEM_FIELDS), np.int64)
    items[:, :3] = integers([problem.sizes, problem.demands, most]).T
    places = np.empty(min(max(most) + 1, TABULATED), np.int64)
    counts = np.zeros((len(items), runs), np.int64)
    length = sum(size * count for size, count in zip(problem.sizes, problem.demands, strict=True))
    slots, work, is_proved = min(problem.max_pieces, sum(most)), 0, True
    first = max(most), len(problem.costs) - 1
    for way in _ways(relaxed, runs, first, money, length, list(problem.supplies)):
        work += WAY_STEPS
        if work > SLICE_STEPS:
            work = 0
            yield
        if not way:
            continue
        spare = sum(bars * problem.capacities[stock] for bars, stock in way) - length
        table = _table(relaxed, way, slots)
        outcome, steps = fill_runs(items, table, counts, places, spare, steps_each)
        is_proved &= outcome != UNDECIDED
        if outcome == FOUND:
            return _solution(relaxed, way, counts.T.tolist())
        work += steps
    if not is_proved:
        raise Undecided
    return None


def _ways(
    relaxed: Relaxed, runs: int, highest: Run, money: int, length: int, supplies: list[int]
) -> Iterator[tuple[Run, ...]]:
    """Yield descending runs that hold the length. An empty way stands for each dead end."""
    problem = relaxed.problem
    longest, cheapest = max(problem.capacities), min(problem.costs)
    for stock, (capacity, cost) in enumerate(zip(problem.capacities, problem.costs, strict=True)):
        most = min(highest[0] - (stock > highest[1]), supplies[stock])
        most = min(most, (money - (runs - 1) * cheapest) // cost) if cost else most
        least = max(1, -(-length // (capacity + (runs - 1) * longest)))
        for bars in range(most, least - 1, -1):
            run = bars, stock
            if runs == 1:
                yield (run,)
                continue
            supplies[stock] -= bars
            left = money - bars * cost, length - bars * capacity
            for rest in _ways(relaxed, runs - 1, run, *left, supplies):
                yield rest and (run, *rest)
            supplies[stock] += bars
    yield ()


def _table(relaxed: Relaxed, way: tuple[Run, ...], slots: int) -> np.ndarray:
    rows = []
    for before, (bars, stock) in zip((None, *way), way, strict=False):
        room, barred = relaxed.problem.capacities[stock], relaxed.barred_wastes[stock]
        rows.append((bars, room, slots, barred.start, barred.stop, before == (bars, stock)))
    return integers(rows)


def _solution(relaxed: Relaxed, way: tuple[Run, ...], counts: list[list[int]]) -> Solution:
    solution: Solution = {}
    for (bars, stock), own in zip(way, counts, strict=True):
        cuts = tuple((item, count) for item, count in enumerate(own) if count)
        if cuts:
            pattern = Pattern(relaxed.stocks[stock], cuts)
            solution[pattern] = solution.get(pattern, 0) + bars
    return solution
