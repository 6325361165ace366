"""What can run on any worker: all that it needs comes in the call, so it reads no file."""

from dataclasses import dataclass
from typing import Any

from cuttingstock.batch.summary import Row, describe
from cuttingstock.events import Compiling, Event, Round
from cuttingstock.order import Order
from cuttingstock.solve import prepare, solve
from cuttingstock.writers import render

SUFFIXES = (".csv", ".json")


@dataclass(frozen=True)
class Planned:
    """An order's row of the summary, and its files' contents in the sequence of SUFFIXES."""

    row: Row
    files: tuple[bytes, ...]
    interrupted: bool
    trace: tuple[Round, ...]
    notices: tuple[str, ...] = ()

    @property
    def is_worth_keeping(self) -> bool:
        return self.row.found or not self.interrupted


def plan_order(
    name: str, order: Order, options: dict[str, Any], trace: bool, cores: int = 1
) -> Planned:
    events: list[Event] = []
    plan = solve(order, **options, cores=cores, on_event=events.append if trace else None)
    files = tuple(render(plan, suffix) for suffix in SUFFIXES)
    rounds = tuple(event for event in events if isinstance(event, Round))
    return Planned(describe(name, plan), files, plan.stats.interrupted, rounds)


class _WouldCompile(Exception):
    pass


def needs_compiling() -> bool:
    """Whether this machine's cache lacks the kernels."""

    def stop(event: Event) -> None:
        if isinstance(event, Compiling):
            raise _WouldCompile

    try:
        prepare(stop)
    except _WouldCompile:
        return True
    return False


def compile_kernels() -> None:
    prepare()
