"""Both knapsack methods against enumeration."""

import random

import numpy as np
import pytest

from cuttingstock.engine.core import columns
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.relaxation.duals import Duals
from cuttingstock.engine.relaxation.knapsack_method import KnapsackMethod
from cuttingstock.engine.relaxation.pricing import Pricer
from tests.engine.oracle import fitting_counts, random_problem

METHODS = pytest.mark.parametrize(
    "cells", [0, 1 << 18, 64], ids=["branch and bound", "dynamic programming", "a coarse table"]
)


def as_pattern(stock, counts):
    return Pattern(stock, tuple((item, count) for item, count in enumerate(counts) if count))


def random_pricing(seed, cells):
    """A pricer with a waste cap, subset rows and barred patterns, and all that it may offer."""
    rng, problem = random.Random(seed), random_problem(seed)
    items, longest = range(len(problem.sizes)), max(problem.capacities)
    max_waste = rng.choice([longest, longest, longest // 10, 0])
    allowed = [
        pattern
        for stock, room in enumerate(problem.capacities)
        for counts in fitting_counts(problem.sizes, problem.demands, room, problem.max_pieces)
        if problem.waste(pattern := as_pattern(stock, counts)) <= max_waste
    ]
    node = Node.root(problem)
    for pattern in rng.sample(allowed, rng.choice([0, len(allowed) // 2])):
        node = node.limiting(pattern, 0)
    triples = np.array([rng.sample(items, 3) for _ in range(rng.choice([0, 3]))], int).reshape(
        -1, 3
    )
    duals = Duals(
        np.array([rng.choice([0, rng.random(), size / longest]) for size in problem.sizes]),
        np.array([rng.random() / 3 for _ in triples]),
        np.array([rng.random() for _ in problem.costs]),
    )
    return Pricer(node, triples, max_waste, KnapsackMethod(cells), Budget(60)), duals, allowed


def value(pattern, values, penalties, triples):
    counts = dict(pattern.cuts)
    pairs = [sum(counts.get(item, 0) for item in triple) // 2 for triple in triples.tolist()]
    charged = sum(penalty * n for penalty, n in zip(penalties.tolist(), pairs, strict=True))
    return sum(values[item].item() * count for item, count in pattern.cuts) - charged


@METHODS
def test_pricing_gives_the_best_patterns_worth_and_only_improving_patterns(cells):
    for seed in range(250):
        pricer, duals, allowed = random_pricing(seed, cells)
        allowed = [pattern for pattern in allowed if pattern not in pricer.node.limits]
        found, proof = pricer.price(duals)
        for stock, worth in enumerate(proof.worths):
            own = [pattern for pattern in allowed if pattern.stock == stock]
            best = max([0, *(value(p, proof.values, proof.penalties, pricer.triples) for p in own)])
            assert best <= worth <= best + 2**58 * 1e-10, seed
        improving = {
            pattern
            for pattern in allowed
            if value(pattern, duals.items, duals.subsets, pricer.triples)
            > duals.bars[pattern.stock]
        }
        assert set(columns.unpack(found)) <= improving, seed
        assert bool(len(found.stocks)) == bool(improving), seed


@METHODS
def test_listing_misses_no_pattern_above_the_floor(cells):
    for seed in range(250):
        pricer, duals, allowed = random_pricing(seed, cells)
        _, proof = pricer.price(duals)
        floors = {stock: worth * (seed % 4) // 4 - 1 for stock, worth in enumerate(proof.worths)}
        listed = columns.unpack(pricer.list_above(proof, floors, 10_000, 10**7))
        above = {
            pattern
            for pattern in allowed
            if value(pattern, proof.values, proof.penalties, pricer.triples) > floors[pattern.stock]
        }
        if not proof.penalties.any():
            above = {p for p in above if not any(is_inside(p, other) for other in above - {p})}
        assert sorted(listed) == sorted(above), seed


def is_inside(pattern, other):
    counts = dict(other.cuts)
    return pattern.stock == other.stock and all(counts.get(i, 0) >= n for i, n in pattern.cuts)


def test_listing_gives_up_rather_than_return_a_part():
    problem = Problem(tuple(range(40, 20, -1)), (1,) * 20, (100,), (1,), (20,), 99)
    triples = np.empty((0, 3), np.int64)
    pricer = Pricer(Node.root(problem), triples, 100, KnapsackMethod(0), Budget(60))
    _, proof = pricer.price(Duals(np.full(20, 0.3), np.empty(0), np.ones(1)))
    assert len(pricer.list_above(proof, {0: -1}, 10_000, 10**7).stocks) > 100
    assert pricer.list_above(proof, {0: -1}, 100, 10**7) is None
    assert pricer.list_above(proof, {0: -1}, 10_000, 100) is None


def test_the_method_follows_the_shape_of_the_order():
    def uses_table(sizes, capacity):
        problem = Problem(tuple(sizes), (9,) * len(sizes), (capacity,), (1,), (999,), 10**6)
        return KnapsackMethod.suited_to(problem).cells > 0

    assert uses_table([50, 30, 20], 100)
    assert uses_table(range(400_000, 200_000, -2000), 10**6)
    assert not uses_table([500_001, 300_001, 200_001], 10**6)
    assert not uses_table(range(2000, 1000, -10), 10**6)
