"""The unbounded knapsack, for every exact total."""

from cuttingstock.engine.compiled import Ints, kernel

UNREACHED = -(1 << 61)


@kernel
def fill_totals(sizes: Ints, values: Ints, best: Ints) -> None:
    """Set best[t] to the greatest value of items whose sizes add up to t, or far below 0."""
    for total in range(len(best)):
        best[total] = UNREACHED if total else 0
    for item in range(len(sizes)):
        before, after, value = (
            best[: max(0, len(best) - sizes[item])],
            best[sizes[item] :],
            values[item],
        )
        for total in range(len(before)):
            after[total] = max(after[total], before[total] + value)
