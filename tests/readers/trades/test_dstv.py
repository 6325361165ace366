import math
from fractions import Fraction

import pytest

from cuttingstock import OrderError
from tests.readers.trades.samples import dstv, rows, uploaded

BEAM = ("B1", 2000, 2, "IPE200 S355")
BOX = [(0, 0), (2000, 0), (2000, 200), (0, 200)]
FRAME = [(0, 0), (2000, 0), (1800, 200), (200, 200)]  # the top is short by 200 at both ends
TUBE = {"profile": "CHS100x4", "code": "RO", "height": 100, "width": 100}


def order_of(*parts, **keywords):
    return uploaded({f"{n}.nc1": part for n, part in enumerate(parts)}, **keywords).settled()


def without_line(text, number):
    return "".join(line for n, line in enumerate(text.splitlines(True), 1) if n != number)


@pytest.mark.parametrize(
    "content",
    [
        dstv().encode("utf-16"),
        dstv().encode("utf-8-sig"),
        dstv(order="Süd").replace("\n", "\r\n").encode("cp1252") + b"\x1a",
        dstv().replace("\n", "\r"),
        dstv().replace("\n", "\r\r\n"),
        dstv().replace("  ", ""),
        dstv().replace("ST", "\n** first\nst").replace("EN", "en").replace("  I\n", "  i\n"),
        dstv().replace("  -\n", ""),
        dstv().replace("  S355\n", "  S355\n** within the header\n"),
        dstv(order="", drawing="", phase="-", r="-", web="--", flange="--"),
        dstv(length="2000.00,1800.00"),
        dstv(length="1800 , 2000"),
        dstv(length="2000,00", height="200,00"),
    ],
)
def test_a_part_is_the_same_however_it_was_saved(content):
    assert rows(uploaded({"B1.NC1": content})) == [BEAM]


def test_a_mark_may_look_like_a_block_and_a_file_may_hold_several_parts():
    text = (dstv("EN") + "\n" + dstv("AK", "900,5", profile="IPE  200")).replace("  ", "")
    assert rows(uploaded({"a.nc": text})) == [("EN", *BEAM[1:]), ("AK", 900.5, *BEAM[2:])]


def test_each_profile_and_grade_is_a_material():
    order = order_of(
        *(dstv("A"), dstv("B", profile="ipe  200"), dstv("C", grade="S235"), dstv("D", grade="NA")),
        *(dstv(f"E{h}", profile="PIPE", code="RO", height=h, width=0, tw=4) for h in (60, 76)),
    )
    assert order.materials == (
        *("IPE200 S355", "IPE200 S235", "IPE200", "PIPE (60x4) S355", "PIPE (76x4) S355"),
    )


@pytest.mark.parametrize("line", range(3, 23))
@pytest.mark.parametrize("text", ["  -\n", "\n", ""])
def test_no_line_of_the_header_can_be_missing_unnoticed(line, text):
    with pytest.raises(OrderError, match=r"^a\.nc, line \d+: [a-z ]+: "):
        uploaded({"a.nc": without_line(dstv().replace("  -\n", text), line)})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (dstv(quantity="2.5"), "line 8: quantity: must be a whole number"),
        (dstv(quantity="-"), "line 8: quantity: is missing"),
        (dstv(length=0), "line 11: length: must be more than 0"),
        (dstv(length="long"), 'line 11: length: "long" is not a length'),
        (dstv(web=("x", 0)), 'line 19: web start angle: "x" is not a number'),
        (without_line(dstv(), 3), "line 10: profile code: .* 1 too few"),
        (dstv().removesuffix("EN\n"), "line 28: EN is missing"),
        (dstv(outline={"v": BOX}).replace("0.00u 200.00", "?"), "line 30: outline: "),
        ("G21\nG0 X0\n", 'line 1: a DSTV part opens with ST, not "G21"'),
    ],
)
def test_bad_input_names_the_line_and_the_field(text, message):
    with pytest.raises(OrderError, match=rf"^a\.nc, {message}"):
        uploaded({"a.nc": text})


def test_plate_is_left_out_unless_it_is_asked_for_and_then_keeps_its_widths_apart():
    flats = {f"F{w}.nc": dstv(f"F{w}", 300, profile="PL10", code="B", height=w) for w in (60, 80)}
    files = {"B1.nc": dstv(), **flats}
    reading = uploaded(files)
    assert rows(reading) == [BEAM]
    assert reading.order.notes[0] == 'Left out "F60" (F60.nc, line 6): plate or flat bar.'
    assert len(uploaded(files, include="B").order.materials) == 3
    assert [row[0] for row in rows(uploaded(files, include="f8*"))] == ["B1", "F80"]
    with pytest.raises(OrderError, match=r"nothing to cut; --include"):
        uploaded(flats)


def test_angles_are_always_read_and_nest_only_with_mitres():
    part = dstv(web=(-45, 45), outline={"v": FRAME})
    plain, nested = order_of(part), order_of(part, mitres=True)
    assert plain.pieces[0].angles == nested.pieces[0].angles == (45, 45)
    assert not plain.settings and not nested.notes
    assert nested.settings[0].given == {"depth": 200, "turns": "any"}
    assert order_of(part, mitres=True, units="cm").settings[0].depth == 20


SECTIONS = {  # from the front to the back in each line, and from the top down
    "I": ("###", " # ", "###"),
    "M": ("###", "# #", "###"),
    "U": ("###", "#  ", "###"),
    "C": ("###", "# #", "#  ", "# #", "###"),
    "T": ("###", " # ", " # "),
    "L": ("#  ", "#  ", "###"),
    "SO": ("## ", " # ", " ##", "  #"),
}


@pytest.mark.parametrize("code", SECTIONS)
@pytest.mark.parametrize(("plane", "depth"), [("web", 200), ("flange", 100)])
def test_the_turns_are_the_symmetries_of_the_section(code, plane, depth):
    picture = list(SECTIONS[code])
    if plane == "flange":
        picture = ["".join(column) for column in zip(*picture, strict=True)]
    ends, spin = picture == [line[::-1] for line in picture], picture == picture[::-1]
    turns = "any" if ends and spin else "ends" if ends else "spin" if spin else "none"
    saw = order_of(dstv(code=code, **{plane: (0, 30)}), mitres=True).saw("IPE200 S355")
    assert (saw.depth, saw.turns) == (depth, turns)


@pytest.mark.parametrize(
    ("given", "says"),
    [
        (
            {"web": (0, 30), "flange": (0, 15)},
            "both planes: B1 (web 0° and 30°; flange 0° and 15°)",
        ),
        ({"web": (0, 85)}, "beyond 80°"),
        ({"web": (-79, 79)}, "mitres cross"),
        ({"outline": {"v": FRAME}}, "disagree"),
        ({"web": (-45, 45), "outline": {"v": BOX}}, "disagree"),
        ({"web": (-30, 45), "outline": {"v": FRAME}}, "disagree"),
        ({"web": (45, 45), "outline": {"v": FRAME}}, "disagree"),
        ({"web": (45, -45), "code": "L", "outline": {"v": FRAME}}, "disagree"),
        # The tip is clipped, so the mitre starts 50 mm further out than the length suggests.
        ({"web": (0, 45), "outline": {"v": [*BOX[:2], (2000, 50), (1850, 200), BOX[3]]}}, "disag"),
        ({"web": (0, 45), "outline": {"u": [(0, 0), (2000, 0), (2000, 100), (60, 100)]}}, "disag"),
    ],
)
def test_a_part_in_doubt_is_planned_square_at_its_overall_length(given, says):
    order = order_of(dstv(**given), mitres=True)
    assert (order.pieces[0].length, order.has_angles, order.settings) == (2000, False, ())
    assert says in order.notes[0]


def test_a_cope_is_no_mitre_and_noise_is_no_angle():
    coped = [(0, 0), (2000, 0), (1850, 150), (1700, 150), (1700, 200), (0, 200)]
    order = order_of(dstv(web=(0.02, 45), flange=(0.1, 0), outline={"v": coped}))
    assert (order.pieces[0].angles, order.notes) == ((0, 45), ())
    assert order_of(dstv(web=(0, 0.5))).pieces[0].angles == (0, 0.5)  # 1.7 mm over the web


@pytest.mark.parametrize(("waves", "angles"), [(1, (0, 45)), (2, (0, 0))])
def test_an_unrolled_tube_has_a_mitre_with_one_wave_and_a_saddle_with_two(waves, angles):
    around = [step * math.pi / 8 for step in range(17)]
    edge = [(1950 + 50 * math.cos(waves * turn), 50 * turn) for turn in around]
    part = dstv(web=(0, 45), outline={"v": [(0, 0), *edge, (0, 100 * math.pi)]}, **TUBE)
    assert order_of(part).pieces[0].angles == angles


@pytest.mark.parametrize(("header", "planned"), [(1990, 2000), (2010, 2010)])
def test_of_header_and_outline_the_longer_is_planned(header, planned):
    order = order_of(dstv(length=header, outline={"v": BOX}))
    assert order.pieces[0].length == planned
    assert f"B1 (header {header} mm, outline 2000 mm)" in order.notes[0]


def test_only_the_mitres_of_one_plane_nest():
    parts = dstv("W", web=(0, 45), quantity=1), dstv("F", flange=(0, 30))
    nested = order_of(*parts, mitres=True)
    assert [piece.angles for piece in nested.pieces] == [(0, 0), (0, 30)]
    assert nested.settings[0].depth == 100
    assert "another plane: W (web 0° and 45°)" in nested.notes[0]
    plain = order_of(*parts)
    assert [piece.angles for piece in plain.pieces] == [(0, 45), (0, 30)]
    assert plain.notes == ("The angles of these parts lie across the flange, not the web: F.",)


def test_a_square_tube_has_one_plane_whichever_side_is_up():
    parts = (dstv(p, code="M", width=200, **{p: (0, 45)}) for p in ("web", "flange"))
    assert all(piece.is_mitred for piece in order_of(*parts, mitres=True).pieces)


@pytest.mark.parametrize(
    ("keywords", "depth", "turns"),
    [
        ({"depth": 500, "turns": "any"}, 200, "spin"),
        ({"depth": 50, "turns": "ends"}, 0, "none"),
        ({"mitres": True, "turns": "none"}, 200, "none"),
        ({"mitres": True, "depth": 0}, 0, "spin"),
    ],
)
def test_flags_can_ask_for_less_than_the_section_allows_but_not_for_more(keywords, depth, turns):
    saw = order_of(dstv(code="U", web=(0, 45)), **keywords).saw("IPE200 S355")
    assert (saw.depth, saw.turns) == (depth, turns)


def test_a_depth_below_the_section_s_nests_nothing_and_says_so(desk):
    desk.save("B1.nc", dstv(web=(0, 45)))
    text = "stock: 6000\npieces: {file: B1.nc, mitres: true}\nmaterials: {IPE200 S355: {depth: %s}}"
    for order in (desk.load("o.yaml", text % 40), order_of(dstv(web=(0, 45)), depth=40)):
        assert order.saw("IPE200 S355").depth == 0
        assert "less than the section's: IPE200 S355 (40 mm, not 200 mm)" in order.notes[0]
    assert desk.load("o.yaml", text % 199.9).saw("IPE200 S355").depth > 199


@pytest.mark.parametrize(
    ("materials", "depth", "is_ignored"),
    [("{}", 40, False), ("{}", 400, True), ("{IPE200 S355: {depth: 200}}", 40, True)],
)
def test_a_depth_flag_is_said_to_change_nothing_only_where_that_is_so(
    desk, materials, depth, is_ignored
):
    desk.save("B1.nc", dstv(web=(0, 45)))
    text = f"stock: 6000\npieces: {{file: B1.nc, mitres: true}}\nmaterials: {materials}"
    order = desk.load("o.yaml", text, depth=depth)
    assert order.saw("IPE200 S355").depth == (200 if is_ignored else 0)
    assert ("--depth does not change" in desk.said) == is_ignored


def test_materials_overrides_the_header(desk):
    desk.save("B1.nc", dstv(code="L", web=(0, 45)))
    text = "stock: 6000\npieces: {file: B1.nc, mitres: true}\nmaterials:\n  ipe 200 S355: {%s}"
    for given, saw in {
        "turns: any": (200, "any", 0),
        "depth: 250, kerf: 2": (250, "none", 2),
    }.items():
        own = desk.load("o.yaml", text % given).saw("ipe 200 S355")
        assert (own.depth, own.turns, own.kerf) == saw
    assert "line 4: materials, ipe 200 S355, depth" in desk.refusal("o.yaml", text % "depth: x")


def test_mitres_from_another_list_are_in_no_known_plane(desk):
    desk.save("B1.nc", dstv(web=(0, 45)))
    text = "stock: 6000\npieces: [B1.nc, {length: 900, material: IPE200 S355, angles: [45, 0]}]"
    assert desk.load("o.yaml", text, mitres=True).saw("IPE200 S355").depth == 0


def test_the_header_s_weight_prices_the_bars():
    flat = dstv("F1", code="B", profile="FL80*10", height=80, kg="78,5")  # for a square metre
    files = {"a.nc1": dstv(kg=22.4), "b.nc1": dstv("B2", kg=22.36), "c.nc1": flat}
    order = uploaded(files, stock=["10m@2/kg"], include=["FL*"]).settled()
    assert [bar.cost for bar in order.stock] == [2 * 224, 2 * Fraction("62.8")]


@pytest.mark.parametrize("weights", [(44.8, 67.2), (0, "-"), (-1, "9e30")])
def test_weights_that_cannot_be_those_of_a_metre_are_passed_over(weights):
    files = {f"{n}.nc1": dstv(f"B{n}", kg=kg) for n, kg in enumerate(weights)}
    with pytest.raises(OrderError, match="there is no weight"):
        uploaded(files, stock=["10m@2/kg"])


def test_the_order_s_own_weight_wins():
    own = "materials: {IPE200 S355: {weight: 30 kg/m}}\nstock: [6000]\npieces: []"
    order = uploaded({"o.yaml": own, "a.nc1": dstv(kg=22.4)}, stock=["10m@2/kg"]).settled()
    assert order.stock[0].cost == 600
