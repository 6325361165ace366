"""The plan as one self-contained web page, and as a drawing in a notebook."""

from functools import cache
from itertools import islice

import jinja2

from cuttingstock.plan import Plan
from cuttingstock.writers.drawing import LEGEND, drawings
from cuttingstock.writers.report import POSITIONS_NOTE, Report

MAX_NOTEBOOK_PATTERNS = 50  # a notebook stores each output, and slows down with large ones


def plan_html(plan: Plan) -> bytes:
    return _render("page.html", plan, len(plan.patterns)).encode()


def notebook_html(plan: Plan) -> str:
    return _render("plan.html", plan, MAX_NOTEBOOK_PATTERNS)


def _render(template: str, plan: Plan, most_patterns: int) -> str:
    report = Report(plan)
    shown = list(islice(drawings(report), most_patterns))
    return (
        _templates()
        .get_template(template)
        .render(
            report=report,
            drawings=shown,
            not_shown=len(plan.patterns) - len(shown),
            legend=LEGEND,
            positions_note=POSITIONS_NOTE,
        )
    )


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("cuttingstock.writers"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
