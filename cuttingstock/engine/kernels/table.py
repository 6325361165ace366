"""The bounded knapsack by dynamic programming (Gilmore and Gomory, 1961)."""

import numpy as np
from numpy.typing import NDArray

from cuttingstock.engine.compiled import Ints, inner, kernel

# The worth of room that no items can fill closely enough. Sums of values cannot lift it to 0.
UNFILLABLE = -(1 << 61)


@kernel
def fill_table(
    table: NDArray[np.int64], sizes: Ints, values: Ints, limits: Ints, shift: int, spare: int
) -> None:
    """Set table[j, c] to the most that items j, j+1, ... are worth in c cells of room.

    A cell is 2**shift long. Sizes round down, so above shift 0 an entry is an upper bound.
    At most `spare` cells may stay empty. The table's last row is scratch space.
    """
    items = len(sizes)
    for cell in range(table.shape[1]):
        table[items, cell] = 0 if cell <= spare else UNFILLABLE
    for j in range(items - 1, -1, -1):
        # Bundles of 1, 2, 4, ... copies, alternating rows so that the last lands in row j.
        source = j + 1
        target = j if bundle_count(limits[j]) % 2 else items + 1
        left, copies = limits[j], 1
        while left > 0:
            copies = min(copies, left)
            cells = (copies * sizes[j]) >> shift
            add_bundle(table[target], table[source], cells, copies * values[j])
            source, target = target, j + items + 1 - target
            left -= copies
            copies *= 2


@kernel
def bundle_count(limit: int) -> int:
    bundles = 0
    while limit > 0:
        limit >>= 1
        bundles += 1
    return bundles


@inner
def add_bundle(target: Ints, source: Ints, cells: int, value: int) -> None:
    for cell in range(min(cells, len(target))):
        target[cell] = source[cell]
    # Slices that start at 0 let the loop vectorise.
    with_bundle, without = target[cells:], source[cells:]
    for cell in range(len(with_bundle)):
        with_bundle[cell] = max(without[cell], source[cell] + value)
