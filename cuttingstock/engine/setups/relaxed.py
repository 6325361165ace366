"""The problem as the proofs about set-ups see it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cuttingstock.engine.core.problem import Problem


@dataclass(frozen=True)
class Relaxed:
    """Sizes alone decide, and all stocks of one length are one, with the best of each."""

    problem: Problem
    most: Sequence[int]
    stocks: list[int]  # the cheapest real stock of each
    barred_wastes: list[range]

    @classmethod
    def of(cls, problem: Problem, most: Sequence[int], lengths: Sequence[int]) -> "Relaxed":
        alike: dict[int, list[int]] = {}
        for stock, length in enumerate(lengths):
            if problem.supplies[stock]:
                alike.setdefault(length, []).append(stock)
        groups = list(alike.values())
        recutting = problem.variant.recutting(problem, most)
        is_told = recutting.barred_wastes and tuple(recutting.capacities) == problem.capacities
        merged = Problem(
            problem.sizes,
            problem.demands,
            tuple(max(problem.capacities[stock] for stock in group) for group in groups),
            tuple(min(problem.costs[stock] for stock in group) for group in groups),
            tuple(sum(problem.supplies[stock] for stock in group) for group in groups),
            problem.max_pieces,
        )
        return cls(
            merged,
            most,
            [min(group, key=problem.costs.__getitem__) for group in groups],
            [
                recutting.barred_wastes[g[0]] if is_told and len(g) == 1 else range(0)
                for g in groups
            ],
        )

    def spendable(self, money: int) -> int:
        """Round money down to what bars can cost together."""
        grain = math.gcd(*self.problem.costs)
        return money - money % grain if grain else 0

    def most_bars(self, stock: int, money: int) -> int:
        cost, supply = self.problem.costs[stock], self.problem.supplies[stock]
        return min(supply, money // cost) if cost else supply
