"""Find violated subset rows (Jepsen, Petersen, Spoorendonk and Pisinger, 2008)."""

from cuttingstock.engine.compiled import Floats, Ints, inner, kernel


@kernel
def violated_triples(
    odd: Floats, parity: Ints, least: float, shared: Floats, triples: Ints, violations: Floats
) -> int:
    """Write the triples of items whose row the LP solution violates by more than `least`.

    odd[i, p] is pattern p's LP count if it holds an odd number of item i, else 0. Where a
    triple's demand is odd, its row says that at least one bar holds an odd number of its pieces.
    """
    count_shared(odd, shared)
    items, written = len(parity), 0
    for i in range(items):
        for j in range(i + 1, items):
            if shared[i, j] == 0:
                continue
            for k in range(items):
                # A triple with several sharing pairs is met once, at its first.
                seen = (k < j and shared[i, k] > 0) or (k < i and shared[j, k] > 0)
                if seen or k in (i, j) or (parity[i] + parity[j] + parity[k]) % 2 == 0:
                    continue
                odd_bars = shared[i, i] + shared[j, j] + shared[k, k]
                odd_bars -= 2 * (shared[i, j] + shared[i, k] + shared[j, k])
                if odd_bars < 1 - least:
                    odd_bars += 4 * odd_in_all(odd[i], odd[j], odd[k])
                if odd_bars < 1 - least and written < len(violations):
                    triples[written, 0], triples[written, 1], triples[written, 2] = i, j, k
                    violations[written] = 1 - odd_bars
                    written += 1
    return written


@inner
def count_shared(odd: Floats, shared: Floats) -> None:
    """Add to shared[i, j] the counts of the patterns that are odd in both items."""
    for i in range(len(odd)):
        for p in range(odd.shape[1]):
            if odd[i, p] > 0:
                for j in range(len(odd)):
                    shared[i, j] += odd[j, p]


@inner
def odd_in_all(first: Floats, second: Floats, third: Floats) -> float:
    total = 0.0
    for p in range(len(first)):
        total += min(first[p], second[p], third[p])
    return total
