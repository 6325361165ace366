"""Removes nonbinding rows and extraneous variables, and tightens coefficients."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from balas.arrays import Flags, Ints, sum_by
from balas.limits import Limits
from balas.options import Options
from balas.program import Program

# Each round is a pass over the matrix. Longer chains of deductions are left to the search.
MOST_ROUNDS = 20


class Reduction(NamedTuple):
    """A smaller program, the variables that it kept, and those that were settled at 1."""

    program: Program
    kept: Ints
    ones: Flags

    def restore(self, bits: Flags) -> Flags:
        whole = self.ones.copy()
        whole[self.kept] = bits
        return whole


def overshoot(program: Program) -> Ints:
    """By how much each row can exceed its limit."""
    row, _, value = program.entries
    return sum_by(row, np.maximum(value, 0), len(program.limit)) - program.limit


def nonbinding_rows(program: Program) -> Flags:
    return overshoot(program) <= 0


def extraneous_variables(program: Program, binding: Flags) -> tuple[Flags, Flags]:
    """Return the variables that can be set to 0 at no loss, and those that must be 1.

    A variable is 0 if it helps no binding row, or if some row has no room for it.
    """
    row, column, value = program.entries
    room = program.limit - sum_by(row, np.minimum(value, 0), len(program.limit))
    forced = np.abs(value) > room[row]
    zeros, ones = np.ones(len(program.cost), np.bool_), np.zeros(len(program.cost), np.bool_)
    zeros[column[(value < 0) & binding[row]]] = False
    zeros[column[forced & (value > 0)]] = True
    ones[column[forced & (value < 0)]] = True
    return zeros & ~ones, ones


def tighten(program: Program, counters: Counter[str]) -> Program:
    """Shrink coefficients that exceed their row's overshoot, then divide rows by their gcd.

    The same 0-1 points satisfy each row, but fewer fractional ones, so the surrogate is stronger.
    """
    row, _, value = program.entries
    most = overshoot(program)[row]
    shrunk = np.where(most > 0, np.sign(value) * np.minimum(np.abs(value), most), value)
    counters["tightened_coefficients"] += int(np.count_nonzero(shrunk != value))
    limit = program.limit - sum_by(row, np.maximum(value - shrunk, 0), len(program.limit))
    divisor = np.zeros(len(limit), np.int64)
    np.gcd.at(divisor, row, shrunk)
    divisor = np.maximum(divisor, 1)
    entries = program.entries._replace(value=shrunk // divisor[row])
    return replace(program, entries=entries, limit=limit // divisor)


def presolve(
    program: Program, options: Options, limits: Limits, counters: Counter[str]
) -> Reduction:
    kept = np.arange(len(program.cost), dtype=np.int64)
    settled = np.zeros(len(program.cost), np.bool_)
    for _ in range(MOST_ROUNDS if options.presolve else 0):
        binding = ~nonbinding_rows(program)
        zeros, ones = extraneous_variables(program, binding)
        free = ~(zeros | ones)
        if (binding.all() and free.all()) or limits.expired():
            break
        counters["nonbinding_rows"] += int(np.count_nonzero(~binding))
        counters["extraneous_variables"] += int(np.count_nonzero(~free))
        limit = program.limit - program.entries.times(ones.astype(np.int64), len(binding))
        program = replace(program, limit=limit).part(binding, free)
        settled[kept[ones]] = True
        kept = kept[free]
    # The caller's multipliers belong to the rows as the caller wrote them.
    if options.tightening and program.multipliers is None:
        program = tighten(program, counters)
    return Reduction(program, kept, settled)
