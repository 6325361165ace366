"""Step 5: fix the large LP counts, price what is left, and search it again."""

import random
from collections.abc import Iterator

from cuttingstock.engine.core.node import Node
from cuttingstock.engine.relaxation.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.relaxation.master import MasterSolution
from cuttingstock.engine.search.rounding import Finisher, rounded

# The share of the room under the bound that each LP of a dive may leave unclaimed.
LEEWAY = 0.2
# Wrong fixings that one dive takes back.
RETRIES = 8
# The first dive is in a hurry, and rounds a count up from this fraction.
FIRST_ROUND_UP = 0.6
# Later dives stretch each count at random by up to this share, so that they go other ways.
NOISE = 0.5


class Dive:
    def __init__(self, generation: ColumnGeneration, finisher: Finisher) -> None:
        self._generation, self._finisher = generation, finisher
        self._ledger = generation.ledger
        self._random = random.Random(0)
        self._dives = self._credit = self._retries = 0

    def repeat(self, root: Relaxation, rounds: int) -> None:
        """Dive for about that many rounds. What one turn overdraws, the next pays back."""
        work = self._ledger.work
        self._credit += rounds
        while self._credit > 0 and not self._ledger.is_over(self._generation.budget):
            before = work.rounds
            self.run(root)
            self._credit -= 1 + work.rounds - before

    def run(self, root: Relaxation) -> None:
        """Go down from a solved root to a plan, or until the bound says that none is cheaper."""
        self._dives += 1
        self._retries = RETRIES
        state: Relaxation | None = root
        while state and state.lp and not self._finisher.offer_if_whole(state.node, state.lp):
            self._finisher.by_balas(state.node, state.lp)
            if state.bound >= self._ledger.cutoff or self._ledger.closed:
                return
            state = self._step(state, state.lp)

    def _step(self, state: Relaxation, lp: MasterSolution) -> Relaxation | None:
        """Return the first child that keeps the bound, or else the best of those tried."""
        best = None
        for node in self._fixings(state.node, lp):
            child = state.child(node)
            if self._generation.relax(child, LEEWAY):
                if child.bound <= max(state.bound, self._ledger.bound):
                    return child
                if best is None or child.estimate < best.estimate:
                    best = child
            self._retries -= 1
            if self._retries < 0 or self._generation.budget.spent():
                break
        return best

    def _fixings(self, node: Node, lp: MasterSolution) -> Iterator[Node]:
        """Yield ways to go on, the boldest first."""
        counts = lp.counts
        if bars_of := rounded(node, counts, FIRST_ROUND_UP if self._dives == 1 else 1):
            yield node.fixing(bars_of)
        noise = 0 if self._dives == 1 else NOISE
        order = sorted(counts, key=lambda p: -counts[p] * (1 + noise * self._random.random()))
        for pattern in order:
            if bars_of.keys() != {pattern}:
                yield node.fixing({pattern: max(1, int(counts[pattern]) // 2)})
