"""Work out, from the kinds of end, what each piece's size must allow for its neighbours."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.mitres.kernels.sequence import Ends

Pose = tuple[int, int]
"""The kinds at the start and the finish of a piece."""


class Kind(NamedTuple):
    """An end of a piece. Its lengths are even numbers, so that two neighbours can share a gap."""

    steepness: int  # its rank among the angles, with the angle's sign
    cut: int
    set_back: int


def describe_ends(kinds: Sequence[Kind], shapes: Sequence[Sequence[Pose]]) -> Ends:
    steepness, cuts, set_backs = integers(kinds).T.copy()
    starts, finishes = integers([pose for poses in shapes for pose in poses]).T.copy()
    set_backs *= np.sign(steepness)
    # A turn changes only the sign of an angle, so equal shares for both keep a piece's size.
    overlaps = np.zeros(abs(steepness).max() + 1, np.int64)
    for own, facing in ((starts, finishes), (finishes, starts)):
        deepest = _deepest_overlaps(set_backs[own], set_backs[facing])
        np.maximum.at(overlaps, abs(steepness[own]), deepest)
    shares = (cuts - overlaps[abs(steepness)]) // 2
    kind_of = {kind.steepness: index for index, kind in enumerate(kinds)}
    return Ends(
        cuts=cuts,
        set_backs=set_backs,
        shares=shares,
        edges=shares.max() - shares,
        mirrors=integers([kind_of.get(-kind.steepness, -1) for kind in kinds]),
        first_pose=integers([0, *map(len, shapes)]).cumsum(),
        starts=starts,
        finishes=finishes,
    )


def _deepest_overlaps(own: Ints, facing: Ints) -> Ints:
    """Return how far each end can nest with any of those that may face it."""
    opposite = np.where(own > 0, -facing.min(), facing.max())
    overlaps: Ints = np.minimum(abs(own), opposite).clip(min=0)
    return overlaps
