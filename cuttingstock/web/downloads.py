"""The files that can be taken from a plan."""

import re
import threading
from contextlib import nullcontext
from http import HTTPStatus
from urllib.parse import quote

from starlette.responses import Response

from cuttingstock.errors import quoted
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.web.access import FILE_POLICY
from cuttingstock.web.refusals import Refusal
from cuttingstock.writers import render
from cuttingstock.writers.data import order_yaml
from cuttingstock.writers.excerpts import of_material

_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".pdf": "application/pdf",
    ".yaml": "application/yaml",
    ".sqlite": "application/vnd.sqlite3",
}
KINDS = ("cuts", "labels", "buy", "leftovers", "rack")
_LONGEST_STEM = 60  # three bytes to a letter still make a name that any disk takes

_drawing_pdf = threading.Lock()  # reportlab's fonts are shared, and keep state


def plan_file(plan: Plan, suffix: str, kind: str | None, material: str | None) -> Response:
    """Answer with what `plan -o` writes, or with one of the other `KINDS`."""
    if kind is not None and kind not in KINDS:
        raise Refusal(HTTPStatus.NOT_FOUND, f"there is no such file; use {', '.join(KINDS)}")
    if not plan.found and (kind, suffix) != (None, ".json"):  # only JSON can say "no plan"
        raise Refusal(HTTPStatus.CONFLICT, f"there is no plan: {plan.message}")
    if material is not None:
        plan = _excerpt(plan, material or None, suffix, kind)
    with _drawing_pdf if suffix == ".pdf" else nullcontext():
        content = render(plan, suffix, kind)
    warning = (plan.stamp.warning or "").partition(".")[0].upper()  # a CSV has no other place
    return named_file(content, _stem(warning, plan.order.name, material, kind or "plan"), suffix)


def _excerpt(plan: Plan, material: str | None, suffix: str, kind: str | None) -> Plan:
    if suffix not in (".pdf", ".html") and kind != "buy":
        reason = "only the sheets, the labels and the bars to buy come for one material"
        raise Refusal(HTTPStatus.BAD_REQUEST, reason)
    part = of_material(plan, material)
    if not part.patterns:
        raise Refusal(HTTPStatus.NOT_FOUND, f"the plan cuts nothing of {quoted(material or '')}")
    return part


def order_file(order: Order) -> Response:
    return named_file(order_yaml(order), _stem(order.name, "order"), ".yaml")


def _stem(*parts: str | None) -> str:
    *about, what = filter(None, parts)
    return "-".join([*re.findall(r"\w+", " ".join(about)[:_LONGEST_STEM]), what])


def named_file(content: bytes, stem: str, suffix: str) -> Response:
    name = quote(stem + suffix)
    headers = {
        "Content-Disposition": f"inline; filename*=UTF-8''{name}",
        "Content-Security-Policy": FILE_POLICY,
    }
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[suffix])
