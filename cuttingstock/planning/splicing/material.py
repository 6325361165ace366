"""One material with splices, from its rows to patterns with names."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger, Work
from cuttingstock.engine.splices import Assembly, Joiner, Outcome
from cuttingstock.order import Order
from cuttingstock.plan import Pattern, Plan, Status
from cuttingstock.planning.part import WHOLE_SHARE, Options, Part
from cuttingstock.planning.planner import seconds_to_finish
from cuttingstock.planning.rounds import Figures, Rounds
from cuttingstock.planning.scaling import scale
from cuttingstock.planning.splicing.scaling import ScaledJob, scale_job
from cuttingstock.planning.splicing.segments import Segments, as_segments


class Joined(NamedTuple):
    plan: Plan  # of this material alone
    cuts_most: bool = True  # whether it is proved that no plan cuts more


@dataclass(frozen=True)
class MaterialPlanner:
    order: Order
    material: str | None
    rows: list[int]
    options: Options
    cores: int
    rounds: Rounds | None
    work: Work = field(default_factory=Work)

    def plan(self, budget: Budget) -> Joined:
        scaled = scale_job(self.order, self.material, self.rows)
        to_finish = seconds_to_finish(self.order, [self.material], self.options, budget)
        outcome, cuts_most = self._choose(scaled, budget.less(to_finish))
        bound = outcome.bound * scaled.cost_unit
        if outcome.plan is None:
            status: Status = "infeasible" if outcome.is_proved else "unknown"
            return Joined(Plan(self.order, status, (), bound))
        # Joints are chosen without regard to set-ups, of which the plainest plan may take fewer.
        setup_cost, choices = self.order.saw(self.material).setup_cost, [outcome.plan]
        if setup_cost and outcome.plainest and outcome.plainest.ways != outcome.plan.ways:
            choices.append(outcome.plainest)
        plans = [
            self._finished(scaled, choice, bound, budget.share(1 / (len(choices) - done)))
            for done, choice in enumerate(choices)
        ]
        return Joined(min(plans, key=lambda plan: sum(plan.costs)), cuts_most)

    def _choose(self, scaled: ScaledJob, budget: Budget) -> tuple[Outcome, bool]:
        def report(bound: int, cost: int | None, new_columns: int) -> None:
            if self.rounds:
                figures = Figures(bound, cost, new_columns)
                self.rounds.report(self.material, self.work, figures, scaled.cost_unit)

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
