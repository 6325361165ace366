"""summary.csv: a row for each order."""

from typing import NamedTuple

from cuttingstock.plan import Plan

SUMMARY_NAME = "summary"


class Row(NamedTuple):
    order: str
    status: str
    cost: float | None = None
    lower_bound: float | None = None
    bars: int | None = None
    patterns: int | None = None
    waste_percent: float | None = None
    seconds: float | None = None
    message: str = ""

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    def noting(self, note: str) -> "Row":
        return self._replace(message=f"{self.message}; {note}" if self.message else note)


def describe(name: str, plan: Plan) -> Row:
    row = Row(
        name,
        plan.status,
        lower_bound=plan.lower_bound,
        seconds=round(plan.stats.seconds, 3),
        message=plan.message or "",
    )
    if not plan.found:
        return row
    if plan.uncut and not plan.message:
        row = row.noting(f"pieces left uncut: {sum(cut.count for cut in plan.uncut)}")
    if plan.stats.interrupted:
        row = row.noting("interrupted: the best plan so far")
    return row._replace(
        cost=plan.cost,
        bars=plan.bars,
        patterns=len(plan.patterns),
        waste_percent=round(plan.waste_percent or 0.0, 2),
    )
