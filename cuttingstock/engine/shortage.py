"""When the stock runs out: cut the greatest total length, and then at the least cost.

Each item gets a make-believe bar of its own size that costs its length. The cheapest plan on free
real bars then leaves the least length on make-believe ones, and the usual search finds it.
"""

import math
from collections import Counter
from dataclasses import dataclass, replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.method import search, start

# Of the time. The greatest length comes first, and is the harder part.
LENGTH_SHARE = 0.85


@dataclass(frozen=True)
class Shortage:
    solution: Solution
    bound: int  # on the cost of any plan that cuts at least this length
    cuts_most: bool  # whether it is proved that no plan cuts more


def cut_most(whole: Ledger, kerf: int, lp: str, budget: Budget) -> Shortage | None:
    """Return the best partial plan. If all can be cut after all, offer that and return None.

    `kerf` is what a bar's capacity holds beyond its length.
    """
    problem = whole.problem
    lengths = problem.variant.lengths(problem, kerf)
    capacities = tuple(length + kerf for length in lengths)
    grain = math.gcd(*lengths)
    weights = [length // grain for length in lengths]

    def solved(problem: Problem, first: Solution | None, bound: int, share: float) -> Ledger:
        ledger, own = whole.auxiliary(problem), budget.share(share)
        if first is not None:
            ledger.offer(first)
        ledger.raise_bound(bound)
        search(ledger, start(ledger, own), lp, own)
        return ledger

    free = replace(problem, costs=(0,) * len(problem.costs))
    # A greedy plan may fail under a shop's rules, but cutting nothing never does.
    nothing = None if problem.variant.pieces_come_off else _uncut_as_bars(problem, [])
    longest = solved(_with_make_believe(free, capacities, weights), nothing, 0, LENGTH_SHARE)
    solution = _real_part(problem, longest.incumbent)
    if whole.offer(solution):
        return None
    smaller = problem.asking_for(solution)
    made = list(smaller.demands)
    solution = solved(smaller, solution, 0, 0.5).incumbent or {}
    bound = _bound_by_length(problem, lengths, kerf, made)
    if not longest.closed or bound == problem.cost(solution):
        return Shortage(solution, bound, longest.closed)

    # Other pieces of the same total length might be cheaper to cut: make length outweigh cost.
    priority = problem.cost(solution) + 1
    penalty = priority * longest.cutoff
    both = _with_make_believe(problem, capacities, [priority * weight for weight in weights])
    first = {**solution, **_uncut_as_bars(problem, made)}
    cheapest = solved(both, first, penalty + bound, 1)
    solution = _real_part(problem, cheapest.incumbent)
    return Shortage(solution, cheapest.bound - penalty, cuts_most=True)


def _with_make_believe(problem: Problem, capacities: tuple[int, ...], costs: list[int]) -> Problem:
    # A bar for every piece, so that no greedy plan can run out of them.
    return replace(
        problem,
        capacities=problem.capacities + capacities,
        costs=problem.costs + tuple(costs),
        supplies=problem.supplies + (sum(problem.demands),) * len(costs),
    )


def _real_part(problem: Problem, solution: Solution | None) -> Solution:
    return {p: bars for p, bars in (solution or {}).items() if p.stock < len(problem.costs)}


def _uncut_as_bars(problem: Problem, made: list[int]) -> Solution:
    missing = Counter(dict(enumerate(problem.demands))) - Counter(dict(enumerate(made)))
    return {Pattern(len(problem.costs) + item, ((item, 1),)): n for item, n in missing.items()}


def _bound_by_length(problem: Problem, lengths: list[int], kerf: int, made: list[int]) -> int:
    """Bound the cost of bars that hold as much length as is made."""
    need = sum(length * count for length, count in zip(lengths, made, strict=True))
    return Node.root(problem).mix.least_cost(problem.variant.yields(problem, kerf), need) or 0
