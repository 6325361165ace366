"""Format 1 with angles, settings for a material, own trims and notes: never change the files."""

import json
from fractions import Fraction
from pathlib import Path

from cuttingstock import load
from cuttingstock.verify import verify_document

STORED = Path(__file__).parent / "format1_mitres"


def test_the_order_keeps_its_meaning():
    order = load(STORED / "order.yaml")
    saw = order.saw("SHS 50")
    assert (saw.kerf, saw.trim, saw.depth, saw.turns) == (2, (5, 5), 50, "any")
    assert [piece.angles for piece in order.pieces] == [(45, 45), (22.5, -22.5)]
    assert [bar.trim for bar in order.stock] == [None, (0, 0), (2, 0)]
    assert order.notes == ("The hinges are left out",)


def test_the_plan_still_cuts_its_order():
    order, stored = load(STORED / "order.yaml"), json.loads((STORED / "plan.json").read_bytes())
    plan = verify_document(order, stored)
    assert plan.exact_cost == Fraction("3.9") * Fraction("7.20")
    assert plan.totals.nested == 3 * 50
    assert plan.to_dict()["patterns"] == stored["patterns"]


def test_the_rack_keeps_a_bar_s_own_trim():
    (bar,) = load(STORED / "order.yaml", stock=[STORED / "rack.csv"]).stock
    assert (bar.length, bar.trim, bar.offcut) == (450, (2, 0), True)
