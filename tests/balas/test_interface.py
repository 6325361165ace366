"""What `balas.solve` accepts, what it refuses, and how it stops."""

import doctest
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

import balas
from balas import ModelError, Options
from balas.counters import COUNTERS

C = [-5, -4, -3]
A = np.array([[4, 3, 2], [1, 0, 0]])
LOWER, UPPER = [-np.inf, 0], [6, 1]
NAN = float("nan")


@pytest.mark.parametrize(
    "constraints",
    [
        LinearConstraint(A, LOWER, UPPER),
        LinearConstraint(sparse.csr_array(A), LOWER, UPPER),
        (A, LOWER, UPPER),
        (A.tolist(), LOWER, UPPER),
        (A, np.array(LOWER), np.array(UPPER)),
        ([4, 3, 2], 0, 6),
        ([4, 3, 2], [0], [6]),
        (sparse.csc_matrix(A.astype(np.uint8)), 0, UPPER),
        (sparse.coo_array(([1, 3, 3, 2, 0], ([0, 0, 0, 0, 1], [0, 0, 1, 2, 2]))), 0, 6),
        (sparse.csc_array(([1, 3, 3, 2], [0, 0, 0, 0], [0, 2, 3, 4])), 0, 6),
        (A, np.iinfo(np.int64).min, [6, np.iinfo(np.int64).max]),
        (A, -1e300, [6.9, 1e300]),
        [LinearConstraint(A[0], ub=6), (A[1], 0, 1)],
        [(A, 0, 9), (A, 0, 6), (A, 0, 7)],
        [([4, 3, 2], 0, 6)],
        (-A[0], -6),
    ],
)
def test_constraints_come_in_every_form_that_milp_takes(constraints):
    result = balas.solve(C, constraints=constraints, bounds=Bounds(0, 1), integrality=1)
    assert (result.status, result.x.tolist(), result.fun) == ("optimal", [1, 0, 1], -8)


def test_fractional_bounds_round_inwards():
    assert balas.solve([1, -1], bounds=(-2.5, 3.5)).x.tolist() == [-2, 3]
    assert balas.solve([1], bounds=(0.2, 0.8)).status == "infeasible"


def test_a_program_may_have_no_variables():
    assert balas.solve([]).fun == 0
    assert balas.solve([], constraints=(np.zeros((1, 0)), 1, 2)).status == "infeasible"


def test_decimals_and_fractions_are_exact():
    result = balas.solve([-0.1] * 4, constraints=([0.1] * 4, 0, 0.3))
    assert (result.x.sum(), result.fun) == (3, -0.3)
    thirds = balas.solve([1, 1], constraints=([1 / 3, 1 / 7], 1, 1), bounds=(0, 9))
    assert thirds.x.tolist() == [3, 0]
    assert balas.solve([-1, -1], constraints=([0.5, 0.5000001], 0, 1)).fun == -1
    assert balas.solve([0.1, 0.2], bounds=(1, 1), cutoff=0.3).status == "infeasible"


@pytest.mark.parametrize("size", [1e-12, 1, 1e9])
def test_irrational_coefficients_give_the_enumerated_optimum(size):
    rng = np.random.default_rng(0)
    points = np.indices([2] * 10).reshape(10, -1).T
    for _ in range(20):
        c, matrix = rng.normal(size=10) * size, rng.normal(size=(3, 10)) * size
        limit = matrix @ points[rng.integers(1024)]
        best = (points[(points @ matrix.T <= limit + 1e-12 * size).all(axis=1)] @ c).min()
        program = {"c": c, "constraints": (matrix, -np.inf, limit)}
        result = balas.solve(**program)
        assert result.fun == pytest.approx(best, rel=1e-12, abs=0)
        assert balas.solve(**program, cutoff=result.fun).status == "infeasible"
        assert balas.solve(**program, cutoff=result.fun + 1e-9 * size).fun == result.fun


@pytest.mark.parametrize(
    "options", [None, Options.published(ratio_test=True, enlarged_set="pairs")]
)
def test_integers_beyond_the_precision_of_floats_stay_exact(options):
    rng = np.random.default_rng(0)
    points = np.indices([2] * 7).reshape(7, -1).T
    for _ in range(40):
        c, row = 2**55 + rng.integers(0, 5, (2, 7))
        demand = row @ points[rng.integers(128)]
        result = balas.solve(c, constraints=(row, demand, np.inf), options=options)
        assert result.fun == (points[points @ row >= demand] @ c).min()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": [1, NAN, 1]}, "c is NaN at index 1"),
        ({"c": [[1, 2], [3, 4]]}, "c has shape (2, 2)"),
        ({"c": ["a", "b", "c"]}, "c must be an array of real numbers"),
        ({"c": [2**58, 2**58, 1]}, "the objective can reach 5.76e+17, which would overflow"),
        ({"c": [10**30, 1, 1]}, "overflow"),
        ({"c": [-(2**63), 1, 1]}, "overflow"),
        ({"integrality": [1, 0, 1]}, "variable 1 is continuous"),
        ({"integrality": [1, 1, 3], "names": "xyz"}, "variable z is semi-integer"),
        ({"names": ["x"]}, "names has 1 entries"),
        ({"bounds": Bounds(0, [1, 1, np.inf])}, "variable 2 is unbounded"),
        ({"bounds": (0, [1, 1e30, 1])}, "variable 1 can reach"),
        ({"bounds": (0, [1, NAN, 1])}, "bounds.ub is NaN at index 1"),
        ({"bounds": (0, [1, 1])}, "bounds.ub has shape (2,)"),
        ({"bounds": 5}, "bounds must be"),
        ({"bounds": (0, 10**7), "options": Options.published()}, "too wide a range"),
        ({"constraints": ([[1, 2]], 0, 1)}, "constraints.A has shape (1, 2), but c has 3"),
        ({"constraints": [(A, 0, 1), ([1, NAN, 1], 0, 1)]}, "[1].A is NaN in row 0, column 1"),
        ({"constraints": (A, [0, 0, 0], 1)}, "constraints.lb has shape (3,)"),
        ({"constraints": ([[0, 0, 0], [2**60, 1, 1]], 0, 1)}, "constraint row 1 can reach"),
        ({"constraints": (np.sqrt([2, 3, 5]), 0, 1), "bounds": (0, 10**9)}, "row 0 cannot be"),
        ({"constraints": "A"}, "constraints must be"),
        ({"incumbent": [1, 1, 0]}, "incumbent is infeasible: it violates constraint row 0"),
        ({"incumbent": [0, 2, 0]}, "variable 1 is 2, outside its bounds"),
        ({"incumbent": [0, 0, 0.5]}, "variable 2 is 0.5, not an integer"),
        ({"incumbent": [0]}, "incumbent has shape (1,)"),
        ({"require_any": [3]}, "require_any has 3"),
        ({"require_any": [True, False, True]}, "require_any must be a list of indexes"),
        ({"multipliers": [1]}, "multipliers has shape (1,)"),
        ({"multipliers": [1, np.inf]}, "multipliers is infinite at index 1"),
        ({"cutoff": NAN}, "cutoff is nan"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"node_limit": "5"}, "node_limit is '5'"),
        ({"options": {}}, "options must be"),
        ({"should_stop": True}, "should_stop must be"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ModelError, match=re.escape(message)):
        balas.solve(**{"c": C, "constraints": (A, LOWER, UPPER)} | arguments)


def test_a_misspelt_option_lists_the_choices():
    with pytest.raises(ModelError, match="option branching is 'few': choose from 'pseudocost'"):
        Options(branching="few")


def endless():
    """Random equalities with a known point: no tree search finishes this."""
    rng = np.random.default_rng(0)
    matrix, known = rng.integers(0, 100, (8, 70)), rng.integers(0, 2, 70)
    constraints = matrix, matrix @ known, matrix @ known
    return {"c": rng.integers(1, 9, 70), "constraints": constraints}, known


@pytest.mark.parametrize(
    "limit",
    [{"node_limit": 0}, {"node_limit": 2010}, {"time_limit": 0}, {"time_limit": 0.05}],
    ids=str,
)
def test_a_limit_returns_the_best_point_and_claims_no_proof(limit):
    program, known = endless()
    without = balas.solve(**program, **limit)
    assert (without.status, without.x, without.finished) == ("unknown", None, False)
    assert without.nodes == limit.get("node_limit", without.nodes)
    result = balas.solve(**program, **limit, incumbent=known)
    assert (result.status, result.x.tolist()) == ("feasible", known.tolist())


@pytest.mark.parametrize("name", ["time_limit", "node_limit", "cutoff"])
@pytest.mark.parametrize("cost", [-2, -2.5])
def test_a_limit_too_large_for_a_float_is_no_limit(name, cost):
    result = balas.solve([cost], **{name: 10**400})
    assert (result.status, result.fun) == ("optimal", cost)


def test_should_stop_is_obeyed_the_first_time_that_it_says_so():
    answers = iter([False, False, False, True])
    result = balas.solve(**endless()[0], should_stop=lambda: next(answers))
    assert (result.status, result.interrupted) == ("unknown", False)
    assert result.nodes > 0


def test_ctrl_c_returns_the_best_point_and_restores_the_handler():
    program, known = endless()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = balas.solve(
            **program, incumbent=known, should_stop=lambda: signal.raise_signal(signal.SIGINT)
        )
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.status, result.interrupted) == ("feasible", True)


def test_other_threads_can_solve():
    results = []
    thread = threading.Thread(target=lambda: results.append(balas.solve(C)))
    thread.start()
    thread.join()
    assert results[0].fun == -12


def test_heavy_modules_load_only_when_they_are_needed():
    script = """
import sys, balas, balas.cli
assert not {"numba", "scipy", "highspy"} & set(sys.modules)
balas.solve([1, 1], constraints=([[1, 1]], 1, 2))
assert not {"scipy.optimize", "highspy", "cuttingstock"} & set(sys.modules)
"""
    balas.compile_kernels()
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(balas.solver) == (0, 2)


def test_the_manual_names_every_option_and_counter_and_only_real_code():
    root = Path(__file__).parents[2]
    manual = (root / "docs/balas.md").read_text("utf-8")
    assert [name for name in (*vars(Options()), *COUNTERS) if f"`{name}" not in manual] == []
    tests = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("*.py"))
    assert [
        name for name in re.findall(r"`(test_\w+)`", manual) if f"def {name}(" not in tests
    ] == []
    functions = re.findall(r"`([\w/]+\.py):(\w+)`", manual)
    assert functions
    for file, name in functions:
        assert f"def {name}(" in (root / "balas" / file).read_text("utf-8")
