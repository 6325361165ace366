"""What the outputs say of a mitred bar, against pencil and paper."""

import random
import re
from fractions import Fraction
from io import BytesIO
from itertools import pairwise

import openpyxl
import pytest
from rich.cells import cell_len

from cuttingstock.plan import Cut
from cuttingstock.writers import render
from cuttingstock.writers.drawing import drawings
from cuttingstock.writers.report import Report
from tests.writers import plans
from tests.writers.reading import shown, text_of, words

# With kerf 3 and depth 50, a cut at 45° takes 3 / cos 45° = 4.3 and sets back 50.
# One at 30° takes 3.5 and sets back 50 tan 30° = 28.8. The trim is 10.
FRAME, SLOPED = (45, 45), (45, -45)


def drawing_of(plan):
    [drawing] = drawings(Report(plan))
    return drawing


def cuts(plan):
    return [
        [" ".join(filter(None, [end.swing, end.where, *end.marks])) for end in (row.start, row.end)]
        for row in drawing_of(plan).mitred_lines
    ]


def frame():
    return plans.mitred([(1000, FRAME), (1000, FRAME, "roll")])


def test_equal_and_opposite_ends_are_one_cut():
    assert cuts(frame()) == [
        ["/ 45° bottom 10", "\\ 45° bottom 1010"],
        ["\\ 45° shared", "/ 45° top 1964.3"],  # 1010 + 4.3 - 50 + 1000
    ]


@pytest.mark.parametrize(
    ("angles", "depth", "second"),
    [
        ((45, 0), 50, ["/ 45° bottom 1014.3", "square 1514.3"]),  # both long points below
        ((-30, 0), 50, ["\\ 30° top 985.5", "square 1485.5"]),  # 1010 + 4.3 - 28.8
        ((0, -30), 50, ["square 1014.3", "/ 30° top 1514.3"]),
        ((-45, 0), 0, ["\\ 45° top 1014.3", "square 1514.3"]),  # parallel, but not nested
    ],
)
def test_any_other_start_has_its_own_cut(angles, depth, second):
    plan = plans.mitred([(1000, FRAME), (500, angles)], depth=depth)
    assert cuts(plan)[1] == second
    assert [joint.shared for joint in drawing_of(plan).rows[0].joints] == [False] * 3


def test_square_ends_share_a_cut_and_an_untrimmed_bar_needs_none():
    assert cuts(plans.mitred([(400, (0, 0)), (500, (0, 30))], trim=0, depth=0)) == [
        ["square the bar's end", "square 400"],
        ["square shared", "\\ 30° bottom 903"],
    ]


def test_thirty_alternating_pieces_take_three_lines():
    plan = plans.mitred([(200, FRAME), (200, FRAME, "spin")] * 15)
    lines = drawing_of(plan).mitred_lines
    assert [(line.numbers, line.per_bar, line.lies) for line in lines] == [
        ("1", 1, "as listed"),
        ("2, 4 ... 30", 15, "spun"),
        ("3, 5 ... 29", 14, "as listed"),
    ]
    # Each piece adds 200 + 4.3 - 50 = 154.3 to the first mark, 210.
    assert lines[1].end.marks == ["364.3", "then every 308.6", "up to 4684.7"]
    assert lines[2].end.marks == ["518.6", "then every 308.6", "up to 4530.4"]


def test_inch_marks_are_on_a_tape_and_never_stepped_by_a_rounded_length():
    # The cut is 1/8 / cos 30° = 37/256, so each piece adds 5 37/256.
    plan = plans.mitred([(5, (30, 30))] * 14, units="in", kerf="1/8", depth=0, trim=0)
    marks = [mark for line in drawing_of(plan).mitred_lines for mark in line.end.marks]
    assert len(marks) == 14
    assert [*marks[:2], marks[-1]] == ["5", "~10 9/64", "~71 7/8"]
    assert "Leftover ~5927 31/32 in" in words(plan)  # 6000 - 14 x 5 37/256 = 5927 125/128


def random_bar(seed):
    chance = random.Random(seed)
    angles = (0, 45, -45, 30, -30, 70)
    kinds = [
        (chance.choice([300, 420]), (chance.choice(angles[1:]), chance.choice(angles)), turn)
        for turn in chance.choices([None, "ends", "spin", "roll"], k=3)
    ]
    period = kinds[: chance.randint(1, 3)]
    pieces = chance.choices(kinds, k=chance.randint(0, 3)) + period * chance.randint(1, 3)
    return plans.mitred(pieces, depth=chance.choice([0, 50]))


@pytest.mark.parametrize("seed", range(40))
def test_the_table_marks_every_long_point_once(seed):
    plan = random_bar(seed)
    rows = [row.split(",") for row in render(plan, ".csv", "cuts").decode().splitlines()[1:]]
    ends = [(row[9], float(row[11])) for row in rows]
    for before, row in zip([None, *rows], rows, strict=False):
        parallel = before and float(before[11]) == -float(row[10])
        if not (parallel and (plan.order.depth or row[10] == "0")):
            ends.append((row[8], float(row[10])))
    faces = {1: "bottom", 0: "", -1: "top"}
    listed = [
        (mark, end.where)
        for line in drawing_of(plan).mitred_lines
        for end in (line.start, line.end)
        for mark in end.marks
    ]
    assert sorted(listed) == sorted((at, faces[(angle > 0) - (angle < 0)]) for at, angle in ends)


@pytest.mark.parametrize("seed", range(40))
def test_drawn_pieces_lean_as_they_are_cut_and_never_overlap(seed):
    plan = random_bar(seed)
    rows = drawing_of(plan).rows
    outlines = [shape.outline for row in rows for shape in row.shapes]
    for run, (start, end) in zip(plan.layouts[0].runs, outlines, strict=True):
        assert -1e-9 <= min(start) <= max(start) < min(end) <= max(end) <= 1 + 1e-9
        assert (start.top > start.bottom, end.top < end.bottom) == tuple(a > 0 for a in run.angles)
    for row in rows:
        for before, after in pairwise(shape.outline for shape in row.shapes):
            assert before.end.top <= after.start.top and before.end.bottom <= after.start.bottom


CROWDED_BARS = [
    [(60, SLOPED)] * 90,
    [(5000, FRAME), *[(45, (22.5, -33.75)), (30, (0, 10))] * 4],
    [(150, (80, 0)), (150, (-80, 0)), (150, (12.345, 0))] * 9,
]


@pytest.mark.parametrize("pieces", CROWDED_BARS)
def test_no_number_or_angle_drops_out_of_a_crowded_drawing(pieces):
    plan = plans.mitred(pieces, depth=20)
    text = text_of(plan, ".pdf")
    assert re.findall(r"#(\d+)", text) == [str(number + 1) for number in range(len(pieces))]
    for row in drawing_of(plan).rows:
        assert row.letters <= 101 * row.width + 1
        assert " ".join(joint.angles for joint in row.joints) in text
        for before, after in pairwise(row.joints):
            letters = (len(before.angles) + len(after.angles)) / 2
            assert (after.label_at - before.label_at) * row.letters >= letters


def test_every_page_says_where_the_fence_is():
    pages = plans.pdf_pages(render(plans.mitred([(20, (30, 0))] * 250, depth=5), ".pdf"))
    assert len(pages) > 1
    assert all("The fence is at the top of each drawing." in page for page in pages)


@pytest.mark.parametrize(
    ("angles", "depth", "length"),
    [
        (FRAME, 50, "900"),
        ((-45, -45), 50, "1000"),
        ((30, -45), 50, "971.1"),  # 50 tan 30° = 28.87
        ((30, 45), 0, "1000 less 1.5774 D"),
        ((-30, 0), 0, "1000"),
    ],
)
def test_the_length_along_the_fence(angles, depth, length):
    [line] = drawing_of(plans.mitred([(1000, angles)], depth=depth)).mitred_lines
    assert line.along_fence == length


@pytest.mark.parametrize("columns", [24, 41, 80])
def test_a_mitred_bar_fills_the_screen_and_no_more(columns):
    for plan in (*map(random_bar, range(10)), plans.mitred([(60, SLOPED)] * 90, depth=20)):
        for encoding in ("utf-8", "ascii"):
            assert max(map(cell_len, shown(plan, columns, encoding).splitlines())) == columns


def test_the_terminal_draws_the_slopes_and_names_each_cut():
    text = words(frame())
    assert "#2 1 × 1000 mm start \\ 45° (shared) end / 45° fence 1000 Part 2, rolled" in text
    assert "/─── 1000 ───\\─── 1000 ──/░" in text
    assert "start / 45 deg" in shown(frame(), encoding="ascii")


@pytest.mark.parametrize("suffix", [".html", ".pdf"])
def test_the_sheets_give_the_cuts_the_turns_and_the_saving(suffix):
    text = text_of(frame(), suffix)
    for phrase in (
        "1000 mm Part 2 rolled \\ 45° shared / 45° top 1964.3",
        "Nesting the mitres saves 50 mm, 0.8% of the stock used.",
        "depth 50 mm, pieces may lie any way",
        "Rolled: its start",
    ):
        assert phrase in text
    assert "Spun" not in text


def test_a_square_bar_among_mitred_ones_keeps_its_plain_marks():
    pieces = [{"length": 400, "angles": [30, 0]}, {"length": 200, "quantity": 2}]
    order = {"kerf": 3, "stock": [{"length": 500}], "pieces": pieces}
    text = text_of(plans.build(order, (0, 1, {0: 1}), (0, 1, {1: 2})), ".html")
    assert "2 × 200 mm 2 200, 403" in text
    assert "every mark but the trim's is an end mark" in text


def test_a_kept_leftover_starts_one_cut_beyond_the_last_long_point():
    plan = plans.mitred([(1000, FRAME)], min_offcut=100)
    assert "Leftover 4975.7 mm: square off and keep" in words(plan)  # 5990 - 1010 - 4.3
    [kept] = (segment for segment in drawing_of(plan).rows[0].segments if segment.kind == "kept")
    assert kept.length == "4975.7"
    assert kept.left == pytest.approx(1014.3 / 6000, abs=0.04)  # the slopes are drawn wider


def test_both_csv_files_end_with_how_the_piece_lies():
    assert render(frame(), ".csv").decode().splitlines() == [
        "pattern,bars,material,stock,stock_length,piece,length,per_bar,total,leftover"
        ",start_angle,end_angle,turn",
        "1,1,,,6000,Part 1,1000,1,1,4021.4,45,45,",
        "1,1,,,6000,Part 2,1000,1,1,4021.4,-45,-45,roll",
    ]
    assert render(frame(), ".csv", "cuts").decode().splitlines() == [
        "bar,pattern,material,stock,stock_length,cut,piece,length,start,end"
        ",start_angle,end_angle,turn",
        "1,1,,,6000,1,Part 1,1000,10,1010,45,45,",
        "1,1,,,6000,2,Part 2,1000,964.3,1964.3,-45,-45,roll",
    ]


def test_the_workbook_has_a_sheet_of_cuts():
    book = openpyxl.load_workbook(BytesIO(render(frame(), ".xlsx")))
    assert list(book["Plan"].values)[2][-3:] == (-45, -45, "roll")
    assert [row[6:] for row in book["Cuts"].values][1:] == [
        ("as listed", "/ 45°", "bottom", 10, "\\ 45°", "bottom", 1010, 900),
        ("rolled", "\\ 45°", "shared", None, "/ 45°", "top", 1964.3, 1000),
    ]


def test_a_label_gives_both_cuts_as_the_piece_lay():
    plan = plans.mitred([(900, (0, Fraction("22.5")), "spin")])
    [page] = plans.pdf_pages(render(plan, ".pdf", "labels"))
    assert "900 mm Part 1 \\ 22.5° and square, spun, over long points" in page


def test_a_piece_left_uncut_keeps_its_angles():
    order = {"stock": [{"length": 500}], "pieces": [{"length": 900, "angles": [30, 0]}]}
    assert "1 × 900 mm / 30° and square" in words(plans.build(order, uncut=(Cut(0, 1),)))
