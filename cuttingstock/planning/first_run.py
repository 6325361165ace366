"""The first run: answer a small order with the kernels as plain Python, while they compile.

Effort is counted in steps, so that search ends with the same plan as the compiled one.
"""

import gc
import math
import os
import pickle
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from cuttingstock.engine.compiling.children import Child, follow_parent
from cuttingstock.events import Compiled, Compiling, Event
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.planning.obstacles import uncuttable_pieces
from cuttingstock.solve import solve

# Plain Python is some hundred times slower. An order that needs more than this is no small one,
# and the compilers can use its core.
ATTEMPT_SECONDS = 12
# Under a shorter limit, the compiled search might not end by itself either.
LEAST_TIME_LIMIT = 1


def solve_while_compiling(
    order: Order, options: dict[str, Any], on_event: Callable[[Event], object]
) -> Plan | None:
    """Return the plan if it comes before the kernels do; they then compile on in the background.

    Return None if they are there, or at least have been waited for.
    """
    if options["time_limit"] < LEAST_TIME_LIMIT or uncuttable_pieces(order).rows:
        return None
    from cuttingstock.engine.compiling.compilers import Compilers
    from cuttingstock.engine.compiling.stamps import missing_groups, stamp_of

    groups = missing_groups(order.has_angles)
    if not groups or stamp_of(groups[0]) is None:
        return None
    on_event(Compiling())
    with Compilers(groups) as compilers:

        def wait(until: Callable[[], bool] = bool) -> None:
            compilers.wait(lambda share: on_event(Compiled(share)), until)

        answer = _attempt(order, options, wait)
        if answer is None:
            wait()
            return None
        compilers.let_go_on()
    plan, rounds = answer
    for event in rounds:
        on_event(event)
    return plan


def _attempt(
    order: Order, options: dict[str, Any], wait: Callable[[Callable[[], bool]], None]
) -> tuple[Plan, list[Event]] | None:
    with suppress(OSError), tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "job"
        file.write_bytes(pickle.dumps((order, options)))
        child = Child(__name__, str(file), environment={"NUMBA_DISABLE_JIT": "1"})
        deadline = time.monotonic() + ATTEMPT_SECONDS
        try:
            wait(lambda: not child.is_running or time.monotonic() > deadline)
        finally:
            child.end()
        if child.process.returncode == 0:
            answer: tuple[Plan, list[Event]] = pickle.loads(file.read_bytes())
            return answer
    return None


def _answer(file: Path) -> None:
    follow_parent()
    gc.disable()
    order, options = pickle.loads(file.read_bytes())
    rounds: list[Event] = []
    plan = solve(order, **options | {"time_limit": math.inf}, on_event=rounds.append)
    file.write_bytes(pickle.dumps((plan, rounds)))
    os._exit(0)


if __name__ == "__main__":
    _answer(Path(sys.argv[1]))
