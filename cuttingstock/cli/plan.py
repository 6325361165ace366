"""`cuttingstock plan`: one order in, its plan out."""

from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from cuttingstock.cli.arguments import solve_options
from cuttingstock.cli.interrupts import ctrl_c_deferred, ctrl_c_exits
from cuttingstock.cli.progress import COMPILING_ON, watch_solve, watch_writing
from cuttingstock.cli.questions import settle
from cuttingstock.cli.shopping import ShopSession, check_flags
from cuttingstock.cli.streams import Exit, printing, say, say_lines, show_json
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.readers import Reading
from cuttingstock.readers.same_file import identity
from cuttingstock.solve import solve
from cuttingstock.workers.first_run import answer_while_compiling
from cuttingstock.writers import OutputError, check_output, render, write_atomically
from cuttingstock.writers.files import naming_failures
from cuttingstock.writers.terminal import print_plan


class Output(NamedTuple):
    path: Path
    kind: str | None  # None goes by the extension

    @property
    def is_rack(self) -> bool:
        return self.kind in ("leftovers", "rack")


def execute(arguments: Namespace) -> Exit:
    check_flags(arguments)
    reading = settle(arguments)
    if reading.order is None:
        return Exit.BAD_INPUT
    outputs = _outputs(arguments, reading)
    _check_outputs(outputs, reading, arguments)
    session = ShopSession(arguments.shop, reading.order) if arguments.shop else None

    with ctrl_c_deferred():
        plan = _solve(session.order if session else reading.order, arguments)
        if plan.stats.interrupted and plan.found:
            say("Interrupted: this is the best plan so far.")
        if not plan.found:
            say_lines(plan.message or "", f"{', '.join(arguments.orders)}: no plan")
        elif session:
            plan = session.book(plan) if arguments.book else session.stamped(plan)
        if not _deliver(plan, outputs, arguments.json):
            if session:
                session.withdraw()
            return Exit.BAD_INPUT
    return Exit.OK if plan.found else Exit.NO_PLAN


def _solve(order: Order, arguments: Namespace) -> Plan:
    options = solve_options(arguments)
    with ExitStack() as display:
        report = display.enter_context(watch_solve(order, arguments.trace))
        with ctrl_c_exits(display.close):  # until the search starts and takes Ctrl-C over
            answer = answer_while_compiling(order, options, report.compiling)
            if answer is None:
                return solve(order, **options, on_event=report.on_event)
        for event in answer.rounds:
            report.on_event(event)
    say(COMPILING_ON)
    return answer.plan


def _outputs(arguments: Namespace, reading: Reading) -> list[Output]:
    outputs = [Output(path, None) for path in dict.fromkeys(arguments.output)]
    outputs += [Output(arguments.cuts, "cuts"), Output(arguments.labels, "labels")]
    outputs.append(Output(arguments.buy, "buy"))
    if path := arguments.leftovers:
        renews_rack = reading.rack is not None and identity(reading.rack) == identity(path)
        outputs.append(Output(path, "rack" if renews_rack else "leftovers"))
    return [output for output in outputs if output.path]


def _check_outputs(outputs: list[Output], reading: Reading, arguments: Namespace) -> None:
    """Refuse now what would fail after the solve, or would destroy an input or another output."""
    inputs = {identity(path) for path in reading.files}
    shop = arguments.shop and identity(arguments.shop)
    taken = set()
    for path, kind in outputs:
        target = identity(path)
        if target == shop or (target in inputs and kind != "rack"):
            raise OutputError(
                f"cannot write {path}: it is an input of this order; name another file"
            )
        if target in taken:
            raise OutputError(f"cannot write {path}: two outputs name it; give each its own file")
        taken.add(target)
        check_output(path, kind, None if arguments.partial else reading.order)


def _deliver(plan: Plan, outputs: list[Output], as_json: bool) -> bool:
    """Write all that can be written, and return whether that was everything.

    The rack goes last, and only if all else worked: a job that is run again must find the rack
    that it started from.
    """
    written = [_save(plan, output) for output in outputs if not output.is_rack]
    complete = _print(plan, as_json) and all(written)
    for rack in (output for output in outputs if output.is_rack):
        if complete:
            return _save(plan, rack)
        say(f"{rack.path}: not written, because another output failed")
    return complete


def _save(plan: Plan, output: Output) -> bool:
    if not plan.found and output.path.suffix.lower() != ".json":  # only JSON can say "no plan"
        say(f"{output.path}: not written, because there is no plan")
        return True
    try:
        # The bar is gone before a byte is written, since the file may be this very terminal.
        with naming_failures(output.path), watch_writing(output.path.name):
            content = render(plan, output.path.suffix, output.kind)
        write_atomically(output.path, content)
    except OutputError as error:
        say(f"error: {error}")
        return False
    return True


def _print(plan: Plan, as_json: bool) -> bool:
    try:
        if as_json:
            show_json(render(plan, ".json"))
        elif plan.found:
            with printing():
                print_plan(plan)
    except OutputError as error:
        say(f"error: {error}")
        return False
    return True
