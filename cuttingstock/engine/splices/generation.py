"""Column generation at one node of a job."""

from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.splices.ledger import Ledger
from cuttingstock.engine.splices.master import Master, Node, Solved
from cuttingstock.engine.splices.pricing import Pricing

# To prove that a node has no plan, its artificial columns are made this much dearer, in turn.
DEARER = (100.0, 10_000.0)


class Care(NamedTuple):
    """Stop once `window` rounds together have gained less than `gain` of the LP's value."""

    efforts: int = 1
    window: int = 0  # for never
    gain: float = 0.0


class Relaxed(NamedTuple):
    bound: int
    lp: Solved | None  # None if it has no solution, or none that matters


@dataclass
class Generation:
    master: Master
    pricing: Pricing
    ledger: Ledger
    budget: Budget

    @property
    def over(self) -> bool:
        return self.ledger.is_over(self.budget)

    def relax(self, node: Node, care: Care) -> Relaxed:
        self.master.move_to(node)
        return self._generate(care, 0)

    def relax_exactly(self, node: Node) -> Relaxed:
        relaxed = self.relax(node, Care())
        if relaxed.lp and not relaxed.lp.is_feasible:
            for factor in DEARER:
                if relaxed.lp and not relaxed.lp.is_feasible:
                    self.master.weigh_artificials(factor)
                    relaxed = self._generate(Care(), relaxed.bound)
            self.master.weigh_artificials(1)
        return relaxed

    def _generate(self, care: Care, bound: int) -> Relaxed:
        master, values = self.master, []
        while lp := master.solve(self.budget):
            values.append(lp.value - master.node.fixed_cost)
            has_window = 0 < care.window < len(values)
            if has_window and values[-care.window - 1] - values[-1] <= care.gain * values[-1]:
                return Relaxed(bound, lp)
            for effort in range(care.efforts):
                priced = self.pricing.price(lp.duals, effort)
                bound = max(bound, priced.bound)
                if added := master.add(priced.groups):
                    break
            self.ledger.count_round(added)
            if bound >= self.ledger.cutoff:
                break
            if not added:
                return Relaxed(bound, lp)
        return Relaxed(bound, None)
