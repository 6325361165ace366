"""The method for a whole order: scale each material, search, tidy, and hand the names back."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.cores import Crew
from cuttingstock.engine.core.ledger import Ledger, RoundListener
from cuttingstock.engine.method import start
from cuttingstock.order import Order
from cuttingstock.plan import Cut, Plan, Stats
from cuttingstock.planning.causes import why_infeasible
from cuttingstock.planning.obstacles import of_material
from cuttingstock.planning.part import Options, Part
from cuttingstock.planning.rounds import Figures, Rounds, stats_of
from cuttingstock.planning.scaling import Scaled, rows_to_plan, scale

# A search that runs to the time limit leaves this share of it, and at most so long, for tidying.
TIDY_SHARE = 0.15
TIDY_SECONDS = 4.0
# Where set-ups have a price, it leaves this share for them.
SETUPS_SHARE = 0.5
# Naming and checking a plan cannot be cut short, so this much is kept for each of its rows.
FINISH_SECONDS_PER_ROW = 2e-5
# Sequences and slanted gaps take this much more for each row of the order.
MITRE_SECONDS_PER_ROW = 1.5e-4


@dataclass
class Planner:
    order: Order
    options: Options
    crew: Crew
    rounds: Rounds | None

    def plan(self, too_long: frozenset[int], budget: Budget) -> Plan:
        """Plan all pieces but those that are too long."""
        if self.order.has_angles:
            budget = budget.less(MITRE_SECONDS_PER_ROW * len(self.order.pieces))
        parts = [self._start(scaled, budget) for scaled in self._scale(too_long)]
        rows = sum(len(pattern.cuts) for part in parts for pattern in part.ledger.incumbent or ())
        budget = budget.less(FINISH_SECONDS_PER_ROW * (rows + len(self.order.pieces)))
        materials = (part.scaled.material for part in parts)
        to_finish = seconds_to_finish(self.order, materials, self.options, budget)
        self._search(parts, budget.less(to_finish))
        if not all(part.has_plan for part in parts):
            return self._no_plan(parts, budget)
        cores_each = max(1, self.crew.cores // max(1, len(parts)))
        self.crew.run([partial(part.finish, cores_each) for part in parts], budget)
        return self._joined(parts, too_long)

    def _scale(self, too_long: frozenset[int]) -> list[Scaled]:
        rows = rows_to_plan(self.order, too_long)
        return [scale(self.order, material, own) for material, own in rows.items()]

    def _start(self, scaled: Scaled, budget: Budget) -> Part:
        ledger = Ledger(scaled.problem, listener=self._listener(scaled))
        return Part(self.order, self.options, scaled, ledger, start(ledger, budget))

    def _search(self, parts: list[Part], budget: Budget) -> None:
        """Give the materials equal shares of the time, the smallest first."""

        def stop_if_hopeless(part: Part) -> None:
            if part.ledger.infeasible and not self.options.partial:
                budget.cancel()

        def search(part: Part, share: Budget) -> None:
            part.search(share)
            stop_if_hopeless(part)

        for part in parts:
            stop_if_hopeless(part)
        by_size = sorted(parts, key=lambda part: len(part.scaled.problem.sizes))
        waiting = [part for part in by_size if not (part.settled and part.has_plan)]
        while waiting:
            self.crew.run([partial(search, part) for part in waiting], budget)
            # What the quick ones left of their time goes to those that ran out of it.
            waiting = [] if budget.spent() else [part for part in waiting if not part.settled]

    def _joined(self, parts: list[Part], too_long: frozenset[int]) -> Plan:
        uncut = {row: self.order.pieces[row].quantity for row in too_long}
        for part in parts:
            uncut |= part.uncut
        least = [part.least_patterns for part in parts if part.least_patterns]
        plan = Plan(
            self.order,
            "feasible",
            tuple(pattern for part in parts for pattern in part.patterns),
            _bound(parts),
            tuple(Cut(*cut) for cut in sorted(uncut.items())) if self.options.partial else None,
            stats=_stats(parts),
            single_lengths=tuple(part.single_length for part in parts if part.single_length),
            least_patterns=sum(least) if least and len(least) == len(parts) else None,
        )
        proved = plan.exact_cost == plan.exact_bound and all(part.cuts_most for part in parts)
        return replace(plan, status="optimal") if proved else plan

    def _no_plan(self, parts: list[Part], budget: Budget) -> Plan:
        unplanned = [part for part in parts if not part.has_plan]
        short = [part.scaled.material for part in unplanned if part.ledger.infeasible]
        if short:
            message = why_infeasible(self.order, short[0], self.options.lp, budget)
            return Plan(self.order, "infeasible", message=message, stats=_stats(parts))
        ended = "the search was stopped" if budget.interrupt.is_set() else "the time ran out"
        material = unplanned[0].scaled.material
        within, cure = "the limited stock", "add stock"
        if self.order.saw(material).max_scrap is not None:
            within, cure = "the max_scrap", "extra pieces, or raise that limit"
        message = (
            f"{ended} before a plan was found within {within}{of_material(material)}; "
            f"allow more time or {cure}"
        )
        return Plan(self.order, "unknown", (), _bound(parts), message=message, stats=_stats(parts))

    def _listener(self, scaled: Scaled) -> RoundListener | None:
        if (rounds := self.rounds) is None:
            return None

        def report(ledger: Ledger, lp_value: float | None, new_columns: int) -> None:
            incumbent = None if ledger.incumbent is None else ledger.cutoff
            figures = Figures(ledger.bound, incumbent, new_columns, lp_value)
            rounds.report(scaled.material, ledger.work, figures, scaled.cost_unit)

        return report


def seconds_to_finish(
    order: Order, materials: Iterable[str | None], options: Options, budget: Budget
) -> float:
    """Return the time that a search must leave for tidying, or for set-ups that have a price."""
    if any(order.saw(each).setup_cost for each in materials) and budget.remaining() < math.inf:
        return SETUPS_SHARE * budget.remaining()
    if options.tidy == "none":
        return 0
    return min(TIDY_SHARE * budget.remaining(), TIDY_SECONDS)


def _bound(parts: list[Part]) -> Fraction:
    return sum((part.bound for part in parts), Fraction(0))


def _stats(parts: list[Part]) -> Stats:
    return stats_of(part.ledger.work for part in parts)
