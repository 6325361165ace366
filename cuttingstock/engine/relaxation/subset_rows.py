"""Subset rows: cuts that close the gap of orders with few pieces of each length.

Of three items, a plan can put two pieces on one bar at most half as often as there are pieces.
The row holds for any demand, so it serves every node with that node's own right-hand side.
"""

from collections import Counter

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.kernels.knapsack import Patterns, Penalties
from cuttingstock.engine.kernels.subsets import violated_triples

# Weakly violated rows slow pricing down and hardly move the bound.
LEAST_VIOLATION = 0.1
# Rows that share items charge the same patterns, so one round spreads them out.
ROWS_PER_ITEM = 3
ROWS_PER_ROUND = 30
CANDIDATES = 50_000
# Separation is cubic in the items of the fractional patterns at worst.
MOST_ITEMS = 600


def no_rows() -> Ints:
    return np.empty((0, 3), np.int64)


def coefficients(triples: Ints, packed: Patterns, items: int) -> Ints:
    """Return the rows as a dense matrix with a column for each pattern."""
    if not len(triples):
        return np.zeros((0, len(packed.stocks)), np.int64)
    members, positions = np.unique(triples, return_inverse=True)
    row_of = np.full(items, len(members), np.int64)
    row_of[members] = np.arange(len(members), dtype=np.int64)
    counts = np.zeros((len(members) + 1, len(packed.stocks)), np.int64)
    counts[row_of[packed.items], columns.owners(packed)] = packed.counts
    first, second, third = positions.reshape(-1, 3).T
    return (counts[first] + counts[second] + counts[third]) >> 1


def right_sides(triples: Ints, demands: Ints) -> Ints:
    sides: Ints = demands[triples].sum(axis=1) >> 1
    return sides


def penalties_by_item(triples: Ints, penalties: Ints, items: int) -> Penalties:
    """Index the rows that charge something by their items, for pricing."""
    charging = penalties > 0
    members = triples[charging].ravel()
    order = members.argsort(kind="stable")
    starts = np.searchsorted(members[order], np.arange(items + 1, dtype=np.int64))
    return Penalties(starts, order // 3, penalties[charging], np.zeros(len(order), np.int64))


def violated_rows(counts: dict[Pattern, float], demands: Ints) -> Ints:
    """Return a spread of the rows that these LP counts violate most."""
    packed, x = columns.pack(counts), np.array(list(counts.values()), float)
    is_fractional = np.abs(x - x.round()) > 1e-6
    items = np.unique(columns.select(packed, is_fractional).items)
    if not 3 <= len(items) <= MOST_ITEMS:
        return no_rows()
    odd = np.zeros((len(demands), len(x)))
    odd[packed.items, columns.owners(packed)] = packed.counts & 1
    odd = odd[items]
    weighted: Floats = odd * x
    triples, violations = np.empty((CANDIDATES, 3), np.int64), np.empty(CANDIDATES)
    parity, shared = demands[items] & 1, np.zeros((len(items), len(items)))
    found = violated_triples(weighted, parity, LEAST_VIOLATION, shared, triples, violations)
    strongest = np.argsort(-violations[:found].round(6), kind="stable")
    return _spread(np.sort(items[triples[strongest]], axis=1))


def _spread(triples: Ints) -> Ints:
    uses: Counter[int] = Counter()
    chosen = []
    for triple in triples.tolist():
        if all(uses[item] < ROWS_PER_ITEM for item in triple):
            uses.update(triple)
            chosen.append(triple)
            if len(chosen) == ROWS_PER_ROUND:
                break
    return columns.integers(chosen).reshape(-1, 3)
