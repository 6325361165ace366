"""Workbooks and exports as seen in public projects, with our own names and numbers.

What a fabricator would read in each is model-labelled.
"""

import pytest

from tests.readers.tables.test_judging import ONE, TWO, after_first_answers

AT_ONCE = {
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
    assert desk.read(text).questions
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
