"""Enumeration of small orders under a shop's rules, from the manual. It shares no engine code."""

import itertools
import math
import random


def can_cut(data, bar, counts):
    lengths = [p["length"] for p, n in zip(data["pieces"], counts, strict=True) for _ in range(n)]
    if not 0 < len(lengths) <= data.get("max_pieces", math.inf):
        return False
    trim, kerf = bar.get("trim", data["trim"]), data["kerf"]
    beyond = bar["length"] - trim - sum(lengths) - kerf * (len(lengths) - 1)
    held = 0 if lengths == [bar["length"]] else data.get("clamp", 0)
    leftover = beyond - trim - kerf
    is_allowed = not data.get("max_scrap", math.inf) < leftover < data.get("min_offcut", math.inf)
    return beyond >= max(trim, held) and is_allowed


def reachable(data, bars):
    """The least cost of each vector of quantities that can be made from these bars."""
    most = tuple(piece.get("max_quantity", piece["quantity"]) for piece in data["pieces"])
    vectors = list(itertools.product(*(range(n + 1) for n in most)))
    costs = {vectors[0]: 0}
    for bar in bars:
        patterns = [counts for counts in vectors if can_cut(data, bar, counts)]
        newest = costs
        for _ in range(bar.get("quantity", sum(most))):
            grown = {}
            for (made, cost), counts in itertools.product(newest.items(), patterns):
                total = tuple(map(int.__add__, made, counts))
                known = min(costs.get(total, math.inf), grown.get(total, math.inf))
                if all(map(int.__le__, total, most)) and cost + bar["cost"] < known:
                    grown[total] = cost + bar["cost"]
            costs, newest = costs | grown, grown
    return costs


def best_outcome(data):
    """The least length that stays uncut, and the least cost of that."""
    lengths = sorted({bar["length"] for bar in data["stock"] if not bar.get("offcut")})
    places = min(len(lengths), data.get("max_lengths", math.inf))
    outcomes = []
    for chosen in itertools.combinations(lengths, places):
        bars = [bar for bar in data["stock"] if bar.get("offcut") or bar["length"] in chosen]
        for made, cost in reachable(data, bars).items():
            rows = zip(data["pieces"], made, strict=True)
            outcomes.append((sum(p["length"] * max(0, p["quantity"] - n) for p, n in rows), cost))
    return min(outcomes)


def random_order(seed):
    rng = random.Random(seed)
    data = {"kerf": rng.choice([0, 0, 1]), "trim": rng.choice([0, 0, 1]), "stock": [], "pieces": []}
    for _ in range(rng.randint(1, 4)):
        bar = {"length": rng.randrange(24, 46, 2), "cost": rng.randint(3, 9)}
        if rng.random() < 0.3:
            bar |= {"quantity": rng.randint(1, 3)}
        if rng.random() < 0.2:
            bar |= {"offcut": True, "quantity": 1, "cost": rng.choice([0, 0, 2])}
        if rng.random() < 0.15:
            bar |= {"trim": rng.randint(0, 3)}
        data["stock"].append(bar)
    for _ in range(rng.randint(1, 4)):
        piece = {"length": rng.randint(4, 20), "quantity": rng.choice([0, 1, 1, 2, 2, 3])}
        if rng.random() < 0.4:
            piece["max_quantity"] = piece["quantity"] + rng.randint(1, 2)
        data["pieces"].append(piece)
    data["pieces"][0] |= {"quantity": rng.randint(1, 2), "max_quantity": rng.randint(2, 3)}
    if rng.random() < 0.25:
        data["pieces"][0]["length"] = rng.choice(data["stock"])["length"]
    rules = {
        "clamp": (0.5, rng.randint(1, 7)),
        "max_scrap": (0.6, rng.randint(0, 8)),
        "min_offcut": (0.5, rng.randint(9, 18)),
        "max_lengths": (0.5, rng.randint(1, 2)),
        "max_pieces": (0.2, rng.randint(2, 4)),
    }
    return data | {key: value for key, (chance, value) in rules.items() if rng.random() < chance}
