"""Splices as an order states them, and as messages, `verify` and the sheets see them."""

import csv
import io
import math
from dataclasses import replace
from fractions import Fraction

import pytest

from cuttingstock import Order, OrderError, Plan, PlanError, load, solve, verify
from cuttingstock.plan import Cut, Pattern, Splice
from cuttingstock.writers import render
from tests.readers.trades.samples import bvbs, uploaded
from tests.writers.plans import pdf_pages
from tests.writers.reading import text_of, words

STRAIGHT, BENT = "Gl15000@w0@", "Gl14000@w90@l1000@w0@"


def chords(**more):
    """Each chord is a whole bar and half of another: 17400 + 600 = 12000 + 6000."""
    pieces = [{"name": "B7", "length": 17400, "quantity": 2}]
    stock = [{"length": 12000, "cost": 30}]
    data = {"splice": {"lap": 600, "cost": 4}, "stock": stock, "pieces": pieces}
    return Order.from_dict(data | more)


def chords_plan(order, segments=(12000, 6000), halves=2):
    first, second = (Cut(0, count, splice=0, segment=at) for at, count in enumerate((1, halves)))
    patterns = Pattern(0, 2, (first,)), Pattern(0, 1, (second,))
    splices = (Splice(0, 2, tuple(map(Fraction, segments))),)
    return Plan(order, "feasible", patterns, Fraction(0), splices=splices)


def test_nothing_is_spliced_unless_the_order_says_so_and_the_message_offers_it():
    plan = solve(chords(splice=None))
    assert plan.status == "infeasible" and "--splice" in plan.message
    plan = solve(chords())
    assert (plan.status, plan.costs) == ("optimal", (3 * 30, 0, 2 * 4))
    assert Plan.from_dict(plan.to_dict()) == plan


def test_the_flag_sets_its_keys_and_a_lap_may_go_by_the_diameter(tmp_path):
    path = tmp_path / "order.yaml"
    path.write_text("diameter: 16\nsplice: {shortest: 2 m, cost: 1}\nstock: 12 m\npieces: [15 m]\n")
    order = load(path, splice="lap=40d,cost=3")
    assert (order.splice.lap, order.splice.shortest, order.splice.cost) == (640, 2000, 3)
    assert Order.from_dict(order.to_dict()) == order


@pytest.mark.parametrize(
    ("splice", "piece", "message"),
    [
        ("{lap: 12 m}", "", "line 2: .*as long as the longest bar.*B7.*shorten it"),
        ("{lap: 40d}", "", "line 2: .*add diameter"),
        ("{lap: -1}", "", "line 2: .*negative"),
        ("{laps: 1}", "", 'line 2: .*did you mean "lap"'),
        ("{pieces: some}", "", "line 2: .*long or all"),
        ("yes", "no_joint: [[9000, 18000]]", "line 4: .*outside B7.*end within it"),
        ("yes", "no_joint: [[900, 800]]", "line 4: .*beyond its start"),
        ("yes", "angles: [45, 0]", "line 2: .*with mitres"),
    ],
)
def test_a_bad_splice_is_refused_with_its_line_and_cure(tmp_path, splice, piece, message):
    path = tmp_path / "order.yaml"
    row = f"{{name: B7, length: 17400, {piece}}}"
    path.write_text(f"stock: 12000\nsplice: {splice}\npieces:\n- {row}\n")
    with pytest.raises(OrderError, match=message):
        load(path)


@pytest.mark.parametrize(
    ("splice", "rules", "cure"),
    [
        ({}, {"no_joint": [[5000, 12400]]}, "give it max_joints: 2"),
        ({}, {"no_joint": [[2000, 15000]]}, "shorten a stretch"),
        ({"shortest": 9000}, {}, "lessen the splice's shortest"),
        ({}, {"max_joints": 0}, "max_joints of 1 or more"),
    ],
)
def test_a_piece_that_nobody_can_make_is_named_with_its_cure(splice, rules, cure):
    order = chords(splice=splice, pieces=[{"name": "B7", "length": 17400, **rules}, 3000])
    plan = solve(order)
    assert plan.status == "infeasible" and "B7" in plan.message and cure in plan.message
    assert solve(order, partial=True).uncut == (Cut(0, 1),)


@pytest.mark.parametrize(("splice", "joined"), [("lap=40d", ["1"]), ("lap=40d,bent=2", ["1", "2"])])
def test_in_a_bvbs_job_only_straight_bars_are_lapped_unless_others_are_named(splice, joined):
    records = [
        bvbs(f"p{mark}@l15000@n1@d12@gB500B", shape=shape)
        for mark, shape in ((1, STRAIGHT), (2, BENT))
    ]
    order = uploaded({"job.abs": "".join(records)}, splice=splice).settled()
    plan = solve(order, partial=True)
    assert [order.pieces[each.piece].name for each in plan.splices] == joined
    assert {sum(each.segments) for each in plan.splices} == {15000 + 40 * 12}


@pytest.mark.parametrize(
    ("order", "change", "message"),
    [
        ({"splice": None}, {}, "has 2 segments, but the order allows 1"),
        ({}, {"segments": (12000, 5999)}, "makes a piece of 17399 mm"),
        ({}, {"segments": (11999, 6001)}, "pattern 2 does not fit"),
        ({}, {"halves": 1}, "its segment 2 is cut 1 times"),
        ({"splice": {"lap": 600, "shortest": 6001}}, {}, "a segment of only 6000 mm"),
        (
            {"pieces": [{"length": 17400, "quantity": 2, "no_joint": [[11999, 13000]]}]},
            {},
            "a joint at 11400 mm, where none may lie",
        ),
    ],
)
def test_verify_refuses_a_wrong_splice(order, change, message):
    touching = [{"length": 17400, "quantity": 2, "no_joint": [[0, 11400], [12000, 17400]]}]
    verify(chords(pieces=touching), chords_plan(chords()))
    with pytest.raises(PlanError, match=message):
        verify(chords(**order), chords_plan(chords(**order), **change))


@pytest.mark.parametrize("output", [".html", ".pdf", ".xlsx", "terminal"])
def test_every_sheet_says_whose_a_segment_is_and_what_the_joints_cost(output):
    plan = chords_plan(chords())
    text = words(plan) if output == "terminal" else " ".join(text_of(plan, output).split())
    assert "2 joints in 2 pieces, which cost 8. The laps take 1200 mm" in text
    assert "The total of 98 is 90 for the bars and 8 for 2 joints." in text
    assert ("2 6000 11400 17400" if output == ".xlsx" else "B7, 2 of 2") in text


@pytest.mark.parametrize("output", [".html", ".pdf"])
def test_the_fixer_is_told_where_each_lap_lies(output):
    text = " ".join(text_of(chords_plan(chords()), output).split())
    assert "Splice 1: 2 pieces of 17400 mm (B7)" in text
    assert "lap of 600, from 11400 to 12000" in text


def test_labels_and_tables_name_each_segment():
    plan = chords_plan(chords())
    (labels,) = pdf_pages(render(plan, ".pdf", "labels"))
    assert (labels.count("B7, 1 of 2"), labels.count("B7, 2 of 2")) == (2, 2)
    for kind, rows in ((None, 2), ("cuts", 4)):
        table = list(csv.DictReader(io.StringIO(render(plan, ".csv", kind).decode())))
        assert len(table) == rows and list(table[0])[-2:] == ["splice", "segment"]
        told = {(row["length"], row["splice"], row["segment"]) for row in table}
        assert told == {("12000", "1", "1"), ("6000", "1", "2")}


def test_materials_with_and_without_joints_get_the_same_plan_on_any_number_of_cores():
    pieces = [
        {"length": length, "quantity": 2, "material": material}
        for material, length in zip("ABCD", (17400, 5000, 20000, 14000), strict=True)
    ]
    order, events = chords(pieces=pieces), []
    alone, together = (solve(order, math.inf, cores=n, on_event=events.append) for n in (1, 3))
    assert replace(alone, stats=together.stats) == together
    assert together.costs == ((3 + 1 + 4 + 3) * 30, 0, 6 * 4)
    assert {getattr(event, "material", "A") for event in events} == set("ABCD")


def test_a_material_that_runs_out_is_named():
    stock = [{"length": 12000, "material": "A"}, {"length": 12000, "quantity": 2, "material": "B"}]
    pieces = [{"length": 17400, "quantity": 2, "material": material} for material in "AB"]
    plan = solve(chords(stock=stock, pieces=pieces, splice={"lap": 600}))
    assert plan.status == "infeasible" and "the stock of B runs out" in plan.message


@pytest.mark.parametrize("tidy", ["patterns", "fewest", "leftover", "rack", "none"])
def test_set_ups_are_charged_with_the_joints(tidy):
    plan = solve(chords(setup_cost=5), 2, tidy=tidy)
    assert plan.costs == (3 * 30, 2 * 5, 2 * 4)  # a fourth bar would save only one set-up
