"""Choose how to solve the pricing knapsack, from the order's shape and the steps it has cost."""

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.problem import Problem
from cuttingstock.engine.kernels.knapsack import Knapsack, best_piece_price, describe_suffixes
from cuttingstock.engine.kernels.table import fill_table

# The first table takes about a tenth of a millisecond; the largest takes 64 MB.
FIRST_TABLE_CELLS = 1 << 18
MOST_TABLE_CELLS = 1 << 23
# Where bars must be filled to the last unit, only an exact table helps. It may take 256 MB.
MOST_EXACT_CELLS = 1 << 25
# A step of the walk costs about as much as this many cells of the table.
CELLS_PER_STEP = 16
# With this few items, or pieces this short against the bar, the linear bound is tight enough.
FEW_ITEMS = 8
MANY_PIECES = 200


class KnapsackMethod:
    """Dynamic programming on a table of `cells` entries, or branch and bound where that is 0.

    A bar too long for the table is measured in coarser cells. The table is then a bound, and the
    walk makes up the difference, so pricing is exact at any capacity.
    """

    def __init__(self, cells: int, most_cells: int = MOST_TABLE_CELLS) -> None:
        self.cells, self._most_cells = cells, most_cells
        self._buffer = np.empty(0, np.int64)

    @classmethod
    def suited_to(cls, problem: Problem) -> "KnapsackMethod":
        items, longest = len(problem.sizes), max(problem.capacities)
        table_is_exact = items * longest <= FIRST_TABLE_CELLS
        pieces_are_short = longest > MANY_PIECES * problem.sizes[items // 2]
        branch_and_bound = not table_is_exact and (items <= FEW_ITEMS or pieces_are_short)
        can_be_exact = (items + 2) * (longest + 1) <= MOST_EXACT_CELLS
        most_cells = MOST_EXACT_CELLS if can_be_exact else MOST_TABLE_CELLS
        return cls(0 if branch_and_bound else FIRST_TABLE_CELLS, most_cells)

    def learn(self, steps: int, knapsack: Knapsack) -> None:
        """Grow the table if the walk has cost much more than the table did."""
        is_exact = self.cells and knapsack.shift == 0
        if not is_exact and steps * CELLS_PER_STEP > 4 * max(self.cells, FIRST_TABLE_CELLS):
            self.cells = min(self._most_cells, max(2 * self.cells, FIRST_TABLE_CELLS))

    def knapsack(
        self, sizes: Ints, values: Ints, limits: Ints, longest: int, max_pieces: int, max_waste: int
    ) -> Knapsack:
        """Prepare the items with a limit above 0 for walks over bars up to the longest."""
        ids = np.flatnonzero(limits)
        if not self.cells:
            ids = ids[np.argsort(-values[ids] / sizes[ids], kind="stable")]
        sizes, values, limits, items = sizes[ids], values[ids], limits[ids], len(ids)
        most_pieces = longest // int(sizes.min(initial=longest + 1))
        price = 0
        if max_pieces < min(most_pieces, limits.sum()):
            price = best_piece_price(sizes, values, longest, max_pieces)
        tables, shift = self._blank_tables(items, longest)
        if self.cells:
            # Rounding sizes down leaves up to one more cell empty for each piece.
            spare = (max_waste >> shift) + (1 + min(max_pieces, most_pieces) if shift else 0)
            fill_table(tables[0], sizes, values, limits, shift, spare)
            if price:
                fill_table(tables[1], sizes, values - price, limits, shift, spare)
        knapsack = Knapsack(
            ids,
            sizes,
            values,
            limits,
            by_size=self.cells > 0,
            density_from=np.empty(items + 1),
            value_from=np.empty(items + 1, np.int64),
            shortest_from=np.empty(items + 1, np.int64),
            table=tables[0],
            shift=shift,
            max_pieces=max_pieces,
            max_waste=max_waste,
            piece_price=price,
            net_density_from=np.empty(items + 1),
            net_table=tables[1],
        )
        describe_suffixes(knapsack)
        return knapsack

    def _blank_tables(self, items: int, longest: int) -> tuple[Ints, int]:
        if not self.cells:
            return np.empty((2, 0, 0), np.int64), 0
        rows = items + 2
        shift = (longest // max(1, self.cells // rows)).bit_length()
        size = 2 * rows * ((longest >> shift) + 1)
        if len(self._buffer) < size:
            self._buffer = np.empty(size, np.int64)
        return self._buffer[:size].reshape(2, rows, -1), shift
