"""The plan as one self-contained web page, and as a drawing in a notebook."""

from functools import cache
from hashlib import blake2s
from itertools import islice

import jinja2

from cuttingstock.plan import Plan
from cuttingstock.writers import splices
from cuttingstock.writers.drawing import FENCE_LEGEND, LEGEND, SHARED_LEGEND, drawings, spliced
from cuttingstock.writers.marks import reading_notes
from cuttingstock.writers.progress import tracked
from cuttingstock.writers.report import NOTES_TITLE, Report

MAX_NOTEBOOK_PATTERNS = 50  # a notebook stores each output, and slows down with large ones


class _Rules:
    """Places things by class, because a content security policy may forbid style attributes."""

    def __init__(self) -> None:
        self.declarations: dict[str, str] = {}

    def place(self, letters: int = 0, **shares: float) -> str:
        """Return a class that sets those properties, as percentages, for a label so long."""
        parts = [f"{name}:{share:.3%}" for name, share in shares.items()]
        declarations = ";".join([*parts, f"--letters:{letters}"])
        # Named by its content, so that two plans in one notebook agree on it.
        name = f"at-{blake2s(declarations.encode(), digest_size=6).hexdigest()}"
        self.declarations[name] = declarations
        return name


def plan_html(plan: Plan) -> bytes:
    return _render("page.html", plan, len(plan.patterns)).encode()


def notebook_html(plan: Plan) -> str:
    return _render("plan.html", plan, MAX_NOTEBOOK_PATTERNS)


def _render(template: str, plan: Plan, most_patterns: int) -> str:
    report = Report(plan)
    shown = min(most_patterns, len(plan.patterns))
    return (
        _templates()
        .get_template(template)
        .render(
            report=report,
            drawings=tracked(islice(drawings(report), shown), shown),
            not_shown=len(plan.patterns) - shown,
            legend=LEGEND,
            fence_legend=FENCE_LEGEND,
            shared_legend=SHARED_LEGEND,
            reading_notes=reading_notes(plan.layouts),
            notes_title=NOTES_TITLE,
            rules=_Rules(),
            splices=[] if shown < len(plan.patterns) else list(spliced.splice_drawings(report)),
            splices_title=splices.TITLE,
            splices_note=splices.NOTE,
            splice_header=spliced.SPLICE_HEADER,
            lap_legend=spliced.LAP_LEGEND,
            barred_legend=spliced.BARRED_LEGEND,
        )
    )


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("cuttingstock.writers.html"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
