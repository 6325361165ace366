from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from cuttingstock.plan import Cut, Stats
from tests.writers import plans
from tests.writers.reading import shown, words


def test_the_view_says_what_to_fetch_how_to_cut_and_what_remains():
    text = words(plans.gate())
    for expected in (
        "Buy 2 × 6000 mm cost 83",
        "Take from the rack 1 × 1730 mm Shelf",
        "Offcuts to keep 1 × 860.5 mm Shelf",
        "Pattern 1: 2 bars of 6000 mm",
        "3 × 1950 mm Upright Leftover 121 mm: scrap",
        "Leftover 860.5 mm: keep",
        "Waste 329 mm 2.4%",
        "3 bars in 2 patterns, cost 83 Proved optimal",
    ):
        assert expected in text


def test_the_bar_is_drawn_to_scale():
    order = {"stock": [{"length": 40}], "pieces": [{"length": 20}, {"length": 10}]}
    lines = shown(plans.build(order, (0, 1, {0: 1, 1: 1})), 43, "ascii").splitlines()
    assert "  |-------- 20 -------|--- 10 --|.........|" in lines


def test_a_gap_is_shown_and_never_rounded_to_nothing():
    text = words(plans.gate(status="feasible", exact_bound=Fraction("82.9999")))
    assert "gap 0.01% (lower bound 82.9999)" in text
    assert "optimal" not in text


def test_an_interrupted_search_says_so():
    plan = plans.gate(
        status="feasible", exact_bound=Fraction("41.5"), stats=Stats(interrupted=True)
    )
    assert "gap 50.00% (lower bound 41.50). The search was interrupted." in words(plan)


def test_a_partial_plan_lists_what_is_left():
    text = words(plans.partial())
    assert "Left uncut 5 × 7000 mm Beam" in text
    assert "5 pieces left uncut" in text


def test_a_partial_plan_may_be_in_doubt_without_a_gap():
    text = words(plans.gate(status="feasible", uncut=(Cut(0, 1),)))
    assert "It may be possible to cut more." in text
    assert "gap" not in text


def test_no_plan_gives_the_reason():
    assert "Infeasible: no plan exists The stock runs out." in words(plans.infeasible())
    assert "No plan found Out of time." in words(plans.unknown())


def test_one_buy_list_keeps_materials_apart_and_extra_pieces_are_listed():
    pieces = [{"length": 6, "material": "oak"}, {"length": 4, "material": "ash", "max_quantity": 4}]
    order = {"stock": [{"length": 9, "cost": 2}], "pieces": pieces}
    text = words(plans.build(order, (0, 2, {1: 2}), (0, 1, {0: 1})))
    assert "Buy 1 × 9 mm oak cost 2 2 × 9 mm ash cost 4 Extra pieces made 3 × 4 mm ash" in text


@pytest.mark.parametrize("columns", range(24, 40))
def test_inches_are_fractions_that_never_break_across_lines(columns):
    text = shown(plans.bench(), columns)
    assert "3 × 27 3/4 in" in text
    assert "12 3/8 in" in text
    assert "27.75" not in text


def test_a_name_cannot_steer_the_terminal():
    text = shown(plans.named("a\x1b[2Jb\nc\u202e[bold]"))
    assert r"a\x1b[2Jb c\u202e[bold]" in text
    assert "\x1b" not in text


def test_an_ascii_terminal_gets_every_letter_spelled_out():
    assert r"S\u0142up" in shown(plans.named("Słup"), encoding="ascii")


def test_a_million_pieces_on_a_bar_are_one_block():
    assert "┼ 1000000 × 0.001 ┼" in shown(plans.crowded())


@settings(derandomize=True, max_examples=80, deadline=None, database=None)
@given(
    rows=st.lists(st.tuples(st.integers(1, 3000), st.integers(1, 60)), min_size=1, max_size=8),
    spare=st.integers(0, 5000),
    name=st.text("ab 中ł", max_size=150).map(lambda text: f"x{text}"),
    columns=st.sampled_from([40, 80, 120]),
    encoding=st.sampled_from(["utf-8", "ascii", "cp1252"]),
)
def test_no_line_is_wider_than_the_screen(rows, spare, name, columns, encoding):
    order = {
        "name": name,
        "stock": [{"length": sum(length * count for length, count in rows) + spare, "name": name}],
        "pieces": [{"length": length, "quantity": count, "name": name} for length, count in rows],
    }
    plan = plans.build(order, (0, 1, {row: count for row, (_, count) in enumerate(rows)}))
    assert max(map(cell_len, shown(plan, columns, encoding).splitlines())) == columns
