"""Greedy plans: fill a bar as fully as a short search can, and repeat it as often as possible."""

from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner, kernel
from cuttingstock.engine.kernels.knapsack import Patterns, first_fitting

ITEM, COUNT = range(2)


class Filling(NamedTuple):
    """An order that is being used up, with scratch space for three patterns."""

    sizes: Ints
    open: Ints  # pieces still to cut
    next_open: Ints  # links past the items with none; one longer than the items
    capacities: Ints
    costs: Floats
    supplies: Ints
    stock_order: Ints  # cheapest per length first
    max_pieces: int
    path: Ints
    fullest: Ints
    chosen: Ints


@kernel
def cut_greedily(filling: Filling, effort: int, work: int, out: Patterns, bars: Ints) -> int:
    """Write patterns and their bars until all is cut, `out` is full or the work is done.

    Return how many were written, or -1 if the longest open piece fits no bar that is left.
    Effort 0 is first fit decreasing.
    """
    written = 0
    longest = first_open(filling.next_open, 0)
    while longest < len(filling.sizes) and written < len(bars) and work > 0:
        if out.starts[written] + len(filling.path) > len(out.items):
            break
        stock, length, steps = choose_bar(filling, longest, effort)
        if stock < 0:
            return -1
        bars[written] = use_up(filling, stock, length)
        start = out.starts[written]
        for depth in range(length):
            out.items[start + depth] = filling.chosen[depth, ITEM]
            out.counts[start + depth] = filling.chosen[depth, COUNT]
        out.stocks[written], out.starts[written + 1] = stock, start + length
        written += 1
        work -= steps
        longest = first_open(filling.next_open, longest)
    return written


@inner
def first_open(next_open: Ints, item: int) -> int:
    while next_open[item] != item:
        next_open[item] = next_open[next_open[item]]
        item = next_open[item]
    return item


@inner
def choose_bar(filling: Filling, longest: int, effort: int) -> tuple[int, int, int]:
    """Put the pattern that costs least per length cut in `chosen`.

    Return its stock, its number of items and the steps taken.
    """
    best_stock, best_length, best_rate, steps = -1, 0, 0.0, 0
    for stock in filling.stock_order:
        capacity, cost = filling.capacities[stock], filling.costs[stock]
        steps += 1
        if filling.supplies[stock] == 0 or capacity < filling.sizes[longest]:
            continue
        if best_stock >= 0 and cost / capacity >= best_rate:
            break
        waste, length, taken = fill_bar(filling, longest, capacity, effort)
        steps += taken
        if best_stock < 0 or cost / (capacity - waste) < best_rate:
            best_stock, best_length, best_rate = stock, length, cost / (capacity - waste)
            copy_pattern(filling.fullest, filling.chosen, length)
    return best_stock, best_length, steps


@inner
def fill_bar(filling: Filling, longest: int, capacity: int, effort: int) -> tuple[int, int, int]:
    """Put the fullest pattern found with the longest piece in `fullest`.

    Return its waste, its number of items and the steps taken.
    """
    path, sizes = filling.path, filling.sizes
    room, slots, depth, item = capacity, filling.max_pieces, 0, longest
    least_waste, length, steps = capacity, 0, 0
    while True:
        while item < len(sizes) and slots > 0:
            count = min(filling.open[item], slots, room // sizes[item])
            path[depth, ITEM], path[depth, COUNT] = item, count
            room, slots, depth = room - count * sizes[item], slots - count, depth + 1
            item = first_open(filling.next_open, first_fitting(sizes, item + 1, room))
            steps += 1
        if room < least_waste:
            least_waste, length = room, depth
            copy_pattern(path, filling.fullest, length)
        steps += 1
        if least_waste == 0 or steps > effort or (depth == 1 and path[0, COUNT] == 1):
            return least_waste, length, steps
        # Take one of the shortest piece off, and go on with shorter ones.
        item = path[depth - 1, ITEM]
        path[depth - 1, COUNT] -= 1
        room, slots = room + sizes[item], slots + 1
        if path[depth - 1, COUNT] == 0:
            depth -= 1
        item = first_open(filling.next_open, item + 1)


@inner
def copy_pattern(source: Ints, target: Ints, length: int) -> None:
    for depth in range(length):
        target[depth, ITEM], target[depth, COUNT] = source[depth, ITEM], source[depth, COUNT]


@inner
def use_up(filling: Filling, stock: int, length: int) -> int:
    """Cut the chosen pattern as often as pieces and stock allow, and return how often."""
    chosen = filling.chosen
    bars = int(filling.supplies[stock])
    for depth in range(length):
        bars = min(bars, filling.open[chosen[depth, ITEM]] // chosen[depth, COUNT])
    filling.supplies[stock] -= bars
    for depth in range(length):
        item = chosen[depth, ITEM]
        filling.open[item] -= bars * chosen[depth, COUNT]
        if filling.open[item] == 0:
            filling.next_open[item] = item + 1
    return bars
