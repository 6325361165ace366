"""The data of a pricing knapsack, and upper bounds on what the rest of a bar is worth."""

from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner, kernel
from cuttingstock.engine.kernels.table import UNFILLABLE

# Above the rounding error of a product of floats, so that the linear bound stays a bound.
DENSITY_MARGIN = 1 + 1e-14
LARGEST_WORTH = float(1 << 60)


class Knapsack(NamedTuple):
    """The items in search order. Each `_from[j]` array describes the items j, j+1, ..."""

    ids: Ints  # the problem's index of each item
    sizes: Ints
    values: Ints
    limits: Ints
    by_size: bool  # whether sizes descend; otherwise value per size does
    density_from: Floats  # the best value per size
    value_from: Ints  # the best value
    shortest_from: Ints
    table: Ints  # see table.py; it has no rows where only the linear bounds are used
    shift: int
    max_pieces: int
    max_waste: int
    # Where max_pieces binds: a price for each piece (Lagrange's), and the bounds net of it.
    piece_price: int
    net_density_from: Floats
    net_table: Ints


class Penalties(NamedTuple):
    """Each subset row charges its penalty for every two of its pieces in a pattern."""

    starts: Ints  # item i is in the subset rows rows[starts[i]:starts[i + 1]]
    rows: Ints
    penalties: Ints
    pieces: Ints  # how many pieces of each row the current pattern holds


class Patterns(NamedTuple):
    """Pattern p cuts counts[e] of items[e] for e in starts[p]:starts[p + 1]."""

    stocks: Ints
    starts: Ints
    items: Ints
    counts: Ints


@kernel
def describe_suffixes(knapsack: Knapsack) -> None:
    """Fill the `_from` arrays, which are one longer than the items."""
    last = len(knapsack.sizes)
    knapsack.density_from[last] = knapsack.net_density_from[last] = 0.0
    knapsack.value_from[last] = 0
    knapsack.shortest_from[last] = 1 << 62
    for j in range(last - 1, -1, -1):
        size, value = knapsack.sizes[j], knapsack.values[j]
        knapsack.density_from[j] = max(knapsack.density_from[j + 1], value / size * DENSITY_MARGIN)
        net_density = (value - knapsack.piece_price) / size * DENSITY_MARGIN
        knapsack.net_density_from[j] = max(knapsack.net_density_from[j + 1], net_density)
        knapsack.value_from[j] = max(knapsack.value_from[j + 1], value)
        knapsack.shortest_from[j] = min(knapsack.shortest_from[j + 1], size)


@inner
def linear_worth(knapsack: Knapsack, j: int, room: int) -> int:
    """Gilmore and Gomory's bound (1963): fill the room at the best value per size that is left."""
    return int(min(room * knapsack.density_from[j], LARGEST_WORTH)) + 1


@inner
def worth(knapsack: Knapsack, j: int, room: int, slots: int) -> int:
    """Bound the value of at most `slots` pieces of items j, j+1, ... in that room."""
    if room < knapsack.shortest_from[j] or slots == 0:
        return 0 if room <= knapsack.max_waste else UNFILLABLE
    bound = linear_worth(knapsack, j, room)
    if float(slots) * knapsack.value_from[j] < bound:
        bound = slots * knapsack.value_from[j]
    if len(knapsack.table):
        bound = min(bound, knapsack.table[j, room >> knapsack.shift])
    if knapsack.piece_price:
        bound = min(bound, slots * knapsack.piece_price + net_worth(knapsack, j, room))
    return bound


@inner
def net_worth(knapsack: Knapsack, j: int, room: int) -> int:
    """Bound the value in that room with every piece's price paid, however many there are."""
    bound = int(min(room * knapsack.net_density_from[j], LARGEST_WORTH)) + 1
    if len(knapsack.net_table):
        bound = min(bound, knapsack.net_table[j, room >> knapsack.shift])
    return bound


@kernel
def best_piece_price(sizes: Ints, values: Ints, room: int, max_pieces: int) -> int:
    """Return the price for a piece at which the linear bound is least, by bisection."""
    low, high = 0, int(LARGEST_WORTH) // (2 * max_pieces)
    while low < high:
        price, density, densest_size = (low + high) >> 1, 0.0, room + 1
        for j in range(len(sizes)):
            if (values[j] - price) / sizes[j] > density:
                density, densest_size = (values[j] - price) / sizes[j], sizes[j]
        if room / densest_size > max_pieces:
            low = price + 1
        else:
            high = price
    return low


@inner
def first_fitting(sizes: Ints, start: int, room: int) -> int:
    """Return the first index from `start` on whose size fits, where sizes descend."""
    end = len(sizes)
    while start < end:
        middle = (start + end) >> 1
        if sizes[middle] > room:
            start = middle + 1
        else:
            end = middle
    return start


@inner
def charge(penalties: Penalties, item: int, change: int) -> int:
    """Add `change` pieces of an item to the current pattern, and return the added penalty."""
    added = 0
    for entry in range(penalties.starts[item], penalties.starts[item + 1]):
        row = penalties.rows[entry]
        before = penalties.pieces[row]
        penalties.pieces[row] = before + change
        added += penalties.penalties[row] * (((before + change) >> 1) - (before >> 1))
    return added
