"""Glover and Zionts' enlarged D_s and D_k^s: look one or two variables ahead."""

from balas.kernels.additive import is_idle
from balas.kernels.compiled import kernel
from balas.kernels.layout import CHEAP_FORM, HUGE, NONE, PAIR_FORM, Search
from balas.kernels.trail import accept, fix, shift_slacks

# The pair form is quadratic. A pass gives up after this much work, so that slices stay short.
PASS_WORK = 2_000_000


@kernel
def find_cheapest_helpers(search: Search) -> None:
    """Note each row's two cheapest helpers among all free variables.

    The paper takes them from N_s, which is unsound: adding j can violate a new row that only
    a variable in E_s repairs.
    """
    for i in range(len(search.rows)):
        row = search.rows[i]
        row.cheapest, row.least_cost, row.second_cost = NONE, HUGE, HUGE
        search.state.work += row.free_end - row.start + 1
        for k in range(row.start, row.free_end):
            entry = search.by_row[k]
            if entry.value < 0:
                cost = search.columns[entry.column].cost
                row.second_cost = min(row.second_cost, max(cost, row.least_cost))
                if cost < row.least_cost:
                    row.cheapest, row.least_cost = entry.column, cost


@kernel
def repair_cost(search: Search, j: int, h: int) -> int:
    """c_h: the least that another variable than j and h adds, for the dearest violated row."""
    state = search.state
    if search.settings.enlarged_set == CHEAP_FORM:
        # The footnote's 1 in place of c_h, which needs every cost to be a positive integer.
        return 1 if state.least_cost > 0 else 0
    dearest = 0
    state.work += state.violated
    for place in range(state.violated):
        row = search.rows[search.violated[place]]
        taken = (row.cheapest == j) | (row.cheapest == h)
        dearest = max(dearest, row.second_cost if taken else row.least_cost)
    return dearest


@kernel
def leads_nowhere(search: Search, j: int, h: int) -> bool:
    """With j (and h) shifted in: take the point if it is feasible, else price its repair."""
    state = search.state
    if state.violated == 0 and state.cost < state.ceiling:
        accept(search, j, h)
        search.counters.lookahead_improvements += 1
    return bool(state.cost + repair_cost(search, j, h) >= state.ceiling)


@kernel
def every_pair_leads_nowhere(search: Search, j: int) -> bool:
    """The footnote's broader form: try J_s ∪ {j} ∪ {h} for each helper h of one violated row."""
    row = search.rows[search.violated[0]]
    for place in range(1, search.state.violated):
        if search.rows[search.violated[place]].helpers < row.helpers:
            row = search.rows[search.violated[place]]
    search.state.work += row.free_end - row.start
    for k in range(row.start, row.free_end):
        h = search.by_row[k].column
        if search.by_row[k].value < 0 and h != j:
            shift_slacks(search, h, 1)
            hopeless = leads_nowhere(search, j, h)
            shift_slacks(search, h, -1)
            if not hopeless:
                return False
    return True


@kernel
def exclude_enlarged_set(search: Search) -> None:
    state, counters, form = search.state, search.counters, search.settings.enlarged_set
    if form != CHEAP_FORM:
        find_cheapest_helpers(search)
    pass_end = state.work + PASS_WORK
    for place in range(state.free - 1, -1, -1):
        j = search.order[place]
        if state.work > pass_end:
            return
        state.work += search.columns[j].end - search.columns[j].start
        if is_idle(search, j):
            continue
        shift_slacks(search, j, 1)
        excluded = leads_nowhere(search, j, NONE)
        if excluded:
            counters.enlarged_set += not state.backtracked
            counters.enlarged_set_after_backtrack += state.backtracked
        elif form == PAIR_FORM:
            excluded = every_pair_leads_nowhere(search, j)
            counters.enlarged_pairs += excluded
        shift_slacks(search, j, -1)
        if excluded:
            fix(search, j, 0)
