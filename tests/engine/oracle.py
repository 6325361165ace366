"""Brute force over small orders and problems. It shares no code with the engine."""

import itertools
import math
import random
from fractions import Fraction
from functools import cache

from cuttingstock.engine.core.problem import Problem


def fitting_counts(sizes, limits, capacity, max_pieces):
    """Every vector of counts that fits, the empty one left out."""
    for counts in itertools.product(*(range(limit + 1) for limit in limits)):
        used = sum(size * count for size, count in zip(sizes, counts, strict=True))
        if 0 < sum(counts) <= max_pieces and used <= capacity:
            yield counts


def cheapest(sizes, demands, capacities, costs, supplies, max_pieces):
    """The least cost of cutting the demands exactly, or infinity. A supply of None is unlimited."""
    patterns = [list(fitting_counts(sizes, demands, room, max_pieces)) for room in capacities]

    @cache
    def cost(wanted, left):
        if not any(wanted):
            return 0
        first = next(item for item, count in enumerate(wanted) if count)
        best = math.inf
        for stock, supply in enumerate(left):
            after = left if not supply else (*left[:stock], supply - 1, *left[stock + 1 :])
            for counts in patterns[stock] if supply != 0 else ():
                rest = tuple(want - count for want, count in zip(wanted, counts, strict=True))
                if counts[first] and min(rest) >= 0:
                    best = min(best, costs[stock] + cost(rest, after))
        return best

    return cost(tuple(demands), tuple(supplies))


def problem_optimum(problem):
    supplies = [None if n >= sum(problem.demands) else n for n in problem.supplies]
    return cheapest(
        problem.sizes, problem.demands, problem.capacities, problem.costs, supplies,
        problem.max_pieces,
    )  # fmt: skip


def order_optimum(data, quantities=None):
    """The least cost of an order given as plain data, by the rule in the manual."""
    kerf, trim = Fraction(data["kerf"]), Fraction(data["trim"])
    return cheapest(
        [Fraction(piece["length"]) + kerf for piece in data["pieces"]],
        quantities or [piece["quantity"] for piece in data["pieces"]],
        [Fraction(bar["length"]) - 2 * trim + kerf for bar in data["stock"]],
        [Fraction(bar["cost"]) for bar in data["stock"]],
        [bar.get("quantity") for bar in data["stock"]],
        data.get("max_pieces", math.inf),
    )


def random_order(seed):
    """A small order with kerf, trim, limited and priced stock, offcuts and ranges."""
    rng = random.Random(seed)
    unit = rng.choice([1, Fraction(1, 8), Fraction(1, 10), 100_003])
    stock = []
    for _ in range(rng.randint(1, 3)):
        bar = {"length": rng.randint(30, 60) * unit, "cost": rng.choice([0, 3, 4, 5, 7, "5.5"])}
        if bar["cost"] == 0 or rng.random() < 0.5:
            bar["quantity"] = rng.randint(0, 4)
        stock.append(bar)
    pieces = []
    for _ in range(rng.randint(1, 5)):
        piece = {"length": rng.randint(5, 30) * unit, "quantity": rng.randint(1, 3)}
        if rng.random() < 0.2:
            piece["max_quantity"] = piece["quantity"] + rng.randint(0, 3)
        pieces.append(piece)
    data = {"stock": stock, "pieces": pieces, "kerf": rng.choice([0, 1, Fraction(1, 2)]) * unit}
    data["trim"] = rng.choice([0, 0, 1]) * unit
    if rng.random() < 0.25:
        data["max_pieces"] = rng.randint(1, 3)
    return data


def random_problem(seed):
    """A small problem whose pieces are awkward for its bars, so that the LP leaves a gap."""
    rng = random.Random(seed)
    stretch = rng.choice([1, 1, 1009, 10**12 + 39])
    lengths = sorted(rng.sample(range(9, 40), rng.randint(3, 6)), reverse=True)
    demands = [rng.randint(1, 3) for _ in lengths]
    capacities = [rng.randint(40, 75) for _ in range(rng.choice([1, 2, 2, 3]))]
    return Problem(
        sizes=tuple(length * stretch + rng.randrange(stretch) // 3 for length in lengths),
        demands=tuple(demands),
        capacities=tuple(capacity * stretch for capacity in capacities),
        costs=tuple(rng.choice([0, room, room, rng.randint(20, 90)]) for room in capacities),
        supplies=tuple(rng.choice([sum(demands), rng.randint(1, 4)]) for _ in capacities),
        max_pieces=rng.choice([2, 3, 99, 99]),
    )
