"""One material's order with its joints, as integers, and the plans that solve it.

As in a `Problem`, a size is a length and one kerf. A joint's place is where its lap starts,
measured from the piece's start. The items of a `Pattern` are sizes here, not their numbers.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from cuttingstock.engine.core.problem import Pattern, Solution

Spans = tuple[tuple[int, int], ...]
"""Whole numbers, as ascending ranges that include both ends."""


class Piece(NamedTuple):
    size: int
    demand: int
    most_joints: int
    places: Spans  # that keep out of the stretches, and leave both end segments long enough


class Way(NamedTuple):
    """The sizes of a piece's segments, from its start. A piece that stays uncut has none."""

    piece: int
    sizes: tuple[int, ...]

    @property
    def joints(self) -> int:
        return max(0, len(self.sizes) - 1)


class Group(NamedTuple):
    """A column: one bar, one way, or a chain of bars with the ways that link them."""

    bars: tuple[Pattern, ...] = ()
    ways: tuple[Way, ...] = ()

    @property
    def joints(self) -> int:
        return sum(way.joints for way in self.ways)

    @property
    def is_implied(self) -> bool:
        """Whole and uncut pieces need no choosing: they are what the other columns leave."""
        return not self.bars and not self.joints


class Assembly(NamedTuple):
    """A plan: the bars give exactly the sizes that the ways take."""

    bars: Solution
    ways: dict[Way, int]

    @property
    def joints(self) -> int:
        return sum(way.joints * count for way, count in self.ways.items())

    def groups(self) -> Counter[Group]:
        bars = {Group(bars=(bar,)): count for bar, count in self.bars.items()}
        return Counter(bars | {Group(ways=(w,)): n for w, n in self.ways.items() if w.joints})


@dataclass(frozen=True)
class Job:
    pieces: tuple[Piece, ...]
    capacities: tuple[int, ...]
    uncut: tuple[int, ...]  # the size that is the whole bar, if a clamp puts it past the capacity
    costs: tuple[int, ...]
    supplies: tuple[int, ...]
    max_pieces: int
    joint_cost: int
    overlap: int  # what a joint adds to the sizes: its lap and a kerf
    stride: int  # the least distance between two places
    step: int = 1  # places are multiples of this where that is possible
    penalties: tuple[int, ...] = ()  # for each piece that stays uncut, where that is allowed

    @cached_property
    def most_joints(self) -> int:
        return sum(piece.most_joints * piece.demand for piece in self.pieces)

    @cached_property
    def longest(self) -> int:
        """The greatest size that can be had."""
        rows = zip(self.capacities, self.uncut, self.supplies, strict=True)
        return max((max(room, whole) for room, whole, supply in rows if supply), default=0)

    def way(self, piece: int, places: list[int]) -> Way:
        inner = (end - start + self.overlap for start, end in pairwise([0, *places]))
        return Way(piece, (*inner, self.pieces[piece].size - (places[-1] if places else 0)))

    def way_cost(self, way: Way) -> int:
        return self.joint_cost * way.joints if way.sizes else self.penalties[way.piece]

    def group_cost(self, group: Group) -> int:
        return sum(self.costs[bar.stock] for bar in group.bars) + sum(
            map(self.way_cost, group.ways)
        )

    def cost(self, plan: Assembly) -> int:
        bars = sum(self.costs[bar.stock] * count for bar, count in plan.bars.items())
        return bars + sum(self.way_cost(way) * count for way, count in plan.ways.items())

    def times(self, factor: int) -> "Job":
        """Return the job whose costs are that many times these."""
        return replace(
            self,
            costs=tuple(cost * factor for cost in self.costs),
            joint_cost=self.joint_cost * factor,
            penalties=tuple(penalty * factor for penalty in self.penalties),
        )


def bar_of(stock: int, sizes: list[int]) -> Pattern:
    return Pattern(stock, tuple(sorted(Counter(sizes).items())))
