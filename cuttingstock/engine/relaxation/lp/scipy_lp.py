"""An LP that scipy.optimize.linprog solves afresh each time."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.relaxation.lp.interface import TOLERANCE, Optimum, Vectors


class ScipyProgram:
    def __init__(self) -> None:
        self._matrix = sparse.csc_array((0, 0))
        self._costs, self._upper = np.empty(0), np.empty(0)
        self._row_bounds = np.empty((0, 2))

    def add_rows(self, rows: Vectors) -> None:
        shape = (len(rows.starts) - 1, len(self._costs))
        block = sparse.csr_array((rows.values, rows.indices, rows.starts), shape=shape)
        self._matrix = sparse.vstack([self._matrix, block], format="csc")
        free = np.tile([-np.inf, np.inf], (shape[0], 1))
        self._row_bounds = np.concatenate([self._row_bounds, free])

    def add_columns(self, costs: Floats, columns: Vectors) -> None:
        shape = (len(self._row_bounds), len(costs))
        block = sparse.csc_array((columns.values, columns.indices, columns.starts), shape=shape)
        self._matrix = sparse.hstack([self._matrix, block], format="csc")
        self._costs = np.concatenate([self._costs, costs])
        self._upper = np.concatenate([self._upper, np.full(len(costs), np.inf)])

    def drop_rows(self, indices: Ints) -> None:
        self._matrix = self._matrix[
            np.delete(np.arange(len(self._row_bounds), dtype=np.int64), indices)
        ]
        self._row_bounds = np.delete(self._row_bounds, indices, axis=0)

    def drop_columns(self, indices: Ints) -> None:
        kept = np.delete(np.arange(len(self._costs), dtype=np.int64), indices)
        self._matrix = self._matrix[:, kept]
        self._costs, self._upper = self._costs[kept], self._upper[kept]

    def set_row_bounds(self, indices: Ints, lower: Floats, upper: Floats) -> None:
        self._row_bounds[indices] = np.column_stack([lower, upper])

    def set_upper_bounds(self, indices: Ints, upper: Floats) -> None:
        self._upper[indices] = upper

    def set_costs(self, costs: Floats) -> None:
        self._costs = costs.copy()

    def solve(self, budget: Budget) -> Optimum | None:
        if budget.spent():
            return None
        # linprog takes <= rows only. Rows that ask for nothing and barred columns stay out.
        lower, upper = self._row_bounds.T
        at_least, at_most = np.flatnonzero(lower > 0), np.flatnonzero(upper < np.inf)
        usable = np.flatnonzero(self._upper > 0)
        matrix = self._matrix[:, usable].tocsr()
        result = linprog(
            self._costs[usable],
            A_ub=sparse.vstack([-matrix[at_least], matrix[at_most]]),
            b_ub=np.concatenate([-lower[at_least], upper[at_most]]),
            bounds=np.column_stack([np.zeros(len(usable)), self._upper[usable]]),
            method="highs-ds",
            options={
                "presolve": False,
                "time_limit": budget.remaining(),
                "dual_feasibility_tolerance": TOLERANCE,
            },
        )
        if result.status != 0:
            return None
        x, duals = np.zeros(len(self._costs)), np.zeros(len(lower))
        x[usable] = result.x
        duals[at_least] -= result.ineqlin.marginals[: len(at_least)]
        duals[at_most] += result.ineqlin.marginals[len(at_least) :]
        return Optimum(result.fun, x, duals)
