from io import BytesIO

import openpyxl
import pytest

from cuttingstock.writers import OutputError, render
from tests.writers import plans


def workbook(plan):
    return openpyxl.load_workbook(BytesIO(render(plan, ".xlsx")))


def test_the_workbook_has_summary_plan_and_buy_list():
    book = workbook(plans.gate())
    assert book.sheetnames == ["Summary", "Plan", "Buy list", "Offcuts to keep"]
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Cost"], summary["Bars"], summary["Kept offcuts"]) == (83, 3, 860.5)
    assert list(book["Plan"].values)[1] == (1, 2, None, None, 6000, "Upright", 1950, 3, 6, 121)
    assert list(book["Buy list"].values)[1:] == [
        (None, None, 6000, 2, 41.5, 83, "buy"),
        (None, "Shelf", 1730, 1, 0, 0, "rack"),
    ]


def test_the_workbook_lists_what_is_left_uncut():
    assert list(workbook(plans.partial())["Left uncut"].values)[1] == (None, "Beam", 7000, 5)


def test_the_workbook_holds_inches_as_numbers_and_shows_them_as_fractions():
    cell = workbook(plans.bench())["Plan"]["G2"]
    assert (cell.value, cell.number_format) == (27.75, "# ??/??")


@pytest.mark.parametrize(
    "name", ["=1+1", "#N/A", "007", "<b>&", "<r>&</r>", "{=1}", "http://a.example"]
)
def test_a_name_is_a_text_cell_in_every_sheet(name):
    for sheet in workbook(plans.named(name)):
        types = {cell.data_type for row in sheet for cell in row if cell.value == name}
        assert types == {"s"}


def test_a_sheet_too_long_for_a_spreadsheet_is_refused_and_not_cut_short(monkeypatch):
    monkeypatch.setattr("cuttingstock.writers.xlsx.workbook.MAX_ROWS", 30)
    with pytest.raises(OutputError, match="the sheet Plan would have 31 rows"):
        render(plans.many_patterns(30), ".xlsx")


def test_a_control_character_does_not_break_the_workbook():
    assert workbook(plans.named("a\x1bb"))["Plan"]["F2"].value == r"a\x1bb"
