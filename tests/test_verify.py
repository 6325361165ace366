import json
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuttingstock.errors import PlanError
from cuttingstock.order import Order
from cuttingstock.plan import Cut, Pattern
from cuttingstock.verify import verify, verify_document
from tests.writers import plans


def check(plan):
    verify(plan.order, plan)


def one_bar(bar, piece, count, **settings):
    order = {"stock": [{"length": bar}], "pieces": [{"length": piece, "quantity": count}]}
    return plans.build({**order, **settings}, (0, 1, {0: count}))


@pytest.mark.parametrize(
    ("bar", "piece", "count", "saw"),
    [
        ("0.3", "0.1", 3, {}),
        ("1000", "1000", 1, {"kerf": 5}),
        ("1010", "500", 2, {"kerf": 10}),
        ("1025", "500", 2, {"kerf": 10, "trim": {"start": 10, "end": 5}}),
        ("1", "1/3", 3, {}),
        ("1000000000", "1", 10**9, {}),
    ],
)
def test_an_exact_fit_passes_and_a_hair_less_does_not(bar, piece, count, saw):
    check(one_bar(bar, piece, count, **saw))
    with pytest.raises(PlanError, match="pattern 1 does not fit"):
        check(one_bar(Fraction(bar) - Fraction(1, 10**6), piece, count, **saw))


def test_max_pieces_counts_every_piece():
    check(one_bar(100, 1, 4, max_pieces=4))
    with pytest.raises(PlanError, match="5 pieces, but max_pieces is 4"):
        check(one_bar(100, 1, 5, max_pieces=4))


@pytest.mark.parametrize(
    ("bar", "first", "second", "problem"),
    [
        (None, "oak", "ash", "mixes materials"),
        (None, "oak", None, "mixes materials"),
        ("ash", "oak", "oak", "wrong material"),
        ("ash", None, None, "wrong material"),
    ],
)
def test_a_bar_holds_only_its_own_material(bar, first, second, problem):
    pieces = [{"length": 1, "material": first}, {"length": 2, "material": second}]
    order = {"stock": [{"length": 9, "material": bar}], "pieces": pieces}
    with pytest.raises(PlanError, match=problem):
        check(plans.build(order, (0, 1, {0: 1, 1: 1})))


def ranged(made, uncut=0):
    order = {"stock": [{"length": 9}], "pieces": [{"length": 1, "quantity": 3, "max_quantity": 5}]}
    return plans.build(order, (0, made, {0: 1}), uncut=(Cut(0, uncut),) if uncut else None)


@pytest.mark.parametrize(("made", "uncut"), [(3, 0), (5, 0), (1, 2)])
def test_quantities_in_range_pass(made, uncut):
    check(ranged(made, uncut))


@pytest.mark.parametrize(("made", "uncut"), [(2, 0), (6, 0), (1, 1), (3, 1)])
def test_pieces_missing_surplus_or_wrongly_listed_as_uncut_fail(made, uncut):
    with pytest.raises(PlanError, match=f"piece 1 .*: {made} made"):
        check(ranged(made, uncut))


@pytest.mark.parametrize("limit", [{"quantity": 1}, {"offcut": True}, {"quantity": 0}])
def test_stock_on_hand_is_counted_across_patterns(limit):
    order = {"stock": [{"length": 9, **limit}], "pieces": [{"length": 5}, {"length": 6}]}
    with pytest.raises(PlanError, match="2 used, but only"):
        check(plans.build(order, (0, 1, {0: 1}), (0, 1, {1: 1})))


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"exact_bound": Fraction(84)}, "above the cost"),
        ({"exact_bound": Fraction(82)}, "called optimal"),
        ({"exact_bound": None}, "no lower bound"),
        ({"status": "infeasible"}, "there are patterns"),
        ({"patterns": (Pattern(-1, 1, (Cut(0, 1),)),)}, "names stock"),
        ({"patterns": (Pattern(0, 1, (Cut(-1, 1),)),)}, "names a piece"),
        ({"patterns": (Pattern(0, 0, (Cut(0, 1),)),)}, "0 bars"),
        ({"patterns": (Pattern(0, 1, (Cut(0, -1),)),)}, "count of -1"),
        ({"patterns": (Pattern(0, 1, ()),)}, "no pieces"),
        ({"uncut": (Cut(7, 1),)}, "uncut names a piece"),
    ],
)
def test_an_untrue_or_senseless_plan_fails(changes, problem):
    with pytest.raises(PlanError, match=problem):
        check(replace(plans.gate(), **changes))


@pytest.mark.parametrize(
    "plan", [plans.gate(), plans.partial(), plans.infeasible(), plans.unknown(), plans.crowded()]
)
def test_a_written_plan_verifies(plan):
    assert verify_document(plan.order, plan.to_dict()) == plan


def test_a_cost_that_no_float_holds_still_verifies_as_optimal():
    plan = one_bar("500 mm", 1, 1, units="in")
    assert verify_document(plan.order, plan.to_dict()).exact_bound == Fraction(2500, 127)


def test_one_bar_in_a_billion_is_noticed():
    plan = plans.crowded(per_bar=1, bars=10**9)
    with pytest.raises(PlanError, match="stated cost"):
        verify_document(plan.order, {**plan.to_dict(), "cost": 1200 * (10**9 - 1)})


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"cost": 80}, "stated cost is 80, but the true cost is 83"),
        ({"cost": None}, "cost is missing"),
        ({"cost": float("nan")}, "cost must be a number"),
        ({"bars": 2}, "bars is 2, but the patterns use 3"),
        ({"bars": True}, "bars must be a whole number"),
        ({"format": 2}, "has format 2"),
        ({"status": "best"}, "status must be one of"),
        ({"patterns": {}}, "patterns must be a list"),
        ({"patterns": [{"stock": 2}]}, "patterns[0].stock must be an index"),
        ({"uncut": [{"piece": 0, "count": 1.5}]}, "uncut[0].count must be a whole number"),
        ({"order": {"pieces": 1}}, "order inside the plan"),
    ],
)
def test_a_bad_document_is_told_what_is_wrong(change, problem):
    plan = plans.gate()
    with pytest.raises(PlanError, match=re.escape(problem)):
        verify_document(plan.order, {**plan.to_dict(), **change})


def test_the_given_order_counts_and_not_the_one_inside_the_plan():
    with pytest.raises(PlanError, match="does not fit"):
        verify_document(Order.from_dict({**plans.GATE, "kerf": 70}), plans.gate().to_dict())


def test_a_plan_for_other_lengths_fails_although_both_would_fit():
    with pytest.raises(PlanError, match="made for another order"):
        verify_document(one_bar(100, 40, 2).order, one_bar(100, 45, 2).to_dict())


def test_a_plan_for_a_rack_that_has_since_changed_is_told_so():
    with pytest.raises(PlanError, match="made for another order: stock 1"):
        verify_document(one_bar(10, 45, 2).order, one_bar(100, 45, 2).to_dict())


def places(value):
    keys = value if isinstance(value, dict) else range(len(value) if type(value) is list else 0)
    for key in keys:
        yield value, key
        yield from places(value[key])


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "x\n", 10**400]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("count"), inner),
    max_leaves=3,
)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.data(), JUNK)
def test_a_damaged_document_gives_one_line_or_the_same_patterns(data, junk):
    plan = plans.gate(uncut=())
    root = [json.loads(json.dumps(plan.to_dict()))]
    spots = list(places(root))
    holder, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    holder[key] = junk
    try:
        assert verify_document(plan.order, root[0]).patterns == plan.patterns
    except PlanError as error:
        assert len(str(error).splitlines()) == 1


def test_bars_with_as_much_on_them_differ_by_their_cuts():
    pieces = [{"length": 1000}, {"length": 500, "quantity": 2}]
    order = {"stock": [{"length": 1000}], "kerf": 1, "pieces": pieces}
    with pytest.raises(PlanError, match="pattern 2 does not fit"):
        check(plans.build(order, (0, 1, {0: 1}), (0, 1, {1: 2})))
