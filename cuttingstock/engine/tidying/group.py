"""Draw a group of bars from the table, to be cut anew."""

from cuttingstock.engine.compiled import Ints, inner
from cuttingstock.engine.tidying.arrays import BARS, PATTERNS, WIDTH, Group, Shop, Table
from cuttingstock.engine.tidying.chance import below, happens

# Rows looked at for one that shares an item with the group; only shared items save patterns.
RELATIVE_TRIES = 40
RELATIVE_PERCENT = 70
# Longest first prunes best, but always ends in the same patterns.
SHUFFLE_PERCENT = 30


@inner
def enlist(table: Table, group: Group, member: int, row: int, width: int) -> int:
    """Make the row that member of the group, and return the group's new number of items."""
    group.rows[member] = row
    for cut in range(table.rows[row, WIDTH]):
        item = table.items[row, cut]
        if group.position[item] < 0:
            group.position[item] = width
            group.items[width] = item
            width += 1
    return width


@inner
def times_drawn(group: Group, members: int, row: int) -> int:
    times = 0
    for member in range(members):
        times += group.rows[member] == row
    return times


@inner
def draw_row(table: Table, group: Group, members: int, repeats: bool, chance: Ints) -> int:
    """Draw a row that the first members have not taken, or with `repeats` not taken all bars of."""
    while True:
        row = below(chance, table.tally[PATTERNS])
        if times_drawn(group, members, row) < (table.rows[row, BARS] if repeats else 1):
            return row


@inner
def shares_item(table: Table, group: Group, row: int) -> bool:
    shared = False
    for cut in range(table.rows[row, WIDTH]):
        shared |= group.position[table.items[row, cut]] >= 0
    return shared


@inner
def arrange(items: Ints, width: int, chance: Ints) -> None:
    """Put the items longest first, or now and then in any order."""
    shuffled = happens(chance, SHUFFLE_PERCENT)
    for end in range(1, width):
        item, at = items[end], end
        if shuffled:
            at = below(chance, end + 1)
            items[end] = items[at]
        while not shuffled and at and items[at - 1] > item:
            items[at] = items[at - 1]
            at -= 1
        items[at] = item


@inner
def draw_members(
    table: Table, group: Group, first: int, members: int, repeats: bool, related: bool, chance: Ints
) -> int:
    """Choose the rows of a group around the first, and return its number of items."""
    width = enlist(table, group, 0, first, 0)
    for member in range(1, members):
        row = draw_row(table, group, member, repeats, chance)
        for _ in range(RELATIVE_TRIES if related and happens(chance, RELATIVE_PERCENT) else 0):
            if shares_item(table, group, row):
                break
            row = draw_row(table, group, member, repeats, chance)
        width = enlist(table, group, member, row, width)
    return width


@inner
def take_bars(table: Table, group: Group, members: int, each: int) -> None:
    """Take all bars of each member, or unless `each` is 0 an equal number of at most that many."""
    for member in range(members):
        row = group.rows[member]
        each = min(each, table.rows[row, BARS] // times_drawn(group, members, row))
    for member in range(members):
        group.bars[member] = each or table.rows[group.rows[member], BARS]


@inner
def splits_row(table: Table, group: Group, members: int) -> bool:
    """Whether some member has only part of its row's bars."""
    splits = False
    for member in range(members):
        splits |= group.bars[member] < table.rows[group.rows[member], BARS]
    return splits


@inner
def count_needs(
    shop: Shop, table: Table, group: Group, members: int, width: int, chance: Ints
) -> None:
    arrange(group.items, width, chance)
    for at in range(width):
        group.position[group.items[at]] = at
        group.made[at] = 0
    for member in range(members):
        row = group.rows[member]
        for cut in range(table.rows[row, WIDTH]):
            at = group.position[table.items[row, cut]]
            group.made[at] += table.counts[row, cut] * group.bars[member]
    for at in range(width):
        item = group.items[at]
        group.position[item] = -1
        group.sizes[at] = shop.sizes[item]
        # A negative need is surplus that the other rows make already.
        group.needs[at] = group.made[at] - table.surplus[item]
        group.extras[at] = shop.extras[item]
