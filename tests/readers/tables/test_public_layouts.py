"""Layouts seen in public projects, with our own names and numbers.

What a fabricator would read in each is model-labelled.
"""

import shlex

import pytest

ONE = [[(1450, 4), (620, 6), (980, 2)]]
TWO = [[(1450, 4), (980, 2)], [(620, 6)]]
ROWS = "Part;Length;Qty/A;1450;4/B;620;6/C;980;2"


def table(rows, title="Frame"):
    """Markdown from rows that are parted by a slash, and cells by a semicolon."""
    header, *body = (f"| {row.replace(';', ' | ')} |" for row in rows.split("/"))
    return "\n".join([f"## {title}", "", header, "|---|---|", *body, "", ""])


AT_ONCE = {
    "sizes set as formulas": (
        table(
            r"Part;Profile;Cut length;Qty/A;$30 \times 30\text{mm}$;$1450\text{mm}$;4"
            r"/B;$30 \times 60\text{mm}$;$620\,\mathrm{mm}$;6/C;30x30mm;$980\text{ mm}$;2"
        ),
        TWO,
    ),
    "diameters with a word after them": (
        table(
            "Part;Length;Qty;Outer diameter/A;1450;4;16 mm nominal/B;620;6;22 mm nominal"
            "/C;980;2;16 mm nominal"
        ),
        TWO,
    ),
    "sheets among sections": (
        table(
            "group;member;section;length_mm;qty;kg_each/top;beam;SHS 50x50x3;1450;4;6.1"
            "/top;skin;MDF 18;2400;1;30/leg;tie;flat 30x5;620;6;0.7/leg;foot;plate 90x8;90;4;0.5"
            "/leg;post;SHS 50x50x3;980;2;4.1"
        ),
        TWO,
    ),
    "a kit list above the wires": (
        table("Kind;Specification;Qty needed/Plug;3-way;1/Wire;Silicone;9000mm", "Kit")
        + table(
            "Wire ID;Colour;Gauge;Cut length;Qty;Strip A/W1;Blue;20 AWG;1450mm;4;5mm"
            "/W2;Brown;20 AWG;620mm;6;5mm/W3;Blue;20 AWG;980mm;2;5mm"
        ),
        TWO,
    ),
    "screws below the timber": (
        table(ROWS, "Larch 70 x 35")
        + table("Job;Fixing;Qty/Feet;80 mm batten screw;20 to 30", "Fixings")
        + table("Size;Length;Qty/M6;40;12", "Bolts"),
        ONE,
    ),
    "two kinds of bar of one diameter": (
        table("Axis;Qty;Length;Dia./X;4;1450mm;10mm/Y;2;980mm;10mm", "Guide rods")
        + table("Axis;Qty;Length;Dia./Z;6;620mm;10mm", "Lead screws"),
        TWO,
    ),
    "one count given twice": (
        table("Longitud;Cantidad pedida;Cantidad hecha/1.45m;4;4/0.62m;6;6/0.98m;2;2"),
        ONE,
    ),
    "lengths in the specification": (
        table("Item;Spec;Qty/Posts;90×90, 1450 mm;4/Slats;20×70, 620 mm;~6/Stubs;90×90, 980 mm;2"),
        TWO,
    ),
    "a diameter in LaTeX": (
        table(
            r"Bar mark;Bar $\Phi$ (mm);Bars per mem.;Total bars;Cutting length (m)"
            "/F-01;12;2;4;1.45/F-02;16;3;6;0.62/F-03;12;1;2;0.98"
        ),
        TWO,
    ),
    "No. as the count beside marks": (
        table("Bar mark;Dia;No.;Length/A;12;4;1450/B;16;30;620/C;12;2;980"),
        [TWO[0], [(620, 30)]],
    ),
    "order codes among articles": (
        table(
            "部品名;型番;個数/モーター;7731204;2/枠;NFS5-2020-1450;4/枠;NFS5-2040-620;6"
            "/枠;NFS5-2020-980;2/金具;KB-7;40"
        ),
        TWO,
    ),
    "plates of no fixed length": (
        table(
            "Part;Profile;Length;Qty/Rails;3030;1450mm;4/Ties;3060;620mm;6/Posts;3030;980mm;2"
            "/End plates;5mm Al;TBD;2/Side;3mm;500x90mm;2"
        ),
        TWO,
    ),
    "a header in the second row": (
        table("Column A;Column B;Column C/Länge;Anzahl;Werkstoff/1450;4;S235/620;6;Alu/980;2;S235"),
        TWO,
    ),
    "gauges with figures beside them": (
        table(
            "From;Wire count;AWG;Length (each);Total wire/Pump;4;18;1450 mm;5.8 m"
            "/Lamp;6;22;620 mm;3.72 m/Fan;2;18;980 mm;1.96 m"
        ),
        TWO,
    ),
    "lines with conversions, and what to buy": (
        "Cut list:\n- 4 x 45x70 @ 1450 mm = 57.1 in\n- 6 x 20x70 @ 620 mm (24.4 in)\n"
        "- 2 x 45x70 @ 980 mm\n- 2 x 12 mm plywood @ 600 x 900 mm\n\n"
        "Materials:\n- 3 x 45x70 @ 4800 mm\n",
        TWO,
    ),
    "lines with long remarks": (
        "- 4x 1450mm; the uprights (two of them can come out of one 3000mm extrusion)\n"
        "- 6x 620mm - these go across, at the very top\n- 2x 980mm\n- 8x corner bracket\n",
        ONE,
    ),
    "a typed BOM with bought parts": (
        "* 1x stepper motor\n* 4x 1450mm 3030 extrusions with both ends tapped\n"
        "* 6x 10mm threaded rod (~620mm) and M10 nuts\n* 5x 4mm threaded insert\n"
        "* 2x 980mm 3030 Extrusion\n",
        TWO,
    ),
    "smooth and threaded rods of one size": (
        table("Part;Dia;Length;Qty/Smooth rod;8;1450;4/Lead screw;8;620;6/Guide;8;980;2"),
        TWO,
    ),
    "a threaded rod among screws": (
        table("ID;Part;Qty/T1;M6×620 mm threaded rod (ties);6/S1;M6×30 mm screw;9/P1;Cover;1"),
        TWO[1:],
    ),
    "one tube in several places": (
        table("Part;Length;Qty/Left steel tube;1450;4/Top steel tube;620;6/Steel tube;980;2"),
        ONE,
    ),
    "raw and finished sizes": (
        table("Length;Qty;Raw width;Width/1450;4;95;90/620;6;70;65/980;2;95;88"),
        TWO,
    ),
    "one size in each name": (
        table("Ref;Name;Length;Qty/K1;Post 45mm;1450;4/K2;Tie 30mm;620;6/K3;Stub 45mm;980;2"),
        TWO,
    ),
    "names that repeat the length": (
        table("Name;Length;Qty/Spacer 40mm;40;4/Spacer 62mm;62;6/Spacer 98mm;98;2").replace(
            "Length", "Length (mm)"
        ),
        [[(40, 4), (62, 6), (98, 2)]],
    ),
    "fittings among the pipes": (
        "- 4x 25mm steel pipes, 1450mm long (legs)\n- 6x 25mm steel pipes, 620mm long (braces)\n"
        "- 2x 25mm steel pipes, 980mm long (top)\n- 8x 25mm floor flanges\n- 4x 25mm elbows\n",
        ONE,
    ),
    "a finish in brackets": (
        "- 4x 25mm steel pipe (zinced) 1450mm\n- 6x 25mm steel pipe (bare) 620mm\n"
        "- 2x 25mm steel pipe (zinced) 980mm\n",
        TWO,
    ),
    "a length that is worked out": (
        table("Part;Length;Qty/A;1510 − 2×30 = 1450 mm;4/B;620 mm;6/C;980 mm;2"),
        ONE,
    ),
    "whole sizes beside the length": (
        table("Size;Length;Qty/1450 x 70 x 45;1450;4/620 x 70 x 20;620;6/980 x 70 x 45;980;2"),
        TWO,
    ),
    "two lengths with two counts": (
        "|Part|Length|Qty|\n|-|-|-|\n|A|145 / 62 cm|4 / 6|\n|C|980 mm|2|\n",
        ONE,
    ),
    "counts in the names": (
        table("Member;Length/Post ×4;1450/6x Rail;620/Tie (x2) low;980"),
        ONE,
    ),
    "an axis is no count": (table("Member;Length/Rail X2;1450"), [[(1450, 1)]]),
    "screws whose size has its own column": (
        table("Part;Size;Length;Qty/Cap screw;M4;12 mm;30/Anchor bolt;M16;620 mm;6"),
        TWO[1:],
    ),
    "weights that show the decimal mark": (
        table("Mark;Length mm;Qty;Pc wt/A;1,450;4;7.25/B;620;6;3.10/C;980;2;4.90"),
        ONE,
    ),
    "off for the quantity, beside bends": (
        table("Part;Length;Bends;Off/A;1450;2;4/B;620;1;6/C;980;2;2"),
        ONE,
    ),
    "an offcut among the pieces": (table(ROWS + "/Offcut;310;1"), ONE),
    "sheets above the bars": (
        table("Part;Size;Qty/Lid;400x300;1/Foot;120x80;4", "Laser") + table(ROWS),
        ONE,
    ),
    "several lengths in a line": (
        "- Tube 40x40: 4 x 1450, 2 x 980\n- Tube 20x20: 6 x 620mm\n",
        TWO,
    ),
    "counts in words, and the saw's settings": (
        "- Stock length: 6000 mm\n- Kerf: 3 mm\n- Height: 1800 mm\n- four at 1450 mm\n"
        "- six at 620 mm\n- two at 980 mm\n- Leave 10 mm between them\n",
        ONE,
    ),
    "pieces of a section": (
        "- 4 pieces of 45x70 at 1450 mm\n- 6 pieces of 20x70 at 620 mm\n- 45x70 - 980 mm (2)\n",
        TWO,
    ),
}


@pytest.mark.parametrize("layout", AT_ONCE)
def test_a_layout_is_read_with_no_question(desk, layout):
    text, expected = AT_ONCE[layout]
    assert desk.groups(text, "l.md") == expected


ANSWERED = {
    "a sheet among the boards": (
        table(
            "Part;Length;Qty;Width;Thickness/A;1450;4;90;20/B;620;6;60;20/C;980;2;90;20"
            "/Back;1400;1;900;20"
        ),
        TWO,
    ),
    "the same pieces again, by step": (table(ROWS) + table("Part;Length/A;1450", "Step 1"), ONE),
    "a remark beside a length": (table(ROWS.replace("620", "620 mm (rather 1 mm less)")), ONE),
    "equal pieces as a sum": (table(ROWS.replace("620;6", "620 + 620 = 1240;3")), ONE),
    "a range of lengths": (table(ROWS.replace("620", "550–620 mm")), ONE),
    "an allowance as a sum": (table(ROWS.replace("620", "600 + 20 = 620")), ONE),
    "parts under the name of their stock": (
        table("Part;Length;Qty/B;620;6", "Round bar stock, Ø30")
        + table("Part;Length;Qty/A;1450;4/C;980;2", "Tube 40x40"),
        TWO[::-1],
    ),
    "a line outside the cut list": (
        "## Idea\n- 2 x 400 mm\n## Cut list\n- 4 x 1450 mm\n- 6 x 620 mm\n- 2 x 980 mm\n",
        ONE,
    ),
    "a bar of no fixed length": (table(ROWS + "/D;to fit;1"), ONE),
    "names that are sizes": (table("Name;Length;Qty/T50;1450;4/T30;620;6/T50;980;2"), TWO),
    "marks that are sizes": (table("Mark;Length;Qty/Y12;1450;4/Y16;620;6"), [ONE[0][:1], TWO[1]]),
    "sizes under an idle header": (
        table("Length;Qty;Frame/1450;4;T50/620;6;T30/980;2;T50"),
        TWO,
    ),
}


@pytest.mark.parametrize("layout", ANSWERED)
def test_a_layout_is_read_after_the_first_answer(desk, layout):
    text, expected = ANSWERED[layout]
    (question,) = desk.read(text, "l.md").questions
    assert desk.groups(text, "l.md", shlex.join(question.answers[0].flags)) == expected
    for answer in question.answers:
        assert not desk.read(text, "l.md", shlex.join(answer.flags)).questions


@pytest.mark.parametrize(
    "column",
    [
        ("Owner", "Ada", "Bo"),
        ("Week", "12", "14"),
        ("Finish date", "2031-01-02", "2031-01-09"),
        ("Product", "Table", "Bed"),
        ("Zzz", "Hall", "Kitchen"),
        ("Zzz", "Frame A", "Frame B"),
        ("Zzz", "04.03.2031", "11.03.2031"),
        ("Zzz", "pending", "ready"),
        ("Zzz", "A. Smith", "B. Jones"),
    ],
)
def test_an_idle_column_neither_splits_nor_asks(desk, column):
    text = "Name,Length,Qty,{0}\nA,1450,4,{1}\nB,620,6,{2}\nC,980,2,{1}"
    assert desk.groups(text.format(*column)) == ONE


@pytest.mark.parametrize(
    "column",
    [
        ("Zzz", "Kambala", "Okoume"),
        ("Zzz", "Frame", "Sash"),
        ("Frame", "2020", "4040"),
        ("Face width", "70", "95"),
        ("Window profile", "AX-1040", "AX-1077"),
    ],
)
def test_a_column_that_may_be_a_material_is_never_passed_over(desk, column):
    text = "Name,Length,Qty,{0}\nA,1450,4,{1}\nB,620,6,{2}\nC,980,2,{1}".format(*column)
    assert desk.read(text).questions or desk.groups(text) == TWO


@pytest.mark.parametrize("marks", ["B1 B2 B3", "P10 P20 P30", "W101 W102 W101", "T10 T11 T12"])
def test_ordinary_marks_share_a_bar(desk, marks):
    assert (
        desk.groups("Mark,Length,Qty\n{},1450,4\n{},620,6\n{},980,2".format(*marks.split())) == ONE
    )


@pytest.mark.parametrize("row", ["160 / 120 mm,2", "455/312,2", "160/120,2", "160,4/2"])
def test_two_values_in_a_cell_are_no_fraction(desk, row):
    assert "own row" in desk.refusal("l.csv", f"Length,Qty\n{row}", stock=["6000"])


@pytest.mark.parametrize("cell", ["5-6", "5-11 in", "620-550"])
def test_what_may_be_no_range_is_not_offered_as_one(desk, cell):
    text = f"Length,Qty\n1450,4\n{cell},2\n980,2"
    assert "is not a length" in desk.refusal("l.csv", text, stock=["6000"])


def test_a_sum_of_feet_and_inches_is_no_subtraction(desk):
    text = table("""Part;Length;Qty/A;4'-0";1/B;2'-6" + 2'-6" = 5'-0";3""")
    (question,) = desk.read(text, "l.md").questions
    assert question.answers[0].text == """6 pieces of 2'-6\""""


def test_two_lengths_of_two_sections_are_not_parted(desk):
    text = "Profile,Length,Qty\n2020 / 2040,160 / 120,1 / 2"
    assert "own row" in desk.refusal("l.csv", text, stock=["6000"])


@pytest.mark.parametrize("lengths", [[1200], [862.5, 400], [1200, 2400, 800], [9, 80, 700, 60]])
def test_bare_numbers_that_are_no_bpplib_instance_are_lengths(desk, lengths):
    text = "".join(f"{length}\n" for length in lengths)
    assert desk.groups(text, "l.txt") == [[(length, 1) for length in lengths]]
