"""The data of mitre pricing, and upper bounds on what the rest of a bar is worth."""

from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner, kernel
from cuttingstock.engine.kernels.knapsack import LARGEST_WORTH
from cuttingstock.engine.mitres.kernels.sequence import Ends

# The columns of Choices.rows.
ITEM, POSE, START, FINISH = range(4)


class Choices(NamedTuple):
    """A row for each pose of each open item, by descending size. The rest is by item."""

    ends: Ends
    rows: Ints
    row_sizes: Ints
    sizes: Ints
    values: Ints
    limits: Ints
    shapes: Ints
    densities: Floats  # value per size, rounded up
    by_density: Ints  # the open items, the densest first
    top_value: int
    max_waste: int


class Outlook(NamedTuple):
    """What the rest of a bar is worth if quantities do not count. Near kinds form a cluster."""

    clusters: Ints  # of each kind
    losses: Ints  # the least between two clusters
    after: Ints  # [cluster of the last end, cells of room]; it may have no cells
    starting: Ints  # the same by the next start, whose loss is paid
    shift: int  # a cell is 2**shift long


@kernel
def fill_outlook(choices: Choices, outlook: Outlook) -> None:
    """Fill the tables. Sizes and losses round down, so an entry is an upper bound.

    No piece is shorter than a block, so each block depends on earlier ones and can vectorise.
    """
    after, starting, shift = outlook.after, outlook.starting, outlook.shift
    block = choices.row_sizes[-1] >> shift
    for low in range(0, after.shape[1], block):
        high = min(low + block, after.shape[1])
        for row in range(len(choices.rows)):
            item, finish = choices.rows[row, ITEM], choices.rows[row, FINISH]
            size, value = choices.sizes[item], choices.values[item]
            first = max(low, (size + choices.ends.edges[finish]) >> shift)
            if value > 0 and first < high:
                target = starting[outlook.clusters[choices.rows[row, START]], first:high]
                lift(target, after[outlook.clusters[finish], first - (size >> shift) :], value)
        for last in range(len(after)):
            for following in range(len(after)):
                cells = outlook.losses[last, following] >> shift
                first = max(low, cells)
                if first < high:
                    lift(after[last, first:high], starting[following, first - cells :], 0)


@inner
def lift(target: Ints, source: Ints, value: int) -> None:
    for cell in range(len(target)):
        target[cell] = max(target[cell], min(source[cell] + value, int(LARGEST_WORTH)))


@inner
def worth_after(choices: Choices, outlook: Outlook, kind: int, room: int, slots: int) -> int:
    """Bound the value of at most `slots` pieces in the room after an end of that kind."""
    if slots == 0 or room < choices.row_sizes[-1]:
        return 0
    bound = int(min(room * choices.densities[choices.by_density[0]], LARGEST_WORTH)) + 1
    if float(slots) * choices.top_value < bound:
        bound = slots * choices.top_value
    if outlook.after.shape[1]:
        bound = min(bound, outlook.after[outlook.clusters[kind], room >> outlook.shift])
    return bound


@inner
def worth_of_unused(choices: Choices, taken: Ints, first_allowed: Ints, room: int) -> int:
    """Bound the value in that room by the pieces that are left, if the last could be split."""
    bound, whole = 0, room
    for item in choices.by_density:
        left = choices.limits[item] - taken[item]
        if left and choices.sizes[item] <= whole and item >= first_allowed[choices.shapes[item]]:
            if float(left) * choices.sizes[item] > room:
                return bound + int(min(room * choices.densities[item], LARGEST_WORTH)) + 1
            bound += left * choices.values[item]
            room -= left * choices.sizes[item]
    return bound
