"""Price the ways of making a piece, with its joints on a grid.

Some cheapest plan has all its joints on the grain of the order's lengths, so a grid of single
units is exact. A coarser one counts each segment as short as its two cells allow, and so gives a
bound but no plans.
"""

from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.splices.job import Job, Piece, Way
from cuttingstock.engine.splices.places import sizes_on_hand

# Each size is two rows of the LP, and each pair of places an entry of a table.
MOST_EXACT_SIZES = 320
COARSE_SIZES = 120
MOST_PAIRS = 3_000_000
WAYS_PER_COUNT = 3  # of joints, for each piece in a round
NO_SEGMENT = 1 << 60  # the price of a size that no bar gives


class _Segments(NamedTuple):
    """For one piece's places, the number of each segment's size."""

    whole: int
    first: Ints
    inner: Ints  # from the row's place to the column's
    last: Ints


class Grid:
    def __init__(self, job: Job, cell: int) -> None:
        self.job, self.cell = job, cell
        self._on_hand = sizes_on_hand(job)
        places = [self._cells(piece) for piece in job.pieces]
        ends = [
            size
            for piece, (low, high) in zip(job.pieces, places, strict=True)
            for size in (piece.size, *(low[:1] + job.overlap), *(piece.size - high[-1:]))
        ]
        shortest = min([job.stride + job.overlap, *ends])
        wanted = integers([*range(shortest, job.longest + 1, cell), *ends, *job.uncut])
        self.sizes = np.unique(wanted[self._can_be_had(wanted) & (wanted >= shortest)])
        self._segments = [self._of(*each) for each in zip(job.pieces, places, strict=True)]

    @classmethod
    def exact(cls, job: Job) -> "Grid | None":
        is_small = job.longest <= MOST_EXACT_SIZES and _pairs(job, 1) <= MOST_PAIRS
        return cls(job, 1) if is_small else None

    @classmethod
    def coarse(cls, job: Job) -> "Grid | None":
        cell = max(2, -(-job.longest // COARSE_SIZES))
        return cls(job, cell) if _pairs(job, cell) <= MOST_PAIRS else None

    @property
    def is_exact(self) -> bool:
        return self.cell == 1

    def most_uses(self) -> Ints:
        """How many segments of each size one piece can have."""
        uses = np.zeros((len(self.job.pieces), len(self.sizes) + 1), np.int64)
        for row, piece, segments in zip(uses, self.job.pieces, self._segments, strict=True):
            row[np.unique(segments.inner)] = max(0, piece.most_joints - 1)
            row[np.unique(segments.first)] += 1
            row[np.unique(segments.last)] += 1
            total = piece.size + piece.most_joints * self.job.overlap
            row[:-1] = np.minimum(row[:-1], np.minimum(total // self.sizes, piece.most_joints + 1))
            row[segments.whole] = max(1, row[segments.whole])
        return uses[:, :-1]

    def cheapest(
        self, index: int, prices: Ints, joint: int, below: int
    ) -> tuple[int | None, list[Way]]:
        """Return the least price of a piece, if it can be made, and some ways below a price."""
        segments, prices = self._segments[index], np.append(prices, NO_SEGMENT)
        least, ways = int(prices[segments.whole]), []
        reached, last = prices[segments.first], prices[segments.last]
        inner, earlier = prices[segments.inner], []
        for joints in range(1, self.job.pieces[index].most_joints + 1 if len(last) else 0):
            if joints > 1:
                through = reached[:, None] + inner
                earlier.append(through.argmin(axis=0))
                reached = through.min(axis=0).clip(max=NO_SEGMENT)
            totals = reached + last + joints * joint
            best = np.argsort(totals, kind="stable")[:WAYS_PER_COUNT].tolist()
            least = min(least, int(totals[best[0]]))
            ways += [self._traced(index, end, earlier) for end in best if totals[end] < below]
        return least if least < NO_SEGMENT // 2 else None, ways

    def _traced(self, index: int, place: int, earlier: list[Ints]) -> Way:
        segments = self._segments[index]
        numbers = [segments.last[place]]
        for before in reversed(earlier):
            numbers.append(segments.inner[before[place], place])
            place = before[place]
        return Way(index, tuple(self.sizes[[segments.first[place], *numbers[::-1]]].tolist()))

    def _cells(self, piece: Piece) -> tuple[Ints, Ints]:
        """Return the first and the last place of each cell."""
        cell, cells = self.cell, []
        for low, high in piece.places if piece.most_joints else ():
            cells += [(at, min(high, at + cell - 1)) for at in range(low, high + 1, cell)]
        return integers([low for low, _ in cells]), integers([high for _, high in cells])

    def _of(self, piece: Piece, places: tuple[Ints, Ints]) -> _Segments:
        (low, high), job = places, self.job
        inner = np.empty((0, 0), np.int64)
        if piece.most_joints > 1:
            inner = self._numbers(np.maximum(low - high[:, None], job.stride) + job.overlap)
            inner[high - low[:, None] < job.stride] = len(self.sizes)
        whole = int(self._numbers(integers([piece.size]))[0])
        first, last = self._numbers(low + job.overlap), self._numbers(piece.size - high)
        return _Segments(whole, first, inner, last)

    def _numbers(self, sizes: Ints) -> Ints:
        """Round down to the grid's sizes. One past the last stands for a size that no bar gives."""
        numbers = np.searchsorted(self.sizes, sizes, side="right") - 1
        return np.where(self._can_be_had(sizes), numbers, len(self.sizes))

    def _can_be_had(self, sizes: Ints) -> np.ndarray:
        spans = self._on_hand if self.is_exact else ((1, self.job.longest),)
        had = np.zeros(sizes.shape, bool)
        for low, high in spans:
            had |= (low <= sizes) & (sizes <= high)
        return had


def _pairs(job: Job, cell: int) -> int:
    """Count the entries that one round of pricing looks at."""
    total = 0
    for piece in job.pieces:
        cells = sum((high - low) // cell + 1 for low, high in piece.places)
        total += cells * (1 + cells * (piece.most_joints - 1)) if piece.most_joints else 0
    return total
