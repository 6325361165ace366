"""Turns what an MPS file states into the arguments of `solve`."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from balas.arrays import Numbers, as_floats, is_long
from balas.errors import ModelError
from balas.mps.lines import INFINITY, read_lines
from balas.mps.sections import InvalidFile, read_statement
from balas.mps.statement import ONE, ZERO, Column, Statement


@dataclass(frozen=True)
class MpsModel:
    """`arguments` suit both balas.solve and scipy.optimize.milp, and always minimise."""

    arguments: dict[str, Any]
    names: list[str]
    maximises: bool
    offset: float

    def objective(self, minimised: float) -> float:
        """Return the objective in the model's own sense, with its constant."""
        return self.offset + (-minimised if self.maximises else minimised)


def read_mps(path: Path) -> MpsModel:
    statement = read_statement(read_lines(path))
    columns = statement.columns
    if not columns:
        raise ModelError("has no variables")
    objective = objective_row(statement)
    cost = array_of(column.entries.get(objective, ZERO) for column in columns.values())
    rows = [name for name, kind in statement.rows.items() if kind != "N"]
    limits = sides_of([row_limits(statement, name) for name in rows])
    arguments = {
        "c": -cost if statement.maximises else cost,
        "constraints": (matrix_of(rows, list(columns.values())), *limits),
        "bounds": sides_of([column_bounds(name, column) for name, column in columns.items()]),
        "integrality": [int(column.is_integer) for column in columns.values()],
    }
    offset = -statement.right_sides.get(objective, ZERO)
    if offset.is_infinite():
        raise InvalidFile("the objective's constant is too large")
    return MpsModel(arguments, list(columns), bool(statement.maximises), plain_number(offset))


def objective_row(statement: Statement) -> str:
    """The row that OBJNAME names, or else the first of kind N. The others limit nothing."""
    free = [name for name, kind in statement.rows.items() if kind == "N"]
    if statement.objective_name is None:
        return free[0] if free else ""
    if statement.objective_name not in free:
        raise InvalidFile(f"OBJNAME names {statement.objective_name}, which is no row of kind N")
    return statement.objective_name


def row_limits(statement: Statement, name: str) -> tuple[Decimal, Decimal]:
    kind, side = statement.rows[name], statement.right_sides.get(name, ZERO)
    if name not in statement.ranges:
        return -INFINITY if kind == "L" else side, INFINITY if kind == "G" else side
    if side.is_infinite():
        raise InvalidFile(f"row {name} has a range from an infinite limit")
    width = statement.ranges[name]
    reaches_down = kind == "L" or (kind == "E" and width < 0)
    return (side - abs(width), side) if reaches_down else (side, side + abs(width))


def column_bounds(name: str, column: Column) -> tuple[Decimal, Decimal]:
    if column.is_integer and not column.bounds:
        return ZERO, ONE
    upper = column.bounds.get("upper", INFINITY)
    if upper < 0 and "lower" not in column.bounds:
        raise InvalidFile(
            f"column {name} has a negative upper bound and no lower bound, which some readers "
            "take as 0 and others as minus infinity: give it one with LO"
        )
    return column.bounds.get("lower", ZERO), upper


def matrix_of(rows: list[str], columns: list[Column]) -> Any:
    from scipy.sparse import csc_array

    index_of = {name: index for index, name in enumerate(rows)}
    cells = {
        (index_of[name], index): value
        for index, column in enumerate(columns)
        for name, value in column.entries.items()
        if value and name in index_of
    }
    places = tuple(np.array(list(cells), np.int32).reshape(-1, 2).T)
    values, shape = array_of(cells.values()), (len(rows), len(columns))
    if values.dtype.kind == "f":
        return csc_array((values, places), shape)
    dense = np.zeros(shape, object)  # scipy's matrices cannot hold long integers beside floats
    dense[places] = values
    return dense


def sides_of(pairs: list[tuple[Decimal, Decimal]]) -> tuple[Numbers, Numbers]:
    return array_of(lower for lower, _ in pairs), array_of(upper for _, upper in pairs)


def array_of(numbers: Iterable[Decimal]) -> Numbers:
    """Return floats, unless they might round an integer."""
    exact = np.array([plain_number(number) for number in numbers], object)
    return exact if is_long(exact).any() else as_floats(exact)


def plain_number(number: Decimal) -> float:
    return int(number) if number.is_finite() and number == int(number) else float(number)
