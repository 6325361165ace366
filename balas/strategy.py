"""Decides which trees to search: one for most programs, a second with cuts for stubborn ones."""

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
    tree = Tree(program, progress.ceiling, options)
    if options.cover_cuts and tree.renews:
        progress.run(tree, limits, NODES_BEFORE_CUTS)
        stronger = strengthen(program, options, limits, progress)
        if stronger is not None:
            counters.update(tree.counters())
            tree = Tree(stronger, progress.ceiling, options)
    if not progress.finished:
        progress.run(tree, limits, limits.nodes)
    counters.update(tree.counters())
    return progress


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
