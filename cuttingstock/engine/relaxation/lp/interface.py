"""What the master asks of an LP solver."""

from typing import NamedTuple, Protocol

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core.budget import Budget

# A bar costs about 1, and the gaps that decide a proof go down to 1e-7 of a bar.
TOLERANCE = 1e-9


class Vectors(NamedTuple):
    """Sparse rows or columns: vector v has values[e] at indices[e], e in starts[v]:starts[v+1]."""

    starts: Ints
    indices: Ints
    values: Floats

    @classmethod
    def from_dense(cls, matrix: np.ndarray) -> "Vectors":
        vector, indices = matrix.nonzero()
        starts = np.searchsorted(vector, np.arange(len(matrix) + 1, dtype=np.int64))
        return cls(starts, indices, matrix[vector, indices].astype(float))


class Optimum(NamedTuple):
    value: float
    x: Floats
    duals: Floats  # reduced cost = cost - duals · column


class LinearProgram(Protocol):
    """Minimise costs · x, with each row between two bounds and 0 <= x <= upper."""

    def add_rows(self, rows: Vectors) -> None:
        """Append rows without bounds."""

    def add_columns(self, costs: Floats, columns: Vectors) -> None:
        """Append columns without an upper bound."""

    def drop_rows(self, indices: Ints) -> None: ...

    def drop_columns(self, indices: Ints) -> None: ...

    def set_row_bounds(self, indices: Ints, lower: Floats, upper: Floats) -> None: ...

    def set_upper_bounds(self, indices: Ints, upper: Floats) -> None: ...

    def set_costs(self, costs: Floats) -> None: ...

    def solve(self, budget: Budget) -> Optimum | None:
        """Return None if the budget ran out or the solver failed."""
