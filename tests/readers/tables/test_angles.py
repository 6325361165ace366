import pytest

HEADER = "Length,Qty,Angle 1,Angle 2\n"


def angles(desk, text, flags=""):
    return [p.angles for p in desk.read(text, flags=f"--mitres {flags}").settled().pieces]


def test_without_the_flag_angles_are_not_read_and_everyone_is_told(desk):
    reading = desk.read(HEADER + "900,2,45,45")
    assert not reading.order.has_angles
    assert any("--mitres" in notice for notice in reading.notices)
    assert any("angles" in note for note in reading.order.notes)
    assert "--mitres" not in "".join(desk.read(HEADER + "900,2,90,90").notices)


@pytest.mark.parametrize(
    "rows", ["900,2,45,45\n800,1,0,30", "900,2,45°,45°\n800,1,90°,60°", "900,2,45,45\n800,1,90,60"]
)
def test_a_square_end_in_the_cells_settles_how_angles_count(desk, rows):
    assert angles(desk, HEADER + rows) == [(45, 45), (0, 30)]


def test_both_angles_may_share_a_cell(desk):
    assert angles(desk, "Length,Mitre\n900,45/45\n800,90-60") == [(45, 45), (0, 30)]


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (HEADER + "900,2,30,30", "--square-end 0", [(30, 30)]),
        (HEADER + "900,2,67.5,67.5", "--square-end 90", [(22.5, 22.5)]),
        (HEADER + "900,2,45,-45", "--same-angles parallel", [(45, 45)]),
        (HEADER + "900,2,45,45\n800,1,45,135", "--same-angles frame", [(45, 45), (45, -45)]),
        ("Length,Angle\n900,45", "--column start_angle=B --column end_angle=B", [(45, 45)]),
    ],
)
def test_what_the_cells_leave_open_is_asked(desk, text, flags, expected):
    (question,) = desk.read(text, flags="--mitres").questions
    assert question.answers[0].flags == tuple(flags.split())
    assert angles(desk, text, flags) == expected


def test_a_bad_angle_names_its_place(desk):
    flags = {"stock": ["6000"], "mitres": True}
    assert "cell D2" in desk.refusal("l.csv", HEADER + "900,2,45,x\n8,1,0,0", **flags)
    assert "line 3" in desk.refusal("l.csv", HEADER + "900,2,0,45\n800,1,85,0", **flags)
