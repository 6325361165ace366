"""Pricing that knows sequence and turns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.kernels.knapsack import Patterns
from cuttingstock.engine.mitres.kernels import walk as walks
from cuttingstock.engine.mitres.kernels.walk import Walk, advance, rate_leads
from cuttingstock.engine.mitres.outlooks import Outlooks
from cuttingstock.engine.mitres.sequencer import Mitres
from cuttingstock.engine.mitres.walker import Walker, finish, keep_best
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.duals import Certificate
from cuttingstock.engine.relaxation.pricing import (
    COLUMNS_PER_ROUND,
    STOCKS_PER_ROUND,
    USES_PER_ITEM,
    Pricer,
    Prices,
)

LEADS_PER_ROUND = 3 * COLUMNS_PER_ROUND
# A step here looks at one pose, and a walk looks at all of them for each piece that it places.
PLACES_PER_LEAD = 60
# Where quantities bind, the table is loose and an exact walk long. Dives do better to give it up
# early; the root and the tree come back with more patience.
STEPS_WHEN_CONTENT = 100_000
STEPS_WHEN_NEEDED = 2_000_000
# A listing may take this many times the steps of a square one, since each pattern has sequences.
LISTING_FACTOR = 20


@dataclass(kw_only=True)
class MitrePricer(Pricer):
    """The square pricer sees sizes alone, so its worths hold, but its patterns may not fit.

    Where they all do, as on frames of one angle, it has the whole answer.
    """

    walker: Walker
    outlooks: Outlooks

    def search(self, prices: Prices) -> tuple[Patterns, list[int]]:
        hopeful, worths = super().search(prices)
        problem, mitres = self.node.problem, self.walker.mitres
        fitting = [pattern for pattern in columns.unpack(hopeful) if mitres.fits(problem, pattern)]
        if len(fitting) == len(hopeful.stocks):
            return hopeful, worths
        found = self.search_sequences(prices, worths, has_columns=bool(fitting))
        return columns.pack([*found, *fitting]), worths

    def search_sequences(
        self, prices: Prices, worths: list[int], has_columns: bool
    ) -> list[Pattern]:
        """Return improving patterns, and lower the worths as far as the walk can."""
        most = COLUMNS_PER_ROUND + len(worths)
        walk = self._sequence_walk(prices.values, prices.penalties, self._barred, most)
        walk.state[walks.MARGIN] = prices.margin
        promise = self._rate_leads(walk, worths)
        self._harvest_sequences(walk, promise, prices.floors)
        self._tighten_by_sequences(walk, worths, prices.floors, has_columns)
        self.outlooks.learn(int(walk.state[walks.STEPS]))
        return self.walker.patterns(walk)

    def list_above(
        self, certificate: Certificate, floors: dict[int, int], most: int, steps: int
    ) -> Patterns | None:
        values, penalties = certificate.values, certificate.penalties
        walk = self._sequence_walk(values, penalties, columns.pack([]), 2 * most)
        for stock, floor in floors.items():
            self.walker.aim(walk, stock, floor, walks.EVERY, walks.ANY_LEAD)
            if not finish(walk, LISTING_FACTOR * steps - walk.state[walks.STEPS], self.budget):
                return None
        return columns.pack(self.walker.patterns(walk))

    def _sequence_walk(self, values: Ints, penalties: Ints, barred: Patterns, most: int) -> Walk:
        choices = self.walker.choices(values, self._limits, self.max_waste)
        outlook = self.outlooks.outlook(choices, self._longest)
        charges = subset_rows.penalties_by_item(self.triples, penalties, len(values))
        return self.walker.walk(choices, outlook, charges, barred, most)

    def _rate_leads(self, walk: Walk, worths: list[int]) -> dict[int, Ints]:
        """Bound each stock's patterns by their first item, and lower its worth to the best."""
        problem, promise = self.node.problem, {}
        for stock in self._stocks.tolist():
            promise[stock] = np.zeros(len(problem.sizes), np.int64)
            slots = self.walker.mitres.slots(problem, stock)
            rate_leads(walk, problem.capacities[stock], slots, promise[stock])
            worths[stock] = min(worths[stock], int(promise[stock].max()))
        return promise

    def _harvest_sequences(self, walk: Walk, promise: dict[int, Ints], floors: Ints) -> None:
        """Gather varied improving patterns, on the stocks and lead items that promise most."""
        stocks = sorted(promise, key=lambda stock: floors[stock] - promise[stock].max())
        gains = np.stack([promise[stock] - floors[stock] for stock in stocks[:STOCKS_PER_ROUND]])
        rows, leads = np.nonzero(gains > 0)
        order = np.argsort(-gains[rows, leads], kind="stable")
        steps = len(walk.choices.rows) * (PLACES_PER_LEAD + self.walker.most_pieces)
        walk.uses_left[:], tries = USES_PER_ITEM, LEADS_PER_ROUND
        for row, lead in zip(rows[order].tolist(), leads[order].tolist(), strict=True):
            if not tries or walk.state[walks.FOUND] >= COLUMNS_PER_ROUND:
                break
            if walk.uses_left[lead]:
                tries, floor = tries - 1, int(floors[stocks[row]])
                self.walker.aim(walk, stocks[row], floor, walks.BEST, lead)
                advance(walk, steps)
                walk.uses_left[keep_best(walk, floor)] -= 1
        walk.uses_left[:] = -1

    def _tighten_by_sequences(
        self, walk: Walk, worths: list[int], floors: Ints, has_columns: bool
    ) -> None:
        """Lower each stock's bound to its best pattern's worth, where a search gets that far."""
        harvested = walk.state[walks.FOUND]
        best = np.zeros(len(worths), np.int64)
        np.maximum.at(best, walk.found.stocks[:harvested], walk.found.values[:harvested])
        is_content = has_columns or harvested
        steps = STEPS_WHEN_CONTENT if is_content else STEPS_WHEN_NEEDED * self.patience
        for stock in self._stocks.tolist():
            floor = int(best[stock] + walk.state[walks.MARGIN])
            if floor < worths[stock] and not self.budget.spent():
                self.walker.aim(walk, stock, floor, walks.BEST, walks.ANY_LEAD)
                if finish(walk, steps // len(self._stocks), self.budget):
                    worths[stock] = min(worths[stock], int(walk.state[walks.FLOOR]))
                keep_best(walk, max(floor, floors[stock]))


def mitre_pricers(problem: Problem, mitres: Mitres) -> Callable[..., Pricer]:
    """Return a maker of pricers for the problem's nodes, which share what they learn."""
    walker, outlooks = Walker(problem, mitres), Outlooks(mitres.sequencer.ends)
    return partial(MitrePricer, walker=walker, outlooks=outlooks)
