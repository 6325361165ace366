"""From an LP solution to plans: fix its large counts, and let Balas or a greedy plan finish."""

import math

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node, repeats
from cuttingstock.engine.core.problem import Pattern, Solution
from cuttingstock.engine.relaxation.master import MasterSolution
from cuttingstock.engine.search.balas_step import BalasStep

# A count this close to a whole number is that number.
WHOLE = 1e-6
# The additive algorithm is at its best on this many bars, and finds most of its plans early.
BALAS_BARS = 30
BALAS_NODES = 400
GREEDY_EFFORT = 200


def is_whole(count: float) -> bool:
    return abs(count - round(count)) <= WHOLE


def rounded(node: Node, counts: dict[Pattern, float], threshold: float) -> Solution:
    """Round counts down, then up where the fraction reaches the threshold and no surplus comes."""
    most, supplies = node.most.tolist(), list(node.mix.most)
    bars_of: Solution = {}

    def take(pattern: Pattern, bars: int) -> None:
        bars = min(bars, repeats(pattern, most), supplies[pattern.stock])
        if bars > 0:
            bars_of[pattern] = bars_of.get(pattern, 0) + bars
            supplies[pattern.stock] -= bars
            for item, count in pattern.cuts:
                most[item] -= bars * count

    fractions = {}
    for pattern, count in counts.items():
        whole = math.floor(count + WHOLE)
        if whole:
            take(pattern, whole)
        if count - whole >= max(threshold, WHOLE):
            fractions[pattern] = count - whole
    for pattern in sorted(fractions, key=fractions.__getitem__, reverse=True):
        take(pattern, 1)
    return bars_of


class Finisher:
    """Turns LP solutions into incumbents."""

    def __init__(self, step: BalasStep, ledger: Ledger, budget: Budget) -> None:
        self._step, self._ledger, self._budget = step, ledger, budget

    def offer_if_whole(self, node: Node, lp: MasterSolution) -> bool:
        whole = not lp.uses_artificials and all(map(is_whole, lp.counts.values()))
        if whole:
            self._ledger.offer(node.completed({p: round(n) for p, n in lp.counts.items()}))
        return whole

    def by_balas(self, node: Node, lp: MasterSolution) -> None:
        """Search the node if it is small, or else what is left of it by the whole counts."""
        bars = lp.bars.sum()
        if bars > BALAS_BARS:
            if sum(count % 1 for count in lp.counts.values() if not is_whole(count)) > BALAS_BARS:
                return
            node = node.fixing(rounded(node, lp.counts, 1))
        if node.demands.any():
            self._step.search_pool(node, lp.duals, BALAS_NODES)
        else:
            self._ledger.offer(node.fixed)

    def greedily(self, node: Node, lp: MasterSolution) -> None:
        node = node.fixing(rounded(node, lp.counts, 0.5))
        rest = node.greedy_rest(GREEDY_EFFORT, self._budget)
        if rest is not None:
            self._ledger.offer(node.completed(rest))
