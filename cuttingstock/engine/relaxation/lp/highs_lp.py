"""A HiGHS model that keeps its basis from one solve to the next."""

import highspy
import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.relaxation.lp.interface import TOLERANCE, Optimum, Vectors

DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4
OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,  # entries are small counts already
    "simplex_dual_edge_weight_strategy": 2,  # steepest edge: the dives' LPs are very degenerate
    "dual_feasibility_tolerance": TOLERANCE,
    "simplex_iteration_limit": 1000,  # a slice, after which Ctrl-C is heard
}
# Slices for each row, after which a solve is taken to be cycling.
SLICES_PER_ROW = 0.2


class HighsProgram:
    def __init__(self) -> None:
        self._model = highspy.Highs()
        for name, value in OPTIONS.items():
            self._model.setOptionValue(name, value)
        self._bounds_changed = False

    def add_rows(self, rows: Vectors) -> None:
        free = np.full(len(rows.starts) - 1, np.inf)
        self._model.addRows(len(free), -free, free, *_sparse(rows))

    def add_columns(self, costs: Floats, columns: Vectors) -> None:
        count = len(costs)
        self._model.addCols(
            count, costs, np.zeros(count), np.full(count, np.inf), *_sparse(columns)
        )

    def drop_rows(self, indices: Ints) -> None:
        self._model.deleteRows(len(indices), indices.astype(np.int32))

    def drop_columns(self, indices: Ints) -> None:
        self._model.deleteCols(len(indices), indices.astype(np.int32))

    def set_row_bounds(self, indices: Ints, lower: Floats, upper: Floats) -> None:
        for change in zip(indices.tolist(), lower.tolist(), upper.tolist(), strict=True):
            self._model.changeRowBounds(*change)
            self._bounds_changed = True

    def set_upper_bounds(self, indices: Ints, upper: Floats) -> None:
        if count := len(indices):
            self._model.changeColsBounds(count, indices.astype(np.int32), np.zeros(count), upper)
            self._bounds_changed = True

    def set_costs(self, costs: Floats) -> None:
        self._model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def solve(self, budget: Budget) -> Optimum | None:
        # New bounds leave the basis dual feasible; new columns leave it primal feasible.
        strategy = DUAL_SIMPLEX if self._bounds_changed else PRIMAL_SIMPLEX
        self._bounds_changed = False
        if not self._run(strategy, budget):
            self._model.clearSolver()
            if not self._run(DUAL_SIMPLEX, budget):
                return None
        solution = self._model.getSolution()
        x, duals = np.array(solution.col_value, float), np.array(solution.row_dual, float)
        return Optimum(self._model.getObjectiveValue(), x, duals)

    def _run(self, strategy: int, budget: Budget) -> bool:
        model = self._model
        model.setOptionValue("simplex_strategy", strategy)
        for _ in range(10 + int(SLICES_PER_ROW * model.getNumRow())):
            if budget.spent():
                break
            # HiGHS holds its limit against the time of all its runs together.
            model.setOptionValue("time_limit", model.getRunTime() + budget.remaining())
            model.run()
            if model.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                return bool(model.getModelStatus() == highspy.HighsModelStatus.kOptimal)
        return False


def _sparse(vectors: Vectors) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    starts, indices = vectors.starts[:-1].astype(np.int32), vectors.indices.astype(np.int32)
    return len(indices), starts, indices, vectors.values
