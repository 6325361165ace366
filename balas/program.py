"""Balas' standard form: minimise cost·x with Ax ≤ limit, x in {0, 1} and cost ≥ 0."""

from dataclasses import dataclass, replace

import numpy as np

from balas.arrays import Entries, Flags, Floats, Ints, join


@dataclass(frozen=True)
class Program:
    """`multipliers` are the surrogate's first weights; `primary` marks a known solution's ones.

    `required_row` is the row that stands for `require_any`, or -1.
    """

    cost: Ints
    entries: Entries
    limit: Ints
    multipliers: Floats | None
    primary: Flags
    required_row: int = -1

    def with_rows(self, entries: Entries, limit: Ints) -> "Program":
        """Append rows, which `entries` numbers from 0."""
        moved = entries._replace(row=entries.row + len(self.limit))
        multipliers = self.multipliers
        if multipliers is not None:
            multipliers = np.concatenate([multipliers, np.zeros(len(limit))])
        return replace(
            self,
            entries=join([self.entries, moved]),
            limit=np.concatenate([self.limit, limit]),
            multipliers=multipliers,
        )

    def part(self, rows: Flags, columns: Flags) -> "Program":
        """Keep those rows and columns; the other variables are 0."""
        row, column, value = self.entries.where(
            rows[self.entries.row] & columns[self.entries.column]
        )
        new_row, new_column = rows.cumsum(dtype=np.int64) - 1, columns.cumsum(dtype=np.int64) - 1
        required = self.required_row
        return Program(
            self.cost[columns],
            Entries(new_row[row], new_column[column], value),
            self.limit[rows],
            None if self.multipliers is None else self.multipliers[rows],
            self.primary[columns],
            int(new_row[required]) if required >= 0 and rows[required] else -1,
        )
