"""One material of a long plan, to be printed by itself."""

from dataclasses import replace

from cuttingstock.plan import Plan


def of_material(plan: Plan, material: str | None) -> Plan:
    """Return a plan only to be shown. Its patterns and offcuts keep their numbers."""
    kept = [at for at, layout in enumerate(plan.layouts) if layout.material == material]
    pieces, offcuts = plan.order.pieces, plan.stamp.first_offcuts
    return replace(
        plan,
        patterns=tuple(plan.patterns[at] for at in kept),
        uncut=plan.uncut and tuple(c for c in plan.uncut if pieces[c.piece].material == material),
        stamp=plan.stamp._replace(
            numbers=tuple(at + 1 for at in kept),
            first_offcuts=offcuts and tuple(offcuts[at] for at in kept),
        ),
    )
