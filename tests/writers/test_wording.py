"""What every output for people says of costs, settings and notes."""

from dataclasses import replace
from fractions import Fraction
from io import BytesIO

import openpyxl
import pytest

from cuttingstock.order import Order
from cuttingstock.solve import solve
from cuttingstock.writers import render
from cuttingstock.writers.costs import cost_phrase
from cuttingstock.writers.drawing import drawings
from cuttingstock.writers.report import Report
from tests.writers import plans
from tests.writers.reading import text_of, words

SHEETS = [".html", ".pdf", ".xlsx"]
BAR, OFFCUT = {"length": 6000}, {"length": 900, "offcut": True}


def said(plan, output):
    return words(plan) if output == "terminal" else text_of(plan, output)


@pytest.mark.parametrize(
    ("units", "stock", "cost", "phrase"),
    [
        ("mm", [BAR], 3_371_000, "3,371 m of stock"),
        ("mm", [BAR], 1_234_567.5, "1,234.5675 m of stock"),
        ("mm", [BAR], 750, "750 mm of stock"),
        ("cm", [BAR], 1250, "12.5 m of stock"),
        ("in", [BAR], 14_400, "1,200 ft of stock"),
        ("in", [BAR], Fraction(201, 2), "8 ft 4 1/2 in of stock"),
        ("ft", [BAR], Fraction(1, 2), "6 in of stock"),
        ("mm", [BAR, OFFCUT], 6000, "6 m of new stock"),
        ("mm", [BAR, {**OFFCUT, "cost": 0}], 0, "no new stock"),
        ("mm", [BAR, {**OFFCUT, "cost": 2}], 6002, "cost 6002"),
        ("mm", [{**BAR, "cost": 0}], 0, "cost 0"),
        ("mm", [{**BAR, "cost": 38.4}], 230.39999999999998, "cost 230.40"),
    ],
)
def test_a_cost_is_a_length_only_without_prices(units, stock, cost, phrase):
    order = Order.from_dict({"units": units, "stock": stock, "pieces": [{"length": 1}]})
    assert cost_phrase(order, cost) == phrase


@pytest.mark.parametrize("output", ["terminal", *SHEETS])
def test_a_plan_without_prices_never_speaks_of_cost(output):
    text = said(plans.crowded(1, 1000), output)  # bars of 1200 mm
    assert "no plan uses less stock (lower bound 1,200 m)" in text
    assert "cost" not in text.lower()


@pytest.mark.parametrize("output", SHEETS)
def test_the_notes_reach_the_saw(output):
    notes = ["Line 9 is left out: <b>glass</b>.", "=Lengths are taken as mm."]
    text = said(plans.build({**plans.GATE, "notes": notes}, (0, 2, {0: 3})), output)
    assert [note for note in notes if note not in text] == []
    assert "Notes" not in said(plans.gate(), output)


def two_materials():
    order = {
        "kerf": 3,
        "trim": 10,
        "materials": {"steel": {"kerf": 2, "trim": {"start": 20, "end": 5}, "min_offcut": 100}},
        "stock": [{"length": 1000}, {"length": 800, "trim": 0}],
        "pieces": [{"length": 300, "material": name} for name in ("oak", "steel", "ash")],
    }
    return plans.build(order, (0, 1, {1: 2}), (1, 1, {0: 2}))


@pytest.mark.parametrize("output", ["terminal", *SHEETS])
def test_each_material_has_its_settings(output):
    text = said(two_materials(), output)
    assert "oak, ash: kerf 3 mm, trim 10 mm at each end." in text
    assert "steel: kerf 2 mm, trim 20 mm at the start and 5 mm at the end, keep offcuts" in text


def test_many_materials_with_the_usual_settings_are_not_named():
    pieces = [{"length": 1, "material": name} for name in "abcdefgh"]
    order = {"kerf": 3, "materials": {"h": {"kerf": 2}}, "stock": [BAR], "pieces": pieces}
    assert "h: kerf 2 mm. All other materials: kerf 3 mm." in words(plans.build(order))


def test_a_bar_is_drawn_and_marked_with_its_own_trim_and_kerf():
    steel, oak = drawings(Report(two_materials()))
    assert [line.marks for line in steel.lines] == [["20 (blade before)"], ["320", "622"]]
    assert [line.marks for line in oak.lines] == [["300", "603"]]
    assert [round(s.width * 1000) for s in steel.rows[0].segments if s.kind == "trim"] == [20, 5]
    assert "trim" not in {segment.kind for segment in oak.rows[0].segments}
    assert oak.bars == "1 bar of 800 mm (oak), no trim"


def test_the_workbook_names_the_bars_that_have_their_own_trim():
    assert "Pattern 2: 1 bar of 800 mm (oak), no trim" in said(two_materials(), ".xlsx")


def test_a_number_in_the_workbook_keeps_clear_of_the_text_beside_it():
    sheet = openpyxl.load_workbook(BytesIO(render(plans.named("2x4"), ".xlsx")))["Plan"]
    for cell, side in (("B1", "right"), ("B2", "right"), ("C1", "left"), ("C2", "left")):
        assert (sheet[cell].alignment.horizontal, sheet[cell].alignment.indent) == (side, 1)


def four_pieces(**more):
    """They need two bars, which can be cut alike."""
    return Order.from_dict({"pieces": [{"length": 2000, "quantity": 4}], "stock": [BAR], **more})


@pytest.mark.parametrize("output", [*SHEETS, "terminal"])
def test_a_total_with_set_ups_is_told_in_its_parts(output):
    priced = solve(four_pieces(stock=[{**BAR, "cost": 30}], setup_cost=7))
    assert "The total of 67 is 60 for the bars and 7 for 1 set-up." in said(priced, output)


def test_set_ups_that_count_as_a_length_are_not_called_stock():
    report = Report(solve(four_pieces(setup_cost="2 m")))
    assert report.headline == "2 bars in 1 pattern, 12 m of stock"
    assert report.verdict == [
        "Proved optimal: no plan has a lower total (lower bound 14 m).",
        "The total of 14 m is 12 m for the bars and 2 m for 1 set-up.",
    ]


def test_the_fewest_patterns_are_called_proved_only_at_their_bound():
    plan = solve(four_pieces(pieces=[6000, 5000, 4000]), tidy="fewest")
    assert Report(plan).verdict[-1] == "Proved: no plan as cheap has fewer patterns."
    short = Report(replace(plan, least_patterns=2))
    assert short.verdict[-1] == "A plan as cheap needs at least 2 patterns."
    assert len(Report(solve(plan.order)).verdict) == 1
