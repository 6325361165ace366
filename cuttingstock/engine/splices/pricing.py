"""Price bars by the usual knapsack, and on a grid the ways too, which gives an exact bound."""

import math
from fractions import Fraction
from typing import NamedTuple, Protocol

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node as PlainNode
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.relaxation.knapsack_method import KnapsackMethod
from cuttingstock.engine.relaxation.pricing import Pricer, Prices
from cuttingstock.engine.splices.grid import Grid
from cuttingstock.engine.splices.job import Group
from cuttingstock.engine.splices.master import Master

# The greatest dual becomes at most this integer, and a bar's worth at most the second.
DUAL_RANGE, WORTH_RANGE = 1 << 46, 1 << 57
# Of a bar's cost: a column that gains less is taken for rounding.
MARGIN = 2e-9

_NO_TRIPLES = np.empty((0, 3), np.int64)


class Priced(NamedTuple):
    groups: list[Group]
    bound: int = 0  # on the node's plans


class Pricing(Protocol):
    def price(self, duals: Floats, effort: int) -> Priced:
        """Price the master's node. A heuristic tries harder at a greater effort."""


class BarPricing:
    """The knapsack over the sizes of the menu."""

    def __init__(self, master: Master, budget: Budget, *, sizes_are_low: bool = False) -> None:
        self._master, self._budget, self._sizes_are_low = master, budget, sizes_are_low
        self._method: KnapsackMethod | None = None

    def factor(self, duals: Floats) -> int:
        """Return what the duals are multiplied by, to become integers."""
        master = self._master
        limits = master.limits(master.node)[master.given]
        fitting = np.minimum(limits, master.job.longest // master.sizes)
        worth = max(1.0, float(duals[master.given].clip(0) @ fitting))
        return max(1, int(min(DUAL_RANGE / max(1.0, np.abs(duals).max()), WORTH_RANGE / worth)))

    def bar_prices(self, duals: Floats) -> Floats:
        master = self._master
        costs = np.array([cost / master.scale for cost in master.job.costs], float)
        return np.asarray(costs - duals[master.stocks])

    def price(self, values: Ints, duals: Floats, factor: int) -> tuple[list[Group], list[int]]:
        """Return improving bars, and the most that a bar of each stock is worth."""
        master, job = self._master, self._master.job
        limits = master.limits(master.node)
        wanted, supplies = limits[master.given], limits[master.stocks]
        floors = ((self.bar_prices(duals) + MARGIN) * factor).astype(np.int64).clip(0) + 1
        longest = integers(job.capacities)[supplies > 0].max(initial=0)
        items = np.flatnonzero((wanted > 0) & (values > 0) & (master.sizes <= longest))[::-1]
        bars, worths = [], [0] * len(job.costs)
        if len(items):
            sizes = master.sizes[items].tolist()
            demands, on_hand = tuple(wanted[items].tolist()), tuple(supplies.tolist())
            problem = Problem(
                tuple(sizes), demands, job.capacities, job.costs, on_hand, job.max_pieces
            )
            self._method = self._method or KnapsackMethod.suited_to(problem)
            node = PlainNode.root(problem)
            pricer = Pricer(node, _NO_TRIPLES, int(longest), self._method, self._budget)
            found, worths = pricer.search(Prices(values[items], integers([]), floors, 1))
            for stock, cuts in columns.unpack(found):
                bars.append(Pattern(stock, tuple((sizes[item], n) for item, n in reversed(cuts))))
        for stock in np.flatnonzero((integers(job.uncut) > 0) & (supplies > 0)).tolist():
            is_alone = np.less_equal if self._sizes_are_low else np.equal
            alone = values * (is_alone(master.sizes, job.uncut[stock]) & (wanted > 0))
            worths[stock] = max(worths[stock], int(alone.max(initial=0)))
            if alone.max(initial=0) > floors[stock]:
                bars.append(Pattern(stock, ((int(master.sizes[alone.argmax()]), 1),)))
        return [Group(bars=(bar,)) for bar in bars], worths


class GridPricing:
    """Exact pricing of bars and ways. Its bound is the Lagrangian one, and holds for any duals."""

    def __init__(self, master: Master, grid: Grid, budget: Budget) -> None:
        self._master, self._grid = master, grid
        self._bars = BarPricing(master, budget, sizes_are_low=not grid.is_exact)

    def price(self, duals: Floats, effort: int) -> Priced:
        master, job, node = self._master, self._master.job, self._master.node
        factor = self._bars.factor(duals)
        whole = (duals * factor).astype(np.int64)
        values, taken = whole[master.given].clip(0), whole[master.taken]
        joint = job.joint_cost * factor // master.scale - int(whole[master.joints])
        groups, worths = self._bars.price(values, duals, factor)

        # From here on all is counted in 1 / factor of the job's unit, in Python's integers.
        total, scale = node.fixed_cost * factor, master.scale
        for index in np.flatnonzero(node.lower[master.pieces] > 0).tolist():
            below = int(whole[index] - MARGIN * factor) - 1
            least, ways = self._grid.cheapest(index, values - taken, joint, below)
            groups += [Group(ways=(way,)) for way in ways]
            prices = [] if least is None else [least * scale]
            prices += [job.penalties[index] * factor] if job.penalties else []
            total += int(node.lower[index]) * min(prices, default=0)
        owed = zip(values.tolist(), node.lower[master.given].tolist(), strict=True)
        total += scale * sum(value * count for value, count in owed)
        margins = [cost * factor - n * scale for cost, n in zip(job.costs, worths, strict=True)]
        margins += [job.joint_cost * factor - joint * scale, *(n * scale for n in taken.tolist())]
        tallies = slice(master.stocks.start, master.rows)
        least_counts, most_counts = node.lower[tallies].clip(0), node.upper[tallies]
        for margin, low, high in zip(margins, least_counts, most_counts, strict=True):
            total += margin * int(low if margin > 0 else high)
        return Priced(groups, math.ceil(Fraction(total, factor)))
