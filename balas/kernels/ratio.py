"""Glover and Zionts' ratio test: a row can be repaired, but only at too high a cost."""

from balas.kernels.compiled import kernel
from balas.kernels.layout import Search

EXACT_PRODUCT = 2.0**62
# Far more than the rounding of a product of two floats.
PRODUCT_MARGIN = 1 + 1e-12


@kernel
def product_at_least(a: int, b: int, c: int, d: int) -> bool:
    """Whether a·b ≥ c·d for sure, with none negative. Beyond int64, a near tie counts as no."""
    left, right = float(a) * float(b), float(c) * float(d)
    if max(left, right) < EXACT_PRODUCT:
        return a * b >= c * d
    return left >= right * PRODUCT_MARGIN


@kernel
def is_too_dear(search: Search, i: int) -> bool:
    """y_i (c_j / a_ij) ≥ z* − z_s for every helper j of the violated row, cross-multiplied."""
    row = search.rows[i]
    allowance = search.state.ceiling - search.state.cost
    for k in range(row.start, row.free_end):
        entry = search.by_row[k]
        search.state.work += 1
        if entry.value < 0:
            cost = search.columns[entry.column].cost
            if not product_at_least(-row.slack, cost, allowance, -entry.value):
                return False
    return True


@kernel
def fails_ratio_test(search: Search) -> bool:
    """The test at step 3, and (27a) at step 6."""
    for place in range(search.state.violated):
        if is_too_dear(search, search.violated[place]):
            if search.state.backtracked:
                search.counters.relation_27a += 1
            else:
                search.counters.ratio_test += 1
            return True
    return False
