"""Booking, ticking, releasing and spoiling, and taking each of them back."""

import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from cuttingstock import OrderError, PlanError
from cuttingstock.shop import Conflict, Job, Missing, Shop
from cuttingstock.writers import render
from cuttingstock.writers.buying import buy_table
from tests.shop.shops import OAK_TO_BUY, booked, counted, offcut, order, progress, solved


def take_back_the_last(shop):
    shop.take_back(shop.movements()[-1].id)


def test_a_bar_is_reserved_by_booking_and_leaves_its_offcut_when_it_is_cut(shop):
    shop.add_stock([OAK_TO_BUY | {"quantity": 3}])
    job = shop.add_job(order((600, 2), kerf=5))
    plan = booked(shop, job)
    assert (counted(shop.rack()), progress(shop, job)) == ([(1000, 3, 2)], (0, 2, 0))
    for _ in range(2):
        shop.tick(plan, 2)
    assert (counted(shop.rack()), progress(shop, job)) == ([(395, 1, 0), (1000, 2, 1)], (0, 1, 1))
    assert shop.rack()["stock"][-1]["id"] == 3
    sheet = render(shop.plan(plan), ".html").decode()
    assert "keep as #2 to #3" in sheet and "Plan 1, booked on 20" in sheet
    assert "Take from the rack" in sheet and "<h2>Buy" not in sheet
    shop.tick(plan, 2, cut=False)
    assert (counted(shop.rack()), progress(shop, job)) == ([(1000, 3, 2)], (0, 2, 0))
    with pytest.raises(Missing, match="1 to 2"):
        shop.tick(plan, 3)


def test_only_one_of_many_plans_for_an_offcut_is_booked(shop):
    shop.add_stock([offcut(700)])
    plans = [solved(shop, order((600, 1))) for _ in range(6)]

    def book(plan):
        with suppress(Conflict):
            return Shop(shop.path).book(*plan)

    with ThreadPoolExecutor(len(plans)) as threads:
        assert len(list(filter(None, threads.map(book, plans)))) == 1
    assert (counted(shop.rack()), len(shop.jobs())) == ([(700, 1, 1)], 1)


@pytest.mark.parametrize("most", [None, 9])
def test_a_job_is_not_booked_twice(shop, most):
    shop.add_stock([OAK_TO_BUY])
    piece = {"length": 600, "quantity": 2, "max_quantity": most, "material": "Oak"}
    job = shop.add_job(order(pieces=[piece]))
    first, second = solved(shop, job), solved(shop, job)
    shop.book(*first)
    with pytest.raises(Conflict, match="booked or changed since"):
        shop.book(*second)
    with pytest.raises(Conflict, match="no piece is open"):
        shop.draft(job)


def test_a_plan_is_not_booked_once_its_offcut_or_its_job_has_changed(shop):
    (lot,) = shop.add_stock([offcut(700)])
    job = shop.add_job(order((600, 1)))
    plan = solved(shop, job)
    shop.correct(lot, offcut(550))
    with pytest.raises(Conflict, match="corrected since"):
        shop.book(*plan)
    take_back_the_last(shop)
    shop.add_job(Job(order((600, 1), kerf=4), job, 0))
    with pytest.raises(Conflict, match="job 1 was changed"):
        shop.book(*plan)
    with pytest.raises(PlanError):
        shop.book(shop.draft(order((650, 2))), plan[1])
    assert shop.bookings() == []


def test_a_tick_stays_once_its_offcut_is_taken(shop):
    shop.add_stock([OAK_TO_BUY])
    first = booked(shop, order((600, 1)))
    shop.tick(first, 1)
    second = booked(shop, order((350, 1)))
    assert shop.plan(second).cost == 0
    with pytest.raises(Conflict, match=r"offcut #2 \(400 mm, Oak\): it is reserved"):
        shop.tick(first, 1, cut=False)
    shop.release(second)
    shop.tick(first, 1, cut=False)
    with pytest.raises(Conflict, match="no longer on the rack"):
        shop.book_again(second)


def test_a_release_opens_only_what_is_uncut(shop):
    shop.add_stock([OAK_TO_BUY | {"quantity": 3}])
    job = shop.add_job(order((950, 3)))
    plan = booked(shop, job)
    shop.tick(plan, 1)
    shop.release(plan)
    assert (counted(shop.rack()), progress(shop, job)) == ([(1000, 2, 0)], (2, 0, 1))
    assert "Released on" in render(shop.plan(plan), ".html").decode()
    with pytest.raises(Conflict, match="was released"):
        shop.tick(plan, 2)
    take_back_the_last(shop)
    assert (counted(shop.rack()), progress(shop, job)) == ([(1000, 2, 2)], (0, 2, 1))


def test_after_a_spoiled_piece_or_a_change_only_the_open_pieces_are_planned(shop):
    shop.add_stock([OAK_TO_BUY])
    job = shop.add_job(order((500, 2), (950, 1)))
    plan = booked(shop, job)
    with pytest.raises(Conflict, match="0 of 500 mm have been cut"):
        shop.spoil(job, 0)
    with pytest.raises(OrderError, match="from 0 to 1"):
        shop.spoil(job, 2)
    for bar in (1, 2):
        shop.tick(plan, bar)
    shop.spoil(job, 0)
    spoiling = shop.movements()[-1].id
    renamed = [{"length": 950, "quantity": 2, "name": "Top"}, {"length": "50 cm", "quantity": 2}]
    shop.add_job(Job(order(pieces=[row | {"material": "oak"} for row in renamed]), job))
    assert [(p.length, p.quantity) for p in shop.draft(job).order.pieces] == [(950, 1), (500, 1)]
    again = booked(shop, job)
    with pytest.raises(Conflict, match="booked again since"):
        shop.take_back(spoiling)
    shop.release(again)
    shop.take_back(spoiling)
    assert progress(shop, job) == (1, 0, 3)


def test_a_bar_whose_piece_was_spoiled_was_cut(shop):
    shop.add_stock([OAK_TO_BUY])
    job = shop.add_job(order((950, 1)))
    shop.tick(plan := booked(shop, job), 1)
    shop.spoil(job, 0)
    with pytest.raises(Conflict, match="spoiled"):
        shop.tick(plan, 1, cut=False)


def test_a_job_s_own_offcut_is_cut_only_once(shop):
    shop.add_stock([OAK_TO_BUY])
    job = shop.add_job(order((600, 1), stock=[offcut(650), offcut(300)]))
    shop.tick(plan := booked(shop, job), 1)
    shop.spoil(job, 0)
    assert (shop.plan(plan).cost, solved(shop, job)[1].cost) == (0, 10)
    shop.hand_over(job)
    assert counted(shop.rack()) == [(300, 1, 0)]
    assert [bar.on_hand for bar in shop.job_progress(job).own_stock] == [0]


def test_a_reserved_row_cannot_be_corrected_away(shop):
    (lot,) = shop.add_stock([OAK_TO_BUY | {"quantity": 3}])
    version = shop.lots()[0].version
    booked(shop, order((950, 2)))
    for row, says in (
        (None, "only 1 free"),
        (OAK_TO_BUY | {"quantity": 1}, "only 1 free"),
        (OAK_TO_BUY | {"quantity": 3, "length": 900}, "release that plan first"),
    ):
        with pytest.raises(Conflict, match=says):
            shop.correct(lot, row)
    with pytest.raises(Conflict, match="changed meanwhile"):
        shop.correct(lot, OAK_TO_BUY | {"quantity": 2}, version=version)
    shop.correct(lot, OAK_TO_BUY | {"quantity": 2, "cost": 11})
    assert counted(shop.rack()) == [(1000, 2, 2)]


def test_taking_a_random_week_back_in_turn_leaves_each_earlier_rack(shop):
    chance, earlier, plans = random.Random(3), {}, []
    jobs = [shop.add_job(order((chance.randrange(150, 700), 3), (230, 2))) for _ in range(6)]
    shop.add_stock([OAK_TO_BUY])
    steps = (
        lambda: shop.add_stock([offcut(chance.randrange(200, 900)), OAK_TO_BUY | {"quantity": 2}]),
        lambda: shop.correct(chance.choice(shop.lots()[1:]).id, offcut(480)),
        lambda: plans.append(booked(shop, *chance.sample(jobs, 2))),
        *[lambda: shop.tick(chance.choice(plans), chance.randint(1, 3))] * 4,
        lambda: shop.tick(chance.choice(plans), 1, cut=False),
        lambda: shop.release(chance.choice(plans)),
        lambda: shop.spoil(chance.choice(jobs), 1),
    )

    def state():
        return shop.rack(), [progress(shop, job) for job in jobs]

    for step in [steps[0], steps[2], *chance.choices(steps, k=80)]:
        before, last = state(), shop.movements()[-1]
        with suppress(Conflict, Missing):
            step()
        if (movement := shop.movements()[-1]) == last:
            assert state() == before
        else:
            earlier[movement] = before
    assert len({movement.kind for movement in earlier}) == 7
    for movement, before in reversed(earlier.items()):
        shop.take_back(movement.id)
        assert state() == before
    with pytest.raises(Conflict, match="nothing left"):
        shop.take_back(movement.id)


def test_a_booked_plan_s_bars_to_buy_keep_their_rate(shop):
    shop.set_material("Oak", {"weight": "2 kg/m"})
    shop.add_stock([OAK_TO_BUY | {"cost": "3/kg"}])
    plan = shop.plan(booked(shop, order((900, 2))))
    assert buy_table(plan)[1] == [["Oak", None, 1000, 2, 4, "3/kg", 6, 12]]
