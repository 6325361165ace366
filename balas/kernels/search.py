"""The depth-first search, in slices that return to Python."""

from balas.kernels.branching import balas_choice, fewest_choice, primary_choice
from balas.kernels.compiled import entry, kernel
from balas.kernels.layout import (
    BALAS_RULE,
    HUGE,
    NEW_NODE,
    NONE,
    PSEUDOCOST_RULE,
    TESTING,
    WEIGHING,
    Record,
    Search,
    Tableau,
)
from balas.kernels.node import OPEN, PAUSED, examine
from balas.kernels.pseudocost import pseudocost_choice
from balas.kernels.renewal import renew_weights
from balas.kernels.trail import fix, undo

# What a node costs beside the entries that it visits, in units of work.
NODE_WORK = 20


@kernel
def in_first_stage(state: Record, settings: Record) -> bool:
    return bool(settings.two_stage and state.free_primaries > 0)


@kernel
def note_branching(simplex: Record, frame: Record, value: int) -> None:
    simplex.branched, simplex.branched_value, simplex.spent = frame.column, value, 0
    simplex.parent_objective, simplex.parent_relaxed = frame.objective, frame.relaxed


@kernel
def descend(search: Search, lp: Tableau) -> bool:
    """Fix one more variable; return False if none can help."""
    state, settings = search.state, search.settings
    j, value, objective = NONE, 1, lp.state.objective
    if in_first_stage(state, settings):
        j = primary_choice(search)
        search.counters.first_stage_nodes += 1
    elif settings.branching == BALAS_RULE:
        j = balas_choice(search)
    else:
        if settings.branching == PSEUDOCOST_RULE and settings.renew_surrogate:
            lp.state.parent_objective = objective
            j, value = pseudocost_choice(search, lp)
        if j == NONE:
            j, value = fewest_choice(search), 1
    if j == NONE:
        return False
    frame = search.frames[state.depth]
    frame.column, frame.value, frame.free, frame.widest = j, value, state.free, state.widest
    frame.objective, frame.relaxed = objective, search.columns[j].relaxed
    state.depth += 1
    state.backtracked = False
    if settings.renew_surrogate:
        note_branching(lp.state, frame, value)
    fix(search, j, value)
    return True


@kernel
def backtrack(search: Search, lp: Tableau) -> None:
    """Return to the latest branching and cancel its choice, which joins Balas' set C."""
    state = search.state
    if state.depth == 0:
        state.finished = True
        return
    state.depth -= 1
    frame = search.frames[state.depth]
    undo(search, frame.free)
    state.widest, state.backtracked = frame.widest, True
    if search.settings.renew_surrogate:
        state.widest = HUGE
        note_branching(lp.state, frame, 1 - frame.value)
    fix(search, frame.column, 1 - frame.value)
    search.counters.cancelled += 1


@kernel
def count_closed_node(search: Search) -> None:
    """Credit the ideas that cut through other tests rather than by a test of their own."""
    state, counters = search.state, search.counters
    counters.first_stage_cuts += in_first_stage(state, search.settings)
    if state.required_row != NONE and search.rows[state.required_row].room < 0:
        counters.require_any += 1
    if counters.improvements == 0 and state.ceiling <= state.total_cost:
        counters.starting_ceiling += 1


@entry
def advance(search: Search, lp: Tableau, work: int, node_limit: int) -> bool:
    """Search for about that much work. Return whether another slice is needed."""
    state = search.state
    state.slice_end = state.work + work
    while not state.finished:
        if state.phase == NEW_NODE:
            if state.nodes >= node_limit:
                return False
            if state.nodes > 0:
                state.wants_weights = search.settings.renew_surrogate
            state.nodes += 1
            state.work += NODE_WORK
        elif state.phase == WEIGHING:
            if not renew_weights(search, lp):
                return True
            state.wants_weights = False
        state.phase = TESTING
        verdict = examine(search)
        if verdict == PAUSED:
            return True
        if verdict == OPEN and state.wants_weights:
            state.phase = WEIGHING
            continue
        state.phase = NEW_NODE
        if verdict != OPEN or not descend(search, lp):
            count_closed_node(search)
            backtrack(search, lp)
    return False
