"""What mitres change in the method."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.mitres.greedy import fill_mitred_bars
from cuttingstock.engine.mitres.pricing import mitre_pricers
from cuttingstock.engine.mitres.sequencer import FINAL_STEPS, QUICK_STEPS, Mitres, new_sequencing
from cuttingstock.engine.mitres.swaps import fewer_changes
from cuttingstock.engine.relaxation.pricing import Pricer
from cuttingstock.engine.tidying.mitres import MitreCheck
from cuttingstock.engine.variant import Recutting, Variant


@dataclass(frozen=True)
class Mitred(Variant):
    """Sizes may repeat, and a sequence that fits may be missed."""

    mitres: Mitres

    @property
    def sizes_decide(self) -> bool:
        return False

    def fits(self, problem: Problem, pattern: Pattern) -> bool:
        return self.mitres.fits(problem, pattern)

    def pricers(self, problem: Problem) -> Callable[..., Pricer]:
        return mitre_pricers(problem, self.mitres)

    def greedy(self, node: Node, effort: int, budget: Budget) -> Solution | None:
        return fill_mitred_bars(node, self.mitres, effort, budget)

    def of_items(self, items: Sequence[int]) -> "Mitred":
        return Mitred(self.mitres.of_items(items))

    def lengths(self, problem: Problem, kerf: int) -> list[int]:
        return self.mitres.lengths(problem.sizes)

    def yields(self, problem: Problem, kerf: int) -> list[int]:
        """Nested pieces are together longer than their bar."""
        stretch = max(map(Fraction, self.lengths(problem, kerf), problem.sizes))
        return [math.floor(capacity * stretch) for capacity in problem.capacities]

    def recutting(self, problem: Problem, most: Sequence[int]) -> Recutting:
        pieces = problem.most_pieces(most)
        bar = new_sequencing(self.mitres.sequencer.ends, pieces, pieces)
        check = MitreCheck(integers(self.mitres.shapes), bar, QUICK_STEPS)
        return Recutting(problem.capacities, check=check)

    def polished(self, problem: Problem, solution: Solution, budget: Budget) -> Solution:
        return fewer_changes(problem, self.mitres, solution, budget)

    def poses(
        self, problem: Problem, pattern: Pattern, few_changes: bool, budget: Budget
    ) -> Sequence[int]:
        steps = QUICK_STEPS if budget.spent() else FINAL_STEPS
        shapes, spare = self.mitres.shapes_in(pattern), problem.waste(pattern)
        return self.mitres.sequencer.best(shapes, spare, few_changes, steps).poses
