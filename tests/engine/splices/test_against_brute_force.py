"""Small orders with splices, against an oracle that tries every joint and every cut."""

from random import Random

import pytest

from cuttingstock import Order, solve
from cuttingstock.engine.splices import grid, long_bars
from tests.engine.splices.oracle import best


def random_order(seed):
    chance = Random(seed)
    stock = [
        {"length": length, "cost": chance.choice([0, length, length + 3, 2 * length])}
        for length in chance.sample(range(6, 12), chance.randint(1, 3))
    ]
    for bar in stock:
        if not bar["cost"] or chance.random() < 0.4:
            bar["quantity"] = chance.randint(1, 3)
    pieces = []
    for quantity in chance.choice([(3,), (2, 1), (1, 1, 1), (1, 1)]):
        piece = {"length": (length := chance.randint(3, 15)), "quantity": quantity}
        if chance.random() < 0.4:
            start = chance.randrange(length)
            piece["no_joint"] = [[start, chance.randint(start + 1, min(length, start + 5))]]
        if chance.random() < 0.2:
            piece["max_joints"] = chance.randint(0, 2)
        pieces.append(piece)

    def some(**choices):
        return {key: chance.choice(own) for key, own in choices.items() if chance.random() < 0.35}

    rules = some(lap=[1, 1, 2], shortest=[2, 3, 4], max_joints=[1, 2])
    rules |= {"cost": chance.choice([0, 1, 3]), "pieces": chance.choice(["all", "all", "long"])}
    saw = some(kerf=[1], clamp=[1, 2], trim=[0, 1], max_pieces=[1, 2, 3], max_lengths=[1, 2])
    return {"splice": rules, "stock": stock, "pieces": pieces, **saw}


def figures(plan):
    uncut = sum(plan.order.pieces[cut.piece].length * cut.count for cut in plan.uncut or ())
    return uncut, plan.exact_cost, plan.joints


@pytest.mark.parametrize("seed", range(120))
def test_the_plan_is_the_cheapest_with_the_fewest_joints_and_is_proved(seed):
    data = random_order(seed)
    expected, plan = best(data), solve(Order.from_dict(data), tidy="none")
    if expected is None:
        assert plan.status == "infeasible"
    else:
        assert (plan.status, figures(plan)) == ("optimal", expected)


@pytest.mark.parametrize("seed", range(200, 250))
def test_a_partial_plan_cuts_the_most_at_the_least_cost(seed):
    data = random_order(seed)
    data["stock"] = [bar | {"quantity": 1} for bar in data["stock"]]
    expected, plan = best(data, partial=True), solve(Order.from_dict(data), partial=True)
    assert figures(plan)[:2] == expected[:2]
    assert plan.exact_bound <= expected[1]


@pytest.mark.parametrize("seed", range(300, 380))
def test_off_the_grid_every_bound_holds(seed, monkeypatch):
    """Tiny limits make these orders take the way of those in millimetres, rounding and all."""
    monkeypatch.setattr(grid, "MOST_EXACT_SIZES", 0)
    monkeypatch.setattr(grid, "COARSE_SIZES", 3 + seed % 4)
    monkeypatch.setattr(long_bars, "HORIZON_BARS", 1 + seed % 5)
    monkeypatch.setattr(long_bars, "TABLE_STEPS", 100 if seed % 3 else 10_000)
    data = random_order(seed)
    expected, plan = best(data), solve(Order.from_dict(data), tidy="none")
    if expected is None:
        assert not plan.found
    else:
        assert plan.found
        assert plan.exact_bound <= expected[1] <= plan.exact_cost
