"""Orders with a limit on scrap that need the LP and the tree, against `milp` on every pattern."""

import itertools
import random

import numpy as np
from scipy.optimize import LinearConstraint, milp

from cuttingstock import Order, solve
from tests.engine.rules.oracle import can_cut


def random_order(seed):
    rng = random.Random(seed)
    lengths = rng.sample(range(100, 160), rng.randint(1, 3))
    stock = [{"length": length, "cost": length + rng.randint(-9, 9)} for length in lengths]
    if seed % 3 == 0:
        stock.append({"length": rng.randint(70, 130), "cost": 0, "quantity": rng.randint(1, 4)})
    pieces = [
        {"length": length, "quantity": (n := rng.randint(1, 25)), "max_quantity": n + extra}
        for length, extra in zip(rng.sample(range(20, 70), 6), (0, 0, 0, 1, 2, 4), strict=True)
    ]
    data = {"kerf": seed % 2, "trim": 0, "max_pieces": 4, "max_scrap": rng.randint(2, 9)}
    return data | {"stock": stock, "pieces": pieces} | ({"min_offcut": 60} if seed % 4 else {})


def optimum(data):
    vectors = [counts for counts in itertools.product(range(5), repeat=6) if sum(counts) <= 4]
    stock, pieces = data["stock"], data["pieces"]
    patterns = [(bar, counts) for bar in stock for counts in vectors if can_cut(data, bar, counts)]
    made = np.array([counts for _, counts in patterns]).T
    taken = [[own is bar for own, _ in patterns] for bar in stock]
    rows = [
        LinearConstraint(made, *([p[key] for p in pieces] for key in ("quantity", "max_quantity"))),
        LinearConstraint(taken, 0, [bar.get("quantity", np.inf) for bar in stock]),
    ]
    costs = [bar["cost"] for bar, _ in patterns]
    result = milp(costs, constraints=rows, integrality=1, options={"mip_rel_gap": 0})
    return round(result.fun) if result.success else None


def test_the_proof_ends_at_the_optimum_or_finds_that_there_is_none():
    infeasible = 0
    for seed in range(24):
        best = optimum(data := random_order(seed))
        plan = solve(Order.from_dict(data), tidy="none")
        assert (plan.status, plan.cost) == ("optimal" if best else "infeasible", best), seed
        infeasible += best is None
    assert infeasible
