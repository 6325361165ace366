"""The rules that choose the next variable without an LP. NONE means that no variable can help."""

import math

from balas.kernels.additive import is_idle
from balas.kernels.compiled import kernel
from balas.kernels.layout import FREE, HUGE, NONE, Search
from balas.kernels.surrogate import penalty

# Reduced costs that differ by less than this share of the greatest cost are the LP's noise.
COST_RESOLUTION = 2**20


@kernel
def infeasibility_change(search: Search, j: int) -> int:
    """v_j = Σ min(0, y_i − a_ij), less the Σ min(0, y_i) that all variables share."""
    column = search.columns[j]
    change = 0
    for k in range(column.start, column.end):
        entry = search.by_column[k]
        slack = search.rows[entry.row].slack
        change += min(0, slack - entry.value) - min(0, slack)
    return change


@kernel
def balas_choice(search: Search) -> int:
    """The variable of N_s with the largest v_j; on a tie the cheapest, then the first."""
    chosen, best = NONE, (0, 0, 0)
    for place in range(search.state.free):
        j = search.order[place]
        column = search.columns[j]
        search.state.work += 2 * (column.end - column.start) + 1
        if search.settings.idle_set and is_idle(search, j):
            search.counters.idle_set += 1
            continue
        merit = (infeasibility_change(search, j), -column.cost, -j)
        if chosen == NONE or merit > best:
            chosen, best = j, merit
    return chosen


@kernel
def scarcest_row(search: Search) -> int:
    """The violated row with the fewest helpers; on a tie, the one with the greatest weight.

    A row that has often been beyond repair counts as scarcer. The square root damps that: at full
    strength it helps long proofs no more, and makes short searches worse.
    """
    chosen, fewest, heaviest = NONE, math.inf, 0
    search.state.work += search.state.violated
    for place in range(search.state.violated):
        i = search.violated[place]
        row = search.rows[i]
        helpers = row.helpers / math.sqrt(1.0 + row.conflicts)
        if helpers < fewest or (helpers == fewest and row.weight > heaviest):
            chosen, fewest, heaviest = i, helpers, row.weight
    return chosen


@kernel
def fewest_choice(search: Search) -> int:
    """The scarcest row's helper that raises the bound least; on a tie, the one that helps most."""
    state, row = search.state, search.rows[scarcest_row(search)]
    grain = state.scale * state.greatest_cost // COST_RESOLUTION + 1
    chosen, best, enough = NONE, (0, 0, 0), HUGE
    state.work += row.free_end - row.start
    for k in range(row.start, row.free_end):
        entry = search.by_row[k]
        if entry.value > 0:
            continue
        rise = penalty(search, entry.column, 1, enough)
        if rise <= enough:
            rise += min(search.columns[entry.column].reduced, 0)
            rank = ((rise + grain // 2) // grain, max(entry.value, row.slack), entry.column)
            if chosen == NONE or rank < best:
                chosen, best, enough = entry.column, rank, max(rise, 0) + grain
    return chosen


@kernel
def primary_choice(search: Search) -> int:
    """The first stage of the two-stage search: the next primary variable, in a fixed order.

    Its bookkeeping is the one three-valued vector `columns.value`. Each primary variable is free,
    then 1 as in the known solution, then 0. Every test applies to it as to any other node.
    """
    for j in range(len(search.columns)):
        if search.columns[j].primary and search.columns[j].value == FREE:
            search.state.work += j
            return j
    return NONE
