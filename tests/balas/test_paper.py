"""Each idea of Balas and of Glover and Zionts, on a program small enough to follow by hand."""

import itertools

import numpy as np
import pytest

import balas
from balas import Options
from balas.expansion import expand, standard_form
from balas.kernels.ratio import product_at_least
from balas.model import build_model

published = Options.published


def cover(c, matrix, demand, options, **extras):
    """Minimise c·x with matrix·x ≥ demand."""
    return balas.solve(c, constraints=(matrix, demand, np.inf), options=options, **extras)


def knapsack(seed=0, size=18):
    rng = np.random.default_rng(seed)
    weights = rng.integers(5, 50, (3, size))
    c = -(weights.sum(axis=0) + rng.integers(0, 60, size))
    return {"c": c, "constraints": (weights, -np.inf, weights.sum(axis=1) // 2)}


def test_ceiling_set_excludes_variables_that_alone_reach_the_best_cost():
    result = cover([1, 1, 5, 6], [[1, 1, 1, 1]], 1, published(), cutoff=5, node_limit=1)
    assert result.counters["ceiling_set"] == 2


def test_idle_set_keeps_the_search_off_variables_that_help_no_violated_row():
    program = [1, 1, 5, 5], [[0, 0, 1, 1], [0, 0, -3, -3]], [1, -3]
    result = cover(*program, published(), node_limit=1)
    assert result.counters["idle_set"] == 2
    # Both helpers are in C after the same two backtracks, but only now is that the end.
    assert (
        cover(*program, published(reach_test=False, equality_case=False)).nodes
        < cover(*program, published(reach_test=False, equality_case=False, idle_set=False)).nodes
    )


def test_relation_22_closes_the_root_when_all_helpers_together_fall_short():
    result = cover([1, 1, 1], [[1, 1, 1]], 4, published())
    assert (result.status, result.nodes, result.counters["relation_22"]) == ("infeasible", 1, 1)
    # Without it: every subset of three variables, as a binary tree.
    assert cover([1, 1, 1], [[1, 1, 1]], 4, published(reach_test=False)).nodes == 15


def test_relation_27_closes_a_node_after_its_best_helper_is_cancelled():
    result = cover([1, 1, 1], [[5, 1, 1]], 3, published(ceiling_set=False))
    assert (result.fun, result.nodes) == (1, 3)
    assert (result.counters["cancelled"], result.counters["relation_27"]) == (1, 1)


def test_equality_case_enters_all_helpers_at_once():
    result = cover([1, 1, 1], [[1, 2, 3]], 6, published())
    assert (result.fun, result.nodes, result.counters["equality_case"]) == (3, 1, 3)
    assert cover([1, 1, 1], [[1, 2, 3]], 6, published(equality_case=False)).nodes == 7


def test_v_rule_takes_the_least_infeasibility_and_then_the_least_cost():
    # v = -2, 0, 0, -3: the second and third tie, and the third is cheaper.
    result = cover([1, 9, 8, 1], [[2, 2, 3, 1], [0, 2, 2, 0]], 2, published(), node_limit=2)
    assert result.x.tolist() == [0, 0, 1, 0]


def test_enlarged_set_excludes_a_variable_whose_cheapest_repair_is_too_dear():
    # Any two cost at least 3 + 4 = z*, though each alone is below it.
    program = [3, 4, 4, 4], [[1, 1, 1, 1]], 2
    result = cover(*program, published(enlarged_set="full"), cutoff=7)
    assert (result.status, result.nodes, result.counters["enlarged_set"]) == ("infeasible", 1, 4)
    assert cover(*program, published(), cutoff=7).nodes > 1


def test_enlarged_set_takes_a_feasible_neighbour_as_the_incumbent():
    result = cover([5, 3, 4], [[1, 1, 1]], 1, published(enlarged_set="full"))
    assert (result.x.tolist(), result.nodes) == ([0, 1, 0], 1)
    assert result.counters["lookahead_improvements"] >= 1


def test_enlarged_set_also_acts_after_a_backtrack():
    # With the first variable, z* is 2 + 4. Once it is cancelled, any two others cost 8.
    result = cover([2, 4, 4, 4], [[1, 1, 1, 1]], 2, published(enlarged_set="full"))
    assert (result.fun, result.nodes, result.counters["enlarged_set_after_backtrack"]) == (6, 3, 3)


@pytest.mark.parametrize("form", ["cheap", "full", "pairs"])
@pytest.mark.parametrize("cutoff", [None, 3])
def test_enlarged_set_looks_for_repairs_outside_the_candidates(form, cutoff):
    # Only x1 helps the violated row, and only x2 repairs what x1 breaks.
    for ceiling_set, equality_case, reach_test in itertools.product([False, True], repeat=3):
        options = published(
            enlarged_set=form,
            ceiling_set=ceiling_set,
            equality_case=equality_case,
            reach_test=reach_test,
        )
        constraints = [[-1, 0], [1, -1]], -np.inf, [-1, 0]
        result = balas.solve([1, 1], constraints=constraints, cutoff=cutoff, options=options)
        assert result.x.tolist() == [1, 1]


def test_cheap_form_adds_one_for_the_repair():
    options = published(enlarged_set="cheap")
    result = cover([2, 3, 6, 6], [[1, 1, 1, 1]], 2, options, cutoff=7, node_limit=1)
    assert result.counters["enlarged_set"] == 2


def test_cheap_form_adds_nothing_where_a_repair_can_be_free():
    options = published(enlarged_set="cheap", equality_case=False)
    assert cover([0, 1], [[1, 1]], 2, options, cutoff=2).fun == 1


def test_pair_form_sees_that_a_third_variable_is_needed():
    program = [3, 3, 3, 3, 4], [[1, 1, 1, 1, 1]], 3
    pairs = cover(*program, published(enlarged_set="pairs"), cutoff=9)
    assert (pairs.status, pairs.nodes) == ("infeasible", 1)
    assert pairs.counters["enlarged_pairs"] > 0
    assert cover(*program, published(enlarged_set="full"), cutoff=9).nodes > 1


def test_ratio_test_closes_the_root_exactly_when_the_best_rate_reaches_the_ceiling():
    # Ten units at the best rate, 3 for 5, cost 6.
    program = [3, 3, 4], [[5, 5, 4]], 10, published(ratio_test=True)
    closed = cover(*program, cutoff=6)
    assert (closed.status, closed.nodes, closed.counters["ratio_test"]) == ("infeasible", 1, 1)
    assert cover(*program, cutoff=7).fun == 6


def test_relation_27a_closes_a_node_after_the_best_rate_is_cancelled():
    result = cover([5, 2, 2, 2, 2], [[6, 2, 2, 2, 2]], 6, published(ratio_test=True))
    assert (result.fun, result.nodes, result.counters["relation_27a"]) == (5, 3, 1)


def test_cross_multiplication_is_exact_where_division_is_not_and_safe_beyond_int64():
    assert 49 * (1 / 49) < 1
    assert product_at_least(49, 1, 1, 49)
    assert not product_at_least(2**30 + 1, 2**30 - 1, 2**30, 2**30)
    assert not product_at_least(2**50 + 1, 2**50 - 1, 2**50, 2**50)
    assert product_at_least(2**51, 2**50, 2**50, 2**50)


def test_a_known_solution_as_starting_ceiling_saves_nodes():
    known = balas.solve(**knapsack()).x
    cold = balas.solve(**knapsack(), incumbent=known, options=published())
    warm = balas.solve(**knapsack(), incumbent=known, options=published(warm_start=True))
    assert warm.fun == cold.fun
    assert warm.nodes < cold.nodes
    assert cold.counters["starting_ceiling"] == 0 < warm.counters["starting_ceiling"]


def test_require_any_searches_only_points_that_use_one_of_the_variables():
    program = [1, 5, 7], [[1, 1, 1]], 1, published(ceiling_set=False, equality_case=False)
    result = cover(*program, require_any=[1, 2])
    assert (result.status, result.x.tolist()) == ("optimal", [0, 1, 0])
    assert result.counters["require_any"] > 0
    assert cover(*program, require_any=[1, 2], incumbent=[1, 0, 0]).x.tolist() == [1, 0, 0]


def test_two_stage_search_assigns_the_primary_variables_first():
    # Keeping the first primary and dropping the second lets a secondary finish for less.
    program = [2, 9, 3, 8], [[1, 0, 0, 1], [0, 1, 1, 1]], 1
    plain = {"ceiling_set": False, "equality_case": False}
    staged = published(two_stage=True, warm_start=True, **plain)
    # The nodes are the root, (1), (1, 1), (1, 0) and (1, 0) with the third variable.
    result = cover(*program, staged, incumbent=[1, 1, 0, 0], node_limit=5)
    assert result.x.tolist() == [1, 0, 1, 0]
    assert result.counters["first_stage_nodes"] == 2
    assert cover(*program, published(**plain), node_limit=2).x.tolist() == [0, 0, 0, 1]


def test_two_stage_search_prunes_primary_assignments_with_the_same_tests():
    known = balas.solve(**knapsack()).x
    options = published(two_stage=True, warm_start=True, surrogate=True)
    result = balas.solve(**knapsack(), incumbent=known, options=options)
    assert result.counters["first_stage_cuts"] > 0


@pytest.mark.parametrize("cost", [1, -1])
def test_binary_expansion_spells_each_value_exactly_once(cost):
    for span in range(35):
        model = build_model([cost], None, (-2, span - 2), None, None)
        expansion = expand(model, binary=True)
        program = standard_form(model, expansion, None, None, None)
        assert len(program.cost) == span.bit_length()
        spellings = [
            (expansion.point(bits)[0], bits.tolist())
            for bits in map(np.array, itertools.product([0, 1], repeat=span.bit_length()))
            if span and (program.entries.times(bits, len(program.limit)) <= program.limit).all()
        ] or [(-2, [])]
        assert sorted(value for value, _ in spellings) == list(range(-2, span - 1))
        assert all(expansion.bits(np.array([x])).tolist() == bits for x, bits in spellings)


def test_binary_expansion_needs_fewer_nodes_than_the_plain_sum():
    program = [3, 5], [[2, 3]], 13
    plain = cover(*program, published(), bounds=(0, 7))
    binary = cover(*program, published(binary_expansion=True), bounds=(0, 7))
    assert plain.fun == binary.fun == 5 * 3 + 1 * 5
    assert binary.nodes * 10 < plain.nodes
    assert binary.counters["variables_saved"] == 2 * (7 - 3)


def test_surrogate_closes_a_root_that_no_single_row_can():
    # Half of each edge of a pentagon adds up to "at least 2.5 corners".
    edges = np.eye(5, dtype=int) + np.roll(np.eye(5, dtype=int), 1, axis=1)
    for multipliers in (None, [0.5] * 5):
        result = cover(
            [1] * 5, edges, 1, published(surrogate=True), cutoff=3, multipliers=multipliers
        )
        assert (result.status, result.nodes, result.counters["surrogate"]) == ("infeasible", 1, 1)
        assert (result.counters["pivots"] == 0) == (multipliers is not None)
    assert cover([1] * 5, edges, 1, published(ratio_test=True), cutoff=3).nodes > 1


def test_multipliers_follow_the_usual_signs_and_the_callers_units():
    # max 0.3(x + y + z) with 0.5(x + y + z) ≤ 0.5: the dual is -0.6, and the bound -0.3.
    def nodes(dual):
        program = {"c": [-0.3] * 3, "constraints": ([[0.5] * 3], -np.inf, 0.5), "cutoff": -0.3}
        options = published(surrogate=True, ceiling_set=False)
        return balas.solve(**program, multipliers=[dual], options=options).nodes

    assert nodes(-0.6) == 1 < nodes(0.6)


def test_surrogate_counts_over_coverage_that_cannot_be_undone():
    # Every reduced cost is 0, but the last two columns overshoot the demand of 2.
    options = published(surrogate=True, reduced_cost_fixing=True, ceiling_set=False)
    result = cover([1, 1, 3, 4], [[1, 1, 3, 4]], 2, options, multipliers=[1], cutoff=3)
    assert (result.fun, result.counters["reduced_cost_fixing"]) == (2, 2)


def test_renewing_the_surrogate_saves_nodes():
    fixed = balas.solve(**knapsack(), options=published(surrogate=True))
    renewed = balas.solve(**knapsack(), options=published(surrogate=True, renew_surrogate=True))
    assert fixed.counters["renewals"] == 1 < renewed.counters["renewals"]
    assert renewed.fun == fixed.fun
    assert renewed.nodes < fixed.nodes


def test_presolve_removes_nonbinding_rows_and_extraneous_variables():
    # The second row always holds, and without it the last variable helps nothing.
    result = cover([2, 3, 1], [[1, 1, 0], [1, 1, 1]], [1, 0], published(presolve=True))
    assert result.x.tolist() == [1, 0, 0]
    assert (result.counters["nonbinding_rows"], result.counters["extraneous_variables"]) == (1, 1)


def test_propagation_fixes_a_variable_that_the_row_cannot_do_without():
    result = cover([1, 1, 1], [[5, 1, 1]], 3, published(propagation=True))
    assert (result.fun, result.nodes, result.counters["propagation"]) == (1, 1, 1)


def test_tightening_strengthens_the_surrogate():
    # 9x + 9y ≥ 1 allows x = 1/9 in the LP; x + y ≥ 1 does not.
    program = [20, 21], [[9, 9]], 1
    plain = {"surrogate": True, "ceiling_set": False}
    tight = cover(*program, published(tightening=True, **plain), cutoff=20)
    assert (tight.nodes, tight.counters["tightened_coefficients"]) == (1, 2)
    assert cover(*program, published(**plain), cutoff=20).nodes > 1


def test_fewest_rule_turns_to_the_rows_that_keep_failing():
    # Twelve harmless rows of two helpers each, and an impossible pair of rows over three more.
    # Always taking a row of two first would meet the contradiction 2**12 times.
    matrix = np.zeros((14, 27), int)
    matrix[:12, :24] = np.repeat(np.eye(12, dtype=int), 2, axis=1)
    matrix[12:, 24:] = [[2, 2, 2], [-2, -2, -2]]
    result = cover([1] * 27, matrix, [1] * 12 + [3, -3], published(branching="fewest"))
    assert result.status == "infeasible"
    assert result.nodes < 2**12
