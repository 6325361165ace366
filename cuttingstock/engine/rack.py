"""Use the offcuts on the rack up, at no higher cost."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.problem import Pattern, Problem, Solution
from cuttingstock.engine.method import search

# Proving the best trade of priced offcuts is seldom quick, and is worth no long wait.
TRADE_SHARE = 0.5
TRADE_SECONDS = 2.0


class Offcuts(NamedTuple):
    """The bars of one stock that lie on the rack."""

    length: int
    bars: int


class Place(NamedTuple):
    """One piece on each bar of a pattern."""

    item: int
    pattern: Pattern


def use_up(
    problem: Problem, solution: Solution, rack: dict[int, Offcuts], lp: str, budget: Budget
) -> Solution:
    """Start on the greatest length of offcuts that the pieces allow, and then fill them."""
    mover = Mover(problem, Counter(_trade(problem, solution, rack, lp, budget)), rack, budget)
    longest_first = sorted(rack, key=lambda stock: -rack[stock].length)
    for stock in longest_first:
        if not problem.costs[stock]:
            mover.start_on(stock)
    for stock in longest_first:
        mover.fill(stock)
    return dict(mover.bars)


def _trade(
    problem: Problem, solution: Solution, rack: dict[int, Offcuts], lp: str, budget: Budget
) -> Solution:
    """Offcuts with a price must replace other bars: search again, with their length as a rebate."""
    rebates = {
        stock: length
        for stock, (length, bars) in rack.items()
        if problem.costs[stock] and bars >= problem.supplies[stock]
    }
    if not rebates:
        return solution
    weight = 1 + sum(length * problem.supplies[stock] for stock, length in rebates.items())
    costs = (cost * weight - rebates.get(stock, 0) for stock, cost in enumerate(problem.costs))
    ledger = Ledger(replace(problem, costs=tuple(costs)))
    ledger.offer(solution)
    search(ledger, [], lp, budget.share(TRADE_SHARE).at_most(TRADE_SECONDS))
    return ledger.incumbent or solution


@dataclass
class Mover:
    """Moves single pieces between the bars of a solution. Items are numbered longest first."""

    problem: Problem
    bars: Counter[Pattern]
    rack: dict[int, Offcuts]
    budget: Budget

    def start_on(self, stock: int) -> None:
        """Give each unused offcut of this stock the longest piece that another bar can spare."""
        empty = Pattern(stock, ())
        used = sum(bars for pattern, bars in self.bars.items() if pattern.stock == stock)
        unused = min(self.rack[stock].bars, self.problem.supplies[stock]) - used
        while unused > 0 and not self.budget.spent():
            place = self._longest(self._spare(), empty) or self._lone_piece(empty, unused)
            if place is None:
                return
            unused -= self._move(place, empty, unused)

    def fill(self, stock: int) -> None:
        """Move pieces from bars that are bought onto the started offcuts of this stock."""
        waiting = [pattern for pattern in self.bars if pattern.stock == stock]
        while waiting and not self.budget.spent():
            target = waiting.pop()
            bought = (pattern for pattern in self.bars if pattern.stock not in self.rack)
            places = (Place(item, pattern) for pattern in bought for item, _ in pattern.cuts)
            if self.bars[target] and (place := self._longest(places, target)):
                self._move(place, target, self.bars[target])
                waiting += [target, target.changed(place.item, 1)]

    def _spare(self) -> Iterator[Place]:
        """Every bar keeps its longest piece, which the fewest offcuts could take."""
        for pattern in self.bars:
            for position, (item, count) in enumerate(pattern.cuts):
                if position or count > 1:
                    yield Place(item, pattern)

    def _lone_piece(self, empty: Pattern, wanted: int) -> Place | None:
        """Find a piece alone on its bar that a spare one can relieve, or on a shorter offcut."""
        alone = (Place(p.cuts[0][0], p) for p in self.bars if p.pieces == 1)
        fitting = [place for place in alone if self.problem.fits(empty.changed(place.item, 1))]
        for item, pattern in sorted(fitting):
            if relief := self._longest(self._spare(), Pattern(pattern.stock, ())):
                # For a moment the bar holds both pieces, whether or not they fit.
                self._move(relief, pattern, min(wanted, self.bars[pattern]))
                return Place(item, pattern.changed(relief.item, 1))
        length = self.rack[empty.stock].length
        shorter = [
            (self.rack[place.pattern.stock].length, place)
            for place in fitting
            if place.pattern.stock in self.rack and self.rack[place.pattern.stock].length < length
        ]
        return min(shorter)[1] if shorter else None

    def _longest(self, places: Iterator[Place], target: Pattern) -> Place | None:
        room, sizes = self.problem.waste(target), self.problem.sizes
        hopeful = sorted(place for place in places if sizes[place.item] <= room)
        return next((place for place in hopeful if self._can_move(place, target)), None)

    def _can_move(self, place: Place, target: Pattern) -> bool:
        problem, rest = self.problem, place.pattern.changed(place.item, -1)
        comes_off = problem.variant.pieces_come_off or not rest.cuts or problem.fits(rest)
        return comes_off and problem.fits(target.changed(place.item, 1))

    def _move(self, place: Place, target: Pattern, most: int) -> int:
        """Move the piece from at most that many bars to as many of the target; count them."""
        bars = min(most, self.bars[place.pattern])
        for pattern, change in ((place.pattern, -1), (target, 1)):
            for changed, added in ((pattern, -bars), (pattern.changed(place.item, change), bars)):
                if changed.cuts:
                    self.bars[changed] += added
                    if not self.bars[changed]:
                        del self.bars[changed]
        return bars
