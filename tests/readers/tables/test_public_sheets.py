"""Workbooks and exports as seen in public projects, with our own names and numbers.

What a fabricator would read in each is model-labelled.
"""

import pytest

from cuttingstock import read
from tests.readers.tables.test_judging import ONE, TWO, after_first_answers

AT_ONCE = {
    "a total for all sets": ("Sets,Total qty,Length\n2,4,1450\n3,6,620\n2,2,980", ONE),
    "counts that say the length again": (
        "Cut to,Balance,Qty\n1450 mm,150 mm,4 pcs of 1450 mm\n620 mm,80 mm,6 x 620\n980 mm,40 mm,2",
        ONE,
    ),
    "how a piece lies, after its section": (
        "Section,Length,Qty\nRHS 80x40x3,1450,4\nRHS 80x40x3 on edge,620,6\n"
        "RHS 80x40x3 (laid flat),980,2",
        ONE,
    ),
    "an unknown remark after a section": (
        "Section,Length,Qty\nRHS 80x40x3,1450,4\nRHS 80x40x3 pickled,620,6\nRHS 80x40x3,980,2",
        TWO,
    ),
    "a finish before how a piece lies": (
        "Section,Length,Qty\n45x95,1450,4\n45x95 treated on edge,620,6\n45x95,980,2",
        TWO,
    ),
    "dowel pins among extrusions": (
        "Part,Qty\nRail 30x60 1450mm,4\nRail 30x60 620mm,6\nDowel pin length: 12-14mm,8\n"
        "Rail 30x60 980mm,2",
        ONE,
    ),
    "timbers under a header with a stray letter": (
        "Zzz n,Length,Qty\nOak,1450,4\nAsh,620,6\nOak,980,2",
        TWO,
    ),
    "inches before the section": (
        "Part,Dimensions,Qty\nA,31 x 1.25 x 1.25,4\nB,24 x 2.75 x 1,6",
        [[(31, 4)], [(24, 6)]],
    ),
    "sections under a header that speaks of a number": (
        "Name,Zzz no,Length,Qty\nA,50x30x2,1450,4\nB,60x60x4,620,6\nC,50x30x2,980,2",
        TWO,
    ),
    "settings above a list with no header": (
        "stock_length,6000\nkerf,3\n1450,4\n620,6\n980,2",
        ONE,
    ),
    "tabs that were typed to line the columns up": (
        "Length of stock: 6000\nOrder Length\tDemand\n1450\t\t\t4\n620\t\t\t\t6\n980\t\t\t\t2",
        ONE,
    ),
    "the sawn size beside the finished one": (
        "Part,Qty,Rough width,Rough length,Finish width,Finish length\n"
        "A,4,80,1450,72,1400\nB,6,60,620,55,570\nC,2,80,980,76,930",
        TWO,
    ),
    "the length before the section": (
        "Part,Size,Qty\nA,1450 x 45 x 45,4\nB,620 x 70 x 20,6\nC,980 x 45 x 45,2",
        TWO,
    ),
    "an extrusion's code with its length": (
        "Qty,Name\n4,3030-1450\n6,3060-620\n2,3030-980-Top",
        TWO,
    ),
    "pipes by size and schedule": ("NPS,Sch,Length,Qty\n2,40,1450,4\n2,80,620,6\n2,40,980,2", TWO),
    "a piece that is called like a setting": (
        "Name,Length\nSill,900\nTrim,800",
        [[(900, 1), (800, 1)]],
    ),
    "a label and a profile above each group": (
        "Profile:,SHS 40x40\nLength,Qty\n1450,4\n980,2\nProfile:,AX-17\nLength,Qty\n620,6",
        TWO,
    ),
    "a length after the section": (
        "Menge;Abmessung\n4;Rohr 40x40x3 - 1450\n6;Fl 50x6 620 lg\n2;Rohr 40x40x3 - 980",
        TWO,
    ),
    "a table that a program drew on a terminal": (
        "┏━━━━━━━━┳━━━━━┓\n┃ \x1b[1mLength\x1b[0m ┃ Qty ┃\n┡━━━━━━━━╇━━━━━┩\n"
        "│   1450 │   4 │\n│    620 │   6 │\n│    980 │   2 │\n└────────┴─────┘\n",
        ONE,
    ),
    "Thai headers": ("ลำดับ,ขนาด,ความยาว,จำนวน\n1,12,1450,4\n2,16,620,6\n3,12,980,2", TWO),
    "Arabic headers": ("رقم,القطر,الطول,العدد\n1,12,1450,4\n2,16,620,6\n3,12,980,2", TWO),
    "a diameter that has no bars": (
        ",Cut,D10,D13,D16,D20\n,Grade,,,,\n1,1450,4,,,\n2,620,,,,6\n3,980,2,,,",
        TWO,
    ),
    "a shorter table of stock beside the list": (
        "Profile name,Zzz,Pcs,,Stock name,Stock length\nHEB120,1450,4,,HEB120,6000\n"
        "HEB160,620,6,,HEB160,6000\nHEB120,980,2\n",
        TWO,
    ),
    "a word for cuts in the header of the counts": (
        "tube_size,cut_counts\n1450,4\n620,6\n980,2",
        ONE,
    ),
}


@pytest.mark.parametrize("layout", AT_ONCE)
def test_an_export_is_read_with_no_question(desk, layout):
    text, expected = AT_ONCE[layout]
    assert desk.groups(text) == expected


ANSWERED = {
    "whole sizes, finished and sawn": (
        "Part,Qty,Final dimensions,Rough dimensions\nA,4,1400 x 40 x 40,1450 x 45 x 45\n"
        "B,6,570 x 65 x 18,620 x 70 x 20\nC,2,930 x 40 x 40,980 x 45 x 45",
        TWO,
    ),
    "the bar's length above bare pairs": ("6000\n1450 4\n620 6\n980 2", ONE),
    "settings below a list with no counts": (
        "Part,Length\nA,1450\nB,620\nBar length,6000\nWaste,3930",
        [[(1450, 1), (620, 1)]],
    ),
    "a row of stock before the pieces": (
        "Name,Length,Qty\nStock,6000,9\nA,1450,4\nB,620,6\nC,980,2",
        ONE,
    ),
    "an old plan below an empty row": (
        "Length,Qty\n1450,4\n620,6\n980,2\n\nFirst,1450,1450,1450\nSecond,620,980",
        ONE,
    ),
    "a count for each of several sets": ("Nos,Sets,Cut length\n2,2,1450\n2,3,620\n2,1,980", ONE),
    "a total for each of several products": (
        "Кол-во изделий;Длина;Кол-во всего\n4;1450;1\n3;620;2\n1;980;2",
        ONE,
    ),
    "several sizes of the product": (
        "Length,Qty,Track width,Cover width\n"
        + "".join(f"{900 + n},2,{41 + n}.5,{42 + n}.5\n" for n in range(10)),
        [[(900 + n, 2) for n in range(10)]],
    ),
    "nuts that a model draws as tubes": (
        "Mark,Profile,Qty,Length,Name\n1,IPE160,4,1450,POST\n2,CHS36*8,16,19,NUT\n"
        "3,U80x45,6,620,TIE\n4,IPE160,2,980,BEAM",
        TWO,
    ),
    "counts under a header that speaks of cuts": ("Length,cut_zzz\n1450,4\n620,6\n980,2", ONE),
}


@pytest.mark.parametrize("layout", ANSWERED)
def test_an_export_is_read_after_the_first_answers(desk, layout):
    text, expected = ANSWERED[layout]
    assert len(desk.read(text).questions) == 1
    assert after_first_answers(desk, text, "list.csv") == expected


def test_a_figure_that_follows_from_the_length_is_no_material_and_a_constant_no_count(desk):
    lengths = [300 + 20 * (n % 9) for n in range(12)]
    rows = "".join(f"{length},{90_000 / length:.2f},310552\n" for length in lengths)
    assert desk.groups("Length,Pitch,Zzz\n" + rows) == [[(length, 1) for length in lengths]]


def test_a_sheet_of_results_is_not_taken_for_the_list_unasked(desk):
    parts = [["Part", "Needed cut len", "Qty"], ["A", 1450, 4], ["B", 620, 6], ["C", 980, 2]]
    book = desk.workbook(Nesting=[["Bar", "Cut length"], [1, 1450], [1, 620]], Parts=parts)
    assert after_first_answers(desk, book, "l.xlsx") == ONE


def test_lengths_across_a_row_are_refused_and_no_column_is_offered(desk):
    assert "across a row" in desk.refusal("l.csv", "Length,1450,620,980\nQty,4,6,2", stock=["6000"])


def test_bare_pairs_keep_their_order_where_either_may_be_the_length(desk):
    text = "50 2\n35 20\n12 40"
    assert desk.groups(text, "l.csv", "--column length=B") == [[(50, 2), (35, 20), (12, 40)]]


@pytest.mark.parametrize(
    ("text", "flags", "inches"),
    [
        ("Part,Feet,Inches,Qty\nA,4,6,2\nB,3,,5\nC,,9,1", "", [54, 36, 9]),
        ("Qty,Ft,In,Zzz\n2,4,6,1/2\n5,3,0,\n1,0,9,3/4", "", [54.5, 36, 9.75]),
        ("Zza,Zzb,Qty\n4,6,2\n3,0,5", "--column length=A+B", [54, 36]),
        ("Length (ft),Flange (in),Qty\n4,6,2\n3,6,5", "--units in", [48, 36]),
    ],
)
def test_feet_and_inches_may_each_have_a_column(desk, text, flags, inches):
    order = desk.read(text, flags=f"--units in {flags}").settled()
    assert [piece.length for piece in order.pieces] == inches


def test_stock_is_offered_though_a_setting_stands_below_it():
    text = "Stock\nName,Length,Qty\nLong,6000,5\nKerf,,3\n\nParts\nPart,Length,Qty\nA,1450,4"
    findings = read(("l.csv", text.encode())).findings
    assert ("--stock-range", "A2:C3") in [each.flags for each in findings]


@pytest.mark.parametrize("count", ["4 pcs of 725 mm", "4 pcs of 1450 in", "4 packs of 1450 mm"])
def test_a_count_of_something_else_is_no_quantity(desk, count):
    text = f"Length,Qty\n1450,{count}\n620,6"
    assert "cell B2" in desk.refusal("list.csv", text, stock=["6000"])


@pytest.mark.parametrize(
    ("header", "encoding"),
    [("Ürün kodu", "cp1254"), ("規格", "gbk"), ("QUALITÄT", "mac-roman"), ("DIÁMETRO", "cp850")],
)
def test_one_known_header_tells_the_code_page(desk, header, encoding):
    text = f"Length;Qty;{header}\n1450;4;12\n620;6;16\n980;2;12"
    assert desk.read(text.encode(encoding)).tables == desk.read(text).tables
