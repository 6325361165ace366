"""`clamp`, `max_scrap` and `max_lengths`. Every solve also passes `verify`."""

import itertools
from collections import Counter

import pytest

from cuttingstock import Order, solve
from tests.engine.mitres import oracle as mitre_oracle
from tests.engine.rules.oracle import best_outcome, random_order

TIDYING = ("patterns", "leftover", "rack", "none")


def planned(data, **options):
    return solve(Order.from_dict(data), **options)


@pytest.mark.parametrize(("lp", "seeds"), [("highs", range(400)), ("scipy", range(400, 440))])
def test_small_orders_agree_with_enumeration(lp, seeds):
    statuses = Counter()
    for seed in seeds:
        data = random_order(seed)
        uncut, cost = best_outcome(data)
        plan = planned(data, lp=lp, tidy=TIDYING[seed % 4])
        expected = ("infeasible", None) if uncut else ("optimal", cost)
        assert (plan.status, plan.cost) == expected, seed
        statuses[plan.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > len(seeds) // 10


def test_a_partial_plan_keeps_the_rules_and_cuts_the_most():
    for seed in range(1000, 1200):
        data = random_order(seed)
        plan = planned(data, partial=True, tidy=TIDYING[seed % 4])
        uncut = sum(data["pieces"][cut.piece]["length"] * cut.count for cut in plan.uncut)
        assert (plan.status, uncut, plan.cost) == ("optimal", *best_outcome(data)), seed


def test_the_clamp_limits_the_pieces_but_stays_in_the_leftover():
    data = {"clamp": 250, "min_offcut": 200, "stock": [{"length": 6000, "cost": 1}]}
    plan = planned(data | {"pieces": [{"length": 2875, "quantity": 2}]})
    assert (plan.cost, plan.totals.kept) == (1, 250)
    assert planned(data | {"pieces": [{"length": 2876, "quantity": 2}]}).cost == 2


def test_a_piece_that_is_the_whole_bar_needs_no_clamp():
    data = {"clamp": 250, "kerf": 3, "stock": [{"length": 6000, "cost": 1}]}
    assert planned(data | {"pieces": [6000, 6000, 1000]}).cost == 3
    mitred = {"length": 1000, "angles": [45, 45]}
    assert planned(data | {"pieces": [6000, mitred, mitred], "depth": 50}).cost == 2
    plan = planned(data | {"pieces": [5900]})
    assert plan.status == "infeasible" and "clamp" in plan.message


def test_with_mitres_the_clamp_costs_what_an_end_trim_does():
    for seed in range(25):
        data = mitre_oracle.random_order(seed)
        bars = [{key: bar[key] for key in bar.keys() - {"trim"}} for bar in data["stock"]]
        data |= {"stock": bars, "trim": {"start": 1, "end": 0}}
        clamped = planned(data | {"clamp": 3})
        trimmed = planned(data | {"trim": {"start": 1, "end": 3}})
        assert (clamped.status, clamped.cost) == (trimmed.status, trimmed.cost), seed


def test_with_mitres_one_length_costs_what_the_best_one_alone_does():
    for seed in range(25):
        data = mitre_oracle.random_order(seed)
        bars = [{"length": length, "cost": length + seed % 5} for length in (47, 58, 66)]
        alone = [planned(data | {"stock": [bar]}).cost for bar in bars]
        plan = planned(data | {"stock": bars, "max_lengths": 1})
        assert plan.cost == min(filter(None, alone)), seed


def test_extra_pieces_fill_a_narrow_set_and_no_more_are_made():
    pieces = [{"length": 400, "quantity": 2}, {"length": 190, "quantity": 0, "max_quantity": 9}]
    plan = planned({"max_scrap": 20, "stock": [1000], "pieces": pieces})
    assert [(row.length, row.total) for row in plan.rows()] == [(400, 2), (190, 1)]


def test_too_much_scrap_is_named_as_the_cause_with_cures_that_work():
    data = {"max_scrap": 20, "stock": [1000], "pieces": [{"length": 330, "quantity": 5}]}
    message = planned(data).message
    assert "max_scrap of 20 mm" in message
    assert "a max_quantity of 6 for 330 mm" in message  # two bars of three
    assert "raise max_scrap to 340 mm" in message  # the second bar has two


def test_too_few_lengths_are_named_as_the_cause():
    stock = [{"length": length, "quantity": 1} for length in (3000, 4000)]
    message = planned({"max_lengths": 1, "stock": stock, "pieces": [2900, 3900]}).message
    assert "max_lengths of 1; there is one with 2 lengths" in message


def test_stock_that_runs_out_is_not_blamed_on_a_rule():
    stock = [{"length": 1000, "quantity": 1}]
    assert "runs out" in planned({"max_scrap": 20, "stock": stock, "pieces": [990] * 2}).message


def test_a_choice_of_lengths_says_what_one_length_would_cost():
    stock = [{"length": "4 m to 7 m by 1 m", "cost": "10/m"}]
    pieces = [{"length": 4000, "quantity": 2}, {"length": 7000, "quantity": 3}]
    plan = planned({"max_lengths": 2, "stock": stock, "pieces": pieces})
    (single,) = plan.single_lengths
    assert (plan.cost, single.cost, single.proved) == (2 * 40 + 3 * 70, 5 * 70, True)
    assert plan.order.stock[single.stock].length == 7000


def test_many_lengths_agree_with_trying_every_pair():
    bars = [{"length": length, "cost": length} for length in range(9000, 14001, 500)]
    rows = zip((7158, 6396, 4411, 3080, 2250), (2, 12, 7, 9, 4), strict=True)
    data = {"kerf": 4, "pieces": [{"length": length, "quantity": n} for length, n in rows]}
    pairs = itertools.combinations(bars, 2)
    best = min(planned(data | {"stock": pair}, tidy="none").cost for pair in pairs)
    plan = planned(data | {"stock": bars, "max_lengths": 2})
    assert (plan.status, plan.cost) == ("optimal", best)


def test_each_material_keeps_its_own_rules():
    pieces = [{"length": 2900, "quantity": 2, "material": name} for name in ("held", "free")]
    data = {"stock": [{"length": 6000, "cost": 1}], "materials": {"held": {"clamp": 300}}}
    assert planned(data | {"pieces": pieces}).cost == 3
