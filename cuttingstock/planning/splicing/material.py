"""One material with splices, from its rows to patterns with names."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger, Work
from cuttingstock.engine.splices import Assembly, Joiner, Outcome
from cuttingstock.order import Order
from cuttingstock.plan import Pattern, Plan
from cuttingstock.planning.part import WHOLE_SHARE, Options, Part
from cuttingstock.planning.planner import SETUPS_SHARE, TIDY_SECONDS, TIDY_SHARE
from cuttingstock.planning.scaling import scale
from cuttingstock.planning.splicing.scaling import ScaledJob, scale_job
from cuttingstock.planning.splicing.segments import Segments, as_segments

Listener = Callable[[Fraction, Fraction | None, int], None]
"""Hears the bound, the incumbent's cost and the number of new columns."""


class Joined(NamedTuple):
    plan: Plan  # of this material alone
    cuts_most: bool = True  # whether it is proved that no plan cuts more


@dataclass(frozen=True)
class MaterialPlanner:
    order: Order
    material: str | None
    options: Options
    cores: int
    work: Work
    listener: Listener | None

    def plan(self, rows: list[int], budget: Budget) -> Joined:
        scaled = scale_job(self.order, self.material, rows)
        outcome, cuts_most = self._choose(scaled, budget.less(self._seconds_to_finish(budget)))
        bound = outcome.bound * scaled.cost_unit
        if outcome.plan is None:
            return Joined(
                Plan(self.order, "infeasible" if outcome.is_proved else "unknown", (), bound)
            )
        # Joints are chosen without regard to set-ups, of which the plainest plan may take fewer.
        setup_cost, choices = self.order.saw(self.material).setup_cost, [outcome.plan]
        if setup_cost and outcome.plainest and outcome.plainest.ways != outcome.plan.ways:
            choices.append(outcome.plainest)
        plans = [
            self._finished(scaled, choice, bound, budget.share(1 / (len(choices) - done)))
            for done, choice in enumerate(choices)
        ]
        return Joined(min(plans, key=lambda plan: sum(plan.costs)), cuts_most)

    def _seconds_to_finish(self, budget: Budget) -> float:
        if self.order.saw(self.material).setup_cost and budget.remaining() < math.inf:
            return SETUPS_SHARE * budget.remaining()
        return min(TIDY_SHARE * budget.remaining(), TIDY_SECONDS)

    def _choose(self, scaled: ScaledJob, budget: Budget) -> tuple[Outcome, bool]:
        def report(bound: int, cost: int | None, new_columns: int) -> None:
            if self.listener:
                unit = scaled.cost_unit
                self.listener(bound * unit, None if cost is None else cost * unit, new_columns)

        joiner, job = Joiner(self.options.lp, self.work, scaled.limit, report), scaled.job
        rows = (row for own in scaled.stock_rows for row in own)
        may_run_out = self.options.partial and any(self.order.stock[row].on_hand for row in rows)
        outcome = joiner.cheapest(job, budget.share(2 * WHOLE_SHARE if may_run_out else 1))
        if self.options.partial and outcome.plan is None:
            return joiner.cutting_most(job, scaled.kerf, budget)
        return outcome, True

    def _finished(self, scaled: ScaledJob, plan: Assembly, bound: Fraction, budget: Budget) -> Plan:
        segments = as_segments(self.order, scaled, plan)
        rules = self.order.saw(self.material)
        patterns: list[Pattern] = []
        if plan.bars:
            joints = scaled.job.joint_cost * plan.joints * scaled.cost_unit
            patterns = self._tidied(segments, bound - joints, budget)
            bound += rules.setup_cost
        return segments.as_plan(self.order, patterns, bound)

    def _tidied(self, segments: Segments, least: Fraction, budget: Budget) -> list[Pattern]:
        """No bars that give these segments cost less than `least`."""
        scaled = scale(segments.order, self.material, range(len(segments.order.pieces)))
        ledger = Ledger(scaled.problem, self.work)
        ledger.offer(scaled.solution_of(segments.patterns))
        ledger.raise_bound(math.ceil(least / scaled.cost_unit))
        part = Part(segments.order, self.options, scaled, ledger, [])
        part.finish(self.cores, budget)
        return part.patterns
