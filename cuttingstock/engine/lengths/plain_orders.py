"""The choices of lengths whose places are all taken, each an order without the limit."""

import heapq
from dataclasses import dataclass, field, replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.method import Search, start


@dataclass(order=True)
class Candidate:
    effort: int  # of its next turn at a proof; 0 until it has been tried
    bound: int
    problem: Problem = field(compare=False)
    patterns: list[Pattern] = field(compare=False)


class PlainOrders:
    """Every choice gets a dive before any gets a proof, since a cheaper plan spares most proofs."""

    def __init__(self, ledger: Ledger, lp: str, budget: Budget) -> None:
        self._ledger, self._lp, self._budget = ledger, lp, budget
        self._waiting: list[Candidate] = []
        self._least_added = ledger.cutoff

    @property
    def bound(self) -> int:
        return min((each.bound for each in self._waiting), default=self._ledger.cutoff)

    @property
    def untried_bound(self) -> int:
        first = self._waiting[0] if self._waiting else None
        return first.bound if first and not first.effort else self._ledger.cutoff

    def try_without_limit(self) -> None:
        """That bounds every choice, and its plan often buys few enough lengths."""
        free = replace(self._ledger.problem, length_limit=None)
        self._ledger.raise_bound(self._searched(Candidate(0, 0, free, [])))

    def add(self, problem: Problem, bound: int, patterns: list[Pattern]) -> None:
        """The most promising choice so far is tried at once, so that good plans come early."""
        candidate = Candidate(0, bound, problem, patterns)
        if bound < self._least_added:
            self._least_added = bound
            self._take_turn(candidate)
        else:
            heapq.heappush(self._waiting, candidate)

    def work(self) -> None:
        self._take_turn(heapq.heappop(self._waiting))

    def _take_turn(self, candidate: Candidate) -> None:
        if candidate.bound < self._ledger.cutoff:
            candidate.bound = max(candidate.bound, self._ledger.bound)
            candidate.bound = self._searched(candidate)
        if candidate.bound < self._ledger.cutoff:
            candidate.effort = max(1, 4 * candidate.effort)
            heapq.heappush(self._waiting, candidate)

    def _searched(self, candidate: Candidate) -> int:
        """Offer the ledger the candidate's best plan, and return its bound."""
        ledger, budget = self._ledger, self._budget
        own = ledger.auxiliary(candidate.problem)
        own.cutoff = min(own.cutoff, ledger.cutoff)
        own.raise_bound(candidate.bound)
        patterns = [*candidate.patterns, *start(own, budget)]
        if not own.is_over(budget):
            search = Search(own, patterns, self._lp, budget)
            search.find()
            search.prove(candidate.effort)
        if own.incumbent:
            ledger.offer(own.incumbent)
        return ledger.cutoff if own.infeasible else own.bound
