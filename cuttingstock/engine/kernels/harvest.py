"""Many different improving patterns from one knapsack."""

from cuttingstock.engine.compiled import Ints, kernel
from cuttingstock.engine.kernels.knapsack import Knapsack, worth
from cuttingstock.engine.kernels.walk import (
    BEST,
    FOUND,
    ITEM,
    LAST_LEAD,
    Walk,
    advance,
    begin,
    keep_best,
)

NO_PROMISE = -(1 << 62)


@kernel
def rate_leads(knapsack: Knapsack, capacities: Ints, floors: Ints, promise: Ints) -> None:
    """Set promise[stock, j] to a bound on how far a pattern that starts with j beats the floor."""
    for stock in range(len(capacities)):
        for j in range(len(knapsack.sizes)):
            room = capacities[stock] - knapsack.sizes[j]
            promise[stock, j] = NO_PROMISE
            if room >= 0:
                rest = j if knapsack.limits[j] > 1 else j + 1
                bound = knapsack.values[j] + worth(knapsack, rest, room, knapsack.max_pieces - 1)
                promise[stock, j] = bound - floors[stock]


@kernel
def harvest(
    knapsack: Knapsack,
    walk: Walk,
    leads: Ints,
    capacities: Ints,
    floors: Ints,
    positions: Ints,
    wanted: int,
    steps: int,
) -> None:
    """Keep the best pattern found in `steps` for each lead, a flat index into `promise`.

    Each pattern spends one use of its items, so the next ones are made of other items.
    """
    for lead in leads:
        stock, j = divmod(lead, len(knapsack.sizes))
        if walk.uses_left[j] == 0:
            continue
        begin(knapsack, walk, stock, capacities[stock], floors[stock], BEST)
        walk.path[0, ITEM], walk.state[LAST_LEAD] = j - 1, j
        advance(knapsack, walk, steps)
        if keep_best(walk, floors[stock]):
            kept = walk.state[FOUND]
            for entry in range(walk.found.starts[kept - 1], walk.found.starts[kept]):
                walk.uses_left[positions[walk.found.items[entry]]] -= 1
            if kept >= wanted:
                return
