"""Greedy plans for mitres: nest each bar as well as a short walk can, or else nest nothing."""

from collections import Counter
from dataclasses import replace

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node, repeats
from cuttingstock.engine.core.problem import Pattern, Solution, renumbered
from cuttingstock.engine.mitres.kernels import walk as walks
from cuttingstock.engine.mitres.kernels.walk import Walk, advance
from cuttingstock.engine.mitres.outlooks import no_outlook
from cuttingstock.engine.mitres.sequencer import Mitres
from cuttingstock.engine.mitres.walker import Walker, keep_best
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.search.greedy import fill_bars

# A place in a walk looks at every pose, so it stands for this much of a square search's effort.
EFFORT_PER_PLACE = 10


def fill_mitred_bars(node: Node, mitres: Mitres, effort: int, budget: Budget) -> Solution | None:
    """Cut the node's open demand, or return None if the stock runs out on the way."""
    nested: Solution = _nested(node, mitres, effort, budget) if effort else {}
    rest = _unnested(node.fixing(nested), mitres, budget)
    return None if rest is None else dict(Counter(nested) + Counter(rest))


def _nested(node: Node, mitres: Mitres, effort: int, budget: Budget) -> Solution:
    """Give the longest open piece the bar that costs least per length, while there is time."""
    problem, walker = node.problem, Walker(node.problem, mitres)
    demands, supplies = node.demands.copy(), list(node.mix.most)
    rates = [cost / room for cost, room in zip(problem.costs, problem.capacities, strict=True)]
    stocks = sorted(range(len(rates)), key=lambda stock: (rates[stock], problem.capacities[stock]))
    bars_of: Solution = {}
    while demands.any() and not budget.spent():
        walk, lead = _walk_by_length(walker, demands), int(demands.nonzero()[0][0])
        steps = len(walk.choices.rows) * (walker.most_pieces + effort // EFFORT_PER_PLACE)
        best_rate, best = np.inf, None
        for stock in stocks:
            if rates[stock] >= best_rate:
                break
            if supplies[stock] and (pattern := _fullest(walker, walk, stock, lead, steps)):
                rate = problem.costs[stock] / (problem.capacities[stock] - problem.waste(pattern))
                if rate < best_rate:
                    best_rate, best = rate, pattern
        if best is None:
            break
        bars_of[best] = min(repeats(best, demands), supplies[best.stock])
        supplies[best.stock] -= bars_of[best]
        for item, count in best.cuts:
            demands[item] -= count * bars_of[best]
    return bars_of


def _walk_by_length(walker: Walker, demands: Ints) -> Walk:
    problem = walker.problem
    choices = walker.choices(integers(problem.sizes), demands, max(problem.capacities))
    charges = subset_rows.penalties_by_item(subset_rows.no_rows(), integers([]), len(demands))
    return walker.walk(choices, no_outlook(), charges, columns.pack([]), most=1)


def _fullest(walker: Walker, walk: Walk, stock: int, lead: int, steps: int) -> Pattern | None:
    walk.state[walks.FOUND] = 0
    walker.aim(walk, stock, 0, walks.BEST, lead)
    advance(walk, steps)
    return walker.patterns(walk)[0] if len(keep_best(walk, 0)) else None


def _unnested(node: Node, mitres: Mitres, budget: Budget) -> Solution | None:
    """Allow the widest cut after every piece. Such patterns fit in any sequence."""
    problem, widest = node.problem, int(mitres.sequencer.ends.cuts.max())
    lengths = mitres.lengths(problem.sizes)
    items = sorted(range(len(lengths)), key=lambda item: -lengths[item])
    plain = replace(
        problem,
        sizes=tuple(lengths[item] + widest for item in items),
        capacities=tuple(room - mitres.sequencer.allowance + widest for room in problem.capacities),
    )
    solution = fill_bars(replace(node, problem=plain, demands=node.demands[items]), 0, budget)
    return None if solution is None else renumbered(solution, dict(enumerate(items)))
