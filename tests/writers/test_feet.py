"""An order in feet is read in feet, inches and fractions of an inch."""

import re
from fractions import Fraction

import pytest

from cuttingstock.values.lengths import feet_and_inches, parse_length, show_range
from cuttingstock.web.form.filling import fill_form
from cuttingstock.writers import render
from tests.writers import plans
from tests.writers.reading import shown, text_of, words


def studs(length="3' 4-1/2\""):
    """The marks are 1/2 + 40 1/2 = 41 and 81 5/8. 144 - 1 - 2 x 40 5/8 = 61 3/4 is left."""
    saw = {"units": "ft", "kerf": '1/8"', "trim": '1/2"', "min_offcut": 2}
    order = {**saw, "stock": [{"length": 12}], "pieces": [{"length": length, "quantity": 2}]}
    return plans.build(order, (0, 1, {0: 2}))


@pytest.mark.parametrize(
    ("inches", "text"),
    [
        ("40.5", "3' 4-1/2\""),
        ("144", "12'"),
        ("36.5", "3' 0-1/2\""),
        ("39.6", "3' 3.6\""),
        ("1/8", '1/8"'),
        ("11.75", '11-3/4"'),
        ("0", '0"'),
    ],
)
def test_feet_and_inches_read_back_as_they_were(inches, text):
    feet = Fraction(inches) / 12
    assert feet_and_inches(feet) == text
    assert parse_length(text, "ft") == feet


def test_inches_that_are_rounded_up_to_a_foot_carry():
    assert feet_and_inches(3 - Fraction(1, 700_000)) == "~3'"


def test_a_range():
    assert show_range(Fraction(1, 2), Fraction(7, 2), "ft") == '6" to 3\' 6"'


@pytest.mark.parametrize("output", [".html", ".pdf", ".xlsx", "terminal"])
def test_no_output_has_a_part_of_a_foot(output):
    text = words(studs()) if output == "terminal" else text_of(studs(), output)
    for phrase in ("3' 4-1/2\"", "5' 1-3/4\"", 'Kerf 1/8", trim 1/2" at each end'):
        assert phrase in text
    assert not re.search(r"3\.375|3 3/8|/\d+ ft", text)


@pytest.mark.parametrize("suffix", [".html", ".pdf"])
def test_the_marks_are_on_a_tape(suffix):
    assert "3' 5\", 6' 9-5/8\"" in text_of(studs(), suffix)
    assert "~3' 3-19/32\"" in text_of(studs(3.3), suffix)  # 39.6 inches


def test_labels_and_the_page_s_form():
    assert "3' 4-1/2\"" in plans.pdf_pages(render(studs(), ".pdf", "labels"))[0]
    form = fill_form(studs().order, "ft")
    assert (form["pieces"][0]["length"], form["settings"]["kerf"]) == ("3' 4-1/2\"", '1/8"')


@pytest.mark.parametrize("columns", range(24, 40))
def test_the_terminal_keeps_feet_and_inches_on_one_line(columns):
    assert not re.search(r"'\n +\d+-", shown(studs(), columns))


def test_programs_get_decimal_feet():
    assert b",12,,3.375,2," in render(studs(), ".csv")
    assert b'"length": 3.375' in render(studs(), ".json")
