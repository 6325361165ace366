"""One material's order as integers, and the patterns that solve it."""

from dataclasses import dataclass
from typing import NamedTuple


class Pattern(NamedTuple):
    """One way to cut a bar: `cuts` holds (item, count), by ascending item, with no zero count."""

    stock: int
    cuts: tuple[tuple[int, int], ...]


Solution = dict[Pattern, int]
"""How many bars are cut by each pattern."""


@dataclass(frozen=True)
class Problem:
    """Items to pack into bars: a pattern fits when its sizes add up to at most the capacity.

    Sizes and capacities are below 2**61 and include one kerf. Costs may be of any size.
    """

    sizes: tuple[int, ...]  # strictly descending
    demands: tuple[int, ...]
    capacities: tuple[int, ...]
    costs: tuple[int, ...]
    supplies: tuple[int, ...]  # unlimited stock has one bar for each piece of the order
    max_pieces: int  # without a limit, more than any bar can hold

    def cost(self, solution: Solution) -> int:
        return sum(self.costs[pattern.stock] * bars for pattern, bars in solution.items())

    def waste(self, pattern: Pattern) -> int:
        used = sum(self.sizes[item] * count for item, count in pattern.cuts)
        return self.capacities[pattern.stock] - used

    def made(self, solution: Solution) -> list[int]:
        """How many of each item the solution cuts."""
        totals = [0] * len(self.sizes)
        for pattern, bars in solution.items():
            for item, count in pattern.cuts:
                totals[item] += count * bars
        return totals
