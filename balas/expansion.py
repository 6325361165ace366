"""Writes bounded integers as 0-1 variables whose costs are not negative."""

from dataclasses import dataclass, replace

import numpy as np

from balas.arguments import first
from balas.arrays import Entries, Flags, Floats, Ints, spread, sum_by
from balas.errors import ModelError
from balas.model import Model
from balas.program import Program

# The plain sum is only a baseline; beyond this many 0-1 variables it would exhaust memory.
LONGEST_PLAIN_SUM = 10**6
POWERS_OF_TWO = 1 << np.arange(62, dtype=np.int64)


@dataclass(frozen=True)
class Expansion:
    """x = base + direction × (sum of weight × bit over the bits that the variable owns).

    A variable with a negative cost is complemented: it counts down from its upper bound.
    """

    base: Ints
    direction: Ints
    span: Ints
    counts: Ints
    owner: Ints
    weight: Ints
    rank: Ints
    binary: bool

    def point(self, bits: Flags) -> Ints:
        return self.base + self.direction * sum_by(self.owner, self.weight * bits, len(self.base))

    def bits(self, x: Ints) -> Flags:
        """Spell a point in the one way that the search allows."""
        amount = ((x - self.base) * self.direction)[self.owner]
        if not self.binary:
            return self.rank < amount
        top = POWERS_OF_TWO[self.counts[self.owner] - 1]
        last_weight = self.span[self.owner] - top + 1
        needs_last = amount >= top
        low_bits = ((amount - needs_last * last_weight) >> self.rank) & 1 == 1
        return np.where(self.rank == self.counts[self.owner] - 1, needs_last, low_bits)


def binary_weights(span: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Weights 1, 2, 4, … and a last one that brings their sum to the span, never beyond."""
    counts = POWERS_OF_TWO.searchsorted(span, side="right")
    owner, rank = spread(counts)
    power = POWERS_OF_TWO[rank]
    return counts, owner, np.minimum(power, span[owner] - power + 1), rank


def unit_weights(span: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    owner, rank = spread(span)
    return span, owner, np.ones(len(owner), np.int64), rank


def expand(model: Model, binary: bool) -> Expansion:
    span = model.upper - model.lower
    if not binary and span.sum(dtype=np.float64) > LONGEST_PLAIN_SUM + len(span):
        name = model.names[first(span)]
        raise ModelError(f"{name} has too wide a range for a plain sum: use binary_expansion")
    negative = model.cost < 0
    base = np.where(negative, model.upper, model.lower)
    weights = binary_weights(span) if binary else unit_weights(span)
    return Expansion(base, 1 - 2 * negative.astype(np.int64), span, *weights, binary)


def standard_form(
    model: Model,
    expansion: Expansion,
    duals: Floats | None,
    known: Ints | None,
    required: Ints | None,
) -> Program:
    row, column, value = model.entries
    counts, weight = expansion.counts, expansion.weight
    value = value * expansion.direction[column]
    if (counts != 1).any():
        entry, rank = spread(counts[column])
        column = (counts.cumsum() - counts)[column[entry]] + rank
        row, value = row[entry], value[entry] * weight[column]
    limit = model.limit
    if expansion.base.any():
        limit = limit - model.entries.times(expansion.base, len(limit))
    program = Program(
        np.abs(model.cost)[expansion.owner] * weight,
        Entries(row, column, value),
        limit,
        None if duals is None else model.weights(duals),
        np.zeros(len(weight), np.bool_) if known is None else expansion.bits(known),
    )
    if expansion.binary and counts.max(initial=0) > 1:
        program = program.with_rows(*one_spelling_rows(expansion))
    if required is not None:
        program = replace(program, required_row=len(program.limit))
        program = program.with_rows(*required_row(expansion, required))
    return program


def one_spelling_rows(expansion: Expansion) -> tuple[Entries, Ints]:
    """Allow a short last weight only for values that the other bits cannot spell alone."""
    shortfall = POWERS_OF_TWO[expansion.counts] - 1 - expansion.span
    ambiguous = shortfall > 0
    bits = np.flatnonzero(ambiguous[expansion.owner])
    owner = expansion.owner[bits]
    is_last = expansion.rank[bits] == expansion.counts[owner] - 1
    value = np.where(is_last, shortfall[owner], -expansion.weight[bits])
    rows = (ambiguous.cumsum(dtype=np.int64) - 1)[owner]
    return Entries(rows, bits, value), np.zeros(np.count_nonzero(ambiguous), np.int64)


def required_row(expansion: Expansion, required: Ints) -> tuple[Entries, Ints]:
    """Some required variable leaves its lower bound: a bit is 1, or a complemented bit is 0."""
    wanted = np.zeros(len(expansion.base), np.bool_)
    wanted[required] = True
    bits = np.flatnonzero(wanted[expansion.owner])
    value = -expansion.direction[expansion.owner[bits]]
    limit = np.array([np.count_nonzero(value > 0) - 1], np.int64)
    return Entries(np.zeros(len(bits), np.int64), bits, value), limit
