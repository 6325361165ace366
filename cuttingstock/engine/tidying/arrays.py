"""The arrays that the tidying kernels work in."""

from typing import NamedTuple

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints

# Stands for any greater count or cost, and can be added to a size without overflow.
HUGE = 2**61
# Patterns recut at once. Beyond this, a search of useful length finds nothing.
MOST_PARTS = 9
# Remainders of an item that are tabulated for each draft; greater ones are only rounded.
TABULATED = 192

# The columns of `Table.rows` and `Draft.parts`.
STOCK, BARS, WASTE, WIDTH = range(4)
KEEP = WASTE  # a part has no waste yet, only some that it must keep

# The cells of `Table.tally`: LONGEST is a waste, and EMPTIED counts parts that came out empty.
PATTERNS, FREE_BARS, PIECES, LONGEST, EMPTIED = range(5)


class Shop(NamedTuple):
    """The problem. `extras` says by how much each demand may be exceeded."""

    sizes: Ints
    extras: Ints
    capacities: Ints
    costs: Ints
    barred_wastes: Ints  # [stock]: the first waste that no bar may have, and the first after those
    max_pieces: int


class Table(NamedTuple):
    """The current solution: a row for each pattern, with its first WIDTH items and counts."""

    rows: Ints
    items: Ints
    counts: Ints
    surplus: Ints  # of each item
    unused: Ints  # bars of each stock
    tally: Ints


class Group(NamedTuple):
    """Some bars of some rows of the table, and what they have to make of each of their items."""

    rows: Ints
    bars: Ints
    items: Ints
    sizes: Ints
    made: Ints
    needs: Ints
    extras: Ints
    position: Ints  # of each item of the problem in `items`, or -1


class Draft(NamedTuple):
    """Patterns to replace a group: first only their bars, then their pieces too."""

    parts: Ints
    counts: Ints  # [part, position]
    overshoot: Ints  # [part, need]: the least surplus with which the parts from there meet it
    places: Ints  # [part, need]: the fewest places in those parts that meet it
    divisors: Ints  # [part]: the greatest common divisor of the bars from there


class Trail(NamedTuple):
    """What the search for a draft's pieces knows before each choice, by [part, position]."""

    needs: Ints
    room: Ints
    pieces: Ints
    highest: Ints  # the greatest count
    reach: Floats  # the most length that the items from there on could add
    excess: Floats  # length of the surplus that can no longer be avoided
    deferred: Floats  # length of the places that the earlier items need in later parts
    slack: Floats  # [part]: length left for waste and surplus
    later: Floats  # [part]: the capacity of one bar of each later part
    barred_rooms: Ints  # [part]: as `Shop.barred_wastes`, less what the part must keep


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def new_group(items: int) -> Group:
    members, sizes, made, needs, extras, position = ints(6, items)
    return Group(
        ints(MOST_PARTS), ints(MOST_PARTS), members, sizes, made, needs, extras, position - 1
    )


def new_draft(width: int) -> Draft:
    parts = MOST_PARTS + 2
    tables = ints(2, parts, TABULATED)
    return Draft(ints(parts, 4), ints(parts, width), tables[0], tables[1], ints(parts))


def new_trail(width: int) -> Trail:
    parts = MOST_PARTS + 2
    needs, room, pieces, highest = ints(4, parts, width + 1)
    reach, excess, deferred = np.zeros((3, parts, width + 1))
    slack, later = np.zeros((2, parts))
    return Trail(
        needs, room, pieces, highest, reach, excess, deferred, slack, later, ints(parts, 2)
    )
