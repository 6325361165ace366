"""Step 3: solve a node's LP over all patterns, with a bound that holds after every round."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.relaxation.duals import Certificate, Duals
from cuttingstock.engine.relaxation.knapsack_method import KnapsackMethod
from cuttingstock.engine.relaxation.master import Master, MasterSolution, Phase
from cuttingstock.engine.relaxation.pricing import Pricer

# How far the priced duals lie towards the best ones so far. The next is tried if one finds nothing.
SMOOTHING = (0.4, 0.0)
RELATIVE_NOISE = 1e-10


@dataclass
class Relaxation:
    """What is known of a node. Costs include the fixed bars."""

    node: Node
    bound: int  # exact: no plan below the cutoff costs less
    estimate: float  # the best value of any duals so far, before rounding
    centre: Duals  # those duals
    certificate: Certificate | None = None  # their exact form, if they were priced at this node
    certified: float = 0  # the value of that certificate
    lp: MasterSolution | None = None  # the last solution of the master

    def child(self, node: Node) -> "Relaxation":
        """Start a part of this node from what is known of the whole."""
        return replace(self, node=node, certificate=None)


class ColumnGeneration:
    def __init__(self, master: Master, ledger: Ledger, budget: Budget) -> None:
        self.master, self.ledger, self.budget = master, ledger, budget
        self._method = KnapsackMethod.suited_to(master.problem)
        self._new_pricer = master.problem.variant.pricers(master.problem)

    def root(self, node: Node) -> Relaxation:
        """Start from duals in proportion to length, which are near the optimum on most orders."""
        sizes, capacities = integers(node.problem.sizes), list(node.problem.capacities)
        by_length = Certificate(sizes, integers([]), capacities, node.total_size)
        estimate = self._estimate(node, by_length)
        return Relaxation(node, self.ledger.bound, estimate, self.duals_of(node, by_length))

    def duals_of(self, node: Node, certificate: Certificate) -> Duals:
        """Return the certificate as duals, at the scale that makes them feasible (Farley's)."""
        _, rate = node.mix.fractional_cost(certificate.worths, certificate.need)
        rate /= self.master.cost_scale
        parts = certificate.values, certificate.penalties, certificate.worths
        return Duals(*(np.array(part, dtype=np.float64) * rate for part in parts))

    def pricer(self, node: Node, patience: int = 1) -> Pricer:
        max_waste = node.max_waste(self.ledger.cutoff)
        triples = self.master.triples
        return self._new_pricer(node, triples, max_waste, self._method, self.budget, patience)

    def relax(
        self,
        state: Relaxation,
        leeway: float,
        patience: int = 1,
        after_round: Callable[[Relaxation], None] | None = None,
    ) -> bool:
        """Generate columns, and return whether `state.lp` solves a node that is still open.

        If not, either the bound has reached the cutoff or the LP could not be solved in time.
        The LP value may stay above its optimum by `leeway` times the room under the bound.
        """
        node, pricer = state.node, self.pricer(state.node, patience)
        if pricer.is_hopeless or not node.demands.any():
            self._close(state)
        if state.bound >= self.ledger.cutoff:
            return False
        self.master.enter(node, pricer.max_waste, state.lp.counts if state.lp else ())
        state.certificate = state.lp = None
        state.centre = state.centre._replace(subsets=np.zeros(len(self.master.triples)))
        for phase in Phase:
            self.master.set_phase(phase)
            lp = self._converge(state, pricer, phase, leeway, after_round)
            if lp is None or (phase is Phase.FEASIBILITY and lp.uses_artificials):
                return False
            if phase is not Phase.FEASIBILITY and not lp.uses_artificials:
                break
        if state.certificate:
            self._raise_bound(state, state.certificate, search=True)
        return state.bound < self.ledger.cutoff

    def _close(self, state: Relaxation) -> None:
        """Settle a node with nothing left to cut, or too little stock to cut it from."""
        if not state.node.demands.any():
            self.ledger.offer(state.node.fixed)
        state.bound = max(state.bound, self.ledger.cutoff)

    def _converge(
        self,
        state: Relaxation,
        pricer: Pricer,
        phase: Phase,
        leeway: float,
        after_round: Callable[[Relaxation], None] | None,
    ) -> MasterSolution | None:
        while (lp := self.master.solve(self.budget)) is not None:
            state.lp, new = lp, 0
            for weight in SMOOTHING if phase is Phase.PENALISED else (0.0,):
                if self._is_settled(state, lp, phase, leeway):
                    break
                patterns, certificate = pricer.price(lp.duals.towards(state.centre, weight))
                self._weigh(state, certificate)
                if new := self.master.add_improving(patterns, lp.duals):
                    break
            self.ledger.work.rounds += 1
            self.ledger.work.columns += new
            if after_round:
                after_round(state)
            is_real = phase is not Phase.FEASIBILITY and not lp.uses_artificials
            self.ledger.report(state.node.fixed_cost + lp.cost if is_real else None, new)
            if state.bound >= self.ledger.cutoff or self.budget.spent():
                return None
            if not new:
                return lp
        return None

    def _is_settled(
        self, state: Relaxation, lp: MasterSolution, phase: Phase, leeway: float
    ) -> bool:
        if state.bound >= self.ledger.cutoff:
            return True
        if phase is Phase.FEASIBILITY or lp.uses_artificials:
            return not lp.uses_artificials
        if leeway == 0 and state.certificate is None:
            return False
        room = max(state.bound, self.ledger.bound) - state.estimate
        room = min(max(room, 0), self.master.cost_scale)
        excess = state.node.fixed_cost + lp.cost - state.estimate
        return excess <= leeway * room + RELATIVE_NOISE * lp.cost

    def _weigh(self, state: Relaxation, certificate: Certificate) -> None:
        """Keep the duals as the centre if they are the best so far, and take their bound."""
        node = state.node
        estimate = self._estimate(node, certificate)
        if state.certificate is None or estimate > state.certified:
            state.certificate, state.certified = certificate, estimate
            self._raise_bound(state, certificate, search=False)
        if state.estimate < estimate < math.inf:
            state.estimate, state.centre = estimate, self.duals_of(node, certificate)

    @staticmethod
    def _estimate(node: Node, certificate: Certificate) -> float:
        return node.fixed_cost + node.mix.fractional_cost(certificate.worths, certificate.need)[0]

    def _raise_bound(self, state: Relaxation, certificate: Certificate, *, search: bool) -> None:
        node = state.node
        cost = node.mix.least_cost(certificate.worths, certificate.need, search=search)
        bound = self.ledger.cutoff if cost is None else node.fixed_cost + cost
        state.bound = max(state.bound, bound)
