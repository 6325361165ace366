"""Branch on a length: it is barred, or it takes one of the places.

While places are free, the LP over all lengths that are not barred is the bound. Once they are
taken, what remains is a plain order.
"""

import heapq
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import LengthLimit, Pattern, Problem
from cuttingstock.engine.lengths.plain_orders import PlainOrders
from cuttingstock.engine.relaxation.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.relaxation.lp import linear_program
from cuttingstock.engine.relaxation.master import Master

# The share of the room under the bound that each LP may leave unclaimed.
LEEWAY = 0.05


class Choice(NamedTuple):
    """The plans that buy lengths of `allowed`, and have a place for each one of `taken`."""

    taken: frozenset[int]
    allowed: frozenset[int]


def choose_lengths(ledger: Ledger, patterns: list[Pattern], lp: str, budget: Budget) -> None:
    """Improve the plan and the bound of a problem with a limit on its lengths."""
    if ledger.problem.length_limit and not ledger.is_over(budget):
        Branching(ledger, ledger.problem.length_limit, patterns, lp, budget).run()


class Branching:
    def __init__(
        self, ledger: Ledger, limit: LengthLimit, patterns: list[Pattern], lp: str, budget: Budget
    ) -> None:
        self._ledger, self._limit, self._budget = ledger, limit, budget
        self._root = Node.root(ledger.problem)
        master = Master(self._root, linear_program(lp))
        master.add(patterns)
        self._generation = ColumnGeneration(master, ledger, budget)
        self._orders = PlainOrders(ledger, lp, budget)
        self._arrivals = count()
        # The least bound first, and among equals the newest, so that the search goes deep.
        self._open: list[tuple[int, int, Choice, Relaxation]] = []

    def run(self) -> None:
        ledger = self._ledger
        everything = frozenset(range(len(self._limit.lengths)))
        self._orders.try_without_limit()
        self._enter(Choice(frozenset(), everything), self._generation.root(self._root))
        while not ledger.is_over(self._budget):
            branch_bound = self._open[0][0] if self._open else ledger.cutoff
            ledger.raise_bound(min(branch_bound, self._orders.bound))
            ledger.report()
            if ledger.closed:
                return
            if branch_bound < min(ledger.cutoff, self._orders.untried_bound):
                _, _, choice, state = heapq.heappop(self._open)
                self._split(choice, state)
            else:
                self._orders.work()

    def _split(self, choice: Choice, state: Relaxation) -> None:
        """Give places to the lengths that the LP buys most, and bar each in a branch of its own."""
        taken, allowed = choice
        for length in self._most_bought(allowed - taken, state)[: self._limit.most - len(taken)]:
            self._enter(Choice(taken, allowed - {length}), state)
            taken |= {length}
        self._enter(Choice(taken, taken), state)

    def _most_bought(self, lengths: frozenset[int], state: Relaxation) -> list[int]:
        problem = self._ledger.problem

        def rank(length: int) -> tuple[float, int]:
            stocks = self._limit.lengths[length]
            bars = sum(state.lp.bars[stock] for stock in stocks) if state.lp else 0
            room = max(problem.capacities[stock] for stock in stocks)
            return -round(bars * room), -room

        return sorted(lengths, key=rank)

    def _enter(self, choice: Choice, parent: Relaxation) -> None:
        """Bound a branch, and keep it if it may hold a cheaper plan."""
        problem = self._ledger.problem.of_lengths(choice.allowed)
        state = self._relaxed(problem, parent)
        if state.bound >= self._ledger.cutoff:
            return
        if len(choice.allowed) <= self._limit.most:
            self._orders.add(problem, state.bound, list(state.lp.counts) if state.lp else [])
        else:
            bound = max(state.bound, self._ledger.bound)
            heapq.heappush(self._open, (bound, -next(self._arrivals), choice, state))

    def _relaxed(self, problem: Problem, parent: Relaxation) -> Relaxation:
        """The parent's duals hold for its parts, and often spare them an LP."""
        node = replace(self._root, mix=replace(self._root.mix, most=problem.supplies))
        state = parent.child(node)
        if known := parent.certificate:
            cost = node.mix.least_cost(known.worths, known.need)
            state.bound = self._ledger.cutoff if cost is None else max(state.bound, cost)
        if state.bound < self._ledger.cutoff and not self._budget.spent():
            self._generation.relax(state, LEEWAY)
        return state
