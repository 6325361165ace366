"""Choices that some optimal plan is sure to make, so that the search need not."""

from bisect import bisect_left
from dataclasses import replace

from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem, Solution


def reduced_root(problem: Problem) -> Node:
    """Return a node that holds an optimal plan, if there is any plan."""
    root = Node.root(problem)
    root = replace(root, mix=replace(root.mix, most=useful_supplies(problem)))
    return root.fixing(sure_bars(problem))


def useful_supplies(problem: Problem) -> tuple[int, ...]:
    """Leave out each stock that an unlimited one can replace at no higher cost."""
    if not problem.variant.longer_bars_serve:
        return problem.supplies
    supplies, pieces = list(problem.supplies), sum(problem.demands)
    longest_unlimited = 0
    for _, stock in sorted((cost, stock) for stock, cost in enumerate(problem.costs)):
        if problem.capacities[stock] <= longest_unlimited:
            supplies[stock] = 0
        elif supplies[stock] >= pieces:
            longest_unlimited = problem.capacities[stock]
    return tuple(supplies)


def sure_bars(problem: Problem) -> Solution:
    """Pair a piece with the longest that fits beside it, where no set of pieces fits better.

    Whatever else shares the piece's bar can then swap places with that partner. The swap needs
    bars that are all alike, and no limit on their pieces (Martello and Toth, 1990).
    """
    sizes, demands = problem.sizes, list(problem.demands)
    most_pieces = min(sum(demands), problem.capacities[0] // sizes[-1])
    can_swap = problem.variant.sizes_decide and problem.max_pieces >= most_pieces
    if len(problem.capacities) > 1 or not can_swap:
        return {}
    open_items = [item for item, demand in enumerate(demands) if demand]
    bars_of: Solution = {}
    for item, size in enumerate(sizes):
        room = problem.capacities[0] - size
        while demands[item]:
            place = bisect_left(open_items, -room, key=lambda other: -sizes[other])
            partners = [o for o in open_items[place : place + 2] if o != item or demands[o] > 1]
            fills_the_bar = partners and sizes[partners[0]] == room
            if not fills_the_bar and 2 * sizes[open_items[-1]] <= room:
                break
            members = sorted([item, *partners[:1]])
            cuts = tuple((member, members.count(member)) for member in dict.fromkeys(members))
            bars = min(demands[member] // count for member, count in cuts)
            bars_of[Pattern(0, cuts)] = bars
            for member, count in cuts:
                demands[member] -= bars * count
                if not demands[member]:
                    del open_items[bisect_left(open_items, member)]
    return bars_of if sum(bars_of.values()) <= problem.supplies[0] else {}
