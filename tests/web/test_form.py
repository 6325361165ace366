"""Between the page's cells and an order, both ways, and files that fill the cells."""

import base64
import json
from fractions import Fraction
from pathlib import Path

import pytest

import cuttingstock
from cuttingstock import Order, OrderError
from cuttingstock.web.form.checking import check_form
from cuttingstock.web.form.filling import fill_form
from cuttingstock.web.form.uploads import read_upload
from tests.commands import save

DATA = Path(__file__).parents[2] / "data"
FORM = {"settings": {"units": "mm"}, "pieces": [{"length": "500"}], "stock": [{"length": "6 m"}]}
EVERYTHING = {
    "name": "All of it",
    "units": "in",
    "kerf": "3 mm",
    "trim": {"start": 0, "end": "1/2"},
    "min_offcut": 0,
    "max_pieces": 9,
    "depth": 2,
    "turns": "any",
    "materials": {"Oak": {"kerf": 0, "trim": {"start": 1, "end": 2}, "turns": "none"}},
    "stock": [
        {"length": "6 m", "cost": "1/3", "trim": 0},
        {"length": 50, "offcut": True, "quantity": 0, "material": "Oak", "name": "007"},
    ],
    "pieces": [
        {"length": "27 3/4", "quantity": 0, "max_quantity": 4, "angles": [-22.5, 0]},
        {"length": "1000/7", "material": "Oak", "name": "<b>"},
    ],
    "notes": ["Left out a hinge."],
}


def order_of(form):
    verdict = check_form(form)
    assert verdict["problems"] == []
    return Order.from_dict(json.loads(verdict["order"]))


def places(form):
    return [(p["table"], p["row"], p["column"]) for p in check_form(form)["problems"]]


def upload(text, name="list.csv", **more):
    file = {"name": name, "content": base64.b64encode(text.encode()).decode()}
    return read_upload({"files": [file], **more})


@pytest.mark.parametrize("path", [None, *sorted(DATA.glob("*.yaml"))])
def test_an_order_comes_back_from_the_form_unchanged(path):
    order = cuttingstock.load(path) if path else Order.from_dict(EVERYTHING)
    again = order_of(fill_form(order, order.units))
    assert (again, again.notes) == (order, order.notes)


def test_lengths_keep_their_meaning_in_a_form_with_other_units():
    order = Order.from_dict(EVERYTHING)
    again = order_of(fill_form(order, "mm"))
    inch = Fraction(254, 10)
    assert [piece.length for piece in again.pieces] == [inch * 111 / 4, inch * 1000 / 7]
    assert (again.kerf, again.trim_end, again.stock[0].length) == (3, inch / 2, 6000)


def test_every_bad_cell_is_placed_and_blank_rows_still_count():
    form = {
        "settings": {"units": "mm", "kerf": "-1", "trim": "5", "time_limit": "9999"},
        "pieces": [{}, {"length": "x", "quantity": "2.5", "end_angle": "90"}, {"name": "Leg"}],
        "stock": [{"length": "6 m", "cost": "7/yard"}, {"length": "1", "trim_end": "4"}],
        "materials": [{"material": "Oak", "turns": "over"}, {"material": "Oak"}],
    }
    assert places(form) == [
        *(("settings", None, key) for key in ("kerf", "time_limit")),
        *(("pieces", 1, key) for key in ("length", "quantity", "end_angle")),
        ("pieces", 2, "length"),
        *(("stock", 0, "cost"), ("stock", 1, "trim")),
        *(("materials", 0, "turns"), ("materials", 1, "material")),
    ]


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"pieces": []}, ("pieces", 0, "length")),
        (
            {"pieces": [{"length": "9", "quantity": "3", "max_quantity": "2"}]},
            ("pieces", 0, "max_quantity"),
        ),
        (
            {"settings": {"depth": "600"}, "pieces": [{}, {"length": "500", "end_angle": "45"}]},
            ("pieces", 1, "length"),
        ),
        (
            {
                "pieces": [{"length": "1", "material": name} for name in ("Oak", "Ash")],
                "stock": [{}, {"length": "9", "offcut": "yes"}],
            },
            ("stock", 1, "material"),
        ),
    ],
)
def test_a_fault_that_spans_cells_is_placed_where_it_is_mended(changes, place):
    assert places(FORM | changes) == [place]


def test_a_form_of_the_wrong_shape_is_bad_input():
    for changes in ({"pieces": "list.csv"}, {"pieces": [7]}, {"settings": {"kerf": 3}}):
        with pytest.raises(OrderError, match="must be a"):
            check_form(FORM | changes)


@pytest.mark.parametrize(
    ("heading", "page", "units", "length"),
    [
        ("length", {"units": "in"}, "in", "24"),
        ("length (in)", {}, "in", "24"),
        ("length (in)", {"keeps_units": True}, "mm", "24 in"),
        ("length (ft)", {}, "in", "24'"),
        ("length (mm)", {"units": "in"}, "in", "24 mm"),
    ],
)
def test_a_list_never_changes_the_meaning_of_what_is_typed(heading, page, units, length):
    form = upload(f"{heading},quantity\n24,2\n", **page)["form"]
    assert (form["settings"], form["pieces"][0]["length"]) == ({"units": units}, length)


def test_lengths_that_are_very_short_for_the_page_s_bars_are_asked_about():
    text, page = "length,quantity\n2.4,3\n", {"bars": ["6000", "oops", "0"], "keeps_units": True}
    (question,) = upload(text, **page)["questions"]
    form = upload(text, **page, choices=[question["answers"][0]["flags"]])["form"]
    assert form["stock"] == []
    assert order_of(form | {"stock": FORM["stock"]}).pieces[0].length == 2400


def test_a_whole_order_brings_its_own_units():
    read = upload("stock: [6000]\npieces: [500]\n", "order.yaml", units="in", keeps_units=True)
    assert read["is_whole_order"] and read["form"]["settings"] == {"units": "mm"}
    assert read["form"]["pieces"] == [{"length": "500", "quantity": "1"}]


def test_a_rack_is_read_as_stock():
    read = upload("length,quantity,offcut\n1730,2,yes\n", holds="stock")
    assert read["form"]["stock"] == [{"length": "1730", "quantity": "2", "offcut": "yes"}]


@pytest.mark.parametrize(
    "text",
    ["length,quantity\n500,2\n", "length,quantity,angle 1\n500,2,45\n", "length\n", "a,b\nc,d\n"],
)
def test_the_page_is_never_told_to_use_a_flag(text):
    read = upload(text)
    said = [read["error"] or "", *read["notices"], *(read["form"] or {}).get("notes", ())]
    assert any(said) and not any("--" in line or "kerf" in line for line in said)


def test_an_upload_opens_no_file(tmp_path):
    rack = str(save(tmp_path / "rack.csv", "length,quantity\n4321,1\n"))
    for read in (
        upload("length\n500\n", choices=[["--stock", rack]]),
        upload(f"stock: {rack}\npieces: [500]\n", "order.yaml"),
        upload("", rack),
        read_upload({"files": [], "choices": [["--stock", rack]]}),
    ):
        assert read["form"] is None and "4321" not in json.dumps(read["tables"])
