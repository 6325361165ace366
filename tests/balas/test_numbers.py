"""Arbitrary floats and long integers, against brute force in exact fractions."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.sparse import csr_array

import balas
from balas.kernels import layout

BESIDE_A_FRACTION = 56.08897794259091
LONG = 2**53 + 1  # the first integer that no float holds
TOLERANCE = Fraction(1, 2**34)  # above the manual's N × 2⁻⁴⁰ for these sizes


def exact(values, x):
    return sum(Fraction(value) * int(count) for value, count in zip(values, x, strict=True))


def test_a_float_that_lies_beside_a_fraction_loses_no_point():
    limit = BESIDE_A_FRACTION - 56
    result = balas.solve([1, 1], constraints=([[BESIDE_A_FRACTION, -56]], limit, limit))
    assert (result.status, result.x.tolist()) == ("optimal", [1, 1])


def random_row(rng, size):
    """Whole numbers or decimals, of which some are arbitrary or a few floats off."""
    row = np.round(rng.uniform(-99, 99, size), rng.choice([0, 0, 1, 3]))
    odd = rng.integers(size)
    if rng.random() < 0.7:
        row[odd] = rng.uniform(-1, 1) - row[odd - 1]  # so that the terms all but cancel
    else:
        row[odd] *= 1 + rng.integers(-3, 4) * 2.0**-52
    return row * rng.choice([1, 1, 1, 1e-6, 1e6, 2.0**44])


@pytest.mark.parametrize("seed", range(8))
def test_a_planted_point_is_never_lost_and_no_exact_point_is_cheaper(seed):
    rng = np.random.default_rng(seed)
    for _ in range(120):
        size = rng.integers(2, 5)
        c, row = random_row(rng, size), random_row(rng, size)
        planted = rng.integers(0, 3, size)
        limit = rng.choice([row @ planted, float(exact(row, planted))])
        lower = rng.choice([limit, -np.inf])
        result = balas.solve(c, constraints=([row], lower, limit), bounds=(0, 2))
        assert result.status == "optimal"
        points = product(range(3), repeat=size)
        feasible = [x for x in points if float(lower) <= exact(row, x) <= float(limit)]
        best = min(exact(c, x) for x in [planted, *feasible])
        assert exact(c, result.x) <= best + TOLERANCE * exact(abs(c), [2] * size)
        room = TOLERANCE * exact(abs(row), [2] * size)
        assert lower <= exact(row, result.x) + room and exact(row, result.x) - room <= limit


def test_a_point_that_costs_just_the_cutoff_is_not_below_it():
    rng = np.random.default_rng(0)
    for cost in [BESIDE_A_FRACTION, *rng.uniform(56, 56.1, 200)]:
        assert balas.solve([cost, -56], bounds=(1, 1), cutoff=cost - 56).status == "infeasible"


def test_a_half_beside_a_large_whole_number_is_not_dropped():
    limit = 2.0**50 + 0.5
    assert balas.solve([1], constraints=([limit], limit, np.inf)).fun == 1
    assert balas.solve([1, 1], constraints=([limit, -(2.0**50)], 0.5, 0.5), bounds=(1, 1)).fun == 2


def test_halves_stay_exact_beside_a_big_m():
    result = balas.solve([-1, 9], constraints=([0.5, -1e13], -np.inf, 1.499), bounds=(0, [5, 1]))
    assert result.x.tolist() == [2, 0]


@pytest.mark.parametrize(("limit", "taken"), [(LONG - 1, 0), (LONG, 1)])
@pytest.mark.parametrize(
    "constraints",
    [
        lambda limit: ([[LONG, 0], [0, 0.5]], -np.inf, [limit, 0.5]),
        lambda limit: ([[LONG, 0], [0, 1]], -np.inf, [limit, np.inf]),
        lambda limit: ([[-LONG, 0.0], [0, 0.5]], [np.int64(-limit), 0.25], np.inf),
        lambda limit: [([[LONG, 0]], 0, limit), ([[0, 0.5]], 0, 0.5)],
        lambda limit: [(csr_array([[LONG, 0]]), 0, limit), (csr_array([[0, 0.5]]), 0, 0.5)],
    ],
)
def test_long_integers_stay_exact_beside_floats_in_other_rows(constraints, limit, taken):
    assert balas.solve([-1, -1], constraints=constraints(limit)).x.tolist() == [taken, 1]


def test_long_integers_stay_exact_beside_floats_in_costs_bounds_and_incumbents():
    assert balas.solve([LONG, 2.0], bounds=(1, 1)).fun == LONG + 2
    bounds = ([LONG, 0.5], [LONG, 1.5])
    assert balas.solve([1, 1], bounds=bounds, incumbent=[LONG, 1.0]).x.tolist() == [LONG, 1]
    with pytest.raises(balas.ModelError, match="outside its bounds"):
        balas.solve([1, 1], bounds=bounds, incumbent=[LONG - 1, 1.0])


@pytest.mark.parametrize(
    "arguments",
    [
        {"c": [LONG, np.nan]},
        {"c": [1, 1], "bounds": (0, [LONG, np.inf])},
        {"c": [1, 1], "constraints": ([LONG, np.inf], 0, 1)},
        {"c": [1, 1], "constraints": (np.eye(2), 0, [LONG, np.nan])},
    ],
)
def test_bad_numbers_are_refused_beside_long_integers_too(arguments):
    with pytest.raises(balas.ModelError):
        balas.solve(**arguments)


def test_no_field_of_a_record_is_hidden_when_the_kernels_run_as_python():
    """A field called `size` would read as numpy's own 1, and the weights would overflow."""
    records = [kind for kind in vars(layout).values() if isinstance(kind, np.dtype)]
    fields = {name for record in records for name in record.names}
    assert fields and not fields & set(dir(np.record))
