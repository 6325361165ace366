"""Put the pieces of mitred patterns in the sequence and the turns in which they are cut."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby

from cuttingstock.engine.core.budget import Budget
from cuttingstock.order import Order
from cuttingstock.plan import Cut, Pattern
from cuttingstock.planning.scaling import Scaled


def in_sequence(
    order: Order, scaled: Scaled, patterns: list[Pattern], *, few_changes: bool, budget: Budget
) -> list[Pattern]:
    """Seek few changes of the saw's angle, or else the longest leftover."""
    problem, shapes = scaled.problem, scaled.shapes
    if shapes is None:
        return patterns
    sequencer, sequenced = shapes.sequencer, []
    for pattern, unnamed in zip(patterns, scaled.unnamed(patterns), strict=True):
        poses = problem.variant.poses(problem, unnamed, few_changes, budget)
        # Pieces of one shape can swap places, so they keep their order: the longest first.
        waiting: defaultdict[int, list[int]] = defaultdict(list)
        for cut in reversed(pattern.pieces):
            waiting[shapes.shape_of(order.pieces[cut.piece].angles)] += [cut.piece] * cut.count
        rows = [waiting[sequencer.shape_of(pose)].pop() for pose in poses]
        turns = map(shapes.turn, (order.pieces[row].angles for row in rows), poses)
        runs = groupby(zip(rows, turns, strict=True))
        cuts = tuple(Cut(row, len(list(run)), turn) for (row, turn), run in runs)
        sequenced.append(replace(pattern, pieces=cuts))
    return sequenced
