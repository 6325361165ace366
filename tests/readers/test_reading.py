"""`read`: one result for the command, Python and the page."""

import json
from fractions import Fraction as F

import pytest

from cuttingstock import OrderError, Piece, Stock, load, read
from cuttingstock.readers import ReadingError, with_flags

LIST = b"Job 7\nName,Length,Qty,Room\nSill,900,2,Hall\nPane,-,1,Hall\nJamb,700,4,Bath\nTotal,,7\n"
PIECES = "pieces: [{length: 30, material: Oak}]\n"


def test_a_reading_has_the_users_own_table():
    reading = read(("l.csv", LIST))
    (table,) = reading.tables
    assert (table.header, table.roles) == (2, ("name", "length", "quantity", None))
    assert [(row.number, row.left_out) for row in table.rows if row.left_out] == [
        (1, "above the header"),
        (4, "no length"),
        (6, "a total"),
    ]
    assert json.loads(json.dumps(reading.to_dict()))["left_out"][1]["place"] == "l.csv, line 4"


def test_the_notes_are_for_the_saw_and_name_no_folder(desk):
    assert desk.read(LIST, "job/l.csv").order.notes == (
        'Left out "Pane" (l.csv, line 4): no length.',
        'l.csv: pieces may share a bar though they differ in "Room".',
        "l.csv: lengths with no unit were taken as mm.",
        "No kerf was given: nothing is allowed for the width of the blade.",
    )
    many = desk.read("Name,Length\nA,900\n" + "Cap,-\n" * 300, flags="--kerf 3 --units mm")
    assert many.order.notes[0].startswith("Left out 300 rows (no length)")


def test_any_column_can_be_given_another_role():
    upload, keywords = ("l.csv", LIST), {}
    (table,) = read(upload).tables
    for column, role, roles in [
        (3, "material", ("name", "length", "quantity", "material")),
        (2, None, ("name", "length", None, "material")),
        (3, "name", (None, "length", None, "name")),
        (2, "quantity", (None, "length", "quantity", "name")),
    ]:
        keywords = with_flags(keywords, table.role_flags(column, role))
        assert read(upload, **keywords).tables[0].roles == roles


def test_bad_input_still_shows_its_table():
    with pytest.raises(ReadingError, match="cell B2") as caught:
        read(("l.csv", b"length,qty\n900,some"))
    assert caught.value.tables[0].roles == ("length", "quantity")


@pytest.mark.parametrize("link", ["{}", "[{{file: {}}}]"])
def test_an_upload_can_name_no_file(desk, link):
    path = desk.save("l.csv", "length\n90")
    with pytest.raises(OrderError, match="can name none"):
        read(("o.yaml", f"stock: 6000\npieces: {link.format(path)}".encode()))
    with pytest.raises(OrderError, match="can name none"):
        read(("l.csv", LIST), stock=[str(path)])
    assert read(("l.csv", LIST), stock=[("r.csv", b"length\n90")]).order.stock == (Stock(90),)


def test_several_lists_are_one_order_and_each_has_its_own_answers():
    lists = ("a.csv", b"length,zzz\n900,2\n500,7"), ("b.csv", b"zzz,length (mm)\n3,700")
    flags = [flag for each in read(*lists).questions for flag in each.answers[0].flags]
    assert flags == ["--column", "a.csv:quantity=B", "--column", "b.csv:quantity=A"]
    order = load(*lists, **with_flags({"stock": ["6000"], "times": 3}, flags))
    assert order.pieces == (Piece(900, 6), Piece(500, 21), Piece(700, 9))
    with pytest.raises(OrderError, match="is no list of this order"):
        read(("l.csv", LIST), skip="m.csv:3")


def test_a_link_may_carry_its_answers(desk):
    desk.save("l.xlsx", desk.workbook(A=[["length"], [5]], Frame=[["x", "y"], [7, 30]]))
    links = "[{file: l.xlsx, sheet: Frame, columns: {length: A, quantity: B}, times: 3}, 12]"
    order = desk.load("o.yaml", f"stock: 6000\npieces: {links}")
    assert (order.stock, order.pieces) == ((Stock(6000),), (Piece(7, 90), Piece(12)))
    assert "line 2: shet" in desk.refusal("o.yaml", "stock: 9\npieces: {file: l.xlsx, shet: A}")


def test_stock_may_name_its_material_in_any_spelling_and_cost_by_length(desk):
    rack = desk.save("rack.csv", 'Material,Length,Price\nflat 50X6,4000,"2,50 €/m"')
    text = "Profile,Length\nSHS 40x40,900\nFlat 50x6,800"
    order = desk.load("l.csv", text, stock=["shs40×40=6mx2@7.20/m", rack, "SHS 40x4=6m@1"])
    assert order.materials == ("SHS 40x40", "flat 50X6")
    assert order.stock[:2] == (
        Stock(6000, F("43.2"), 2, material="SHS 40x40"),
        Stock(4000, 10, material="flat 50X6"),
    )
    assert 'no piece is of "SHS 40x4"; the nearest is "SHS 40x40"' in desk.said


def test_typed_stock_may_name_a_profile_without_its_grade(desk):
    text = "Profile,Grade,Length\nU80,S235,900\nU80,S355,800\nU800,S355,700"
    order = desk.load("l.csv", text, stock=["u 80=6000"])
    assert [stock.material for stock in order.stock] == ["U80 S235", "U80 S355"]


def test_a_number_beside_a_bar_may_be_its_price_so_is_asked():
    (question,) = read(("l.csv", LIST), stock=[("r.csv", b"6000,24\n4000,17")]).questions
    assert question.answers[-1].flags == ("--column", "r.csv:quantity=")


def test_the_note_of_no_kerf_goes_once_the_order_has_one(desk):
    written = json.dumps(desk.read(LIST).order.to_dict() | {"kerf": 3})
    assert [note for note in desk.load("o.json", written).notes if "kerf" in note] == []


def test_a_rack_may_give_a_bar_its_own_trim(desk):
    header = "name,length (cm),quantity,cost,material,offcut,trim_start,trim_end\n"
    desk.save("rack.csv", header + "A,100,1,0,,true,0,0.5\nB,90,1,0,,true,,\n")
    order = desk.load("o.yaml", PIECES + "stock: rack.csv")
    assert [stock.trim for stock in order.stock] == [(0, 5), None]


def test_flags_set_the_orders_saw_and_a_material_keeps_its_own(desk):
    text = PIECES + "stock: 90\nmaterials:\n  Oak: {kerf: 2}\n  Oka: {kerf: 1}"
    order = desk.load("o.yaml", text, kerf=3, depth="4 cm", turns="any")
    saw = order.saw("Oak")
    assert (order.kerf, saw.kerf, saw.depth, saw.turns) == (3, 2, 40, "any")
    assert 'line 5: no piece is of "Oka"; the nearest is "Oak"' in desk.said
    assert "--kerf does not change" in desk.said


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (PIECES + "stock: 90\nmaterials:\n  Oak:\n    turns: all", 5),
        ("stock: 90\npieces:\n- length: 30\n  angles: [90, 0]", 4),
        ("stock: 90\npieces:\n- length: 3\n  material: Bar #4\n- length: 3\n  material: Bar #8", 4),
        ("stock: 90\npieces:\n- length: 3\n  material: #4\n- length: 3\n  material: #8", 4),
        ("stock:\n- length: 9\n  material: Bar #4\npieces: [{length: 3, material: Bar}]", 3),
        (PIECES + "stock: 90\nmaterials:\n  Bar #4: {kerf: 3}", 4),
        (PIECES + "stock: 90\nmaterials:\n  Bar #4:\n    kerf: 3", 4),
    ],
)
def test_a_fault_in_angles_or_materials_names_its_line(desk, text, line):
    message = desk.refusal("o.yaml", text)
    assert message.startswith(f"o.yaml, line {line}: ")
    assert ("in quotes" in message) == ("#" in text)


def test_ordinary_comments_stay_comments(desk):
    rows = "- length: 3\n  material: Oak  # 2 planed sides\n- length: 4\n  material: Oak #rough"
    assert desk.load("o.yaml", "stock: 90\npieces:\n" + rows).materials == ("Oak",)
