"""What a command shows on standard error while it works."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TYPE_CHECKING

from cuttingstock.cli.streams import on_terminal, say, say_lines
from cuttingstock.events import Compiling, Event, Round
from cuttingstock.order import Order
from cuttingstock.writers.costs import amount, cost_phrase
from cuttingstock.writers.progress import reporting_to
from cuttingstock.writers.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress, ProgressColumn

    from cuttingstock.batch.summary import Row

COMPILING = "Compiling the solver. This happens once, and does not count against the time limit."
COMPILING_ON = "This order was small enough not to wait. Compiling ends in the background."
BAR_WIDTH = 30
QUIET_SECONDS = 0.5  # a file that is ready sooner gets no bar, which would only flicker


def trace_line(event: Round) -> str:
    return (
        f"{_material(event)}round {event.number}  {event.seconds:.2f} s  "
        f"LP {_number(event.lp_value)}  bound {_number(event.bound)}  "
        f"new columns {event.new_columns}  Balas nodes {event.balas_nodes}  "
        f"incumbent {_number(event.incumbent)}"
    )


def progress_line(order: Order, event: Round) -> str:
    cost = "no plan yet" if event.incumbent is None else cost_phrase(order, event.incumbent)
    return f"{_material(event)}{cost}, bound {amount(order, event.bound)}"


def _material(event: Round) -> str:
    return "" if event.material is None else f"{printable(event.material)}: "


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.12g}"


class SolveReport:
    """Listens to a solve: notices, and a trace or a terminal's progress line."""

    def __init__(self, order: Order, trace: bool, set_status: Callable[[str], None]) -> None:
        self._order, self._trace, self._set_status = order, trace, set_status
        self._has_told = False

    def compiling(self, share: float | None = None) -> None:
        if not self._has_told:
            say(COMPILING)
        self._has_told = True
        self._set_status("compiling" if share is None else f"compiling {_bar(share)}")

    def on_event(self, event: Event) -> None:
        if isinstance(event, Compiling):
            self.compiling()
        elif self._trace:
            say(trace_line(event))
        else:
            self._set_status(f"{progress_line(self._order, event)}  (Ctrl-C keeps the best plan)")


def _bar(share: float) -> str:
    return f"[{'#' * round(share * BAR_WIDTH):.<{BAR_WIDTH}}] {share:.0%}"


@contextmanager
def watch_solve(order: Order, trace: bool) -> Iterator[SolveReport]:
    if trace or not on_terminal():
        yield SolveReport(order, trace, lambda text: None)
        return
    with _status_line("starting") as set_status:
        yield SolveReport(order, trace, set_status)


@contextmanager
def watch_writing(name: str) -> Iterator[None]:
    """On a terminal, show how far the file of that name has come, if it takes a while."""
    if not on_terminal():
        yield
        return
    started, doing = time.monotonic(), f"writing {printable(name)}"
    with ExitStack() as shown:
        status_line = cache(lambda: shown.enter_context(_status_line(doing)))

        def show(share: float) -> None:
            if time.monotonic() - started >= QUIET_SECONDS:
                status_line()(f"{doing} {_bar(share)}")

        with reporting_to(show):
            yield


@contextmanager
def _status_line(text: str) -> Iterator[Callable[[str], None]]:
    """Yield a function that changes the text."""
    from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn

    status = TextColumn("{task.description}", markup=False)
    with _display(SpinnerColumn("line"), TimeElapsedColumn(), status) as display:
        task = display.add_task(text, total=None)
        yield lambda text: display.update(task, description=text)


class BatchReport:
    """Listens to a batch, and tells of each order that has no plan."""

    def __init__(self) -> None:
        self._advance: Callable[[], None] = lambda: None

    def notice(self, line: str) -> None:
        say(line)

    def compiling(self) -> None:
        say(COMPILING)

    def traced(self, name: str, event: Round) -> None:
        say(f"{name}: {trace_line(event)}")

    def settled(self, row: "Row") -> None:
        if not row.found:
            say_lines(row.message, f"{row.order}: {row.status}")
        self._advance()

    @contextmanager
    def progress_bar(self, orders: int) -> Iterator[None]:
        if not on_terminal():
            yield
            return
        from rich.progress import BarColumn, MofNCompleteColumn, TextColumn, TimeRemainingColumn

        columns = BarColumn(), MofNCompleteColumn(), TextColumn("orders"), TimeRemainingColumn()
        with _display(*columns) as display:
            task = display.add_task("", total=orders)
            self._advance = lambda: display.advance(task)
            yield


def _display(*columns: "ProgressColumn") -> "Progress":
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True, highlight=False, soft_wrap=True)
    return Progress(
        *columns, console=console, transient=True, redirect_stdout=False, refresh_per_second=4
    )
