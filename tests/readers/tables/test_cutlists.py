import datetime
from fractions import Fraction as F

import pytest

from cuttingstock.order import Piece, Stock

FRAME = [("Sill", 1835, 3, None), ("Jamb", F("742.5"), 14, None)]
BARS = {"stock": ["6000"]}


@pytest.mark.parametrize(
    "text",
    [
        "name,length,quantity\nSill,1835,3\nJamb,742.5,14",
        "QTY\tLabel\tLength_mm\r3\tSill\t1835\r14\tJamb\t742.5\r",
        'Part, Cut length, Qty (pcs)\nSill, "1,835", 3 pcs\nJamb, 742.5, 14x\n',
        "sep=|\nname|length|count\nSill|1.835e3|3.0\nJamb|74.25 cm|14\n",
        "Fenster, Haus 4;;\n\nBezeichnung;Laenge in mm;Stück\nSill;1.835;3\n;;\nJamb;742,5;14\n",
        "Désignation;Longueur [m];Nombre\nSill;1,835;3\nJamb;0,7425;14\n",
        "Nombre;Longitud (mm);Cantidad\nSill;1\xa0835;3\nJamb;742,5;14\nSuma;;17\n",
        "name,length,qty\n,[cm],pcs\nSill,183.5,3\nJamb,74.25,14\n",
        "name,length,qty\n-,-,-\nSill,1835,３\nJamb,742.5,14\n",
        "All dimensions in cm\nname,length,qty\nSill,183.5,3\nJamb,74.25,14\n",
        "name,length,qty\nSill,183.5,3\nJamb,74.25,14\n\nAlle Maße in cm\nPage 1\n",
        "name,length,,qty\nSill,1.835,m,3\nJamb,74.25,cms,14\n",
        *(
            f"name,length,qty\nSill,1835,3\nJamb,742.5,14\n{label},2577.5,17\n"
            for label in ("Somme", "Totales", "Eiche Ergebnis", "Übertrag", "Σ", "∑")
        ),
        "name,length,unit,qty\nSill,1.835,m,3\nJamb,742.5,mm,14\n",
        "name,length,qty\nSill,1835,3\nname,length,qty\nJamb,742.5,14\nPrinted by the office\n",
        "name,length,qty\nSill,1835,3\nSubtotal sills,5505,3\nJamb,742.5,14\nTOTAL:,15900,17\n",
        "name,length,qty\nSill,1835,3\nJamb,742.5,14\n,2577.5,17\n",
        "name,length,qty\nSill,1835,3\nJamb,742.5,14\n,,17\n",
        "name,length,qty,on,Active\nSill,1835,3,,yes\nOld,,9,,no\nJamb,742.5,14,,\n",
        "Length,6000\nname,length,qty,total length\nSill\0\0,1835,3,5505\nJamb,742.5,14,10395\n",
    ],
)
def test_a_list_reads_the_same_however_it_was_saved(desk, text):
    assert desk.pieces(text) == FRAME


def test_the_user_is_told_which_columns_were_read_and_which_rows_were_left_out(desk):
    desk.pieces("Job 7\nLabel,Len,Qty,Colour,Enabled\nA,9,1,red,1\nSpare,9,1,,0\nTotal,,2,,\n")
    assert desk.said.splitlines() == [
        'list.csv: read 1 row of a list: name from "Label", length from "Len", '
        'quantity from "Qty", enabled from "Enabled"; not read: "Colour"',
        'list.csv, line 1: left out "Job 7": above the header',
        'list.csv, line 4: left out "Spare": not enabled',
        'list.csv, line 5: left out "Total": a total',
        "list.csv: with no --kerf, the blade is taken to have no width",
    ]


@pytest.mark.parametrize("name", ["Total station mount", "Sump rail", "=A1", "007", "<i>", "NA"])
def test_names_stay_as_they_are(desk, name):
    rows = desk.pieces(f"name,length,qty\nSill,1835,3\n{name},400,3\n")
    assert rows[1] == (name, 400, 3, None)


def test_rows_without_names_are_never_taken_for_totals(desk):
    assert len(desk.pieces("length,qty\n100,1\n200,1\n300,2\n")) == 3


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("name;length;qty\nA;900;1\nB;3,150;2", ["line 3, cell B3", "3.15 or 3150", "--decimal"]),
        ("name;length;qty\nA;3.150;2", ["cell B2", "--decimal"]),
        ("name,length,qty\nA,3.150,2", ["cell B2", "--decimal"]),
        ("name;length;qty\nA;900;2.000", ["cell C2", "--decimal"]),
        ("length;qty\n1,5;1\n2.5;1\n3,150;1", ["cell A4", "mixes", '"1,5" and "2.5"']),
        ("pos;length;qty\n1.1;3.150;1", ["cell B2", "--decimal"]),
        ("name,length,qty\nA,742,5,14", ["line 2", "more cells than the header"]),
        ("name,length,qty\nA,900,1\nB;800;2", ["line 3", "same separator"]),
        ("name,length,qty\nA,900,1\nB 800 2", ["line 3", "same separator"]),
        ('name,length,qty\n"A,900,1\nB,800,2\n', ["line 2", "quote is left open"]),
        ("name,length,qty\nA,900,n/a", ["cell C2", "is not a number"]),
        ("name,length,qty\nA,,2", ["cell B2", "length is empty", "nothing to cut"]),
        ("name,length,qty\nA,900,", ["cell C2", "quantity: is empty"]),
        ("name,length,qty\nA,#REF!,2", ["cell B2", "#REF!"]),
        ("length,qty,enabled\n900,2,perhaps", ["cell C2", "true or false"]),
        ("length (mm),length (in),qty\n254,12,1", ["Which column", "--column length=A"]),
        ("name,length,tal\nA,900,4", ['"tal" (C): 4 pieces', "--column quantity=C"]),
        ("name,length (yd),qty\nA,2,4", ["length (yd)", "give the lengths in mm"]),
        ("30,14\n20,22", ["Which column is the length?", "--column length=A"]),
        ("name,colour\nA,red", ["no header for the length", "--column length=A"]),
        ("Bar,300mm,400mm\n2020,4,2\n2040,1,3", ["lengths seem to be headers"]),
        ("length,qty\n900 (x2),1", ["cell A2", "not a length"]),
        ("name,length,qty\n", ["no pieces"]),
        ("profile,length\nU80,9\n,8\nU100,7\n,6", ["line 5", "material is empty"]),
    ],
)
def test_a_doubtful_list_stops_with_the_place_and_the_cure(desk, text, says):
    message = desk.refusal("list.csv", text, **BARS)
    assert [words for words in says if words not in message] == [], message


def test_the_decimal_flag_settles_a_number_and_is_held_to(desk):
    text = "name;length;qty\nA;3,150;2"
    assert desk.pieces(text, decimal=".")[0][1] == 3150
    assert desk.pieces(text, decimal=",")[0][1] == F("3.15")
    assert "--decimal ." in desk.refusal("l.csv", "length;qty\n7,5;1", decimal=".", **BARS)


def test_columns_can_be_named_by_header_or_letter_or_switched_off(desk):
    text = "Lijst\nNaam,Lengte (cm),Aantal,Soort,Kleur\nSill,183.5,3,Eik,wit\n"
    columns = {"name": "naam", "length": "Lengte", "quantity": "C", "material": "Soort+Kleur"}
    assert desk.pieces(text, columns=columns) == [("Sill", 1835, 3, "Eik wit")]
    by_letter = {"name": "A", "length": "B", "quantity": "C"}
    assert desk.pieces("Sill,1835,3\nJamb,742.5,14", columns=by_letter) == FRAME
    off = {"quantity": "", "material": ""}
    assert desk.pieces("length,code,grade\n9,77,A", columns=off) == [(None, 9, 1, None)]
    assert 'mean "length"' in desk.refusal("l.csv", text, columns={"lenght": "B"}, **BARS)
    assert 'mean "Aantal"' in desk.refusal(
        "l.csv", text, columns={"length": "Lengte", "quantity": "Antal"}, **BARS
    )


@pytest.mark.parametrize(
    ("header", "bar", "sheet"),
    [
        (
            "Designation;Quantity;Length - raw;Width - raw;Thickness - raw;Length;"
            "Material type;Material name",
            "Dimensional",
            "Sheet Goods",
        ),
        (
            "Bezeichnung;Anzahl;Länge - roh;Breite - roh;Dicke - roh;Länge;"
            "Materialtyp;Materialname",
            "Stangenware",
            "Platte",
        ),
        (
            "Désignation;Quantité;Longueur débit;Largeur débit;Épaisseur débit;Longueur capable;"
            "Type de matière;Nom de la matière",
            "Barre",
            "Panneau",
        ),
        (
            "Denominación;Cantidad;Longitud - cruda;Ancho - crudo;Espesor - crudo;Longitud;"
            "Tipo de material;Nombre del material",
            "Listón",
            "Tablero",
        ),
    ],
)
def test_opencutlist_gives_raw_lengths_of_bar_stock_by_name_and_section(desk, header, bar, sheet):
    text = (
        f"{header}\nSlat;9;~ 915 mm;60 mm;20 mm;~ 905 mm;{bar};Larch\n"
        f"Cleat;2;31,5 cm;2 cm;6 cm;30,5 cm;{bar};Larch\n"
        f"Foot;4;410 mm;60 mm;60 mm;400 mm;{bar};Larch\n"
        f"Back;1;900 mm;400 mm;6 mm;900 mm;{sheet};Ply\nScrew;40;;;;;;\n"
    )
    assert desk.pieces(text) == [
        ("Slat", 915, 9, "Larch 60 x 20"),
        ("Cleat", 315, 2, "Larch 60 x 20"),
        ("Foot", 410, 4, "Larch 60 x 60"),
    ]
    assert 'left out "Back"' in desk.said
    assert 'left out "Screw"' in desk.said


def test_feet_and_inches_are_read_from_utf16_with_tabs(desk):
    text = 'Name\tLength\tQty\r\nJoist\t"9\' 2 3/8"""\t5\r\nPacker\t7-1/4"\t2\r\n'
    order = desk.load("list.txt", text.encode("utf-16"), stock=["10ft"])
    assert (order.units, [p.length for p in order.pieces]) == ("in", [F(883, 8), F(29, 4)])


def test_an_opticutter_file_is_a_whole_order(desk):
    text = (
        "Export\nN;Railing\nM;Brass\nK;1,5\nLT;8\nRT;0\nMR;250\nO;c\n@;Length;Quantity\n"
        "S;5000;;red;62,4;\nS;3000;3;blue;30;y\nP;1210;5;Rail;red\nP;480;12;;blue\n"
    )
    order = desk.load("plan.csv", text)
    assert (order.name, order.kerf, order.min_offcut) == ("Railing", 1.5, 250)
    assert (order.trim_start, order.trim_end) == (8, 0)
    assert order.stock == (
        Stock(5000, F("62.4"), material="red"),
        Stock(3000, 30, 3, material="blue"),
    )
    assert order.pieces == (Piece(1210, 5, None, "Rail", "red"), Piece(480, 12, material="blue"))
    assert "priority is not read" in desk.said


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("S,2000,1000,3\nP,950,400,6,Door,y\n", "cutting sheets"),
        ("@,Length,Width,Quantity\nS,2000,1000,3\nP,950,400,6\n", "cutting sheets"),
        ("K,2,5\nS,2000\nP,950,6\n", "line 1: has more cells than kerf"),
        ("KK,2\nS,2000\nP,950,6\n", 'line 1: unknown key "KK"'),
    ],
)
def test_a_doubtful_opticutter_file_is_refused(desk, text, says):
    assert says in desk.refusal("plan.csv", text)


def test_marks_that_look_like_keys_do_not_make_an_opticutter_file(desk):
    assert desk.pieces("mark,length\nP,9\nS,8\n") == [("P", 9, 1, None), ("S", 8, 1, None)]


def test_a_weldment_description_is_the_profile_and_plates_are_left_out(desk):
    rows = [
        ["ITEM NO.", "QTY.", "DESCRIPTION", "LENGTH"],
        [1, 2, "PIPE 33.7 X 4", 512.3000000000001],
        [2, 4, "BASE PLATE", None],
        [3, "6", "C CHANNEL 80 X 8", "940"],
    ]
    assert desk.pieces(desk.workbook(Cuts=rows), "w.xlsx") == [
        ("1", F("512.3"), 2, "PIPE 33.7 X 4"),
        ("3", 940, 6, "C CHANNEL 80 X 8"),
    ]
    assert 'row 3: left out "2": not a bar' in desk.said


def test_a_description_is_a_profile_only_if_it_looks_like_one(desk):
    assert desk.pieces("Description,Length\nShelf,9")[0] == ("Shelf", 9, 1, None)
    assert desk.pieces("Description,Length\nRHS 60x40,9")[0] == (None, 9, 1, "RHS 60x40")


def test_a_type_column_is_the_profile_only_if_it_looks_like_one(desk):
    assert [row[3] for row in desk.pieces("Type,Length\n2x4,9\n2x6,9")] == ["2x4", "2x6"]
    assert [row[3] for row in desk.pieces("Type,Length\nBeam,9\nPost,9")] == [None, None]


def test_a_subtotal_that_only_repeats_its_profile_is_left_out(desk):
    text = "Profile,Mark,Qty,Length\nU80,A,2,900\nU80,B,1,500\nU80,,3,2300\nU90,C,1,700"
    assert [row[0] for row in desk.pieces(text)] == ["A", "B", "C"]


def test_a_steel_list_has_a_material_for_each_profile_and_grade(desk):
    text = (
        "Profil;Güte;Pos;Anzahl;Länge;Gewicht\nUPN100;S235;11;2;2.300;24,4\n"
        "Summe UPN100;;;2;4.600;48,8\nUPN100;S355;12;1;900;9,5\n"
    )
    assert desk.pieces(text) == [("11", 2300, 2, "UPN100 S235"), ("12", 900, 1, "UPN100 S355")]


@pytest.mark.parametrize("total", [["Total no.", 15], ["Total", 15], ["Shape code", 21]])
def test_a_bar_schedule_counts_the_bars_of_all_members(desk, total):
    header = [
        "Bar mark",
        "Type and size",
        "No. of mbrs",
        "No. of bars\nin each",
        "Length of each bar † mm",
    ]
    rows = [[*header, total[0]], ["07", "H12", 3, 5, 2875, total[1]]]
    assert desk.pieces(desk.workbook(S=rows), "b.xlsx") == [("07", 2875, 15, "H12")]


def test_a_numeric_cell_is_never_ambiguous_and_its_format_may_give_its_unit(desk):
    def in_metres(book):
        book["S"]["A3"].number_format = '0.00\\ "m"'

    book = desk.workbook(in_metres, S=[["length"], [1.125], [1.25]])
    assert [row[1] for row in desk.pieces(book, "l.xlsx", units="mm")] == [1.125, 1250]


def test_a_profile_that_is_merged_down_applies_to_each_row(desk):
    rows = [["Profile", "Length"], ["U80", 9], [None, 8], ["U100", 7]]
    book = desk.workbook(lambda book: book["S"].merge_cells("A2:A3"), S=rows)
    assert [row[3] for row in desk.pieces(book, "l.xlsx")] == ["U80", "U80", "U100"]


@pytest.mark.parametrize(
    ("cell", "says"), [(datetime.date(2020, 3, 4), "(a date)"), ("=2*450", "no saved value")]
)
def test_a_date_or_an_uncomputed_formula_is_not_a_length(desk, cell, says):
    message = desk.refusal("l.xlsx", desk.workbook(S=[["name", "length"], ["A", cell]]), **BARS)
    assert "cell B2" in message
    assert says in message


def test_the_sheet_with_the_list_is_found_unless_there_are_several(desk):
    north, south = [["length"], [9]], [["length"], [8]]
    assert desk.pieces(desk.workbook(Notes=[["Hello"]], North=north), "l.xlsx")[0][1] == 9
    both = desk.workbook(North=north, South=south)
    assert '"North": 1 piece of 9 mm, one material (--sheet North); "South"' in desk.refusal(
        "l.xlsx", both, **BARS
    )
    assert desk.pieces(both, "l.xlsx", sheet="south")[0][1] == 8
    assert 'mean "South"' in desk.refusal("l.xlsx", both, sheet="Suth", **BARS)
