"""The door: checks the arguments, wires the steps together and states what was proved."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from balas import arguments
from balas.arrays import Floats, Ints
from balas.counters import COUNTERS
from balas.errors import ModelError
from balas.expansion import expand, standard_form
from balas.limits import Limits
from balas.model import Model, build_model
from balas.options import Options
from balas.presolve import presolve
from balas.result import Result, Status

DEFAULTS = Options()
NO_NODE_LIMIT = 2**62


class Outcome(NamedTuple):
    x: Ints | None
    nodes: int
    finished: bool
    counters: Counter[str]


def solve(
    c: ArrayLike,
    *,
    constraints: Any = None,
    bounds: Any = None,
    integrality: ArrayLike | None = None,
    incumbent: ArrayLike | None = None,
    require_any: ArrayLike | None = None,
    cutoff: float | None = None,
    multipliers: ArrayLike | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    should_stop: Callable[[], object] | None = None,
    options: Options | None = None,
    names: Sequence[str] | None = None,
) -> Result:
    """Minimise c·x over integers. Bad input raises ModelError.

    `constraints`, `bounds` and `integrality` are as in scipy.optimize.milp, but variables are
    0-1 unless `bounds` says otherwise.

    incumbent: a feasible point, which comes back if nothing beats it.
    require_any: search only points in which one of these variables is above its lower bound.
    cutoff: only points that cost less are wanted.
    multipliers: an LP dual for each row, to weigh the surrogate. Wrong ones only cost time.
    time_limit, node_limit, should_stop: stop early, as Ctrl-C does, with the best point so far.
    names: what error messages call the variables.

    >>> result = solve([-5, -4, -3], constraints=([[4, 3, 2]], 0, 6))
    >>> result.status, result.x.tolist(), result.fun
    ('optimal', [1, 0, 1], -8)
    """
    started = time.perf_counter()
    if options is not None and not isinstance(options, Options):
        raise ModelError("options must be a balas.Options")
    if should_stop is not None and not callable(should_stop):
        raise ModelError("should_stop must be a function without arguments")
    seconds = arguments.read_limit(time_limit, "time_limit")
    nodes = int(min(arguments.read_limit(node_limit, "node_limit"), NO_NODE_LIMIT))
    model = build_model(c, constraints, bounds, integrality, names)
    known = None if incumbent is None else model.feasible_point(incumbent)
    required = arguments.read_indexes(require_any, len(model.cost))
    duals = arguments.read_multipliers(multipliers, model.given_rows)
    ceiling = None if cutoff is None else model.ceiling(cutoff)

    before_compiling = time.perf_counter()
    compile_kernels()
    started += time.perf_counter() - before_compiling

    limits = Limits(started + seconds, nodes, should_stop)
    with limits.catching_ctrl_c():
        found = search(model, known, required, duals, ceiling, options or DEFAULTS, limits)
    x = cheapest(model, [known, found.x], ceiling)
    return Result(
        status=status_of(x, found.finished),
        x=x,
        fun=None if x is None else model.objective(x),
        nodes=found.nodes,
        seconds=time.perf_counter() - started,
        counters=dict.fromkeys(COUNTERS, 0) | found.counters,
        finished=found.finished,
        interrupted=limits.interrupted,
    )


def search(
    model: Model,
    known: Ints | None,
    required: Ints | None,
    duals: Floats | None,
    ceiling: int | None,
    options: Options,
    limits: Limits,
) -> Outcome:
    """Bring the model to standard form, search it, and translate the best point back."""
    from balas.strategy import explore

    counters: Counter[str] = Counter()
    if (model.lower > model.upper).any():
        return Outcome(None, 0, True, counters)
    expansion = expand(model, options.binary_expansion)
    counters["variables_saved"] = int((expansion.span - expansion.counts).sum(dtype=float))
    program = standard_form(model, expansion, duals, known, required)
    reduction = presolve(program, options, limits, counters)
    if known is not None and options.warm_start:
        known_cost = int(model.cost @ known)
        ceiling = known_cost if ceiling is None else min(ceiling, known_cost)
    if ceiling is not None:
        ceiling -= int(model.cost @ expansion.base) + int(program.cost @ reduction.ones)
    progress = explore(reduction.program, ceiling, options, limits, counters)
    x = None if progress.best is None else expansion.point(reduction.restore(progress.best))
    return Outcome(x, progress.nodes, progress.finished, counters)


def cheapest(model: Model, points: list[Ints | None], ceiling: int | None) -> Ints | None:
    """Return the first of the cheapest points below the ceiling."""
    best = None
    for x in points:
        if x is not None and (ceiling is None or int(model.cost @ x) < ceiling):
            best, ceiling = x, int(model.cost @ x)
    return best


def status_of(x: Ints | None, finished: bool) -> Status:
    if x is None:
        return "infeasible" if finished else "unknown"
    return "optimal" if finished else "feasible"


def compile_kernels(*, on_compile: Callable[[], object] | None = None) -> None:
    """Load the search from numba's disk cache, or else compile it. `solve` calls this.

    `on_compile` is called first if the cache lacks it.
    """
    from balas.tree import load_kernels

    load_kernels(on_compile)
