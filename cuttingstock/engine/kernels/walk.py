"""A depth-first walk over the patterns of one bar, in slices of steps.

With the linear bound and items by density it is Gilmore and Gomory's branch and bound. With a
table it follows the dynamic program's optimum, and leaves it only where a rule bars the way.
"""

from typing import NamedTuple

from cuttingstock.engine.compiled import Ints, inner, kernel
from cuttingstock.engine.kernels.knapsack import (
    Knapsack,
    Patterns,
    Penalties,
    charge,
    first_fitting,
    linear_worth,
    worth,
)

# What the walk keeps: the best pattern, all above the floor, or all that no piece can be added to.
BEST, EVERY, MAXIMAL = range(3)
# The fields of Walk.state.
DEPTH, FLOOR, FOUND, STEPS, STOCK, GOAL, LAST_LEAD, MARGIN, OVERFLOW, TURN, LAST_STEP = range(11)
STATE_FIELDS = 11
# The columns of Walk.path: the choice at a depth, and what was left before it.
ITEM, COUNT, ROOM, VALUE, SLOTS = range(5)
PATH_FIELDS = 5


class Walk(NamedTuple):
    """A walk that can be resumed, and what it has found."""

    state: Ints
    path: Ints
    taken: Ints  # the current pattern, by the problem's item
    uses_left: Ints  # by position: an item with none is passed over
    penalties: Penalties
    barred: Patterns  # never reported
    found: Patterns
    found_values: Ints


@kernel
def begin(knapsack: Knapsack, walk: Walk, stock: int, room: int, floor: int, goal: int) -> None:
    """Aim the walk at the patterns of one stock that are worth more than the floor."""
    state, path = walk.state, walk.path
    for depth in range(state[DEPTH] + 1):
        take_back(knapsack, walk, depth)
    state[DEPTH], state[FLOOR], state[STOCK], state[GOAL] = 0, floor, stock, goal
    state[LAST_LEAD] = len(knapsack.sizes) - 1
    path[0, ITEM], path[0, COUNT], path[0, VALUE] = -1, 0, 0
    path[0, ROOM], path[0, SLOTS] = room, knapsack.max_pieces
    walk.found_values[state[FOUND]] = floor


@kernel
def advance(knapsack: Knapsack, walk: Walk, steps: int) -> bool:
    """Walk on for about that many steps, and return whether the walk is over."""
    state, path = walk.state, walk.path
    last_step = state[STEPS] + steps
    while state[DEPTH] >= 0 and state[STEPS] < last_step and not state[OVERFLOW]:
        depth = state[DEPTH]
        take_back(knapsack, walk, depth)
        j, count = next_choice(knapsack, walk, depth)
        if count == 0:
            state[DEPTH] -= 1
            continue
        path[depth, ITEM], path[depth, COUNT] = j, count
        walk.taken[knapsack.ids[j]] = count
        value = path[depth, VALUE] + count * knapsack.values[j]
        value -= charge(walk.penalties, knapsack.ids[j], count)
        room = path[depth, ROOM] - count * knapsack.sizes[j]
        slots = path[depth, SLOTS] - count
        if value > state[FLOOR] and is_wanted(knapsack, walk, room, slots):
            record(knapsack, walk, value)
        can_grow = room >= knapsack.shortest_from[j + 1] and slots > 0
        if can_grow and value + worth(knapsack, j + 1, room, slots) > state[FLOOR]:
            depth += 1
            state[DEPTH] = depth
            path[depth, ITEM], path[depth, COUNT] = j, 0
            path[depth, ROOM], path[depth, VALUE], path[depth, SLOTS] = room, value, slots
    return bool(state[DEPTH] < 0)


@inner
def take_back(knapsack: Knapsack, walk: Walk, depth: int) -> None:
    """Remove the choice at this depth from the current pattern."""
    count = walk.path[depth, COUNT]
    if count:
        item = knapsack.ids[walk.path[depth, ITEM]]
        walk.taken[item] = 0
        charge(walk.penalties, item, -count)


@inner
def next_choice(knapsack: Knapsack, walk: Walk, depth: int) -> tuple[int, int]:
    """Return the next item and count that could beat the floor; the count is 0 if none can."""
    path, sizes = walk.path, knapsack.sizes
    j, room, slots = path[depth, ITEM], path[depth, ROOM], path[depth, SLOTS]
    needed = walk.state[FLOOR] - path[depth, VALUE]
    walk.state[STEPS] += 1
    if path[depth, COUNT] > 1 and fewer_could_do(knapsack, j, path[depth, COUNT] - 1, room, needed):
        return j, path[depth, COUNT] - 1
    first = first_fitting(sizes, j + 1, room) if knapsack.by_size else j + 1
    last = walk.state[LAST_LEAD] if depth == 0 else len(sizes) - 1
    for j in range(first, last + 1):
        walk.state[STEPS] += 1
        if worth(knapsack, j, room, slots) <= needed:
            break
        if sizes[j] > room or walk.uses_left[j] == 0:
            continue
        if knapsack.limits[j] > 1 and slots > 1 and room - sizes[j] >= sizes[j]:
            return j, min(knapsack.limits[j], slots, room // sizes[j])
        if knapsack.values[j] + worth(knapsack, j + 1, room - sizes[j], slots - 1) > needed:
            return j, 1
    return 0, 0


@inner
def fewer_could_do(knapsack: Knapsack, j: int, count: int, room: int, needed: int) -> bool:
    """Whether `count` or fewer of item j could earn more than is needed, by the linear bound."""
    # The bound is linear in the count, so it is largest at one end.
    size, value = knapsack.sizes[j], knapsack.values[j]
    with_most = count * value + linear_worth(knapsack, j + 1, room - count * size)
    return bool(max(with_most, value + linear_worth(knapsack, j + 1, room - size)) > needed)


@inner
def is_wanted(knapsack: Knapsack, walk: Walk, room: int, slots: int) -> bool:
    if room > knapsack.max_waste or is_barred(walk):
        return False
    if walk.state[GOAL] == MAXIMAL and slots > 0 and room >= knapsack.shortest_from[0]:
        for j in range(len(knapsack.sizes) - 1, -1, -1):
            walk.state[STEPS] += 1
            if knapsack.sizes[j] <= room and walk.taken[knapsack.ids[j]] < knapsack.limits[j]:
                return False
    return True


@inner
def is_barred(walk: Walk) -> bool:
    barred = walk.barred
    for p in range(len(barred.stocks)):
        entry, end = barred.starts[p], barred.starts[p + 1]
        if barred.stocks[p] == walk.state[STOCK] and end - entry == walk.state[DEPTH] + 1:
            while entry < end and walk.taken[barred.items[entry]] == barred.counts[entry]:
                entry += 1
            if entry == end:
                return True
    return False


@inner
def record(knapsack: Knapsack, walk: Walk, value: int) -> None:
    """Write the current pattern after the kept ones. The best one waits there for `keep_best`."""
    state, found = walk.state, walk.found
    p, start = state[FOUND], found.starts[state[FOUND]]
    end = start + state[DEPTH] + 1
    if p + 1 >= len(found.stocks) or end > len(found.items):
        state[OVERFLOW] = 1
        return
    for depth in range(state[DEPTH] + 1):
        found.items[start + depth] = knapsack.ids[walk.path[depth, ITEM]]
        found.counts[start + depth] = walk.path[depth, COUNT]
    found.stocks[p], found.starts[p + 1], walk.found_values[p] = state[STOCK], end, value
    if state[GOAL] == BEST:
        state[FLOOR] = value + state[MARGIN]
    else:
        state[FOUND] += 1


@inner
def keep_best(walk: Walk, floor: int) -> bool:
    """Keep the best pattern of a walk that began at this floor, if it found one."""
    found = walk.found_values[walk.state[FOUND]] > floor
    walk.state[FOUND] += found
    return bool(found)
