"""Branch and price on a grid: on the bars of a stock, the joints, and the segments of a size."""

import heapq
import math
from itertools import count

import numpy as np

from cuttingstock.engine.splices.dive import Dive
from cuttingstock.engine.splices.generation import Generation
from cuttingstock.engine.splices.master import NEGLIGIBLE, Node

# Below the branches that settle the cost, one node in so many gets a dive.
NODES_PER_DIVE = 12


class Tree:
    """Without a dive the grid is a coarse one, and only the bound is wanted."""

    def __init__(self, generation: Generation, dive: Dive | None) -> None:
        self._generation, self._dive = generation, dive
        self._serial = count(0, -1)  # of equal bounds, the newest goes first
        self._open = [(generation.ledger.bound, next(self._serial), generation.master.root())]
        self._undecided = math.inf  # the least bound of a node that nothing could split or close
        self._dived: set[tuple[int, ...]] = set()

    def run(self, patience: int) -> None:
        """Go on until that many rounds have brought neither a better plan nor a better bound."""
        ledger = self._generation.ledger
        last_gain = ledger.work.rounds
        for number in count():
            is_stalled = ledger.work.rounds - last_gain > patience
            if not self._open or is_stalled or self._generation.over:
                return
            before = ledger.cutoff, ledger.bound // ledger.weight
            bound, _, node = heapq.heappop(self._open)
            if bound < ledger.cutoff:
                self._visit(node, bound, is_due=number % NODES_PER_DIVE == 0)
            least = self._open[0][0] if self._open else ledger.cutoff
            ledger.raise_bound(int(min(least, self._undecided)))
            if before != (ledger.cutoff, ledger.bound // ledger.weight):
                last_gain = ledger.work.rounds
            if self._dive is None and self._undecided <= least:
                return

    def _visit(self, node: Node, bound: int, *, is_due: bool) -> None:
        master, ledger = self._generation.master, self._generation.ledger
        own, lp = self._generation.relax_exactly(node)
        bound = max(bound, own)
        if bound >= ledger.cutoff:
            return
        if lp is None or not lp.is_feasible:
            self._undecided = min(self._undecided, bound)
            return
        totals = master.activities(lp.counts)
        row = self._row_to_split(totals)
        if self._dive and (is_due or row is None or self._is_new_mix(row, totals)):
            self._dive.run(node)
        if row is not None:
            below = math.floor(totals[row])
            ranges = [(node.lower[row], below), (below + 1, node.upper[row])]
        elif self._dive and (row := self._row_to_pin(node, totals)) is not None:
            own = round(totals[row])
            ranges = [(own, own), (own + 1, node.upper[row]), (node.lower[row], own - 1)]
        else:
            self._undecided = min(self._undecided, bound)
            return
        for least, most in ranges:
            if least <= most:
                child = node.bounding(row, least, most)
                heapq.heappush(self._open, (bound, next(self._serial), child))

    def _row_to_pin(self, node: Node, totals: np.ndarray) -> int | None:
        """Every tally is whole, yet no dive has found the plan. Search beside this point."""
        master = self._generation.master
        is_loose = (node.lower < node.upper) & (totals > NEGLIGIBLE)
        rows = np.flatnonzero(is_loose[master.taken]) + master.taken.start
        return int(rows[totals[rows].argmin()]) if len(rows) else None

    def _row_to_split(self, totals: np.ndarray) -> int | None:
        master = self._generation.master
        doubts = np.abs(totals - totals.round())
        kinds = [master.stocks, slice(master.joints, master.joints + 1), master.taken]
        for rows in kinds if self._dive else kinds[:2]:
            if doubts[rows].max(initial=0) > NEGLIGIBLE:
                return int(rows.start + doubts[rows].argmax())
        return None

    def _is_new_mix(self, row: int, totals: np.ndarray) -> bool:
        """Whether the bars and joints are whole numbers, which no dive has started from yet."""
        master, known = self._generation.master, len(self._dived)
        if row > master.joints:
            self._dived.add(tuple(totals[master.stocks.start : master.joints + 1].round().tolist()))
        return len(self._dived) > known
