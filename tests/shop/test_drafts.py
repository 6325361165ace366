"""What is offered to a job, and by which settings several jobs are cut together."""

from fractions import Fraction

import pytest

from cuttingstock import Order, OrderError
from cuttingstock.shop import Conflict
from cuttingstock.shop.materials import nearly_alike
from cuttingstock.values.limits import MAX_STOCK_ROWS
from tests.shop.shops import OAK_TO_BUY, booked, counted, offcut, order, progress, solved


def test_an_empty_shop_leaves_an_order_as_it_is_and_makes_no_file(shop):
    own = order((600, 2), (10, 0), stock=[1000, offcut(700)], materials={"Ash": {"kerf": 2}})
    assert shop.draft(own).order == own
    assert not shop.path.exists()


def test_an_offcut_with_no_material_serves_only_the_job_that_left_it(shop):
    tube = {"min_offcut": 100, "stock": [{"length": 1000, "cost": 10}], "pieces": [400]}
    job = shop.add_job(Order.from_dict(tube))
    shop.tick(booked(shop, job), 1)
    for other in (Order.from_dict(tube), order((400, 1), stock=[OAK_TO_BUY])):
        assert solved(shop, shop.add_job(other))[1].cost == 10
    shop.spoil(job, 0)
    assert solved(shop, job)[1].cost == 0


def test_a_delivery_with_no_price_is_used_before_bars_are_bought(shop):
    shop.add_stock([OAK_TO_BUY, {"length": 1000, "quantity": 1, "material": "oak"}])
    shop.add_stock([{"length": "1 m", "quantity": 1, "material": "OAK"}])
    plan = shop.plan(booked(shop, order((900, 3))))
    assert (plan.cost, counted(shop.rack())) == (30, [(1000, 2, 2)])


def test_a_new_price_replaces_the_old_and_a_rate_stays_a_rate(shop):
    shop.add_stock([OAK_TO_BUY])
    shop.add_stock([OAK_TO_BUY | {"cost": "£3.00/kg"}])
    assert [row["cost"] for row in shop.rack()["stock"]] == ["3.00/kg"]
    with pytest.raises(OrderError, match='no weight for "Oak"'):
        shop.draft(order((900, 1)))
    shop.set_material("Oak", {"weight": "2 kg/m"})
    assert solved(shop, order((900, 1)))[1].cost == 6


def test_a_material_s_settings_lie_between_a_job_s_own_for_it_and_its_general_ones(shop):
    shop.set_material("Oak", {"kerf": "1/8", "clamp": 2, "trim": 1}, "in")
    saw = shop.draft(order((1, 1), kerf=9, materials={"oak": {"clamp": 7}})).order.saw("Oak")
    assert (saw.kerf, saw.clamp, saw.trim.end) == (Fraction("3.175"), 7, Fraction("25.4"))
    with pytest.raises(Conflict, match="changed meanwhile"):
        shop.set_material("oak", {}, version=0)
    with pytest.raises(OrderError, match="kerff"):
        shop.set_material("Oak", {"kerff": 1})


def test_jobs_share_a_bar_in_any_units_by_the_safer_settings(shop):
    shop.add_stock([OAK_TO_BUY])
    first = shop.add_job(order((400, 1), name="Gate", kerf=2, trim=5))
    second = shop.add_job(order((10, 1), units="in", kerf="1/8", min_offcut=None))
    plan = shop.plan(booked(shop, first, second))
    assert [(p.job, p.length) for p in plan.order.pieces] == [("Gate", 400), ("Job 2", 254)]
    assert (plan.bars, plan.layouts[0].leftover) == (1, 1000 - 10 - 654 - 2 * Fraction("3.175"))
    assert "differ in the kerf, trim, min_offcut" in plan.order.notes[0]
    assert progress(shop, first) == progress(shop, second) == (0, 1, 0)


def test_one_job_s_bars_and_rules_do_not_reach_another_s_material(shop):
    steel = [{"length": 500, "material": "Steel"}]
    first = order(pieces=steel, stock=[{"length": 6000, "cost": 1}], max_pieces=1)
    draft, plan = solved(shop, first, order((500, 2), stock=[OAK_TO_BUY]))
    assert (plan.cost, draft.order.saw("Oak").max_pieces) == (11, None)
    with pytest.raises(OrderError, match="has pieces with no material"):
        shop.draft(first, Order.from_dict({"stock": [1000], "pieces": [1]}))


def test_a_rack_too_large_for_an_order_offers_its_oldest_offcuts_and_says_so(shop):
    shop.add_stock([offcut(100), *(offcut(500 + n) for n in range(MAX_STOCK_ROWS + 5)), OAK_TO_BUY])
    offered = shop.draft(order((400, 1))).order
    assert len(offered.stock) == MAX_STOCK_ROWS and offered.stock[1].name == "#2"
    assert offered.notes == ("Of the 1,005 offcuts that fit, the oldest 999 were offered.",)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("IPE200", "IPE200 S355"),
        ("IEP200 S355", "IPE200 S355"),
        ("IPE220 S355", None),
        ("IPE200 S235", None),
        ("IPE2O0 S355", "IPE200 S355"),
        ("Walnutt", "Walnut"),
        ("Ash", None),
    ],
)
def test_a_slip_is_nearly_alike_and_another_size_is_not(typed, meant):
    assert nearly_alike(typed, ["IPE200 S355", "Walnut", "Oak"]) == meant
