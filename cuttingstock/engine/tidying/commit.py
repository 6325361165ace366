"""Put a draft's patterns into the table."""

from cuttingstock.engine.compiled import inner
from cuttingstock.engine.tidying.arrays import (
    BARS,
    EMPTIED,
    FREE_BARS,
    LONGEST,
    PATTERNS,
    PIECES,
    STOCK,
    WASTE,
    WIDTH,
    Draft,
    Group,
    Shop,
    Table,
)


@inner
def book(shop: Shop, table: Table, row: int, bars: int) -> None:
    """Count that many more bars, or fewer, of the row's pattern."""
    stock = table.rows[row, STOCK]
    table.rows[row, BARS] += bars
    table.unused[stock] -= bars
    if shop.costs[stock] == 0:
        table.tally[FREE_BARS] += bars
    for cut in range(table.rows[row, WIDTH]):
        table.surplus[table.items[row, cut]] += table.counts[row, cut] * bars
        table.tally[PIECES] += table.counts[row, cut] * bars


@inner
def copy_row(source: Table, row: int, target: Table, to: int) -> None:
    for column in range(WIDTH + 1):
        target.rows[to, column] = source.rows[row, column]
    for cut in range(source.rows[row, WIDTH]):
        target.items[to, cut] = source.items[row, cut]
        target.counts[to, cut] = source.counts[row, cut]


@inner
def copy_patterns(source: Table, target: Table) -> None:
    for row in range(source.tally[PATTERNS]):
        copy_row(source, row, target, row)
    for cell in range(len(source.tally)):
        target.tally[cell] = source.tally[cell]


@inner
def write_row(
    shop: Shop, table: Table, row: int, group: Group, width: int, draft: Draft, part: int
) -> None:
    """Write a part of the draft as a row of no bars, by ascending item."""
    stock = draft.parts[part, STOCK]
    waste, cuts = shop.capacities[stock], 0
    for at in range(width):
        count = draft.counts[part, at]
        if count:
            waste -= count * group.sizes[at]
            cut = cuts
            while cut and table.items[row, cut - 1] > group.items[at]:
                table.items[row, cut] = table.items[row, cut - 1]
                table.counts[row, cut] = table.counts[row, cut - 1]
                cut -= 1
            table.items[row, cut] = group.items[at]
            table.counts[row, cut] = count
            cuts += 1
    table.rows[row, STOCK] = stock
    table.rows[row, BARS] = 0
    table.rows[row, WASTE] = waste
    table.rows[row, WIDTH] = cuts


@inner
def first_alike(table: Table, row: int) -> int:
    """Return the first row with this row's pattern."""
    rows = table.rows
    for other in range(row):
        if rows[other, WASTE] == rows[row, WASTE] and rows[other, WIDTH] == rows[row, WIDTH]:
            alike = rows[other, STOCK] == rows[row, STOCK]
            for cut in range(rows[row, WIDTH]):
                alike &= table.items[other, cut] == table.items[row, cut]
                alike &= table.counts[other, cut] == table.counts[row, cut]
            if alike:
                return other
    return row


@inner
def replace(
    shop: Shop, table: Table, group: Group, members: int, width: int, draft: Draft, parts: int
) -> None:
    """Cut the draft's patterns instead of the group's. A part with no pieces takes no bars."""
    for member in range(members):
        book(shop, table, group.rows[member], -group.bars[member])
    end = table.tally[PATTERNS]
    for part in range(parts):
        write_row(shop, table, end, group, width, draft, part)
        if table.rows[end, WIDTH]:
            row = first_alike(table, end)
            book(shop, table, row, draft.parts[part, BARS])
            end += row == end
        else:
            table.tally[EMPTIED] += 1
    table.tally[LONGEST] = 0
    for row in range(end - 1, -1, -1):
        if table.rows[row, BARS]:
            table.tally[LONGEST] = max(table.tally[LONGEST], table.rows[row, WASTE])
        else:
            end -= 1
            copy_row(table, end, table, row)
    table.tally[PATTERNS] = end
