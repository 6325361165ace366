"""The master LP of Gilmore and Gomory, over a pool of patterns.

Rows: the demand for each item, the bars of each stock, then the subset rows. Columns: an
artificial for each item, an uncut bar of each stock, then the patterns.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import compress

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.kernels.knapsack import Patterns
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.duals import Duals
from cuttingstock.engine.relaxation.lp.interface import TOLERANCE, LinearProgram, Vectors

# A missing piece costs more than the dearest bar, so the LP takes it only when stock is short.
ARTIFICIAL_COST = 2.0
# The cheapest bar costs 1 in the LP, unless the dearest would then cost more than this.
COST_RANGE = 10_000
# An LP count below this is 0.
ZERO = 1e-7
# Every column slows every solve, so the pool is halved when it passes this size.
POOL_PER_ROW = 4
LEAST_POOL = 300


class Phase(Enum):
    PENALISED = auto()  # artificials are dear
    FEASIBILITY = auto()  # only artificials cost anything
    STRICT = auto()  # artificials are barred


@dataclass(frozen=True)
class MasterSolution:
    cost: float  # of the further bars, in the problem's cost units
    counts: dict[Pattern, float]  # the patterns in use
    bars: Floats  # of each stock
    uses_artificials: bool
    duals: Duals


class Master:
    def __init__(self, root: Node, lp: LinearProgram) -> None:
        self.problem = problem = root.problem
        costs = [
            cost if most else 0 for cost, most in zip(problem.costs, root.mix.most, strict=True)
        ]
        cheapest = min(filter(None, costs), default=1)
        self.cost_scale = max(cheapest, max(costs) // COST_RANGE)
        self.patterns: list[Pattern] = []
        self.packed = columns.pack([])
        self.serials = integers([])  # the count of columns ever added, at each one's arrival
        self.added = 0
        self.triples = subset_rows.no_rows()
        self._lp = lp
        self._items, self._stocks = len(problem.sizes), len(problem.costs)
        self._first = self._items + self._stocks  # the first pattern column and first subset row
        # Where pieces cannot be spread over more bars, an uncut bar stands for no real one.
        self._artificials = self._items if root.ceilings is None else self._first
        self._least_dual = 0 if root.ceilings is None else -np.inf
        self._sizes, self._capacities = integers(problem.sizes), integers(problem.capacities)
        self._bar_costs = np.array([cost / self.cost_scale for cost in costs], float)
        self._known: set[Pattern] = set()
        self._upper = np.empty(0)
        self._row_bounds = np.tile([-np.inf, np.inf], (self._first, 1))
        self._phase = Phase.PENALISED
        self._last_x = np.empty(0)
        self._last_value = self._value_at_drop = np.inf
        lp.add_rows(Vectors.from_dense(np.empty((self._first, 0))))
        unit = Vectors(
            np.arange(self._first + 1, dtype=np.int64),
            np.arange(self._first, dtype=np.int64),
            np.ones(self._first),
        )
        lp.add_columns(self._costs(), unit)

    def enter(self, node: Node, max_waste: int, hints: Iterable[Pattern]) -> None:
        """Make this the node's LP. `hints` are patterns that it will probably want."""
        self.set_phase(Phase.PENALISED)
        # Pricing never offers a limited pattern, so the pool must hold them.
        self.add([*hints, *(pattern for pattern, bars in node.limits.items() if bars)])
        waste = self._capacities[self.packed.stocks] - columns.totals(self.packed, self._sizes)
        usable = (columns.most_repeats(self.packed, node.most) > 0) & (waste <= max_waste)
        usable &= integers(node.mix.most)[self.packed.stocks] > 0
        upper = np.where(usable, np.inf, 0.0)
        if node.limits:
            position = {pattern: p for p, pattern in enumerate(self.patterns)}
            for pattern, bars in node.limits.items():
                if pattern in position:
                    upper[position[pattern]] = min(bars, upper[position[pattern]])
        changed = np.flatnonzero(upper != self._upper)
        self._lp.set_upper_bounds(changed + self._first, upper[changed])
        self._upper = upper
        self._set_row_bounds(node)

    def set_phase(self, phase: Phase) -> None:
        self._value_at_drop = np.inf
        if phase is not self._phase:
            self._phase = phase
            self._lp.set_costs(self._costs())
            upper = np.full(self._artificials, 0.0 if phase is Phase.STRICT else np.inf)
            self._lp.set_upper_bounds(np.arange(self._artificials, dtype=np.int64), upper)

    def solve(self, budget: Budget) -> MasterSolution | None:
        optimum = self._lp.solve(budget)
        if optimum is None:
            return None
        items, first = self._items, self._first
        x = optimum.x[first:]
        used = np.flatnonzero(x > ZERO)
        duals = Duals(
            np.maximum(optimum.duals[:items], self._least_dual),
            np.maximum(-optimum.duals[first:], 0),
            self._phase_costs() - optimum.duals[items:first],
        )
        self._last_x, self._last_value = x, optimum.value
        return MasterSolution(
            optimum.value * self.cost_scale,
            dict(zip([self.patterns[p] for p in used.tolist()], x[used].tolist(), strict=True)),
            optimum.x[items:first] + np.bincount(self.packed.stocks, x, self._stocks),
            bool(optimum.x[: self._artificials].max() > ZERO),
            duals,
        )

    def reduced_costs(self, packed: Patterns, duals: Duals) -> Floats:
        reduced: Floats = duals.bars[packed.stocks] - columns.totals(packed, duals.items)
        if (charging := duals.subsets > 0).any():
            charges = subset_rows.coefficients(self.triples[charging], packed, self._items)
            reduced += (duals.subsets[charging, None] * charges).sum(axis=0)
        return reduced

    def add_improving(self, packed: Patterns, duals: Duals) -> int:
        """Add those of the patterns that improve the LP that was last solved, and count them."""
        improving = columns.select(packed, self.reduced_costs(packed, duals) < -TOLERANCE)
        patterns = [p for p in columns.unpack(improving) if p not in self._known]
        crowded = len(self.patterns) > max(LEAST_POOL, POOL_PER_ROW * self._first)
        # Without progress in between, the same columns could leave and return for ever.
        if patterns and crowded and self._last_value < self._value_at_drop - TOLERANCE:
            self._value_at_drop = self._last_value
            self._drop_stale(duals)
        return self.add(patterns)

    def add(self, patterns: Iterable[Pattern]) -> int:
        """Add the patterns that the pool lacks, and count them."""
        new = [pattern for pattern in dict.fromkeys(patterns) if pattern not in self._known]
        if new:
            packed = columns.pack(new)
            self._lp.add_columns(self._phase_costs()[packed.stocks], self._entries(packed))
            self.patterns += new
            self._known.update(new)
            self.packed = columns.join(self.packed, packed)
            self.serials = np.append(self.serials, self.added + np.arange(len(new), dtype=np.int64))
            self._upper = np.append(self._upper, np.full(len(new), np.inf))
            self.added += len(new)
        return len(new)

    def add_subset_rows(self, triples: Ints) -> None:
        """Add the rows. They bind from the next `enter` on."""
        rows = Vectors.from_dense(subset_rows.coefficients(triples, self.packed, self._items))
        self._lp.add_rows(rows._replace(indices=rows.indices + self._first))
        self.triples = np.concatenate([self.triples, triples])
        free = np.tile([-np.inf, np.inf], (len(triples), 1))
        self._row_bounds = np.concatenate([self._row_bounds, free])

    def drop_subset_rows(self, dropped: np.ndarray) -> None:
        """Drop the rows where the mask is true."""
        rows = np.flatnonzero(dropped) + self._first
        self._lp.drop_rows(rows)
        self._row_bounds = np.delete(self._row_bounds, rows, axis=0)
        self.triples = self.triples[~dropped]

    def _phase_costs(self) -> Floats:
        return np.zeros(self._stocks) if self._phase is Phase.FEASIBILITY else self._bar_costs

    def _costs(self) -> Floats:
        bars = self._phase_costs()
        costs = np.concatenate([np.zeros(self._items), bars, bars[self.packed.stocks]])
        costs[: self._artificials] = ARTIFICIAL_COST * max(1, bars.max())
        return costs

    def _entries(self, packed: Patterns) -> Vectors:
        patterns = np.arange(len(packed.stocks), dtype=np.int64)
        charges = subset_rows.coefficients(self.triples, packed, self._items)
        subsets, charged = charges.nonzero()
        owners = np.concatenate([columns.owners(packed), patterns, charged])
        rows = np.concatenate([packed.items, packed.stocks + self._items, subsets + self._first])
        values = np.concatenate([packed.counts, np.ones_like(patterns), charges[subsets, charged]])
        order = owners.argsort(kind="stable")
        starts = np.searchsorted(owners[order], np.arange(len(patterns) + 1, dtype=np.int64))
        return Vectors(starts, rows[order], values[order].astype(float))

    def _set_row_bounds(self, node: Node) -> None:
        items, first = self._items, self._first
        bounds = np.tile([-np.inf, np.inf], (len(self._row_bounds), 1))
        bounds[:items, 0] = node.demands
        if node.ceilings is not None:
            bounds[:items, 1] = node.ceilings
        least, most = integers(node.mix.least), integers(node.mix.most)
        bounds[items:first, 0] = np.where(least > 0, least, -np.inf)
        bounds[items:first, 1] = np.where(most < node.most.sum(), most, np.inf)
        bounds[first:, 1] = subset_rows.right_sides(self.triples, node.most)
        changed = np.flatnonzero((bounds != self._row_bounds).any(axis=1))
        self._lp.set_row_bounds(changed, *bounds[changed].T)
        self._row_bounds = bounds

    def _drop_stale(self, duals: Duals) -> None:
        """Halve the pool: barred columns go first, then the dearest. The basis stays whole."""
        reduced = self.reduced_costs(self.packed, duals)
        staleness = np.where(self._upper == 0, np.inf, reduced)
        limited = (self._upper > 0) & (self._upper < np.inf)
        needed = limited | (np.abs(reduced) < ZERO) | (self._last_x > ZERO)
        staleness[needed] = -np.inf
        keep = needed.copy()
        keep[staleness.argsort(kind="stable")[: len(keep) // 2]] = True
        self._lp.drop_columns(np.flatnonzero(~keep) + self._first)
        self.patterns = list(compress(self.patterns, keep.tolist()))
        self._known = set(self.patterns)
        self.packed = columns.select(self.packed, keep)
        self.serials, self._upper = self.serials[keep], self._upper[keep]
