"""A fresh start for the search for few patterns: the longest runs first (after Haessler, 1975).

Where the plan has room to spare, this finds in milliseconds what recutting takes seconds for.
"""

from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.mix import Mix
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Problem, Solution

# A bar of a long run may waste this share of the average. The last bars need the rest.
WASTE_SHARES = (1.0, 0.4)
# Each pass seeks runs of this share of the bars of the pass before.
SHRINK = 0.8
EFFORT = 1000
# With more items the passes take longer than the search that they are meant to shorten.
MOST_ITEMS = 2000


def in_long_runs(problem: Problem, solution: Solution, budget: Budget) -> Solution:
    """Return a solution with fewer patterns that needs no other bars, or else the given one."""
    if len(problem.sizes) > MOST_ITEMS or not problem.variant.sizes_decide:
        return solution
    bars = [0] * len(problem.costs)
    for pattern, count in solution.items():
        bars[pattern.stock] += count
    root = replace(Node.root(problem), mix=Mix(problem.costs, (0,) * len(bars), tuple(bars)))
    waste = sum(problem.waste(pattern) * count for pattern, count in solution.items())
    others = (_runs_first(root, waste, share, budget) for share in WASTE_SHARES)
    return min(solution, *(other or solution for other in others), key=len)


def _runs_first(node: Node, waste: int, share: float, budget: Budget) -> Solution | None:
    """Fill bars with the pieces of which `run` are left, and cut the good ones `run` times."""
    run = min(int(node.demands.max()), max(node.mix.most))
    while run > 1 and not budget.spent():
        left, taken = list(node.mix.most), {}
        allowed = share * waste / max(1, sum(left))
        ample = tuple(sum(node.problem.demands) * (bars >= run) for bars in left)
        sample = replace(node, demands=node.demands // run, mix=replace(node.mix, most=ample))
        for pattern, bars in (sample.greedy_rest(EFFORT, budget) or {}).items():
            if node.problem.waste(pattern) <= allowed and bars * run <= left[pattern.stock]:
                taken[pattern] = bars * run
                left[pattern.stock] -= bars * run
                waste -= bars * run * node.problem.waste(pattern)
        node, run = node.fixing(taken), int(run * SHRINK)
    rest = node.greedy_rest(3 * EFFORT, budget)
    return None if rest is None else node.completed(rest)
