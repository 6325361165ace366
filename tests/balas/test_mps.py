"""An MPS file is read as the program that it states, or refused with the cause."""

import gzip
from math import inf

import pytest

import balas
from balas.mps import read_mps

# Of oak, ash and elm, the best load within 9 is oak and elm, which are worth 11.
MODEL = """\
NAME load
ROWS
 N worth
 L weight
COLUMNS
 M 'MARKER' 'INTORG'
 oak worth -7 weight 6
 ash worth -5 weight 5
 elm worth -4 weight 3
 M 'MARKER' 'INTEND'
RHS
 R weight 9
ENDATA
"""
FIXED = """\
NAME          two words
ROWS
 N  net cost
 G  at least
COLUMNS
    red oak   net cost            3.   at least            2.
RHS
              at least            5.
BOUNDS
 UI BND 1     red oak             4.
ENDATA
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "model.mps"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_mps(path)

    return read


def optimum(model):
    result = balas.solve(**model.arguments)
    assert result.status == "optimal"
    return model.objective(result.fun)


def with_section(text, model=MODEL):
    return model.replace("ENDATA", f"{text}\nENDATA")


def with_setting(text, model=MODEL):
    return model.replace("ROWS", f"{text}\nROWS")


@pytest.mark.parametrize(
    "sense", ["OBJSENSE MAXIMIZE", "OBJSENSE MAX", "OBJSENSE\n  MAXIMIZE", "objsense\nmax"]
)
@pytest.mark.parametrize("place", [with_setting, with_section])
def test_the_sense_is_read_however_it_is_written(read, sense, place):
    assert optimum(read(place(sense, MODEL.replace("-", "")))) == 11


@pytest.mark.parametrize("old", ["ash", "weight", "worth"])
@pytest.mark.parametrize("name", ["name", "RHS", "ROWS", "OBJSENSE", "ENDATA", "SOS", "MAX", "7"])
@pytest.mark.parametrize("indent", ["\n ", "\n"])
def test_any_word_may_name_a_row_or_a_column(read, old, name, indent):
    model = read(MODEL.replace(old, name).replace("\n ", indent))
    assert (optimum(model), len(model.names)) == (-11, 3)


@pytest.mark.parametrize(
    ("setting", "best"), [("OBJNAME worth", -11), ("OBJNAME\n worth", -11), ("", 0)]
)
def test_the_objective_is_the_named_row_or_else_the_first(read, setting, best):
    assert optimum(read(with_setting(setting, MODEL.replace(" N ", " N spare\n N ")))) == best


@pytest.mark.parametrize(
    "content",
    [
        MODEL.replace("\n", "\r\n"),
        MODEL.replace(" ", "\t"),
        "\ufeff" + MODEL,
        b"* caf\xe9\n" + MODEL.encode(),
        gzip.compress(MODEL.encode(), mtime=0),
        MODEL.replace(" R weight 9", " weight 0.9D+1 $ the lorry"),
        MODEL + "written by hand\n",
        with_section("QUADOBJ"),
    ],
    ids=["CRLF", "tabs", "BOM", "Latin-1 comment", "gzip", "no set", "postscript", "empty section"],
)
def test_harmless_variations_are_the_same_program(read, content):
    assert optimum(read(content)) == -11


def test_names_in_the_fixed_format_may_hold_spaces(read):
    model = read(FIXED)
    assert (model.names, optimum(model)) == (["red oak"], 9)


@pytest.mark.parametrize("other_row", ["", " elm half 0.5\n"])
@pytest.mark.parametrize(("limit", "best"), [(2**53, -9), (2**53 + 1, -70)])
def test_long_integers_keep_every_digit(read, other_row, limit, best):
    text = MODEL.replace(" 9", f" {limit}").replace("-7 weight 6", f"-70 weight {2**53 + 1}")
    text = text.replace(" L ", " G half\n L ").replace("weight 3\n", f"weight 3\n{other_row}")
    assert optimum(read(text)) == best


def test_long_costs_and_constants_keep_every_digit(read):
    text = MODEL.replace("-7", f"-{2**53 + 1}").replace(" 9", f" 9 worth {2**53 + 3}")
    assert optimum(read(text)) == -(2**53 + 1) - 4 - (2**53 + 3)


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("", (0, 1)),
        (" UI B oak 3000000000", (0, 3_000_000_000)),
        (" UP B oak -2\n LI B oak -3000000000", (-3_000_000_000, -2)),
        (" LO B oak 2", (2, inf)),
        (" UP oak 1e30", (0, inf)),
        (" FX B oak 4", (4, 4)),
        (" MI B oak\n UP B oak -1", (-inf, -1)),
        (" FR oak", (-inf, inf)),
        (" BV B oak 1", (0, 1)),
        (" BV oak 1", (0, 1)),
    ],
)
def test_each_kind_of_bound(read, lines, bounds):
    lower, upper = read(with_section(f"BOUNDS\n{lines}")).arguments["bounds"]
    assert (lower[0], upper[0]) == bounds


@pytest.mark.parametrize(
    ("kind", "width", "limits"),
    [("L", -2, (7, 9)), ("G", -2, (9, 11)), ("E", 2, (9, 11)), ("E", -8.9, (0.1, 9))],
)
def test_a_range_widens_its_row(read, kind, width, limits):
    text = with_section(f"RANGES\n R weight {width}", MODEL.replace(" L ", f" {kind} "))
    _, (lower,), (upper,) = read(text).arguments["constraints"]
    assert (lower, upper) == limits


REFUSALS = {
    "line 7: column oak lacks a value": MODEL.replace("weight 6", "weight"),
    '"6,5" is not a number': MODEL.replace("weight 6", "weight 6,5"),
    '"6kg" is not a number': MODEL.replace("weight 6", "weight 6kg"),
    '"nan" is not a number': MODEL.replace("weight 9", "weight nan"),
    "in row weight is too large": MODEL.replace("weight 6", "weight 1e30"),
    "two values for row worth": MODEL.replace("weight 6", "worth 6"),
    "RHS has two values": with_section(" R weight 8"),
    "RHS has a second set": with_section(" S worth 8"),
    "row R is not declared": MODEL.replace("weight 9", "weight"),
    "row weight is declared twice": MODEL.replace(" L ", " G weight\n L "),
    "a row needs its kind": MODEL.replace(" L ", " X "),
    "a marker must be": MODEL.replace("INTEND", "SOSEND"),
    "negative upper bound": with_section("BOUNDS\n UP B oak -2"),
    "two upper bounds": with_section("BOUNDS\n UP B oak 2\n UP B oak 3"),
    "column yew is not declared": with_section("BOUNDS\n BV B yew"),
    '"oak" is not a number': with_section("BOUNDS\n UP B oak"),
    "no kind of bound": with_section("BOUNDS\n XX B oak 1"),
    "oak or for column 1": with_section("BOUNDS\n BV oak 1", MODEL.replace("ash", "1")),
    "semi-continuous": with_section("BOUNDS\n SC B oak 4"),
    "can have no range": with_section("RANGES\n R worth 1"),
    "special ordered sets": with_section("SOS\n S1 SOS s\n oak 1\n ash 2"),
    "indicator constraints": with_section("INDICATORS\n IF weight oak 1"),
    "quadratic terms": with_section("QCMATRIX weight\n oak ash 1"),
    '"EXTRAS" is not a known section': with_section("EXTRAS"),
    "a section follows ENDATA": MODEL + "QMATRIX\n oak oak 1\nENDATA\n",
    "cut short": MODEL.removesuffix("ENDATA\n"),
    "must be MAX or MIN": with_setting("OBJSENSE BEST"),
    "sense is given twice": with_setting("OBJSENSE MAX\n MIN"),
    "disagree on its sense": "*SENSE:Maximize\n" + MODEL,
    "no row of kind N": with_setting("OBJNAME weight"),
    "damaged gzip": gzip.compress(MODEL.encode())[:-9],
    'line 8: "five" is not a number': FIXED.replace("  5.", "five"),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_what_cannot_be_read_for_certain_is_refused_with_its_cause(read, cause):
    with pytest.raises(balas.ModelError, match=cause):
        read(REFUSALS[cause])
