"""The master LP of a job, and what is left of the job at a node.

It has a row for each piece, which ways meet, and one for each size of the menu, which bars give and
ways take. Then come the tallies, each between two bounds: the bars of each stock, the joints, and
on a grid how often each size is taken.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.relaxation.lp import linear_program
from cuttingstock.engine.relaxation.lp.interface import Vectors
from cuttingstock.engine.splices.job import Group, Job, Way

# An artificial column costs this many times the dearest piece that is made without care.
ARTIFICIAL_FACTOR = 20
NEGLIGIBLE = 1e-6
NO_LIMIT = 1 << 60
# The pool drops its dearest columns when it has this many, and so many more for each row.
POOL_BASE, POOL_PER_ROW = 1000, 6


@dataclass(frozen=True, eq=False)
class Node:
    """Row r must come to between lower[r] and, for a tally, upper[r]."""

    lower: Ints
    upper: Ints
    fixed: Counter[Group]
    fixed_cost: int

    def bounding(self, row: int, least: int, most: int) -> "Node":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[row], upper[row] = least, most
        return replace(self, lower=lower, upper=upper)


class Solved(NamedTuple):
    value: float  # with the node's fixed cost, in the job's units
    counts: dict[Group, float]
    duals: Floats  # in units of `Master.scale`
    is_feasible: bool


class Master:
    def __init__(self, job: Job, sizes: Ints, uses: Ints, lp: str, *, tallies_sizes: bool) -> None:
        """`uses` says how many segments of each size one piece of each kind can have."""
        self.job, self.sizes, self._uses = job, sizes, uses
        pieces, stocks = len(job.pieces), len(job.costs)
        self.pieces = slice(0, pieces)
        self.given = slice(pieces, pieces + len(sizes))
        self.stocks = slice(self.given.stop, self.given.stop + stocks)
        self.joints = self.stocks.stop
        self.taken = slice(self.joints + 1, self.joints + 1 + (len(sizes) if tallies_sizes else 0))
        self.rows = self.taken.stop
        self.scale = max(1, job.joint_cost, *job.costs, *job.penalties)
        self._number_of = {size: number for number, size in enumerate(sizes.tolist())}
        self.groups: list[Group] = []
        self.vectors: dict[Group, dict[int, int]] = {}
        self._costs = np.empty(0)
        self._owners, self._rows, self._entries = (np.empty(0, np.int64) for _ in range(3))
        self.usable = np.empty(0, bool)
        self._lp = linear_program(lp)
        self._lp.add_rows(Vectors.from_dense(np.empty((self.rows, 0))))
        self._artificial = 2.0 * ARTIFICIAL_FACTOR * (1 + max(p.most_joints for p in job.pieces))
        rows = np.arange(self.rows + 1, dtype=np.int64)
        identity = Vectors(rows, rows[:-1], np.ones(self.rows))
        self._lp.add_columns(np.full(self.rows, self._artificial, float), identity)
        self._row_bounds = np.full((2, self.rows), np.nan, float)
        self.node = self.root()
        self.add(self._standing_columns())
        self._standing = len(self.groups)

    def root(self) -> Node:
        job = self.job
        lower, upper = np.zeros(self.rows, np.int64), np.zeros(self.rows, np.int64)
        lower[self.pieces] = [piece.demand for piece in job.pieces]
        upper[self.stocks], upper[self.joints] = job.supplies, job.most_joints
        upper[self.taken] = (lower[self.pieces] @ self._uses)[: self.rows - self.taken.start]
        return Node(lower, upper, Counter(), 0)

    def fixing(self, node: Node, counts: Counter[Group]) -> Node:
        lower, upper = node.lower.copy(), node.upper.copy()
        for group, count in counts.items():
            for row, entry in (self.vectors.get(group) or self._vector(group)).items():
                lower[row] -= entry * count
                upper[row] -= entry * count
        cost = sum(self.job.group_cost(group) * count for group, count in counts.items())
        return Node(lower, upper, node.fixed + counts, node.fixed_cost + cost)

    def with_whole_pieces(self, node: Node) -> Node:
        """Take each piece whose size is cut already for made."""
        for index, piece in enumerate(self.job.pieces):
            if (number := self._number_of.get(piece.size)) is not None:
                made = min(node.lower[index], -node.lower[self.given.start + number])
                if made > 0:
                    whole = Group(ways=(Way(index, (piece.size,)),))
                    node = self.fixing(node, Counter({whole: int(made)}))
        return node

    def can_hold(self, groups: Iterable[Group]) -> bool:
        """Whether all that these bars and ways pass to each other is on the menu."""
        lone_ways = (way for group in groups if not group.bars for way in group.ways)
        return all(size in self._number_of for way in lone_ways for size in way.sizes)

    def limits(self, node: Node) -> Ints:
        """The most that one column can usefully add to each row."""
        limits = node.upper.copy()
        limits[self.pieces] = node.lower[self.pieces].clip(0)
        limits[self.given] = node.lower[self.given] + limits[self.pieces] @ self._uses
        if self.rows > self.taken.start:
            most_given = node.lower[self.given] + node.upper[self.taken]
            limits[self.given] = np.minimum(limits[self.given], most_given)
        limits[self.joints :] = NO_LIMIT  # pricing knows these rows by their duals alone
        return limits.clip(0)

    def move_to(self, node: Node) -> None:
        self.node = node
        bounds = np.array([node.lower, node.upper], dtype=float)
        bounds[1, : self.stocks.start] = np.inf
        tallies = bounds[0, self.stocks.start :]
        tallies[tallies <= 0] = -np.inf
        changed = np.flatnonzero((bounds != self._row_bounds).any(axis=0))
        self._lp.set_row_bounds(changed, bounds[0, changed], bounds[1, changed])
        self._row_bounds = bounds
        usable = np.ones(len(self.groups), bool)
        usable[self._owners[self._entries > self.limits(node)[self._rows]]] = False
        changed = np.flatnonzero(usable != self.usable)
        self._lp.set_upper_bounds(changed + self.rows, np.where(usable[changed], np.inf, 0.0))
        self.usable = usable

    def add(self, groups: Iterable[Group]) -> int:
        """Return how many of them are new."""
        new = [group for group in dict.fromkeys(groups) if group not in self.vectors]
        vectors = [self._vector(group) for group in new]
        self.vectors |= zip(new, vectors, strict=True)
        rows = integers([row for vector in vectors for row in vector])
        entries = integers([entry for vector in vectors for entry in vector.values()])
        lengths = integers([0, *map(len, vectors)])
        costs = np.array([self.job.group_cost(group) / self.scale for group in new], float)
        if new:
            self._lp.add_columns(costs, Vectors(lengths.cumsum(), rows, entries.astype(float)))
        owners = np.repeat(np.arange(len(new), dtype=np.int64) + len(self.groups), lengths[1:])
        self._owners = np.concatenate([self._owners, owners])
        self._rows = np.concatenate([self._rows, rows])
        self._entries = np.concatenate([self._entries, entries])
        self._costs = np.concatenate([self._costs, costs])
        self.usable = np.concatenate([self.usable, np.ones(len(new), bool)])
        self.groups += new
        return len(new)

    def solve(self, budget: Budget) -> Solved | None:
        if (optimum := self._lp.solve(budget)) is None:
            return None
        x = optimum.x[self.rows :]
        counts = {self.groups[j]: float(x[j]) for j in np.flatnonzero(x > NEGLIGIBLE)}
        if len(self.groups) > POOL_BASE + POOL_PER_ROW * self.rows:
            self._shrink(optimum.duals)
        is_feasible = bool(optimum.x[: self.rows].sum() < NEGLIGIBLE)
        value = self.node.fixed_cost + optimum.value * self.scale
        return Solved(value, counts, optimum.duals, is_feasible)

    def weigh_artificials(self, factor: float) -> None:
        self._lp.set_costs(
            np.append(np.full(self.rows, self._artificial * factor, float), self._costs)
        )

    def reduced_costs(self, duals: Floats) -> Floats:
        worths = np.bincount(self._owners, self._entries * duals[self._rows], len(self.groups))
        return np.asarray(self._costs - worths)

    def reduced_cost(self, group: Group, duals: Floats) -> float:
        worth = sum(duals[row] * entry for row, entry in self._vector(group).items())
        return float(self.job.group_cost(group) / self.scale - worth)

    def activities(self, counts: dict[Group, float]) -> Floats:
        totals = np.zeros(self.rows)
        for group, count in counts.items():
            for row, entry in (self.vectors.get(group) or self._vector(group)).items():
                totals[row] += entry * count
        return totals

    def _shrink(self, duals: Floats) -> None:
        """Drop up to half the pool: those columns that are furthest from being used."""
        distance = np.abs(self.reduced_costs(duals))
        distance[: self._standing] = 0
        kept = distance <= max(float(np.median(distance)), NEGLIGIBLE)
        self._lp.drop_columns(np.flatnonzero(~kept) + self.rows)
        entries = kept[self._owners]
        self._owners = (kept.cumsum(dtype=np.int64) - 1)[self._owners[entries]]
        self._rows, self._entries = self._rows[entries], self._entries[entries]
        self._costs, self.usable = self._costs[kept], self.usable[kept]
        self.groups = [group for group, stays in zip(self.groups, kept, strict=True) if stays]
        self.vectors = {group: self.vectors[group] for group in self.groups}

    def _standing_columns(self) -> Iterable[Group]:
        """Whole pieces, uncut ones, and the empty bars that a branch may make a plan buy."""
        for index, piece in enumerate(self.job.pieces):
            if piece.size in self._number_of:
                yield Group(ways=(Way(index, (piece.size,)),))
            if self.job.penalties:
                yield Group(ways=(Way(index, ()),))
        if self.rows > self.taken.start:
            yield from (Group(bars=(Pattern(stock, ()),)) for stock in range(len(self.job.costs)))

    def _vector(self, group: Group) -> dict[int, int]:
        """A size that is not on the menu is given and taken within one chain."""
        vector: dict[int, int] = {}
        balance: dict[int, int] = {}
        for stock, cuts in group.bars:
            row = self.stocks.start + stock
            vector[row] = vector.get(row, 0) + 1
            for size, count in cuts:
                balance[size] = balance.get(size, 0) + count
        for way in group.ways:
            vector[way.piece] = vector.get(way.piece, 0) + 1
            for size in way.sizes:
                balance[size] = balance.get(size, 0) - 1
                if self.rows > self.taken.start:
                    row = self.taken.start + self._number_of[size]
                    vector[row] = vector.get(row, 0) + 1
        if joints := group.joints:
            vector[self.joints] = joints
        return vector | {self.given.start + self._number_of[s]: n for s, n in balance.items() if n}
