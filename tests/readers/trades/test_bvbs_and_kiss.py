from fractions import Fraction

import pytest

from cuttingstock import OrderError
from cuttingstock.readers import with_flags
from tests.readers.trades.samples import bvbs, kiss, rows, uploaded

BAR = ("1", 1000, 10, "Ø12 B500B")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
def test_bvbs_fields_are_found_by_their_letter_in_the_header_alone(encoding):
    text = (
        bvbs(shape="Gl400@w90@l600@w0@MaSleeve@n7@p2@")
        + bvbs("gB500B@d12.0@n3@i@t@l750@p2", "BF3D", "Gx750@y0@z0@").strip()
        + bvbs("p3@l900@n1@d16")
    )
    reading = uploaded({"a.ABS": text.replace("\n", "\r\n").encode(encoding)})
    assert rows(reading) == [BAR, ("2", 750, 3, "Ø12 B500B"), ("3", 900, 1, "Ø16")]
    assert not any("checksum" in notice for notice in reading.notices)
    assert "outside the bends" in reading.order.notes[0]


def test_an_edited_record_is_read_with_a_notice():
    reading = uploaded({"a.abs": bvbs().replace("n10", "n11")})
    assert rows(reading)[0][2] == 11 and not reading.order.notes
    assert "a.abs, line 1: the checksum is wrong" in reading.notices[0]


def test_what_is_not_one_bar_is_left_out():
    text = bvbs() + bvbs("p2@l4000@n3@mQ257", "BFMA") + bvbs("p3@l250000@n1@d8")
    text += bvbs("p4@l900@n5@d8@t50") + bvbs("p5@l9000@n1@d8", "BFWE") + bvbs("p6@l900@n0@d8")
    reading = uploaded({"a.abs": text})
    assert rows(reading) == [BAR]
    assert [each.name for each in reading.left_out] == list("23456")
    chosen = uploaded({"a.abs": text}, keep="2,4", include="bfwe", skip="a.abs:1")
    assert [row[0] for row in rows(chosen)] == ["4", "5"]


def test_one_mark_on_two_drawings_gets_the_drawing():
    text = bvbs() + bvbs("p1@l800@n1@d12", drawing="D2")
    assert [row[0] for row in rows(uploaded({"a.abs": text}))] == ["D1/1", "D2/1"]


def test_imperial_kiss_lengths_are_sixteenths_again():
    sixteenths = range(1, 4000, 37)
    text = kiss(*(f"A,m{n},1,W,8X18,A992,{n * 25.4 / 16:.2f}" for n in sixteenths))
    order = uploaded({"a.kss": text}).order
    assert (order.units, order.notes) == ("in", ())
    assert [piece.length for piece in order.pieces] == [Fraction(n, 16) for n in sixteenths]


def test_a_length_that_is_no_sixteenth_is_not_changed():
    order = uploaded({"a.kss": kiss("A,A,1,W,8X18,A992,1000.00")}).order
    assert order.pieces[0].length == Fraction(10000, 254)
    assert "A (about 39 3/8 in)" in order.notes[0]


def test_kiss_quantities_are_totals_and_only_plate_and_hardware_are_left_out():
    text = kiss(
        *("B1,,4,W,W 200X27,350W,3000", "B1,a1,8,L,75X75X6,300W,150", "B1,p1,8,PL,10X90,300W,200"),
        *("B1,,32,HS,20X50,A325,", "B2,a1,3,l,75x75x6,300W,150", "B3,a1,1,L,75X75X6,300W,175"),
        *("B3,r1,2,ROD,20,300W,455", "B3,n1,2,NUT,20,,0.00"),
        metric="T",
    )
    reading = uploaded({"a.kss": text})
    assert rows(reading) == [
        ("B1", 3000, 4, "W 200X27 350W"),
        *(("a1", *cut, "L 75X75X6 300W") for cut in [(150, 8), (150, 3), (175, 1)]),
        ("r1", 455, 2, "ROD 20 300W"),
    ]
    assert [each.name for each in reading.left_out] == ["p1", "HS 20X50", "n1"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.abs", bvbs() + bvbs("p2@n1@d12"), r"line 2: length \(l\): is missing"),
        ("a.abs", bvbs("p2@l900@nx@d12"), r'line 1: quantity \(n\): "x" is not a number'),
        ("a.abs", bvbs("p2@l900@n1@d0"), r"line 1: diameter \(d\): must be more than 0"),
        ("a.abs", bvbs("p2@l900@n1@l800@d8"), 'line 1: field "l" is in the header twice'),
        ("a.abs", "BF2D@Hp1@l900@n1@d1", "line 1: the record is cut short"),
        ("a.abs", bvbs() + "Gl400@w0@", "line 2: a BVBS record opens with BF2D"),
        ("a.kss", kiss("A,A,x,W,8X18,A992,900"), 'line 4: quantity: "x" is not a number'),
        ("a.kss", kiss("A,A,1,W,8X18,A992,"), "line 4: length: is missing"),
        ("a.kss", kiss("A,A,1,W,8X18,A992,900,50"), "line 4: length: .* decimal comma"),
        ("a.kss", kiss() + "D,1,0,A,A,1,W", "line 4: size: is missing"),
        ("a.kss", kiss() + "D;1;0;A", "line 4: KISS has commas"),
    ],
)
def test_bad_input_names_the_line_and_the_field(name, text, message):
    with pytest.raises(OrderError, match=f"^{name}, {message}"):
        uploaded({name: text})


@pytest.mark.parametrize(
    ("kind", "shape", "length"),
    [
        ("BF2D", "Gl350@w90@l720@w0@", 1070),
        ("BF2D", "Gl300@w0@r1000@w90@w0@l200@w0@", 500 + 1571),  # a quarter of a circle
        ("BF3D", "Gx300@y400@z0@x0@y0@z-250@", 750),
    ],
)
@pytest.mark.parametrize("stated", ["", "l@", "l0@"])
def test_a_bar_with_no_length_has_that_of_its_legs(kind, shape, length, stated):
    reading = uploaded({"a.abs": bvbs(f"p1@{stated}n3@d10", kind, shape)})
    assert rows(reading) == [("1", length, 3, "Ø10")]
    assert any("sum of their legs" in note for note in reading.order.notes)


def test_a_header_that_is_shorter_than_the_legs_is_a_question():
    files = {
        "a.abs": bvbs("p1@l900@n3@d10@s40", shape="Gl1200@w90@l500@w0@") + bvbs("p2@l800@n1@d8")
    }
    (question,) = uploaded(files).questions
    assert "900 mm and 1700 mm" in question.text
    answered = [uploaded(files, **with_flags({}, each.flags)) for each in question.answers]
    assert [[row[1] for row in rows(each)] for each in answered] == [[1700, 800], [900, 800]]


def test_a_header_along_the_centre_line_or_longer_than_the_legs_is_planned():
    text = bvbs("p1@l1660@n3@d16@s64", shape="Gl600@w90@l540@w90@l600@w0@")
    text += bvbs("p2@l2000@n3@d16@s64", shape="Gl1500@w0@")
    reading = uploaded({"a.abs": text})
    assert [row[1] for row in rows(reading)] == [1660, 2000]
    assert reading.order.notes[-1].endswith("legs: 2 (the legs have 1500 mm).")


@pytest.mark.parametrize(
    ("names", "other", "first_answer"),
    [
        (("beam1", "beam2"), "", "all"),
        (("north", "south"), bvbs("p2@l700@n1@d8"), "all"),
        (("slab", "slab (2)"), bvbs("p2@l700@n1@d8"), "first"),
        (("slab_rev1", "slab_rev2"), "", "first"),
    ],
)
def test_a_mark_in_two_cast_units_is_needed_in_both(names, other, first_answer):
    files = {f"{names[0]}.abs": bvbs(), f"{names[1]}.abs": bvbs() + other}
    assert uploaded(files).questions[0].answers[0].flags == ("--repeats", first_answer)


def test_kiss_sheet_and_grating_are_no_bars_but_rods_among_the_bolts_are():
    text = kiss(
        *("A,g,1,GR,1X24,A36,900", "A,b,1,BPL,3/8X9,A36,900", "A,s,1,SHT,12GAX36,A36,900"),
        *("A,r1,5,HS,3/4x2-0,ROUND BAR,609.60", "A,r2,2,HS,3/4X3-0,ROUND BAR,914.40"),
        "A,,8,HS,3/4X2,A325,50.80",
    )
    reading = uploaded({"a.kss": text})
    assert rows(reading) == [("r1", 24, 5, "HS 3/4 ROUND BAR"), ("r2", 36, 2, "HS 3/4 ROUND BAR")]
    assert [each.name for each in reading.left_out] == ["g", "b", "s", "HS 3/4X2"]


@pytest.mark.parametrize(
    ("first", "second", "materials"),
    [
        *(
            ("4X4X.375", "4X4X3/8", 1),
            ("4X2X0.188", "4x2x3/16", 1),
            ("2.5X2X.25", "2-1/2X2X1/4", 1),
        ),
        *(("6.000X.500", "6X1/2", 1), ("4X2X.180", "4X2X3/16", 2), ("1-1/2X1/8", "11/2X1/8", 2)),
    ],
)
def test_a_size_is_the_same_as_a_decimal_and_as_a_fraction(first, second, materials):
    text = kiss(f"A,a,1,HSS,{first},A500,609.60", f"A,b,1,HSS,{second},A500,914.40")
    assert len({row[3] for row in rows(uploaded({"a.kss": text}))}) == materials
