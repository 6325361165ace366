"""Tidying as a caller of `solve` sees it."""

import json
import math
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from cuttingstock import Order, Plan, solve
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.planning.naming import name_patterns
from cuttingstock.planning.scaling import scale
from cuttingstock.planning.tidying import tidy_and_name
from cuttingstock.verify import verify

ROOT = Path(__file__).parents[2]


def order_of(quantity, max_quantity):
    piece = {"length": 1900, "quantity": quantity, "max_quantity": max_quantity}
    return {"stock": [{"length": 6000, "cost": 1}], "pieces": [piece]}


def runs(plan):
    return sorted((p.count, sum(cut.count for cut in p.pieces)) for p in plan.patterns)


@pytest.mark.parametrize(
    ("quantity", "most", "goal", "expected"),
    [
        (11, 12, "patterns", [(4, 3)]),
        (11, 12, "leftover", [(1, 2), (3, 3)]),
        (10, 11, "patterns", [(1, 1), (3, 3)]),
    ],
)
def test_extra_pieces_are_made_only_to_save_a_pattern(quantity, most, goal, expected):
    assert runs(solve(Order.from_dict(order_of(quantity, most)), tidy=goal)) == expected


@pytest.mark.parametrize("goal", ["patterns", "leftover", "none"])
def test_offcuts_stay_on_the_rack_when_a_bought_bar_has_room(goal):
    stock = [{"length": 6000}, *({"length": n, "offcut": True} for n in (900, 1000, 1100))]
    pieces = [{"length": 4000}, {"length": 650, "quantity": 3}]
    plan = solve(Order.from_dict({"stock": stock, "pieces": pieces}), tidy=goal)
    assert [(pattern.stock, pattern.count) for pattern in plan.patterns] == [(0, 1)]


@pytest.mark.parametrize("goal", ["patterns", "leftover"])
@pytest.mark.parametrize("extra", [0, 1])
def test_rows_of_equal_length_are_tidied_row_by_row(goal, extra):
    # Two full patterns suffice: 7 bars with 1 + 1 + 3 of three rows, and 4 with 2 + 2 + 1.
    quantities = [7 + 2 * 4, 7, 3 * 7, 2 * 4, 4]
    pieces = [{"length": 200, "quantity": n, "max_quantity": n + extra} for n in quantities]
    order = Order.from_dict({"stock": [{"length": 1000}], "pieces": pieces})
    scaled = scale(order, None, range(len(pieces)))
    start = {Pattern(0, ((0, 5),)): 11}
    assert len(name_patterns(order, scaled, start)) > 2
    patterns = tidy_and_name(order, scaled, start, goal=goal, budget=Budget(math.inf))
    verify(order, Plan(order, "feasible", tuple(patterns), Fraction(0)))
    assert sorted(pattern.count for pattern in patterns) == [4, 7]


def test_the_benchmark_prints_a_row_for_each_case_with_a_known_least(tmp_path):
    known = {"name": "rails", "best": 4, "fewest_patterns": 1, "order": order_of(11, 12)}
    unknown = {"name": "posts", "best": 4, "order": order_of(10, 10)}
    suite = tmp_path / "suite.jsonl"
    suite.write_text(f"{json.dumps(known)}\n{json.dumps(unknown)}\n")
    command = [sys.executable, "-m", "benchmarks.patterns", suite]
    table = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout
    assert "| rails | 2 | 1 | 1 | - | 1 | 1 |" in table
    assert "posts" not in table
