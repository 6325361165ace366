"""The loss between two ends, and a short search for the sequence of one bar's pieces."""

from typing import NamedTuple

from cuttingstock.engine.compiled import Ints, inner, kernel

BAR_END = -1  # stands for a kind
NO_FIT = -1  # stands for a loss
# The columns of Sequencing.path: the choice at a depth, and the totals up to and with it.
SLOT, POSE, RANK, CHANGES, LOSS = range(5)
PATH_FIELDS = 5


class Ends(NamedTuple):
    """The kinds of end, and the poses. Shape s has the poses first_pose[s]:first_pose[s + 1]."""

    cuts: Ints  # what the blade takes along the bar
    set_backs: Ints  # with the sign of the angle
    shares: Ints  # of the gap to the best neighbour, which a piece's size includes
    edges: Ints  # the loss at an end of the bar
    mirrors: Ints  # the kind that the same cut makes on its other side, or -1
    first_pose: Ints
    starts: Ints
    finishes: Ints


class Sequencing(NamedTuple):
    """The pieces of one bar, as `counts` of some `shapes`, with room to search."""

    ends: Ends
    shapes: Ints
    counts: Ints
    path: Ints
    best: Ints  # the poses in sequence


@inner
def loss(ends: Ends, before: int, after: int) -> int:
    """Return the gap between two facing ends, less what the pieces' sizes allow for it."""
    if before == BAR_END:
        return int(ends.edges[after])
    one, other = ends.set_backs[before], ends.set_backs[after]
    overlap = min(abs(one), abs(other)) if (one < 0) != (other < 0) else 0
    gap = max(ends.cuts[before], ends.cuts[after]) - overlap
    return int(gap - ends.shares[before] - ends.shares[after])


@kernel
def find_sequence(bar: Sequencing, slots: int, spare: int, steps: int, few_changes: bool) -> int:
    """Put the best sequence that loses at most `spare` in `best`; return its loss, or NO_FIT.

    The best has the least loss or, with `few_changes`, first the fewest changes of the saw's
    angle. The search takes the nearest neighbour first, and goes back for `steps` steps.
    It uses up the counts of the first `slots` shapes.
    """
    path, pieces = bar.path, 0
    for slot in range(slots):
        pieces += bar.counts[slot]
    best, depth = (pieces, spare + 1), 0
    path[0, SLOT] = -1
    for _ in range(pieces + steps):
        if not next_pose(bar, slots, depth, spare, few_changes, best):
            depth -= 1
        elif depth + 1 < pieces:
            depth += 1
            path[depth, SLOT] = -1
        else:
            whole = path[depth, LOSS] + bar.ends.edges[bar.ends.finishes[path[depth, POSE]]]
            if whole <= spare and (path[depth, CHANGES], whole) < best:
                best = path[depth, CHANGES], whole
                for place in range(pieces):
                    bar.best[place] = path[place, POSE]
        if depth < 0:
            break
    return int(best[1]) if best[1] <= spare else NO_FIT


@inner
def next_pose(
    bar: Sequencing, slots: int, depth: int, spare: int, few_changes: bool, best: tuple[int, int]
) -> bool:
    """Replace the choice at this depth by the next dearer one that could still beat the best."""
    path, ends = bar.path, bar.ends
    tried = -1, 0, 0
    if path[depth, SLOT] >= 0:
        bar.counts[path[depth, SLOT]] += 1
        tried = path[depth, CHANGES], path[depth, LOSS], path[depth, RANK]
    last, changes, lost = BAR_END, 0, 0
    if depth:
        last = ends.finishes[path[depth - 1, POSE]]
        changes, lost = path[depth - 1, CHANGES], path[depth - 1, LOSS]
    cheapest = best[0], best[1], -1
    for slot in range(slots):
        shape = bar.shapes[slot]
        for pose in range(ends.first_pose[shape], ends.first_pose[shape + 1]):
            start, finish = ends.starts[pose], ends.finishes[pose]
            total = lost + loss(ends, last, start)
            swings = few_changes and depth > 0 and ends.mirrors[last] != start
            # A piece that leads to another angle can wait until those with this one are done.
            rank = pose + len(ends.starts) * (ends.edges[start] != ends.edges[finish])
            key = changes + swings, total, rank
            if bar.counts[slot] and total <= spare and tried < key < cheapest:
                cheapest = key
                path[depth, SLOT], path[depth, POSE] = slot, pose
    if cheapest[2] < 0:
        return False
    path[depth, CHANGES], path[depth, LOSS], path[depth, RANK] = cheapest
    bar.counts[path[depth, SLOT]] -= 1
    return True


@kernel
def loss_along(ends: Ends, poses: Ints) -> int:
    """Return what a whole sequence loses, at the ends of the bar too."""
    total, last = 0, BAR_END
    for pose in poses:
        total += loss(ends, last, ends.starts[pose])
        last = ends.finishes[pose]
    return int(total + ends.edges[last])


@kernel
def least_losses(ends: Ends, clusters: Ints, losses: Ints) -> None:
    """Set losses[a, b] to the least loss from a finish in cluster a to a start in cluster b."""
    losses.fill(1 << 62)
    for before in ends.finishes:
        for after in ends.starts:
            one, other = clusters[before], clusters[after]
            losses[one, other] = min(losses[one, other], loss(ends, before, after))
