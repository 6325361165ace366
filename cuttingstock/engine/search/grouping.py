"""Smaller problems that stand for one with too many lengths for the LP.

Near lengths form a group. With each group as long as its shortest member, any bound holds for
the real pieces. With each as long as its longest, any plan has room for them.
"""

from collections import Counter, deque
from dataclasses import dataclass, replace

from cuttingstock.engine.core.problem import Pattern, Problem, Solution

# A piece just over a half, a third or a quarter of the bar is worth far more than one just under.
STEEP_PARTS = 5
BISECTIONS = 24


@dataclass(frozen=True)
class Grouping:
    problem: Problem
    groups: list[range]  # of items

    @classmethod
    def into(cls, problem: Problem, most_groups: int) -> "Grouping":
        """Group the items so that each group misstates about the same total length."""
        spread = (problem.sizes[0] - problem.sizes[-1]) * sum(problem.demands)
        fine, coarse = 0.5, spread + 1.0
        for _ in range(BISECTIONS):
            middle = (fine * coarse) ** 0.5
            if len(_groups(problem, middle)) > most_groups:
                fine = middle
            else:
                coarse = middle
        return cls(problem, _groups(problem, coarse))

    def shortened(self) -> Problem:
        return self._with_sizes([self.problem.sizes[group[-1]] for group in self.groups])

    def lengthened(self) -> Problem:
        return self._with_sizes([self.problem.sizes[group[0]] for group in self.groups])

    def with_real_pieces(self, solution: Solution) -> Solution:
        """Fill the places in an exact solution of the lengthened problem."""
        demands = list(self.problem.demands)
        queues = [deque(item for item in group if demands[item]) for group in self.groups]
        real: Counter[Pattern] = Counter()
        for pattern, bars in solution.items():
            while bars:
                cuts = [cut for g, n in pattern.cuts for cut in _first(queues[g], n, demands)]
                repeats = min(bars, *(demands[item] // count for item, count in cuts))
                for item, count in cuts:
                    demands[item] -= repeats * count
                real[Pattern(pattern.stock, tuple(cuts))] += repeats
                bars -= repeats
        return dict(real)

    def _with_sizes(self, sizes: list[int]) -> Problem:
        demands = (sum(self.problem.demands[item] for item in group) for group in self.groups)
        return replace(self.problem, sizes=tuple(sizes), demands=tuple(demands))


def _groups(problem: Problem, most_error: float) -> list[range]:
    sizes, longest = problem.sizes, max(problem.capacities)
    starts, pieces = [0], 0
    for item, size in enumerate(sizes):
        pieces += problem.demands[item]
        first = sizes[starts[-1]]
        is_steep = longest // first < min(STEEP_PARTS, longest // size)
        if is_steep or pieces * (first - size) > most_error:
            starts.append(item)
            pieces = problem.demands[item]
    return [range(*ends) for ends in zip(starts, [*starts[1:], len(sizes)], strict=True)]


def _first(queue: deque[int], pieces: int, demands: list[int]) -> list[tuple[int, int]]:
    """Return the next pieces of a group that are still to be cut."""
    while not demands[queue[0]]:
        queue.popleft()
    cuts = []
    for item in queue:
        cuts.append((item, min(pieces, demands[item])))
        pieces -= demands[item]
        if pieces <= 0:
            break
    return cuts
