"""Format 1 with splices: never change the files."""

import json
from pathlib import Path

from cuttingstock import load
from cuttingstock.verify import verify_document

STORED = Path(__file__).parent / "format1_splices"


def test_the_order_keeps_its_meaning():
    order = load(STORED / "order.yaml")
    lapped, welded = order.saw("Ø16").splice, order.saw("Pipe").splice
    assert (lapped.cost, lapped.lap, lapped.shortest, lapped.pieces) == (2, 640, 2000, "long")
    assert (welded.cost, welded.lap, welded.shortest, welded.pieces) == (5, 0, 0, "all")
    assert [order.most_joints(piece) for piece in order.pieces] == [2, 1]
    assert order.pieces[0].no_joint == ((5800, 11360),)


def test_the_plan_still_cuts_its_order():
    order, stored = load(STORED / "order.yaml"), json.loads((STORED / "plan.json").read_bytes())
    plan = verify_document(order, stored)
    assert plan.costs == (3 * 19 + 2 * 54, 0, 2 * 2 + 5)
    assert plan.in_laps == 2 * 640
    again = plan.to_dict()
    assert (again["patterns"], again["splices"]) == (stored["patterns"], stored["splices"])
