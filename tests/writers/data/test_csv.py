import csv
from fractions import Fraction
from io import StringIO

import pytest

from cuttingstock.writers import csv_bytes, render
from tests.writers import plans


def read_csv(content):
    return list(csv.reader(StringIO(content.decode(), newline="")))


def test_the_csv_has_a_row_for_each_piece_of_each_pattern():
    assert render(plans.gate(), ".csv") == (
        b"pattern,bars,material,stock,stock_length,piece,length,per_bar,total,leftover\n"
        b"1,2,,,6000,Upright,1950,3,6,121\n"
        b"2,1,,Shelf,1730,Stay,640.5,1,1,860.5\n"
        b"2,1,,Shelf,1730,,100,2,2,860.5\n"
    )


def test_the_cuts_csv_places_each_piece_after_the_trim_and_the_kerfs():
    assert render(plans.gate(), ".csv", "cuts").decode().splitlines() == [
        "bar,pattern,material,stock,stock_length,cut,piece,length,start,end",
        "1,1,,,6000,1,Upright,1950,10,1960",
        "1,1,,,6000,2,Upright,1950,1963,3913",
        "1,1,,,6000,3,Upright,1950,3916,5866",
        "2,1,,,6000,1,Upright,1950,10,1960",
        "2,1,,,6000,2,Upright,1950,1963,3913",
        "2,1,,,6000,3,Upright,1950,3916,5866",
        "3,2,,Shelf,1730,1,Stay,640.5,10,650.5",
        "3,2,,Shelf,1730,2,,100,653.5,753.5",
        "3,2,,Shelf,1730,3,,100,756.5,856.5",
    ]


def test_inches_are_plain_numbers_in_csv():
    assert render(plans.bench(), ".csv").endswith(b"96,Leg,27.75,3,3,12.375\n")


def test_numbers_have_no_exponent():
    row = [Fraction(1, 10**7), 10**18, 1e20, 2.0, -1.5, Fraction(1, 3), None, True]
    assert read_csv(csv_bytes(["x"], [row]))[1] == (
        ["0.0000001", "1" + "0" * 18, "1" + "0" * 20, "2", "-1.5", "0." + "3" * 16, "", "true"]
    )


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2", "@SUM(A1)", "\tx", "\rx", "'=1", "''-"])
def test_a_formula_gets_one_apostrophe_in_csv(name):
    assert read_csv(csv_bytes(["name"], [[name]])) == [["name"], ["'" + name]]


@pytest.mark.parametrize("name", ["a=b", "'tis", 'a,"b"', "a\nb", "a\r=b", "a\r\n", "Żółć Ёж"])
def test_other_names_pass_through_csv_unchanged(name):
    assert read_csv(csv_bytes(["name"], [[name]])) == [["name"], [name]]
