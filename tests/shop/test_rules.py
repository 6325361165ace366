"""The shop with an order's rules, splices, mitres, and feet and inches."""

from fractions import Fraction

import pytest

from cuttingstock import Order
from cuttingstock.shop import Job
from tests.shop.shops import OAK_TO_BUY, booked, counted, offcut, order, progress, solved


def bars_by_segment(plan):
    """Return the numbers of the bars that give each segment of the one splice."""
    cuts = [pattern.pieces[0] for pattern in plan.patterns for _ in range(pattern.count)]
    return [[n for n, cut in enumerate(cuts, 1) if cut.segment == each] for each in (0, 1)]


def test_a_spliced_piece_is_cut_once_all_its_segments_are(shop):
    shop.add_stock([OAK_TO_BUY | {"quantity": 10}])
    job = shop.add_job(order((1900, 3), splice={"lap": 100}))  # each takes two whole bars
    plan = booked(shop, job)
    starts, ends = bars_by_segment(shop.plan(plan))
    assert (progress(shop, job), counted(shop.rack())) == ((0, 3, 0), [(1000, 10, 6)])
    for bar in starts[:2]:
        shop.tick(plan, bar)
    assert progress(shop, job) == (0, 3, 0)
    shop.tick(plan, ends[0])
    assert progress(shop, job) == (0, 2, 1)
    shop.release(plan)
    assert (progress(shop, job), counted(shop.rack())) == ((2, 0, 1), [(1000, 7, 0)])
    shop.book_again(plan)
    assert progress(shop, job) == (0, 2, 1)
    for bar in (starts[2], *ends[1:]):
        shop.tick(plan, bar)
    shop.spoil(job, 0)
    assert (progress(shop, job), counted(shop.rack())) == ((1, 0, 2), [(1000, 4, 0)])
    assert solved(shop, job)[1].bars == 2


def test_offcuts_shorter_than_a_spliced_piece_give_its_segments(shop):
    shop.add_stock([OAK_TO_BUY, offcut(500), offcut(150)])
    job = order((1500, 1), splice={"shortest": 200})
    draft, plan = solved(shop, job)
    assert [bar.length for bar in draft.order.stock] == [1000, 500]
    assert plan.cost == 10


def test_jobs_are_spliced_together_by_the_diameter_that_one_of_them_knows(shop):
    shop.add_stock([OAK_TO_BUY])
    rules = {"lap": 100, "cost": 3}
    jobs = order((1900, 1), splice=rules, diameter=10), order((1900, 2), splice=rules)
    ids = [shop.add_job(job) for job in jobs]
    assert shop.plan(booked(shop, *ids)).cost == 6 * 10 + 3 * 3
    assert [progress(shop, id) for id in ids] == [(0, 1, 0), (0, 2, 0)]


def test_a_clamp_goes_back_on_the_rack_with_the_leftover(shop):
    shop.add_stock([OAK_TO_BUY])
    plan = booked(shop, order((450, 2), clamp=200))
    for bar in (1, 2):
        shop.tick(plan, bar)
    assert counted(shop.rack()) == [(550, 1, 0), (550, 1, 0)]


def test_the_fillers_that_a_limit_on_scrap_takes_are_counted(shop):
    shop.add_stock([OAK_TO_BUY])
    pieces = [{"length": 330, "quantity": 5, "max_quantity": 6, "material": "Oak"}]
    job = shop.add_job(Order.from_dict({"max_scrap": 20, "stock": [], "pieces": pieces}))
    plan = booked(shop, job)
    shop.tick(plan, 1)
    assert progress(shop, job) == (0, 3, 3)
    shop.release(plan)
    assert progress(shop, job) == (2, 0, 3)
    assert solved(shop, job)[1].bars == 1


def test_the_rack_s_bars_are_not_among_the_lengths_that_are_bought(shop):
    mill = {"length": "1 m to 2 m by 500 mm", "cost": "10/m", "material": "Oak"}
    shop.add_stock([mill, {"length": 700, "quantity": 1, "material": "Oak"}])
    plan = shop.plan(booked(shop, order((1500, 1), (700, 1), max_lengths=1)))
    assert plan.cost == 15 + 7
    assert counted(shop.rack()) == [(700, 1, 1)]


def test_a_set_up_keeps_its_price_in_any_units_and_the_sheets_name_it(shop):
    shop.add_stock([OAK_TO_BUY])
    draft, plan = solved(shop, order((254, 1)), order((10, 2), units="in", setup_cost=4))
    assert plan.cost == 10 + 4
    assert "a set-up counts as a price of 4." in draft.order.notes[0]


def test_mitres_nest_by_the_shop_s_depth_and_other_angles_are_another_piece(shop):
    shop.add_stock([OAK_TO_BUY])
    shop.set_material("Oak", {"depth": 50, "turns": "any"})

    def frame(angle):
        pieces = [{"length": 520, "quantity": 2, "angles": [angle, angle], "material": "Oak"}]
        return Order.from_dict({"stock": [], "pieces": pieces})

    job = shop.add_job(frame(45))
    plan = booked(shop, job)
    assert shop.plan(plan).bars == 1  # 520 + 520 - 50
    shop.tick(plan, 1)
    assert progress(shop, job) == (0, 0, 2)
    shop.add_job(Job(frame(30), job))
    assert progress(shop, job) == (2, 0, 0)


def test_feet_and_inches_stay_exact_on_the_rack(shop):
    shop.add_stock([{"length": "20'", "quantity": 1, "material": "Oak"}], "in")
    first = order(("7' 3-1/16\"", 2), units="in", kerf="1/8", min_offcut=12)
    shop.tick(booked(shop, first), 1)
    left = 240 - 2 * (87 + Fraction(1, 16)) - 2 * Fraction(1, 8)
    assert counted(shop.rack()) == [(left, 1, 0)]
    assert solved(shop, order((left * Fraction("25.4"), 1)))[1].cost == 0


@pytest.mark.parametrize("meanwhile", ["offcut", "pieces", "job"])
def test_a_plan_that_is_not_booked_is_outdated_by_what_it_relies_on(shop, meanwhile):
    shop.add_stock([OAK_TO_BUY, offcut(700)])
    job = shop.add_job(order((950, 1) if meanwhile == "pieces" else (600, 1)))
    draft, plan = solved(shop, job)
    shop.add_stock([offcut(100)])
    assert not shop.is_outdated(draft, plan)
    if meanwhile == "job":
        shop.add_job(Job(order((610, 1)), job))
    else:
        booked(shop, job if meanwhile == "pieces" else order((650, 1)))
    assert shop.is_outdated(draft, plan)
