import math
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.tidying import bounds, release_free_bars, tidy

GOALS = ["patterns", "leftover"]


@pytest.fixture
def short_searches(monkeypatch):
    monkeypatch.setattr("cuttingstock.engine.tidying.UNIT_WORK", 200_000)


def tidied(problem, solution, goal="patterns", most=None, budget=None):
    """Tidy a solution, and check that the result is a plan that costs no more."""
    most = most or problem.demands
    budget = budget or Budget(math.inf)
    if goal == "none":
        result = release_free_bars(problem, solution, budget)
    else:
        result = tidy(problem, solution, goal=goal, most=most, kerf=0, budget=budget)
    used = Counter()
    for pattern, bars in result.items():
        used[pattern.stock] += bars
        items, counts = zip(*pattern.cuts, strict=True)
        assert list(items) == sorted(set(items))
        assert min(bars, *counts) > 0
        assert sum(counts) <= problem.max_pieces
        assert problem.waste(pattern) >= 0
    assert all(bars <= problem.supplies[stock] for stock, bars in used.items())
    for demand, made, limit in zip(problem.demands, problem.made(result), most, strict=True):
        assert demand <= made <= limit
    assert problem.cost(result) <= problem.cost(solution)
    assert free_bars(problem, result) <= free_bars(problem, solution)
    return result


def free_bars(problem, solution):
    return sum(bars for pattern, bars in solution.items() if not problem.costs[pattern.stock])


def longest(problem, solution):
    return max(map(problem.waste, solution))


def pattern_of(stock, counts):
    return Pattern(stock, tuple((item, count) for item, count in enumerate(counts) if count))


def cheapest_plans(problem, most):
    """List every plan of the least cost by brute force."""
    patterns = [
        (pattern_of(stock, counts), counts)
        for counts in product(*(range(limit + 1) for limit in most))
        for stock in range(len(problem.costs))
        if 0 < sum(counts) <= problem.max_pieces and problem.waste(pattern_of(stock, counts)) >= 0
    ]

    @cache
    def complete(made, supplies):
        short = [item for item, count in enumerate(made) if count < problem.demands[item]]
        if not short:
            return 0, {()}
        least, plans = math.inf, set()
        for pattern, counts in patterns:
            after = tuple(map(sum, zip(made, counts, strict=True)))
            left = tuple(bars - (stock == pattern.stock) for stock, bars in enumerate(supplies))
            if counts[short[0]] and min(left) >= 0 and all(map(int.__le__, after, most)):
                cost, rests = complete(after, left)
                cost += problem.costs[pattern.stock]
                if cost < least:
                    least, plans = cost, set()
                if cost == least:
                    plans.update(tuple(sorted((pattern, *rest))) for rest in rests)
        return least, plans

    _, plans = complete((0,) * len(most), problem.supplies)
    return [dict(Counter(plan)) for plan in sorted(plans)]


@cache
def small_case(seed):
    """A problem, its limits, an untidy cheapest plan and all cheapest plans on fewest free bars."""
    chance = Random(seed)
    sizes = tuple(sorted(chance.sample(range(2, 13), 3), reverse=True))
    demands = tuple(chance.randint(1, 4) for _ in sizes)
    most = tuple(demand + chance.choice([0, 0, 1, 2]) for demand in demands)
    stocks = [(chance.randint(12, 24), 2, sum(demands))]
    for _ in range(chance.randint(0, 2)):
        stocks.append((chance.randint(6, 30), chance.choice([0, 0, 1, 2, 3]), chance.randint(1, 3)))
    problem = Problem(sizes, demands, *zip(*stocks, strict=True), chance.choice([2, 3, 99, 99]))
    plans = cheapest_plans(problem, most)
    exact = [plan for plan in plans if tuple(problem.made(plan)) == demands]
    start = max(exact, key=lambda plan: (free_bars(problem, plan), len(plan)))
    fewest = min(free_bars(problem, plan) for plan in plans)
    return problem, most, start, [plan for plan in plans if free_bars(problem, plan) == fewest]


SEEDS = range(120)


def test_no_more_free_bars_are_used_than_brute_force_needs():
    released = 0
    for problem, _, start, plans in map(small_case, SEEDS):
        result = tidied(problem, start, "none")
        assert free_bars(problem, result) == free_bars(problem, plans[0])
        released += result != start
    assert released > 10


def test_patterns_then_extras_then_leftover_match_brute_force():
    for problem, most, start, plans in map(small_case, SEEDS):
        ranks = [
            (free_bars(problem, plan), len(plan), sum(problem.made(plan)))
            for plan in [tidied(problem, start, "patterns", most), *plans]
        ]
        assert ranks[0] == min(ranks[1:]), problem


def test_leftover_then_patterns_match_brute_force():
    for problem, most, start, plans in map(small_case, SEEDS):
        ranks = [
            (free_bars(problem, plan), -longest(problem, plan), len(plan), sum(problem.made(plan)))
            for plan in [tidied(problem, start, "leftover", most), *plans]
        ]
        assert ranks[0] == min(ranks[1:]), problem


def test_no_cheapest_plan_beats_a_bound():
    for problem, most, start, plans in map(small_case, SEEDS):
        cost = problem.cost(start)
        assert bounds.fewest_patterns(problem, most, cost) <= min(map(len, plans))
        assert bounds.fewest_free_bars(problem, cost) <= free_bars(problem, plans[0])
        assert bounds.longest_waste(problem, start) >= max(longest(problem, p) for p in plans)


def test_the_leftover_is_gathered_once_the_patterns_are_few():
    # Two bars need two patterns here, and 50 + 30 + 20 fills one of them.
    problem = Problem((50, 40, 30, 20), (1, 1, 1, 1), (100,), (1,), (4,), 9)
    start = {pattern_of(0, (1, 0, 0, 1)): 1, pattern_of(0, (0, 1, 1, 0)): 1}
    assert longest(problem, tidied(problem, start)) == 60


def test_another_mix_of_the_same_cost_can_save_a_pattern():
    problem = Problem((10,), (10,), (60, 50, 40), (6, 5, 4), (10, 10, 10), 99)
    start = {pattern_of(0, [6]): 1, pattern_of(2, [4]): 1}
    assert tidied(problem, start) == {pattern_of(1, [5]): 2}


def test_a_billion_free_bars_are_gathered():
    problem = Problem((3, 2), (10**9, 10**9), (10,), (0,), (2 * 10**9,), 99)
    start = {pattern_of(0, (1, 0)): 10**9, pattern_of(0, (0, 1)): 10**9}
    assert free_bars(problem, tidied(problem, start, "none")) == 5 * 10**9 // 10


def random_plan(chance, capacity, most_bars, top_cost, items=5, patterns=6):
    """A problem made from a random plan, which need not be the cheapest."""
    sizes = sorted({chance.randint(capacity // 12, capacity // 3) for _ in range(items)})[::-1]
    capacities = capacity, capacity - 1, capacity * 2 // 3
    solution = Counter()
    for index in range(max(patterns, len(sizes))):
        stock, counts = chance.randrange(3), Counter([index % len(sizes)])
        for item in chance.choices(range(len(sizes)), k=4):
            if sum(sizes[other] for other in counts.elements()) + sizes[item] <= capacities[stock]:
                counts[item] += 1
        solution[Pattern(stock, tuple(sorted(counts.items())))] += chance.randint(1, most_bars)
    demands, supplies = [0] * len(sizes), [chance.choice([0, 2, most_bars]) for _ in capacities]
    for pattern, bars in solution.items():
        supplies[pattern.stock] += bars
        for item, count in pattern.cuts:
            demands[item] += count * bars
    costs = top_cost, top_cost - 1, chance.choice([0, 1, top_cost // 2])
    problem = Problem(tuple(sizes), tuple(demands), capacities, costs, tuple(supplies), 5)
    return problem, dict(solution)


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("capacity", [100, 2**61 - 1])
@pytest.mark.parametrize("most_bars", [5, 10**9])
@pytest.mark.parametrize("top_cost", [6, 2**60, 10**30])
@pytest.mark.usefixtures("short_searches")
def test_huge_lengths_quantities_and_costs_give_a_valid_plan(goal, capacity, most_bars, top_cost):
    for seed in range(3):
        problem, start = random_plan(Random(seed), capacity, most_bars, top_cost)
        tidied(problem, start, goal, [demand * (1 + seed) for demand in problem.demands])


def test_one_unit_too_long_does_not_fit_though_a_float_cannot_tell():
    half = 2**59
    problem = Problem((half + 1, half), (1, 1), (2 * half,), (0,), (2,), 9)
    assert len(tidied(problem, {pattern_of(0, (1, 0)): 1, pattern_of(0, (0, 1)): 1})) == 2


def test_a_planted_plan_of_three_patterns_is_found_again():
    sizes = (470, 410, 330, 290, 230, 170, 130)
    planted = [(11, (1, 0, 0, 1, 1, 0, 0)), (7, (0, 1, 1, 0, 0, 0, 2)), (4, (0, 0, 1, 0, 1, 2, 0))]
    bars = [Counter(dict(enumerate(counts))) for runs, counts in planted for _ in range(runs)]
    demands = tuple(sum(bar[item] for bar in bars) for item in range(7))
    problem = Problem(sizes, demands, (1050,), (1,), (99,), 99)
    chance = Random(0)
    for _ in range(3000):
        one, other = chance.sample(bars, 2)
        given, taken = chance.choice(list(one.elements())), chance.choice(list(other.elements()))
        if sum(sizes[item] for item in one.elements()) - sizes[given] + sizes[taken] > 1050:
            continue
        if sum(sizes[item] for item in other.elements()) + sizes[given] - sizes[taken] <= 1050:
            one.subtract([given])
            one.update([taken])
            other.subtract([taken])
            other.update([given])
    start = Counter(pattern_of(0, [bar[item] for item in range(7)]) for bar in bars)
    assert len(start) > 6
    assert len(tidied(problem, dict(start))) <= 3


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.usefixtures("short_searches")
def test_a_large_order_gives_the_same_plan_twice(goal):
    problem, start = random_plan(Random(1), 10**6, 3, 6, items=300)
    assert list(tidied(problem, start, goal).items()) == list(tidied(problem, start, goal).items())


class Countdown(Budget):
    """Runs out after that many looks."""

    def __init__(self, looks):
        super().__init__(math.inf)
        self.looks = looks

    def spent(self):
        self.looks -= 1
        return self.looks < 0


@pytest.mark.parametrize("goal", GOALS)
def test_a_spent_budget_ends_the_search_with_the_best_plan_so_far(goal):
    problem, start = random_plan(Random(2), 1000, 9, 6, items=20, patterns=30)
    assert tidied(problem, start, goal, budget=Countdown(0)) == start
    assert tidied(problem, start, goal, budget=Countdown(3)) != start


def test_an_empty_order_stays_empty():
    for goal in [*GOALS, "none"]:
        assert tidied(Problem((), (), (), (), (), 1), {}, goal) == {}
