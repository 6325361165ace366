"""Array types, and a sparse matrix that needs nothing but numpy."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# int64 where the caller gave integers, else float64. Where floats stand beside integers that a
# float would round, Python's own numbers hold both.
Numbers = NDArray[Any]

FLOAT_INTEGERS = 2**53  # from here on, floats skip integers
LARGEST_KEPT = 2**62  # from here on, a number is refused or cut off, so its digits do not matter


class Entries(NamedTuple):
    """The nonzeros of a matrix, in any order, with no position twice."""

    row: Ints
    column: Ints
    value: Numbers

    def where(self, keep: Flags) -> "Entries":
        return Entries(self.row[keep], self.column[keep], self.value[keep])

    def times(self, x: Ints, rows: int) -> Ints:
        return sum_by(self.row, self.value * x[self.column], rows)


NO_INTS: Ints = np.zeros(0, np.int64)
NO_ENTRIES = Entries(NO_INTS, NO_INTS, NO_INTS)


def as_floats(values: Numbers) -> Floats:
    return values.astype(np.float64, copy=False)


def is_long(values: Numbers) -> Flags:
    """Mark the integers that a float may not hold exactly."""
    size = np.abs(as_floats(values))
    return (size >= FLOAT_INTEGERS) & (size < LARGEST_KEPT)


def join(parts: list[Entries]) -> Entries:
    if len(parts) == 1:
        return parts[0]
    if any(part.value.dtype.kind == "f" for part in parts) and any(
        is_long(part.value).any() for part in parts
    ):
        parts = [part._replace(value=part.value.astype(object)) for part in parts]
    return Entries(*map(np.concatenate, zip(NO_ENTRIES, *parts, strict=True)))


def sum_by(group: Ints, values: Ints, groups: int) -> Ints:
    """Sum in exact integers, which numpy's bincount does not."""
    sums = np.zeros(groups, np.int64)
    np.add.at(sums, group, values)
    return sums


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Give item k counts[k] slots; return each slot's item, and its rank within the item."""
    item = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
    return item, np.arange(len(item), dtype=np.int64) - (counts.cumsum() - counts)[item]
