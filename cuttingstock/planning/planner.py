"""The method for a whole order: scale each material, search, tidy, and hand the names back."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction

from cuttingstock.engine.core import problem as engine
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger, RoundListener, Work
from cuttingstock.engine.method import search, start
from cuttingstock.engine.shortage import Shortage, cut_most
from cuttingstock.events import Event, Round
from cuttingstock.order import Order
from cuttingstock.plan import BalasStats, Cut, Pattern, Plan, SingleLength, Stats
from cuttingstock.planning.causes import why_infeasible
from cuttingstock.planning.fillers import with_fillers_ordered
from cuttingstock.planning.obstacles import of_material
from cuttingstock.planning.partial import without_uncut
from cuttingstock.planning.scaling import Scaled, rows_to_plan, scale
from cuttingstock.planning.sequencing import in_sequence
from cuttingstock.planning.single_length import best_single_length
from cuttingstock.planning.tidying import tidy_and_name

# A search that runs to the time limit leaves this share of it, and at most so long, for tidying.
TIDY_SHARE = 0.15
TIDY_SECONDS = 4.0
# Where a partial plan would do, the share of the time for finding a whole one first.
WHOLE_SHARE = 0.3
# Of the time that is left after the search, for what one length alone would cost.
SINGLE_SHARE = 0.5
# Naming and checking a plan cannot be cut short, so this much is kept for each of its rows.
FINISH_SECONDS_PER_ROW = 2e-5
# Sequences and slanted gaps take this much more for each row of the order.
MITRE_SECONDS_PER_ROW = 1.5e-4


@dataclass
class Part:
    """One material, and how far its search has come."""

    scaled: Scaled
    ledger: Ledger
    patterns: list[engine.Pattern]  # of the greedy plans
    shortage: Shortage | None = None  # a partial plan, where the stock runs out

    @property
    def settled(self) -> bool:
        return self.shortage is not None or self.ledger.closed

    @property
    def cuts_most(self) -> bool:
        return self.shortage is None or self.shortage.cuts_most

    @property
    def bound(self) -> Fraction:
        return (self.shortage or self.ledger).bound * self.scaled.cost_unit


@dataclass
class Planner:
    order: Order
    lp: str
    tidy: str
    partial: bool
    on_event: Callable[[Event], object] | None
    _work: Work = field(default_factory=Work)
    _started: float = field(default_factory=time.monotonic)

    def plan(self, too_long: frozenset[int], budget: Budget) -> Plan:
        """Plan all pieces but those that are too long."""
        if self.order.has_angles:
            budget = budget.less(MITRE_SECONDS_PER_ROW * len(self.order.pieces))
        parts = [self._start(scaled, budget) for scaled in self._scale(too_long)]
        rows = sum(len(pattern.cuts) for part in parts for pattern in part.ledger.incumbent or ())
        budget = budget.less(FINISH_SECONDS_PER_ROW * (rows + len(self.order.pieces)))
        tidy_seconds = min(TIDY_SHARE * budget.remaining(), TIDY_SECONDS)
        self._search(parts, budget if self.tidy == "none" else budget.less(tidy_seconds))
        bound = sum((part.bound for part in parts), Fraction(0))
        unplanned = [part for part in parts if not part.shortage and part.ledger.incumbent is None]
        if unplanned:
            return self._no_plan(unplanned, bound, budget)

        singles = self._single_lengths(parts, budget.share(SINGLE_SHARE))
        patterns: list[Pattern] = []
        uncut = {row: self.order.pieces[row].quantity for row in too_long}
        for done, part in enumerate(parts):
            patterns += self._tidy_and_name(part, uncut, budget.share(1 / (len(parts) - done)))
        cuts = tuple(Cut(*cut) for cut in sorted(uncut.items())) if self.partial else None
        plan = Plan(
            self.order, "feasible", tuple(patterns), bound, cuts, None, self._stats(), singles
        )
        proved = plan.exact_cost == bound and all(part.cuts_most for part in parts)
        return replace(plan, status="optimal") if proved else plan

    def _scale(self, too_long: frozenset[int]) -> list[Scaled]:
        rows = rows_to_plan(self.order, too_long)
        return [scale(self.order, material, own) for material, own in rows.items()]

    def _start(self, scaled: Scaled, budget: Budget) -> Part:
        ledger = Ledger(scaled.problem, self._work, self._listener(scaled))
        return Part(scaled, ledger, start(ledger, budget))

    def _search(self, parts: list[Part], budget: Budget) -> None:
        """Give the materials equal shares of the time, the smallest first."""
        if not self.partial and any(part.ledger.infeasible for part in parts):
            return
        waiting = sorted(parts, key=lambda part: len(part.scaled.problem.sizes))
        while waiting:
            for done, part in enumerate(waiting):
                self._search_one(part, budget.share(1 / (len(waiting) - done)))
                if not self.partial and part.ledger.infeasible:
                    return
            # What the quick ones left of their time goes to those that ran out of it.
            waiting = [] if budget.spent() else [part for part in waiting if not part.settled]

    def _search_one(self, part: Part, budget: Budget) -> None:
        ledger = part.ledger
        may_run_out = self.partial and ledger.incumbent is None
        search(ledger, part.patterns, self.lp, budget.share(WHOLE_SHARE if may_run_out else 1))
        if self.partial and ledger.incumbent is None:
            part.shortage = cut_most(ledger, part.scaled.kerf, self.lp, budget)

    def _single_lengths(self, parts: list[Part], budget: Budget) -> tuple[SingleLength, ...]:
        limited = [part for part in parts if part.ledger.problem.length_limit]
        found = (
            best_single_length(part.scaled, part.ledger, self.lp, budget.share(1 / waiting))
            for part, waiting in zip(limited, range(len(limited), 0, -1), strict=True)
        )
        return tuple(filter(None, found))

    def _tidy_and_name(self, part: Part, uncut: dict[int, int], budget: Budget) -> list[Pattern]:
        order, scaled, solution = self.order, part.scaled, part.ledger.incumbent
        solution = part.shortage.solution if part.shortage else solution or {}
        scaled = scaled.keeping(solution)
        if any(scaled.problem.extras):
            order, scaled, solution = with_fillers_ordered(order, scaled, solution, budget)
        if part.shortage:
            order, scaled, solution = without_uncut(order, scaled, solution, uncut)
        if not solution:
            return []
        named = tidy_and_name(order, scaled, solution, goal=self.tidy, budget=budget, lp=self.lp)
        return in_sequence(order, scaled, named, few_changes=self.tidy != "leftover", budget=budget)

    def _no_plan(self, unplanned: list[Part], bound: Fraction, budget: Budget) -> Plan:
        short = [part.scaled.material for part in unplanned if part.ledger.infeasible]
        if short:
            message = why_infeasible(self.order, short[0], self.lp, budget)
            return Plan(self.order, "infeasible", message=message, stats=self._stats())
        ended = "the search was stopped" if budget.interrupt.is_set() else "the time ran out"
        material = unplanned[0].scaled.material
        within, cure = "the limited stock", "add stock"
        if self.order.saw(material).max_scrap is not None:
            within, cure = "the max_scrap", "extra pieces, or raise that limit"
        message = (
            f"{ended} before a plan was found within {within}{of_material(material)}; "
            f"allow more time or {cure}"
        )
        return Plan(self.order, "unknown", (), bound, message=message, stats=self._stats())

    def _stats(self) -> Stats:
        work = self._work
        balas = BalasStats(work.balas_calls, work.balas_nodes, work.balas_improvements)
        return Stats(rounds=work.rounds, columns=work.columns, balas=balas)

    def _listener(self, scaled: Scaled) -> RoundListener | None:
        on_event = self.on_event
        if on_event is None:
            return None
        unit = scaled.cost_unit

        def report(ledger: Ledger, lp_value: float | None, new_columns: int) -> None:
            on_event(
                Round(
                    material=scaled.material,
                    number=ledger.work.rounds,
                    seconds=time.monotonic() - self._started,
                    lp_value=None if lp_value is None else lp_value * float(unit),
                    bound=float(ledger.bound * unit),
                    new_columns=new_columns,
                    balas_nodes=ledger.work.balas_nodes,
                    incumbent=None if ledger.incumbent is None else float(ledger.cutoff * unit),
                )
            )

        return report
