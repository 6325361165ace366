"""Run the method within a limit on lengths, and where the stock runs out."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Work
from cuttingstock.engine.core.mix import Mix
from cuttingstock.engine.core.problem import LengthLimit
from cuttingstock.engine.splices.job import Assembly, Job
from cuttingstock.engine.splices.ledger import Ledger, Listener
from cuttingstock.engine.splices.method import Outcome, choose_joints

# Of the time that is left: for the job without the limit, and for each choice of lengths.
CHOICE_SHARE = 0.3
CHOICES_WITHOUT_GAIN = 60
# For the greatest length of a partial plan, which comes first and is the harder part.
LENGTH_SHARE = 0.6


@dataclass(frozen=True)
class Joiner:
    lp: str
    work: Work
    limit: LengthLimit | None = None
    listener: Listener | None = None

    def cheapest(self, job: Job, budget: Budget, known: Assembly | None = None) -> Outcome:
        if self.limit is None or len(self.limit.lengths) <= self.limit.most:
            ledger = Ledger(job, self.work, self.listener)
            return choose_joints(job, ledger, self.lp, budget, known)
        return self._with_few_lengths(job, self.limit, budget, known)

    def cutting_most(self, job: Job, kerf: int, budget: Budget) -> tuple[Outcome, bool]:
        """Leave the least length uncut, and then cost least. Also say if that length is proved.

        The bound is for plans that cut at least as much.
        """
        quiet, lengths = replace(self, listener=None), [piece.size - kerf for piece in job.pieces]
        grain = math.gcd(*lengths)
        weights = tuple(length // grain for length in lengths)
        free = replace(job.times(0), penalties=weights)
        longest = quiet.cheapest(free, budget.share(LENGTH_SHARE), Assembly({}, {}))
        plan = longest.plan or Assembly({}, {})
        # With these penalties the length outweighs every cost.
        priority = replace(job, penalties=(0,) * len(weights)).cost(plan) + 1
        both = replace(job, penalties=tuple(priority * weight for weight in weights))
        cheapest = quiet.cheapest(both, budget, plan)
        plan = cheapest.plan or plan
        uncut = free.cost(plan)
        made = sum(length * piece.demand for length, piece in zip(lengths, job.pieces, strict=True))
        rooms = [max(pair) - kerf for pair in zip(job.capacities, job.uncut, strict=True)]
        mix = Mix(job.costs, (0,) * len(rooms), job.supplies)
        bound = max(
            mix.least_cost(rooms, made - uncut * grain) or 0, cheapest.bound - priority * uncut
        )
        return Outcome(
            plan, bound, cheapest.is_proved
        ), uncut <= longest.bound or cheapest.is_proved

    def _with_few_lengths(
        self, job: Job, limit: LengthLimit, budget: Budget, known: Assembly | None
    ) -> Outcome:
        """Try one choice after another, first the lengths that are most used without the limit."""
        free = replace(self, limit=None, listener=None).cheapest(job, budget.share(CHOICE_SHARE))
        bought: Counter[int] = Counter()
        for bar, count in free.plan.bars.items() if free.plan else ():
            bought[bar.stock] += count * job.capacities[bar.stock]
        best = Ledger(job, self.work, self.listener)
        best.raise_bound(free.bound * best.weight)
        for plan in filter(None, (known, free.plan)):
            if len(limit.bought(bar.stock for bar in plan.bars)) <= limit.most:
                best.offer(plan.groups())

        def promise(length: int) -> tuple[int, int]:
            stocks = limit.lengths[length]
            return sum(bought[k] for k in stocks), max(job.capacities[k] for k in stocks)

        ranked = sorted(range(len(limit.lengths)), key=promise, reverse=True)
        least, waited = best.cutoff, 0
        for choice in combinations(ranked, limit.most):
            is_stalled = waited > CHOICES_WITHOUT_GAIN or budget.spent()
            if best.cost_is_proved or (is_stalled and waited):
                break
            allowed = replace(job, supplies=limit.supplies(job.supplies, choice))
            ledger = Ledger(allowed, self.work)
            ledger.cutoff = min(ledger.cutoff, best.cutoff)
            outcome = choose_joints(allowed, ledger, self.lp, budget.share(CHOICE_SHARE))
            if ledger.incumbent or not ledger.closed:
                least = min(least, ledger.bound)
            waited = 0 if outcome.plan and best.offer(outcome.plan.groups()) else waited + 1
            best.report()
        else:
            best.raise_bound(least)
        return Outcome(best.incumbent, best.bound // best.weight, best.cost_is_proved)
