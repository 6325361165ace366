"""Lower bounds that need no LP: values for the items under which no bar can be worth much."""

from typing import NamedTuple

import numpy as np

from cuttingstock.engine.core.problem import Problem

# Fekete and Schepers' functions are tried for bars divided into up to this many parts.
MOST_PARTS = 12


class Valuation(NamedTuple):
    """A value for each item, and the most that a bar of each stock can be worth."""

    values: list[int]
    worths: list[int]


def valuations(problem: Problem) -> list[Valuation]:
    by_length = Valuation(list(problem.sizes), list(problem.capacities))
    return [by_length, _by_count(problem), _by_rounding(problem)]


def _by_count(problem: Problem) -> Valuation:
    """Each piece is worth 1, and a bar as many of the shortest as it holds."""
    worths = []
    for room in problem.capacities:
        pieces = 0
        for size, demand in zip(reversed(problem.sizes), reversed(problem.demands), strict=True):
            fitting = min(demand, room // size)
            pieces, room = pieces + fitting, room - fitting * size
            if fitting < demand or pieces >= problem.max_pieces:
                break
        worths.append(min(pieces, problem.max_pieces))
    return Valuation([1] * len(problem.sizes), worths)


def _by_rounding(problem: Problem) -> Valuation:
    """Apply the most promising dual feasible function of Fekete and Schepers (2001).

    The function never falls and is superadditive, so pieces that fit in a bar are together worth
    no more than the bar's own length is.
    """
    longest = max(problem.capacities)
    parts, ignored_below = _best_rounding(problem, longest)

    def value(size: int) -> int:
        if size < ignored_below:
            return 0
        size = longest if size > longest - ignored_below else size
        whole, remainder = divmod(size * parts, longest)
        return size if parts == 1 else whole * longest if remainder else size * (parts - 1)

    return Valuation([*map(value, problem.sizes)], [*map(value, problem.capacities)])


def _best_rounding(problem: Problem, longest: int) -> tuple[int, int]:
    """Choose the function's parameters by an estimate in floats."""
    sizes, demands = np.array(problem.sizes, np.int64), np.array(problem.demands, dtype=float)
    parts = np.arange(1, MOST_PARTS + 1, dtype=np.int64)[:, None]
    scaled = sizes * parts.astype(float) / longest
    rounded = np.floor(scaled) / np.maximum(parts - 1, 1)
    shares = np.where((parts == 1) | (scaled == np.floor(scaled)), sizes / longest, rounded)
    before = np.zeros((MOST_PARTS, len(sizes) + 1))
    before[:, 1:] = np.cumsum(shares * demands, axis=1)
    pieces_before = np.concatenate([[0], demands.cumsum()])

    thresholds = np.append(sizes[sizes <= longest // 2], (longest + 1) // 2)
    full = np.searchsorted(-sizes, thresholds - longest)
    counted = np.searchsorted(-sizes, -thresholds, side="right")
    bars = pieces_before[full] + before[:, counted] - before[:, full]
    row, column = np.unravel_index(bars.argmax(), bars.shape)
    return int(row) + 1, int(thresholds[column])
