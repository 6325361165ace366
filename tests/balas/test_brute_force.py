"""Whatever the options, the answer is that of plain enumeration."""

import itertools
from dataclasses import fields
from typing import get_args

import numpy as np
import pytest

import balas
from balas import Options

CHOICES = {field.name: get_args(field.type) or (False, True) for field in fields(Options)}


def random_options(rng):
    return Options(**{name: of[rng.integers(len(of))] for name, of in CHOICES.items()})


def random_program(rng):
    """Rows of every sense around a random point; some are shifted so that none satisfies them."""
    columns, rows = rng.integers(1, 10), rng.integers(0, 6)
    lower, upper = np.zeros(columns, int), np.ones(columns, int)
    if rng.random() < 0.5:
        wide = min(columns, 3)
        lower[:wide] = rng.integers(-3, 2, wide)
        upper[:wide] = lower[:wide] + rng.integers(0, 7, wide)
    c = rng.integers(rng.choice([-9, 0, 1]), 10, columns) * rng.choice([1, 1, 6])
    matrix = rng.integers(rng.choice([-6, 0]), 7, (rows, columns))
    matrix *= rng.random((rows, columns)) < 0.7
    middle = matrix @ rng.integers(lower, upper + 1) + (rng.random(rows) < 0.15) * 3
    lb = np.where(rng.random(rows) < 0.6, middle - rng.integers(0, 3, rows), -np.inf)
    ub = np.where(rng.random(rows) < 0.5, middle + rng.integers(0, 3, rows), np.inf)
    return {"c": c, "constraints": (matrix, lb, ub), "bounds": (lower, upper)}


def feasible_points(program):
    (matrix, lb, ub), (lower, upper) = program["constraints"], program["bounds"]
    points = np.indices(upper - lower + 1).reshape(len(lower), -1).T + lower
    sums = points @ matrix.T
    return points[((sums >= lb) & (sums <= ub)).all(axis=1)]


def assert_best_of(result, points, c):
    assert result.finished
    if len(points) == 0:
        assert (result.status, result.x, result.fun) == ("infeasible", None, None)
    else:
        assert (result.status, result.fun) == ("optimal", (points @ c).min())
        assert (points == result.x).all(axis=1).any()
        assert result.x @ c == result.fun


@pytest.mark.parametrize("seed", range(4))
def test_random_options_give_the_enumerated_optimum(seed):
    rng = np.random.default_rng(seed)
    statuses = set()
    for _ in range(200):
        program = random_program(rng)
        points = feasible_points(program)
        for options in (None, Options.published(), *(random_options(rng) for _ in range(4))):
            result = balas.solve(**program, options=options)
            assert_best_of(result, points, program["c"])
            statuses.add(result.status)
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("seed", range(4))
def test_incumbent_restriction_cutoff_and_any_multipliers_combine(seed):
    rng = np.random.default_rng(100 + seed)
    for _ in range(600):
        program = random_program(rng)
        c, points, extras = program["c"], feasible_points(program), {}
        wanted = points
        if rng.random() < 0.5:
            extras["require_any"] = required = rng.integers(len(c), size=rng.integers(0, 3))
            wanted = points[(points > program["bounds"][0])[:, required].any(axis=1)]
        if len(points) and rng.random() < 0.6:
            extras["incumbent"] = points[rng.integers(len(points))]
            wanted = np.vstack([wanted, extras["incumbent"]])
        if len(points) and rng.random() < 0.4:
            extras["cutoff"] = (points @ c).min() + rng.choice([-1, 0, 0.5, 1, 7])
            wanted = wanted[wanted @ c < extras["cutoff"]]
        if rng.random() < 0.6:
            size = rng.choice([1e-12, 0.3, 1, 1, 1e9, 1e300])
            extras["multipliers"] = rng.normal(size=len(program["constraints"][0])) * size
        assert_best_of(balas.solve(**program, **extras, options=random_options(rng)), wanted, c)


def test_every_combination_of_the_papers_options_gives_the_enumerated_optimum():
    rng = np.random.default_rng(7)
    programs = [random_program(rng) for _ in range(97)]
    cases = itertools.cycle([(program, feasible_points(program)) for program in programs])
    later = {"reduced_cost_fixing", "propagation", "tightening", "cover_cuts", "branching"}
    names = [name for name in CHOICES if name not in later]
    for values in itertools.product(*(CHOICES[name] for name in names)):
        program, points = next(cases)
        options = vars(random_options(rng)) | dict(zip(names, values, strict=True))
        known = points[-1] if len(points) else None
        result = balas.solve(**program, incumbent=known, options=Options(**options))
        assert_best_of(result, points, program["c"])
