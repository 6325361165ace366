"""The one gate for plans and bounds where set-ups count, which several threads share."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

from cuttingstock.engine.core.ledger import within_supply
from cuttingstock.engine.core.problem import Problem, Solution
from cuttingstock.engine.tidying.bounds import fewest_patterns


class Setups(NamedTuple):
    """What a set-up costs. With no price they only choose among equally cheap plans."""

    price: int
    lengths: tuple[int, ...]  # a number for each stock; bars of one length share their settings

    def of(self, solution: Solution) -> int:
        return len({(self.lengths[pattern.stock], pattern.cuts) for pattern in solution})


class Standing:
    """No better plan than `best` has fewer than `least` set-ups."""

    def __init__(
        self, problem: Problem, most: Sequence[int], setups: Setups, first: Solution, floor: int
    ) -> None:
        self.problem, self.most, self.setups = problem, most, setups
        self.floor = floor  # no plan's bars cost less
        self.best = first
        self.least = fewest_patterns(problem, most, floor)
        self._lock = threading.Lock()

    def total(self, solution: Solution) -> int:
        return self.problem.cost(solution) + self.setups.price * self.setups.of(solution)

    def rank(self, solution: Solution) -> tuple[int, int, int]:
        free = sum(bars for p, bars in solution.items() if not self.problem.costs[p.stock])
        return self.total(solution), free, self.setups.of(solution)

    def allows(self, solution: Solution) -> bool:
        problem = self.problem
        ranges = zip(problem.demands, problem.made(solution), self.most, strict=True)
        if not all(least <= made <= most for least, made, most in ranges):
            return False
        return within_supply(problem, solution) and all(map(problem.fits, solution))

    def offer(self, solution: Solution, *, ties: bool = False) -> bool:
        """Take a valid solution that is better, or with `ties` as good."""
        with self._lock:
            rank, best = self.rank(solution), self.rank(self.best)
            is_better = (rank <= best if ties else rank < best) and self.allows(solution)
            if is_better:
                self.best = solution
            return is_better

    def money(self, setups: int) -> int:
        """The most that the bars of a better plan with that many set-ups may cost, or -1."""
        best, price = self.best, self.setups.price
        if not price:
            return self.problem.cost(best) if setups < self.setups.of(best) else -1
        return self.total(best) - 1 - price * setups

    @property
    def is_settled(self) -> bool:
        return self.money(self.least) < self.floor

    @property
    def bound(self) -> int:
        """No plan's bars and set-ups together cost less."""
        return min(self.total(self.best), self.floor + self.setups.price * self.least)

    @property
    def fewest(self) -> int:
        """Where set-ups have no price: no plan that costs as little has fewer."""
        return min(self.least, self.setups.of(self.best))
