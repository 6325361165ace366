"""Renews the surrogate's weights from the LP of the current node."""

from balas.kernels.compiled import kernel
from balas.kernels.layout import NONE, Search, Tableau
from balas.kernels.pseudocost import learn
from balas.kernels.simplex import OPTIMAL, UNFINISHED, optimise, rebuild, useful_objective
from balas.kernels.surrogate import gap, weigh

# Both are in pivots for each row and column. Rounding errors pile up in an old tableau, and
# a node that needs this many pivots is cycling.
OLDEST_TABLEAU = 20
MOST_PIVOTS = 10


@kernel
def note_relaxed_point(search: Search, lp: Tableau) -> None:
    columns = len(search.columns)
    for k in range(columns):
        if lp.nonbasic[k].variable < columns:
            search.columns[lp.nonbasic[k].variable].relaxed = lp.nonbasic[k].value
    for i in range(len(lp.basic)):
        if lp.basic[i].variable < columns:
            search.columns[lp.basic[i].variable].relaxed = lp.basic[i].value


@kernel
def renew_weights(search: Search, lp: Tableau) -> bool:
    """Return False if the slice ended first; the next call goes on from there."""
    size = len(search.rows) + len(search.columns)
    if not lp.state.ready:
        rebuild(search, lp)
    outcome = optimise(search, lp, search.state.slice_end)
    if outcome == UNFINISHED and lp.state.spent < MOST_PIVOTS * size:
        return False
    weigh(search)
    note_relaxed_point(search, lp)
    search.counters.renewals += 1
    if search.state.nodes > 1 and lp.state.branched != NONE:
        reached = lp.state.objective if outcome == OPTIMAL else useful_objective(search)
        gain = reached - lp.state.parent_objective
        learn(lp, lp.state.branched, lp.state.branched_value, lp.state.parent_relaxed, gain)
    misled = outcome != OPTIMAL and gap(search.state) >= 0
    if lp.state.age > (1 if misled else OLDEST_TABLEAU) * size:
        lp.state.ready = False
    return True
