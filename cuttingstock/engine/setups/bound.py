"""The LP over all runs, as an exact lower bound on the set-ups that some money allows.

Give each item an integer value and each bar a charge, and let no run be worth more than V net of
its bars. The runs of a plan are together worth the demand, less the charges of all that the money
buys. So there are at least that many V of them, whatever the values are.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cuttingstock.engine.compiled import Floats
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node, repeats
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.knapsack_method import KnapsackMethod
from cuttingstock.engine.relaxation.lp import linear_program
from cuttingstock.engine.relaxation.lp.interface import Vectors
from cuttingstock.engine.relaxation.pricing import VALUE_RANGE, Pricer, Prices
from cuttingstock.engine.setups.relaxed import Relaxed

# Runs that differ by less than one part in this many are priced together.
LEVEL_PARTS = 20
COLUMNS_PER_LEVEL = 5
ARTIFICIAL_COST = 100.0
LEAST_GAIN = 1e-6
MOST_ITEMS = 400


class RunBound:
    def __init__(self, relaxed: Relaxed, money: int, lp: str, budget: Budget) -> None:
        problem = self._problem = relaxed.problem
        self._money, self._budget, self._lp = money, budget, linear_program(lp)
        self._bars = [relaxed.most_bars(stock, money) for stock in range(len(problem.costs))]
        self._most = integers(relaxed.most)
        self._root = replace(Node.root(problem), ceilings=self._most)
        room, _ = self._root.mix.most_worth(problem.capacities, money)
        self._spare = room - self._root.total_size
        self._method = KnapsackMethod.suited_to(problem)
        self._prices = np.array([cost / max(1, *problem.costs) for cost in problem.costs], float)
        self._known: set[Pattern] = set()
        self._add_rows()

    def rounds(self, patterns: Iterable[Pattern]) -> Iterator[int]:
        """Generate columns, and yield a bound after each round."""
        self._add(patterns)
        while (optimum := self._lp.solve(self._budget)) is not None:
            bound, improving = self._price(optimum.duals)
            yield bound
            if bound >= optimum.value - LEAST_GAIN or not self._add(improving):
                return

    def _add_rows(self) -> None:
        """The items, the stocks and the money; and an artificial for each item."""
        items, problem = len(self._most), self._problem
        rows = items + len(self._bars) + 1
        self._lp.add_rows(Vectors.from_dense(np.empty((rows, 0))))
        lower = np.concatenate([self._root.demands, np.full(rows - items, -np.inf)])
        upper = np.array([*self._most, *self._bars, self._money / max(1, *problem.costs)], float)
        self._lp.set_row_bounds(np.arange(rows, dtype=np.int64), lower, upper)
        self._lp.add_columns(
            np.full(items, ARTIFICIAL_COST, float), Vectors.from_dense(np.eye(items, rows))
        )

    def _longest_run(self, pattern: Pattern) -> int:
        run = min(repeats(pattern, self._most), self._bars[pattern.stock])
        return min(run, self._spare // waste) if (waste := self._problem.waste(pattern)) else run

    def _add(self, patterns: Iterable[Pattern]) -> int:
        """A column is one bar, and costs its share of the pattern's longest run."""
        new = [p for p in dict.fromkeys(patterns) if p not in self._known]
        self._known.update(new)
        new = [pattern for pattern in new if self._longest_run(pattern) > 0]
        entries = np.zeros((len(new), len(self._most) + len(self._bars) + 1))
        for column, (stock, cuts) in zip(entries, new, strict=True):
            column[[item for item, _ in cuts]] = [count for _, count in cuts]
            column[[len(self._most) + stock, -1]] = 1, self._prices[stock]
        if new:
            costs = np.array([1 / self._longest_run(pattern) for pattern in new], float)
            self._lp.add_columns(costs, Vectors.from_dense(entries))
        return len(new)

    def _price(self, duals: Floats) -> tuple[int, list[Pattern]]:
        items, problem = len(self._most), self._problem
        charged = np.maximum(0, -duals[items:-1] - duals[-1] * self._prices)
        fitting = np.minimum(self._most, max(problem.capacities) // integers(problem.sizes) + 1)
        most_value = float(np.abs(duals[:items]) @ fitting)
        scale = VALUE_RANGE / max(most_value, float(charged.max()) + 1)
        values, charges = (
            (duals[:items] * scale).astype(np.int64),
            (charged * scale).astype(np.int64),
        )
        best, improving = 1, []
        for shortest, longest in _levels(min(int(self._most.max()), max(self._bars))):
            pricer = self._pricer(shortest)
            if not pricer.has_patterns:
                break
            floors = charges + int(scale * (1 + LEAST_GAIN) / longest)
            found, worths = pricer.search(Prices(values, integers([]), floors, margin=1))
            gains = (worths[stock] - int(charges[stock]) for stock in pricer.open_stocks)
            best = max(best, longest * max(gains))
            improving += columns.unpack(found)[:COLUMNS_PER_LEVEL]
            improving += columns.unpack(found)[-1:]  # the best comes last
        paid, _ = self._root.mix.most_worth(charges.tolist(), self._money)
        return -((paid - self._root.total(values.tolist())) // best), improving

    def _pricer(self, run: int) -> Pricer:
        """Return the pricer of the patterns that can be cut at least that often."""
        mix = replace(self._root.mix, most=tuple(n if n >= run else 0 for n in self._bars))
        node = replace(self._root, ceilings=self._most // run, mix=mix)
        max_waste = min(self._spare // run, max(self._problem.capacities))
        return Pricer(node, subset_rows.no_rows(), max_waste, self._method, self._budget)


def _levels(longest_run: int) -> Iterator[tuple[int, int]]:
    shortest = 1
    while shortest <= longest_run:
        longest = min(longest_run, shortest + shortest // LEVEL_PARTS)
        yield shortest, longest
        shortest = longest + 1
