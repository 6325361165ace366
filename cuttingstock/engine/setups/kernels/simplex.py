"""The primal simplex on a dense inverse, for an LP of at most a few hundred rows.

Its variables are the bars of each pattern. Its rows are the open items, which must be met, and
then the stocks, which must not be exceeded. Its results only guide a heuristic.
"""

from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner
from cuttingstock.engine.setups.kernels.rest import STOCK, WIDTH, Pool, Rest, rate

# The fields of `Lp.state`.
ITEM_ROWS, ROWS, PATTERNS, USABLE, WORK = range(5)
LP_FIELDS = 5
# A missing piece costs this many set-ups.
ARTIFICIAL_COST = 50.0
# What making all the extras of an item costs, in set-ups. It stands in for their limit.
EXTRAS_COST = 0.2
TOLERANCE = 1e-7
# Each row is raised by a different share of this, so that no pivots tie.
PERTURBATION = 1e-6
PIVOTS_PER_ROW = 30


class Lp(NamedTuple):
    """A variable is a pattern, or -1 - r for row r's slack, or -1 - ROWS - r for its surplus."""

    state: Ints
    row_of: Ints  # of each item, or -1
    usable: Ints  # the patterns that can still be cut
    members: Ints  # the variable at each place of the basis
    inverse: Floats  # [row, place]
    values: Floats
    duals: Floats
    surplus_costs: Floats
    direction: Floats


@inner
def restart(rest: Rest, pool: Pool, lp: Lp, spare: float) -> None:
    """Start from slacks alone, over the patterns that the rest allows."""
    rows = 0
    for item in range(len(rest.needs)):
        lp.row_of[item] = rows if rest.allowed[item] else -1
        if rest.allowed[item]:
            need = max(0, rest.needs[item])
            extras = rest.allowed[item] - need
            lp.surplus_costs[rows] = EXTRAS_COST / extras if extras else ARTIFICIAL_COST
            lp.values[rows], lp.duals[rows] = need, ARTIFICIAL_COST
            rows += 1
    lp.state[ITEM_ROWS] = rows
    for supply in rest.supplies:
        lp.values[rows], lp.duals[rows] = supply + rows * PERTURBATION, 0.0
        rows += 1
    lp.state[ROWS], lp.state[USABLE] = rows, 0
    for row in range(rows):
        lp.members[row] = -1 - row
        lp.values[row] += PERTURBATION * (0.5 + (row * 0.618) % 0.5)
        for place in range(rows):
            lp.inverse[row, place] = row == place
    for p in range(lp.state[PATTERNS]):
        if rate(rest, pool, p, spare):
            lp.usable[lp.state[USABLE]] = p
            lp.state[USABLE] += 1
    lp.state[WORK] += rows * rows + 30 * lp.state[PATTERNS]


@inner
def reduced_cost(pool: Pool, lp: Lp, p: int) -> float:
    reduced = pool.costs[p] - lp.duals[lp.state[ITEM_ROWS] + pool.heads[p, STOCK]]
    for cut in range(pool.heads[p, WIDTH]):
        reduced -= pool.counts[p, cut] * lp.duals[lp.row_of[pool.items[p, cut]]]
    return float(reduced)


@inner
def optimise(pool: Pool, lp: Lp) -> None:
    rows = lp.state[ROWS]
    for _ in range(PIVOTS_PER_ROW * rows):
        variable, reduced = entering(pool, lp)
        lp.state[WORK] += 5 * lp.state[USABLE] + rows * rows // 4
        if reduced > -TOLERANCE:
            return
        find_direction(pool, lp, variable)
        place = leaving(lp)
        if place < 0:
            return
        pivot(lp, variable, place, reduced)


@inner
def entering(pool: Pool, lp: Lp) -> tuple[int, float]:
    """Return the variable with the least reduced cost, and that cost."""
    best, least, rows = 0, 0.0, lp.state[ROWS]
    for row in range(rows):
        is_item = row < lp.state[ITEM_ROWS]
        slack = (ARTIFICIAL_COST if is_item else 0.0) - lp.duals[row]
        if slack < least:
            best, least = -1 - row, slack
        if is_item and lp.surplus_costs[row] + lp.duals[row] < least:
            best, least = -1 - rows - row, lp.surplus_costs[row] + lp.duals[row]
    for at in range(lp.state[USABLE]):
        reduced = reduced_cost(pool, lp, lp.usable[at])
        if reduced < least:
            best, least = lp.usable[at], reduced
    return best, least


@inner
def find_direction(pool: Pool, lp: Lp, variable: int) -> None:
    rows = lp.state[ROWS]
    for place in range(rows):
        lp.direction[place] = 0.0
    if variable < 0:
        add_row(lp, (-1 - variable) % rows, 1.0 if variable >= -rows else -1.0)
        return
    add_row(lp, lp.state[ITEM_ROWS] + pool.heads[variable, STOCK], 1.0)
    for cut in range(pool.heads[variable, WIDTH]):
        add_row(lp, lp.row_of[pool.items[variable, cut]], float(pool.counts[variable, cut]))


@inner
def add_row(lp: Lp, row: int, times: float) -> None:
    for place in range(lp.state[ROWS]):
        lp.direction[place] += times * lp.inverse[row, place]


@inner
def leaving(lp: Lp) -> int:
    best, least = -1, 1e300
    for place in range(lp.state[ROWS]):
        if lp.direction[place] > TOLERANCE:
            ratio = max(0.0, lp.values[place]) / lp.direction[place]
            if ratio < least:
                best, least = place, ratio
    return best


@inner
def pivot(lp: Lp, variable: int, place: int, reduced: float) -> None:
    rows, direction = lp.state[ROWS], lp.direction
    scale = 1 / direction[place]
    step = max(0.0, lp.values[place]) * scale
    for other in range(rows):
        lp.values[other] -= step * direction[other]
    lp.values[place], lp.members[place] = step, variable
    for row in range(rows):
        entries = lp.inverse[row]
        factor = entries[place] * scale
        if factor != 0:
            for other in range(rows):
                entries[other] -= factor * direction[other]
            entries[place] = factor
            lp.duals[row] += reduced * factor


@inner
def objective(pool: Pool, lp: Lp) -> tuple[float, float]:
    """Return the set-ups that the LP needs, and the pieces by which it misses the quantities."""
    setups, missed, rows = 0.0, 0.0, lp.state[ROWS]
    for place in range(rows):
        variable = lp.members[place]
        if variable >= 0:
            setups += lp.values[place] * pool.costs[variable]
        elif variable >= -lp.state[ITEM_ROWS] or (
            variable < -rows and lp.surplus_costs[-1 - rows - variable] == ARTIFICIAL_COST
        ):
            missed += lp.values[place]
    return setups, missed
