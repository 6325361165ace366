"""Programs beyond enumeration, against scipy's milp, with the rarer paths forced."""

import numpy as np
import pytest
from scipy.optimize import milp

import balas
from balas import Options, covers, strategy, tree


def mixed_program(seed):
    """Knapsack, covering and equality rows around a feasible point."""
    rng = np.random.default_rng(seed)
    columns = 30
    matrix = rng.integers(-9, 40, (8, columns)) * (rng.random((8, columns)) < 0.4)
    upper = rng.choice([1, 1, 1, 1, 2, 5], columns)
    middle = matrix @ rng.integers(0, upper + 1)
    lb = np.where(np.arange(8) < 4, middle, -np.inf)
    ub = np.where(np.arange(8) > 2, middle, np.inf)
    c = rng.integers(-30, 60, columns)
    return {"c": c, "constraints": (matrix, lb, ub), "bounds": (0, upper)}


@pytest.fixture(scope="module")
def solved():
    programs = [mixed_program(seed) for seed in range(16)]
    return [(p, round(milp(**p, integrality=1, options={"mip_rel_gap": 0}).fun)) for p in programs]


def check(solved, options=None):
    results = [balas.solve(**program, options=options) for program, _ in solved]
    assert [(r.status, r.fun) for r in results] == [("optimal", best) for _, best in solved]
    return results


def test_defaults_agree_with_milp(solved):
    check(solved)


def test_search_with_cover_cuts_agrees_with_milp(solved, monkeypatch):
    monkeypatch.setattr(strategy, "NODES_BEFORE_CUTS", 1)
    assert sum(result.counters["cover_cuts"] for result in check(solved)) > 0
    assert not any(r.counters["cover_cuts"] for r in check(solved, Options(cover_cuts=False)))


def test_programs_too_large_for_the_tableau_take_root_weights_from_highs(solved, monkeypatch):
    unweighted = sum(result.nodes for result in check(solved[:3], Options(surrogate=False)))
    monkeypatch.setattr(tree, "LARGEST_TABLEAU", 0)
    results = check(solved[:3])
    assert not any(result.counters["pivots"] for result in results)
    assert sum(result.nodes for result in results) < unweighted


def test_a_node_resumes_wherever_a_slice_ends(solved, monkeypatch):
    monkeypatch.setattr(tree, "SLICE_WORK", 50)
    check(solved[:6])


def test_a_first_dive_keeps_the_optimum(solved, monkeypatch):
    monkeypatch.setattr(strategy, "SLOW_LP_CELLS", 0)
    check(solved)


def test_a_large_program_has_a_point_before_its_first_lp():
    rng = np.random.default_rng(0)
    matrix = rng.random((150, 2000)) < 0.03
    result = balas.solve(rng.integers(1, 99, 2000), constraints=(matrix, 1, np.inf), node_limit=100)
    assert (result.status, result.counters["pivots"]) == ("feasible", 0)
    assert (matrix @ result.x >= 1).all()


def test_the_same_program_gives_the_same_search(solved):
    first, second = check(solved), check(solved)
    assert [(r.x.tolist(), r.counters) for r in first] == [
        (r.x.tolist(), r.counters) for r in second
    ]


def test_cover_cuts_keep_every_integer_point_and_cut_off_the_fractional_one():
    rng = np.random.default_rng(0)
    points = np.indices([2] * 9).reshape(9, -1).T
    found = 0
    for _ in range(2000):
        values = rng.integers(1, 30, 9) * rng.choice([1, 1, -1], 9)
        point = np.clip(rng.random(9) * 2 - 0.5, 0, 1)
        limit = int(values @ point)
        if cut := covers.row_cut(np.arange(9), values, limit, point):
            found += 1
            assert (
                points[points @ values <= limit][:, cut.columns] @ cut.values <= cut.limit
            ).all()
            assert point[cut.columns] @ cut.values > cut.limit
    assert found > 200
