"""Propose the stock and the number of bars for each pattern that is to replace a group."""

from cuttingstock.engine.compiled import Ints, inner
from cuttingstock.engine.tidying.arrays import BARS, HUGE, KEEP, STOCK, Group, Shop, Table
from cuttingstock.engine.tidying.chance import below

# The most places in one pattern for which a run that finishes an item is proposed.
FINISHING_PLACES = 4


@inner
def copy_bars(table: Table, group: Group, members: int, parts: Ints) -> None:
    for member in range(members):
        parts[member, STOCK] = table.rows[group.rows[member], STOCK]
        parts[member, BARS] = group.bars[member]
        parts[member, KEEP] = 0


@inner
def swap(parts: Ints, one: int, other: int) -> None:
    for column in range(KEEP + 1):
        parts[one, column], parts[other, column] = parts[other, column], parts[one, column]


@inner
def partner(parts: Ints, count: int, part: int, chance: Ints) -> int:
    """Draw another part of the same stock, or any other part if there is none."""
    start = below(chance, count - 1)
    for step in range(count - 1):
        other = (part + 1 + (start + step) % (count - 1)) % count
        if parts[other, STOCK] == parts[part, STOCK]:
            return other
    return (part + 1 + start) % count


@inner
def move_bars(parts: Ints, source: int, target: int, bars: int) -> None:
    """Bars of another stock are only given up here; `settle` spends what that saves."""
    parts[source, BARS] -= bars
    if parts[source, STOCK] == parts[target, STOCK]:
        parts[target, BARS] += bars


@inner
def merge(parts: Ints, count: int, chance: Ints) -> int:
    """Give all bars of one part to another, and return the new number of parts."""
    swap(parts, below(chance, count), count - 1)
    target = partner(parts, count, count - 1, chance)
    move_bars(parts, count - 1, target, parts[count - 1, BARS])
    return count - 1


@inner
def drop_free_part(shop: Shop, parts: Ints, count: int) -> int:
    """Give up the first part that costs nothing, and return the new number of parts."""
    for part in range(count):
        if shop.costs[parts[part, STOCK]] == 0:
            swap(parts, part, count - 1)
            return count - 1
    return count


@inner
def split(parts: Ints, count: int, part: int, bars: int) -> int:
    """Make a new part of some of a part's bars, and return the new number of parts."""
    parts[count, STOCK], parts[count, BARS], parts[count, KEEP] = parts[part, STOCK], bars, 0
    parts[part, BARS] -= bars
    return count + 1


@inner
def shift(group: Group, members: int, width: int, parts: Ints, count: int, chance: Ints) -> None:
    """Share the bars of two parts anew."""
    source = below(chance, count)
    target = partner(parts, count, source, chance)
    if parts[source, STOCK] == parts[target, STOCK]:
        parts[source, BARS] += parts[target, BARS]
        old, parts[target, BARS] = parts[target, BARS], 0
    else:
        old = 0
    # Among large quantities a blind guess never divides the needs, but these often do.
    way = below(chance, 4)
    if way == 0:
        places = 1 + below(chance, FINISHING_PLACES)
        bars = (group.needs[below(chance, width)] + places - 1) // places
    elif way == 1:
        step = group.bars[below(chance, members)]
        bars = old + step * (below(chance, 5) - 2) // (1 + below(chance, 2))
    elif way == 2:
        bars = old + below(chance, 5) - 2
    else:
        bars = below(chance, parts[source, BARS] + 1)
    if not 0 < bars < parts[source, BARS]:
        bars = old
    move_bars(parts, source, target, bars)


@inner
def restock(shop: Shop, parts: Ints, count: int, swap_free: bool, chance: Ints) -> None:
    """Cut one part from another stock: a paid one for a paid one, or a free one for a free one."""
    part, stock = below(chance, count), below(chance, len(shop.costs))
    free = shop.costs[stock] == 0
    if free == (shop.costs[parts[part, STOCK]] == 0) and (swap_free or not free):
        parts[part, STOCK] = stock


@inner
def bars_saved(
    table: Table, group: Group, members: int, parts: Ints, count: int, stock: int
) -> int:
    """How many fewer bars of that stock the parts use than the group."""
    saved = 0
    for member in range(members):
        if table.rows[group.rows[member], STOCK] == stock:
            saved += group.bars[member]
    for part in range(count):
        if parts[part, STOCK] == stock:
            saved -= parts[part, BARS]
    return saved


@inner
def settle(
    shop: Shop, table: Table, group: Group, members: int, parts: Ints, count: int, payer: int
) -> bool:
    """Change the payer's bars until the parts cost no more than the group, if that can be done."""
    saved, size = 0, 0.0
    for member in range(members):
        cost = shop.costs[table.rows[group.rows[member], STOCK]]
        saved += cost * group.bars[member]
        size += float(cost) * group.bars[member]
    same_mix = True
    for part in range(count):
        cost = shop.costs[parts[part, STOCK]]
        saved -= cost * parts[part, BARS]
        size += float(cost) * parts[part, BARS]
        same_mix &= bars_saved(table, group, members, parts, count, parts[part, STOCK]) >= 0
    if size >= HUGE:  # `saved` may have overflowed
        return same_mix
    price = shop.costs[parts[payer, STOCK]]
    if price:
        parts[payer, BARS] += saved // price
    return bool(parts[payer, BARS] >= 0 if price else saved >= 0)


@inner
def in_supply(table: Table, group: Group, members: int, parts: Ints, count: int) -> bool:
    for part in range(count):
        stock = parts[part, STOCK]
        if table.unused[stock] + bars_saved(table, group, members, parts, count, stock) < 0:
            return False
    return True


@inner
def sort_parts(parts: Ints, count: int) -> int:
    """Order the parts by descending bars, and return how many have any."""
    for end in range(1, count):
        at = end
        while at and parts[at - 1, BARS] < parts[at, BARS]:
            swap(parts, at - 1, at)
            at -= 1
    while count and parts[count - 1, BARS] == 0:
        count -= 1
    return count
