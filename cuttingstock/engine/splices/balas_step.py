"""Balas' algorithm on the pool's columns, for what a dive has left. It only ever finds plans."""

from collections import Counter

import numpy as np

import balas
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.splices.generation import Generation
from cuttingstock.engine.splices.master import Solved

MOST_COLUMNS = 300
NODE_LIMIT = 3000


def search_pool(generation: Generation, lp: Solved) -> None:
    """Search the master's node, whose LP this is, among the columns of least reduced cost."""
    master, ledger, node = generation.master, generation.ledger, generation.master.node
    reduced = master.reduced_costs(lp.duals)
    near = np.flatnonzero(master.usable & (reduced * master.scale < ledger.cutoff - lp.value))
    groups = [master.groups[j] for j in near[np.argsort(reduced[near], kind="stable")]]
    groups = [group for group in groups if group.ways or group.bars[0].cuts][:MOST_COLUMNS]
    if not groups:
        return
    matrix = np.zeros((master.rows, len(groups)), np.int64)
    for column, group in enumerate(groups):
        vector = master.vectors[group]
        matrix[list(vector), column] = list(vector.values())
    rows = master.stocks.stop  # a plan that breaks a branch's tallies is as welcome as any
    matrix, limits = matrix[:rows], master.limits(node)[:rows, None]
    repeats = np.where(matrix > 0, limits // matrix.clip(1), limits.max()).min(axis=0)
    lower, upper = node.lower[:rows].astype(float), node.upper[:rows].astype(float)
    lower[master.stocks], upper[: master.stocks.start] = -np.inf, np.inf
    try:
        result = balas.solve(
            integers([master.job.group_cost(group) for group in groups]),
            constraints=(matrix, lower, upper),
            bounds=(0, repeats),
            cutoff=ledger.cutoff - node.fixed_cost,
            multipliers=lp.duals[:rows] * float(master.scale),
            node_limit=NODE_LIMIT,
            should_stop=generation.budget.spent,
            options=balas.Options(branching="fewest", renew_surrogate=False, presolve=False),
        )
    except (OverflowError, balas.ModelError):
        return  # costs times quantities pass 64 bits; the dive has no such limit
    ledger.work.balas_calls += 1
    ledger.work.balas_nodes += result.nodes
    if result.x is not None:
        counts = Counter(dict(zip(groups, map(int, result.x), strict=True)))
        ledger.work.balas_improvements += ledger.offer(node.fixed + counts)
