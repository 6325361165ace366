"""The one message that lists the pieces that fit no bar."""

import re
import shlex

import pytest

from cuttingstock import Order, load, solve
from cuttingstock.planning.obstacles import MOST_MATERIALS, MOST_NAMED


def message(pieces, stock=12000, **keys):
    rows = [{"name": name, "length": length, "material": of} for name, length, of in pieces]
    plan = solve(Order.from_dict({"stock": stock, "pieces": rows, **keys}))
    assert plan.status == "infeasible"
    return plan.message


def test_all_are_listed_by_material_with_the_way_on():
    pieces = [("2", 12400, "Ø26"), ("4", 14000, "Ø26"), ("5", 900, "Ø26"), ("7", 14000, "Ø26")]
    stock = [{"length": 12000, "material": "Ø26"}]
    assert message([*pieces, (None, 500, "Ø8")], stock, trim=10).splitlines() == [
        "Too long for the longest stock of Ø26 (12000 mm, 11980 mm once trimmed): "
        "4, 7 (14000 mm), 2 (12400 mm).",
        "There is no stock of Ø8: piece 5 (500 mm).",
        "To join such pieces from several bars, allow splices, as with --splice yes.",
        "Add stock that is long enough, such as --stock 'Ø26=14020mm' beside the other bars, "
        "or cut the rest and list these with --partial",
    ]


@pytest.mark.parametrize(
    ("wanted", "alike"),
    [
        ("IPE 200 s355", "IPE200 S355"),
        ("IPE200 S335", "IPE200 S355"),
        ("IPE200", "IPE200 S355"),
        ("Oka", "Oak"),
        ("HEA100 S235", None),
        ("Ash", None),
    ],
)
def test_stock_that_is_spelt_nearly_alike_is_named(wanted, alike):
    stock = [{"length": 6000, "material": name} for name in ("Oak", "IPE200 S355", "UPN80 S355")]
    named = re.findall('there is of "(.*)"', message([("A", 900, wanted)], stock))
    assert named == ([alike] if alike else [])


def test_a_name_cannot_start_a_line():
    assert len(message([("A\nB", 13000, "C\nD")]).splitlines()) == 3


def test_feet_come_with_inches():
    assert """(12'): A (13' 4-1/2")""" in message([("A", 13.375, None)], 12, units="ft")


def test_the_stock_that_is_suggested_is_enough():
    upload = ("list.csv", b"name,length,material\nB1,17010.21,IPE200 S235\nB2,900,U80\n")
    advice = solve(load(upload, stock=["12000"], trim=5)).message
    (bar,) = shlex.split(re.search("--stock (.*) beside", advice)[1])
    assert solve(load(upload, stock=["12000", bar], trim=5)).found


def test_many_parts_are_counted_and_the_longest_named():
    beams = [(f"B{n}", 13000 + n, "IPE") for n in range(120)]
    first, second, *_ = message([*beams, ("U1", 12500, "UPN")]).splitlines()
    assert re.findall(r"B(\d+)", first) == [str(119 - n) for n in range(MOST_NAMED)]
    assert f"and {120 - MOST_NAMED} more, down to 13000 mm" in first
    assert "U1 (12500 mm)" in second


def test_very_many_materials_are_counted():
    text = message([("A", 13000, f"M{n}") for n in range(MOST_MATERIALS + 7)])
    assert "And so for 7 more materials" in text
