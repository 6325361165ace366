from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuttingstock.errors import OrderError
from cuttingstock.values.lengths import format_length, json_number, parse_length


@pytest.mark.parametrize(
    "text",
    [
        *("52.5", "52,5", "52 1/2", "52-1/2", "52½", "52 ½", "52¹⁄₂", "105/2", "5.25e1", "５２.５"),
        *('52.5"', "52.5''", "52.5 in", "52.5 Inches", "52 1/2 in.", "4.375 ft", "4⅜'"),
        *("4' 4-1/2\"", "4'-4 1/2\"", "4' - 4 1/2\"", "4'4.5", "4’ 4½”", "4′4½″", "4 ft. 4.5 in."),
        *("1333.5 mm", "1,333.5mm", "1.333,5 mm", "1\u202f333,5 mm", "1'333.5 mm", "1 m 33.35 cm"),
    ],
)
def test_each_way_of_typing_a_length_gives_the_same_exact_value(text):
    assert parse_length(text, "in") == F(105, 2)


def test_a_space_before_a_fraction_does_not_group_thousands():
    assert parse_length("3 101/128", "in") == 3 + F(101, 128)
    assert parse_length("3 101", "mm") == 3101


@pytest.mark.parametrize(
    "text",
    [
        *("", "long", "12 kg", "3-4", "3 4", "1/0", "4 5/4", "1.2.3", "1,200", "12 x 3", "2 m²"),
        *("-5", "nan", "inf", "0x10", "1_000", "1e999", "9" * 31, "4\" 3'", "3' 40", "1m20", "5²"),
    ],
)
def test_text_that_is_not_surely_a_length_is_refused(text):
    with pytest.raises(OrderError):
        parse_length(text, "mm")


@pytest.mark.parametrize(
    ("value", "units", "shown"),
    [
        (F(111, 4), "in", "27 3/4"),
        (F(1, 8), "in", "1/8"),
        (F(96), "in", "96"),
        (F(101, 10), "in", "10.1"),
        (F(500, 127), "in", "~3.937"),
        (F(1725, 2), "mm", "862.5"),
        (F(1, 10**7), "m", "0.0000001"),
        (F(1000, 3), "mm", "~333.33"),
    ],
)
def test_lengths_are_shown_in_the_style_of_their_unit(value, units, shown):
    assert format_length(value, units) == shown


@settings(derandomize=True, database=None, deadline=None)
@given(st.fractions(0, 10**9, max_denominator=10**4), st.sampled_from(["mm", "in"]))
def test_a_written_length_reads_back_exactly_unless_it_says_that_it_is_rounded(value, units):
    assert parse_length(json_number(value), units) == value
    shown = format_length(value, units)
    error = abs(parse_length(shown.lstrip("~"), units) - value)
    assert error <= (F(1, 200) if shown.startswith("~") else 0)
