"""One core's walk among the plans that are at most one set-up worse than the best."""

from collections import Counter
from collections.abc import Iterator

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Solution
from cuttingstock.engine.setups.neighbourhoods import Neighbourhoods
from cuttingstock.engine.setups.standing import Standing
from cuttingstock.engine.tidying import shake_patterns

# The chance that a dive may add a run to leave a dead end, and that it trades bars for set-ups.
KICK_CHANCE = 0.15
TRADE_CHANCE = 0.5


class Walk:
    """Its two kinds of step never end, and pause after each."""

    def __init__(self, standing: Standing, seed: int, budget: Budget) -> None:
        self._standing, self._budget, self._current = standing, budget, standing.best
        self._neighbourhoods = Neighbourhoods(standing.problem, standing.most, seed)
        self._chance = self._neighbourhoods.random

    def dives(self) -> Iterator[bool]:
        self._move_to(self._neighbourhoods.afresh(self._current, self._budget))
        while True:
            yield True
            standing, current = self._standing, self._current
            is_best = standing.rank(current) <= standing.rank(standing.best)
            bars, saved = self._trade()
            slack = min(int(is_best and self._chance.random() < KICK_CHANCE) - saved, len(current))
            self._move_to(self._neighbourhoods.step(current, self._budget, bars, slack))

    def shakes(self) -> Iterator[bool]:
        """Tidying's own search, which can also change the mix of bars."""
        problem, most = self._standing.problem, self._standing.most
        while True:
            self._move_to(shake_patterns(problem, self._current, most, self._chance, self._budget))
            yield True

    def _trade(self) -> tuple[Counter[int], int]:
        """Draw bars to add or give up, and return them with the set-ups that they must save."""
        chance, costs, price = (
            self._chance,
            self._standing.problem.costs,
            self._standing.setups.price,
        )
        bars: Counter[int] = Counter()
        if not price or chance.random() >= TRADE_CHANCE:
            return bars, 0
        bars[chance.choice(list(self._current)).stock] -= chance.randint(0, 1)
        bars[chance.randrange(len(costs))] += chance.choice((0, 1, 1, 2))
        return bars, -(-sum(costs[stock] * count for stock, count in bars.items()) // price)

    def _move_to(self, solution: Solution) -> None:
        standing, price = self._standing, self._standing.setups.price
        standing.offer(solution)
        (total, free, setups), best = standing.rank(solution), standing.rank(standing.best)
        is_near = total <= best[0] + price if price else (total, free, setups - 1) <= best
        self._current = solution if is_near and standing.allows(solution) else standing.best
