"""Tables that are pointed at, or that stand among others."""

import shlex

import pytest

from cuttingstock import OrderError, load, read

ONE = [[(1450, 4), (620, 6), (980, 2)]]
LIST = [["Part", "Length", "Qty"], ["A", 1450, 4], ["B", 620, 6], ["C", 980, 2]]
RACK = [["Length", "Qty"], [6000, 3], [2200, 1]]


def sheet(*placed):
    """Return the rows of a sheet that has each table at its (row, column), counted from 0."""
    cells = {
        (top + down, left + across): cell
        for top, left, table in placed
        for down, row in enumerate(table)
        for across, cell in enumerate(row)
    }
    height, width = (max(each) + 1 for each in zip(*cells, strict=True))
    return [[cells.get((row, column), "") for column in range(width)] for row in range(height)]


def text(*placed):
    return "\n".join(",".join(map(str, row)) for row in sheet(*placed))


def bars(order):
    return [(bar.length, bar.quantity) for bar in order.stock]


CROWDED = text((0, 0, [["Length", "Qty"], [7, 7], [8, 8]]), (3, 2, LIST), (9, 2, [["x", 5, 5]]))


@pytest.mark.parametrize("cells", ["C4:E7", "E7:C4", "$c$4:$e$7", "C5:E7"])
def test_a_range_is_read_whatever_stands_around_it(desk, cells):
    assert desk.groups(CROWDED, flags=f"--range '{cells}'") == ONE


def test_an_open_range_ends_with_its_table_and_not_at_an_empty_row(desk):
    spaced = [*LIST[:2], [], *LIST[2:], [], ["Blade", 3]]
    assert desk.groups(text((2, 1, spaced)), flags="--range B3:D") == ONE


def test_rows_from_the_middle_keep_their_header_and_its_unit(desk):
    rows = "Qty,Length (cm)\n70,9\n4,145\n6,62\n2,98\n8,8"
    assert desk.groups(rows, flags="--range A3:B5") == ONE


def test_columns_and_cells_keep_their_letters_in_a_range(desk):
    flags = "--range C4:E7 --column quantity= --cell D5=1400"
    assert desk.groups(CROWDED, flags=flags) == [[(1400, 1), (620, 1), (980, 1)]]


def test_lists_side_by_side_keep_the_materials_above_them(desk):
    both = text((0, 0, [["IPE200"], *LIST]), (0, 4, [["HEA160"], *LIST[:2]]))
    assert desk.groups(both) == desk.groups(both, flags="--range A2:C --range E2:G")
    assert desk.groups(both) == [*ONE, [(1450, 4)]]


def test_the_stock_may_be_on_the_same_sheet_or_on_another(desk):
    book = desk.workbook(**{"Cuts": sheet((0, 0, LIST), (0, 3, RACK)), "My rack": RACK})
    path = desk.save("l.xlsx", book)
    assert bars(load(path, sheet="Cuts", stock_range="D1:E3")) == [(6000, 3), (2200, 1)]
    order = load(path, range="Cuts!A1:C4", stock_range="'My rack'!A1:B2", stock=["5000"])
    assert bars(order) == [(5000, None), (6000, 3)]
    assert [piece.length for piece in order.pieces] == [1450, 620, 980]
    pieces = desk.save("p.csv", "length\n900")
    reading = read(pieces, stock=[path], stock_range="My rack!A1:B")
    assert bars(reading.order) == [(6000, 3), (2200, 1)]
    assert reading.rack is None  # leftovers must not be written over such a file


@pytest.mark.parametrize(
    "links",
    [
        "pieces: {file: l.csv, range: A1:C4, stock_range: D1:E3}",
        "pieces: {file: l.csv, range: [A1:C4]}\nstock: {file: l.csv, stock_range: D1:E3}",
        "pieces: {file: l.csv, range: A1:C4}\nstock: {file: l.csv, range: D1:E3}",
    ],
)
def test_a_link_takes_ranges(desk, links):
    desk.save("l.csv", text((0, 0, LIST), (0, 3, RACK)))
    order = desk.load("order.yaml", links)
    assert (len(order.pieces), bars(order)) == (3, [(6000, 3), (2200, 1)])


@pytest.mark.parametrize(
    ("cells", "message"),
    [("B4", "such as B4:F20"), ("K1:L9", "hold no rows"), ("Cuts!A1:B2", "no workbook")],
)
def test_a_range_that_is_none_is_refused(desk, cells, message):
    assert message in desk.refusal("l.csv", CROWDED, range=cells, stock=["6000"])


def test_a_refusal_says_how_to_point(desk):
    assert "--range" in desk.refusal("l.csv", "name,colour\nA,red", stock=["6000"])


DASHBOARD = (
    text(
        (0, 0, [["Stock"], *RACK]),
        (0, 3, [["Result"], ["Length", "Qty", "Waste"], [6000, 2, 110], [2200, 1, 70]]),
        (5, 0, [["Pieces"], ["Length", "Qty"], [11480, 12], [1450, 4], [620, 6], [980, 2]]),
    )
    .replace("1450,4,", "1450,4,a")
    .replace("620,6,", "620,6,b")
)


def test_stock_results_and_a_total_on_top_are_no_pieces(desk):
    assert desk.groups(DASHBOARD) == ONE


def test_a_table_of_stock_is_offered_if_none_is_given(desk):
    path = desk.save("l.csv", DASHBOARD)
    with pytest.raises(OrderError, match=r"from 4 bars of 2200 to 6000 mm \(--stock-range A2:B4\)"):
        load(path)
    assert any("--stock-range A2:B4" in notice for notice in read(path).notices)
    with pytest.raises(OrderError, match="Stock!A1:B3"):
        desk.load("l.xlsx", desk.workbook(Cuts=LIST, Stock=RACK))


@pytest.mark.parametrize("place", [(0, 4), (6, 0)])
def test_an_untitled_table_of_whole_bars_is_a_question(desk, place):
    both = text((0, 0, LIST), (*place, RACK))
    (question,) = desk.read(both).questions
    assert desk.groups(both, flags=shlex.join(question.answers[0].flags)) == ONE


@pytest.mark.parametrize(
    "rows",
    [
        "Length,Qty,,Length,Qty\n1450,4,,980,2\n620,6",
        "Length,Qty,Length,Qty\n1450,4,980,2\n620,6",
        "1450,4,,980,2\n620,6",
    ],
)
def test_a_list_in_two_columns_is_all_read_by_the_first_answer(desk, rows):
    (question,) = desk.read(rows).questions
    assert desk.groups(rows, flags=shlex.join(question.answers[0].flags)) == ONE


def test_a_column_that_is_named_chooses_its_side(desk):
    rows = "Length,Qty,,Length,Qty\n1450,4,,980,2\n620,6"
    assert desk.groups(rows, flags="--column length=D --column quantity=E") == [[(980, 2)]]


@pytest.mark.parametrize(
    "rows",
    [
        "Length,,Qty\n1450,,4\n620,,6\n980,,2",
        "1450,,4\n620,,6\n980,,2",
        "Part,,Length,Qty,,Note\nA,,1450,4,,drill\nB,,620,6\nC,,980,2",
        "Length,Qty,,Kerf,3\n1450,4,,Bar length,6000\n620,6,,Operator,7\n980,2",
    ],
)
def test_an_empty_column_parts_only_tables(desk, rows):
    assert desk.groups(rows) == ONE


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("No,Length,D13,D19", ""),
        ("No,Length,Ø13,Ø19", ""),
        ("No,Length,12,20", ""),
        ("Bar size,,D13,D19", ""),
        ("No,Length,Thin,Thick", "--column quantity=C,D"),
    ],
)
def test_a_column_of_quantities_for_each_material(desk, header, flags):
    reading = desk.read(f"{header}\n1,1450,4,\n2,620,6,3\n3,800,0,-\n4,980,2,1", flags=flags)
    thin, thick = header.split(",")[2:]
    assert [(p.material, p.length, p.quantity) for p in reading.order.pieces] == [
        *((thin, 1450, 4), (thin, 620, 6), (thick, 620, 3), (thin, 980, 2), (thick, 980, 1))
    ]
    assert [each.reason for each in reading.left_out] == ["no quantity"]


@pytest.mark.parametrize(
    ("titles", "materials"), [(("Kambala", "Okoume"), 2), (("Hall", "Loft"), 1)]
)
def test_unknown_titles_keep_lists_side_by_side_apart(desk, titles, materials):
    both = text((0, 0, [titles[:1], *LIST]), (0, 4, [titles[1:], *LIST]))
    assert len(desk.groups(both, flags="--range A2:C5 --range E2:G5")) == materials


def test_first_answers_lead_from_an_untitled_sheet_to_its_pieces_and_its_bars(desk):
    path = desk.save("l.csv", text((0, 0, LIST), (0, 4, RACK)))
    with pytest.raises(OrderError, match="--stock-range E1:F3"):
        load(path, range="A1:C4")
    with pytest.raises(OrderError, match="Which has the pieces"):
        load(path)
