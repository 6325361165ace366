"""A saw that knows only what the sheet prints must get the pieces that were ordered."""

import html
import math
import random
import re
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pytest

from cuttingstock import load, solve
from cuttingstock.writers import render
from tests.writers import plans
from tests.writers.reading import text_of

CANOPY = Path(__file__).parents[2] / "data" / "canopy"
CANOPY_DEPTHS = {"SHS100": 100, "SHS60": 60, "IPE140": 140, "UPN100": 100}
# Set-backs and slanted cuts are each rounded to a step, and marks in inches to a 64th.
TOLERANCE = {"mm": 0.25, "in": 1 / 40, "ft": 1 / 40 / 12}
LENGTH = r"""~?(?:\d+' )?(?:\d+[ -])?[\d./]+['"]?"""


class Face(NamedTuple):
    """Where a sawn face meets the fence and the front of the bar."""

    top: float
    bottom: float

    def moved(self, by):
        return Face(self.top + by, self.bottom + by)


class Row(NamedTuple):
    numbers: list[int]
    start: tuple[float, str]  # the lean, and what is printed beside it
    end: tuple[float, str]
    stop: str


def tape(text):
    """Read a printed length in the order's units."""
    text = re.sub(r"~| (mm|in)$", "", text)
    feet, _, rest = text.rpartition("'")
    small = sum(map(Fraction, re.findall(r"[\d./]+", rest)))
    return float(int(feet or 0) + (small / 12 if feet or '"' in text else small))


def marks(text):
    found = [tape(each) for each in re.findall(LENGTH, text)]
    if "every" not in text:
        return found
    first, step, last = found
    return [first + step * index for index in range(round((last - first) / step) + 1)]


def lean(swing):
    return 0 if swing == "square" else float(swing[2:-1]) * (1 if swing[0] == "/" else -1)


def numbers(text):
    first, *others = map(int, re.findall(r"\d+", text))
    step = 1 if "-" in text or not others else others[0] - first
    return list(range(first, max([first, *others]) + 1, step))


def printed_tables(plan):
    """Return the cells under each bar of the HTML report, which the PDF must have too."""
    paper = "".join(text_of(plan, ".pdf").split())
    tables = []
    for section in render(plan, ".html").decode().split('<section class="pattern">')[1:]:
        rows = [re.findall(r"<td.*?</td>", row, re.S) for row in section.split("<tr>")[2:]]
        texts = [[html.unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in rows]
        tables.append([[" ".join(cell.split()) for cell in row] for row in texts])
        assert all("".join("".join(row[2:]).split()) in paper for row in tables[-1])
    return tables


class Saw:
    """Cuts one bar of a real section, which may be deeper than the order says."""

    def __init__(self, layout, depth, table):
        self.bar, self.kerf, self.depth = layout.stock.length, float(layout.saw.kerf), depth
        self.trims = layout.trims
        self.rows = []
        for cells in table:
            if len(cells) > 5:
                start, end = (lean(cells[5]), cells[6]), (lean(cells[7]), cells[8])
                self.rows.append(Row(numbers(cells[0]), start, end, cells[9]))
            elif not cells[0]:
                assert "blade before" in cells[4]
                self.rows.append(Row([], (0, cells[4]), (0, ""), ""))
            else:
                done = sum(len(row.numbers) for row in self.rows)
                own = list(range(done + 1, done + 1 + int(cells[0].split()[0])))
                self.rows.append(Row(own, (0, "shared"), (0, cells[4]), cells[1]))

    def face(self, lean, at, side):
        run = self.depth * math.tan(math.radians(lean))
        return Face(at, at - run) if side.startswith("top") else Face(at + run, at)

    def blade(self, lean):
        return self.kerf / math.cos(math.radians(lean))

    def at_the_marks(self):
        """Return all that falls from the bar, waste too, as pairs of faces."""
        slots = []
        for row in self.rows:
            for (lean, text), is_start in zip((row.start, row.end), (True, False), strict=True):
                for mark in marks(text):
                    face, blade = self.face(lean, mark, text), self.blade(lean)
                    slots.append(
                        (face.moved(-blade), face) if is_start else (face, face.moved(blade))
                    )
        slots = [(None, Face(0, 0)), *sorted(slots, key=lambda slot: sum(slot[0] + slot[1]))]
        fallen = [(before[1], after[0]) for before, after in pairwise(slots)]
        return [(a, b) for a, b in fallen if min(b.top - a.top, b.bottom - a.bottom) > 0]

    def at_the_stop(self):
        pieces, end = [], Face(self.trims.start, self.trims.start)
        for _, row in sorted((number, each) for each in self.rows for number in each.numbers):
            if "shared" not in row.start[1]:  # take just enough for a clean face
                face = self.face(row.start[0], 0, "top")
                end = face.moved(max(end.top - face.top, end.bottom - face.bottom))
            length, _, factor = row.stop.partition(" less ")
            stop = tape(length) - float(factor.removesuffix(" D") or 0) * self.depth
            cut = self.face(row.end[0], end.top + stop, "top")
            pieces.append((end, cut))
            end = cut.moved(self.blade(row.end[0]))
        return pieces


def assert_comes_out_right(plan, depth_of):
    tolerance = TOLERANCE[plan.order.units]
    for layout, table in zip(plan.layouts, printed_tables(plan), strict=True):
        depth = depth_of(layout)
        saw = Saw(layout, depth, table)
        ordered = [
            (float(run.piece.length), *(depth * math.tan(math.radians(a)) for a in run.angles))
            for run in layout.runs
            for _ in range(run.count)
        ]
        for fallen in (saw.at_the_marks(), saw.at_the_stop()):
            # A sliver between two parallel cuts is as long as its slope, but is no piece.
            solid = [(a, b) for a, b in fallen if sum(b) - sum(a) > 2 * shortest(layout)]
            made = [(max(b) - min(a), a.top - a.bottom, b.bottom - b.top) for a, b in solid]
            assert made == [pytest.approx(piece, abs=tolerance) for piece in ordered]
            assert min(solid[0][0]) >= saw.trims.start - tolerance
            assert max(solid[-1][1]) <= saw.bar - saw.trims.end + len(solid) * tolerance


def shortest(layout):
    """Along its middle, each piece of these tests is longer than this, and all waste shorter."""
    return min(run.piece.length for run in layout.runs) / 2


def test_a_square_sheet():
    assert_comes_out_right(plans.gate(), lambda _: 50)
    assert_comes_out_right(plans.bench(), lambda _: 3.5)


@pytest.mark.parametrize("seed", range(25))
def test_a_mitred_sheet(seed):
    chance = random.Random(seed)
    angles = (0, 45, -45, 30, -22.5, 60)
    kinds = [
        (chance.choice([400, 455.5]), (chance.choice(angles[1:]), chance.choice(angles)), turn)
        for turn in chance.choices([None, "ends", "spin", "roll"], k=3)
    ]
    pieces = chance.choices(kinds, k=3) + kinds[: chance.randint(1, 3)] * 3
    plan = plans.mitred(pieces, depth=chance.choice([0, 50]), trim=chance.choice([0, 10]))
    assert_comes_out_right(plan, lambda _: 50)


@pytest.mark.parametrize("angles", [[0, 0], [45, -45], [22.5, 30]])
@pytest.mark.parametrize("kerf", ['1/8"', "3 mm", 0.01])
def test_a_sheet_in_feet_and_inches(angles, kerf):
    pieces = [
        {"length": "3' 4-1/2\"", "quantity": 2, "angles": angles},
        {"length": 1.1, "quantity": 14, "angles": angles},
    ]
    saw = {"units": "ft", "kerf": kerf, "trim": '1/2"', "depth": '1-1/2"'}
    order = {**saw, "stock": [{"length": 24}], "pieces": pieces}
    assert_comes_out_right(plans.build(order, (0, 1, {0: 2, 1: 14})), lambda _: 1 / 8)


@pytest.mark.parametrize("asked", [{}, {"mitres": True}, {"mitres": True, "depth": 40}])
def test_the_canopy_whatever_depth_is_asked_for(asked):
    plan = solve(load(CANOPY, stock=["6m"], kerf=3, trim=10, **asked), tidy="none")
    depths = CANOPY_DEPTHS.items()
    assert_comes_out_right(
        plan, lambda layout: next(d for name, d in depths if layout.material.startswith(name))
    )


def test_a_section_deeper_than_the_sheet_says_does_not_come_out_right():
    plan = plans.mitred([(1000, (45, 45)), (1000, (45, 45), "roll")], depth=40)
    assert "right only at a depth of 40 mm" in text_of(plan, ".pdf")
    with pytest.raises(AssertionError):
        assert_comes_out_right(plan, lambda _: 60)
