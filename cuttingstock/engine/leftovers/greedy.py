"""Greedy plans within the windows: fill bars as usual, and keep those that keep the rule."""

from collections.abc import Iterable
from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.node import Node, repeats
from cuttingstock.engine.core.problem import Pattern, Solution
from cuttingstock.engine.leftovers.windows import Band


def fill_windows(
    node: Node, bands: list[Band], uncut: Iterable[Pattern], effort: int, budget: Budget
) -> Solution | None:
    """What no narrow window takes goes on bars that keep an offcut, if there may be any."""
    node = replace(node, fixed={}, limits={})
    for pattern in sorted(uncut, key=lambda pattern: node.problem.costs[pattern.stock]):
        if bars := min(repeats(pattern, node.demands), node.mix.most[pattern.stock]):
            node = node.fixing({pattern: bars})
    for band in bands:
        if node.demands.any():
            node = _with_those_that_fit(node, band.of_node(node).greedy_rest(effort, budget) or {})
    return None if node.demands.any() else node.fixed


def _with_those_that_fit(node: Node, solution: Solution) -> Node:
    problem, extras = node.problem, (node.most - node.demands).tolist()
    fitting: Solution = {}
    for pattern, bars in solution.items():
        filled = pattern if problem.fits(pattern) else _filled(node, pattern, bars, extras)
        if filled:
            fitting[filled] = fitting.get(filled, 0) + bars
    return node.fixing(fitting)


def _filled(node: Node, pattern: Pattern, bars: int, extras: list[int]) -> Pattern | None:
    """Add extra pieces, the longest first, and take them from `extras` if the pattern then fits."""
    problem, added = node.problem, {}
    room, slots = problem.waste(pattern), problem.max_pieces - pattern.pieces
    for item, size in enumerate(problem.sizes):
        if count := min(extras[item] // bars, room // size, slots):
            pattern, added[item] = pattern.changed(item, count), count
            room, slots = room - count * size, slots - count
    if not problem.fits(pattern):
        return None
    for item, count in added.items():
        extras[item] -= count * bars
    return pattern
