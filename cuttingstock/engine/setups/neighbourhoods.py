"""A large-neighbourhood search: dive on a few related runs at a time, on the bars that they use."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.setups.diver import Diver, Part
from cuttingstock.engine.setups.kernels.dive import Style

# A first dive takes this many runs, and looks more carefully than the many that follow.
FIRST_RUNS = 100
FIRST_STYLE = Style(rounds=3, looks=3, tolerance=0.1, noise=0.0)
FIRST_NOISES = (0.0, 0.1, 0.2)  # it is tried again if its last bars cannot be filled
FIRST_SLACK = 10  # a worse plan shows that it is not worth another try
STYLE = Style(rounds=2, looks=2, tolerance=0.1, noise=0.3)
FEWEST_RUNS, MOST_RUNS = 6, 30
RETRIES = 5
# In choosing the next run of a part, each item that it brings along counts 1.
CHANCE_WEIGHT = 2.0
BARS_WEIGHT = 0.15  # times the root of its bars: short runs are the ones to be rid of
CANDIDATES = 120
WORK_PER_PART = 500_000  # what Python's share of a dive costs, in the kernel's steps
# The LP is dense, and pricing takes each piece that a bar could hold.
MOST_ITEMS = 160
MOST_PIECES = 3000


class Neighbourhoods:
    def __init__(self, problem: Problem, most: Sequence[int], seed: int) -> None:
        recutting = problem.variant.recutting(problem, most)
        self._problem, self._most = problem, most
        self._held = replace(problem, capacities=tuple(recutting.capacities))
        self._diver = Diver(self._held, recutting.barred_wastes, seed)
        self.random, self._parts = random.Random(seed), 0

    @property
    def work(self) -> int:
        return self._diver.work + WORK_PER_PART * self._parts

    def afresh(self, solution: Solution, budget: Budget) -> Solution:
        """Dive on all the runs, or as many as the LP can take."""
        runs = self._related(solution, FIRST_RUNS)
        for noise in FIRST_NOISES:
            style = FIRST_STYLE._replace(noise=noise)
            if recut := self._recut(solution, runs, style, Counter(), FIRST_SLACK, budget):
                return min(recut, solution, key=len)
        return solution

    def step(
        self, solution: Solution, budget: Budget, bars: Counter[int] | None = None, slack: int = 0
    ) -> Solution:
        """Return a neighbour with at most `slack` more runs, on that many more bars or fewer."""
        size = self.random.randint(FEWEST_RUNS, self.random.randint(FEWEST_RUNS, 2 * MOST_RUNS))
        runs = self._related(solution, min(size, MOST_RUNS))
        return self._recut(solution, runs, STYLE, bars or Counter(), slack, budget) or solution

    def _related(self, solution: Solution, size: int) -> Solution:
        """Choose runs that share many items."""
        ranks = {
            pattern: CHANCE_WEIGHT * self.random.random() + BARS_WEIGHT * bars**0.5
            for pattern, bars in solution.items()
            if self._held.waste(pattern) >= 0
        }
        chosen: Solution = {}
        items: set[int] = set()
        while ranks and len(chosen) < size and len(items) < MOST_ITEMS:
            near = list(ranks) if len(ranks) <= CANDIDATES else self._sample(ranks, items)
            pattern = min(near, key=lambda p: ranks[p] + sum(i not in items for i, _ in p.cuts))
            del ranks[pattern]
            chosen[pattern] = solution[pattern]
            items.update(item for item, _ in pattern.cuts)
        return chosen

    def _sample(self, patterns: dict[Pattern, float], items: set[int]) -> list[Pattern]:
        sharing = [pattern for pattern in patterns if pattern.cuts[0][0] in items]
        return [*sharing[:CANDIDATES], *self.random.sample(list(patterns), CANDIDATES)]

    def _recut(
        self,
        solution: Solution,
        runs: Solution,
        style: Style,
        bars: Counter[int],
        slack: int,
        budget: Budget,
    ) -> Solution | None:
        part = self._part(solution, runs, bars)
        self._parts += 1
        if not part.supplies or len(runs) + slack < 1 or self._pieces(part) > MOST_PIECES:
            return None
        recut = self._diver.recut(part, len(runs) + slack, style, RETRIES, budget)
        if recut is None or not all(map(self._problem.fits, recut)):
            return None
        return dict(Counter(solution) - Counter(runs) + Counter(recut))

    def _part(self, solution: Solution, runs: Solution, bars: Counter[int]) -> Part:
        problem, supplies = self._problem, Counter(bars)
        own, made = problem.made(runs), problem.made(solution)
        others = {item: made[item] - count for item, count in enumerate(own) if count}
        for pattern, count in runs.items():
            supplies[pattern.stock] += count
        needs = {item: problem.demands[item] - count for item, count in others.items()}
        most = {item: self._most[item] - count for item, count in others.items()}
        return Part(needs, most, +supplies, list(runs))

    def _pieces(self, part: Part) -> int:
        problem, longest = self._problem, max(self._problem.capacities)
        fitting = (min(most, longest // problem.sizes[item]) for item, most in part.most.items())
        return sum(min(count, problem.max_pieces) for count in fitting)
