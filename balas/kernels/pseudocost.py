"""Branches on the fractional variable of the LP that has raised its objective most so far."""

from balas.kernels.compiled import kernel
from balas.kernels.layout import FREE, NONE, Search, Tableau
from balas.kernels.simplex import CUT_OFF, optimise, useful_objective

FRACTIONAL = 1e-6
# A pseudocost is trusted after this many observations; until then both sides are tried out.
RELIABLE_TRIALS = 2
# Trials at one node stop after this much work, so that slices stay short.
TRIAL_WORK = 3_000_000
# Keeps a side that gains nothing from hiding what the other side gains.
LEAST_GAIN = 1e-9


@kernel
def learn(lp: Tableau, j: int, value: int, relaxed: float, gain: float) -> None:
    distance = abs(value - relaxed)
    if distance > FRACTIONAL:
        pseudocost = lp.pseudocosts[j, value]
        pseudocost.gain += max(gain, 0.0) / distance
        pseudocost.trials += 1


@kernel
def expected_gain(search: Search, lp: Tableau, j: int, value: int, work_end: int) -> float:
    """What fixing j should add to the objective, by a trial while its record is short."""
    column, pseudocost = search.columns[j], lp.pseudocosts[j, value]
    if pseudocost.trials < RELIABLE_TRIALS and search.state.work < work_end:
        column.value = value
        outcome = optimise(search, lp, work_end)
        column.value = FREE
        reached = useful_objective(search) if outcome == CUT_OFF else lp.state.objective
        learn(lp, j, value, column.relaxed, reached - lp.state.parent_objective)
    gain: float = abs(value - column.relaxed) * pseudocost.gain / max(pseudocost.trials, 1)
    return max(gain, LEAST_GAIN)


@kernel
def pseudocost_choice(search: Search, lp: Tableau) -> tuple[int, int]:
    """Return a variable and the value to try first; if none is fractional, one that is at 1."""
    chosen, value, best = NONE, 1, 0.0
    work_end = search.state.work + TRIAL_WORK
    search.state.work += search.state.free
    for place in range(search.state.free):
        j = search.order[place]
        relaxed = search.columns[j].relaxed
        if FRACTIONAL < relaxed < 1 - FRACTIONAL:
            down = expected_gain(search, lp, j, 0, work_end)
            up = expected_gain(search, lp, j, 1, work_end)
            if down * up > best:
                chosen, value, best = j, (1 if up <= down else 0), down * up
        elif chosen == NONE and relaxed > 0.5:
            chosen = j
    return chosen, value
