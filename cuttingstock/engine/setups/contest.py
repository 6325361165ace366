"""Seek the fewest set-ups on every core, until a proof or the end of the time."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.cores import Crew
from cuttingstock.engine.core.problem import Pattern, Solution
from cuttingstock.engine.setups import bound
from cuttingstock.engine.setups.exhaustion import Undecided, exhaust
from cuttingstock.engine.setups.neighbourhoods import Neighbourhoods
from cuttingstock.engine.setups.relaxed import Relaxed
from cuttingstock.engine.setups.standing import Standing
from cuttingstock.engine.tidying import shake_patterns

# Dives between two turns of tidying's own search, which can also change the mix of bars.
DIVES_PER_TURN = 12
# The chance that a dive may add a run to leave a dead end, and that it trades bars for set-ups.
KICK_CHANCE = 0.15
TRADE_CHANCE = 0.5


def contest(standing: Standing, lp: str, cores: int, budget: Budget) -> None:
    """Improve the standing's plan and bound. The first core gives half its time to proofs."""
    budget = budget.share(1)

    def work(seed: int, _: Budget) -> None:
        plans = _plans(standing, seed, budget)
        proofs = _proofs(standing, lp, budget) if seed == 0 else iter(())
        lead = 0.0  # of the plans over the proofs, in seconds
        while not budget.spent() and not standing.is_settled:
            started = time.monotonic()
            has_proved = lead > 0 and next(proofs, False)
            if not has_proved:
                next(plans)
            lead += (time.monotonic() - started) * (-1 if has_proved else 1)
        budget.cancel()

    Crew(cores).run([partial(work, seed) for seed in range(cores)], budget)


def _plans(standing: Standing, seed: int, budget: Budget) -> Iterator[bool]:
    """Walk among plans that are at most one set-up worse than the best, and pause at each."""
    problem, price = standing.problem, standing.setups.price
    neighbourhoods = Neighbourhoods(problem, standing.most, seed)
    chance, current = neighbourhoods.random, standing.best

    def move_to(solution: Solution) -> Solution:
        standing.offer(solution)
        (total, free, setups), best = standing.rank(solution), standing.rank(standing.best)
        is_near = total <= best[0] + price if price else (total, free, setups - 1) <= best
        return solution if is_near and standing.allows(solution) else standing.best

    current = move_to(neighbourhoods.afresh(current, budget))
    while True:
        for _ in range(DIVES_PER_TURN):
            yield True
            is_best = standing.rank(current) <= standing.rank(standing.best)
            slack = int(is_best and chance.random() < KICK_CHANCE)
            bars: Counter[int] = Counter()
            if price and chance.random() < TRADE_CHANCE:
                bars[chance.choice(list(current)).stock] -= chance.randint(0, 1)
                bars[chance.randrange(len(problem.costs))] += chance.choice((0, 1, 1, 2))
                slack -= -(-sum(problem.costs[k] * n for k, n in bars.items()) // price)
            current = move_to(neighbourhoods.step(current, budget, bars, min(slack, len(current))))
        current = move_to(shake_patterns(problem, current, standing.most, chance, budget))


def _proofs(standing: Standing, lp: str, budget: Budget) -> Iterator[bool]:
    """Rule out one number of set-ups after another, each with the money that it leaves."""
    relaxed = Relaxed.of(standing.problem, standing.most, standing.setups.lengths)
    stock_of = {stock: own for own, stock in enumerate(relaxed.stocks)}
    priced_at = None
    with suppress(Undecided):
        while not standing.is_settled:
            least = standing.least
            money = relaxed.spendable(standing.money(least))
            if money != priced_at and len(relaxed.most) <= bound.MOST_ITEMS:
                priced_at = money
                seeds = [Pattern(stock_of[k], cuts) for k, cuts in standing.best if k in stock_of]
                for runs in bound.RunBound(relaxed, money, lp, budget).rounds(seeds):
                    standing.least = max(standing.least, runs)  # more set-ups leave no more money
                    yield True
            else:
                yield from _exhausted(standing, relaxed, least, money)


def _exhausted(standing: Standing, relaxed: Relaxed, runs: int, money: int) -> Iterator[bool]:
    search = exhaust(relaxed, runs, money)
    while relaxed.spendable(standing.money(runs)) == money:  # a better plan makes it easier
        try:
            next(search)
        except StopIteration as end:
            if end.value is None:
                standing.least = runs + 1
            elif not standing.offer(end.value) and standing.money(runs) >= money:
                raise Undecided from None  # it fits only the relaxed problem
            return
        yield True
