"""Step 4: Balas' additive algorithm on the binary expansion of the pattern counts."""

from pathlib import Path

import numpy as np

import balas
from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.kernels.knapsack import Patterns
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.duals import Duals
from cuttingstock.engine.relaxation.master import Master

# Up to this many entries a dense matrix costs a millisecond, and importing scipy.sparse a hundred.
DENSE_ENTRIES = 1_000_000
# Makes two different patterns weigh the same only by a rare chance, which costs only a column.
FINGERPRINT_SEED = 1965


class BalasStep:
    def __init__(self, master: Master, ledger: Ledger, budget: Budget) -> None:
        self._master, self._ledger, self._budget = master, ledger, budget
        weights = np.random.default_rng(FINGERPRINT_SEED).random(len(master.problem.sizes) + 1)
        self._fingerprints = weights
        self._searched: tuple[Node, int] | None = None  # the last finished search, and its pool

    def search_pool(self, node: Node, duals: Duals, node_limit: int) -> None:
        """Look for a cheaper plan among the pool's patterns, cut down to the node's demand.

        After a finished search of this node or a larger one, only plans with a new column count.
        That proves nothing about the order, because the pool is not all patterns.
        """
        master = self._master
        usable = self._cut_down if node.ceilings is None else _within_ceilings
        packed, kept = usable(master.packed, node)
        require_any = None
        if self._searched and _contains(self._searched[0], node):
            require_any = np.flatnonzero(master.serials[kept] >= self._searched[1])
            if not len(require_any):
                return
        if self.search(node, packed, duals, node_limit, require_any):
            self._searched = node, master.added

    def search(
        self,
        node: Node,
        packed: Patterns,
        duals: Duals,
        node_limit: int,
        require_any: Ints | None = None,
        renew: bool = False,
    ) -> bool:
        """Offer the ledger the best plan of these patterns. Return whether none can beat it now."""
        ledger = self._ledger
        if not len(packed.stocks):
            return bool(node.demands.any())
        repeats = columns.per_pattern(
            np.maximum, packed, -(-node.demands[packed.items] // packed.counts)
        )
        upper = np.minimum(repeats, integers(node.mix.most)[packed.stocks])
        if node.ceilings is not None:
            upper = np.minimum(upper, columns.most_repeats(packed, node.ceilings))
        try:
            constraints, multipliers = self._rows(node, packed, duals)
            result = balas.solve(
                integers(node.problem.costs)[packed.stocks],
                constraints=constraints,
                bounds=(0, upper),
                cutoff=ledger.cutoff - node.fixed_cost,  # z* from the previous incumbent
                require_any=require_any,
                multipliers=multipliers,
                node_limit=node_limit,
                should_stop=self._budget.spent,
                options=balas.Options(branching="fewest", renew_surrogate=renew, presolve=renew),
            )
        except (OverflowError, balas.ModelError):
            return False  # costs times quantities pass 64 bits; branch and price has no such limit
        ledger.work.balas_calls += 1
        ledger.work.balas_nodes += result.nodes
        if result.x is not None:
            counts = np.asarray(result.x).astype(np.int64)
            patterns = columns.unpack(columns.select(packed, counts > 0))
            rest = dict(zip(patterns, counts[counts > 0].tolist(), strict=True))
            if not ledger.offer(node.completed(rest)):
                return False  # a point below the cutoff stands, so nothing is proved
            ledger.work.balas_improvements += 1
        return bool(result.finished)

    def _cut_down(self, packed: Patterns, node: Node) -> tuple[Patterns, Ints]:
        """Return the different patterns that remain without surplus pieces, and their places."""
        counts = np.minimum(packed.counts, node.demands[packed.items])
        clipped = packed._replace(counts=counts)
        marks = columns.totals(clipped, self._fingerprints)
        usable = np.flatnonzero((marks > 0) & (integers(node.mix.most)[packed.stocks] > 0))
        marks = marks + packed.stocks * self._fingerprints[-1]
        kept = np.zeros(len(marks), bool)
        kept[usable[np.unique(marks[usable], return_index=True)[1]]] = True
        chosen = columns.select(clipped, kept)
        entries = chosen.counts > 0
        starts = np.concatenate([[0], entries.cumsum(dtype=np.int64)])[chosen.starts]
        cut_down = Patterns(chosen.stocks, starts, chosen.items[entries], chosen.counts[entries])
        return cut_down, np.flatnonzero(kept)

    def _rows(
        self, node: Node, packed: Patterns, duals: Duals
    ) -> tuple[tuple[object, Floats, Floats], Floats]:
        """Return the rows of open items, limited stocks and binding subsets, and their duals."""
        master, patterns = self._master, len(packed.stocks)
        items, most = np.flatnonzero(node.most), integers(node.mix.most)
        # Without ceilings a plan with too few bars is as welcome as any.
        least = np.zeros_like(most) if node.ceilings is None else integers(node.mix.least)
        stocks = np.flatnonzero((most > 0) & (most < node.most.sum()) | (least > 0))
        binding = duals.subsets > 0
        triples = master.triples[binding]

        limited = np.flatnonzero(np.isin(packed.stocks, stocks))
        stock_rows = np.searchsorted(stocks, packed.stocks[limited])
        charges = subset_rows.coefficients(triples, packed, len(node.demands))
        subsets, charged = charges.nonzero()
        rows = [
            np.searchsorted(items, packed.items),
            stock_rows + len(items),
            subsets + len(items) + len(stocks),
        ]
        places = np.concatenate(rows), np.concatenate([columns.owners(packed), limited, charged])
        entries = np.concatenate([packed.counts, np.ones_like(limited), charges[subsets, charged]])
        caps = np.concatenate([most[stocks], subset_rows.right_sides(triples, node.most)])
        matrix = _matrix(entries, places, (len(items) + len(caps), patterns))

        floors = np.where(least > 0, least, -np.inf)[stocks]
        lower = np.concatenate([node.demands[items], floors, np.full(len(triples), -np.inf)])
        ceilings = np.full(len(items), np.inf) if node.ceilings is None else node.ceilings[items]
        upper = np.concatenate([ceilings, caps], dtype=float)
        costs = np.array(node.problem.costs, dtype=float) / master.cost_scale
        stock_duals = np.minimum(costs - duals.bars, np.where(least > 0, np.inf, 0))[stocks]
        multipliers = np.concatenate([duals.items[items], stock_duals, -duals.subsets[binding]])
        return (matrix, lower, upper), multipliers * float(master.cost_scale)


def compile_kernels() -> None:
    balas.compile_kernels()


def solver_folder() -> Path:
    return Path(balas.__file__).parent


def _within_ceilings(packed: Patterns, node: Node) -> tuple[Patterns, Ints]:
    """Return the patterns that can be cut whole and still make something, and their places."""
    kept = (columns.most_repeats(packed, node.most) > 0) & (
        columns.totals(packed, node.demands.clip(0, 1)) > 0
    )
    kept &= integers(node.mix.most)[packed.stocks] > 0
    return columns.select(packed, kept), np.flatnonzero(kept)


def _contains(outer: Node, inner: Node) -> bool:
    return all(inner.fixed.get(pattern, 0) >= bars for pattern, bars in outer.fixed.items())


def _matrix(entries: Ints, places: tuple[Ints, Ints], shape: tuple[int, int]) -> object:
    if shape[0] * shape[1] <= DENSE_ENTRIES:
        matrix = np.zeros(shape, np.int64)
        matrix[places] = entries
        return matrix
    from scipy.sparse import csc_array

    return csc_array((entries, places), shape=shape)
