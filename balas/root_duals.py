"""Surrogate weights from HiGHS' LP solver, for programs too large for the dense tableau."""

import numpy as np

from balas.arrays import Floats
from balas.limits import Limits
from balas.program import Program

# HiGHS keeps its basis between runs, so it is run in slices of about this many entry visits.
SLICE_WORK = 8_000_000
FEWEST_ITERATIONS = 20


def root_duals(program: Program, limits: Limits) -> Floats:
    """Return a multiplier for each row: the LP's duals, or as near as time allowed."""
    import highspy

    rows, columns = len(program.limit), len(program.cost)
    row, column, value = program.entries
    # HiGHS refuses very large coefficients.
    row_size = np.ones(rows)
    np.maximum.at(row_size, row, np.abs(value).astype(np.float64))
    cost_size = float(program.cost.max(initial=1))
    order = np.argsort(row, kind="stable")
    highs = highspy.Highs()
    iterations = max(FEWEST_ITERATIONS, SLICE_WORK // (len(row) + rows + columns))
    settings = {"output_flag": False, "presolve": "off", "simplex_iteration_limit": iterations}
    for name, setting in settings.items():
        highs.setOptionValue(name, setting)
    highs.addVars(columns, np.zeros(columns), np.ones(columns))
    highs.changeColsCost(columns, np.arange(columns, dtype=np.int32), program.cost / cost_size)
    highs.addRows(
        rows,
        np.full(rows, -highspy.kHighsInf, np.float64),
        program.limit / row_size,
        len(row),
        np.searchsorted(row[order], np.arange(rows, dtype=np.int64)).astype(np.int32),
        column[order].astype(np.int32),
        (value / row_size[row])[order],
    )
    # The allowance is far above what the simplex method needs, and ends any cycling.
    for _ in range(1 + 20 * (rows + columns) // iterations):
        if limits.expired():
            break
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            break
    duals = np.array(highs.getSolution().row_dual)
    if len(duals) != rows:
        return np.zeros(rows)
    weights: Floats = np.maximum(-np.nan_to_num(duals), 0.0) * cost_size / row_size
    return weights
