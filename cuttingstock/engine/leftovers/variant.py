"""What windows change in the method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.leftovers.greedy import fill_windows
from cuttingstock.engine.leftovers.pricing import WindowPricer
from cuttingstock.engine.leftovers.windows import ANY_WASTE, NO_LIMIT, Band, Window, bands_of
from cuttingstock.engine.relaxation.pricing import Pricer
from cuttingstock.engine.variant import Recutting, Variant


@dataclass(frozen=True)
class Leftovers(Variant):
    """A pattern is `uncut`, or its waste lies in a window and it fits as `sawing` says."""

    sawing: Variant
    windows: tuple[tuple[Window, ...], ...]  # of each real stock: at most two, ascending
    uncut: frozenset[Pattern] = frozenset()  # one piece that is the whole bar

    @property
    def sizes_decide(self) -> bool:
        return False

    @cached_property
    def pieces_come_off(self) -> bool:
        return all(own and own[0].most == NO_LIMIT for own in self.windows)

    @property
    def longer_bars_serve(self) -> bool:
        return False

    def fits(self, problem: Problem, pattern: Pattern) -> bool:
        if pattern in self.uncut:
            return True
        waste = problem.waste(pattern)
        in_window = any(least <= waste <= most for least, most in self._windows_of(pattern.stock))
        return in_window and self.sawing.fits(self._held(problem), pattern)

    def pricers(self, problem: Problem) -> Callable[..., Pricer]:
        bands = [(band, self.sawing.pricers(band.problem)) for band in self._bands(problem)]
        return partial(WindowPricer, bands=bands, uncut=self.uncut)

    def greedy(self, node: Node, effort: int, budget: Budget) -> Solution | None:
        return fill_windows(node, self._bands(node.problem), self.uncut, effort, budget)

    def of_items(self, items: Sequence[int]) -> "Leftovers":
        uncut = frozenset(
            Pattern(pattern.stock, ((place, 1),))
            for pattern in self.uncut
            for place, item in enumerate(items)
            if pattern.cuts[0][0] == item
        )
        return Leftovers(self.sawing.of_items(items), self.windows, uncut)

    def lengths(self, problem: Problem, kerf: int) -> list[int]:
        return self.sawing.lengths(problem, kerf)

    def yields(self, problem: Problem, kerf: int) -> list[int]:
        return self.sawing.yields(problem, kerf)

    def recutting(self, problem: Problem, most: Sequence[int]) -> Recutting:
        recutting = self.sawing.recutting(self._held(problem), most)
        return recutting._replace(barred_wastes=[*map(_between, self.windows)])

    def polished(self, problem: Problem, solution: Solution, budget: Budget) -> Solution:
        uncut = {pattern: bars for pattern, bars in solution.items() if pattern in self.uncut}
        sawn = {pattern: bars for pattern, bars in solution.items() if pattern not in uncut}
        return self.sawing.polished(self._held(problem), sawn, budget) | uncut

    def poses(
        self, problem: Problem, pattern: Pattern, few_changes: bool, budget: Budget
    ) -> Sequence[int]:
        bars = problem if pattern in self.uncut else self._held(problem)
        return self.sawing.poses(bars, pattern, few_changes, budget)

    def _windows_of(self, stock: int) -> tuple[Window, ...]:
        """The make-believe bars of a partial plan come after the real ones, and have no rule."""
        return self.windows[stock] if stock < len(self.windows) else (ANY_WASTE,)

    def _bands(self, problem: Problem) -> list[Band]:
        windows = [*map(self._windows_of, range(len(problem.capacities)))]
        return bands_of(replace(problem, variant=self.sawing), windows)

    def _held(self, problem: Problem) -> Problem:
        """Return the problem whose bars end where their first windows start."""
        rooms = list(problem.capacities)
        for stock, own in enumerate(self.windows):
            rooms[stock] = max(0, rooms[stock] - own[0].least) if own else 0
        return replace(problem, capacities=tuple(rooms), variant=self.sawing)


def _between(windows: Sequence[Window]) -> range:
    """Return the wastes after the first window that are in none, counted from its start."""
    if not windows:
        return range(0)
    end = windows[1].least if len(windows) > 1 else NO_LIMIT
    return range(windows[0].most + 1 - windows[0].least, end - windows[0].least)
