"""A shop's rules as an order states them, and as `verify` and the sheets see them."""

from dataclasses import replace
from fractions import Fraction

import pytest

from cuttingstock import Order, OrderError, Plan, PlanError, load, solve, verify
from cuttingstock.plan import Cut, Pattern
from cuttingstock.web.form.checking import check_form
from cuttingstock.writers.report import Report


def lengths(text, units="mm", **row):
    order = Order.from_dict({"units": units, "stock": [{"length": text, **row}], "pieces": [1]})
    return [bar.length for bar in order.stock]


@pytest.mark.parametrize(
    ("text", "units", "expected"),
    [
        ("6000 to 7000 by 500", "mm", [6000, 6500, 7000]),
        ("6m to 7.2m by 500mm", "mm", [6000, 6500, 7000, 7200]),
        ("6 to 7 m by 0.5 m", "mm", [6000, 6500, 7000]),
        ("6 m TO 7 m BY 500", "mm", [6000, 6500, 7000]),
        ("30' to 31' by 6\"", "in", [360, 366, 372]),
        ("6 to 6 by 1", "m", [6]),
    ],
)
def test_a_range_becomes_rows_and_ends_at_its_longest(text, units, expected):
    assert lengths(text, units) == expected


def test_each_length_of_a_range_has_its_own_price():
    stock = [{"length": "30 ft to 32 ft by 1 ft", "cost": "1.15/ft", "name": "W8"}]
    order = Order.from_dict({"stock": stock, "pieces": [1]})
    assert [(bar.name, bar.cost) for bar in order.stock] == [
        ("W8", Fraction("1.15") * feet) for feet in (30, 31, 32)
    ]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("stock: 6000\nclamp: -5", "line 3: clamp: .*negative"),
        ("stock: 6000\nmax_scrap: -5", "line 3: max_scrap: .*negative"),
        ("stock: 6000\nmax_lengths: 0", "line 3: max_lengths: must be at least 1"),
        ("stock: 6000\nmin_offcut: 40\nmax_scrap: 40", "line 4: .*make it less than min_offcut"),
        (
            "stock: 6000\nmax_scrap: 40\nmaterials:\n  Oak: {min_offcut: 30}",
            "line 5: .*make it less than min_offcut",
        ),
        ("stock:\n- 1 m to 12 m by 1 mm", "line 3: .*11,001 rows.*take a greater step"),
        ("stock:\n- 1 to 600 by 1\n- 1 to 600 by 1", "line 4: .*more than 1,000 rows"),
        ("stock:\n- 6 m to 12 m", "line 3: .*has no step"),
        ("stock:\n- 12 m to 6 m by 1 m", "line 3: .*must rise"),
        ("stock:\n- 6 m to 12 m by 0 m", "line 3: .*must rise"),
        ("stock:\n- {length: 6 m to 9 m by 1 m, cost: 40}", "line 3: .*give a price by length"),
        ("units: in\nstock: 30 ft to 60 ft by 6", "line 3: .*needs a unit on each"),
    ],
)
def test_a_bad_rule_is_refused_with_its_line_and_cure(tmp_path, lines, message):
    path = tmp_path / "order.yaml"
    path.write_text(f"pieces: [100]\n{lines}\n")
    with pytest.raises(OrderError, match=message):
        load(path)


def test_a_fault_after_a_range_names_the_row_as_it_was_written():
    pieces = [{"length": 1, "material": name} for name in "AB"]
    with pytest.raises(OrderError, match="stock 2: limited stock needs a material"):
        Order.from_dict({"stock": ["4 to 9 by 1", {"length": 5, "quantity": 1}], "pieces": pieces})


def test_a_limit_on_scrap_is_refused_only_for_the_material_with_mitres():
    pieces = [{"length": 500, "angles": [45, 45], "material": "Frame"}, 500]
    data = {"stock": [1000], "pieces": pieces}
    with pytest.raises(OrderError, match="mitres"):
        Order.from_dict(data | {"max_scrap": 9})
    assert Order.from_dict(data | {"materials": {"Rail": {"max_scrap": 9}}})


def test_flags_set_the_rules_and_follow_a_change_of_units(tmp_path):
    path = tmp_path / "order.yaml"
    path.write_text("units: m\nclamp: 0.25\nstock: 6\npieces: [1]\n")
    flags = {"max_scrap": "4 cm", "min_offcut": 300, "max_lengths": "2"}
    order = load(path, units="mm", stock="Oak=4m to 5m by 500@2/m", **flags)
    assert (order.clamp, order.max_scrap, order.min_offcut, order.max_lengths) == (250, 40, 300, 2)
    assert [(bar.length, bar.cost) for bar in order.stock] == [(4000, 8), (4500, 9), (5000, 10)]
    assert Order.from_dict(order.to_dict()) == order


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({"clamp": 101}, "pattern 1 does not fit: with kerf, trim and the clamp it needs 1001 mm"),
        ({"max_scrap": 199}, "pattern 2 leaves 200 mm of scrap"),
        ({"max_scrap": 99, "min_offcut": 200}, "pattern 1 leaves 100 mm of scrap"),
        ({"max_lengths": 1}, "buys 2 lengths, but max_lengths is 1"),
    ],
)
def test_verify_refuses_a_plan_that_breaks_a_rule(rule, message):
    free = Order.from_dict({"stock": [1000, 1100], "pieces": [{"length": 900, "quantity": 2}]})
    patterns = tuple(Pattern(stock, 1, (Cut(0, 1),)) for stock in (0, 1))
    plan = Plan(free, "feasible", patterns, Fraction(0))
    verify(replace(free, clamp=100, max_scrap=100, min_offcut=200, max_lengths=2), plan)
    with pytest.raises(PlanError, match=message):
        verify(replace(free, **rule), plan)


def test_the_sheets_state_the_rules_and_what_the_choice_saves():
    stock = [{"length": "4 m to 8 m by 1 m", "cost": "10/m"}]
    pieces = [{"length": 3900, "quantity": 1}, {"length": 6900, "quantity": 3}]
    rules = {"clamp": 100, "max_scrap": 100, "min_offcut": 500, "max_lengths": 2}
    plan = solve(Order.from_dict({"stock": stock, "pieces": pieces, **rules}))
    report = Report(Plan.from_dict(plan.to_dict()))
    assert report.settings == [
        "Kerf 0 mm, clamp 100 mm, keep offcuts from 500 mm, scrap at most 100 mm, "
        "buy at most 2 lengths."
    ]
    # 40 + 3 × 70 against 4 × 70
    saving = "Buying 2 lengths saves 30 (10.7%) against the best single length, 7000 mm."
    assert report.verdict[1] == saving


def test_the_page_takes_a_range_and_points_at_a_limit_that_does_nothing():
    form = {"pieces": [{"length": "1"}], "stock": [{"length": "4 to 6 by 1"}], "materials": []}
    assert check_form(form | {"settings": {"max_lengths": "2"}})["order"].count('"length"') == 4
    (problem,) = check_form(form | {"settings": {"max_scrap": "5", "min_offcut": "5"}})["problems"]
    assert (problem["table"], problem["column"]) == ("settings", "max_scrap")
