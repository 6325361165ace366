from fractions import Fraction

import pytest

from cuttingstock import OrderError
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
