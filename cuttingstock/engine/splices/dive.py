"""Find plans: fix columns of the LP and price the rest, then take parts of the best plan apart."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from cuttingstock.engine.splices.balas_step import search_pool
from cuttingstock.engine.splices.generation import Care, Generation
from cuttingstock.engine.splices.job import Group
from cuttingstock.engine.splices.master import NEGLIGIBLE, Node, Solved

BALAS_BARS = 24  # the Balas step takes over from about this many bars
BRANCHES = 3  # columns that are tried for rounding up at one node
FAILURES = 6  # dead ends before a dive gives up
# Counts of at least this share of the greatest are fixed together.
BULK_SHARE = 0.4
# What is released for one more dive: bars at first, and at most.
FEWEST_RELEASED, MOST_RELEASED = 12, 70
# This near to the LP, further dives would only part long runs into many short ones.
CLOSE_ENOUGH = 2e-4


@dataclass
class Dive:
    generation: Generation
    care: Care
    takes_whole_pieces: bool  # off a grid, a piece's size is rarely also a segment's
    chance: Random = field(default_factory=lambda: Random(0))

    def run(self, start: Node) -> None:
        """Go depth first, until a plan is reached or too many ends were dead."""
        waiting: list[tuple[Iterator[Node], bool]] = [(iter([start]), False)]
        failures = 0
        while waiting and failures < FAILURES and not self.generation.over:
            children, is_searched = waiting[-1]
            if (node := next(children, None)) is None:
                waiting.pop()
                continue
            if (lp := self._promising(node)) is None:
                failures += 1
                continue
            counts = {group: x for group, x in lp.counts.items() if not group.is_implied}
            if all(abs(x - round(x)) < NEGLIGIBLE for x in counts.values()):
                self.generation.ledger.offer(node.fixed + _rounded(counts))
                return
            is_small = sum(len(group.bars) * x for group, x in counts.items()) <= BALAS_BARS
            if is_small and not is_searched:
                search_pool(self.generation, lp)
            waiting.append((self._children(node, counts), is_searched or is_small))

    def improve(self, root: Solved, patience: int) -> None:
        """Release the dearest and shortest runs of the best plan, and dive for them again."""
        generation, waited = self.generation, 0
        ledger, master = generation.ledger, generation.master
        while waited < patience and ledger.incumbent and not generation.over:
            before = ledger.cutoff
            if before < root.value * (1 + CLOSE_ENOUGH):
                return
            bars = FEWEST_RELEASED + (MOST_RELEASED - FEWEST_RELEASED) * self.chance.random()
            self.run(self._fixing(master.root(), ledger.groups - self._released(root, bars)))
            waited = 0 if before - ledger.cutoff > self.care.gain * before / 100 else waited + 1

    def _promising(self, node: Node) -> Solved | None:
        if (node.upper[self.generation.master.stocks] < 0).any():
            return None
        lp = self.generation.relax(node, self.care).lp
        is_cheaper = lp and lp.value < self.generation.ledger.cutoff - 0.5
        return lp if lp and lp.is_feasible and is_cheaper else None

    def _children(self, node: Node, counts: dict[Group, float]) -> Iterator[Node]:
        least = max(1.0, BULK_SHARE * max(counts.values())) - NEGLIGIBLE
        bulk = Counter({g: math.floor(x + NEGLIGIBLE) for g, x in counts.items() if x >= least})
        if bulk:
            yield self._fixing(node, bulk)
        ranked = sorted(counts, key=lambda group: -counts[group] * (1 + self.chance.random() / 2))
        for group in ranked[:BRANCHES]:
            single = Counter({group: max(1, math.floor(counts[group] / 2))})
            if single != bulk:
                yield self._fixing(node, single)

    def _fixing(self, node: Node, counts: Counter[Group]) -> Node:
        master = self.generation.master
        node = master.fixing(node, counts)
        return master.with_whole_pieces(node) if self.takes_whole_pieces else node

    def _released(self, root: Solved, bars: float) -> Counter[Group]:
        master, groups = self.generation.master, self.generation.ledger.groups

        def urgency(group: Group) -> float:
            loss = max(0.0, master.reduced_cost(group, root.duals)) / max(1, len(group.bars))
            return (loss + 0.002) * self.chance.random() ** 2 / groups[group]

        released = Counter({group: n for group, n in groups.items() if group.is_implied})
        for group in sorted(groups - released, key=urgency, reverse=True):
            if bars > 0:
                share = math.ceil(bars / 2 / max(1, len(group.bars)))
                released[group] = min(groups[group], share)
                bars -= released[group] * len(group.bars)
        return released


def _rounded(counts: dict[Group, float]) -> Counter[Group]:
    return Counter({group: round(x) for group, x in counts.items()})
