"""A small dual simplex method on a dense tableau, to renew the surrogate's weights in the tree.

Every column is between 0 and 1, so any basis becomes dual feasible by moving columns to their
other bound: each node starts from the last one's basis, and none is stored. Nothing is proved
here. A rounding error gives worse weights, never a wrong bound.
"""

import math

from balas.kernels.compiled import kernel, vector_kernel
from balas.kernels.layout import FREE, NONE, Search, Tableau

# Rows and costs are scaled so that their largest entry is 1; these are relative to that.
PRIMAL_TOLERANCE = 1e-7
DUAL_TOLERANCE = 1e-10
SMALLEST_PIVOT = 1e-8
ZERO = 1e-12
# Unequal costs prevent cycling. All the nudges together stay below this share of one cost unit.
PERTURBATION = 0.01
GOLDEN_RATIO = 0.6180339887498949
# Cells are updated with SIMD, so several count as one unit of work.
CELLS_PER_WORK = 8

OPTIMAL, CUT_OFF, UNFINISHED = range(3)


@kernel
def cost_unit(search: Search) -> float:
    return float(max(search.state.greatest_cost, 1))


@kernel
def perturbed_cost(search: Search, j: int) -> float:
    nudge = j * GOLDEN_RATIO - int(j * GOLDEN_RATIO)
    cost: float = search.columns[j].cost + PERTURBATION * (1 + nudge) / (2 * len(search.columns))
    return cost / cost_unit(search)


@kernel
def rebuild(search: Search, lp: Tableau) -> None:
    """Start again from the exact data, with the slacks as the basis."""
    columns = len(search.columns)
    for i in range(len(search.rows)):
        row, basic = search.rows[i], lp.basic[i]
        basic.variable, basic.value = columns + i, row.limit / max(row.largest, 1)
        basic.lower, basic.upper, basic.norm = 0.0, math.inf, 1.0
        for j in range(columns):
            lp.cells[i, j] = 0.0
    for j in range(columns):
        column, nonbasic = search.columns[j], lp.nonbasic[j]
        nonbasic.variable, nonbasic.value, nonbasic.reduced = j, 0.0, perturbed_cost(search, j)
        for k in range(column.start, column.end):
            entry = search.by_column[k]
            cell = entry.value / search.rows[entry.row].largest
            lp.cells[entry.row, j] = cell
            lp.basic[entry.row].norm += cell * cell
    lp.state.objective, lp.state.age, lp.state.ready = 0.0, 0, True
    search.state.work += lp.cells.size // CELLS_PER_WORK


@kernel
def move(lp: Tableau, k: int, step: float) -> None:
    """Change a nonbasic variable, and the basic ones with it."""
    lp.nonbasic[k].value += step
    lp.state.objective += step * lp.nonbasic[k].reduced
    for i in range(len(lp.basic)):
        lp.basic[i].value -= step * lp.cells[i, k]


@kernel
def take_bounds(search: Search, lp: Tableau) -> None:
    """Give the LP the node's fixed values, and put free columns where they are dual feasible."""
    columns = len(search.columns)
    for i in range(len(lp.basic)):
        basic = lp.basic[i]
        if basic.variable < columns:
            value = search.columns[basic.variable].value
            basic.lower, basic.upper = (1.0 if value == 1 else 0.0), (0.0 if value == 0 else 1.0)
    for k in range(columns):
        nonbasic = lp.nonbasic[k]
        if nonbasic.variable >= columns:
            continue
        target = float(search.columns[nonbasic.variable].value)
        nonbasic.direction = 0.0
        if target == FREE:
            target = nonbasic.value
            if abs(nonbasic.reduced) > DUAL_TOLERANCE:
                target = 1.0 if nonbasic.reduced < 0 else 0.0
            nonbasic.direction = 1 - 2 * target
        if target != nonbasic.value:
            move(lp, k, target - nonbasic.value)
            search.state.work += len(lp.basic)
    search.state.work += columns + len(lp.basic)


@kernel
def leaving_row(lp: Tableau) -> int:
    """The basic variable furthest outside its bounds, by the steepest edge."""
    chosen, steepest = NONE, 0.0
    for i in range(len(lp.basic)):
        basic = lp.basic[i]
        outside = max(basic.lower - basic.value, basic.value - basic.upper)
        if outside > PRIMAL_TOLERANCE and outside * outside > steepest * basic.norm:
            chosen, steepest = i, outside * outside / basic.norm
    return chosen


@kernel
def entering_column(lp: Tableau, r: int, sign: float) -> int:
    """Harris' ratio test: the largest pivot among those that nearly keep dual feasibility."""
    longest = math.inf
    for k in range(len(lp.nonbasic)):
        nonbasic = lp.nonbasic[k]
        rate = -sign * nonbasic.direction * lp.cells[r, k]
        if rate > SMALLEST_PIVOT:
            reduced = max(nonbasic.direction * nonbasic.reduced, 0.0)
            longest = min(longest, (reduced + DUAL_TOLERANCE) / rate)
    chosen, largest = NONE, SMALLEST_PIVOT
    for k in range(len(lp.nonbasic)):
        nonbasic = lp.nonbasic[k]
        rate = -sign * nonbasic.direction * lp.cells[r, k]
        if rate > largest and nonbasic.direction * nonbasic.reduced <= longest * rate:
            chosen, largest = k, rate
    return chosen


@vector_kernel
def eliminate(lp: Tableau, r: int, q: int) -> int:
    """Exchange row r and column q in the cells; return how many rows changed."""
    pivot_row = lp.cells[r]
    inverse = 1 / pivot_row[q]
    pivot_row[q], norm = 1.0, 1.0
    for k in range(len(pivot_row)):
        pivot_row[k] *= inverse
        norm += pivot_row[k] * pivot_row[k]
    lp.basic[r].norm = norm
    changed = 1
    for i in range(len(lp.basic)):
        if i == r:
            continue
        row = lp.cells[i]
        factor, row[q] = row[q], 0.0
        if abs(factor) > ZERO:
            norm = 1.0
            for k in range(len(row)):
                cell = row[k] - factor * pivot_row[k]
                row[k] = cell
                norm += cell * cell
            lp.basic[i].norm = norm
            changed += 1
    return changed


@kernel
def pivot(search: Search, lp: Tableau, r: int, q: int, sign: float) -> None:
    basic, nonbasic = lp.basic[r], lp.nonbasic[q]
    target = basic.lower if sign > 0 else basic.upper
    move(lp, q, (basic.value - target) / lp.cells[r, q])
    step = nonbasic.reduced / lp.cells[r, q]
    for k in range(len(lp.nonbasic)):
        lp.nonbasic[k].reduced -= step * lp.cells[r, k]
    basic.variable, nonbasic.variable = nonbasic.variable, basic.variable
    basic.value, nonbasic.value, nonbasic.reduced = nonbasic.value, target, -step
    nonbasic.direction = sign if basic.lower < basic.upper else 0.0
    basic.lower, basic.upper = 0.0, (1.0 if basic.variable < len(lp.nonbasic) else math.inf)
    cells = eliminate(lp, r, q) * len(lp.nonbasic)
    search.state.work += cells // CELLS_PER_WORK + len(lp.basic) + len(lp.nonbasic)
    search.counters.pivots += 1
    lp.state.age += 1
    lp.state.spent += 1


@kernel
def take_multipliers(search: Search, lp: Tableau, r: int, step: float) -> None:
    """Read the duals off the slacks, after a step along row r if that row proves infeasibility."""
    columns, unit = len(search.columns), cost_unit(search)
    for i in range(len(search.rows)):
        search.rows[i].multiplier = 0.0
    for k in range(columns):
        nonbasic = lp.nonbasic[k]
        if nonbasic.variable >= columns:
            row = search.rows[nonbasic.variable - columns]
            dual = nonbasic.reduced if r == NONE else nonbasic.reduced + step * lp.cells[r, k]
            row.multiplier = dual * unit / max(row.largest, 1)
    if r != NONE and lp.basic[r].variable >= columns:
        row = search.rows[lp.basic[r].variable - columns]
        row.multiplier = step * unit / max(row.largest, 1)


@kernel
def useful_objective(search: Search) -> float:
    """Above this, in the LP's units, the weights will close the node."""
    most: float = search.state.ceiling - 1 + 2 * PERTURBATION
    return most / cost_unit(search) + PRIMAL_TOLERANCE


@kernel
def optimise(search: Search, lp: Tableau, work_end: int) -> int:
    """Pivot towards the node's optimum, and leave the duals in the rows' multipliers."""
    take_bounds(search, lp)
    work_end = max(work_end, search.state.work)  # at least one pivot, however late it is
    enough = useful_objective(search)
    outcome, ray, step = CUT_OFF, NONE, 0.0
    while lp.state.objective <= enough:
        r = leaving_row(lp)
        if r == NONE or search.state.work > work_end:
            outcome = OPTIMAL if r == NONE else UNFINISHED
            break
        basic = lp.basic[r]
        sign = 1.0 if basic.value < basic.lower else -1.0
        q = entering_column(lp, r, sign)
        if q == NONE:
            outside = max(basic.lower - basic.value, basic.value - basic.upper)
            ray, step = r, sign * (2 * (enough - lp.state.objective) + 1) / outside
            break
        pivot(search, lp, r, q, sign)
    take_multipliers(search, lp, ray, step)
    return outcome
