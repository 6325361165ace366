"""Branch and price: with enough time it settles every order.

It branches on the number of bars of a stock, which changes only the master, and then on a
pattern's count. One side fixes bars and leaves a smaller order. The other limits the pattern, and
pricing passes over it.
"""

import heapq
import math
from itertools import count

from cuttingstock.engine.core.node import Node, repeats
from cuttingstock.engine.proof.listing import Listing
from cuttingstock.engine.relaxation.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.relaxation.master import MasterSolution
from cuttingstock.engine.search.rounding import WHOLE, Finisher, is_whole

# The effort of the listing that is tried at each node.
NODE_EFFORT = 0.1
LAST_BARS_EFFORT = 3
MOST_PATIENCE = 1 << 30


class Tree:
    def __init__(
        self, root: Relaxation, generation: ColumnGeneration, finisher: Finisher, listing: Listing
    ) -> None:
        self._generation, self._finisher, self._listing = generation, finisher, listing
        self._ledger = generation.ledger
        self._arrivals = count()
        # The least bound first, and among equals the newest, so that the search goes deep.
        self._open: list[tuple[int, int, int, Relaxation]] = []
        self._push(root.child(root.node))

    def run(self, rounds: int) -> None:
        """Work on the open nodes for about that many rounds."""
        ledger = self._ledger
        while rounds > 0 and not ledger.is_over(self._generation.budget):
            before = ledger.work.rounds
            if self._open:
                _, patience, _, state = heapq.heappop(self._open)
                self._split(state, patience)
            ledger.raise_bound(self._open[0][0] if self._open else ledger.cutoff)
            rounds -= max(1, ledger.work.rounds - before)

    def likeliest_bars(self) -> tuple[list[int], list[int]] | None:
        """The least bars of each stock at the next open node, and those of its LP, rounded up."""
        state = self._open[0][-1] if self._open else None
        if state is None or not self._generation.relax(state, 0) or state.lp is None:
            return None
        least = list(state.node.mix.least)
        most = [math.ceil(used - WHOLE) for used in state.lp.bars.tolist()]
        for pattern, fixed in state.node.fixed.items():
            least[pattern.stock] += fixed
            most[pattern.stock] += fixed
        return least, most

    def _split(self, state: Relaxation, patience: int) -> None:
        children = []
        if self._generation.relax(state, 0, patience) and state.lp:
            if not self._finisher.offer_if_whole(state.node, state.lp):
                self._finisher.by_balas(state.node, state.lp)
            effort = _listing_effort(state.node, state.lp)
            if state.bound >= self._ledger.cutoff or self._listing.settle(state, effort):
                return
            children = branches(state.node, state.lp)
        for node in children:
            self._push(state.child(node))
        if not children:
            # Pricing or the LP gave up. The node stays open, for a longer try after the others.
            self._push(state, min(2 * patience, MOST_PATIENCE))

    def _push(self, state: Relaxation, patience: int = 1) -> None:
        if state.bound < self._ledger.cutoff:
            bound = max(state.bound, self._ledger.bound)
            heapq.heappush(self._open, (bound, patience, -next(self._arrivals), state))


def _listing_effort(node: Node, lp: MasterSolution) -> float:
    """With ceilings, branching on patterns is weak, so the last node before it tries harder."""
    is_last = not node.limits and not node.fixed and all(map(is_whole, lp.bars.tolist()))
    return LAST_BARS_EFFORT if is_last and node.ceilings is not None else NODE_EFFORT


def branches(node: Node, lp: MasterSolution) -> list[Node]:
    """Split the node so that no part holds the LP solution. The likelier part comes last."""
    bars = lp.bars.tolist()
    if node.bars_need_branching:
        fractional = [stock for stock, used in enumerate(bars) if not is_whole(used)]
        if fractional:
            return _by_bars(node, max(fractional, key=node.mix.costs.__getitem__), bars)
    counts = {pattern: n for pattern, n in lp.counts.items() if not is_whole(n)}
    if counts:
        pattern = max(counts, key=lambda pattern: counts[pattern] % 1)
        fewer = math.floor(counts[pattern])
        parts = [node.limiting(pattern, fewer)]
        if fewer < min(repeats(pattern, node.most), node.mix.most[pattern.stock]):
            parts.append(node.fixing({pattern: fewer + 1}))
        return parts
    # The LP is whole, but its duals were too coarse to prove it. Fixed bars have an exact cost.
    free = [stock for stock in range(len(bars)) if node.mix.least[stock] < node.mix.most[stock]]
    return _by_bars(node, free[0], bars) if free else []


def _by_bars(node: Node, stock: int, bars: list[float]) -> list[Node]:
    least, most = node.mix.least[stock], node.mix.most[stock]
    split = math.floor(bars[stock])
    if is_whole(bars[stock]):
        split = round(bars[stock]) - 1
    split = min(max(split, least), most - 1)
    parts = [node.with_bars(stock, least, split), node.with_bars(stock, split + 1, most)]
    return parts if bars[stock] - split >= 0.5 else parts[::-1]
