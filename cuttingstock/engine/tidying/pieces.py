"""Find the pieces of a draft whose bars are given, by a depth-first search of limited length.

Floats only prune. Whether pieces fit and demands are met is decided in integers.
"""

import math

from cuttingstock.engine.compiled import Ints, inner
from cuttingstock.engine.tidying.arrays import (
    BARS,
    HUGE,
    KEEP,
    STOCK,
    TABULATED,
    Draft,
    Group,
    Shop,
    Trail,
)

# Added to the slack, as a share of all the length, so that rounding never rejects a perfect fit.
ROUNDING = 1e-13
# Steps for one draft, besides those to walk through it. Many short searches beat a few long ones.
STEPS = 1500


@inner
def tabulate(group: Group, width: int, draft: Draft, parts: int) -> int:
    """Work out how closely the later parts can meet each need (a coin problem); return the work."""
    overshoot, places = draft.overshoot, draft.places
    end = 1
    for at in range(width):
        end = max(end, min(group.needs[at] + 1, TABULATED))
    draft.divisors[parts] = 0
    for need in range(1, end):
        overshoot[parts, need] = HUGE
        places[parts, need] = 0
    for part in range(parts - 1, -1, -1):
        bars = draft.parts[part, BARS]
        draft.divisors[part] = math.gcd(bars, draft.divisors[part + 1])
        for need in range(1, end):
            using = bars - need if need <= bars else overshoot[part, need - bars]
            overshoot[part, need] = min(using, overshoot[part + 1, need])
            places[part, need] = 1 if need <= bars else places[part, need - bars] + 1
    return parts * end // 4


@inner
def least_surplus(overshoot: Ints, divisors: Ints, part: int, need: int) -> int:
    if need <= 0:
        return -need
    if need < TABULATED:
        return int(overshoot[part, need])
    return int(-need % divisors[part]) if divisors[part] else HUGE


@inner
def unavoidable_excess(group: Group, width: int, draft: Draft) -> float:
    """The length of the least surplus, or infinity if some item cannot stay within its extras."""
    excess = 0.0
    for at in range(width):
        surplus = least_surplus(draft.overshoot, draft.divisors, 0, group.needs[at])
        if surplus > group.extras[at]:
            return math.inf
        excess += float(surplus) * group.sizes[at]
    return excess


@inner
def lay_out(shop: Shop, group: Group, width: int, draft: Draft, parts: int, trail: Trail) -> bool:
    """Start the trail with empty bars, and tell whether they are long enough in all."""
    length, later = 0.0, 0.0
    for part in range(parts - 1, -1, -1):
        room = shop.capacities[draft.parts[part, STOCK]] - draft.parts[part, KEEP]
        trail.room[part, 0] = room
        for end in range(2):
            barred = shop.barred_wastes[draft.parts[part, STOCK], end]
            trail.barred_rooms[part, end] = barred - draft.parts[part, KEEP]
        trail.pieces[part, 0] = shop.max_pieces
        trail.later[part] = later * (1 + ROUNDING)
        later += room
        length += float(room) * draft.parts[part, BARS]
    length *= 1 + ROUNDING
    for at in range(width):
        length -= float(group.needs[at]) * group.sizes[at]
        trail.needs[0, at] = group.needs[at]
    trail.slack[0] = length
    return length >= 0


@inner
def open_part(group: Group, width: int, bars: int, part: int, trail: Trail) -> None:
    """Bound each item's count in the part, and what the items can add to its length."""
    room = trail.room[part, 0]
    trail.reach[part, width] = 0.0
    for at in range(width - 1, -1, -1):
        need, size, count = trail.needs[part, at], group.sizes[at], 0
        if need > 0 and need + group.extras[at] >= bars:
            count = (need + min(group.extras[at], bars - 1)) // bars
            if float(count) * size > room:
                count = min(count, room // size)
        trail.highest[part, at] = count
        trail.reach[part, at] = trail.reach[part, at + 1] + float(count) * size


@inner
def first_count(highest: int, size: int, room: int, pieces: int) -> int:
    """The greatest count that fits. Division is slow, and the usual counts need none."""
    if size > room:
        return 0
    count = min(highest, pieces)
    return count if count <= 1 else min(count, room // size)


@inner
def is_left_barred(trail: Trail, part: int, room: int, reach: float) -> bool:
    """Whether the room is sure to end as a barred waste, if at most `reach` more is filled."""
    if room >= trail.barred_rooms[part, 1]:
        return False
    return bool(room - int(min(reach * (1 + ROUNDING), HUGE)) >= trail.barred_rooms[part, 0])


@inner
def fill(
    group: Group, width: int, draft: Draft, parts: int, trail: Trail, most_excess: float
) -> tuple[bool, int]:
    """Set `draft.counts` so that the group's needs are met. Return success and the work done.

    The parts come by descending bars. Each is filled item by item, the greatest count first.
    """
    work = tabulate(group, width, draft, parts)
    trail.excess[0, 0] = unavoidable_excess(group, width, draft)
    if trail.excess[0, 0] > min(trail.slack[0], most_excess):
        return False, work
    counts, overshoot, divisors = draft.counts, draft.overshoot, draft.divisors
    part, at, entering = 0, 0, True
    limit = work + STEPS + 4 * parts * width
    while work < limit:
        work += 1
        bars = draft.parts[part, BARS]
        if entering and at == 0:
            open_part(group, width, bars, part, trail)
            work += width // 2
        size, need, room = group.sizes[at], trail.needs[part, at], trail.room[part, at]
        if entering:
            count = first_count(trail.highest[part, at], size, room, trail.pieces[part, at])
        else:
            count = counts[part, at] - 1
        counts[part, at] = count

        room -= count * size
        rest = need - count * bars
        lost = max(0.0, room * (1 - ROUNDING) - trail.reach[part, at + 1]) * bars
        deferred = trail.deferred[part, at]
        if rest >= TABULATED:
            deferred += float(rest) * size / max(1, draft.parts[part + 1, BARS])
        elif rest > 0:
            deferred += float(draft.places[part + 1, rest]) * size
        slack = trail.slack[part] - lost
        if count < 0 or trail.excess[part, at] > slack or deferred > trail.later[part]:
            # A lower count would only make that worse.
            if at == 0 and part == 0:
                break
            part, at = (part, at - 1) if at else (part - 1, width - 1)
            entering = False
            continue

        surplus = least_surplus(overshoot, divisors, part + 1, rest)
        added = surplus - least_surplus(overshoot, divisors, part, need)
        excess = trail.excess[part, at] + float(added) * size
        entering = surplus <= group.extras[at] and excess <= min(slack, most_excess)
        entering = entering and not is_left_barred(trail, part, room, trail.reach[part, at + 1])
        if not entering:
            continue
        trail.needs[part + 1, at] = rest
        if at + 1 < width:
            trail.room[part, at + 1] = room
            trail.pieces[part, at + 1] = trail.pieces[part, at] - count
            trail.deferred[part, at + 1] = deferred
            at += 1
        elif part + 1 < parts:
            trail.slack[part + 1] = slack
            part, at = part + 1, 0
        else:
            return True, work
        trail.excess[part, at] = excess
    return False, work
