"""What a caller of `solve` can rely on, with figures that plain arithmetic gives."""

import doctest
import importlib
import os
import random
import signal
import subprocess
import sys

import pytest

from cuttingstock import Order, solve
from cuttingstock.events import Round


def order(stock, pieces, **settings):
    """Stock as (length, cost[, quantity]) and pieces as (length, quantity)."""
    return Order.from_dict(
        {
            "stock": [
                dict(zip(("length", "cost", "quantity"), bar, strict=False)) for bar in stock
            ],
            "pieces": [{"length": length, "quantity": quantity} for length, quantity in pieces],
            **settings,
        }
    )


def hard_order():
    lengths = random.Random(1).sample(range(200_000, 500_000), 450)
    return order([(1_000_003, 1)], [(length, 1) for length in lengths])


CASES = {
    "no kerf after the last piece": (order([(1204, 1)], [(600, 6)], kerf=4), 3),
    "a kerf between pieces": (order([(1203, 1)], [(600, 6)], kerf=4), 6),
    "a piece as long as the bar": (order([(2400, 1)], [(2400, 3)], kerf=5), 3),
    "trim at both ends": (order([(1219, 1)], [(600, 4)], trim=10), 4),
    "tenths add up exactly": (order([("0.7", 1)], [("0.1", 14)]), 2),
    "sixteenths of an inch": (order([(96, 1)], [("31 15/16", 6)], kerf="3/32", units="in"), 2),
    "first fit misses the plan with no waste": (order([(20, 1)], [(9, 2), (6, 2), (5, 2)]), 2),
    "the fullest bar first is wrong": (order([(90, 1)], [(30, 6), (60, 6)]), 6),
    "total length is a loose bound": (order([(100, 1)], [(51, 9), (7, 10)]), 9),
    "near lengths stay apart": (order([(3000, 1)], [(1001, 2), (1000, 2), (999, 2)]), 2),
    "rows of one length add up": (order([(1000, 1)], [(250, 3), (250, 4), (250, 1)]), 2),
    "the cheap stock runs out": (order([(5000, 10, 2), (5000, 30)], [(2400, 10)]), 110),
    "the short bar fits exactly": (order([(70, 70), (90, 90), (120, 120)], [(35, 2)]), 70),
    "a short bar would only add cost": (order([(800, 8), (150, 2, 1)], [(600, 1), (150, 1)]), 8),
    "two short bars beat one long": (order([(2000, 3), (3500, 7)], [(1900, 1), (1500, 1)]), 6),
    "only the dear bar is long enough": (order([(90, 1), (130, 5)], [(100, 1), (60, 2)]), 7),
    "knives limit a roll": (order([(1000, 1)], [(10, 12)], max_pieces=5), 3),
    "a billion pieces": (order([(1000, 1)], [(600, 10**9), (400, 10**9 - 1)]), 10**9),
    "lengths near 64 bits": (
        order([(9 * 10**17 + 1, 1)], [(6 * 10**17, 50), (3 * 10**17 + 1, 50), (7, 20)]),
        51,
    ),
    "a million to a bar": (order([(10**6, 1)], [(1, 10**9), (3, 10**9)]), 4000),
    "free stock": (order([(100, 0, 3)], [(50, 5)]), 0),
    "nothing to cut": (order([(100, 1)], [(500, 0)]), 0),
}


@pytest.mark.parametrize("lp", ["highs", "scipy"])
@pytest.mark.parametrize("case", CASES)
def test_a_known_trap_gets_the_right_cost_and_no_extra_pieces(case, lp):
    given, cost = CASES[case]
    plan = solve(given, lp=lp)
    assert (plan.status, plan.cost, plan.lower_bound) == ("optimal", cost, cost)
    made = sum(cut.count * pattern.count for pattern in plan.patterns for cut in pattern.pieces)
    assert made == sum(piece.quantity for piece in given.pieces)


def test_a_piece_that_is_too_long_is_named():
    pieces = [{"name": "Purlin", "length": 2990}, {"length": 100}]
    plan = solve(Order.from_dict({"trim": 8, "stock": [{"length": 3000}], "pieces": pieces}))
    assert (plan.status, plan.cost, plan.patterns) == ("infeasible", None, ())
    assert all(word in plan.message for word in ("Purlin", "2990", "2984"))


def test_stock_that_is_long_enough_in_all_can_still_run_out():
    plan = solve(order([(100, 1, 4)], [(60, 5)]))
    assert plan.status == "infeasible"
    assert "runs out" in plan.message


def test_stock_that_defeats_the_greedy_plan_is_unknown_with_no_time_and_never_infeasible():
    tight = order([(20, 1, 2)], [(9, 2), (6, 2), (5, 2)])
    assert solve(tight, time_limit=0).status == "unknown"
    assert solve(tight).status == "optimal"


def test_each_material_is_cut_from_its_own_bars():
    data = {
        "stock": [{"length": 100, "cost": 5}, {"length": 100, "cost": 2, "material": "ash"}],
        "pieces": [{"length": 30, "material": "oak"}, {"length": 30, "material": "ash"}],
    }
    plan = solve(Order.from_dict(data))
    assert (plan.status, plan.cost, plan.bars) == ("optimal", 7, 2)


def test_a_partial_plan_lists_what_is_too_long_and_what_the_stock_cannot_hold():
    plan = solve(order([(100, 1, 2)], [(150, 2), (60, 3), (45, 2)]), partial=True)
    assert [(cut.piece, cut.count) for cut in plan.uncut] == [(0, 2), (1, 2)]  # 60, and 45 + 45
    assert (plan.status, plan.cost) == ("optimal", 2)


def test_ctrl_c_returns_the_best_plan_so_far_and_restores_the_handler():
    def press_ctrl_c(event):
        if isinstance(event, Round) and event.number == 2:
            signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        plan = solve(hard_order(), on_event=press_ctrl_c)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (plan.status, plan.stats.interrupted, plan.stats.rounds) == ("feasible", True, 2)
    assert plan.lower_bound < plan.cost


def test_rounds_report_a_bound_that_rises_and_a_cost_that_falls_until_they_meet():
    rounds = []
    pieces = [(2310, 17), (1725, 23), (1180, 31), (940, 11), (655, 29)]
    plan = solve(order([(6000, 43), (4500, 33)], pieces, kerf=3), on_event=rounds.append)
    rounds = [event for event in rounds if isinstance(event, Round)]
    bounds, costs = [r.bound for r in rounds], [r.incumbent for r in rounds]
    assert len(rounds) > 2
    assert (bounds, costs) == (sorted(bounds), sorted(costs, reverse=True))
    assert bounds[-1] == costs[-1] == plan.cost


@pytest.mark.parametrize("bars", [3, 99], ids=["partial", "grouped"])
def test_rounds_on_a_stand_in_problem_are_reported_too(bars, monkeypatch):
    monkeypatch.setattr("cuttingstock.engine.method.FIRST_GROUPS", 1)
    pieces = [(2310, 17), (1725, 23), (1180, 31), (940, 11), (655, 29)]
    events = []
    stock = [(6000, 43, bars), (4500, 33, bars)]
    plan = solve(order(stock, pieces, kerf=3), partial=True, on_event=events.append)
    assert plan.stats.rounds > 0
    numbers = {event.number for event in events if isinstance(event, Round)}
    assert numbers == set(range(plan.stats.rounds + 1))


def test_the_same_order_gives_the_same_plan():
    rng = random.Random(5)
    pieces = [(rng.randint(500, 3000), rng.randint(1, 20)) for _ in range(14)]
    first, second = (solve(order([(6000, 43), (4500, 33)], pieces)) for _ in range(2))
    assert first.status == "optimal"
    assert first.patterns == second.patterns


@pytest.mark.parametrize(
    "bad", [{"time_limit": -1}, {"time_limit": float("nan")}, {"lp": "glpk"}, {"tidy": "all"}]
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        solve(order([(10, 1)], [(5, 1)]), **bad)


def test_the_example_in_the_docstring_runs():
    result = doctest.testmod(importlib.import_module("cuttingstock.solve"))
    assert (result.failed, result.attempted > 0) == (0, True)


def test_the_kernels_also_run_as_plain_python():
    data = {"stock": [{"length": 10, "cost": 3}], "pieces": [{"length": 4, "quantity": 5}]}
    code = f"import cuttingstock as c; print(c.solve(c.Order.from_dict({data})).cost)"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment).strip() == b"9"
