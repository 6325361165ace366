"""Prices and weights as people write them."""

from fractions import Fraction

import pytest

from cuttingstock import Order, OrderError, load
from cuttingstock.writers.data import order_yaml


def beams(cost, weight="22.4 kg/m", length="12 m", **more):
    return Order.from_dict(
        {
            "materials": {"IPE200": {"weight": weight}},
            "stock": [{"length": length, "cost": cost, "material": "IPE200"}],
            "pieces": [{"length": "1 m", "material": "IPE200", "job": "Canopy"}],
        }
        | more
    )


@pytest.mark.parametrize(
    ("cost", "of_a_bar"),
    [
        *((typed, "41.5") for typed in ("£41.50", "$ 41.5", "41,50 €", "EUR 41.50", "41.50 kr")),
        ("$1,200.50", "1200.5"),
        ("£8.00/m", "96"),
        ("1.35/kg", "362.88"),  # 12 m of 22.4 kg/m weigh 268.8 kg
        ("1,35 € / KG", "362.88"),
        ("1350/t", "362.88"),
    ],
)
def test_a_price_gives_the_cost_of_one_bar(cost, of_a_bar):
    assert beams(cost).stock[0].cost == Fraction(of_a_bar)


@pytest.mark.parametrize("cost", ["0.85/lb", "$85/cwt"])
@pytest.mark.parametrize("weight", ["26 lb/ft", "26lbs/ft", 26])
def test_pounds_and_feet_come_out_exactly(cost, weight):
    assert beams(cost, weight, "40 ft", units="in").stock[0].cost == 884  # 1,040 lb


@pytest.mark.parametrize("weight", ["22.4 kg/m", "26 lb/ft", "1/3 kg/m"])
@pytest.mark.parametrize("cost", ["8.00/m", "1.35/kg"])
def test_a_saved_order_keeps_its_rates_weights_and_jobs(cost, weight):
    order = beams(cost, weight)
    saved = order_yaml(order)
    assert all(text in saved.decode() for text in (cost, weight, "Canopy"))
    assert load(("order.yaml", saved)) == order == Order.from_dict(order.to_dict())


def test_one_price_by_weight_serves_every_material():
    order = beams(
        None,
        materials={"A": {"weight": 10}, "B": {"weight": 25}},
        stock=[{"length": "6 m", "cost": "2/kg"}],
        pieces=[{"length": 1, "material": name} for name in "AB"],
    )
    assert [(bar.material, bar.cost) for bar in order.stock] == [("A", 120), ("B", 300)]


@pytest.mark.parametrize(
    ("cost", "weight", "says"),
    [
        ("1.35/kg", None, 'stock 1, cost: .* no weight for "IPE200"'),
        ("1/kg", "22.4 kg", "materials, IPE200, weight: .* is not a weight"),
        ("1/kg", "5 m/kg", "is not a weight"),
        ("1/kg", 0, "weight: must be more than 0"),
        ("£", 1, "is not a number"),
        ("-£5", 1, "is not a number"),
    ],
)
def test_what_cannot_be_priced_is_refused(cost, weight, says):
    with pytest.raises(OrderError, match=says):
        beams(cost, weight)
