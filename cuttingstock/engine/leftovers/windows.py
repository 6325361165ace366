"""The windows of all stocks, as ordinary problems."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Problem

# Above every capacity.
NO_LIMIT = 1 << 61


class Window(NamedTuple):
    """The wastes from `least` to `most`."""

    least: int
    most: int = NO_LIMIT

    @property
    def width(self) -> int:
        return NO_LIMIT if self.most == NO_LIMIT else self.most - self.least


ANY_WASTE = Window(0)


class Band(NamedTuple):
    """The windows of one width, which one knapsack serves."""

    problem: Problem  # with bars that end where their windows start
    starts: dict[int, int]  # of each stock that has such a window
    width: int

    def of_node(self, node: Node) -> Node:
        most = tuple(bars if k in self.starts else 0 for k, bars in enumerate(node.mix.most))
        return replace(node, problem=self.problem, mix=replace(node.mix, most=most))

    def max_waste(self, whole_waste: int) -> int:
        """Return what a shortened bar may waste, where a whole one may waste that much."""
        return min(self.width, whole_waste - min(self.starts.values()))


def bands_of(problem: Problem, windows: Sequence[Sequence[Window]]) -> list[Band]:
    """Return the bands, the narrowest first. The problem has the variant that they share."""
    starts_by_width: dict[int, dict[int, int]] = {}
    for stock, own in enumerate(windows):
        for window in own:
            if window.least < problem.capacities[stock]:
                starts_by_width.setdefault(window.width, {})[stock] = window.least
    bands = []
    for width, starts in sorted(starts_by_width.items()):
        rooms = (room - starts.get(stock, 0) for stock, room in enumerate(problem.capacities))
        bands.append(Band(replace(problem, capacities=tuple(rooms)), starts, width))
    return bands
