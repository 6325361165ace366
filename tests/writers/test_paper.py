"""The HTML report, the PDF and the labels."""

import re
from io import BytesIO

import pypdf
import pytest

from cuttingstock.writers import render
from cuttingstock.writers.drawing import drawings
from cuttingstock.writers.report import Report
from tests.writers import plans
from tests.writers.reading import Page, text_of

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
        (s.kind, round(s.left * 1730, 6), round(s.width * 1730, 6)) for s in offcut.segments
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


def test_the_page_is_self_contained_whatever_the_names():
    html = render(plans.named('"></title><script src="x"></script>'), ".html").decode()
    page = Page(html)
    assert not {"script", "link", "img"} & set(page.tags)
    assert not {"src", "href", "style"} & page.attributes
    assert not re.search(r"url\(|@import", html)


def test_the_page_has_a_box_for_each_bar():
    assert Page(render(plans.gate(), ".html").decode()).tags.count("input") == 3


def test_a_notebook_gets_a_fragment_that_says_what_it_leaves_out():
    page = Page(plans.many_patterns(60)._repr_html_())
    assert "body" not in page.tags
    assert page.tags.count("h3") == 50
    assert "10 more not shown" in " ".join(page.words)


def test_each_of_200_patterns_is_whole_on_one_page():
    pages = plans.pdf_pages(render(plans.many_patterns(200), ".pdf"))
    found = []
    for number, page in enumerate(pages, 1):
        assert page.endswith(f"Page {number} of {len(pages)}")
        found += re.findall(r"Pattern (\d+):.*?mm Part (\d+)\..*?Bars cut", page)
    assert found == [(str(row + 1), str(row)) for row in range(200)]


def test_a_pattern_longer_than_a_page_continues_on_the_next():
    pieces = [{"length": 1, "name": f"P{row}."} for row in range(100)]
    order = {"stock": [{"length": 100}], "pieces": pieces}
    pages = plans.pdf_pages(
        render(plans.build(order, (0, 1, dict.fromkeys(range(100), 1))), ".pdf")
    )
    assert pages[1].startswith("Pattern 1, continued")
    assert re.findall(r"P(\d+)\.", " ".join(pages)) == [str(row) for row in range(100)]


def test_letters_that_the_font_lacks_are_spelled_out_and_explained():
    text = text_of(plans.named("aก"), ".pdf")
    assert "a[U+0E01]" in text
    assert "cannot show" in text
    assert "cannot show" not in text_of(plans.named("Żółć"), ".pdf")


@pytest.mark.parametrize("kind", [None, "labels"])
@pytest.mark.parametrize(
    ("name", "font"),
    [("角钢", "STSong"), ("鋁擠型", "STSong"), ("角パイプ", "HeiseiKakuGo"), ("각관", "HYGothic")],
)
def test_chinese_japanese_and_korean_names_are_set_in_their_own_font(name, font, kind):
    content = render(plans.named(name), ".pdf", kind)
    text = " ".join(plans.pdf_pages(content))
    assert name in text
    assert "U+" not in text
    assert f"/BaseFont /{font}".encode() in content


@pytest.mark.parametrize("kind", [None, "labels"])
def test_a_very_long_name_keeps_its_start_and_its_end(kind):
    text = " ".join(plans.pdf_pages(render(plans.named(f"Rail {'W' * 980} left"), ".pdf", kind)))
    assert re.search(r"600 mm Rail [W ]+…W+ left", text)


def test_there_is_a_label_for_each_piece():
    [page] = plans.pdf_pages(render(plans.gate(), ".pdf", "labels"))
    assert page.count("1950 mm Upright Gate") == 6
    assert "640.5 mm Stay Gate Pattern 2, bar 1, cut 1" in page
    assert len(re.findall(r"cut \d", page)) == 9


@pytest.mark.parametrize(("pieces", "sheets"), [(21, 1), (22, 2)])
def test_labels_fill_each_sheet(pieces, sheets):
    assert len(plans.pdf_pages(render(plans.crowded(pieces, 1), ".pdf", "labels"))) == sheets


@pytest.mark.parametrize(("plan", "width"), [(plans.gate(), 595), (plans.bench(), 612)])
def test_the_paper_is_a4_for_metric_orders_and_letter_for_inches(plan, width):
    assert round(pypdf.PdfReader(BytesIO(render(plan, ".pdf"))).pages[0].mediabox.width) == width
