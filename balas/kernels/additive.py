"""The tests of Balas' additive algorithm (1965), and propagation, which generalises one."""

from balas.kernels.compiled import kernel
from balas.kernels.layout import Search
from balas.kernels.trail import fix


@kernel
def exclude_ceiling_set(search: Search) -> None:
    """D_s: a variable whose cost alone brings z_s to z* is 0 in all that follows."""
    state = search.state
    allowance = state.ceiling - state.cost
    if state.greatest_cost < allowance:
        return
    state.work += state.free
    for place in range(state.free - 1, -1, -1):
        j = search.order[place]
        if search.columns[j].cost >= allowance:
            fix(search, j, 0)
            search.counters.ceiling_set += 1


@kernel
def is_idle(search: Search, j: int) -> bool:
    """E_s: the variable helps no violated row. It stays free, since a later row may need it."""
    column = search.columns[j]
    for k in range(column.start, column.end):
        entry = search.by_column[k]
        if entry.value < 0 and search.rows[entry.row].slack < 0:
            return False
    return True


@kernel
def fails_reach_test(search: Search) -> bool:
    """(22), and (27) after a backtrack: all its helpers together cannot repair some row."""
    state = search.state
    if state.unreachable == 0:
        return False
    if state.backtracked:
        search.counters.relation_27 += 1
    else:
        search.counters.relation_22 += 1
    return True


@kernel
def enter_at_equality(search: Search, i: int) -> None:
    """Where (22) or (27) holds with equality, every helper of the row must enter."""
    row = search.rows[i]
    if row.room != 0 or row.slack >= 0:
        return
    search.state.work += row.free_end - row.start
    for k in range(row.free_end - 1, row.start - 1, -1):
        if search.by_row[k].value < 0:
            fix(search, search.by_row[k].column, 1)
            search.counters.equality_case += 1


@kernel
def propagate(search: Search, i: int) -> None:
    """Fix each variable whose other value would take more than the row's room."""
    row = search.rows[i]
    if not 0 <= row.room < row.largest:
        return
    search.state.work += row.free_end - row.start
    for k in range(row.free_end - 1, row.start - 1, -1):
        entry = search.by_row[k]
        if abs(entry.value) > row.room:
            fix(search, entry.column, 1 if entry.value < 0 else 0)
            search.counters.propagation += 1
