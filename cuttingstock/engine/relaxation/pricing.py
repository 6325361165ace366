"""Pricing: the patterns that improve the LP, and the exact worth of a bar under the duals."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.kernels import walk as walks
from cuttingstock.engine.kernels.harvest import harvest, rate_leads
from cuttingstock.engine.kernels.knapsack import Knapsack, Patterns
from cuttingstock.engine.kernels.walk import Walk, advance, begin
from cuttingstock.engine.kernels.worths import bound_worths, tighten
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.duals import Certificate, Duals
from cuttingstock.engine.relaxation.knapsack_method import KnapsackMethod

# All values together are scaled to this, which leaves every sum in a kernel inside 64 bits.
VALUE_RANGE = float(1 << 58)
# A pattern must beat the best by this share of a bar's cost, so that ties are not explored.
TIE_MARGIN = 1e-11
# Columns a round, and how many of them may share an item: variety saves LP solves.
COLUMNS_PER_ROUND = 50
USES_PER_ITEM = 6
STOCKS_PER_ROUND = 16
LEADS_PER_ROUND = 20 * COLUMNS_PER_ROUND
STEPS_PER_LEAD = 2000
# Steps for the exact optimum in a round that has its columns already, and in one that has none.
STEPS_WHEN_CONTENT = 50_000
STEPS_WHEN_NEEDED = 20_000_000
# Steps between looks at the budget: a few hundredths of a second.
SLICE_STEPS = 500_000


class Prices(NamedTuple):
    """Duals as integers."""

    values: Ints
    penalties: Ints
    floors: Ints  # a pattern improves if it is worth more than its stock's
    margin: int


@dataclass
class Pricer:
    """Prices the patterns of one node."""

    node: Node
    triples: Ints
    max_waste: int
    method: KnapsackMethod
    budget: Budget
    patience: int = 1  # multiplies the steps that an exact search may take

    def __post_init__(self) -> None:
        problem = self.node.problem
        self._capacities = integers(problem.capacities)
        self._stocks = np.flatnonzero(integers(self.node.mix.most))
        self._sizes = integers(problem.sizes)
        self._longest = int(self._capacities[self._stocks].max(initial=0))
        fitting = np.minimum(self._longest // self._sizes, problem.max_pieces)
        self._limits = np.minimum(self.node.most, fitting)
        # A bar that must be bought, and then filled, can be worth less than nothing.
        self._least_worths = np.zeros(len(self._capacities), np.int64)
        if self.node.ceilings is not None:
            self._least_worths[integers(self.node.mix.least) > 0] = -2 * int(VALUE_RANGE)
        self._barred = columns.pack(self.node.limits)

    @property
    def is_hopeless(self) -> bool:
        """Whether a piece fits no bar that is left, or the bars within the cutoff are too short."""
        return self.max_waste < 0 or bool((self._limits < self.node.demands.clip(0, 1)).any())

    @property
    def open_stocks(self) -> list[int]:
        return list(self._stocks.tolist())

    @property
    def has_patterns(self) -> bool:
        """Whether some piece may still be cut from some bar."""
        return self.max_waste >= 0 and bool(self._limits.any())

    def price(self, duals: Duals) -> tuple[Patterns, Certificate]:
        """Return improving patterns, and the certificate of the duals rounded to integers."""
        most_penalty = duals.subsets @ self._limits[self.triples].sum(axis=1)
        most_value = np.abs(duals.items) @ self._limits
        scale = VALUE_RANGE / max(1.0, most_value + most_penalty, np.abs(duals.bars).max())
        values = np.where(self._limits > 0, duals.items * scale, 0).astype(np.int64)
        penalties = np.minimum(duals.subsets * scale, VALUE_RANGE).astype(np.int64)
        margin = int(scale * TIE_MARGIN) + 1
        floors = np.maximum((duals.bars * scale).astype(np.int64), self._least_worths) + margin
        found, worths = self.search(Prices(values, penalties, floors, margin))
        return found, Certificate(values, penalties, worths, self._need(values, penalties, worths))

    def search(self, prices: Prices) -> tuple[Patterns, list[int]]:
        """Return improving patterns, and the most that a bar of each stock is worth."""
        knapsack, floors = self._knapsack(prices.values), prices.floors
        most = COLUMNS_PER_ROUND + len(self._stocks)
        walk = self._walk(knapsack, prices.penalties, self._barred, most)
        walk.state[walks.MARGIN] = prices.margin
        worths = np.zeros(len(floors), np.int64)
        bound_worths(knapsack, self._stocks, self._capacities, worths)
        self._harvest(knapsack, walk, worths, floors)
        self._tighten(knapsack, walk, worths, floors)
        self.method.learn(int(walk.state[walks.STEPS]), knapsack)
        return columns.head(walk.found, walk.state[walks.FOUND]), worths.tolist()

    def list_above(
        self, certificate: Certificate, floors: dict[int, int], most: int, steps: int
    ) -> Patterns | None:
        """List all patterns that are worth more than their stock's floor, or None if too many.

        Without penalties a pattern that a piece can be added to is left out: the fuller one is
        worth no less, and serves as well where surplus is allowed.
        """
        knapsack = self._knapsack(certificate.values)
        walk = self._walk(knapsack, certificate.penalties, columns.pack([]), most)
        fuller_serves = self.node.ceilings is None and not certificate.penalties.any()
        goal = walks.MAXIMAL if fuller_serves else walks.EVERY
        for stock, floor in floors.items():
            begin(knapsack, walk, stock, self._capacities[stock], floor, goal)
            if not self._finish(knapsack, walk, steps - walk.state[walks.STEPS]):
                return None
        return columns.head(walk.found, walk.state[walks.FOUND])

    def _knapsack(self, values: Ints) -> Knapsack:
        max_pieces = self.node.problem.max_pieces
        return self.method.knapsack(
            self._sizes, values, self._limits, self._longest, max_pieces, self.max_waste
        )

    def _walk(self, knapsack: Knapsack, penalties: Ints, barred: Patterns, patterns: int) -> Walk:
        items, open_items = len(self._sizes), len(knapsack.ids)
        # No pattern has more different items than the shortest ones that fit together.
        lengths = np.sort(knapsack.sizes).cumsum(dtype=float)
        depth = 1 + int(np.searchsorted(lengths, self._longest * 1.001))
        state = np.zeros(walks.STATE_FIELDS, np.int64)
        state[walks.DEPTH] = -1
        return Walk(
            state,
            np.empty((depth + 1, walks.PATH_FIELDS), np.int64),
            np.zeros(items, np.int64),
            np.full(open_items, -1, np.int64),
            subset_rows.penalties_by_item(self.triples, penalties, items),
            barred,
            columns.blank(patterns + 2, (patterns + 2) * depth),
            np.empty(patterns + 2, np.int64),
        )

    def _harvest(self, knapsack: Knapsack, walk: Walk, worths: Ints, floors: Ints) -> None:
        """Gather varied improving patterns, on the stocks and lead items that promise most."""
        stocks = np.argsort(floors - worths, kind="stable")[:STOCKS_PER_ROUND]
        stocks = stocks[worths[stocks] > floors[stocks]]
        promise = np.empty((len(stocks), len(knapsack.ids)), np.int64)
        rate_leads(knapsack, self._capacities[stocks], floors[stocks], promise)
        rows, leads = np.nonzero(promise > 0)
        order = np.argsort(-promise[rows, leads], kind="stable")[:LEADS_PER_ROUND]
        flat_leads = (stocks[rows] * len(knapsack.ids) + leads)[order]
        positions = np.empty(len(self._sizes), np.int64)
        positions[knapsack.ids] = np.arange(len(knapsack.ids), dtype=np.int64)
        walk.uses_left[:] = USES_PER_ITEM
        harvest(
            knapsack, walk, flat_leads, self._capacities, floors, positions,
            COLUMNS_PER_ROUND, STEPS_PER_LEAD,
        )  # fmt: skip
        walk.uses_left[:] = -1

    def _tighten(self, knapsack: Knapsack, walk: Walk, worths: Ints, floors: Ints) -> None:
        """Lower each stock's bound to its best pattern's worth, where a search gets that far."""
        harvested = walk.state[walks.FOUND]
        best = self._least_worths.copy()
        np.maximum.at(best, walk.found.stocks[:harvested], walk.found_values[:harvested])
        steps = STEPS_WHEN_CONTENT if harvested else STEPS_WHEN_NEEDED * self.patience
        arrays = self._stocks, self._capacities, best, floors, worths
        steps_each = min(steps // len(self._stocks), 1 << 60)
        while not self.budget.spent():
            if tighten(knapsack, walk, *arrays, steps_each, SLICE_STEPS):
                return

    def _finish(self, knapsack: Knapsack, walk: Walk, steps: int) -> bool:
        """Walk on in slices, and return whether the walk came to its end."""
        last_step = walk.state[walks.STEPS] + steps
        while not advance(knapsack, walk, min(SLICE_STEPS, steps)):
            stuck = walk.state[walks.OVERFLOW] or walk.state[walks.STEPS] >= last_step
            if stuck or self.budget.spent():
                return False
        return True

    def _need(self, values: Ints, penalties: Ints, worths: list[int]) -> int:
        """Return what the bars must be worth together, in Python's unbounded integers."""
        node = self.node
        sides = subset_rows.right_sides(self.triples, node.most).tolist()
        need = node.total(values.tolist())
        need -= sum(penalty * side for penalty, side in zip(penalties.tolist(), sides, strict=True))
        if any(node.limits.values()):
            # Pricing passes over a limited pattern, so each of its bars may be worth more.
            charges = subset_rows.coefficients(self.triples, self._barred, len(values))
            own = (columns.totals(self._barred, values) - penalties @ charges).tolist()
            for (pattern, bars), value in zip(node.limits.items(), own, strict=True):
                need -= bars * max(0, value - worths[pattern.stock])
        return need
