"""Lifted cover inequalities: rows that every 0-1 point satisfies and the LP's point does not.

The LP's point only guides the choice. Each inequality is derived in exact integers.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from balas.arrays import Entries, Floats, Ints, join
from balas.program import Program

FRACTIONAL = 1e-6
# A cut that the LP's point violates by less than this is not worth a row.
LEAST_VIOLATION = 0.01
# Lifting keeps a table as long as the inequality's right side; beyond this it gives up.
LARGEST_RIGHT_SIDE = 1000


class Cut(NamedTuple):
    columns: Ints
    values: Ints
    limit: int


class Lifting:
    """An inequality Σ coefficient·x ≤ limit for one knapsack, grown a variable at a time."""

    def __init__(self, weights: Ints, capacity: int, cover: list[int], held: int) -> None:
        """`held` is the weight of the variables that are at 1 until they are lifted down."""
        self._weights, self._capacity = weights, capacity
        self.room = capacity - held
        self.coefficients = np.zeros(len(weights), np.int64)
        self.coefficients[cover] = 1
        self.limit = len(cover) - 1
        # The least weight at which the left side reaches 0, 1, 2, …
        self._least = np.concatenate([[0], np.sort(weights[cover]).cumsum()])

    def lift_up(self, j: int) -> None:
        self._add(j, self.limit - self._most(self.room - self._weights[j]))

    def lift_down(self, j: int) -> None:
        self.room += self._weights[j]
        gain = max(self._most(self.room) - self.limit, 0)
        self.limit += gain
        self._add(j, gain)

    def _most(self, room: int) -> int:
        return max(int(self._least.searchsorted(room, side="right")) - 1, 0)

    def _add(self, j: int, coefficient: int) -> None:
        if coefficient > 0:
            self.coefficients[j] = coefficient
            least = np.concatenate([np.zeros(coefficient, np.int64), self._least])
            least += self._weights[j]
            least[: len(self._least)] = np.minimum(least[: len(self._least)], self._least)
            self._least = least[least <= self._capacity]


def minimal_cover(weights: Ints, room: int, candidates: Ints) -> list[int]:
    """The first candidates that together do not fit, less any that are not needed for that."""
    totals = weights[candidates].cumsum()
    last = int(totals.searchsorted(room, side="right"))
    if last == len(candidates):
        return []
    cover, spare = [], totals[last] - room - 1
    for j in candidates[last::-1].tolist():
        if weights[j] <= spare:
            spare -= weights[j]
        else:
            cover.append(j)
    return cover


def lifted_cover(weights: Ints, capacity: int, point: Floats) -> Lifting | None:
    """Lift in the order of Gu, Nemhauser and Savelsbergh: fractional, then ones, then zeros."""
    order = np.lexsort((-weights, -point))
    ones = order[point[order] > 1 - FRACTIONAL]
    others = order[len(ones) :]
    held = int(weights[ones].sum())
    cover = minimal_cover(weights, capacity - held, others[point[others] > FRACTIONAL])
    if not cover or held > capacity:
        return None
    lifting = Lifting(weights, capacity, cover, held)
    others = others[lifting.coefficients[others] == 0]
    early = (point[others] > FRACTIONAL) & (weights[others] <= lifting.room)
    for j in others[early].tolist():
        lifting.lift_up(j)
    for j in ones.tolist():
        lifting.lift_down(j)
        if lifting.limit > LARGEST_RIGHT_SIDE:
            return None
    for j in others[~early].tolist():
        lifting.lift_up(j)
    return lifting if lifting.coefficients @ point > lifting.limit + LEAST_VIOLATION else None


def row_cut(columns: Ints, values: Ints, limit: int, point: Floats) -> Cut | None:
    """Complement the row's negative entries to get a knapsack, and its cut back again."""
    negative = values < 0
    own = np.where(negative, 1 - point[columns], point[columns])
    lifting = lifted_cover(np.abs(values), limit - int(values[negative].sum()), own)
    if lifting is None:
        return None
    used = lifting.coefficients > 0
    right_side = lifting.limit - int(lifting.coefficients[negative].sum())
    return Cut(columns[used], (lifting.coefficients * np.sign(values))[used], right_side)


def separate(program: Program, point: Floats) -> Iterator[Cut | None]:
    """Yield a cut or None for each promising row, so that the caller can stop between rows."""
    row, column, value = program.entries
    order = np.argsort(row, kind="stable")
    starts = np.searchsorted(row[order], np.arange(len(program.limit) + 1, dtype=np.int64))
    fractional = np.abs(point - 0.5) < 0.5 - FRACTIONAL
    # A row of ones is its own best cover.
    for i in np.intersect1d(row[fractional[column]], row[np.abs(value) > 1]):
        own = order[starts[i] : starts[i + 1]]
        yield row_cut(column[own], value[own], int(program.limit[i]), point)


def with_cuts(program: Program, cuts: list[Cut]) -> Program:
    rows = [Entries(np.full(len(cut.columns), i, np.int64), *cut[:2]) for i, cut in enumerate(cuts)]
    return program.with_rows(join(rows), np.array([cut.limit for cut in cuts], np.int64))
