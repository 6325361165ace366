"""Why a material has no plan: which rule is to blame, and a change that is seen to help."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.method import search, start
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.planning.naming import name_patterns
from cuttingstock.planning.obstacles import of_material, stock_runs_out
from cuttingstock.planning.scaling import rows_to_plan, scale
from cuttingstock.values.lengths import show_length
from cuttingstock.values.limits import MAX_QUANTITY
from cuttingstock.values.order_data import SAW_KEYS

# Each trial is a search of its own. They only improve a message, so they are few and short.
TRIAL_SECONDS = 0.5
HALVINGS = 10
EXTRAS_TRIED = (1, 2, 4, 16, 256)
MOST_NAMED = 6


def why_infeasible(order: Order, material: str | None, lp: str, budget: Budget) -> str:
    """Explain a material that is proved to have no plan."""
    saw, trials = order.saw(material), Trials(order, material, lp, budget)
    if saw.max_scrap is None and saw.max_lengths is None:
        return stock_runs_out(order, material)
    of = of_material(material)
    scrap = "" if saw.max_scrap is None else f"max_scrap of {_length(order, saw.max_scrap)}"
    if saw.max_lengths and (free := trials.plan(max_lengths=None)).found:
        needed = len({each.stock.length for each in free.layouts if not each.stock.offcut})
        return (
            f"no plan{of} keeps to the max_lengths of {saw.max_lengths}; "
            f"there is one with {needed} lengths, so allow that many"
        )
    if saw.max_scrap is not None and (free := trials.plan(max_scrap=None)).found:
        limit = _length(order, _working_limit(trials, saw.max_scrap, free))
        cures = [*_extras_that_help(trials), f"raise max_scrap to {limit}"]
        return f"no plan{of} keeps to the {scrap}; there is one if you {', or '.join(cures)}"
    if trials.plan(max_scrap=None, max_lengths=None).status == "infeasible":
        return stock_runs_out(order, material)
    rules = filter(None, (scrap, saw.max_lengths and f"max_lengths of {saw.max_lengths}"))
    return (
        f"no plan{of} keeps to the {' and the '.join(map(str, rules))} with this stock; "
        "allow extra pieces with max_quantity, raise a limit, or add stock"
    )


@dataclass(frozen=True)
class Trials:
    """Looks for any plan of one material, with some of its settings changed."""

    order: Order
    material: str | None
    lp: str
    budget: Budget

    def plan(self, extras: int = 0, **changes: Any) -> Plan:
        order = self._changed(extras, changes)
        scaled = scale(order, self.material, rows_to_plan(order, ())[self.material])
        ledger = Ledger(replace(scaled.problem, costs=(0,) * len(scaled.problem.costs)))
        budget = self.budget.at_most(TRIAL_SECONDS)
        search(ledger, start(ledger, budget), self.lp, budget)
        if ledger.incumbent is None:
            return Plan(order, "infeasible" if ledger.closed else "unknown")
        return Plan(order, "feasible", tuple(name_patterns(order, scaled, ledger.incumbent)))

    def _changed(self, extras: int, changes: dict[str, Any]) -> Order:
        saw = self.order.saw(self.material)
        settings = {key: getattr(saw, key) for key in SAW_KEYS} | changes
        settings["trim_start"], settings["trim_end"] = settings.pop("trim")
        pieces = (
            replace(piece, max_quantity=min(piece.most + extras, MAX_QUANTITY) if piece.most else 0)
            for piece in self.order.pieces
            if piece.material == self.material
        )
        return replace(self.order, pieces=tuple(pieces), settings=(), **settings)


def _working_limit(trials: Trials, too_little: Fraction, plan: Plan) -> Fraction:
    """Return a max_scrap that has a plan, near the least one."""
    enough = _most_scrap(plan)
    for _ in range(HALVINGS):
        middle = (too_little + enough) / 2
        if (plan := trials.plan(max_scrap=middle)).found:
            enough = _most_scrap(plan)
        else:
            too_little = middle
    return enough


def _most_scrap(plan: Plan) -> Fraction:
    return max((each.leftover for each in plan.layouts if not each.kept), default=Fraction(0))


def _extras_that_help(trials: Trials) -> list[str]:
    """Return the advice to allow extra pieces, if some are found to give a plan."""
    plan = next((each for each in map(trials.plan, EXTRAS_TRIED) if each.found), None)
    if plan is None:
        return []
    pieces = [piece for piece in trials.order.pieces if piece.material == trials.material]
    made = [0] * len(pieces)
    for pattern in plan.patterns:
        for cut in pattern.pieces:
            made[cut.piece] += cut.count * pattern.count
    raised = [
        f"{count} for {piece.name or _length(plan.order, piece.length)}"
        for piece, count in zip(pieces, made, strict=True)
        if count > piece.most
    ]
    more = f" and more for {len(raised) - MOST_NAMED} others" if len(raised) > MOST_NAMED else ""
    return [f"allow extra pieces (a max_quantity of {', '.join(raised[:MOST_NAMED])}{more})"]


def _length(order: Order, length: Fraction) -> str:
    return show_length(length, order.units)
