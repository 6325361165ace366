"""One search tree: owns the kernels' arrays and runs them in slices."""

from collections.abc import Callable
from typing import get_args

import numpy as np
from numba.core import event

from balas.arrays import NO_INTS, Flags, Floats
from balas.counters import SEARCH_COUNTERS
from balas.kernels import layout
from balas.kernels.search import advance
from balas.kernels.start import start
from balas.limits import Limits
from balas.options import Branching, Enlargement, Options
from balas.program import Program
from balas.root_duals import root_duals

# A unit of work is about one visit to a matrix entry, so a slice lasts some 5 to 30 ms.
SLICE_WORK = 2_000_000
# A pivot rewrites the dense tableau. Beyond this size (32 MB) HiGHS gives root weights instead.
LARGEST_TABLEAU = 4_000_000


def fits_tableau(program: Program) -> bool:
    return len(program.limit) * len(program.cost) <= LARGEST_TABLEAU


class Announcer(event.Listener):  # type: ignore[misc]
    """Calls back once, when numba first starts to compile."""

    def __init__(self, callback: Callable[[], object] | None) -> None:
        self._callback = callback

    def on_start(self, _: object) -> None:
        callback, self._callback = self._callback, None
        if callback is not None:
            callback()

    def on_end(self, _: object) -> None:
        pass


def load_kernels(on_compile: Callable[[], object] | None) -> None:
    """Run both entry points on an empty program, unless this process has them already."""
    if not getattr(advance, "overloads", True):
        search = layout.new_search(0, 0, 0)
        with event.install_listener("numba:compile", Announcer(on_compile)):
            start(search, NO_INTS, NO_INTS, NO_INTS)
            advance(search, layout.NO_TABLEAU, 0, 0)


class Tree:
    """All memory is taken here, by the program's size: none grows with the nodes."""

    def __init__(self, program: Program, ceiling: int, options: Options) -> None:
        self.program = program
        rows, columns = len(program.limit), len(program.cost)
        unweighted = options.surrogate and program.multipliers is None
        self.renews = renews = (
            options.surrogate and options.renew_surrogate and fits_tableau(program)
        )
        pivots = renews or (unweighted and fits_tableau(program))
        self._needs_highs = unweighted and not pivots
        self._started = False
        self.search = layout.new_search(rows, columns, len(program.entries.row))
        self.tableau = layout.new_tableau(rows, columns) if pivots else layout.NO_TABLEAU
        state = self.search.state
        state["ceiling"] = ceiling
        state["required_row"] = program.required_row
        state["wants_weights"] = unweighted and pivots
        self._configure(options, renews)
        self.search.columns["cost"] = program.cost
        self.search.columns["primary"] = program.primary
        self.search.rows["limit"] = program.limit
        if options.surrogate and program.multipliers is not None:
            self.search.rows["multiplier"] = program.multipliers

    def _configure(self, options: Options, renews: bool) -> None:
        settings = self.search.settings
        for name in layout.SWITCHES:
            settings[name] = getattr(options, name)
        settings["renew_surrogate"] = renews
        settings["branching"] = get_args(Branching).index(options.branching)
        settings["enlarged_set"] = get_args(Enlargement).index(options.enlarged_set)

    def run(self, limits: Limits, node_limit: int) -> None:
        """Search until the tree is finished, has that many nodes, or time is up."""
        if not self._started:
            if self._needs_highs:
                self.search.rows["multiplier"] = root_duals(self.program, limits)
            start(self.search, *map(np.ascontiguousarray, self.program.entries))
            self._started = True
        while not limits.expired() and advance(self.search, self.tableau, SLICE_WORK, node_limit):
            pass

    @property
    def nodes(self) -> int:
        return int(self.search.state["nodes"])

    @property
    def finished(self) -> bool:
        return bool(self.search.state["finished"])

    @property
    def ceiling(self) -> int:
        return int(self.search.state["ceiling"])

    def lower_ceiling(self, ceiling: int) -> None:
        self.search.state["ceiling"] = min(ceiling, self.ceiling)

    def best(self) -> Flags:
        """The point that last lowered the ceiling."""
        return np.array(self.search.columns["best"])

    def relaxed(self) -> Floats:
        """The LP's point at the last node that solved one."""
        return np.array(self.search.columns["relaxed"])

    def counters(self) -> dict[str, int]:
        return dict(zip(SEARCH_COUNTERS, self.search.counters.item(), strict=True))
