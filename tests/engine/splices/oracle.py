"""The cheapest plan of a tiny order with splices, by trying everything. Lengths are whole numbers.

It reads the order's plain data, and shares no code with the product.
"""

import math
from functools import cache
from itertools import combinations, pairwise


def most_joints(order, piece):
    rules, length = order["splice"], piece["length"]
    longest = max(bar["length"] for bar in order["stock"]) - 2 * order.get("trim", 0)
    if "max_joints" in piece:
        return piece["max_joints"]
    if length <= longest and rules.get("pieces") != "all":
        return 0
    lap = rules.get("lap", 0)
    return rules.get("max_joints", max(1, math.ceil((length - lap) / (longest - lap)) - 1))


def ways(order, piece):
    """Return the different collections of segments that make the piece."""
    lap, shortest = (order["splice"].get(key, 0) for key in ("lap", "shortest"))
    length, longest = piece["length"], max(bar["length"] for bar in order["stock"])
    places = [
        at
        for at in range(length)
        if not any(start < at + lap and at < end for start, end in piece.get("no_joint", ()))
    ]
    found = {(length,)}
    for joints in range(1, most_joints(order, piece) + 1):
        for chosen in combinations(places, joints):
            segments = [b - a + lap for a, b in pairwise((0, *chosen, length - lap))]
            laps = [lap, *[2 * lap] * (joints - 1), lap]
            if all(max(1, shortest, own) <= each for each, own in zip(segments, laps, strict=True)):
                found.add(tuple(sorted(segments)))
    return [way for way in found if way[-1] <= longest]


def fits(order, bar, segments):
    trim, clamp = order.get("trim", 0), order.get("clamp", 0)
    used = sum(segments) + order.get("kerf", 0) * (len(segments) - 1)
    held = trim if segments == (bar["length"],) else max(trim, clamp)
    return trim + used + held <= bar["length"] and len(segments) <= order.get("max_pieces", 99)


def best(order, *, partial=False):
    """Return the least (length left uncut, cost, joints), or None if there is no plan."""
    stock = order["stock"]

    @cache
    def cut(segments, on_hand):
        if not segments:
            return 0
        least, others = math.inf, range(len(segments) - 1)
        for chosen in (c for n in range(len(segments)) for c in combinations(others, n)):
            own = (*(segments[at] for at in chosen), segments[-1])
            rest = tuple(segments[at] for at in others if at not in chosen)
            for row, bar in enumerate(stock):
                if on_hand[row] and fits(order, bar, own):
                    left = tuple(n - (at == row) for at, n in enumerate(on_hand))
                    least = min(least, bar["cost"] + cut(rest, left))
        return least

    choices = {(0, 0, ())}
    for piece in order["pieces"]:
        made = [(0, len(way) - 1, way) for way in ways(order, piece)]
        made += [(piece["length"], 0, ())] if partial else []
        for _ in range(piece["quantity"]):
            choices = {
                (uncut + missing, joints + more, tuple(sorted(segments + way)))
                for uncut, joints, segments in choices
                for missing, more, way in made
            }
    lengths = {bar["length"] for bar in stock}
    supplies = [
        tuple(bar.get("quantity", math.inf) if bar["length"] in bought else 0 for bar in stock)
        for bought in combinations(lengths, min(len(lengths), order.get("max_lengths", 9)))
    ]
    plans = [
        (uncut, cost + joints * order["splice"].get("cost", 0), joints)
        for uncut, joints, segments in choices
        if (cost := min(cut(segments, supply) for supply in supplies)) < math.inf
    ]
    return min(plans, default=None)
