"""What is left of a problem after some bars are fixed and some choices are ruled out."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.mix import Mix
from cuttingstock.engine.core.problem import Pattern, Problem, Solution


@dataclass(frozen=True, eq=False)
class Node:
    """A residual problem. It stands for the plans that cut between `demands` and `most`."""

    problem: Problem
    demands: Ints
    mix: Mix
    limits: dict[Pattern, int]  # the most further bars of a pattern
    fixed: Solution
    fixed_cost: int
    ceilings: Ints | None = None  # `most`, where a surplus piece cannot simply be taken off

    @classmethod
    def root(cls, problem: Problem) -> "Node":
        mix = Mix(problem.costs, (0,) * len(problem.costs), problem.supplies)
        ceilings = None if problem.variant.pieces_come_off else integers(problem.most)
        return cls(problem, integers(problem.demands), mix, {}, {}, 0, ceilings)

    @property
    def most(self) -> Ints:
        return self.demands if self.ceilings is None else self.ceilings

    @property
    def bars_need_branching(self) -> bool:
        """With one stock the bound rounds the bars up, unless the LP must also fill them all."""
        return len(self.mix.costs) > 1 or self.ceilings is not None

    @cached_property
    def total_size(self) -> int:
        return self.total(self.problem.sizes)

    def total(self, values: Sequence[int]) -> int:
        """Return the least that the further pieces are worth, exactly."""
        counts = self.demands.tolist()
        if self.ceilings is not None:
            ranges = zip(values, counts, self.ceilings.tolist(), strict=True)
            counts = [most if value < 0 else least for value, least, most in ranges]
        return sum(map(operator.mul, values, counts))

    def max_waste(self, cutoff: int) -> int:
        """Bound the waste of all further bars together, in a plan that costs less than cutoff."""
        capacities = self.problem.capacities
        room, _ = self.mix.most_worth(capacities, cutoff - 1 - self.fixed_cost)
        return max(-1, min(room - self.total_size, max(capacities)))

    def greedy_rest(self, effort: int, budget: Budget) -> Solution | None:
        """Cut the open demand, with that many steps for filling one bar, if that is easily done."""
        return self.problem.variant.greedy(self, effort, budget)

    def completed(self, rest: Solution) -> Solution:
        """Return the fixed bars together with these."""
        solution = dict(self.fixed)
        for pattern, bars in rest.items():
            solution[pattern] = solution.get(pattern, 0) + bars
        return solution

    def fixing(self, bars_of: Solution) -> "Node":
        """Return the node in which these bars are cut too. The stock for them must be there."""
        demands, limits = self.demands.tolist(), dict(self.limits)
        least, most = list(self.mix.least), list(self.mix.most)
        for pattern, bars in bars_of.items():
            for item, count in pattern.cuts:
                demands[item] = max(0, demands[item] - count * bars)
            least[pattern.stock] = max(0, least[pattern.stock] - bars)
            most[pattern.stock] -= bars
            if pattern in limits:
                limits[pattern] -= bars
        ceilings = None if self.ceilings is None else self.ceilings - self.problem.made(bars_of)
        allowed = demands if ceilings is None else ceilings.tolist()
        limits = {p: bars for p, bars in limits.items() if repeats(p, allowed) > bars}
        mix = Mix(self.problem.costs, tuple(least), tuple(most))
        cost = self.fixed_cost + self.problem.cost(bars_of)
        fixed = self.completed(bars_of)
        return Node(self.problem, integers(demands), mix, limits, fixed, cost, ceilings)

    def limiting(self, pattern: Pattern, bars: int) -> "Node":
        return replace(self, limits={**self.limits, pattern: bars})

    def with_bars(self, stock: int, least: int, most: int) -> "Node":
        """Return the node that uses between `least` and `most` further bars of a stock."""
        leasts, mosts = list(self.mix.least), list(self.mix.most)
        leasts[stock], mosts[stock] = least, most
        return replace(self, mix=Mix(self.problem.costs, tuple(leasts), tuple(mosts)))


def repeats(pattern: Pattern, most: Sequence[int] | Ints) -> int:
    """Return how often a pattern can be cut without making more than `most`."""
    return int(min(most[item] // count for item, count in pattern.cuts))
