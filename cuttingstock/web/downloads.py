"""The files that can be taken from a plan."""

import re
import threading
from contextlib import nullcontext
from http import HTTPStatus
from urllib.parse import quote

from starlette.responses import Response

from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.web.access import FILE_POLICY
from cuttingstock.web.refusals import Refusal
from cuttingstock.writers import render
from cuttingstock.writers.data import order_yaml

_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".pdf": "application/pdf",
    ".yaml": "application/yaml",
}
KINDS = ("cuts", "labels", "leftovers", "rack")
_LONGEST_STEM = 60  # three bytes to a letter still make a name that any disk takes

_drawing_pdf = threading.Lock()  # reportlab's fonts are shared, and keep state


def plan_file(plan: Plan, suffix: str, kind: str | None) -> Response:
    """Answer with what `plan -o` writes, or with one of the other `KINDS`."""
    if kind is not None and kind not in KINDS:
        raise Refusal(HTTPStatus.NOT_FOUND, f"there is no such file; use {', '.join(KINDS)}")
    if not plan.found and (kind, suffix) != (None, ".json"):  # only JSON can say "no plan"
        raise Refusal(HTTPStatus.CONFLICT, f"there is no plan: {plan.message}")
    with _drawing_pdf if suffix == ".pdf" else nullcontext():
        content = render(plan, suffix, kind)
    return _file(content, plan.order, kind or "plan", suffix)


def order_file(order: Order) -> Response:
    return _file(order_yaml(order), order, "order", ".yaml")


def _file(content: bytes, order: Order, what: str, suffix: str) -> Response:
    words = re.findall(r"\w+", (order.name or "")[:_LONGEST_STEM])
    name = quote("-".join([*words, what]) + suffix)
    headers = {
        "Content-Disposition": f"inline; filename*=UTF-8''{name}",
        "Content-Security-Policy": FILE_POLICY,
    }
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[suffix])
