"""The caller's program in exact integers: minimise cost·x with Ax ≤ limit and lower ≤ x ≤ upper."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from balas import arguments, scaling
from balas.arguments import Constraints, Names, first
from balas.arrays import NO_INTS, Entries, Floats, Ints, Numbers, as_floats, is_long, join
from balas.errors import ModelError


@dataclass(frozen=True)
class Model:
    """A ranged or equality row of the caller's is two rows here, and a ≥ row is negated.

    Row i is the caller's row `origin[i]` times `row_factor[i]`; `cost` is `c` times `cost_factor`.
    """

    c: Numbers
    cost: Ints
    cost_factor: float
    cost_noise: float
    entries: Entries
    limit: Ints
    lower: Ints
    upper: Ints
    origin: Ints
    row_factor: Floats
    given_rows: int
    names: Names

    def objective(self, x: Ints) -> float:
        total = int(self.cost @ x)
        if not isinstance(self.cost_factor, int):
            return math.fsum(self.c * x)
        return total if self.cost_factor == 1 else total / self.cost_factor

    def ceiling(self, cutoff: Any) -> int:
        """Return the least scaled cost that is not below the cutoff."""
        if not isinstance(cutoff, Real) or math.isnan(value := arguments.as_float(cutoff)):
            raise ModelError(f"cutoff is {cutoff!r}, but must be a number")
        if isinstance(cutoff, int | np.integer) and self.cost_factor == 1:
            return int(cutoff)
        ceiling = -int(scaling.round_down(np.array([-value]), self.cost_factor, self.cost_noise)[0])
        if isinstance(self.cost_factor, int):
            return ceiling
        # With rounded costs, a point that costs just the cutoff must not slip under it.
        return ceiling - scaling.rounding_error(extent_of(self.lower, self.upper))

    def weights(self, duals: Floats) -> Floats:
        """Turn the caller's duals into multipliers of these rows; a wrong sign counts as 0."""
        with np.errstate(over="ignore"):
            return np.maximum(-duals[self.origin] / self.row_factor * self.cost_factor, 0.0)

    def feasible_point(self, incumbent: Any) -> Ints:
        given = arguments.vector(incumbent, len(self.cost), "incumbent", broadcast=False)
        # Other solvers return integers that are off by up to their tolerance.
        floats = as_floats(given)
        nearest = np.rint(floats)
        x = given if given.dtype.kind == "i" else np.where(is_long(given), given, nearest)
        for wrong, fault in (
            ((x < self.lower) | (x > self.upper), "outside its bounds"),
            ((floats < nearest - 1e-6) | (floats > nearest + 1e-6), "not an integer"),
        ):
            if wrong.any():
                index = first(wrong)
                name = self.names[index]
                raise ModelError(f"incumbent is infeasible: {name} is {given[index]}, {fault}")
        point = x.astype(np.int64)
        broken = self.entries.times(point, len(self.limit)) > self.limit
        if broken.any():
            row = self.origin[broken].min()
            raise ModelError(f"incumbent is infeasible: it violates constraint row {row}")
        return point


def build_model(c: Any, constraints: Any, bounds: Any, integrality: Any, names: Any) -> Model:
    costs = arguments.read_costs(c)
    size = len(costs)
    names = arguments.read_names(names, size)
    arguments.require_integers(integrality, size, names)
    lb, ub = arguments.read_bounds(bounds, size, names)
    lower, upper = -scaling.round_down(signed(lb, -1)), scaling.round_down(ub)
    extent = extent_of(lower, upper)
    if extent.max(initial=0) >= scaling.LARGEST_SUM:
        scaling.check_size(extent.max(), names[first(extent)])
    cost, cost_factor, cost_noise = integer_costs(costs, extent)
    given = arguments.read_constraints(constraints, size)
    entries, limit, origin, row_factor = one_sided_rows(given, extent)
    return Model(
        costs,
        cost,
        cost_factor,
        cost_noise,
        entries,
        limit,
        lower,
        upper,
        origin,
        row_factor,
        given.rows,
        names,
    )


def extent_of(lower: Ints, upper: Ints) -> Floats:
    """How large each variable can be; at least 1, so that every coefficient is checked."""
    extent: Floats = np.maximum(np.maximum(np.abs(lower), np.abs(upper)), 1.0)
    return extent


def integer_costs(costs: Numbers, extent: Floats) -> tuple[Ints, float, float]:
    """Return the costs in integers, with their factor and noise."""
    what, floats = "the objective", as_floats(costs)
    if costs.dtype.kind != "i" and (floats != np.rint(floats)).any():
        scaled = scaling.to_integers(floats, extent, scaling.ROUNDED_COSTS, what)
        return scaled.values.astype(np.int64), scaled.factor, scaled.noise
    scaling.check_size(float(np.abs(floats * extent).sum()), what)
    return costs.astype(np.int64, copy=False), 1, 0.0


class IntegerRows(NamedTuple):
    """The entries in integers, and each row's part of `scaling.Scaled`. No factor means all 1."""

    entries: Entries
    factor: Floats | None
    error: Ints
    noise: Floats


def integer_rows(given: Constraints, extent: Floats) -> IntegerRows:
    row, column, value = given.entries
    floats = as_floats(value)
    error, noise = np.zeros(given.rows, np.int64), np.zeros(given.rows)
    sizes = np.bincount(row, np.abs(floats * extent[column]), given.rows)
    if given.rows:
        scaling.check_size(sizes.max(), f"constraint row {first(sizes)}")
    if value.dtype.kind == "i" or (whole := floats == np.rint(floats)).all():
        entries = Entries(row, column, value.astype(np.int64, copy=False))
        return IntegerRows(entries, None, error, noise)
    factor, value = np.ones(given.rows), value.astype(np.int64)
    order = np.argsort(row, kind="stable")
    starts = np.searchsorted(row[order], np.arange(given.rows + 1, dtype=np.int64))
    for index in np.unique(row[~whole]):
        own = order[starts[index] : starts[index + 1]]
        value[own], factor[index], error[index], noise[index] = scaling.to_integers(
            floats[own], extent[column[own]], scaling.ROUNDED_ROW, f"constraint row {index}"
        )
    return IntegerRows(Entries(row, column, value).where(value != 0), factor, error, noise)


def one_sided_rows(given: Constraints, extent: Floats) -> tuple[Entries, Ints, Ints, Floats]:
    entries, factor, error, noise = integer_rows(given, extent)
    parts, limits, origins, factors, total = [], [NO_INTS], [NO_INTS], [np.zeros(0)], 0
    for sign, sides in ((-1, given.lower), (1, given.upper)):
        position = np.full(given.rows, -1, np.int64)
        start = total
        for rows, values in sides:
            if len(rows):
                own = None if factor is None else factor[rows]
                position[rows] = np.arange(total, total + len(rows), dtype=np.int64)
                limit = scaling.round_down(signed(values, sign), own, noise[rows])
                limits.append(limit + error[rows])
                origins.append(rows)
                factors.append(sign * (np.ones(len(rows)) if own is None else own))
                total += len(rows)
        if total > start:
            moved = Entries(position[entries.row], entries.column, sign * entries.value)
            parts.append(moved if total - start == given.rows else moved.where(moved.row >= 0))
    return join(parts), np.concatenate(limits), np.concatenate(origins), np.concatenate(factors)


def signed(limits: Numbers, sign: int) -> Numbers:
    """The least int64, which some use for minus infinity, has no negative."""
    if limits.dtype.kind == "i":
        limits = np.maximum(limits, -np.iinfo(np.int64).max)
    return sign * limits
