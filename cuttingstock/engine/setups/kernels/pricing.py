"""Price the patterns of every length of run in one knapsack.

A run of m bars may hold `most // m` of an item. So the table takes the pieces one by one, those
that the longest runs may hold first, and is read whenever m falls. A cell keeps one pattern with
its exact length, so coarse cells may miss a pattern but never misjudge one.
"""

from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner
from cuttingstock.engine.setups.kernels.rest import RUN, STOCK, WASTE, WIDTH, Pool, Rest, rate
from cuttingstock.engine.setups.kernels.simplex import (
    ITEM_ROWS,
    PATTERNS,
    USABLE,
    WORK,
    Lp,
    reduced_cost,
)

# The columns of `Table.pieces`, `Table.cells` and `Table.links`.
ITEM, LONGEST_RUN = range(2)
LENGTH, SLOTS, LINK = range(3)
BEFORE = 1
EMPTY = -1e300
# Shorter runs wait for a later round once a round has this many columns.
COLUMNS_PER_ROUND = 12
LEAST_GAIN = 1e-4


class Table(NamedTuple):
    pieces: Ints  # by descending LONGEST_RUN
    values: Floats  # of each cell's pattern, net of its length
    cells: Ints
    links: Ints  # a pattern is a chain of these: an ITEM, and the link BEFORE it or -1
    per_cell: float  # the cells in one unit of length


@inner
def list_pieces(rest: Rest, table: Table) -> int:
    """Enter each piece that one bar could hold, and return their number."""
    pieces, listed, longest, supply = table.pieces, 0, 0, 0
    for stock in range(len(rest.supplies)):
        longest, supply = max(longest, rest.capacities[stock]), max(supply, rest.supplies[stock])
    for item in range(len(rest.sizes)):
        for copy in range(min(rest.allowed[item], longest // rest.sizes[item], rest.max_pieces)):
            run, at = min(supply, rest.allowed[item] // (copy + 1)), listed
            while at and pieces[at - 1, LONGEST_RUN] < run:
                pieces[at, ITEM] = pieces[at - 1, ITEM]
                pieces[at, LONGEST_RUN] = pieces[at - 1, LONGEST_RUN]
                at -= 1
            pieces[at, ITEM], pieces[at, LONGEST_RUN] = item, run
            listed += 1
    return listed


@inner
def price(rest: Rest, pool: Pool, lp: Lp, table: Table, listed: int, spare: float) -> int:
    """Add patterns that improve the LP, and return their number."""
    longest, density = 0, 0.0
    for stock in range(len(rest.supplies)):
        if rest.supplies[stock] and rest.capacities[stock] > longest:
            longest = rest.capacities[stock]
            density = -lp.duals[lp.state[ITEM_ROWS] + stock] / longest
    for cell in range(len(table.values)):
        table.values[cell] = EMPTY
    table.values[0] = 0.0
    table.cells[0, LENGTH], table.cells[0, SLOTS], table.cells[0, LINK] = 0, rest.max_pieces, -1
    links, added = 0, 0
    for at in range(listed):
        item, run = table.pieces[at, ITEM], table.pieces[at, LONGEST_RUN]
        if added >= COLUMNS_PER_ROUND or links + len(table.values) > len(table.links):
            break
        value = lp.duals[lp.row_of[item]] - density * rest.sizes[item]
        links = add_piece(table, item, rest.sizes[item], value, longest, links)
        lp.state[WORK] += 2 * len(table.values)
        if at + 1 == listed or table.pieces[at + 1, LONGEST_RUN] < run:
            for stock in range(len(rest.supplies)):
                cell = best_cell(rest, lp, table, stock, run, density, spare)
                added += cell > 0 and take(rest, pool, lp, table, stock, cell, spare)
    return added


@inner
def add_piece(table: Table, item: int, size: int, value: float, longest: int, links: int) -> int:
    """Offer one more piece to the pattern of each cell, and return the new number of links."""
    values, cells = table.values, table.cells
    for cell in range(int((longest - size) * table.per_cell + 0.5), -1, -1):
        if values[cell] == EMPTY:
            continue
        length = cells[cell, LENGTH] + size
        target = int(min(length, longest) * table.per_cell + 0.5)
        if values[cell] + value > values[target] and length <= longest and cells[cell, SLOTS]:
            table.links[links, ITEM], table.links[links, BEFORE] = item, cells[cell, LINK]
            values[target], cells[target, SLOTS] = values[cell] + value, cells[cell, SLOTS] - 1
            cells[target, LENGTH], cells[target, LINK] = length, links
            links += 1
    return links


@inner
def best_cell(
    rest: Rest, lp: Lp, table: Table, stock: int, run: int, density: float, spare: float
) -> int:
    """Return the cell whose pattern gains most on that stock, or 0 if none gains."""
    if not rest.supplies[stock]:
        return 0
    capacity, best = rest.capacities[stock], 0
    most = LEAST_GAIN - lp.duals[lp.state[ITEM_ROWS] + stock]
    share, per_waste = 1 / min(run, rest.supplies[stock]), 1 / max(spare, 0.5)
    first = int(max(0.0, capacity - spare) * table.per_cell)
    for cell in range(first, int(capacity * table.per_cell + 0.5) + 1):
        if table.values[cell] == EMPTY:
            continue
        waste = capacity - table.cells[cell, LENGTH]
        gain = table.values[cell] + density * (capacity - waste) - max(share, waste * per_waste)
        if gain > most and 0 <= waste <= spare and not is_barred(rest, stock, waste):
            best, most = cell, gain
    return best


@inner
def is_barred(rest: Rest, stock: int, waste: int) -> bool:
    return bool(rest.barred_wastes[stock, 0] <= waste < rest.barred_wastes[stock, 1])


@inner
def take(rest: Rest, pool: Pool, lp: Lp, table: Table, stock: int, cell: int, spare: float) -> bool:
    """Add the cell's pattern to the pool, if there is room and it really improves the LP."""
    p, width, link = lp.state[PATTERNS], 0, table.cells[cell, LINK]
    if p == len(pool.costs):
        return False
    while link >= 0:
        item, link, cut = table.links[link, ITEM], table.links[link, BEFORE], 0
        while cut < width and pool.items[p, cut] != item:
            cut += 1
        if cut == pool.items.shape[1]:
            return False
        pool.counts[p, cut] = pool.counts[p, cut] + 1 if cut < width else 1
        pool.items[p, cut], width = item, max(width, cut + 1)
    pool.heads[p, STOCK], pool.heads[p, WIDTH] = stock, width
    pool.heads[p, WASTE] = rest.capacities[stock] - table.cells[cell, LENGTH]
    if not rate(rest, pool, p, spare):
        return False
    reduced = reduced_cost(pool, lp, p)
    is_repeat = (
        p and pool.heads[p - 1, RUN] and abs(reduced - reduced_cost(pool, lp, p - 1)) < 1e-12
    )
    if reduced > -LEAST_GAIN or is_repeat:
        return False
    lp.usable[lp.state[USABLE]] = p
    lp.state[USABLE] += 1
    lp.state[PATTERNS] += 1
    return True
