import re
from io import BytesIO

import pypdf
import pytest

from cuttingstock.writers import render
from tests.writers import plans
from tests.writers.reading import text_of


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
