"""Set up walks over the sequences of a bar, and take the patterns that they find."""

from collections import Counter

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.kernels.knapsack import DENSITY_MARGIN, Patterns, Penalties
from cuttingstock.engine.mitres.kernels import walk as walks
from cuttingstock.engine.mitres.kernels.choices import ITEM, Choices, Outlook
from cuttingstock.engine.mitres.kernels.memo import MEMO_FIELDS
from cuttingstock.engine.mitres.kernels.walk import Sequences, Walk, advance, begin
from cuttingstock.engine.mitres.sequencer import Mitres

# The memo stays within the processor's cache; a set that it forgets is only walked again.
MEMO_CELLS = 1 << 18
# Steps between looks at the budget: a few hundredths of a second.
SLICE_STEPS = 2_000_000


class Walker:
    """Runs the walks of one problem, one at a time, with a memo that they share."""

    def __init__(self, problem: Problem, mitres: Mitres) -> None:
        self.problem, self.mitres = problem, mitres
        self.most_pieces = problem.most_pieces(problem.demands)
        self._sizes, self._shapes = integers(problem.sizes), integers(mitres.shapes)
        self._rows = _rows(mitres)
        width = MEMO_FIELDS + self.most_pieces
        power = max(1, MEMO_CELLS // width).bit_length() - 1
        self._memo = np.zeros((2**power, width), np.int64)
        self._state = np.zeros(walks.STATE_FIELDS, np.int64)

    def choices(self, values: Ints, limits: Ints, max_waste: int) -> Choices:
        """Prepare the items with a limit above 0, of which there must be some."""
        rows = self._rows[limits[self._rows[:, ITEM]] > 0]
        densities = values / self._sizes * DENSITY_MARGIN
        open_items = np.flatnonzero(limits)
        return Choices(
            self.mitres.sequencer.ends,
            rows,
            self._sizes[rows[:, ITEM]],
            self._sizes,
            values,
            limits,
            self._shapes,
            densities,
            by_density=open_items[np.argsort(-densities[open_items], kind="stable")],
            top_value=int(values.max()),
            max_waste=max_waste,
        )

    def walk(
        self, choices: Choices, outlook: Outlook, penalties: Penalties, barred: Patterns, most: int
    ) -> Walk:
        """Return a walk with room for `most` patterns. It replaces the one before."""
        state, items, depth = self._state, len(self._sizes), self.most_pieces
        stamp = state[walks.STAMP]
        state[:] = 0
        state[walks.DEPTH], state[walks.STAMP] = -1, stamp
        stocks, values, starts = np.zeros((3, most + 3), np.int64)
        return Walk(
            choices,
            outlook,
            state,
            path=np.empty((depth + 1, walks.PATH_FIELDS), np.int64),
            items=np.empty(depth, np.int64),
            taken=np.zeros(items, np.int64),
            first_allowed=np.zeros(len(choices.ends.first_pose), np.int64),
            uses_left=np.full(items, -1, np.int64),
            memo=self._memo,
            penalties=penalties,
            barred=barred,
            found=Sequences(stocks, values, starts, *np.empty((2, (most + 3) * depth), np.int64)),
        )

    def aim(self, walk: Walk, stock: int, floor: int, goal: int, lead: int) -> None:
        slots = self.mitres.slots(self.problem, stock)
        begin(walk, stock, self.problem.capacities[stock], slots, floor, goal, lead)

    def patterns(self, walk: Walk) -> list[Pattern]:
        """Return the different patterns that the walk has kept, and remember their sequences."""
        found, count = walk.found, walk.state[walks.FOUND]
        starts, patterns = found.starts[: count + 1].tolist(), []
        for stock, start, end in zip(
            found.stocks[:count].tolist(), starts, starts[1:], strict=False
        ):
            self.mitres.sequencer.remember(found.poses[start:end])
            cuts = Counter(found.items[start:end].tolist())
            patterns.append(Pattern(stock, tuple(sorted(cuts.items()))))
        return list(dict.fromkeys(patterns))


def keep_best(walk: Walk, floor: int) -> Ints:
    """Keep the best sequence of a walk if it beats the floor, and return its items."""
    found, index = walk.found, walk.state[walks.FOUND]
    if found.values[index] <= floor:
        return found.items[:0]
    walk.state[walks.FOUND] += 1
    return found.items[found.starts[index] : found.starts[index + 1]]


def finish(walk: Walk, steps: int, budget: Budget) -> bool:
    """Walk on in slices, and return whether the walk came to its end."""
    last_step = walk.state[walks.STEPS] + steps
    while not advance(walk, min(SLICE_STEPS, steps)):
        if walk.state[walks.OVERFLOW] or walk.state[walks.STEPS] >= last_step or budget.spent():
            return False
    return True


def _rows(mitres: Mitres) -> Ints:
    """Return the item, pose, start and finish of every pose of every item."""
    ends, shapes = mitres.sequencer.ends, integers(mitres.shapes)
    counts = np.diff(ends.first_pose)[shapes]
    items = np.repeat(np.arange(len(shapes), dtype=np.int64), counts)
    offsets = ends.first_pose[shapes] + counts - counts.cumsum()
    poses = offsets[items] + np.arange(len(items), dtype=np.int64)
    return np.stack([items, poses, ends.starts[poses], ends.finishes[poses]], axis=1)
