from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from cuttingstock.engine.core.problem import Pattern
from cuttingstock.order import Order, Piece, Stock
from cuttingstock.planning.naming import name_patterns
from cuttingstock.planning.scaling import scale

BAR = Stock(Fraction(100))


def named(pieces, solution, stock=(BAR,)):
    """Name a solution, check that it is the same plan, and return it as plain tuples."""
    order = Order(tuple(stock), tuple(Piece(Fraction(size), *rest) for size, *rest in pieces))
    scaled = scale(order, None, range(len(pieces)))
    patterns = name_patterns(order, scaled, solution)
    made, used = Counter(), Counter()
    for pattern in patterns:
        used[pattern.stock] += pattern.count
        lengths = [order.pieces[cut.piece].length for cut in pattern.pieces]
        assert pattern.count > 0
        assert lengths
        assert lengths == sorted(lengths, reverse=True)
        load = sum(order.pieces[cut.piece].length * cut.count for cut in pattern.pieces)
        assert load <= stock[pattern.stock].length
        for cut in pattern.pieces:
            assert cut.count > 0
            made[cut.piece] += cut.count * pattern.count
    assert all(p.quantity <= made[row] <= p.most for row, p in enumerate(order.pieces))
    assert all(s.on_hand is None or used[row] <= s.on_hand for row, s in enumerate(stock))
    assert used.total() <= sum(solution.values())
    assert len({(pattern.stock, pattern.pieces) for pattern in patterns}) == len(patterns)
    for pattern in patterns:
        for cut in pattern.pieces:
            assert made[cut.piece] - pattern.count < order.pieces[cut.piece].quantity
    return [(p.stock, p.count, [(cut.piece, cut.count) for cut in p.pieces]) for p in patterns]


def shares(chance, total, parts):
    marks = sorted(chance.sample(range(1, total), min(parts, total) - 1))
    return [high - low for low, high in zip([0, *marks], [*marks, total], strict=True)]


@pytest.mark.parametrize("most_bars", [4, 10**8])
def test_every_row_gets_its_quantity_and_no_needless_extra(most_bars):
    for seed in range(300):
        chance = Random(seed)
        solution = {}
        for _ in range(chance.randint(1, 4)):
            cuts = tuple((item, chance.randint(1, 3)) for item in range(3))
            solution[Pattern(0, cuts)] = chance.randint(1, most_bars)
        pieces = []
        for item, length in enumerate([12, 10, 7]):
            total = sum(pattern.cuts[item][1] * bars for pattern, bars in solution.items())
            for share in shares(chance, total, chance.randint(1, 4)):
                slack = chance.choice([0, 0, 1, 3])
                pieces.append((length, max(1, share - slack), share + chance.randint(0, slack)))
        chance.shuffle(pieces)
        rack = shares(chance, sum(solution.values()), chance.randint(1, 3))
        named(pieces, solution, [Stock(Fraction(100), quantity=bars) for bars in rack])


def test_rows_of_equal_length_share_a_pattern_without_a_split():
    assert named([(30, 4), (30, 8)], {Pattern(0, ((0, 3),)): 4}) == [(0, 4, [(0, 1), (1, 2)])]


def test_patterns_go_whole_to_rows_when_the_first_guess_would_split_one():
    # 10 = 4 + 3 + 3 and 7 = 5 + 2, though 5 divides 10.
    runs = [5, 4, 3, 3, 2]
    solution = {Pattern(0, ((0, 1), (other, 1))): bars for other, bars in enumerate(runs, 1)}
    others = [(40 - other, bars) for other, bars in enumerate(runs)]
    assert len(named([(50, 10), (50, 7), *others], solution)) == 5


def test_an_extra_piece_stays_only_where_it_saves_a_pattern():
    both, alone = Pattern(0, ((0, 1), (1, 1))), Pattern(0, ((0, 1),))
    assert named([(60, 3), (30, 2, 3)], {both: 3}) == [(0, 3, [(0, 1), (1, 1)])]
    assert named([(60, 4), (30, 2, 3)], {both: 3, alone: 1}) == [
        (0, 2, [(0, 1)]),
        (0, 2, [(0, 1), (1, 1)]),
    ]


def test_offcuts_go_first_then_the_rack_then_new_bars():
    length, cost = Fraction(100), Fraction(5)
    stock = [Stock(length, cost), Stock(length, cost, 2), Stock(length, cost, offcut=True)]
    for bars, expected in [(1, {2: 1}), (2, {1: 1, 2: 1}), (5, {0: 2, 1: 2, 2: 1})]:
        patterns = named([(60, bars)], {Pattern(0, ((0, 1),)): bars}, stock)
        assert {row: count for row, count, _ in patterns} == expected


def test_thousands_of_rows_of_one_length_give_a_plan_of_linear_size():
    chance = Random(1)
    per_bar, bars, rows = 1000, 10**8, 3000
    pieces = [(Fraction(1, 10), share) for share in shares(chance, per_bar * bars, rows)]
    patterns = named(pieces, {Pattern(0, ((0, per_bar),)): bars})
    assert sum(len(cuts) for _, _, cuts in patterns) < 20 * rows
