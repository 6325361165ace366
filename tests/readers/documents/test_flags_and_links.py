from fractions import Fraction as F
from pathlib import Path

import pytest

from cuttingstock.order import Piece, Stock
from cuttingstock.readers import linked_files, load, read_order

PIECES = "pieces: [{length: 30}]\n"
RACK = "name,length (in),quantity,cost,material,offcut\n"
DATA = Path(__file__).parents[3] / "data"


def test_flags_override_the_file(desk):
    text = PIECES + "kerf: 9\ntrim: {start: 1}\nstock: [{length: 90}]"
    order = desk.load(
        "o.yaml", text, stock=["6m", "4000x2@24.5", "10' 6\" × 3"], kerf=0, trim="1cm"
    )
    assert order.stock == (Stock(6000), Stock(4000, 24.5, 2), Stock(F("3200.4"), quantity=3))
    assert (order.kerf, order.trim_start, order.trim_end) == (0, 10, 10)


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        ({"stock": ["6000x"]}, "--stock: "),
        ({"stock": ["6000x2.5"]}, "--stock 6000x2.5: stock 1, quantity: must be a whole number"),
        ({"kerf": "-3"}, "--kerf: must not be negative"),
        ({"units": "yd"}, "--units: unknown unit"),
        ({"decimal": ";"}, "--decimal: "),
    ],
)
def test_a_bad_flag_is_named(desk, flags, start):
    assert desk.refusal("o.yaml", PIECES + "stock: []", **flags).startswith(start)


def test_the_units_flag_converts_a_file_that_has_units_and_labels_one_that_has_none(desk):
    text = PIECES + "stock: [{length: 90}]\n"
    order = desk.load("o.yaml", text + "units: in", units="mm", kerf=3)
    assert (order.units, order.pieces[0].length, order.kerf) == ("mm", 762, 3)
    assert "inches are converted to mm" in desk.said
    order = desk.load("o.yaml", text, units="in")
    assert (order.units, order.pieces[0].length, desk.said) == ("in", 30, "")


@pytest.mark.parametrize(
    ("text", "flags", "units", "length"),
    [
        ("length (in)\n30", {"stock": ["96"], "kerf": "1/8"}, "in", 30),
        ("length (in)\n30", {"stock": ["6000"], "kerf": "3"}, "mm", 762),
        ("length (in)\n30", {"stock": ["8ft"]}, "in", 30),
        ("length (m)\n1.5", {"stock": ["6000"]}, "mm", 1500),
        ("length (m)\n1.5", {"stock": ["6"]}, "m", 1.5),
        ("length (cm)\n150", {"stock": ["600"]}, "cm", 150),
        ("length\n1500", {"stock": ["6m"], "kerf": 3}, "mm", 1500),
        ("length\n27 3/4", {"stock": ["8ft"], "kerf": "1/8"}, "in", 27.75),
        ("length (cm)\n150", {"stock": ["6"], "units": "m"}, "m", 1.5),
    ],
)
def test_a_cut_list_takes_the_only_units_that_make_sense(desk, text, flags, units, length):
    order = desk.load("list.csv", text, **flags)
    assert (order.units, order.pieces[0].length) == (units, length)


def test_a_bare_number_that_makes_sense_in_two_units_stops_the_read(desk):
    message = desk.refusal("l.csv", "length (cm)\n40", stock=["600"])
    assert "(--units cm); In mm: 1 piece of 400 mm, one material (--units mm)" in message


def test_a_cut_list_without_stock_says_how_to_give_it(desk):
    assert "--stock" in desk.refusal("list.csv", "length\n40")


def test_stock_may_mix_a_rack_file_and_rows(desk):
    cuts = desk.save("job/cuts.csv", "length (cm),qty\n50,2")
    rack = desk.save("rack.csv", RACK + "Bin,10,2,,,true")
    path = desk.save("job/o.yaml", "pieces: cuts.csv\nstock: [../rack.csv, {length: 6 m}]")
    loaded = read_order(path)
    assert loaded.order.pieces == (Piece(500, 2),)
    assert loaded.order.stock == (Stock(254, None, 2, True, "Bin"), Stock(6000))
    assert [file.resolve() for file in loaded.files] == [path, cuts, rack]
    assert loaded.rack.samefile(rack)
    assert linked_files(path) == loaded.files[1:]


def test_the_stock_flag_replaces_a_rack_aloud_and_leaves_it_protected(desk):
    rack = desk.save("rack.csv", RACK + "Bin,10,2,,,true")
    path = desk.save("o.yaml", PIECES + "stock: rack.csv")
    loaded = read_order(path, stock=["90"], on_notice=desk.notices.append)
    assert (loaded.order.stock, loaded.rack, loaded.files) == ((Stock(90),), None, (path, rack))
    assert "--stock replaces rack.csv" in desk.said
    both = read_order(path, stock=[rack, "90"])
    assert (len(both.order.stock), both.rack) == (2, rack)


def test_a_rack_file_reads_back_exactly(desk):
    rows = "'=A1,500/127,1,0, Oak  A,true\n''@x,1.250,,12.500,,false\nTotal,7,2,,,true\n"
    desk.save("rack.csv", RACK + rows + "'tis ,9,1,,,true\n")
    assert desk.load("o.yaml", PIECES + "units: in\nstock: rack.csv").stock == (
        Stock(F(500, 127), 0, 1, True, "=A1", " Oak  A"),
        Stock(F("1.25"), F("12.5"), None, False, "'@x"),
        Stock(7, None, 2, True, "Total"),
        Stock(9, None, 1, True, "'tis "),
    )


def test_a_rack_may_be_empty(desk):
    desk.save("rack.csv", RACK)
    assert desk.load("o.yaml", PIECES + "stock: rack.csv").stock == ()


def test_a_price_list_may_show_its_currency(desk):
    desk.save("s.csv", "Stangenlänge;Preis (EUR);Anzahl\n6.000;41,50 €;\n4.000;24,-;2\n")
    order = desk.load("o.yaml", PIECES + "stock: s.csv")
    assert order.stock == (Stock(6000, 41.5), Stock(4000, 24, 2))


def test_one_workbook_may_hold_both_pieces_and_stock_but_is_then_no_rack(desk):
    desk.save("job.xlsx", desk.workbook(Stock=[["length"], [90]], Parts=[["length"], [30]]))
    loaded = read_order(desk.save("o.yaml", "pieces: job.xlsx\nstock: job.xlsx"))
    assert (loaded.order.stock, loaded.order.pieces) == ((Stock(90),), (Piece(30),))
    assert loaded.rack is None


@pytest.mark.parametrize(
    ("stock", "start"),
    [
        ("none.csv", "o.yaml, line 2: none.csv: cannot be read"),
        ("o.yaml", 'o.yaml, line 2: stock: "o.yaml" is neither a row'),
        ("[good.csv, ./good.csv]", "o.yaml, line 2: good.csv is named twice"),
        ("bad.csv", "bad.csv, line 3, cell A3: stock 2, length: must be more than 0"),
    ],
)
def test_a_fault_in_a_link_is_placed_in_the_right_file(desk, stock, start):
    desk.save("good.csv", "length\n90")
    desk.save("bad.csv", "length\n90\n0")
    assert desk.refusal("o.yaml", f"{PIECES}stock: {stock}").startswith(start)


def test_the_links_of_a_bad_order_can_still_be_listed(desk):
    assert linked_files(desk.save("o.yaml", "kref: 1\npieces: a.csv")) == (desk.folder / "a.csv",)
    assert linked_files(desk.save("o.yaml", "[")) == ()


def test_the_sample_cut_list_and_rack_go_together():
    order = load(DATA / "cutlist.csv", stock=[DATA / "rack.csv", "4800"])
    assert [stock.on_hand for stock in order.stock] == [1, 2, 1, None]
