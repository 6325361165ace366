"""Decides which trees to search: one for most programs, a second with cuts for stubborn ones."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from balas.arrays import Flags
from balas.limits import Limits
from balas.options import Options
from balas.program import Program


@dataclass
class Progress:
    """What the trees have found so far. `ceiling` is z*: only cheaper points are wanted."""

    ceiling: int
    counters: Counter[str]
    best: Flags | None = None
    nodes: int = 0
    finished: bool = False
    interrupted: bool = False


def explore(
    program: Program, ceiling: int | None, options: Options, limits: Limits, counters: Counter[str]
) -> Progress:
    from balas.tree import Tree

    unit = max(int(np.gcd.reduce(program.cost)), 1)
    multipliers = None if program.multipliers is None else program.multipliers / unit
    program = replace(program, cost=program.cost // unit, multipliers=multipliers)
    top = int(program.cost.sum()) + 1
    progress = Progress(top if ceiling is None else max(0, min(top, -(-ceiling // unit))), counters)
    tree = Tree(program, progress.ceiling, options)
    tree.run(limits, limits.nodes)
    progress.best, progress.nodes, progress.finished = tree.best(), tree.nodes, tree.finished
    counters.update(tree.counters())
    return progress
