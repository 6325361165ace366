"""Patterns as the flat arrays that kernels and the LP work on."""

from collections.abc import Collection

import numpy as np

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.kernels.knapsack import Patterns


def integers(values: object) -> Ints:
    return np.array(values, dtype=np.int64)


def blank(patterns: int, entries: int) -> Patterns:
    """Return room for a kernel to write patterns in."""
    stocks, starts = np.zeros(patterns, np.int64), np.zeros(patterns + 1, np.int64)
    return Patterns(stocks, starts, np.empty(entries, np.int64), np.empty(entries, np.int64))


def pack(patterns: Collection[Pattern]) -> Patterns:
    return Patterns(
        integers([pattern.stock for pattern in patterns]),
        integers([0, *(len(pattern.cuts) for pattern in patterns)]).cumsum(),
        integers([item for pattern in patterns for item, _ in pattern.cuts]),
        integers([count for pattern in patterns for _, count in pattern.cuts]),
    )


def head(packed: Patterns, count: int) -> Patterns:
    end = packed.starts[count]
    stocks, starts = packed.stocks[:count], packed.starts[: count + 1]
    return Patterns(stocks, starts, packed.items[:end], packed.counts[:end])


def unpack(packed: Patterns) -> list[Pattern]:
    starts = packed.starts.tolist()
    cuts = list(zip(packed.items.tolist(), packed.counts.tolist(), strict=True))
    return [
        Pattern(stock, tuple(sorted(cuts[starts[p] : starts[p + 1]])))
        for p, stock in enumerate(packed.stocks.tolist())
    ]


def join(first: Patterns, second: Patterns) -> Patterns:
    return Patterns(
        np.concatenate([first.stocks, second.stocks]),
        np.concatenate([first.starts, second.starts[1:] + first.starts[-1]]),
        np.concatenate([first.items, second.items]),
        np.concatenate([first.counts, second.counts]),
    )


def select(packed: Patterns, keep: np.ndarray) -> Patterns:
    """Return the patterns where the mask is true."""
    lengths = np.diff(packed.starts)
    entries = np.repeat(keep, lengths)
    starts = np.concatenate([[0], lengths[keep].cumsum()])
    return Patterns(packed.stocks[keep], starts, packed.items[entries], packed.counts[entries])


def owners(packed: Patterns) -> Ints:
    """Return the pattern of each entry."""
    return np.repeat(np.arange(len(packed.stocks), dtype=np.int64), np.diff(packed.starts))


def per_pattern(operation: np.ufunc, packed: Patterns, entries: np.ndarray) -> np.ndarray:
    """Reduce one value an entry to one a pattern. No pattern may be empty."""
    return operation.reduceat(entries, packed.starts[:-1]) if len(entries) else entries


def totals(packed: Patterns, per_item: np.ndarray) -> np.ndarray:
    """Return what each pattern's pieces add up to."""
    return per_pattern(np.add, packed, per_item[packed.items] * packed.counts)


def most_repeats(packed: Patterns, most: Ints) -> Ints:
    """Return how often each pattern can be cut without making more than `most`."""
    return per_pattern(np.minimum, packed, most[packed.items] // packed.counts)
