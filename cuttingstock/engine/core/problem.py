"""One material's order as integers, and the patterns that solve it."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from cuttingstock.engine.variant import Variant


class Pattern(NamedTuple):
    """One way to cut a bar: `cuts` holds (item, count), by ascending item, with no zero count."""

    stock: int
    cuts: tuple[tuple[int, int], ...]

    @property
    def pieces(self) -> int:
        return sum(count for _, count in self.cuts)

    def changed(self, item: int, change: int) -> "Pattern":
        """Return the pattern with that many more pieces of an item, or fewer."""
        counts = dict(self.cuts)
        counts[item] = counts.get(item, 0) + change
        return Pattern(self.stock, tuple(cut for cut in sorted(counts.items()) if cut[1]))


Solution = dict[Pattern, int]
"""How many bars are cut by each pattern."""


def renumbered(solution: Solution, numbers: Mapping[int, int]) -> Solution:
    """Return the solution with each item under its new number."""
    return {
        Pattern(stock, tuple(sorted((numbers[item], count) for item, count in cuts))): bars
        for (stock, cuts), bars in solution.items()
    }


class LengthLimit(NamedTuple):
    """A plan may buy bars of at most `most` different lengths."""

    lengths: tuple[frozenset[int], ...]  # the stocks of each length; others do not count
    most: int

    def bought(self, stocks: Iterable[int]) -> list[int]:
        """Return the lengths among those stocks."""
        used = set(stocks)
        return [length for length, own in enumerate(self.lengths) if not own.isdisjoint(used)]

    def supplies(self, supplies: Sequence[int], allowed: Iterable[int]) -> tuple[int, ...]:
        """Return the supplies without the bars of all other lengths."""
        barred = frozenset().union(*self.lengths).difference(*(self.lengths[n] for n in allowed))
        return tuple(0 if stock in barred else bars for stock, bars in enumerate(supplies))


def _plain() -> "Variant":
    from cuttingstock.engine.variant import PLAIN  # it is built on this module

    return PLAIN


@dataclass(frozen=True)
class Problem:
    """Items to pack into bars: a pattern fits when its sizes add up to at most the capacity.

    Sizes and capacities are below 2**61 and include one kerf. Costs may be of any size.
    The `variant` may ask more of a pattern.
    """

    sizes: tuple[int, ...]  # descending, and all different where sizes decide
    demands: tuple[int, ...]
    capacities: tuple[int, ...]
    costs: tuple[int, ...]
    supplies: tuple[int, ...]  # unlimited stock has one bar for each piece of the order
    max_pieces: int  # without a limit, more than any bar can hold
    variant: "Variant" = field(default_factory=_plain)
    extras: tuple[int, ...] = ()  # of each item, that may fill a bar where pieces do not come off
    length_limit: LengthLimit | None = None

    @property
    def most(self) -> tuple[int, ...]:
        """How many of each item a search may make."""
        return tuple(map(operator.add, self.demands, self.extras)) if self.extras else self.demands

    def cost(self, solution: Solution) -> int:
        return sum(self.costs[pattern.stock] * bars for pattern, bars in solution.items())

    def waste(self, pattern: Pattern) -> int:
        used = sum(self.sizes[item] * count for item, count in pattern.cuts)
        return self.capacities[pattern.stock] - used

    def fits(self, pattern: Pattern) -> bool:
        if self.waste(pattern) < 0 or pattern.pieces > self.max_pieces:
            return False
        return self.variant.fits(self, pattern)

    def made(self, solution: Solution) -> list[int]:
        """How many of each item the solution cuts."""
        totals = [0] * len(self.sizes)
        for pattern, bars in solution.items():
            for item, count in pattern.cuts:
                totals[item] += count * bars
        return totals

    def most_pieces(self, limits: Sequence[int]) -> int:
        """The most pieces on one bar: as many of the shortest as the longest bar holds."""
        room, pieces = max(self.capacities), 0
        for size, limit in zip(reversed(self.sizes), reversed(limits), strict=True):
            fitting = min(limit, room // size)
            room, pieces = room - fitting * size, pieces + fitting
        return max(1, min(pieces, self.max_pieces))

    def of_items(self, items: Sequence[int], demands: Sequence[int]) -> "Problem":
        """Return the problem with just those items, in that sequence, and other exact demands."""
        sizes = tuple(self.sizes[item] for item in items)
        variant = self.variant.of_items(items)
        return replace(self, sizes=sizes, demands=tuple(demands), variant=variant, extras=())

    def asking_for(self, solution: Solution) -> "Problem":
        """Return the problem that wants no more than a partial solution makes. `most` stays."""
        demands = tuple(map(min, self.made(solution), self.demands))
        extras = self.extras and tuple(map(operator.sub, self.most, demands))
        return replace(self, demands=demands, extras=extras)

    def of_lengths(self, allowed: Iterable[int]) -> "Problem":
        """Return the problem in which just those lengths can be bought, and all of them at once."""
        if self.length_limit is None:
            return self
        supplies = self.length_limit.supplies(self.supplies, allowed)
        return replace(self, supplies=supplies, length_limit=None)
