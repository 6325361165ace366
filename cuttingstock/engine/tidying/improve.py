"""Run the compiled search on a solution, in slices, until it stops improving."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.tidying.arrays import (
    FREE_BARS,
    HUGE,
    LONGEST,
    MOST_PARTS,
    PATTERNS,
    PIECES,
    WASTE,
    WIDTH,
    Shop,
    Table,
    ints,
    new_draft,
    new_group,
    new_trail,
)
from cuttingstock.engine.tidying.recut import Aim, search
from cuttingstock.engine.variant import Recutting

# Work between two looks at the budget: about a hundredth of a second.
SLICE = 1_000_000
# More extras than this are of no use, since no pattern has as many bars; sums of them fit 64 bits.
MOST_EXTRAS = 2**45
# The table has at most about this many places for cuts; patterns too wide for it stay as they are.
TABLE_CELLS = 2_000_000
SEED = 0x2545F4914F6CDD1D


class Effort(NamedTuple):
    """Limits on a search, in steps of the search for pieces."""

    patience: int  # since the last improvement
    total: int


def improve(
    problem: Problem,
    solution: Solution,
    most: Sequence[int],
    aim: Aim,
    effort: Effort,
    budget: Budget,
    seed: int = SEED,
) -> Solution:
    """Return the best solution that the search meets: the given one, unless another is better."""
    if budget.spent() or not solution:
        return solution
    rows = 2 * len(solution) + 20 * MOST_PARTS
    widest = max(len(pattern.cuts) for pattern in solution)
    width = min(len(problem.sizes), 2 * widest + 32, max(32, TABLE_CELLS // rows))
    recutting = problem.variant.recutting(problem, most)
    held = replace(problem, capacities=tuple(recutting.capacities))
    movable = {
        p: bars for p, bars in solution.items() if len(p.cuts) <= width and held.waste(p) >= 0
    }
    if not movable:
        return solution
    table = _table(held, solution, movable, rows, width)
    best = Table(*(array.copy() for array in table))
    shop = _shop(problem, most, recutting)
    group_width = min(len(problem.sizes), MOST_PARTS * width)
    scratch = new_group(len(problem.sizes)), new_draft(group_width), new_trail(group_width)
    check, chance = recutting.check, np.array([seed], np.int64)

    work, improved = 0, 0
    while not budget.spent():
        allowed = min(SLICE, effort.total - work, improved + effort.patience - work)
        done, improved_at = search(shop, table, best, *scratch, check, aim, chance, allowed)
        if not done:
            break
        if improved_at:
            improved = work + improved_at
        work += done
    if not improved:
        return solution
    recut = _solution(best)
    for pattern in recut:  # a sequencer must see them, in case pieces are taken off later
        problem.variant.fits(problem, pattern)
    return dict(Counter(solution) - Counter(movable) + recut)


def _clamped(values: Sequence[int], limit: int) -> Ints:
    return np.array([min(value, limit) for value in values], np.int64)


def _shop(problem: Problem, most: Sequence[int], recutting: Recutting) -> Shop:
    extras = [high - low for high, low in zip(most, problem.demands, strict=True)]
    barred = recutting.barred_wastes or [range(0)] * len(problem.costs)
    return Shop(
        sizes=np.array(problem.sizes, np.int64),
        extras=_clamped(extras, MOST_EXTRAS),
        capacities=np.array(recutting.capacities, np.int64),
        costs=_clamped(problem.costs, HUGE),
        barred_wastes=np.array([(each.start, each.stop) for each in barred], np.int64),
        max_pieces=min(problem.max_pieces, HUGE),
    )


def _table(problem: Problem, solution: Solution, movable: Solution, rows: int, width: int) -> Table:
    made = problem.made(solution)
    surplus = np.array(made, np.int64) - np.array(problem.demands, np.int64)
    unused = _clamped(problem.supplies, HUGE)
    table = Table(ints(rows, 4), ints(rows, width), ints(rows, width), surplus, unused, ints(5))
    for pattern, bars in solution.items():
        unused[pattern.stock] -= bars
        if not problem.costs[pattern.stock]:
            table.tally[FREE_BARS] += bars
    listed = sorted(movable.items())
    table.rows[: len(listed)] = [
        (pattern.stock, bars, problem.waste(pattern), len(pattern.cuts)) for pattern, bars in listed
    ]
    filled = np.arange(width, dtype=np.int64) < table.rows[:, WIDTH, None]
    table.items[filled] = [item for pattern, _ in listed for item, _ in pattern.cuts]
    table.counts[filled] = [count for pattern, _ in listed for _, count in pattern.cuts]
    table.tally[PATTERNS] = len(movable)
    table.tally[PIECES] = sum(made)
    table.tally[LONGEST] = table.rows[:, WASTE].max()
    return table


def _solution(table: Table) -> Counter[Pattern]:
    solution: Counter[Pattern] = Counter()
    for row, (stock, bars, _, cuts) in enumerate(table.rows[: table.tally[PATTERNS]].tolist()):
        items, counts = table.items[row, :cuts].tolist(), table.counts[row, :cuts].tolist()
        solution[Pattern(stock, tuple(zip(items, counts, strict=True)))] += bars
    return solution
