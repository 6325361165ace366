"""A range of lengths in a table of stock is a row for each length, as it is in an order."""

from fractions import Fraction

import pytest

from cuttingstock import load

PIECES = "Length (ft),Qty\n12,4\n"
MILL = "30 ft to 32 ft by 1 ft"
FEET = [(30, Fraction("34.5")), (31, Fraction("35.65")), (32, Fraction("36.8"))]


def bars(order):
    return [(bar.length, bar.cost) for bar in order.stock]


def with_rack(desk, content, name="rack.csv", **flags):
    return desk.load("list.csv", PIECES, stock=[desk.save(name, content)], units="ft", **flags)


@pytest.mark.parametrize(
    "rack",
    [
        f"Length,Cost\n{MILL},1.15/ft",
        f"Cost;Length\n$1,15/ft;{MILL}",
        "Length (ft),Cost\n30 to 32 by 1,1.15/ft",
        "Length,Unit,Cost\n30 to 32 by 1,ft,1.15/ft",
        "Length\tCost\n30' to 32' by 12\"\t1.15/ft",
        "name,length (ft),quantity,cost,material,offcut\n,30 to 32 by 1,,1.15/ft,,",
    ],
)
def test_a_range_in_a_rack_file_is_priced_by_length(desk, rack):
    assert bars(with_rack(desk, rack)) == FEET


def test_a_range_stands_in_a_workbook_a_link_or_beside_the_pieces(desk):
    book = desk.workbook(Stock=[["Length", "Price"], [MILL, "1.15/ft"]])
    assert bars(with_rack(desk, book, "rack.xlsx")) == FEET
    assert bars(desk.load("o.yaml", "units: ft\nstock: rack.xlsx\npieces: [12]")) == FEET
    beside = desk.save("both.csv", f"Length (ft),Qty,,Length,Cost\n12,4,,{MILL},1.15/ft")
    assert bars(load(beside, stock_range="D1:E2", units="ft")) == FEET


def test_each_length_has_the_rest_of_its_row_and_the_longest_is_always_one(desk):
    rack = desk.save("r.csv", "Name;Length;Qty\nMill;6,5 m to 7,7 m by 0,5 m;3\nOld;2400 mm;1")
    order = desk.load("list.csv", "Length (mm),Qty\n900,4", stock=[rack])
    mill = [("Mill", length, 3) for length in (6500, 7000, 7500, 7700)]
    assert [(b.name, b.length, b.quantity) for b in order.stock] == [*mill, ("Old", 2400, 1)]


def test_a_range_needs_no_header(desk):
    assert [bar.length for bar in with_rack(desk, f"Mill,{MILL}").stock] == [30, 31, 32]


@pytest.mark.parametrize(
    ("row", "says"),
    [
        (f"{MILL},41.50", 'cell B2: cost: "41.50" is the price of one bar'),
        ("32 ft to 30 ft by 1 ft,", "cell A2: length: "),
        ("1 ft to 5000 ft by 1 ft,", "makes 5,000 rows"),
    ],
)
def test_a_bad_range_names_its_cell(desk, row, says):
    rack = desk.save("rack.csv", f"Length,Cost\n{row}")
    assert says in desk.refusal("list.csv", PIECES, stock=[rack], units="ft")


def test_a_piece_is_never_a_range(desk):
    text = f"Length,Qty\n12 ft,4\n{MILL},1"
    assert "cell A3: length" in desk.refusal("list.csv", text, stock=["60ft"])


def test_a_range_may_be_priced_by_weight(desk):
    desk.save("rack.csv", "Length;Price;Material\n6 m to 7 m by 1 m;1,50/kg;IPE")
    text = "materials: {IPE: {weight: 10 kg/m}}\nstock: rack.csv\n"
    order = desk.load("o.yaml", text + "pieces: [{length: 900, material: IPE}]")
    assert bars(order) == [(6000, 90), (7000, 105)]
