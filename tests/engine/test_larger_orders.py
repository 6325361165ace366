"""Orders beyond a brute force, against an arc-flow model that scipy's MIP solver solves."""

import math
import random

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from cuttingstock import Order, solve
from cuttingstock.engine import method
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.search.grouping import Grouping
from tests.engine.oracle import problem_optimum, random_problem

BOTH_BACK_ENDS = pytest.mark.parametrize("lp", ["highs", "scipy"])


def arc_flow_cost(data, *, whole=True):
    """A bar is a path from position 0, along pieces and waste, to its stock's length and back."""
    stock, pieces = data["stock"], data["pieces"]
    end = max(bar["length"] for bar in stock)
    arcs = [(bar["length"], 0, None) for bar in stock]
    arcs += [(at, at + 1, None) for at in range(end)]
    for row, piece in enumerate(pieces):
        arcs += [(at, at + piece["length"], row) for at in range(end - piece["length"] + 1)]
    flow, made = np.zeros((end + 1, len(arcs))), np.zeros((len(pieces), len(arcs)))
    for arc, (tail, head, row) in enumerate(arcs):
        flow[tail, arc], flow[head, arc] = -1, 1
        if row is not None:
            made[row, arc] = 1
    costs, upper = np.zeros(len(arcs)), np.full(len(arcs), np.inf)
    costs[: len(stock)] = [bar["cost"] for bar in stock]
    upper[: len(stock)] = [bar.get("quantity", np.inf) for bar in stock]
    demands = [piece["quantity"] for piece in pieces]
    result = milp(
        costs,
        constraints=[LinearConstraint(flow, 0, 0), LinearConstraint(made, demands)],
        bounds=Bounds(0, upper),
        integrality=np.full(len(arcs), whole),
        options={"mip_rel_gap": 0},
    )
    return result.fun if result.success else None


def larger_order(seed):
    rng = random.Random(seed)
    stock = [{"length": length} for length in rng.sample(range(30, 50), rng.randint(1, 4))]
    for bar in stock:
        bar["cost"] = rng.choice([bar["length"], rng.randint(25, 55)])
        if rng.random() < 0.5:
            bar["quantity"] = rng.randint(1, 25)
    most = rng.choice([2, 8, 30])
    lengths = rng.sample(range(7, 28), rng.randint(5, 12))
    return {
        "stock": stock,
        "pieces": [{"length": n, "quantity": rng.randint(1, most)} for n in lengths],
    }


@BOTH_BACK_ENDS
def test_orders_with_priced_and_limited_stock_end_at_the_optimum(lp):
    for seed in range(16):
        data = larger_order(seed)
        plan, optimum = solve(Order.from_dict(data), lp=lp, tidy="none"), arc_flow_cost(data)
        expected = ("infeasible", None) if optimum is None else ("optimal", round(optimum))
        assert (plan.status, plan.cost) == expected, seed


@BOTH_BACK_ENDS
@pytest.mark.parametrize(
    ("length", "pieces"),
    [(30, {15: 1, 10: 2, 6: 4}), (132, {44: 2, 33: 3, 12: 6}), (60, {30: 3, 20: 5, 12: 9})],
)
def test_an_optimum_above_the_rounded_lp_bound_is_proved(length, pieces, lp):
    data = {
        "stock": [{"length": length, "cost": 1}],
        "pieces": [{"length": size, "quantity": quantity} for size, quantity in pieces.items()],
    }
    optimum = round(arc_flow_cost(data))
    assert optimum > math.ceil(arc_flow_cost(data, whole=False) - 1e-6)
    plan = solve(Order.from_dict(data), lp=lp)
    assert (plan.status, plan.cost, plan.lower_bound) == ("optimal", optimum, optimum)


@BOTH_BACK_ENDS
def test_bars_that_were_cut_into_three_are_put_together_again(lp):
    rng, lengths = random.Random(3), []
    for _ in range(25):
        first, second = rng.randint(380, 480), rng.randint(251, 265)
        lengths += [first, second, 1000 - first - second]
    data = {"stock": [{"length": 1000, "cost": 1}], "pieces": [{"length": n} for n in lengths]}
    plan = solve(Order.from_dict(data), lp=lp, tidy="none")
    assert (plan.status, plan.cost) == ("optimal", 25)
    assert plan.stats.rounds > 0
    assert plan.stats.balas.nodes >= plan.stats.balas.calls > 0


def test_grouped_lengths_enclose_the_optimum_and_give_a_real_plan():
    for seed in range(100):
        problem = random_problem(seed)
        grouping = Grouping.into(problem, 2)
        optimum = problem_optimum(problem)
        assert problem_optimum(grouping.shortened()) <= optimum, seed
        above = Ledger(grouping.lengthened())
        method.search(above, [], "highs", Budget(60))
        if above.incumbent:
            real = grouping.with_real_pieces(above.incumbent)
            assert problem.made(real) == list(problem.demands), seed
            assert min(map(problem.waste, real)) >= 0, seed
            assert problem.cost(real) == above.cutoff >= optimum, seed


def test_an_order_that_is_grouped_first_still_ends_at_the_optimum(monkeypatch):
    monkeypatch.setattr(method, "FIRST_GROUPS", 2)
    for seed in range(30, 40):
        data = larger_order(seed)
        optimum = arc_flow_cost(data)
        assert solve(Order.from_dict(data), tidy="none").cost == (optimum and round(optimum)), seed
