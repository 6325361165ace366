"""The list for a supplier, each piece's job, and what a shop stamps on the sheets."""

from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from cuttingstock import Order, Plan
from cuttingstock.plan import Cut, Pattern
from cuttingstock.values.stamp import Stamp
from cuttingstock.writers import render
from cuttingstock.writers.excerpts import of_material

ORDER = Order.from_dict(
    {
        "min_offcut": 500,
        "materials": {"IPE200": {"weight": "22.4 kg/m"}, "=Flat": {"weight": 2}},
        "stock": [
            {"length": "12 m", "cost": "1.35/kg", "material": "IPE200"},
            {"length": 6000, "cost": 20, "material": "=Flat"},
            {"length": 6000, "cost": 20, "quantity": 1, "material": "=Flat"},
        ],
        "pieces": [
            {"name": "B1", "job": "Canopy", "length": 5420, "quantity": 4, "material": "IPE200"},
            {"name": "F1", "job": "Stair", "length": 5000, "quantity": 2, "material": "=Flat"},
        ],
    }
)
PATTERNS = Pattern(0, 2, (Cut(0, 2),)), Pattern(1, 1, (Cut(1, 1),)), Pattern(2, 1, (Cut(1, 1),))
STAMP = Stamp(frozenset({2}), "Plan 7, booked on 2026-03-02 08:15.", None, (41, 43, 44))
PLAN = Plan(ORDER, "feasible", PATTERNS, stamp=STAMP)


def text_of(plan, suffix, kind=None):
    content = render(plan, suffix, kind)
    if suffix == ".pdf":
        return " ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages)
    if suffix == ".xlsx":
        return str([list(sheet.values) for sheet in load_workbook(BytesIO(content))])
    return content.decode()


def test_the_bars_to_buy_leave_the_rack_s_out():
    assert text_of(PLAN, ".csv", "buy").splitlines() == [
        "material,name,length (mm),quantity,weight (kg),rate,price_each,price",
        "IPE200,,12000,2,537.6,1.35/kg,362.88,725.76",  # 24 m at 22.4 kg
        "'=Flat,,6000,1,12,,20,20",
    ]
    assert "('In all', None, None, 3, 549.6, None, None, 745.76)" in text_of(PLAN, ".xlsx", "buy")
    assert all(sum in text_of(PLAN, ".pdf", "buy") for sum in ("549.6 kg", "745.76"))


@pytest.mark.parametrize("suffix", [".html", ".pdf", ".xlsx"])
def test_the_sheets_have_the_jobs_the_date_and_the_offcuts_numbers(suffix):
    text = text_of(PLAN, suffix)
    assert all(words in text for words in ("Canopy", "Stair", "2026-03-02", "#41 to #42", "#44"))


@pytest.mark.parametrize(
    ("suffix", "kind"),
    [(".html", None), (".pdf", None), (".xlsx", None), (".pdf", "labels"), (".pdf", "buy")],
)
def test_a_warning_is_on_all_that_is_printed(suffix, kind):
    stale = replace(PLAN, stamp=STAMP._replace(warning="Out of date. Do not cut from it."))
    assert "out of date" in text_of(stale, suffix, kind).lower()


@pytest.mark.parametrize("suffix", [".html", ".pdf"])
def test_one_material_keeps_its_numbers_and_claims_no_proof(suffix):
    text = text_of(of_material(PLAN, "=Flat"), suffix)
    assert all(words in text for words in ("Pattern 3:", "keep as #44", "only =Flat", "Mark the"))
    assert not any(words in text for words in ("Pattern 1:", "B1", "lower bound"))
