"""Step 2: greedy plans, whose time depends on the number of lengths and not on quantities."""

import numpy as np

from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Solution
from cuttingstock.engine.kernels.fill import Filling, cut_greedily

# Steps between looks at the budget: some tens of milliseconds.
SLICE_STEPS = 2_000_000


def fill_bars(node: Node, effort: int, budget: Budget) -> Solution | None:
    """Cut the node's open demand, or return None if the stock runs out on the way.

    `effort` is the steps spent on filling one bar. Once the budget is spent it drops to 0.
    """
    filling = _filling(node)
    items = len(filling.sizes)
    out, bars = columns.blank(2 * items, 8 * items), np.empty(2 * items, np.int64)
    rest: Solution = {}
    while filling.open.any():
        written = cut_greedily(filling, 0 if budget.spent() else effort, SLICE_STEPS, out, bars)
        if written < 0:
            return None
        patterns = columns.unpack(columns.head(out, written))
        rest.update(zip(patterns, bars[:written].tolist(), strict=True))
    return rest


def _filling(node: Node) -> Filling:
    problem = node.problem
    items = len(problem.sizes)
    capacities, costs = integers(problem.capacities), np.array(problem.costs, dtype=float)
    next_open = np.arange(items + 1, dtype=np.int64)
    next_open[:-1] += node.demands == 0
    return Filling(
        integers(problem.sizes),
        node.demands.copy(),
        next_open,
        capacities,
        costs,
        integers(node.mix.most),
        np.lexsort((capacities, costs / capacities)),
        problem.max_pieces,
        *np.empty((3, items, 2), np.int64),
    )
