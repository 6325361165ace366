"""Plan the ordinary materials as ever, then those with splices, and put the plans together."""

import time
from dataclasses import replace
from fractions import Fraction

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Work
from cuttingstock.events import Round
from cuttingstock.order import Order
from cuttingstock.plan import BalasStats, Cut, Pattern, Plan, Splice, Stats
from cuttingstock.planning.obstacles import of_material
from cuttingstock.planning.planner import Planner
from cuttingstock.planning.scaling import rows_to_plan
from cuttingstock.planning.splicing.material import Listener, MaterialPlanner


def plan_with_splices(planner: Planner, too_long: frozenset[int], budget: Budget) -> Plan:
    order, started = planner.order, time.monotonic()
    rows = rows_to_plan(order, too_long)
    spliced = sorted(
        (material for material in order.spliced_materials if material in rows),
        key=lambda material: len(rows[material]),
    )
    share = 1 - len(spliced) / max(1, len(rows))
    left_out = {row for material in spliced for row in rows[material]}
    plain = replace(planner, order=_without(order, left_out)).plan(too_long, budget.share(share))
    if not plain.found:
        return replace(plain, order=order)

    stats, balas = plain.stats, plain.stats.balas
    work = Work(stats.rounds, stats.columns, balas.calls, balas.nodes, balas.improvements)
    # Where the length that the others cut is proved, only a gap in the cost can leave them open.
    cuts_most = plain.status == "optimal" or not plain.uncut
    plans = [plain]
    for done, material in enumerate(spliced):
        listener = _listener(planner, material, work, started)
        own = MaterialPlanner(order, material, planner.options, planner.crew.cores, work, listener)
        joined = own.plan(rows[material], budget.share(1 / (len(spliced) - done)))
        plans.append(joined.plan)
        cuts_most = cuts_most and joined.cuts_most
        if not joined.plan.found:
            return _no_plan(order, material, plans, budget, work)
    plan = replace(_together(order, plans), stats=_stats(work))
    is_proved = cuts_most and plan.exact_cost == plan.exact_bound
    return replace(plan, status="optimal") if is_proved else plan


def _without(order: Order, rows: set[int]) -> Order:
    pieces = (
        replace(piece, quantity=0, max_quantity=None) if row in rows else piece
        for row, piece in enumerate(order.pieces)
    )
    return replace(order, pieces=tuple(pieces))


def _together(order: Order, plans: list[Plan]) -> Plan:
    """The first plan is that of the ordinary materials. All go in the order's own sequence."""
    rank = {material: rank for rank, material in enumerate(order.materials)}
    patterns: list[Pattern] = list(plans[0].patterns)
    splices: list[Splice] = []
    with_bars = (plan for plan in plans[1:] if plan.patterns)
    for plan in sorted(with_bars, key=lambda plan: rank[plan.layouts[0].material]):
        for pattern in plan.patterns:
            cuts = (
                cut if cut.splice is None else replace(cut, splice=cut.splice + len(splices))
                for cut in pattern.pieces
            )
            patterns.append(replace(pattern, pieces=tuple(cuts)))
        splices += plan.splices
    patterns.sort(key=lambda pattern: rank[order.pieces[pattern.pieces[0].piece].material])
    uncut: list[Cut] = [cut for plan in plans for cut in plan.uncut or ()]
    return Plan(
        order,
        "feasible",
        tuple(patterns),
        _bound(plans),
        None if plans[0].uncut is None else tuple(sorted(uncut, key=lambda cut: cut.piece)),
        single_lengths=plans[0].single_lengths,
        splices=tuple(splices),
    )


def _no_plan(
    order: Order, material: str | None, plans: list[Plan], budget: Budget, work: Work
) -> Plan:
    """The last plan is the one that failed."""
    of, most = of_material(material), order.saw(material).max_lengths
    lengths = f" in at most {most} of its lengths" if most else ""
    if plans[-1].status == "infeasible":
        message = (
            f"the stock{of} runs out: the pieces cannot be made from the bars on hand{lengths}, "
            "even with the joints that they may have; add stock, allow more joints, "
            "or ask for a partial plan with --partial"
        )
        return Plan(order, "infeasible", message=message, stats=_stats(work))
    ended = "the search was stopped" if budget.interrupt.is_set() else "the search ended"
    message = (
        f"{ended} before a plan was found within the limited stock{of}{lengths}; "
        "add stock, allow more joints or more time, or ask for a partial plan with --partial"
    )
    return Plan(order, "unknown", (), _bound(plans), message=message, stats=_stats(work))


def _bound(plans: list[Plan]) -> Fraction:
    return sum((plan.exact_bound or Fraction(0) for plan in plans), Fraction(0))


def _stats(work: Work) -> Stats:
    balas = BalasStats(work.balas_calls, work.balas_nodes, work.balas_improvements)
    return Stats(rounds=work.rounds, columns=work.columns, balas=balas)


def _listener(
    planner: Planner, material: str | None, work: Work, started: float
) -> Listener | None:
    on_event = planner.on_event
    if on_event is None:
        return None

    def report(bound: Fraction, cost: Fraction | None, new_columns: int) -> None:
        event = Round(
            material=material,
            number=work.rounds,
            seconds=time.monotonic() - started,
            lp_value=None,
            bound=float(bound),
            new_columns=new_columns,
            balas_nodes=work.balas_nodes,
            incumbent=None if cost is None else float(cost),
        )
        on_event(event)

    return report
