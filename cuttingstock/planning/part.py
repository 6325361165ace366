"""One material on its way from a scaled problem to patterns with names."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.engine.core import problem as engine
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.method import search
from cuttingstock.engine.shortage import Shortage, cut_most
from cuttingstock.engine.tidying import shed_extras
from cuttingstock.order import Order
from cuttingstock.plan import Pattern, SingleLength
from cuttingstock.planning.extras import with_extras_ordered
from cuttingstock.planning.partial import without_uncut
from cuttingstock.planning.scaling import Scaled
from cuttingstock.planning.sequencing import in_sequence
from cuttingstock.planning.single_length import best_single_length
from cuttingstock.planning.tidying import tidy_and_name

# Where a partial plan would do, the share of the time for finding a whole one first.
WHOLE_SHARE = 0.3
# Of the time that is left after the search, for what one length alone would cost.
SINGLE_SHARE = 0.4


class Options(NamedTuple):
    lp: str
    tidy: str
    partial: bool


@dataclass
class Part:
    """No part shares anything with another, so they can be planned side by side."""

    order: Order
    options: Options
    scaled: Scaled
    ledger: Ledger
    seeds: list[engine.Pattern]  # of the greedy plans
    shortage: Shortage | None = None  # a partial plan, where the stock runs out
    # What `finish` finds.
    patterns: list[Pattern] = field(default_factory=list)
    uncut: dict[int, int] = field(default_factory=dict)
    single_length: SingleLength | None = None
    least_patterns: int | None = None
    _setups_bound: int = 0  # what the set-ups add to the bound on the bars

    @property
    def settled(self) -> bool:
        return self.shortage is not None or self.ledger.closed

    @property
    def has_plan(self) -> bool:
        return self.shortage is not None or self.ledger.incumbent is not None

    @property
    def cuts_most(self) -> bool:
        return self.shortage is None or self.shortage.cuts_most

    @property
    def bound(self) -> Fraction:
        return ((self.shortage or self.ledger).bound + self._setups_bound) * self.scaled.cost_unit

    @property
    def setup_cost(self) -> Fraction:
        return self.order.saw(self.scaled.material).setup_cost

    def search(self, budget: Budget) -> None:
        ledger, (lp, _, partial) = self.ledger, self.options
        may_run_out = partial and ledger.incumbent is None
        search(ledger, self.seeds, lp, budget.share(WHOLE_SHARE if may_run_out else 1))
        if partial and ledger.incumbent is None:
            self.shortage = cut_most(ledger, self.scaled.kerf, lp, budget)

    def finish(self, cores: int, budget: Budget) -> None:
        """Tidy the best solution, name it, and put its pieces in sequence."""
        order, scaled, (lp, goal, _) = self.order, self.scaled, self.options
        if not self.setup_cost:  # which the saving on the bars alone would leave out
            share = budget.share(SINGLE_SHARE)
            self.single_length = best_single_length(scaled, self.ledger, lp, share)
        solution = self.shortage.solution if self.shortage else self.ledger.incumbent or {}
        counts_setups = goal == "fewest" or self.setup_cost
        if self.shortage or not counts_setups:
            order, scaled, solution = self._as_exact(solution, budget)
        if not solution:
            return
        if counts_setups:
            named = self._with_few_setups(order, scaled, solution, cores, budget)
        else:
            named = tidy_and_name(order, scaled, solution, goal=goal, budget=budget, lp=lp)
        few_changes = goal != "leftover"
        self.patterns = in_sequence(order, scaled, named, few_changes=few_changes, budget=budget)

    def _as_exact(
        self, solution: engine.Solution, budget: Budget
    ) -> tuple[Order, Scaled, engine.Solution]:
        """Return the order that asks for just what the solution makes, and buys its lengths."""
        order, scaled = self.order, self.scaled.keeping(solution)
        if any(scaled.problem.extras):
            problem = scaled.problem.asking_for(solution)
            solution = shed_extras(problem, solution, problem.most, budget)
            order, scaled, solution = with_extras_ordered(order, scaled, solution)
        if self.shortage:
            return without_uncut(order, scaled, solution, self.uncut)
        return order, scaled, solution

    def _with_few_setups(
        self, order: Order, scaled: Scaled, solution: engine.Solution, cores: int, budget: Budget
    ) -> list[Pattern]:
        from cuttingstock.planning.setups import SetupSearch  # other orders start sooner

        floor = (self.shortage or self.ledger).bound
        setup_search = SetupSearch(order, self.options.tidy, self.options.lp, cores)
        outcome = setup_search.run(scaled, solution, floor, budget)
        if self.shortage:  # other pieces of the same total length might need only one set-up
            self._setups_bound = int(self.setup_cost / scaled.cost_unit)
        else:
            self._setups_bound, self.least_patterns = outcome.bound - floor, outcome.fewest
        return outcome.patterns
