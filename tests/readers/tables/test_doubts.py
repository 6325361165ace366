import pytest

BARS = {"stock": ["6000"]}


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Part,Length (ft),(in),Qty\nSill,3.5,6,4\n", "C1"),
        ("Part,Length,Inches,Qty\nSill,3,6,4\n", "C1"),
        ("Part,Length,,Qty\n,ft,in,\nSill,3.5,6,4\n", "C2"),
    ],
)
def test_inches_in_their_own_column_are_not_dropped(desk, text, cell):
    assert f"cell {cell}: the inches" in desk.refusal("l.csv", text, stock=["8ft"])


def test_a_column_that_restates_the_length_in_inches_can_be_passed_over(desk):
    text = "Part,Length (ft),(in),Qty\nSill,3,36,4\n"
    flags = {"stock": ["8ft"], "columns": {"length": "B"}}
    assert desk.pieces(text, **flags) == [("Sill", 3, 4, None)]
    assert desk.pieces("Part,Length (mm),(in),Qty\nSill,254,10,1\n") == [("Sill", 254, 1, None)]


@pytest.mark.parametrize(
    "text",
    [
        "Pieces\nName,Length,Qty\nSill,900,4\nStock\nName,Length,Qty\nBar,6000,9\n",
        "Stock\nName,Length,Qty\nBar,6000,9\nParts:\nSill,900,4\n",
    ],
)
def test_bars_on_the_same_sheet_are_not_cut_as_pieces(desk, text):
    assert desk.pieces(text) == [("Sill", 900, 4, None)]
    assert "stock" in desk.said


def test_pieces_below_the_stock_are_not_used_as_bars(desk):
    rack = desk.save("rack.csv", "Length,Qty\n6000,9\nPieces\n900,4\n")
    order = desk.load("l.csv", "length\n900\n", stock=[rack])
    assert [(bar.length, bar.quantity) for bar in order.stock] == [(6000, 9)]


def test_other_headings_only_group_the_pieces(desk):
    text = "Name,Length\nPosts\nA,900\nBars\nB,700\nStock\n"
    assert desk.pieces(text) == [("A", 900, 1, None), ("B", 700, 1, None)]


@pytest.mark.parametrize(
    "names", [("IPE 200", "HEA160"), ("2x4 stud", "2x6 joist"), ("Rohr 40x40x3", "Rohr 30x30x2")]
)
def test_names_that_are_different_profiles_do_not_share_bars(desk, names):
    text = "Name,Length\n{},900\n{},700\n".format(*names)
    assert len({row[3] for row in desk.pieces(text)}) == 2
    assert [row[3] for row in desk.pieces(text, columns={"material": "A"})] == list(names)
    assert [row[3] for row in desk.pieces(text, columns={"material": ""})] == [None, None]


@pytest.mark.parametrize(
    "names", [("Tube 1", "Tube 2"), ("2x4 stud", "2 x 4 plate"), ("Door 90x200", "Door 80x200")]
)
def test_other_names_with_numbers_are_only_names(desk, names):
    text = "Name,Length\n{},900\n{},700\n".format(*names)
    assert [row[0] for row in desk.pieces(text)] == list(names)


@pytest.mark.parametrize(
    ("header", "material"), [("T,W", "60 x 20"), ("B (mm),H (mm)", "60 x 20"), ("A,B", None)]
)
def test_single_letters_are_a_cross_section_unless_they_are_legs(desk, header, material):
    assert desk.pieces(f"L,Qty,{header}\n900,2,20,60\n") == [(None, 900, 2, material)]


def test_a_weight_does_not_settle_that_a_length_is_a_few_millimetres(desk):
    text = "Name;Length;Weight\nSill;{};3,4\n"
    assert "--decimal" in desk.refusal("l.csv", text.format("1,200"), **BARS)
    assert desk.pieces(text.format("1.200")) == [("Sill", 1200, 1, None)]
    assert desk.pieces(text.format("12,500") + "Jamb;740,5;2\n")[0][1] == 12.5


def test_a_price_does_not_settle_that_a_bar_is_a_few_millimetres(desk):
    rack = desk.save("rack.csv", "Length,Price\n6.000,41.50\n")
    assert "--decimal" in desk.refusal("l.csv", "length\n900\n", stock=[rack])


def test_a_unit_noted_between_the_rows_is_not_passed_over(desk):
    text = "Name,Length\nSill,900\nLengths in {}\nJamb,70\n"
    assert "line 3" in desk.refusal("l.csv", text.format("cm"), **BARS)
    assert [row[1] for row in desk.pieces(text.format("mm"))] == [900, 70]
