"""The first format of a shop file: never change the file. It is copied, as opening migrates it."""

import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from cuttingstock.shop import Shop
from cuttingstock.writers import render
from tests.shop.shops import assert_adds_up, counted, progress, solved

STORED = Path(__file__).parent / "shop1/shop.sqlite"
CANOPY, STAIR, SLAB = 1, 2, 3
HALF_CUT, RELEASED = f"{1:032x}", f"{2:032x}"


@pytest.fixture
def shop(tmp_path):
    shop = Shop(shutil.copy(STORED, tmp_path))
    yield shop
    assert_adds_up(shop.path)


def test_its_rack_jobs_and_movements_are_whole(shop):
    left = 6000 - 3500 - 4
    assert counted(shop.rack()) == [(698.5, 1, 0), (left, 1, 0), (left, 1, 0), (6000, 1, 1)]
    to_buy = [row for row in shop.rack()["stock"] if "quantity" not in row]
    assert [(row["material"], row["cost"]) for row in to_buy] == [
        ("Tube", "3.00/kg"),
        ("Ø16", "1.50/m"),
    ]
    counts = [progress(shop, job) for job in (CANOPY, STAIR, SLAB)]
    assert counts == [(1, 2, 1), (0, 1, 0), (1, 0, 0)]
    kinds = "added added booked cut cut spoiled booked released corrected"
    assert [movement.kind for movement in shop.movements()] == kinds.split()


def test_its_plans_print_as_they_were_booked(shop):
    plan = shop.plan(HALF_CUT)
    assert plan.cost == 3 * Fraction("41.50") + 6 * Fraction("2.5") * 3
    sheets = render(plan, ".html").decode()
    assert "keep as #5 to #7" in sheets and "Rail (Stair)" in sheets
    assert shop.plan(RELEASED).cost == 2 * 18 + 2


def test_the_work_goes_on_from_it(shop):
    shop.take_back(shop.movements()[-1].id)
    assert counted(shop.rack())[0] == (704.85, 1, 0)
    for bar in (3, 4):
        shop.tick(HALF_CUT, bar)
    assert [progress(shop, job) for job in (CANOPY, STAIR)] == [(1, 0, 3), (0, 0, 1)]
    draft, plan = solved(shop, CANOPY)
    assert (plan.cost, draft.order.saw("Tube").clamp) == (45, 100)
