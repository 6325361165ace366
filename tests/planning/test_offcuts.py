import itertools
import random

import pytest

from cuttingstock import Order, solve
from tests.engine.mitres import oracle


def rack_length(plan):
    return sum(lay.stock.length * lay.bars for lay in plan.layouts if lay.stock.offcut)


def order(offcuts, pieces, bar=6000, price=0):
    stock = [{"length": length, "offcut": True, "cost": price} for length in offcuts]
    return Order.from_dict({"stock": [{"length": bar, "cost": 40}, *stock], "pieces": pieces})


def test_an_offcut_that_saves_no_bar_is_used_only_on_request():
    job = order([1500], [4000, 1000, 450])
    assert rack_length(solve(job)) == 0
    plan = solve(job, tidy="rack")
    assert (plan.status, plan.cost) == ("optimal", 40)
    assert sorted(layout.in_pieces for layout in plan.layouts) == [1450, 4000]


def test_an_extra_piece_on_a_bought_bar_does_not_take_the_offcut_s_place():
    plan = solve(order([3000], [{"length": 2900, "quantity": 4, "max_quantity": 5}]), tidy="rack")
    assert (plan.cost, rack_length(plan)) == (80, 3000)


def test_offcuts_with_a_price_replace_a_bar_of_the_same_cost():
    job = order([2900, 2950], [2500, 2500], price=20)
    plan = solve(job, tidy="rack")
    assert (plan.cost, rack_length(plan)) == (40, 5850)


def test_huge_quantities_move_in_bulk():
    stock = [6000, {"length": 1100, "offcut": True, "quantity": 10**6}]
    pieces = [{"length": length, "quantity": 10**8} for length in (4000, 1000)]
    plan = solve(Order.from_dict({"stock": stock, "pieces": pieces}), tidy="rack")
    assert (plan.cost, rack_length(plan)) == (6000 * 10**8, 1100 * 10**6)


def best_by_brute_force(offcuts, pieces, bar):
    """The fewest bars, and then the greatest length of offcuts, over every way to deal pieces."""
    rooms = [*offcuts, *[bar] * 3]
    results = []
    for places in itertools.product(range(len(rooms)), repeat=len(pieces)):
        loads = [0] * len(rooms)
        for place, piece in zip(places, pieces, strict=True):
            loads[place] += piece
        if all(map(int.__le__, loads, rooms)):
            used = sum(length for length, load in zip(offcuts, loads, strict=False) if load)
            results.append((sum(map(bool, loads[len(offcuts) :])), -used))
    bars, used = min(results)
    return bars, -used


def test_allowing_extra_pieces_never_leaves_more_on_the_rack():
    for seed in range(60):
        rng = random.Random(seed)
        offcuts = [rng.randint(10, 40) for _ in range(rng.randint(1, 3))]
        exact = [{"length": rng.randint(9, 30), "quantity": rng.randint(2, 7)} for _ in range(2)]
        ranges = [row | {"max_quantity": row["quantity"] + rng.randint(1, 3)} for row in exact]
        plans = [solve(order(offcuts, rows, bar=60), tidy="rack") for rows in (exact, ranges)]
        assert rack_length(plans[1]) >= rack_length(plans[0]), seed


def test_small_orders_use_as_much_of_the_rack_as_brute_force_does():
    for seed in range(60):
        rng = random.Random(seed)
        offcuts = [rng.randint(5, 40) for _ in range(rng.randint(1, 3))]
        pieces = [rng.randint(3, 30) for _ in range(5)]
        plan = solve(order(offcuts, pieces, bar=60), tidy="rack")
        bars, used = best_by_brute_force(offcuts, pieces, 60)
        assert (plan.cost, rack_length(plan)) == (40 * bars, used), seed


@pytest.mark.parametrize("partial", [False, True])
def test_with_mitres_the_cost_stays_and_the_rack_shrinks(partial):
    gains = 0
    for seed in range(60):
        data = oracle.random_order(seed)
        data["stock"] += [{"length": length, "offcut": True, "cost": 0} for length in (17, 26)]
        plans = [solve(Order.from_dict(data), tidy=t, partial=partial) for t in ("none", "rack")]
        assert plans[0].cost == plans[1].cost, seed
        gains += rack_length(plans[1]) - rack_length(plans[0]) if plans[0].found else 0
    assert gains > 0
