"""`--tidy fewest` and `setup_cost` for one material."""

from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Solution
from cuttingstock.engine.setups.contest import contest
from cuttingstock.engine.setups.standing import Setups, Standing
from cuttingstock.engine.tidying import release_free_bars, shed_extras, with_long_leftover
from cuttingstock.order import Order
from cuttingstock.plan import Pattern
from cuttingstock.planning.extras import with_extras_ordered
from cuttingstock.planning.naming import name_patterns
from cuttingstock.planning.scaling import Scaled
from cuttingstock.planning.tidying import MOST_ROWS, tidy_and_name, untidiness

# Of the time, for the search itself; but it leaves at most so long for the last touches.
SEARCH_SHARE = 0.9
MOST_POLISH_SECONDS = 0.5
# Where rows of equal length may split a pattern, the share of the time that ignores their names.
BY_LENGTH_SHARE = 0.35


class Outcome(NamedTuple):
    patterns: list[Pattern]
    bound: int  # on the bars and the set-ups together
    fewest: int | None  # a bound on the patterns, where set-ups have no price


@dataclass(frozen=True)
class SetupSearch:
    order: Order
    goal: str
    lp: str
    cores: int

    def run(self, scaled: Scaled, solution: Solution, floor: int, budget: Budget) -> Outcome:
        """Start from a solution, where no plan's bars cost less than `floor`."""
        rows = [(row,) for own in scaled.piece_rows for row in own]
        setups = self._setups(scaled)
        names_may_split = not setups.price and len(scaled.piece_rows) < len(rows) <= MOST_ROWS
        first = budget.share(BY_LENGTH_SHARE) if names_may_split else budget
        if tuple(scaled.problem.made(solution)) == scaled.problem.demands and not setups.price:
            solution = release_free_bars(scaled.keeping(solution).problem, solution, first)
        standing = Standing(scaled.problem, scaled.most, setups, solution, floor)
        self._contest(scaled, standing, first)
        if setups.price:
            patterns = self._named_at_no_cost(scaled, standing, budget)
        else:
            patterns = name_patterns(self.order, scaled, standing.best)
        if names_may_split and len(patterns) > standing.fewest:
            by_row = scaled.with_rows(self.order, rows)
            again = Standing(
                by_row.problem, by_row.most, setups, by_row.solution_of(patterns), floor
            )
            again.least = max(again.least, standing.fewest)
            self._contest(by_row, again, budget)
            renamed = name_patterns(self.order, by_row, again.best)
            patterns = min(patterns, renamed, key=lambda own: untidiness(scaled, own, "patterns"))
            return Outcome(patterns, floor, again.fewest)
        return Outcome(patterns, standing.bound, None if setups.price else standing.fewest)

    def _setups(self, scaled: Scaled) -> Setups:
        price = int(self.order.saw(scaled.material).setup_cost / scaled.cost_unit)
        if not price:
            return Setups(0, tuple(range(len(scaled.stock_rows))))
        lengths = [self.order.stock[rows[0]].length for rows in scaled.stock_rows]
        return Setups(price, tuple(map(lengths.index, lengths)))

    def _contest(self, scaled: Scaled, standing: Standing, budget: Budget) -> None:
        most = scaled.most
        polish = min((1 - SEARCH_SHARE) * budget.remaining(), MOST_POLISH_SECONDS)
        contest(standing, self.lp, self.cores, budget.less(polish))
        kept = scaled.keeping(standing.best).problem
        solution = shed_extras(kept, standing.best, most, budget)
        solution = with_long_leftover(kept, solution, most, scaled.kerf, budget)
        standing.offer(kept.variant.polished(kept, solution, budget), ties=True)

    def _named_at_no_cost(
        self, scaled: Scaled, standing: Standing, budget: Budget
    ) -> list[Pattern]:
        """Follow the goal of tidying only where that adds no set-up."""
        order, exact, solution = with_extras_ordered(
            self.order, scaled.keeping(standing.best), standing.best
        )
        goal = "patterns" if self.goal == "fewest" else self.goal
        tidied = tidy_and_name(order, exact, solution, goal=goal, budget=budget, lp=self.lp)
        if standing.total(scaled.solution_of(tidied)) <= standing.total(standing.best):
            return tidied
        return name_patterns(self.order, scaled, standing.best, keep_extras=True)
