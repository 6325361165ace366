"""Order → Plan: the door to the method. The engine is imported only when there is work for it."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.cores import Crew, usable_cores
from cuttingstock.events import Compiling, Event
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.planning.ctrl_c import on_ctrl_c
from cuttingstock.planning.obstacles import uncuttable_pieces
from cuttingstock.verify import verify

__all__ = ["solve"]

LP_CHOICES = ("auto", "scipy", "highs")
TIDY_CHOICES = ("patterns", "fewest", "leftover", "rack", "none")

_preparing = threading.Lock()


def solve(
    order: Order,
    time_limit: float = 30,
    lp: str = "auto",
    tidy: str = "patterns",
    *,
    partial: bool = False,
    on_event: Callable[[Event], object] | None = None,
    stop: threading.Event | None = None,
    cores: int | None = None,
) -> Plan:
    """Return the cheapest plan found within `time_limit` seconds, checked against the order.

    `lp` names the LP solver, and `tidy` says how to choose among equally cheap plans. With
    `partial`, an order that cannot be cut whole is cut as far as possible. Ctrl-C ends the search
    like the time limit does, and so does another thread that sets `stop`. `on_event` hears of
    compiling and of each round. The solve uses up to `cores` threads, by default one for each core.

    >>> pieces = [{"length": 1950, "quantity": 6}]
    >>> plan = solve(Order.from_dict({"stock": [{"length": 6000, "cost": 41.5}], "pieces": pieces}))
    >>> plan.status, plan.cost
    ('optimal', 83)
    """
    _check_arguments(order, time_limit, lp, tidy, cores)
    obstacles = uncuttable_pieces(order)
    if obstacles.rows and not partial:
        return Plan(order, "infeasible", message=obstacles.message)
    prepare(on_event, mitres=order.has_angles, splices=bool(order.spliced_materials))
    from cuttingstock.planning.part import Options
    from cuttingstock.planning.planner import Planner
    from cuttingstock.planning.rounds import Rounds

    started = time.monotonic()
    crew = Crew(cores or usable_cores())
    rounds = Rounds(on_event, crew) if on_event else None
    planner = Planner(order, Options(lp, tidy, partial), crew, rounds)
    budget = Budget(float(time_limit), stop)
    with on_ctrl_c(budget.interrupt.set):
        if order.spliced_materials:
            from cuttingstock.planning.splicing import plan_with_splices

            plan = plan_with_splices(planner, obstacles.rows, budget)
        else:
            plan = planner.plan(obstacles.rows, budget)
        verify(order, plan)
    seconds = round(time.monotonic() - started, 4)
    stats = replace(plan.stats, seconds=seconds, interrupted=budget.interrupt.is_set())
    return replace(plan, stats=stats)


def prepare(
    on_event: Callable[[Event], object] | None = None,
    *,
    mitres: bool = False,
    splices: bool = False,
) -> None:
    """Compile the kernels unless the disk cache has them, and start their runtime."""
    from cuttingstock.engine.compiling import groups, stamps

    with _preparing:
        if missing := stamps.missing_groups(mitres, splices):
            from cuttingstock.engine.compiling.compilers import Compilers

            if on_event:
                on_event(Compiling())
            with Compilers(missing) as compilers:
                compilers.wait()
            # These are left where no folder or process was to be had.
            for name in stamps.missing_groups(mitres, splices):
                stamps.compile_group(name)
        groups.load_runtime()


def _check_arguments(order: object, time_limit: object, lp: str, tidy: str, cores: object) -> None:
    if cores is not None and (not isinstance(cores, Integral) or cores < 1):
        raise ValueError(f"cores must be a whole number, 1 or more, not {cores!r}")
    if not isinstance(order, Order):
        raise TypeError("order must be an Order: make one with load() or Order.from_dict()")
    if not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise ValueError(f"time_limit must be 0 or more seconds, not {time_limit!r}")
    for name, value, choices in (("lp", lp, LP_CHOICES), ("tidy", tidy, TIDY_CHOICES)):
        if value not in choices:
            raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
