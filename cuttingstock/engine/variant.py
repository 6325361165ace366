"""The one place that says what fits a bar, and which of the method's shortcuts hold.

This class is the plain order: square pieces, whose sizes alone decide. Every other variant is a
folder with a subclass, and may only bar patterns whose sizes fit. So a bound that counts sizes
holds for all of them.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.relaxation.pricing import Pricer
from cuttingstock.engine.search.greedy import fill_bars

if TYPE_CHECKING:
    from cuttingstock.engine.tidying.mitres import MitreCheck


class Recutting(NamedTuple):
    """The variant as tidying's kernel sees it."""

    capacities: Sequence[int]
    barred_wastes: Sequence[range] = ()  # for each stock, if there are any
    check: "MitreCheck | None" = None


class Variant:
    @property
    def sizes_decide(self) -> bool:
        """Whether any piece can take the place of a longer one."""
        return True

    @property
    def pieces_come_off(self) -> bool:
        """Whether a pattern still fits when a piece is taken off it."""
        return True

    @property
    def longer_bars_serve(self) -> bool:
        """Whether a pattern fits every bar of at least its own bar's capacity."""
        return True

    def fits(self, problem: Problem, pattern: Pattern) -> bool:
        """Whether a pattern whose sizes fit can be cut."""
        return True

    def pricers(self, problem: Problem) -> Callable[..., Pricer]:
        """Return a maker of pricers for the problem's nodes."""
        return Pricer

    def greedy(self, node: Node, effort: int, budget: Budget) -> Solution | None:
        """Cut the node's open demand, or return None if that is not easily done."""
        return fill_bars(node, effort, budget)

    def of_items(self, items: Sequence[int]) -> "Variant":
        """Return the variant for just those items, in that sequence."""
        return self

    def lengths(self, problem: Problem, kerf: int) -> list[int]:
        """Return each item's own length. `kerf` is what a capacity holds beyond its length."""
        return [size - kerf for size in problem.sizes]

    def yields(self, problem: Problem, kerf: int) -> list[int]:
        """Bound the total of those lengths on one bar of each stock."""
        return [capacity - kerf for capacity in problem.capacities]

    def recutting(self, problem: Problem, most: Sequence[int]) -> Recutting:
        return Recutting(problem.capacities)

    def polished(self, problem: Problem, solution: Solution, budget: Budget) -> Solution:
        """Return a solution with as many bars and patterns that is quicker to saw."""
        return solution

    def poses(
        self, problem: Problem, pattern: Pattern, few_changes: bool, budget: Budget
    ) -> Sequence[int]:
        """Return how the pieces lie, one after another; nothing where any way will do."""
        return ()


PLAIN = Variant()
