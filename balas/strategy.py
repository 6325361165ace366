"""Decides which trees to search: a dive if the LP is slow, one tree, and cuts if that is long."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from balas import covers
from balas.arrays import Flags, Floats
from balas.limits import Limits
from balas.options import Options
from balas.program import Program
from balas.tree import Tree, fits_tableau

# Cuts are made in Python, and take about as long as this many nodes. Most programs end sooner.
NODES_BEFORE_CUTS = 2000
MOST_CUT_ROUNDS = 30
# Cuts slow every pivot, so they are kept only if they close this share of the root's gap.
LEAST_GAP_CLOSED = 0.05
# A cut with more slack than this at the LP's point is dropped.
IDLE_SLACK = 1e-4
# With more rows × columns than this, the LPs down to a first point can take seconds.
SLOW_LP_CELLS = 250_000
# The dive looks whether it has a point after this many nodes.
DIVE_STEP = 100


@dataclass
class Progress:
    """What the trees have found so far. `ceiling` is z*: only cheaper points are wanted."""

    ceiling: int
    counters: Counter[str]
    best: Flags | None = None
    nodes: int = 0
    finished: bool = False

    def run(self, tree: Tree, limits: Limits, nodes: int) -> None:
        """Search at most that many more nodes of the tree, and take what it finds."""
        before = tree.nodes
        tree.lower_ceiling(self.ceiling)
        tree.run(limits, before + min(nodes, limits.nodes - self.nodes))
        self.nodes += tree.nodes - before
        self.finished = tree.finished
        if tree.ceiling < self.ceiling:
            self.ceiling, self.best = tree.ceiling, tree.best()

    def is_over(self, limits: Limits) -> bool:
        return self.finished or self.nodes >= limits.nodes or limits.expired()


def explore(
    program: Program, ceiling: int | None, options: Options, limits: Limits, counters: Counter[str]
) -> Progress:
    # In units of the costs' gcd, "at least 1 cheaper than z*" cuts the most.
    unit = max(int(np.gcd.reduce(program.cost)), 1)
    multipliers = None if program.multipliers is None else program.multipliers / unit
    program = replace(program, cost=program.cost // unit, multipliers=multipliers)
    top = int(program.cost.sum()) + 1
    progress = Progress(top if ceiling is None else max(0, min(top, -(-ceiling // unit))), counters)
    if ceiling is None and awaits_slow_lp(program, options):
        dive(program, options, limits, progress)
    tree = Tree(program, progress.ceiling, options)
    if options.cover_cuts and tree.renews and not progress.finished:
        progress.run(tree, limits, NODES_BEFORE_CUTS)
        stronger = strengthen(program, options, limits, progress)
        if stronger is not None:
            counters.update(tree.counters())
            tree = Tree(stronger, progress.ceiling, options)
    if not progress.finished:
        progress.run(tree, limits, limits.nodes)
    counters.update(tree.counters())
    return progress


def awaits_slow_lp(program: Program, options: Options) -> bool:
    solves_lp = options.surrogate and (options.renew_surrogate or program.multipliers is None)
    return solves_lp and len(program.limit) * len(program.cost) > SLOW_LP_CELLS


def dive(program: Program, options: Options, limits: Limits, progress: Progress) -> None:
    """Look for a first point without an LP, so that an early stop has one to return."""
    tree = Tree(program, progress.ceiling, replace(options, surrogate=False, branching="fewest"))
    while progress.best is None and tree.nodes <= len(program.cost):
        progress.run(tree, limits, DIVE_STEP)
        if progress.is_over(limits):
            break
    progress.counters.update(tree.counters())


def root_point(program: Program, options: Options, limits: Limits, progress: Progress) -> Floats:
    tree = Tree(replace(program, multipliers=None), progress.ceiling, options)
    progress.run(tree, limits, 1)
    progress.counters.update(tree.counters())
    return tree.relaxed()


def strengthen(
    program: Program, options: Options, limits: Limits, progress: Progress
) -> Program | None:
    """Return the program with rounds of cover cuts, or None if they do not pay."""
    cuts: list[covers.Cut] = []
    bounds = []
    for _ in range(MOST_CUT_ROUNDS):
        if progress.is_over(limits):
            return None
        point = root_point(covers.with_cuts(program, cuts), options, limits, progress)
        bounds.append(program.cost @ point)
        cuts = [cut for cut in cuts if cut.values @ point[cut.columns] > cut.limit - IDLE_SLACK]
        kept = len(cuts)
        for cut in covers.separate(program, point):
            if progress.is_over(limits):
                return None
            if cut is not None:
                cuts.append(cut)
        if len(cuts) == kept:
            break
    # Without an incumbent there is no gap to measure by, and any gain counts.
    gap = progress.ceiling - bounds[0] if progress.ceiling <= program.cost.sum() else 1
    stronger = covers.with_cuts(program, cuts)
    if bounds[-1] - bounds[0] <= LEAST_GAP_CLOSED * gap or not fits_tableau(stronger):
        return None
    progress.counters["cover_cuts"] = len(cuts)
    return stronger
