"""Format 1 with a shop's rules, a range of lengths, jobs and weights: never change the files."""

import json
from pathlib import Path

from cuttingstock import load
from cuttingstock.verify import verify_document

STORED = Path(__file__).parent / "format1_rules"


def test_the_order_keeps_its_meaning():
    order = load(STORED / "order.yaml")
    post, rail = order.saw("Post"), order.saw("Rail")
    assert (post.clamp, post.max_scrap, post.max_lengths) == (100, 150, 2)
    assert (post.setup_cost, rail.setup_cost) == (0, 5)
    assert [(bar.length, bar.cost) for bar in order.stock] == [
        (n * 1000, n * 10) for n in range(4, 9)
    ]
    assert [piece.job for piece in order.pieces] == ["Shed", "Shed", None]


def test_the_plan_still_cuts_its_order():
    order, stored = load(STORED / "order.yaml"), json.loads((STORED / "plan.json").read_bytes())
    plan = verify_document(order, stored)
    assert plan.costs == (40 + 3 * 70 + 2 * 40, 5, 0)
    assert [(single.material, single.cost) for single in plan.single_lengths] == [("Post", 4 * 70)]
    assert plan.to_dict()["patterns"] == stored["patterns"]
