"""Whole solves of small random orders against a brute force."""

import itertools
import math
from fractions import Fraction

import pytest

from cuttingstock import Order, solve
from tests.engine.oracle import order_optimum, random_order


@pytest.mark.parametrize(("lp", "seeds"), [("highs", range(400)), ("scipy", range(400, 600))])
def test_a_small_order_ends_with_the_true_optimum_or_truly_infeasible(lp, seeds):
    statuses = set()
    for seed in seeds:
        data = random_order(seed)
        optimum = order_optimum(data)
        tidy = ("none", "patterns", "leftover")[seed % 3]
        plan = solve(Order.from_dict(data), lp=lp, tidy=tidy)
        statuses.add(plan.status)
        if optimum == math.inf:
            assert plan.status == "infeasible", seed
        else:
            assert (plan.status, plan.exact_cost, plan.exact_bound) == ("optimal", optimum, optimum)
    assert statuses == {"optimal", "infeasible"}


def test_with_no_time_a_plan_claims_nothing_untrue():
    statuses = set()
    for seed in range(300):
        data = random_order(seed)
        optimum = order_optimum(data)
        plan = solve(Order.from_dict(data), time_limit=0)
        statuses.add(plan.status)
        if plan.status == "infeasible":
            assert optimum == math.inf, seed
        else:
            assert plan.exact_bound <= optimum, seed
        if plan.status == "optimal":
            assert plan.exact_cost == optimum, seed
    assert statuses >= {"optimal", "feasible", "infeasible"}


def best_partial(data):
    """The greatest length that can be cut, and its least cost."""
    lengths = [Fraction(piece["length"]) for piece in data["pieces"]]
    choices = itertools.product(*(range(piece["quantity"] + 1) for piece in data["pieces"]))
    by_length = {}
    for counts in choices:
        total = sum(length * count for length, count in zip(lengths, counts, strict=True))
        by_length.setdefault(total, []).append(counts)
    for total in sorted(by_length, reverse=True):
        cost = min(order_optimum(data, counts) for counts in by_length[total])
        if cost < math.inf:
            return total, cost
    raise AssertionError("cutting nothing is always possible")


def test_a_partial_plan_cuts_the_greatest_length_at_the_least_cost():
    short = [data for data in map(random_order, range(400)) if order_optimum(data) == math.inf]
    assert len(short) > 50
    for data in short:
        order = Order.from_dict(data)
        plan = solve(order, partial=True)
        wanted = sum(piece.length * piece.quantity for piece in order.pieces)
        uncut = sum(order.pieces[cut.piece].length * cut.count for cut in plan.uncut)
        assert (plan.status, wanted - uncut, plan.exact_cost) == ("optimal", *best_partial(data))
