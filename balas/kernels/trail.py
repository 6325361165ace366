"""Fixes and frees variables. The work is proportional to the column, never to the program.

Fixing a variable moves it, and its entry in each row, just behind the free ones. So a loop that
fixes variables runs backwards, and freeing them in reverse order only moves the ends back.
"""

from balas.kernels.compiled import kernel
from balas.kernels.layout import FREE, Search


@kernel
def shift_slacks(search: Search, j: int, sign: int) -> None:
    """Add column j to J_s (sign 1) or take it out (-1), as far as cost and slacks go."""
    state, column = search.state, search.columns[j]
    state.cost += sign * column.cost
    state.work += column.end - column.start
    for k in range(column.start, column.end):
        entry = search.by_column[k]
        row = search.rows[entry.row]
        was_violated = row.slack < 0
        row.slack -= sign * entry.value
        if row.slack < 0 and not was_violated:
            row.place, search.violated[state.violated] = state.violated, entry.row
            state.violated += 1
        elif row.slack >= 0 and was_violated:
            state.violated -= 1
            last = search.violated[state.violated]
            search.violated[row.place], search.rows[last].place = last, row.place


@kernel
def fix(search: Search, j: int, value: int) -> None:
    state, column = search.state, search.columns[j]
    column.value = value
    state.free -= 1
    last = search.order[state.free]
    search.order[column.place], search.columns[last].place = last, column.place
    search.order[state.free], column.place = j, state.free
    state.free_primaries -= column.primary
    state.bound += max(column.reduced if value else -column.reduced, 0)
    state.work += 2 * (column.end - column.start) + 2
    for k in range(column.start, column.end):
        entry = search.by_column[k]
        row = search.rows[entry.row]
        row.free_end -= 1
        here, behind = search.by_row[entry.twin], search.by_row[row.free_end]
        here.column, here.value, here.twin = behind.column, behind.value, behind.twin
        search.by_column[behind.twin].twin = entry.twin
        behind.column, behind.value, behind.twin = j, entry.value, k
        entry.twin = row.free_end
        row.helpers -= entry.value < 0
        size = abs(entry.value)
        if (entry.value > 0) == (value == 1):
            if 0 <= row.room < size:
                state.unreachable += 1
                row.conflicts += 1
            row.room -= size
            may_force = row.room < row.largest
        else:
            row.excess += size
            state.bound += row.weight * min(max(row.excess, 0), size)
            may_force = row.weight > 0 and row.excess + row.largest > 0
        if may_force and not row.queued:
            row.queued, search.queue[state.queued] = True, entry.row
            state.queued += 1
    if value:
        shift_slacks(search, j, 1)


@kernel
def undo(search: Search, free: int) -> None:
    """Free the latest fixed variables until that many are free."""
    state = search.state
    for place in range(state.queued):
        search.rows[search.queue[place]].queued = False
    state.queued = 0
    for place in range(state.free, free):
        j = search.order[place]
        column = search.columns[j]
        value, column.value = column.value, FREE
        state.free_primaries += column.primary
        state.bound -= max(column.reduced if value else -column.reduced, 0)
        state.work += column.end - column.start + 1
        for k in range(column.start, column.end):
            entry = search.by_column[k]
            row = search.rows[entry.row]
            row.free_end += 1
            row.helpers += entry.value < 0
            size = abs(entry.value)
            if (entry.value > 0) == (value == 1):
                row.room += size
                state.unreachable -= 0 <= row.room < size
            else:
                state.bound -= row.weight * min(max(row.excess, 0), size)
                row.excess -= size
        if value:
            shift_slacks(search, j, -1)
    state.free = free


@kernel
def accept(search: Search, extra: int, second_extra: int) -> None:
    """Make J_s the incumbent, with the free variables whose slacks have been shifted in."""
    for j in range(len(search.columns)):
        column = search.columns[j]
        column.best = (column.value == 1) | (j == extra) | (j == second_extra)
    search.state.ceiling = search.state.cost
    search.state.work += len(search.columns)
    search.counters.improvements += 1
