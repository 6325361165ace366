"""From a plan to a file. Each format's library is imported only when that format is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.writers.data import csv_bytes
from cuttingstock.writers.data.rack import RackTable, table_after
from cuttingstock.writers.files import (
    OutputError,
    StrPath,
    check_writable,
    naming_failures,
    write_atomically,
)
from cuttingstock.writers.pieces import count_pieces

__all__ = ["OutputError", "check_output", "csv_bytes", "render", "write", "write_atomically"]

MAX_CUT_ROWS = 1_000_000  # about the most that a spreadsheet opens
MAX_LABELS = 50_000  # over 2,000 sheets


@dataclass(frozen=True)
class _Format:
    module: str
    function: str
    options: Mapping[str, object] = field(default_factory=dict)

    def render(self, subject: Plan | RackTable) -> bytes:
        module = import_module(f"{__name__}.{self.module}")
        content: bytes = getattr(module, self.function)(subject, **self.options)
        return content


_RACK_FORMATS = {
    ".csv": _Format("data", "rack_csv"),
    ".tsv": _Format("data", "rack_csv", {"delimiter": "\t"}),
    ".xlsx": _Format("xlsx", "rack_xlsx"),
}

_FORMATS: dict[str | None, dict[str, _Format]] = {
    None: {
        ".csv": _Format("data", "plan_csv"),
        ".json": _Format("data", "plan_json"),
        ".xlsx": _Format("xlsx", "plan_xlsx"),
        ".html": _Format("html", "plan_html"),
        ".pdf": _Format("pdf", "plan_pdf"),
    },
    "cuts": {".csv": _Format("data", "cuts_csv")},
    "labels": {".pdf": _Format("pdf", "labels_pdf")},
    "buy": {
        ".csv": _Format("buying", "buy_csv"),
        ".xlsx": _Format("xlsx", "buy_xlsx"),
        ".pdf": _Format("pdf", "buy_pdf"),
    },
    "leftovers": _RACK_FORMATS,
    "rack": _RACK_FORMATS,
}

_PER_PIECE: dict[str | None, tuple[int, str]] = {
    "cuts": (MAX_CUT_ROWS, "rows"),
    "labels": (MAX_LABELS, "labels"),
}


def write(plan: Plan, path: StrPath, *, kind: str | None = None) -> None:
    """Write the file whole or not at all, or raise OutputError.

    The extension chooses the format: .csv, .json, .xlsx, .html or .pdf. Instead of the plan,
    `kind` asks for "cuts" (a row for each piece), "labels" (a label for each piece), "buy" (the
    bars to buy), "leftovers" (the rack after the job) or "rack" (the same, with the order's
    unlimited stock still listed).
    """
    with naming_failures(path):
        content = render(plan, Path(path).suffix, kind)
    write_atomically(path, content)


def render(plan: Plan, suffix: str, kind: str | None = None) -> bytes:
    """Return what `write` would put in a file with that extension."""
    chosen = _choose_format(suffix, kind)
    _check_size(kind, count_pieces(plan))
    if kind in ("leftovers", "rack"):
        return chosen.render(table_after(plan, unlimited=kind == "rack"))
    return chosen.render(plan)


def render_rack(table: RackTable, suffix: str) -> bytes:
    return _choose_format(suffix, "rack").render(table)


def check_output(path: StrPath, kind: str | None = None, order: Order | None = None) -> None:
    """Raise now, before the solve, the OutputError that `write` can be seen to raise later."""
    with naming_failures(path):
        _choose_format(Path(path).suffix, kind)
        if order is not None:
            _check_size(kind, sum(piece.quantity for piece in order.pieces))
    check_writable(path)


def _choose_format(suffix: str, kind: str | None) -> _Format:
    if kind not in _FORMATS:
        raise ValueError(f"kind must be one of {', '.join(map(repr, _FORMATS))}, not {kind!r}")
    formats = _FORMATS[kind]
    if kind and not suffix:  # such as /dev/stdout
        return next(iter(formats.values()))
    if suffix.lower() not in formats:
        problem = f"unknown extension {suffix}" if suffix else "the name has no extension"
        raise OutputError(f"{problem}; use {', '.join(formats)}")
    return formats[suffix.lower()]


def _check_size(kind: str | None, pieces: int) -> None:
    if kind in _PER_PIECE:
        limit, things = _PER_PIECE[kind]
        if pieces > limit:
            raise OutputError(
                f"one for each piece would be {pieces:,} {things}, and the limit is {limit:,}; "
                "the plan itself lists each pattern only once"
            )
