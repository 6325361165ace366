"""`setup_cost` and `--tidy fewest` against enumeration. Every solve also passes `verify`."""

import itertools
import math
import random
import threading
from fractions import Fraction

import pytest

from cuttingstock import Order, OrderError, Plan, solve
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Problem
from cuttingstock.engine.setups.bound import RunBound
from cuttingstock.engine.setups.exhaustion import exhaust
from cuttingstock.engine.setups.relaxed import Relaxed
from tests.engine.mitres import oracle as mitre_oracle
from tests.engine.rules import oracle

TIDYING = ("patterns", "leftover", "rack", "none", "fewest")


def outcomes(data):
    """The (cost of bars, patterns) of plans, among them the best, where lengths all differ."""
    most = tuple(piece.get("max_quantity", piece["quantity"]) for piece in data["pieces"])
    vectors = list(itertools.product(*(range(n + 1) for n in most)))
    costs = {(vectors[0], 0): 0}  # by what is made, and the number of patterns
    for bar in data["stock"]:
        for counts in (each for each in vectors if oracle.can_cut(data, bar, each)):
            for (made, patterns), cost in list(costs.items()):
                for bars in range(1, max(most) + 1):
                    total = tuple(n + bars * count for n, count in zip(made, counts, strict=True))
                    if all(map(int.__le__, total, most)):
                        key = total, patterns + 1
                        costs[key] = min(costs.get(key, math.inf), cost + bars * bar["cost"])
    least = [piece["quantity"] for piece in data["pieces"]]
    return {(cost, n) for (made, n), cost in costs.items() if all(map(int.__ge__, made, least))}


def random_order(seed):
    rng = random.Random(seed)
    lengths = rng.sample(range(24, 46), rng.choice([1, 1, 2]))
    data = {"kerf": rng.choice([0, 1]), "trim": 0}
    data["stock"] = [{"length": length, "cost": rng.randint(4, 9)} for length in lengths]
    data["pieces"] = [
        {"length": length, "quantity": (n := rng.randint(1, 6)), "max_quantity": n + extra}
        for length, extra in zip(rng.sample(range(5, 21), 3), (0, 0, seed % 3), strict=True)
    ]
    rules = {"clamp": 3, "max_pieces": 3, "max_scrap": 9}
    return data | {key: value for key, value in rules.items() if rng.random() < 0.2}


def test_the_sum_of_bars_and_set_ups_is_the_least_of_all_plans():
    bought_a_bar = 0
    for seed in range(60):
        data, price = random_order(seed), (1, 3, 12)[seed % 3]
        possible = outcomes(data)
        plan = solve(Order.from_dict(data | {"setup_cost": price}), tidy=TIDYING[seed % 5])
        best = min((cost + price * patterns for cost, patterns in possible), default=None)
        assert (plan.status, plan.cost) == ("optimal" if possible else "infeasible", best), seed
        bought_a_bar += bool(possible) and plan.costs.stock > min(possible)[0]
    assert bought_a_bar > 3


@pytest.mark.parametrize("lp", ["highs", "scipy"])
def test_fewest_finds_and_proves_the_fewest_patterns_at_the_least_cost(lp):
    for seed in range(100, 125):
        if possible := outcomes(data := random_order(seed)):
            plan = solve(Order.from_dict(data), math.inf, lp, "fewest")
            assert (plan.cost, len(plan.patterns)) == min(possible), seed
            assert plan.least_patterns == len(plan.patterns), seed


def test_neither_proof_rules_out_a_plan_that_exists():
    bounds_met = 0
    for seed in range(200, 240):
        data = random_order(seed)
        data = {key: data[key] for key in ("stock", "pieces")} | {"kerf": 0, "trim": 0}
        pieces = sorted(data["pieces"], key=lambda piece: -piece["length"])
        sizes, demands, most = (tuple(piece[key] for piece in pieces) for key in pieces[0])
        capacities, costs = zip(*(bar.values() for bar in data["stock"]), strict=True)
        problem = Problem(sizes, demands, capacities, costs, (99,) * len(costs), 99)
        relaxed, possible = Relaxed.of(problem, most, capacities), outcomes(data)
        money = min(possible)[0] + seed % 7
        fewest = min(patterns for cost, patterns in possible if cost <= money)
        bound = max(RunBound(relaxed, money, "highs", Budget(math.inf)).rounds([]))
        assert bound <= fewest, seed
        bounds_met += bound == fewest
        for runs in range(1, fewest + 1):
            with pytest.raises(StopIteration) as end:
                next(exhaust(relaxed, runs, money, 10**6))
            assert (end.value.value is not None) == (runs == fewest), seed
    assert bounds_met > 20


def planted(seed, runs):
    """An order that `runs` full patterns cut without waste."""
    rng, quantities = random.Random(seed), {}
    widths = rng.sample(range(900, 2600, 5), 30)
    for _ in range(runs):
        pieces, bars = rng.sample(widths, 3), rng.randint(8, 40)
        for width in (*pieces, 8200 - sum(pieces)):
            quantities[width] = quantities.get(width, 0) + bars
    rows = [{"length": width, "quantity": count} for width, count in quantities.items()]
    return {"stock": [{"length": 8200, "cost": 1}], "pieces": rows}


def test_long_runs_are_mostly_found_where_the_order_was_made_of_them():
    plans = [solve(Order.from_dict(planted(seed, runs=14))) for seed in range(8)]
    assert all(plan.status == "optimal" for plan in plans)
    assert sum(len(plan.patterns) <= 14 for plan in plans) >= 5  # recutting alone leaves over 30


def test_bars_of_one_length_share_a_set_up_whatever_they_cost():
    stock = [{"length": 1000, "cost": 5, "quantity": 1}, {"length": 1000, "cost": 6}]
    pieces = [{"length": 500, "quantity": 2, "name": name} for name in "AB"]
    plan = solve(Order.from_dict({"stock": stock, "pieces": pieces, "setup_cost": 10}))
    assert (plan.status, plan.to_dict()["costs"]) == (
        "optimal",
        {"stock": 11, "setups": 10, "joints": 0},
    )
    assert Plan.from_dict(plan.to_dict()).cost == 21


def test_without_prices_a_set_up_costs_a_length_and_with_them_it_cannot():
    data = {"stock": [6000], "pieces": [{"length": 2000, "quantity": 4}], "setup_cost": "2 m"}
    assert solve(Order.from_dict(data)).costs == (12000, 2000, 0)  # two bars of two
    with pytest.raises(OrderError, match=r"setup_cost: .* is a length, but the bars have prices"):
        Order.from_dict(data | {"stock": [{"length": 6000, "cost": 9}]})


@pytest.mark.parametrize("more", [{"partial": False}, {"partial": True}])
def test_with_mitres_and_every_rule_set_ups_never_cost_more_than_ignoring_them(more):
    for seed in range(12):
        for data in (mitre_oracle.random_order(seed), oracle.random_order(seed)):
            ignoring = solve(Order.from_dict(data), tidy="none", **more)
            plan = solve(Order.from_dict(data | {"setup_cost": "0.5"}), time_limit=0.3, **more)
            assert plan.found == ignoring.found, seed
            if plan.found:
                at_most = ignoring.exact_cost + Fraction(ignoring.setups.total(), 2)
                assert ignoring.exact_bound <= plan.exact_bound, seed
                assert plan.uncut or plan.exact_cost <= at_most, seed


def test_materials_side_by_side_get_the_plan_of_one_core_and_report_to_the_caller_s_thread():
    pieces = [
        {"length": 700 + 97 * row + 13 * material, "quantity": 1 + row % 5, "material": material}
        for material in range(5)
        for row in range(14)
    ]
    order, threads = Order.from_dict({"stock": [6000, 7100], "pieces": pieces}), set()
    alone = solve(order, math.inf, cores=1)
    together = solve(
        order, math.inf, cores=3, on_event=lambda _: threads.add(threading.get_ident())
    )
    assert (together.patterns, together.stats.rounds) == (alone.patterns, alone.stats.rounds)
    assert threads == {threading.get_ident()}


def test_a_set_up_s_price_is_written_like_a_bar_s():
    data = {"stock": [{"length": 6000, "cost": 9}], "pieces": [2000]}
    assert Order.from_dict(data | {"setup_cost": "£2.50"}).setup_cost == 2.5
    with pytest.raises(OrderError, match='"dear" is not a number'):
        Order.from_dict(data | {"setup_cost": "dear"})
