"""Each way of proving, alone, against a brute force."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.mix import Mix
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Problem
from cuttingstock.engine.method import Search
from cuttingstock.engine.proof.dominance import sure_bars
from cuttingstock.engine.proof.listing import Listing
from cuttingstock.engine.proof.quick_bounds import valuations
from cuttingstock.engine.proof.tree import Tree
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.search.rounding import Finisher
from tests.engine.oracle import fitting_counts, problem_optimum, random_problem


def bare_search(problem, lp="highs"):
    """A search with no greedy plan and no quick bound."""
    return Search(Ledger(problem), [], lp, Budget(60))


def proved_cost(ledger):
    assert ledger.closed
    return math.inf if ledger.incumbent is None else ledger.problem.cost(ledger.incumbent)


def test_the_mix_bound_is_the_cheapest_mix_of_bars():
    for seed in range(300):
        rng = random.Random(seed)
        stocks = range(rng.randint(1, 4))
        least = [rng.choice([0, 0, 1]) for _ in stocks]
        most = [low + rng.randint(0, 4) for low in least]
        costs, worths = ([rng.randint(0, 30) for _ in stocks] for _ in range(2))
        need, money = rng.randint(0, 150), rng.randint(0, 150)
        mixes = [
            (sum(costs[k] * bars[k] for k in stocks), sum(worths[k] * bars[k] for k in stocks))
            for bars in itertools.product(*(range(least[k], most[k] + 1) for k in stocks))
        ]
        cheapest = min((cost for cost, worth in mixes if worth >= need), default=None)
        mix = Mix(tuple(costs), tuple(least), tuple(most))
        assert mix.least_cost(worths, need) == cheapest, seed
        assert cheapest is None or mix.least_cost(worths, need, search=False) <= cheapest
        most_worth, _ = mix.most_worth(worths, money)
        assert all(worth <= most_worth for cost, worth in mixes if cost <= money), seed


def test_no_pattern_is_worth_more_than_a_quick_bound_says():
    for problem in map(random_problem, range(200)):
        for values, worths in valuations(problem):
            for room, worth in zip(problem.capacities, worths, strict=True):
                for counts in fitting_counts(
                    problem.sizes, problem.demands, room, problem.max_pieces
                ):
                    assert sum(v * n for v, n in zip(values, counts, strict=True)) <= worth


def test_some_optimal_plan_holds_the_sure_bars():
    fixed = 0
    for seed in range(400):
        problem = random_problem(seed)
        if sure := sure_bars(problem):
            fixed += 1
            node = Node.root(problem).fixing(sure)
            rest = replace(problem, demands=tuple(node.demands.tolist()), supplies=node.mix.most)
            assert node.fixed_cost + problem_optimum(rest) == problem_optimum(problem), seed
    assert fixed > 20


def test_the_bound_holds_in_every_round_and_with_subset_rows():
    with_rows = 0
    for seed in range(600):
        problem = random_problem(seed)
        optimum, search = problem_optimum(problem), bare_search(problem)
        bounds = []
        for _ in range(4):
            solved = search.generation.relax(
                search.root, 0, after_round=lambda state, seen=bounds: seen.append(state.bound)
            )
            if not solved:
                break
            rows = subset_rows.violated_rows(search.root.lp.counts, search.root.node.demands)
            with_rows += len(rows) > 0
            search.master.add_subset_rows(rows)
        assert max([*bounds, search.root.bound]) <= optimum, seed
    assert with_rows > 20


@pytest.mark.parametrize("with_rows", [False, True])
def test_listing_alone_finds_and_proves_the_optimum(with_rows):
    for seed in range(150):
        problem = random_problem(seed)
        optimum, search = problem_optimum(problem), bare_search(problem)
        ledger, root = search.ledger, search.root
        if optimum == math.inf or not root.node.demands.any():
            continue
        # The narrowest gap that still holds the optimum is where a lost pattern would show.
        ledger.cutoff = optimum + 1
        assert search.generation.relax(root, 0)
        if with_rows:
            search.master.add_subset_rows(
                subset_rows.violated_rows(root.lp.counts, root.node.demands)
            )
            assert search.generation.relax(root, 0)
        assert search.listing.settle(root, effort=100), seed
        assert ledger.incumbent is not None, seed
        assert problem.cost(ledger.incumbent) == optimum, seed


@pytest.mark.parametrize(
    "problem",
    [
        Problem((9, 4, 3), (100, 6, 3), (14, 10, 11), (0, 1, 2), (109, 109, 109), max_pieces=2),
        Problem((8, 4, 3), (100, 3, 5), (13, 11), (0, 1), (108, 108), max_pieces=2),
    ],
)
def test_listing_keeps_a_plan_that_takes_more_free_bars_than_there_are_pieces(problem):
    search = bare_search(problem)
    assert search.generation.relax(search.root, 0)
    assert search.listing.settle(search.root, effort=1)
    assert search.ledger.cutoff == 0


def test_listing_proves_nothing_if_the_ledger_refuses_its_plan(monkeypatch):
    search = bare_search(Problem((5, 4, 3), (1, 1, 1), (9, 8), (3, 2), (3, 3), max_pieces=9))
    assert search.generation.relax(search.root, 0)
    with monkeypatch.context() as patch:
        patch.setattr(Ledger, "offer", lambda *_: False)
        assert not search.listing.settle(search.root, effort=1)
    assert search.listing.settle(search.root, effort=1)
    assert search.ledger.cutoff == 4  # 5 + 3, and 4


@pytest.mark.parametrize(("lp", "seeds"), [("highs", range(200)), ("scipy", range(200, 240))])
def test_branch_and_price_alone_ends_optimal_or_infeasible(lp, seeds, monkeypatch):
    monkeypatch.setattr(Finisher, "by_balas", lambda *_: None)
    monkeypatch.setattr(Listing, "settle", lambda *_: False)
    branched = 0
    for seed in seeds:
        problem = random_problem(seed)
        search = bare_search(problem, lp)
        tree = Tree(search.root, search.generation, search.finisher, search.listing)
        tree.run(rounds=1)
        branched += not search.ledger.closed
        tree.run(rounds=10_000)
        assert proved_cost(search.ledger) == problem_optimum(problem), seed
    assert branched > len(seeds) / 10
