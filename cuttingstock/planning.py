"""The method for a whole order: scale each material, search, tidy, and hand the names back."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from cuttingstock.engine.budget import Budget
from cuttingstock.engine.ledger import Ledger, RoundListener, Work
from cuttingstock.engine.search import search, start
from cuttingstock.engine.shortage import Shortage, cut_most
from cuttingstock.events import Event, Round
from cuttingstock.obstacles import of_material, stock_runs_out
from cuttingstock.order import Order
from cuttingstock.partial import without_uncut
from cuttingstock.plan import BalasStats, Cut, Pattern, Plan, Stats, Status
from cuttingstock.scaling import Scaled, scale
from cuttingstock.tidying import tidy_and_name

# A search that runs to the time limit leaves this share of it, and at most so long, for tidying.
TIDY_SHARE = 0.15
TIDY_SECONDS = 4.0


@dataclass
class Part:
    """One material, and how far its search has come."""

    scaled: Scaled
    ledger: Ledger
    shortage: Shortage | None = None  # a partial plan, where the stock runs out

    @property
    def settled(self) -> bool:
        return self.shortage is not None or self.ledger.closed

    @property
    def proved(self) -> bool:
        return self.shortage.proved if self.shortage else self.ledger.closed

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
        parts = self._scale(too_long)
        self._search(parts, self._leaving_time_to_tidy(budget))
        bound = sum((part.bound for part in parts), Fraction(0))
        unplanned = [part for part in parts if not part.shortage and part.ledger.incumbent is None]
        if unplanned:
            return self._no_plan(unplanned, bound, budget)

        patterns: list[Pattern] = []
        uncut = {row: self.order.pieces[row].quantity for row in too_long}
        for done, part in enumerate(parts):
            patterns += self._tidy_and_name(part, uncut, budget.share(1 / (len(parts) - done)))
        status: Status = "optimal" if all(part.proved for part in parts) else "feasible"
        cuts = tuple(Cut(*cut) for cut in sorted(uncut.items())) if self.partial else None
        return Plan(self.order, status, tuple(patterns), bound, cuts, stats=self._stats())

    def _scale(self, too_long: frozenset[int]) -> list[Part]:
        rows: dict[str | None, list[int]] = {}
        for row, piece in enumerate(self.order.pieces):
            if piece.quantity and row not in too_long:
                rows.setdefault(piece.material, []).append(row)
        scaled = [scale(self.order, material, own) for material, own in rows.items()]
        return [Part(one, Ledger(one.problem, self._work, self._listener(one))) for one in scaled]

    def _leaving_time_to_tidy(self, budget: Budget) -> Budget:
        kept = 0 if self.tidy == "none" else min(TIDY_SHARE * budget.remaining(), TIDY_SECONDS)
        return Budget(budget.remaining() - kept, budget.interrupt)

    def _search(self, parts: list[Part], budget: Budget) -> None:
        """Give every material a first plan, then equal shares of the time, the smallest first."""
        first_patterns = {id(part): start(part.ledger, budget) for part in parts}
        waiting = sorted(parts, key=lambda part: len(part.scaled.problem.sizes))
        while waiting:
            for done, part in enumerate(waiting):
                if not self.partial and any(other.ledger.infeasible for other in parts):
                    return
                share = budget.share(1 / (len(waiting) - done))
                may_run_out = self.partial and part.ledger.incumbent is None
                whole_order = share.share(0.3) if may_run_out else share
                search(part.ledger, first_patterns[id(part)], self.lp, whole_order)
                if self.partial and part.ledger.incumbent is None:
                    part.shortage = cut_most(part.ledger, part.scaled.kerf, self.lp, share)
            # What the quick ones left of their time goes to those that ran out of it.
            waiting = [] if budget.spent() else [part for part in waiting if not part.settled]

    def _tidy_and_name(self, part: Part, uncut: dict[int, int], budget: Budget) -> list[Pattern]:
        order, scaled, solution = self.order, part.scaled, part.ledger.incumbent
        if part.shortage:
            order, scaled, solution = without_uncut(order, scaled, part.shortage.solution, uncut)
        if not solution:
            return []
        return tidy_and_name(order, scaled, solution, goal=self.tidy, budget=budget)

    def _no_plan(self, unplanned: list[Part], bound: Fraction, budget: Budget) -> Plan:
        short = [part.scaled.material for part in unplanned if part.ledger.infeasible]
        if short:
            message = stock_runs_out(self.order, short[0])
            return Plan(self.order, "infeasible", message=message, stats=self._stats())
        ended = "the search was stopped" if budget.interrupt.is_set() else "the time ran out"
        message = (
            f"{ended} before a plan was found within the limited "
            f"stock{of_material(unplanned[0].scaled.material)}; allow more time or add stock"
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
