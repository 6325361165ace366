"""Choose how fine the table that guides a walk is, from the order and the steps it has cost."""

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.mitres.kernels.choices import Choices, Outlook, fill_outlook
from cuttingstock.engine.mitres.kernels.sequence import Ends, least_losses

# Filling a cell costs the square of this, so trusses with an angle for each piece need a limit.
MOST_CLUSTERS = 24
# Comparing every two poses would take seconds above this; all losses then count as 0.
MOST_POSES = 8000
# In updates of a cell. The first table takes under a millisecond.
FIRST_WORK = 1 << 20
MOST_WORK = 1 << 25
MOST_CELLS = 1 << 16
# A step of the walk costs about as much as this many updates.
UPDATES_PER_STEP = 8


class Outlooks:
    def __init__(self, ends: Ends) -> None:
        self._work = FIRST_WORK
        self._clusters = _clusters(ends)
        self._losses = np.zeros((self._clusters.max() + 1,) * 2, np.int64)
        if len(ends.starts) <= MOST_POSES:
            least_losses(ends, self._clusters, self._losses)

    def outlook(self, choices: Choices, longest: int) -> Outlook:
        """Return the table for bars up to the longest, unless a piece is shorter than a cell."""
        cells = min(MOST_CELLS, self._work // (len(choices.rows) + self._losses.size))
        shift = (longest // max(1, cells)).bit_length()
        if not choices.row_sizes[-1] >> shift:
            return no_outlook()
        after, starting = np.zeros((2, len(self._losses), (longest >> shift) + 1), np.int64)
        outlook = Outlook(self._clusters, self._losses, after, starting, shift)
        fill_outlook(choices, outlook)
        return outlook

    def learn(self, steps: int) -> None:
        """Make the next table finer if the walk has cost much more than this one did."""
        if steps * UPDATES_PER_STEP > 4 * self._work:
            self._work = min(MOST_WORK, 2 * self._work)


def no_outlook() -> Outlook:
    """Return a table without cells, which leaves a walk with the linear bounds."""
    nothing = np.empty((0, 0), np.int64)
    return Outlook(np.empty(0, np.int64), nothing, nothing, nothing, shift=0)


def _clusters(ends: Ends) -> Ints:
    """Number the kinds from one steepest angle to the other, and share a number where need be."""
    slants = ends.set_backs + np.where(ends.set_backs < 0, -1, 1) * (ends.cuts - ends.cuts.min())
    distinct, ranks = np.unique(slants, return_inverse=True)
    clusters: Ints = ranks.astype(np.int64) * min(len(distinct), MOST_CLUSTERS) // len(distinct)
    return clusters
