"""Brute force over sequences and turns, by the rules in the manual, with none of our code."""

import itertools
import math
import random
from fractions import Fraction
from functools import cache

STEP = Fraction(1, 10)


def ways_to_lie(angles, turns):
    a, b = angles
    turned = {"ends": (b, a), "spin": (-b, -a), "roll": (-a, -b)}
    return {(a, b), *(way for turn, way in turned.items() if turns in (turn, "any"))}


@cache
def gap(kerf, depth, a, b):
    flatter, steeper = sorted(math.radians(abs(angle)) for angle in (a, b))
    cut = STEP * math.ceil(kerf / STEP / math.cos(steeper) - 1e-9) if steeper else kerf
    return cut - (STEP * math.floor(depth / STEP * math.tan(flatter) + 1e-9) if a * b < 0 else 0)


def least_lengths(data):
    """Return a function from the count of each piece to the length of their best sequence."""
    pieces = data["pieces"]
    ways = [ways_to_lie(piece["angles"], data["turns"]) for piece in pieces]

    @cache
    def least(counts, last=None):
        lengths = [
            pieces[row]["length"]
            + (0 if last is None else gap(data["kerf"], data["depth"], last, start))
            + least((*counts[:row], count - 1, *counts[row + 1 :]), end)
            for row, count in enumerate(counts)
            for start, end in (ways[row] if count else ())
        ]
        return min(lengths, default=0)

    return least


def cheapest_costs(data):
    """Return a function from the quantities to their least cost, which may be infinite."""
    least, stock = least_lengths(data), data["stock"]
    every = itertools.product(*(range(piece["quantity"] + 1) for piece in data["pieces"]))
    sets = [counts for counts in every if 0 < sum(counts) <= data.get("max_pieces", math.inf)]
    rooms = [bar["length"] - 2 * bar.get("trim", data["trim"]) for bar in stock]
    patterns = [[counts for counts in sets if least(counts) <= room] for room in rooms]

    @cache
    def cost(wanted, left):
        if not any(wanted):
            return 0
        first, best = next(row for row, count in enumerate(wanted) if count), math.inf
        for bar, supply in enumerate(left):
            after = (*left[:bar], supply - 1, *left[bar + 1 :])
            for counts in patterns[bar] if supply else ():
                rest = tuple(want - count for want, count in zip(wanted, counts, strict=True))
                if counts[first] and min(rest) >= 0:
                    best = min(best, stock[bar]["cost"] + cost(rest, after))
        return best

    return lambda wanted: cost(tuple(wanted), tuple(bar.get("quantity", math.inf) for bar in stock))


def random_order(seed):
    """A small order whose sections are so deep that sequence and turns decide what fits."""
    rng = random.Random(seed)
    angles = rng.choice([[45], [0, 45], [0, 45, -45], [0, 30, -30, 45, -45], range(-60, 61, 5)])
    depth = rng.choice([0, 3, 5, 5, 6])
    pieces = []
    for _ in range(rng.randint(1, 5)):
        ends = [rng.choice(angles), rng.choice(angles)]
        shortest = math.ceil(sum(depth * math.tan(math.radians(abs(end))) for end in ends))
        piece = {"length": max(shortest, rng.randint(6, 30)), "quantity": rng.randint(1, 3)}
        if rng.random() < 0.2:
            piece["max_quantity"] = piece["quantity"] + 2
        pieces.append(piece | {"angles": ends})
    stock = []
    for _ in range(rng.randint(1, 3)):
        bar = {"length": rng.randint(32, 70), "cost": rng.choice([0, 3, 4, 5, 7])}
        if bar["cost"] == 0 or rng.random() < 0.5:
            bar["quantity"] = rng.randint(1, 3)
        stock.append(bar | ({"trim": 0} if rng.random() < 0.2 else {}))
    data = {"stock": stock, "pieces": pieces, "depth": depth, "trim": rng.choice([0, 1])}
    data["kerf"] = rng.choice([0, 1, Fraction(1, 4), 2])
    data["turns"] = rng.choice(["none", "ends", "spin", "roll", "any", "any"])
    return data | ({"max_pieces": rng.randint(2, 3)} if rng.random() < 0.2 else {})
