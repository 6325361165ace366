"""What the HTML report and the PDF have in common."""

import pytest

from cuttingstock.writers import render
from cuttingstock.writers.drawing import drawings
from cuttingstock.writers.report import Report
from tests.writers import plans
from tests.writers.reading import text_of

both_reports = pytest.mark.parametrize("suffix", [".html", ".pdf"])


@both_reports
@pytest.mark.parametrize(
    ("plan", "phrases"),
    [
        (plans.gate(), ["Buy 2 × 6000 mm cost 83", "lower bound 83", "(yield) 12540.5 mm 91.3%"]),
        (plans.gate(), ["3 × 1950 mm Upright 6 1960, 3913, 5866", "Leftover 860.5 mm: keep"]),
        (plans.bench(), ["27 3/4 in Leg 3 27 3/4, 55 5/8, 83 1/2"]),
        (plans.partial(), ["5 pieces left uncut", "5 × 7000 mm Beam"]),
        (plans.crowded(), ["1000000 × 0.001", "0.001, then every 0.001, up to 1000"]),
        (plans.infeasible(), ["The stock runs out."]),
        (plans.named("Słupek żółty Стойка"), ["600 mm Słupek żółty Стойка 1"]),
        (plans.named("<img src=x><b>&lt;"), ["600 mm <img src=x><b>&lt; 1"]),
    ],
)
def test_the_report_says(plan, phrases, suffix):
    text = text_of(plan, suffix)
    assert [phrase for phrase in phrases if phrase not in text] == []


@both_reports
def test_the_same_plan_gives_the_same_bytes(suffix):
    assert render(plans.gate(), suffix) == render(plans.gate(), suffix)


def test_segments_lie_where_the_pieces_are_cut():
    _, offcut = drawings(Report(plans.gate()))
    assert [
        (s.kind, round(s.left * 1730, 6), round(s.width * 1730, 6)) for s in offcut.rows[0].segments
    ] == [
        ("trim", 0, 10),
        ("piece", 10, 640.5),
        ("piece", 653.5, 100),
        ("piece", 756.5, 100),
        ("kept", 859.5, 860.5),
        ("trim", 1720, 10),
    ]


@pytest.mark.parametrize(
    ("bars", "boxes"), [(3, ["1", "2", "3"]), (31, ["1–10", "11–20", "21–30", "31"])]
)
def test_every_bar_belongs_to_one_box(bars, boxes):
    [drawing] = drawings(Report(plans.crowded(1, bars)))
    assert drawing.boxes == boxes
