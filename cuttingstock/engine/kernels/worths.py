"""What a bar of each stock is worth. One knapsack serves them all, however long the rack."""

from cuttingstock.engine.compiled import Ints, kernel
from cuttingstock.engine.kernels.knapsack import Knapsack, worth
from cuttingstock.engine.kernels.walk import (
    BEST,
    FLOOR,
    LAST_STEP,
    MARGIN,
    OVERFLOW,
    STEPS,
    TURN,
    Walk,
    advance,
    begin,
    keep_best,
)


@kernel
def bound_worths(knapsack: Knapsack, stocks: Ints, capacities: Ints, worths: Ints) -> None:
    for stock in stocks:
        worths[stock] = max(0, worth(knapsack, 0, capacities[stock], knapsack.max_pieces))


@kernel
def tighten(
    knapsack: Knapsack,
    walk: Walk,
    stocks: Ints,
    capacities: Ints,
    best: Ints,
    floors: Ints,
    worths: Ints,
    steps_each: int,
    steps: int,
) -> bool:
    """Lower each stock's worth to its best pattern's, where a walk gets that far.

    `best` holds the values to beat. A better pattern is kept if it beats the floor too.
    Pause after about that many steps, and return whether all stocks have had their turn.
    """
    state = walk.state
    pause = state[STEPS] + steps
    while state[TURN] < len(stocks) and state[STEPS] < pause:
        stock = stocks[state[TURN]]
        floor = best[stock] + state[MARGIN]
        if floor < worths[stock]:
            if not state[LAST_STEP]:
                begin(knapsack, walk, stock, capacities[stock], floor, BEST)
                state[LAST_STEP] = state[STEPS] + steps_each
            if advance(knapsack, walk, min(state[LAST_STEP], pause) - state[STEPS]):
                worths[stock] = state[FLOOR]
            elif state[STEPS] < state[LAST_STEP] and not state[OVERFLOW]:
                return False
            keep_best(walk, max(floor, floors[stock]))
        state[TURN], state[LAST_STEP] = state[TURN] + 1, 0
    return bool(state[TURN] == len(stocks))
