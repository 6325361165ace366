"""The one gate for incumbents and bounds, and the count of work done."""

import operator
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Pattern, Problem, Solution


@dataclass
class Work:
    rounds: int = 0
    columns: int = 0
    balas_calls: int = 0
    balas_nodes: int = 0
    balas_improvements: int = 0


RoundListener = Callable[["Ledger", float | None, int], None]
"""Hears the ledger, the LP value and the number of new columns after each round."""


class Ledger:
    """The best plan and the best bound so far."""

    def __init__(
        self, problem: Problem, work: Work | None = None, listener: RoundListener | None = None
    ) -> None:
        self.problem = problem
        self.incumbent: Solution | None = None
        # Only cheaper plans are wanted. At first that is any plan: none costs more than all stock.
        self.cutoff = 1 + sum(c * n for c, n in zip(problem.costs, problem.supplies, strict=True))
        self.bound = 0
        self.work = work or Work()
        self._listener = listener
        self._reported = (-1, 0, 0)

    @property
    def closed(self) -> bool:
        """Whether the incumbent is proved optimal or, without one, the problem infeasible."""
        return self.bound >= self.cutoff

    @property
    def infeasible(self) -> bool:
        return self.closed and self.incumbent is None

    def is_over(self, budget: Budget) -> bool:
        """Whether a search has nothing left to do, or no time to do it."""
        return self.closed or budget.spent()

    def offer(self, solution: Solution) -> bool:
        """Take the solution if it is valid and cheaper. It may make surplus pieces."""
        problem = self.problem
        if problem.cost(solution) >= self.cutoff:
            return False
        surplus = list(map(operator.sub, problem.made(solution), problem.demands))
        if min(surplus) < 0:  # rounded LP counts may fall short
            return False
        solution = {pattern: bars for pattern, bars in solution.items() if bars}
        solution = without_surplus(solution, surplus) if any(surplus) else solution
        # Only now: free bars full of surplus can outnumber even an unlimited supply.
        if not within_supply(problem, solution):
            return False
        self.incumbent, self.cutoff = solution, problem.cost(solution)
        if self.cutoff < self.bound:
            raise AssertionError(f"a plan costs {self.cutoff}, below the bound {self.bound}")
        return True

    def raise_bound(self, bound: int) -> None:
        """Note that no plan cheaper than the cutoff costs less than this."""
        self.bound = max(self.bound, min(bound, self.cutoff))

    def report(self, lp_value: float | None = None, new_columns: int = 0) -> None:
        """Tell the listener, unless neither a round has passed nor anything was gained."""
        previous, self._reported = self._reported, (self.work.rounds, self.bound, self.cutoff)
        if self._listener and self._reported != previous:
            self._listener(self, lp_value, new_columns)

    def auxiliary(self, problem: Problem) -> "Ledger":
        """Return a ledger for a stand-in problem, whose rounds are counted and reported here."""

        def forward(_: Ledger, __: float | None, new_columns: int) -> None:
            if self.work.rounds > self._reported[0]:
                self.report(None, new_columns)  # its LP value says nothing of this problem

        return Ledger(problem, self.work, forward)


def within_supply(problem: Problem, solution: Solution) -> bool:
    left = list(problem.supplies)
    for pattern, bars in solution.items():
        left[pattern.stock] -= bars
    return min(left) >= 0


def without_surplus(solution: Solution, surpluses: list[int]) -> Solution:
    """Take that many of each item off, and drop the bars that this empties."""
    groups = [(pattern.stock, dict(pattern.cuts), bars) for pattern, bars in solution.items()]
    holders = defaultdict(list)
    for index, (_, cuts, _) in enumerate(groups):
        for item in cuts:
            holders[item].append(index)

    def take_off(index: int, item: int, pieces: int, bars: int) -> None:
        stock, cuts, all_bars = groups[index]
        groups[index] = (stock, cuts, all_bars - bars)
        for other in cuts.keys() - {item}:
            holders[other].append(len(groups))
        groups.append((stock, {**cuts, item: cuts[item] - pieces}, bars))

    for item, surplus in enumerate(surpluses):
        for index in reversed(holders[item] if surplus else ()):
            _, cuts, bars = groups[index]
            emptied = min(bars, surplus // cuts[item])
            if emptied:
                take_off(index, item, cuts[item], emptied)
                surplus -= emptied * cuts[item]
            if surplus and emptied < bars:
                take_off(index, item, surplus, 1)
                surplus = 0

    exact: Counter[Pattern] = Counter()
    for stock, cuts, bars in groups:
        if bars and any(cuts.values()):
            exact[Pattern(stock, tuple(cut for cut in cuts.items() if cut[1]))] += bars
    return dict(exact)
