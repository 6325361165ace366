"""The one gate for incumbents and bounds, and the count of work done."""

from collections.abc import Callable
from dataclasses import dataclass

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Problem, Solution
from cuttingstock.engine.core.surplus import trimmed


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

    def offer(self, solution: Solution, *, ties: bool = False) -> bool:
        """Take a valid solution that is cheaper, or with `ties` as cheap. It may have surplus."""
        problem = self.problem
        if problem.cost(solution) > (self.cutoff if ties else self.cutoff - 1):
            return False
        lean = trimmed(problem, solution)
        # Only now: free bars full of surplus can outnumber even an unlimited supply.
        if lean is None or not within_supply(problem, lean):
            return False
        self.incumbent, self.cutoff = lean, problem.cost(lean)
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
    limit = problem.length_limit
    if limit and len(limit.bought(pattern.stock for pattern in solution)) > limit.most:
        return False
    left = list(problem.supplies)
    for pattern, bars in solution.items():
        left[pattern.stock] -= bars
    return min(left) >= 0
