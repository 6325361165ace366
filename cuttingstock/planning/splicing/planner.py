"""Plan the ordinary materials as ever, then those with splices, and put the plans together."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from cuttingstock.engine.core.budget import Budget
from cuttingstock.order import Order
from cuttingstock.plan import Cut, Pattern, Plan, Splice
from cuttingstock.planning.obstacles import of_material
from cuttingstock.planning.planner import Planner
from cuttingstock.planning.rounds import stats_of, work_of
from cuttingstock.planning.scaling import rows_to_plan
from cuttingstock.planning.splicing.material import Joined, MaterialPlanner

_PARTIAL = "or ask for a partial plan with --partial"


def plan_with_splices(planner: Planner, too_long: frozenset[int], budget: Budget) -> Plan:
    order, rows = planner.order, rows_to_plan(planner.order, too_long)
    spliced = sorted(
        (material for material in order.spliced_materials if material in rows),
        key=lambda material: len(rows[material]),
    )
    share = 1 - len(spliced) / max(1, len(rows))
    left_out = {row for material in spliced for row in rows[material]}
    plain = replace(planner, order=_without(order, left_out)).plan(too_long, budget.share(share))
    if not plain.found:
        return replace(plain, order=order)

    cores_each = max(1, planner.crew.cores // max(1, len(spliced)))
    own = [
        MaterialPlanner(order, each, rows[each], planner.options, cores_each, planner.rounds)
        for each in spliced
    ]
    whole = budget.share(1)
    joined = planner.crew.run([partial(_plan_or_stop_all, each, whole) for each in own], whole)
    plans = [plain, *(each.plan for each in joined)]
    stats = stats_of([work_of(plain.stats), *(each.work for each in own)])
    if not all(plan.found for plan in plans):
        return replace(_no_plan(order, spliced, plans, budget), stats=stats)
    plan = replace(_together(order, plans), stats=stats)
    # Where the length that the others cut is proved, only a gap in the cost can leave them open.
    cuts_most = (plain.status == "optimal" or not plain.uncut) and all(j.cuts_most for j in joined)
    is_proved = cuts_most and plan.exact_cost == plan.exact_bound
    return replace(plan, status="optimal") if is_proved else plan


def _plan_or_stop_all(material: MaterialPlanner, whole: Budget, share: Budget) -> Joined:
    joined = material.plan(share)
    if joined.plan.status == "infeasible":
        whole.cancel()
    return joined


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


def _no_plan(order: Order, spliced: list[str | None], plans: list[Plan], budget: Budget) -> Plan:
    """Name a material that is proved short, or else one that got no plan."""
    statuses = [plan.status for plan in plans[1:]]
    is_proved = "infeasible" in statuses
    material = spliced[statuses.index("infeasible" if is_proved else "unknown")]
    of, most = of_material(material), order.saw(material).max_lengths
    lengths = f" in at most {most} of its lengths" if most else ""
    if is_proved:
        message = (
            f"the stock{of} runs out: the pieces cannot be made from the bars on hand{lengths}, "
            f"even with the joints that they may have; add stock, allow more joints, {_PARTIAL}"
        )
        return Plan(order, "infeasible", message=message)
    ended = "the search was stopped" if budget.interrupt.is_set() else "the search ended"
    message = (
        f"{ended} before a plan was found within the limited stock{of}{lengths}; "
        f"add stock, allow more joints or more time, {_PARTIAL}"
    )
    return Plan(order, "unknown", (), _bound(plans), message=message)


def _bound(plans: list[Plan]) -> Fraction:
    return sum((plan.exact_bound or Fraction(0) for plan in plans), Fraction(0))
