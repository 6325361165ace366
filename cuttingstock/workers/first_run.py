"""The first run: answer a small order with the kernels as plain Python, while they compile.

Effort is counted in steps, so that search ends with the same plan as the compiled one.
"""

import gc
import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from cuttingstock.events import Event
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.planning.obstacles import uncuttable_pieces
from cuttingstock.solve import solve

# Plain Python is some hundred times slower. An order that needs more than this is no small one,
# and the compilers can use its core. It is processor time, so that a busy machine decides alike.
ATTEMPT_SECONDS = 8
# Under a shorter limit, the compiled search might not end by itself.
LEAST_TIME_LIMIT = 1


class Answer(NamedTuple):
    plan: Plan
    rounds: list[Event]


def answer_while_compiling(
    order: Order, options: dict[str, Any], on_progress: Callable[[float], object]
) -> Answer | None:
    """Return the answer if it comes before the kernels do; they then compile on in the background.

    Otherwise wait for them. `options` are those of `solve`, and progress runs from 0 to 1.
    """
    if uncuttable_pieces(order).rows and not options["partial"]:
        return None  # that answer needs no kernels
    from cuttingstock.engine.compiling.stamps import missing_groups, stamp_of

    groups = missing_groups(order.has_angles, bool(order.spliced_materials))
    if not groups or stamp_of(groups[0]) is None:
        return None
    from cuttingstock.engine.compiling.compilers import Compilers

    on_progress(0)
    with Compilers(groups) as compilers:
        wait = partial(compilers.wait, on_progress)
        if options["time_limit"] >= LEAST_TIME_LIMIT and (answer := _attempt(order, options, wait)):
            compilers.let_go_on()
            return answer
        wait()
    return None


def _attempt(
    order: Order, options: dict[str, Any], wait: Callable[[Callable[[], bool]], None]
) -> Answer | None:
    from tempfile import TemporaryFile

    from cuttingstock.engine.compiling.children import Child

    with suppress(OSError), TemporaryFile() as output:
        child = Child(__name__, environment={"NUMBA_DISABLE_JIT": "1"}, output=output)
        try:
            child.send(pickle.dumps((order, options)))
            wait(lambda: not child.is_running)
        finally:
            status = child.end()
        if status == 0:
            output.seek(0)
            return Answer(*pickle.load(output))
    return None


def _answer_as_child() -> None:
    from cuttingstock.engine.compiling.children import follow_parent

    order, options = pickle.load(sys.stdin.buffer)
    follow_parent()
    threading.Thread(target=_give_up_in_time, daemon=True).start()
    gc.disable()
    rounds: list[Event] = []
    plan = solve(order, **options | {"time_limit": math.inf}, on_event=rounds.append)
    pickle.dump((plan, rounds), sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)  # the parent is waiting


def _give_up_in_time() -> None:
    while (left := ATTEMPT_SECONDS - time.process_time()) > 0:
        time.sleep(left)
    os._exit(1)


if __name__ == "__main__":
    _answer_as_child()
