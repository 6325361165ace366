"""The sequences of one material's patterns. The rest of the engine knows them only as sets."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.mitres.kernels.sequence import (
    NO_FIT,
    PATH_FIELDS,
    Ends,
    Sequencing,
    find_sequence,
    loss_along,
)

# Steps for a quick look at whether pieces fit, and for the sequence that is to be cut.
QUICK_STEPS = 100
FINAL_STEPS = 20_000

Shapes = tuple[int, ...]
"""The shape of each piece on a bar, ascending. The losses depend on nothing else."""


class Lay(NamedTuple):
    loss: int
    poses: tuple[int, ...]


class Sequencer:
    """Finds sequences, and remembers the tightest for each set of shapes.

    A short search may miss the only sequence that fits. But every pattern in the engine is part
    of one that was seen to fit, so that one's sequence is there to fall back on.
    """

    def __init__(self, ends: Ends) -> None:
        self.ends = ends
        poses = np.diff(ends.first_pose)
        self._shape_of: list[int] = np.repeat(np.arange(len(poses), dtype=np.int64), poses).tolist()
        self._tightest: dict[Shapes, Lay] = {}

    @property
    def allowance(self) -> int:
        """What a bar's capacity holds beyond its length, for the outer ends of its pieces."""
        return 2 * int(self.ends.shares.max())

    def share(self, shape: int) -> int:
        """What the size of such a piece holds beyond its length."""
        ends, pose = self.ends, self.ends.first_pose[shape]
        return int(ends.shares[ends.starts[pose]] + ends.shares[ends.finishes[pose]])

    def shape_of(self, pose: int) -> int:
        return self._shape_of[pose]

    def remember(self, poses: Ints) -> None:
        self._keep(Lay(loss_along(self.ends, poses), tuple(poses.tolist())))

    def fits(self, shapes: Shapes, spare: int) -> bool:
        """Whether a sequence is known, or quickly found, that loses at most `spare`."""
        known = self._tightest.get(shapes)
        return bool(known and known.loss <= spare) or bool(self._search(shapes, spare, QUICK_STEPS))

    def best(self, shapes: Shapes, spare: int, few_changes: bool, steps: int = FINAL_STEPS) -> Lay:
        """Return the sequence to cut, for pieces that are known to fit."""
        lays = [self._search(shapes, spare, steps, few_changes), self._tightest.get(shapes)]
        fitting = [lay for lay in lays if lay and lay.loss <= spare]
        if not fitting:
            return self._search(shapes, spare, QUICK_STEPS) or self._recall(shapes, spare)
        return min(fitting, key=lambda lay: (few_changes * self.changes(lay), lay.loss))

    def changes(self, lay: Lay) -> int:
        """Count the neighbours between which the saw's angle must change."""
        poses, ends = integers(lay.poses), self.ends
        return int((ends.mirrors[ends.finishes[poses[:-1]]] != ends.starts[poses[1:]]).sum())

    def _search(
        self, shapes: Shapes, spare: int, steps: int, few_changes: bool = False
    ) -> Lay | None:
        counts = Counter(shapes)
        bar = new_sequencing(self.ends, len(counts), len(shapes))
        bar.shapes[:], bar.counts[:] = list(counts), list(counts.values())
        lost = find_sequence(bar, len(counts), spare, steps, few_changes)
        return None if lost == NO_FIT else self._keep(Lay(lost, tuple(bar.best.tolist())))

    def _keep(self, lay: Lay) -> Lay:
        shapes = tuple(sorted(map(self.shape_of, lay.poses)))
        if lay.loss < self._tightest.setdefault(shapes, lay).loss:
            self._tightest[shapes] = lay
        return lay

    def _recall(self, shapes: Shapes, spare: int) -> Lay:
        """Take the spare pieces out of a known sequence, which never makes the rest longer."""
        for known in reversed(self._tightest.values()):
            poses = self._only(known.poses, shapes) if len(known.poses) > len(shapes) else []
            if (
                len(poses) == len(shapes)
                and (lost := loss_along(self.ends, integers(poses))) <= spare
            ):
                return Lay(lost, tuple(poses))
        raise AssertionError(f"no sequence is known for the shapes {shapes}")

    def _only(self, poses: Iterable[int], shapes: Shapes) -> list[int]:
        wanted, kept = Counter(shapes), []
        for pose in poses:
            if wanted[self.shape_of(pose)]:
                wanted[self.shape_of(pose)] -= 1
                kept.append(pose)
        return kept


def new_sequencing(ends: Ends, slots: int, pieces: int) -> Sequencing:
    shapes, counts = np.zeros((2, slots), np.int64)
    path = np.empty((pieces, PATH_FIELDS), np.int64)
    return Sequencing(ends, shapes, counts, path, np.empty(pieces, np.int64))


class Mitres(NamedTuple):
    """What a problem with mitres has besides its sizes."""

    sequencer: Sequencer
    shapes: tuple[int, ...]  # of each item
    real_stocks: int  # a bar of any later stock is make-believe, and holds a single piece

    def of_items(self, items: Iterable[int]) -> "Mitres":
        return self._replace(shapes=tuple(self.shapes[item] for item in items))

    def lengths(self, sizes: Sequence[int]) -> list[int]:
        """Return each item's length from long point to long point."""
        share = self.sequencer.share
        return [size - share(shape) for size, shape in zip(sizes, self.shapes, strict=True)]

    def slots(self, problem: Problem, stock: int) -> int:
        return problem.max_pieces if stock < self.real_stocks else 1

    def shapes_in(self, pattern: Pattern) -> Shapes:
        return tuple(sorted(self.shapes[item] for item, n in pattern.cuts for _ in range(n)))

    def fits(self, problem: Problem, pattern: Pattern) -> bool:
        """Whether a pattern whose sizes fit can be shown to fit with its losses too."""
        shapes = self.shapes_in(pattern)
        has_slots = len(shapes) <= self.slots(problem, pattern.stock)
        return has_slots and self.sequencer.fits(shapes, problem.waste(pattern))
