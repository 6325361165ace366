"""Reads arguments in the forms that scipy.optimize.milp takes, and refuses bad ones by name."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from balas.arrays import NO_INTS, Entries, Floats, Ints, Numbers, as_floats, is_long, join
from balas.errors import ModelError


@dataclass(frozen=True)
class Names:
    """What messages call the variables."""

    variables: Sequence[str] | None = None

    def __getitem__(self, index: int) -> str:
        return f"variable {index if self.variables is None else self.variables[index]}"


class Side(NamedTuple):
    """The finite limits on one side of the rows."""

    rows: Ints
    limits: Numbers


class Constraints(NamedTuple):
    entries: Entries
    rows: int
    lower: list[Side]
    upper: list[Side]


def first(flags: Any) -> int:
    return int(np.argmax(flags))


def numbers(given: Any, what: str) -> Numbers:
    """Return int64 for integers, and else float64, but round no integer above 2**53."""
    try:
        array = np.asarray(given)
        if array.dtype.kind in "bi" or (array.dtype.kind == "u" and (array < 2**63).all()):
            return array.astype(np.int64, copy=False)
        if array.dtype.kind in "ufO":
            return keeping_long_integers(as_floats(array), given)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ModelError(f"{what} must be an array of real numbers")


def keeping_long_integers(floats: Floats, given: Any) -> Numbers:
    long = is_long(floats)
    if not long.any():
        return floats
    kept = floats.astype(object)
    kept[long] = [int(number) for number in np.asarray(given, object)[long]]
    return kept


def vector(given: Any, size: int, what: str, *, broadcast: bool = True) -> Numbers:
    array = numbers(given, what)
    if broadcast and array.size == 1 and array.ndim <= 1:
        array = array.repeat(size)
    if array.shape != (size,):
        raise ModelError(f"{what} has shape {array.shape}, but {size} values are needed")
    if array.dtype.kind != "i" and (missing := np.isnan(as_floats(array))).any():
        raise ModelError(f"{what} is NaN at index {first(missing)}")
    return array


def read_costs(c: Any) -> Numbers:
    costs = np.atleast_1d(numbers(c, "c"))
    if costs.ndim != 1:
        raise ModelError(f"c has shape {costs.shape}, but must have one dimension")
    if not (finite := np.isfinite(as_floats(costs))).all():
        index = first(~finite)
        raise ModelError(f"c is {spelt(costs[index])} at index {index}")
    return costs


def spelt(value: float) -> str:
    return "NaN" if math.isnan(value) else str(value)


def read_names(names: Sequence[str] | None, size: int) -> Names:
    if names is not None and len(names) != size:
        raise ModelError(f"names has {len(names)} entries, but c has {size}")
    return Names(names)


def require_integers(integrality: Any, size: int, names: Names) -> None:
    if integrality is None:
        return
    kinds = vector(integrality, size, "integrality")
    if (kinds != 1).any():
        index = first(kinds != 1)
        known = {0: "continuous", 2: "semi-continuous", 3: "semi-integer"}
        kind = known.get(kinds[index], f"of integrality {kinds[index]}")
        raise ModelError(f"{names[index]} is {kind}: every variable must be an integer")


def read_bounds(bounds: Any, size: int, names: Names) -> tuple[Numbers, Numbers]:
    if bounds is None:
        return np.zeros(size, np.int64), np.ones(size, np.int64)
    try:
        lb, ub = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
    except (TypeError, ValueError):
        raise ModelError("bounds must be a Bounds or a pair (lb, ub)") from None
    lower, upper = vector(lb, size, "bounds.lb"), vector(ub, size, "bounds.ub")
    for side, word in ((lower, "lower"), (upper, "upper")):
        if side.dtype.kind != "i" and (infinite := np.isinf(as_floats(side))).any():
            name = names[first(infinite)]
            raise ModelError(f"{name} is unbounded: give it a finite {word} bound")
    return lower, upper


def read_matrix(matrix: Any, columns: int, what: str) -> tuple[Entries, int]:
    sparse = hasattr(matrix, "tocsc")
    if not sparse:
        matrix = np.atleast_2d(numbers(matrix, what))
    elif matrix.ndim == 1:
        matrix = matrix.reshape(1, -1)
    if matrix.ndim != 2 or matrix.shape[1] != columns:
        raise ModelError(f"{what} has shape {matrix.shape}, but c has {columns} entries")
    if sparse:
        entries = sparse_entries(matrix.tocsc(), what)
    else:
        row, column = np.divmod(np.flatnonzero(matrix != 0), max(columns, 1))
        entries = Entries(row, column, matrix[row, column])
    if (
        entries.value.dtype.kind != "i"
        and not (finite := np.isfinite(as_floats(entries.value))).all()
    ):
        row, column, value = (part[first(~finite)] for part in entries)
        raise ModelError(f"{what} is {spelt(float(value))} in row {row}, column {column}")
    return entries, matrix.shape[0]


def sparse_entries(matrix: Any, what: str) -> Entries:
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    column = np.arange(matrix.shape[1], dtype=np.int64).repeat(np.diff(matrix.indptr))
    entries = Entries(matrix.indices.astype(np.int64), column, numbers(matrix.data, what))
    return entries if entries.value.all() else entries.where(entries.value != 0)


def is_constraint(item: Any) -> bool:
    """Tell a constraint from the matrix of a bare (A, lb, ub)."""
    if isinstance(item, tuple | list) and 1 <= len(item) <= 3:
        head = item[0]
        if isinstance(head, tuple | list):
            return len(head) > 0 and (len(item) > 1 or not isinstance(head[0], Real))
        return getattr(head, "ndim", 0) > 0
    return hasattr(item, "lb")


def constraint_triples(constraints: Any) -> list[tuple[Any, ...]]:
    if constraints is None:
        return []
    if not isinstance(constraints, tuple | list):
        constraints = [constraints]
    elif constraints and not any(hasattr(item, "lb") for item in constraints):
        several = len(constraints) > 3 or all(map(is_constraint, constraints))
        constraints = constraints if several else [constraints]
    triples: list[tuple[Any, ...]] = []
    for item in constraints:
        if hasattr(item, "lb") and hasattr(item, "A"):
            triples.append((item.A, item.lb, item.ub))
        elif isinstance(item, tuple | list) and 1 <= len(item) <= 3:
            triples.append((*item, *(None, -np.inf, np.inf)[len(item) :]))
        else:
            raise ModelError("constraints must be LinearConstraints or tuples (A, lb, ub)")
    return triples


def read_side(given: Any, count: int, offset: int, absent: float, what: str) -> Side:
    limits = vector(given, count, what)
    rows = np.flatnonzero(limits != absent)
    return Side(rows + offset, limits[rows])


def read_constraints(constraints: Any, columns: int) -> Constraints:
    """Stack all constraints; rows are numbered through them in order."""
    triples = constraint_triples(constraints)
    parts, lower, upper, total = [], [], [], 0
    for index, (matrix, lb, ub) in enumerate(triples):
        what = f"constraints[{index}]" if len(triples) > 1 else "constraints"
        entries, count = read_matrix(matrix, columns, f"{what}.A")
        parts.append(entries._replace(row=entries.row + total))
        lower.append(read_side(lb, count, total, -np.inf, f"{what}.lb"))
        upper.append(read_side(ub, count, total, np.inf, f"{what}.ub"))
        total += count
    return Constraints(join(parts), total, lower, upper)


def read_indexes(require_any: Any, size: int) -> Ints | None:
    if require_any is None:
        return None
    listed = list(require_any) if isinstance(require_any, set | frozenset) else require_any
    indexes = numbers(listed, "require_any")
    if indexes.size == 0:
        return NO_INTS
    if indexes.ndim != 1 or np.asarray(listed).dtype.kind not in "iu":
        raise ModelError("require_any must be a list of indexes of variables")
    outside = (indexes < 0) | (indexes >= size)
    if outside.any():
        raise ModelError(f"require_any has {indexes[first(outside)]}, but c has {size} entries")
    return indexes


def read_multipliers(multipliers: Any, rows: int) -> Floats | None:
    if multipliers is None:
        return None
    duals = vector(multipliers, rows, "multipliers", broadcast=False).astype(np.float64)
    if np.isinf(duals).any():
        raise ModelError(f"multipliers is infinite at index {first(np.isinf(duals))}")
    return duals


def read_limit(limit: Any, what: str) -> float:
    if limit is None:
        return math.inf
    if not isinstance(limit, Real) or not as_float(limit) >= 0:
        raise ModelError(f"{what} is {limit!r}, but must be a number, at least 0")
    return as_float(limit)


def as_float(number: Real) -> float:
    """A number too large for a float is infinite."""
    try:
        return float(number)
    except OverflowError:
        return -math.inf if number < 0 else math.inf
