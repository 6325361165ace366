"""Applies the tests that are switched on to one node, until none has more to say."""

from balas.kernels.additive import (
    enter_at_equality,
    exclude_ceiling_set,
    fails_reach_test,
    propagate,
)
from balas.kernels.compiled import kernel
from balas.kernels.enlarged import exclude_enlarged_set
from balas.kernels.layout import NONE, NOT_ENLARGED, Search
from balas.kernels.ratio import fails_ratio_test
from balas.kernels.surrogate import fix_by_excess, fix_by_reduced_cost, gap
from balas.kernels.trail import accept

OPEN, CLOSED, PAUSED = range(3)


@kernel
def is_closed(search: Search) -> bool:
    """Whether nothing better lies below the node, once it has been accepted if it is feasible."""
    state, settings = search.state, search.settings
    if state.cost >= state.ceiling:
        return True
    if settings.reach_test and fails_reach_test(search):
        return True
    if settings.surrogate and gap(state) < 0:
        search.counters.surrogate += 1
        return True
    if state.violated == 0:
        accept(search, NONE, NONE)
        return True
    return False


@kernel
def examine_next_row(search: Search) -> None:
    state, settings = search.state, search.settings
    state.queued -= 1
    i = search.queue[state.queued]
    if settings.equality_case:
        enter_at_equality(search, i)
    if settings.propagation:
        propagate(search, i)
    if settings.surrogate and settings.reduced_cost_fixing:
        fix_by_excess(search, i)
    # Only now: what the row itself forced need not bring it back.
    search.rows[i].queued = False


@kernel
def examine(search: Search) -> int:
    """Cheap tests come first, and run again whenever a dearer one has fixed a variable."""
    state, settings = search.state, search.settings
    while not is_closed(search):
        state.work += 4
        if state.work > state.slice_end:
            return PAUSED
        if state.queued:
            examine_next_row(search)
            continue
        free = state.free
        if settings.surrogate and settings.reduced_cost_fixing:
            fix_by_reduced_cost(search)
        if settings.ceiling_set and state.free == free:
            exclude_ceiling_set(search)
        if settings.ratio_test and state.free == free and fails_ratio_test(search):
            break
        if settings.enlarged_set != NOT_ENLARGED and state.free == free:
            exclude_enlarged_set(search)
        if state.free == free:
            return OPEN
    return CLOSED
