"""Cut some of a plan's bars anew in fewer runs, by the compiled dive."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.setups.kernels import dive as dives
from cuttingstock.engine.setups.kernels import simplex
from cuttingstock.engine.setups.kernels.dive import Dive, Style, advance
from cuttingstock.engine.setups.kernels.pricing import Table
from cuttingstock.engine.setups.kernels.rest import HEAD_FIELDS, Pool, Rest
from cuttingstock.engine.setups.kernels.simplex import Lp

# Work between two looks at the budget: some hundredths of a second.
SLICE = 20_000_000
# A cell is about as long as a bar's average waste, so that tight fits are told apart.
FEWEST_CELLS, MOST_CELLS = 400, 3000
LINKS = 200_000
PATTERNS_PER_ITEM = 30
WIDEST = 24  # different items in one pattern


class Part(NamedTuple):
    """Pieces to cut from some bars, and patterns to start from."""

    needs: dict[int, int]
    most: dict[int, int]
    supplies: dict[int, int]
    patterns: Sequence[Pattern]


class Diver:
    """Dives on the parts of one problem, one at a time."""

    def __init__(self, problem: Problem, barred_wastes: Sequence[range], seed: int) -> None:
        self.problem, self.work = problem, 0
        self._barred = barred_wastes or [range(0)] * len(problem.costs)
        self._random = np.random.default_rng(seed)
        self._links = np.empty((LINKS, 2), np.int64)

    def recut(
        self, part: Part, most_runs: int, style: Style, retries: int, budget: Budget
    ) -> Solution | None:
        """Return the plan with the fewest runs that the dive meets, if it has at most so many."""
        items, stocks = list(part.needs), list(part.supplies)
        rest = self._rest(part)
        width = min(len(items), WIDEST)
        pool = _pool(len(part.patterns) + PATTERNS_PER_ITEM * (len(items) + 5), width)
        lp = _lp(len(items), len(stocks), len(pool.costs))
        lp.state[simplex.PATTERNS] = self._seed(pool, part)
        table, dive = self._table(rest), self._dive(most_runs, width, len(lp.values), retries)
        while not budget.spent() and not advance(rest, pool, lp, table, dive, style, SLICE):
            pass
        self.work += int(lp.state[simplex.WORK])
        found: Counter[Pattern] = Counter()
        for p, (stock, _, cuts, bars) in enumerate(
            dive.best.heads[: dive.state[dives.FOUND]].tolist()
        ):
            own = (items[item] for item in dive.best.items[p, :cuts].tolist())
            counts = dive.best.counts[p, :cuts].tolist()
            found[Pattern(stocks[stock], tuple(sorted(zip(own, counts, strict=True))))] += bars
        return dict(found) or None

    def _rest(self, part: Part) -> Rest:
        problem = self.problem
        return Rest(
            integers([problem.sizes[item] for item in part.needs]),
            integers(list(part.needs.values())),
            integers([part.most[item] for item in part.needs]),
            _ints(len(part.needs)),
            integers([problem.capacities[stock] for stock in part.supplies]),
            integers(list(part.supplies.values())),
            integers([(self._barred[k].start, self._barred[k].stop) for k in part.supplies]),
            min(problem.max_pieces, 1 << 60),
        )

    def _seed(self, pool: Pool, part: Part) -> int:
        """Write the part's patterns that the pool can hold, and count them."""
        item_of = {item: place for place, item in enumerate(part.needs)}
        stock_of = {stock: place for place, stock in enumerate(part.supplies)}
        seeds = [p for p in part.patterns if len(p.cuts) <= WIDEST and p.stock in stock_of]
        for p, pattern in enumerate(seeds):
            cuts = len(pattern.cuts)
            pool.heads[p] = stock_of[pattern.stock], self.problem.waste(pattern), cuts, 0
            pool.items[p, :cuts] = [item_of[item] for item, _ in pattern.cuts]
            pool.counts[p, :cuts] = [count for _, count in pattern.cuts]
        return len(seeds)

    def _table(self, rest: Rest) -> Table:
        longest = int(rest.capacities.max())
        bars = rest.supplies.astype(float)
        waste = (
            bars @ rest.capacities - rest.needs.clip(0).astype(float) @ rest.sizes
        ) / bars.sum()
        wanted = min(max(longest / max(1.0, waste), FEWEST_CELLS), MOST_CELLS)
        per_cell = min(1 / math.gcd(*rest.sizes.tolist()), float(wanted) / longest)
        cells = int(longest * per_cell) + 2
        pieces = np.minimum(np.minimum(rest.most, longest // rest.sizes), rest.max_pieces).sum()
        return Table(_ints(pieces, 2), np.empty(cells), _ints(cells, 3), self._links, per_cell)

    def _dive(self, most_runs: int, width: int, rows: int, retries: int) -> Dive:
        state, depths = np.zeros(dives.DIVE_FIELDS, np.int64), most_runs + 1
        state[[dives.DEPTH, dives.MOST, dives.RETRIES]] = dives.UNSTARTED, most_runs, retries
        return Dive(
            state,
            _ints(depths, dives.NODE_FIELDS),
            np.empty(depths),
            _pool(depths * dives.CHOICES, width),
            np.empty(depths * dives.CHOICES),
            np.empty(rows),
            self._random.random(509),
            _pool(depths, width),
        )


def _ints(*shape: int) -> Ints:
    return np.empty(shape, np.int64)


def _pool(patterns: int, width: int) -> Pool:
    items, counts = _ints(2, patterns, width)
    return Pool(_ints(patterns, HEAD_FIELDS), items, counts, np.empty(patterns))


def _lp(items: int, stocks: int, patterns: int) -> Lp:
    rows, state = items + stocks, np.zeros(simplex.LP_FIELDS, np.int64)
    places = _ints(items), _ints(patterns), _ints(rows)
    return Lp(state, *places, np.empty((rows, rows)), *np.empty((4, rows)))
