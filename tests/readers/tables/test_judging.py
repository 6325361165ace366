"""A reading is judged by its result, and no answer is offered untried."""

import shlex

import pytest

from cuttingstock import read

ONE = [[(1450, 4), (620, 6), (980, 2)]]
TWO = [[(1450, 4), (980, 2)], [(620, 6)]]


def after_first_answers(desk, text, name="l.csv"):
    flags = [flag for each in desk.read(text, name).questions for flag in each.answers[0].flags]
    return desk.groups(text, name, shlex.join(flags))


def test_each_answer_shows_its_result(desk):
    (question,) = desk.read("Part,Length,Ordered,Sent\nA,330,6,3\nB,500,4,2").questions
    assert sorted(answer.result for answer in question.answers) == [
        f"{count} pieces of 330 to 500 mm, one material" for count in (10, 2, 5)
    ]


def test_an_answer_that_fails_is_not_offered_but_named_if_it_was_the_likeliest(desk):
    (question,) = desk.read("Length,Length,Qty\nabout,700,1\n900,800,2\n950,850,2").questions
    assert [answer.flags for answer in question.answers] == [("--column", "length=B")]
    assert "cell A2" in question.text


def test_answers_that_all_give_one_order_are_no_question(desk):
    assert desk.groups("Length,Length,Qty\n1450,1.45 m,4\n620,0.62 m,6\n980,0.98 m,2") == ONE


def test_rows_alike_are_one_question_and_there_are_never_more_than_six(desk):
    rows = "".join(f"A{n},{500 + n},2\nB{n},,3\nC{n},{n + 400}-900 mm,1\n" for n in range(30))
    assert len(desk.read("Name,Length,Qty\n" + rows).questions) == 2
    header = ",".join(f"Zz{letter}" for letter in "abcdefgh")
    rows = (",".join(f"K{c}-{10 + (n >> c) % 2}" for c in range(8)) for n in range(256))
    lines = (f"{300 + n},1,{row}" for n, row in enumerate(rows))
    assert 0 < len(desk.read("\n".join([f"Length,Qty,{header}", *lines])).questions) <= 6


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Тип профиля;Длина;Кол-во\nП-40;1450;4\nП-60;620;6\nП-40;980;2", TWO),
        ("Profilname;Länge;Anzahl\nKa;1450;4\nKb;620;6\nKa;980;2", TWO),
        ("Марка;Длина;Кол-во\nС245;1450;4\nС345;620;6\nС245;980;2", TWO),
        (
            "Blind width,Blind height,Cut length,Qty,Material code\n"
            "1500,2000,1450,4,RB-10\n700,1800,620,6,RB-20\n1030,1600,980,2,RB-10",
            TWO,
        ),
        ("stock_width,piece_width,quantity\n3000,1450,4\n3000,620,6\n3000,980,2", ONE),
        ("Label,Count,Bar length,Length A\nR1,4,1450,1300\nR2,6,620,500\nR3,2,980,980", ONE),
        ("Name,Length,Qty\nA,1450mm,4\nB,620mm,6\nC,980mm,2\n,0mm,0", ONE),
        ("Mark,Qty,Length\nA,2*2,1450\nB,3 * 2,620\nC,2,980", ONE),
        ("Length,Qty,Gang cut\n1450,4,left wall\n620,6,right wall\n980,2,left wall", ONE),
        ("Stock length,Stock qty,Cut length,Cut qty\n6000,9,1450,4\n4000,2,620,6\n,,980,2", ONE),
        ("Pos,Mark,Profile,No.,Length\n1,a,U80,4,1450\n2,b,U100,6,620\n3,c,U80,2,980", TWO),
        ("Mark,Length,Number of bars,\n,,Ø8,Ø10\n1,1450,4,\n2,620,,6\n3,980,2,", TWO),
        (
            ",,,Solution\nLength,Qty,,Bar,Cuts\n1450,4,,1,4x1450\n620,6,,2,6x620\n980,2,,3,2x980",
            ONE,
        ),
        ("4, 1450, Leg\n6, 620, Tie\n2, 980, Rail", ONE),
    ],
)
def test_a_list_is_read_by_what_makes_sense(desk, text, expected):
    assert desk.groups(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("length,item_number\n30,P\n45,M\n52,P\n61,M", [[(30, 1), (52, 1)], [(45, 1), (61, 1)]]),
        ("5231,4,1450\n5232,6,620\n5240,2,980", ONE),
        (
            "Length,Bar\n" + "\n".join(f"{500 + n},{1 + n // 3}" for n in range(9)),
            [[(500 + n, 1) for n in range(9)]],
        ),
        ("Item no,Length,Qty\n7041,1450,4\n7042,620,6\n7041,980,2", TWO),
        ("Width,Height,Cut length,Qty\n1500,2000,1450,4\n700,1800,620,6\n1030,1600,980,2", ONE),
        ("Length,Qty\n1450,4\n620,6\n980,2\nPattern,Length,Count,Waste\nA,5800,1,200", ONE),
        ("6000\n1450,4\n620,6\n980,2", ONE),
        ("Cell label;Cell value\nA;1450\nB;620", [[(1450, 1), (620, 1)]]),
    ],
)
def test_the_first_answers_lead_to_the_list(desk, text, expected):
    assert desk.read(text, "l.csv").questions
    assert after_first_answers(desk, text) == expected


def test_a_material_for_each_piece_is_doubted(desk):
    rows = "".join(f"{300 + 7 * n},2,Zq{n}x\n" for n in range(20))
    assert len(after_first_answers(desk, "Length,Qty,Material\n" + rows)) == 1


def test_metres_are_not_taken_for_millimetres_though_no_bars_are_given():
    (question,) = read(("l.csv", b"Length,Qty\n3.4,12\n0.95,60")).questions
    assert question.answers[0].flags == ("--list-units", "m")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Teil_Art,Length,Qty\nL1 ST,900,1\nL2 ST,800,2", ["L1 ST", "L2 ST"]),
        ("No,Zzz,Length,Qty\n1,Sill,900,1\n2,Jamb,800,2", ["Sill", "Jamb"]),
        ("order_id,Length,Qty\nJ1,900,1\nJ2,800,2", ["J1", "J2"]),
        ("Mark,Name,Length,Qty\nB1,Sill,900,1\nB2,,800,2", ["Sill", "B2"]),
    ],
)
def test_whatever_tells_the_rows_apart_is_their_name(desk, text, names):
    assert [row[0] for row in desk.pieces(text)] == names


@pytest.mark.parametrize(
    ("header", "cells", "jobs"),
    [
        ("Job", "Porch Shed Porch", ["Porch", "Shed", "Porch"]),
        ("Customer no", "4410 4410 4502", ["4410", "4410", "4502"]),
        ("Order", "1 2 3", [None] * 3),
        ("Order date", "2031-01-02 2031-01-02 2031-01-09", [None] * 3),
    ],
)
def test_a_column_of_jobs_fills_the_job_and_splits_nothing(desk, header, cells, jobs):
    text = "Name,Length,{}\nA,1450,{}\nB,620,{}\nC,980,{}".format(header, *cells.split())
    pieces = desk.read(text).order.pieces
    assert [(piece.job, piece.material) for piece in pieces] == [(job, None) for job in jobs]


@pytest.mark.parametrize("titles", ["Job,Hall B", "Date,,2031-01-02", "Customer:,Oak Ltd"])
def test_a_title_is_not_the_header_of_a_list_that_has_none(desk, titles):
    assert desk.groups(f"{titles}\n1450,4,U80x45\n620,6,U100x50\n980,2,U80x45") == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Length,,,\n1450,,4,Oak\n620,,6,Larch\n\n980,,2,Oak",
        "5800,1,Oak,,Hall,1450,4\n3720,2,Larch,,Hall,620,6\n1960,3,Oak,,Loft,980,2",
    ],
)
def test_columns_beyond_an_empty_one_are_not_lost(desk, text):
    assert desk.groups(text) == TWO
