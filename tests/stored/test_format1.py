"""Files as format 1 wrote them. Every later version must read them: never change the files."""

import json
from fractions import Fraction
from pathlib import Path

from cuttingstock.order import Stock
from cuttingstock.plan import Plan
from cuttingstock.readers import load
from cuttingstock.verify import verify_document

STORED = Path(__file__).parent / "format1"
METRIC_BAR = Fraction(2500) / Fraction("25.4")


def stored_plan():
    return json.loads((STORED / "plan.json").read_text(encoding="utf-8"))


def test_the_order_keeps_its_meaning():
    order = load(STORED / "order.yaml")
    assert (order.name, order.units, order.kerf) == ("Porch żółty", "in", 0.125)
    assert (order.trim_start, order.trim_end, order.min_offcut, order.max_pieces) == (
        0.25,
        0,
        18,
        6,
    )
    assert [(bar.length, bar.price, bar.on_hand) for bar in order.stock] == [
        (96, 12.5, None),
        (METRIC_BAR, 7, 3),
        (40, 0, 1),
    ]
    assert [(p.name, p.length, p.quantity, p.most, p.material) for p in order.pieces] == [
        ("Post", 47.5, 4, 4, "cedar"),
        ("Cap", 9.75, 2, 3, "cedar"),
        ("1.10", 31.25, 2, 2, "pine"),
    ]


def test_the_plan_verifies_against_the_order():
    plan = verify_document(load(STORED / "order.yaml"), stored_plan())
    assert (plan.status, plan.cost, plan.bars) == ("optimal", 2 * 12.5 + 7, 4)


def test_the_plan_holds_the_order():
    assert Plan.from_dict(stored_plan()).order == load(STORED / "order.yaml")


def test_the_rack_serves_the_next_order():
    pine_left = METRIC_BAR - Fraction(1, 4) - 2 * Fraction("31.375")
    assert load(STORED / "next_order.yaml").stock == (
        Stock(METRIC_BAR, cost=7, quantity=2, name="Metric pine", material="pine"),
        Stock(20, cost=0, quantity=1, offcut=True, name="=Shelf", material="cedar"),
        Stock(pine_left, cost=0, quantity=1, offcut=True, name="Metric pine", material="pine"),
    )
