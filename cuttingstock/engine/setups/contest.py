"""Seek the fewest set-ups on every core, until a proof or the end of the time."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.cores import Crew
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.setups import bound
from cuttingstock.engine.setups.exhaustion import MOST_RUNS, Undecided, exhaust
from cuttingstock.engine.setups.relaxed import Relaxed
from cuttingstock.engine.setups.standing import Standing
from cuttingstock.engine.setups.walk import Walk

# Most ways to share the bars fail at once, so the few that take long wait for a later pass.
STEPS_FOR_EACH_WAY = (20_000, 400_000, 8_000_000)


def contest(standing: Standing, lp: str, cores: int, budget: Budget) -> None:
    """Improve the standing's plan and bound. The first core also works on the proofs."""
    budget = budget.share(1)

    def work(seed: int, _: Budget) -> None:
        walk = Walk(standing, seed, budget)
        ways = [walk.dives(), walk.shakes(), *([_proofs(standing, lp, budget)] if not seed else [])]
        seconds = dict.fromkeys(ways, 0.0)  # no way is best on all orders, so they take equal turns
        while not budget.spent() and not standing.is_settled:
            way, started = min(seconds, key=seconds.__getitem__), time.monotonic()
            goes_on = next(way, False)
            seconds[way] += time.monotonic() - started if goes_on else math.inf
        budget.cancel()

    Crew(cores).run([partial(work, seed) for seed in range(cores)], budget)


def _proofs(standing: Standing, lp: str, budget: Budget) -> Iterator[bool]:
    """Rule out one number of set-ups after another, each with the money that it leaves."""
    relaxed = Relaxed.of(standing.problem, standing.most, standing.setups.lengths)
    yield from _by_lp(standing, relaxed, lp, budget)
    for steps in STEPS_FOR_EACH_WAY:
        runs = standing.least
        while standing.money(runs) >= standing.floor and runs <= MOST_RUNS:
            # Past a number that stays open this proves nothing, but still finds plans.
            with suppress(Undecided):
                yield from _rule_out(standing, relaxed, runs, steps)
                standing.least += standing.least == runs
            runs += 1


def _by_lp(standing: Standing, relaxed: Relaxed, lp: str, budget: Budget) -> Iterator[bool]:
    """More set-ups leave less money, for which the LP may need more again."""
    stock_of = {stock: own for own, stock in enumerate(relaxed.stocks)}
    priced_at = None
    while len(relaxed.most) <= bound.MOST_ITEMS and not standing.is_settled:
        money = relaxed.spendable(standing.money(standing.least))
        if money == priced_at:
            return
        priced_at = money
        seeds = [Pattern(stock_of[k], cuts) for k, cuts in standing.best if k in stock_of]
        for runs in bound.RunBound(relaxed, money, lp, budget).rounds(seeds):
            standing.least = max(standing.least, runs)
            yield True


def _rule_out(standing: Standing, relaxed: Relaxed, runs: int, steps: int) -> Iterator[bool]:
    """End once no better plan has that many set-ups, or else raise Undecided."""
    while (money := standing.money(runs)) >= standing.floor:
        search = exhaust(relaxed, runs, relaxed.spendable(money), steps)
        try:
            while standing.money(runs) == money:  # a better plan makes it easier
                next(search)
                yield True
        except StopIteration as end:
            if end.value is None:
                return
            if not standing.offer(end.value) and standing.money(runs) == money:
                raise Undecided from None  # it fits only the relaxed problem
