"""A depth-first walk over the sequences of one bar, a piece at a time, in slices of steps.

Taking a piece out of a bar never makes the rest longer, so every part of a sequence fits too.
"""

from typing import NamedTuple

from cuttingstock.engine.compiled import Ints, inner, kernel
from cuttingstock.engine.kernels.knapsack import Patterns, Penalties, charge, first_fitting
from cuttingstock.engine.mitres.kernels.choices import (
    FINISH,
    ITEM,
    POSE,
    START,
    Choices,
    Outlook,
    worth_after,
    worth_of_unused,
)
from cuttingstock.engine.mitres.kernels.memo import mark_of, was_met
from cuttingstock.engine.mitres.kernels.sequence import BAR_END, loss

# What the walk keeps: the best pattern, or all above the floor.
BEST, EVERY = range(2)
ANY_LEAD = -1
NO_WORTH = -(1 << 62)
# The fields of Walk.state.
DEPTH, FLOOR, FOUND, STEPS, STOCK, GOAL, LEAD, MARGIN, OVERFLOW, STAMP = range(10)
STATE_FIELDS = 10
# The columns of Walk.path: the row chosen at a depth, the one tried first, where the scan for
# the others stands, the shape's first allowed item before, and what was left before the choice.
ROW, FAVOURITE, CURSOR, ALLOWED, KIND, ROOM, WASTE, VALUE, SLOTS, MARK = range(10)
PATH_FIELDS = 10


class Sequences(NamedTuple):
    """Sequence s has the items[e] in the poses[e], for e in starts[s]:starts[s + 1]."""

    stocks: Ints
    values: Ints
    starts: Ints
    items: Ints
    poses: Ints


class Walk(NamedTuple):
    """A walk that can be resumed, and what it has found."""

    choices: Choices
    outlook: Outlook
    state: Ints
    path: Ints
    items: Ints  # the current sequence
    taken: Ints  # the same, counted by item
    first_allowed: Ints  # by shape
    uses_left: Ints  # an item with none is passed over
    memo: Ints
    penalties: Penalties
    barred: Patterns  # never reported
    found: Sequences


@kernel
def begin(walk: Walk, stock: int, room: int, slots: int, floor: int, goal: int, lead: int) -> None:
    """Aim the walk at the patterns of one stock that are worth more than the floor.

    With ANY_LEAD it meets every pattern. Else it meets those that start with that item.
    """
    state = walk.state
    for depth in range(state[DEPTH], -1, -1):
        take_back(walk, depth)
    state[FLOOR], state[STOCK], state[GOAL], state[LEAD] = floor, stock, goal, lead
    state[STAMP] += 1
    walk.found.values[state[FOUND]] = floor
    descend(walk, 0, BAR_END, room, room, 0, slots, 0)


@inner
def descend(
    walk: Walk, depth: int, kind: int, room: int, waste: int, value: int, slots: int, mark: int
) -> None:
    here = walk.path[depth]
    here[ROW], here[FAVOURITE] = -1, -1
    here[CURSOR] = first_fitting(walk.choices.row_sizes, 0, room)
    here[KIND], here[ROOM], here[WASTE] = kind, room, waste
    here[VALUE], here[SLOTS], here[MARK] = value, slots, mark
    walk.state[DEPTH] = depth


@kernel
def advance(walk: Walk, steps: int) -> bool:
    """Walk on for about that many steps, and return whether the walk is over."""
    state = walk.state
    last_step = state[STEPS] + steps
    while state[DEPTH] >= 0 and state[STEPS] < last_step and not state[OVERFLOW]:
        depth = state[DEPTH]
        take_back(walk, depth)
        row = next_row(walk, walk.path[depth])
        if row < 0:
            state[DEPTH] -= 1
        else:
            visit(walk, depth, row)
    return bool(state[DEPTH] < 0)


@inner
def visit(walk: Walk, depth: int, row: int) -> None:
    """Add that row's piece, report the pattern if it is wanted, and go on if it could grow."""
    choices, state, here = walk.choices, walk.state, walk.path[depth]
    item, kind = choices.rows[row, ITEM], choices.rows[row, FINISH]
    here[ROW], here[ALLOWED] = row, walk.first_allowed[choices.shapes[item]]
    if state[LEAD] == ANY_LEAD:
        # Pieces of one shape can swap places, so it is enough to meet them in one order.
        walk.first_allowed[choices.shapes[item]] = item
    walk.items[depth] = item
    walk.taken[item] += 1
    value = here[VALUE] + choices.values[item] - charge(walk.penalties, item, 1)
    room, waste = room_after(choices, here, row), here[WASTE] - choices.sizes[item]
    mark = here[MARK] + mark_of(item)
    if was_met(walk.memo, state[STAMP], mark, kind, room, walk.items[: depth + 1], walk.taken):
        return
    if value > state[FLOOR] and waste <= choices.max_waste and not is_barred(walk):
        record(walk, value)
    can_grow = here[SLOTS] > 1 and room >= choices.row_sizes[-1]
    if can_grow and (
        value + worth_of_unused(choices, walk.taken, walk.first_allowed, room) > state[FLOOR]
    ):
        descend(walk, depth + 1, kind, room, waste, value, here[SLOTS] - 1, mark)


@inner
def take_back(walk: Walk, depth: int) -> None:
    """Remove the choice at this depth from the current pattern."""
    here = walk.path[depth]
    if here[ROW] >= 0:
        item = walk.items[depth]
        walk.taken[item] -= 1
        walk.first_allowed[walk.choices.shapes[item]] = here[ALLOWED]
        charge(walk.penalties, item, -1)
        here[ROW] = -1


@inner
def next_row(walk: Walk, here: Ints) -> int:
    """Return a row that could beat the floor, or -1: the most promising, then the rest in turn."""
    choices, state = walk.choices, walk.state
    is_first, needed, chosen = here[FAVOURITE] < 0, state[FLOOR] - here[VALUE], -1
    lead = state[LEAD] if state[DEPTH] == 0 else ANY_LEAD
    row = here[CURSOR]
    while row < len(choices.rows) and (is_first or chosen < 0):
        item = choices.rows[row, ITEM]
        is_open = walk.taken[item] < choices.limits[item] and walk.uses_left[item] != 0
        is_allowed = lead in (ANY_LEAD, item) and item >= walk.first_allowed[choices.shapes[item]]
        if is_open and is_allowed and row != here[FAVOURITE]:
            bound = promise(choices, walk.outlook, here, row)
            if bound > needed:
                chosen, needed = row, bound
        row += 1
    state[STEPS] += 1 + row - here[CURSOR]
    if is_first:
        here[FAVOURITE] = chosen
    else:
        here[CURSOR] = row
    return chosen


@inner
def room_after(choices: Choices, here: Ints, row: int) -> int:
    lost = loss(choices.ends, here[KIND], choices.rows[row, START])
    return int(here[ROOM] - lost - choices.row_sizes[row])


@inner
def promise(choices: Choices, outlook: Outlook, here: Ints, row: int) -> int:
    """Bound what that row's piece and all after it add to the pattern's value."""
    room, kind = room_after(choices, here, row), choices.rows[row, FINISH]
    if room < choices.ends.edges[kind]:
        return NO_WORTH
    rest = worth_after(choices, outlook, kind, room, here[SLOTS] - 1)
    return int(choices.values[choices.rows[row, ITEM]] + rest)


@kernel
def rate_leads(walk: Walk, room: int, slots: int, worths: Ints) -> None:
    """Raise worths[item] to a bound on the patterns that start with it. Ends any walk."""
    begin(walk, 0, room, slots, 0, BEST, ANY_LEAD)
    for row in range(len(walk.choices.rows)):
        item = walk.choices.rows[row, ITEM]
        worths[item] = max(worths[item], promise(walk.choices, walk.outlook, walk.path[0], row))


@inner
def is_barred(walk: Walk) -> bool:
    barred = walk.barred
    for p in range(len(barred.stocks)):
        pieces, is_same = 0, barred.stocks[p] == walk.state[STOCK]
        for entry in range(barred.starts[p], barred.starts[p + 1]):
            is_same &= walk.taken[barred.items[entry]] == barred.counts[entry]
            pieces += barred.counts[entry]
        if is_same and pieces == walk.state[DEPTH] + 1:
            return True
    return False


@inner
def record(walk: Walk, value: int) -> None:
    """Write the current sequence after the kept ones. The best one waits there to be kept."""
    state, found = walk.state, walk.found
    index, start = state[FOUND], found.starts[state[FOUND]]
    if index + 1 >= len(found.stocks) or start + state[DEPTH] >= len(found.items):
        state[OVERFLOW] = 1
        return
    for depth in range(state[DEPTH] + 1):
        found.items[start + depth] = walk.items[depth]
        found.poses[start + depth] = walk.choices.rows[walk.path[depth, ROW], POSE]
    found.stocks[index], found.values[index] = state[STOCK], value
    found.starts[index + 1] = start + state[DEPTH] + 1
    if state[GOAL] == BEST:
        state[FLOOR] = value + state[MARGIN]
    else:
        state[FOUND] += 1
