"""Builds the root node from a program's entries."""

from balas.arrays import Ints
from balas.kernels.compiled import entry, kernel
from balas.kernels.layout import FREE, HUGE, Search
from balas.kernels.surrogate import weigh


@kernel
def link_entries(search: Search, row_of: Ints, column_of: Ints, values: Ints) -> None:
    """Sort the entries by column and by row, each copy pointing at the other."""
    columns, rows = search.columns, search.rows
    for k in range(len(values)):
        columns[column_of[k]].end += 1
        rows[row_of[k]].free_end += 1
    total = 0
    for j in range(len(columns)):
        column = columns[j]
        column.start, total = total, total + column.end
        column.end = column.start
    total = 0
    for i in range(len(rows)):
        row = rows[i]
        row.start, total = total, total + row.free_end
        row.free_end = row.start
    for k in range(len(values)):
        column, row = columns[column_of[k]], rows[row_of[k]]
        down, across = search.by_column[column.end], search.by_row[row.free_end]
        down.row, down.value, down.twin = row_of[k], values[k], row.free_end
        across.column, across.value, across.twin = column_of[k], values[k], column.end
        column.end += 1
        row.free_end += 1


@kernel
def free_columns(search: Search) -> None:
    state = search.state
    state.free = len(search.columns)
    state.least_cost = HUGE
    for j in range(state.free):
        column = search.columns[j]
        column.value, column.place, search.order[j] = FREE, j, j
        state.free_primaries += column.primary
        state.total_cost += column.cost
        state.least_cost = min(state.least_cost, column.cost)
        state.greatest_cost = max(state.greatest_cost, column.cost)


@kernel
def measure_rows(search: Search) -> None:
    state = search.state
    state.queued = len(search.rows)
    for i in range(len(search.rows)):
        row = search.rows[i]
        row.slack = row.room = row.excess = row.limit
        for k in range(row.start, row.free_end):
            value = search.by_row[k].value
            row.room -= min(value, 0)
            row.excess -= max(value, 0)
            row.helpers += value < 0
            row.largest = max(row.largest, abs(value))
        row.magnitude = float(abs(row.limit) + row.room - row.excess + 1)
        row.queued, search.queue[i] = True, i
        state.unreachable += row.room < 0
        if row.slack < 0:
            row.place, search.violated[state.violated] = state.violated, i
            state.violated += 1


@entry
def start(search: Search, row_of: Ints, column_of: Ints, values: Ints) -> None:
    link_entries(search, row_of, column_of, values)
    free_columns(search)
    measure_rows(search)
    weigh(search)
