import itertools
import math
import random
from dataclasses import replace

import pytest

from cuttingstock import Order, PlanError, solve, verify
from cuttingstock.engine import method
from cuttingstock.engine.mitres import outlooks, sequencer
from cuttingstock.plan import Cut, Pattern
from tests.engine.mitres.oracle import cheapest_costs, random_order

SEEDS = range(100)


def frames(turns, bar, quantity=4, **settings):
    pieces = [{"length": 1000, "quantity": quantity, "angles": [45, 45]}]
    data = {"stock": [{"length": bar, "cost": 1}], "pieces": pieces, "kerf": 3, "depth": 50}
    return Order.from_dict(data | {"turns": turns} | settings)


def assert_optimal(data, plan, seed):
    cost = cheapest_costs(data)(piece["quantity"] for piece in data["pieces"])
    expected = ("infeasible", None) if cost == math.inf else ("optimal", cost)
    assert (plan.status, plan.cost) == expected, seed


@pytest.mark.parametrize(
    ("turns", "bar", "bars"),
    [
        # A cut at 45° is 4.3 wide, and each of the three shared ones saves 50.
        *[(turns, 4000 + 3 * (4.3 - 50), 1) for turns in ("any", "roll", "spin")],
        ("any", 3862.8, 2),
        ("ends", 4012.8, 2),
        ("none", 4012.9, 1),
    ],
)
def test_four_sides_of_a_frame_share_their_cuts_only_if_they_may_be_turned(turns, bar, bars):
    plan = solve(frames(turns, round(bar, 1)))
    assert (plan.status, plan.bars) == ("optimal", bars)


@pytest.mark.parametrize(("lp", "tidy"), [("highs", "patterns"), ("scipy", "leftover")])
def test_small_orders_cost_what_brute_force_finds(lp, tidy):
    for seed in SEEDS:
        data = random_order(seed + 10**6 * (lp == "scipy"))
        assert_optimal(data, solve(Order.from_dict(data), lp=lp, tidy=tidy), seed)


@pytest.mark.parametrize("listing", [True, False])
def test_the_proof_holds_without_greedy_plans_and_with_a_coarse_table(monkeypatch, listing):
    monkeypatch.setattr(method, "GREEDY_EFFORTS", ())
    monkeypatch.setattr(method.Search, "find", lambda self: None)
    monkeypatch.setattr(outlooks, "MOST_CLUSTERS", 2)
    monkeypatch.setattr(outlooks, "MOST_CELLS", 40)
    if not listing:
        monkeypatch.setattr(method.Listing, "settle", lambda *_: False)
    for seed in SEEDS:
        data = random_order(-seed - 1)
        assert_optimal(data, solve(Order.from_dict(data), tidy="none"), seed)


def test_a_sequence_that_the_short_search_misses_is_recalled(monkeypatch):
    """Here the search finds nothing after pricing, so patterns rest on what pricing has seen."""
    recalled = []

    def recall_only(self, shapes, spare, few_changes, steps):
        known = self._tightest.get(shapes)
        if known and known.loss <= spare:
            return known
        try:
            recalled.append(self._recall(shapes, spare))
        except AssertionError:  # from the greedy plan that fits in any sequence
            return self._search(shapes, spare, 0)
        return recalled[-1]

    monkeypatch.setattr(sequencer.Sequencer, "best", recall_only)
    for seed in SEEDS:
        data = random_order(seed)
        assert_optimal(data, solve(Order.from_dict(data), tidy="none"), seed)
    assert recalled


def test_a_partial_plan_cuts_the_greatest_length_at_the_least_cost():
    short = 0
    for seed in SEEDS:
        data = random_order(seed)
        for bar in data["stock"]:
            bar["quantity"] = 1
        cost, pieces = cheapest_costs(data), data["pieces"]
        every = itertools.product(*(range(piece["quantity"] + 1) for piece in pieces))
        uncut, cheapest = min(
            (
                sum(p["length"] * (p["quantity"] - n) for p, n in zip(pieces, made, strict=True)),
                cost(made),
            )
            for made in every
            if cost(made) < math.inf
        )
        plan = solve(Order.from_dict(data), partial=True)
        left = sum(pieces[cut.piece]["length"] * cut.count for cut in plan.uncut)
        assert (plan.status, left, plan.cost) == ("optimal", uncut, cheapest), seed
        short += bool(left)
    assert short > len(SEEDS) // 4


def corners(start, end, angles, depth):
    """A piece's outline: bottom start, top start, top end, bottom end."""
    first, last = (depth * math.tan(math.radians(angle)) for angle in angles)
    return start + max(0, -first), start + max(0, first), end - max(0, last), end - max(0, -last)


def test_no_blade_touches_a_neighbour():
    """Outlines and blade paths are trapezia between the same two faces, so corners decide."""
    nested = 0
    for seed in SEEDS:
        order = Order.from_dict(random_order(seed))
        for layout in solve(order).layouts:
            solids, blades = [], []
            for run in layout.runs:
                for start, end in run.spans():
                    low, top, top_end, low_end = corners(start, end, run.angles, order.depth)
                    before, after = (order.kerf / math.cos(math.radians(a)) for a in run.angles)
                    solids.append((low, top, top_end, low_end))
                    blades.append((low - before, top - before, top, low))
                    blades.append((low_end, top_end, top_end + after, low_end + after))
            for one, other in [
                *itertools.product(blades, solids),
                *itertools.combinations(solids, 2),
            ]:
                assert is_left_of(one, other) or is_left_of(other, one), seed
            assert min(solids[0]) >= layout.trims.start - 1e-9
            assert max(solids[-1]) <= layout.stock.length - layout.trims.end + 1e-9
            nested += layout.nested > 0
    assert nested > len(SEEDS) // 4


def is_left_of(one, other):
    return one[3] <= other[0] + 1e-9 and one[2] <= other[1] + 1e-9


def test_many_short_pieces_with_many_angles_get_a_plan_that_nests():
    rng = random.Random(1)
    pieces = [
        {
            "length": rng.randint(150, 400),
            "quantity": 3,
            "angles": rng.sample(range(-50, 51, 10), 2),
        }
        for _ in range(40)
    ]
    data = {"stock": [5500], "pieces": pieces, "kerf": 2, "depth": 60, "turns": "any"}
    plan = solve(Order.from_dict(data), time_limit=3)
    assert plan.bars * 5500 < sum(piece["length"] * 3 for piece in pieces)


def test_without_time_there_is_still_a_plan_for_a_billion_pieces():
    assert solve(frames("any", 3900, quantity=10**9), time_limit=0).found
    assert solve(frames("any", 3900, quantity=10**9)).bars == 10**9 // 4


def test_each_material_is_cut_with_its_own_settings():
    pieces = [{"length": 1000, "quantity": 4, "angles": [45, 45], "material": m} for m in "AB"]
    order = frames("none", 3900, pieces=pieces, materials={"A": {"turns": "any"}, "B": {"kerf": 0}})
    plan = solve(order)
    assert [sum(lay.bars for lay in plan.layouts if lay.material == m) for m in "AB"] == [1, 2]


def test_verify_refuses_a_turn_that_is_not_allowed_and_a_sequence_that_does_not_fit():
    plan = solve(frames("any", 3900))
    with pytest.raises(PlanError, match="but turns is none"):
        verify(frames("none", 3900), plan)
    with pytest.raises(PlanError, match=r"needs 4012\.9 mm"):
        verify(plan.order, replace(plan, patterns=(Pattern(0, 1, (Cut(0, 4),)),)))


def angle_changes(plan):
    """Count the neighbours that do not share the saw's setting."""
    changes = 0
    for layout in plan.layouts:
        ends = [run.angles for run in layout.runs for _ in range(run.count)]
        changes += layout.bars * sum(a[1] != -b[0] for a, b in itertools.pairwise(ends))
    return changes


def test_pieces_of_one_angle_follow_each_other():
    pieces = [
        {"length": length, "angles": [angle, -angle]}
        for length, angle in zip(range(500, 1100, 100), [0, 30, 45] * 2, strict=True)
    ]
    plan = solve(Order.from_dict({"stock": [6000], "pieces": pieces, "kerf": 3}))
    assert angle_changes(plan) == 2  # three settings


def test_pieces_of_one_angle_share_a_bar_where_it_costs_nothing():
    lengths = [(2900, 0), (2800, 30), (2700, 30), (2600, 0)]
    pieces = [{"length": length, "angles": [angle, -angle]} for length, angle in lengths]
    plan = solve(Order.from_dict({"stock": [6000], "pieces": pieces, "kerf": 3}))
    assert (plan.bars, angle_changes(plan)) == (2, 0)
