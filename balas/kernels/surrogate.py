"""The surrogate constraint: the objective plus a weighted sum of the rows, in exact integers.

For weights w ≥ 0 and reduced costs r = scale·c + wA, every point with slacks y has

    scale · c·x = r·x − w·b + w·y.

`state.bound` is the least that the right side can be below a node: it counts the reduced costs
of the choices made, and the slack that can no longer be used up. Any weights give a true bound.
"""

from balas.kernels.compiled import kernel
from balas.kernels.layout import FREE, HUGE, Record, Search
from balas.kernels.trail import fix

# The weighted sizes of all rows and costs add up to this, which leaves int64 room to spare.
WEIGHTED_SIZE = 2.0**60
# Larger multipliers than this are cut down, so that no float overflows.
LARGEST_MULTIPLIER = 1e30


@kernel
def round_weights(search: Search) -> None:
    state = search.state
    size = float(state.total_cost + 1)
    for i in range(len(search.rows)):
        row = search.rows[i]
        # Written so that a NaN becomes 0.
        row.multiplier = min(row.multiplier, LARGEST_MULTIPLIER) if row.multiplier > 0 else 0.0
        size += row.multiplier * row.magnitude
    factor = WEIGHTED_SIZE / size
    state.scale = max(int(factor), 1)
    factor = min(factor, float(state.scale))
    for i in range(len(search.rows)):
        search.rows[i].weight = int(search.rows[i].multiplier * factor)


@kernel
def weigh(search: Search) -> None:
    """Take the rows' multipliers as the weights, and work out the bound afresh."""
    state = search.state
    round_weights(search)
    bound = 0
    for i in range(len(search.rows)):
        row = search.rows[i]
        bound += row.weight * (max(row.excess, 0) - row.limit)
    for j in range(len(search.columns)):
        column = search.columns[j]
        reduced = state.scale * column.cost
        for k in range(column.start, column.end):
            entry = search.by_column[k]
            reduced += search.rows[entry.row].weight * entry.value
        column.reduced = reduced
        bound += min(reduced, 0) if column.value == FREE else reduced * column.value
    state.bound, state.widest = bound, HUGE
    state.work += len(search.by_column) + len(search.columns) + len(search.rows)


@kernel
def gap(state: Record) -> int:
    """How far the bound may still rise. Costs are integers, so z* − 1 is the most of use."""
    room: int = state.scale * (state.ceiling - 1) - state.bound
    return room


@kernel
def penalty(search: Search, j: int, value: int, enough: int) -> int:
    """How far fixing j would raise the bound; the sum stops once it exceeds `enough`."""
    column = search.columns[j]
    rise: int = max(column.reduced if value else -column.reduced, 0)
    search.state.work += column.end - column.start
    for k in range(column.start, column.end):
        if rise > enough:
            break
        entry = search.by_column[k]
        if (entry.value > 0) != (value == 1):
            row, size = search.rows[entry.row], abs(entry.value)
            rise += row.weight * min(max(row.excess + size, 0), size)
    return rise


@kernel
def fix_by_reduced_cost(search: Search) -> None:
    """Fix each variable whose reduced cost alone does not fit in the gap."""
    state = search.state
    if state.widest <= gap(state):
        return
    widest = 0
    state.work += state.free
    for place in range(state.free - 1, -1, -1):
        j = search.order[place]
        reduced = search.columns[j].reduced
        if abs(reduced) <= gap(state):
            widest = max(widest, abs(reduced))
            continue
        fix(search, j, 1 if reduced < 0 else 0)
        search.counters.reduced_cost_fixing += 1
        if state.unreachable:
            return
    state.widest = widest


@kernel
def fix_by_excess(search: Search, i: int) -> None:
    """Fix each variable of the row that would leave more weighted slack than fits in the gap."""
    state, row = search.state, search.rows[i]
    if row.weight == 0 or row.excess + row.largest <= 0:
        return
    state.work += row.free_end - row.start
    for k in range(row.free_end - 1, row.start - 1, -1):
        entry = search.by_row[k]
        if row.excess + abs(entry.value) > 0:
            loosening = 1 if entry.value < 0 else 0
            if penalty(search, entry.column, loosening, gap(state)) > gap(state):
                fix(search, entry.column, 1 - loosening)
                search.counters.reduced_cost_fixing += 1
                if state.unreachable:
                    return
