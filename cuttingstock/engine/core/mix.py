"""What a mix of whole bars must cost, in exact arithmetic.

Give each item a value, and let no pattern of stock k be worth more than worths[k]. Every plan
then uses bars whose worths add up to the value of the demand. That is the only lower bound in the
engine. It holds for any values, and covers limited stock, free offcuts and infeasibility alike.
"""

import heapq
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

# Ratios of numbers below 2**80 stay distinct when they are floored at this many bits.
RATIO_BITS = 160
# Steps of the search for the cheapest mix. Each looks at every offer, so they share these.
SEARCH_STEPS = 1500


class Offer(NamedTuple):
    cost: int
    worth: int
    bars: int


@dataclass(frozen=True)
class Mix:
    """The bars that a plan may use: between least[k] and most[k] of stock k."""

    costs: tuple[int, ...]
    least: tuple[int, ...]
    most: tuple[int, ...]

    def fractional_cost(self, worths: Sequence[int], need: int) -> tuple[float, float]:
        """Estimate the cost of `need` if bars could be split, and the cost of one more unit."""
        cost, worth, offers = self._offers(worths)
        need -= worth
        for offer in offers:
            if need <= 0:
                break
            if need <= offer.worth * offer.bars:
                return cost + offer.cost * need / offer.worth, offer.cost / offer.worth
            cost, need = cost + offer.cost * offer.bars, need - offer.worth * offer.bars
        return (cost if need <= 0 else math.inf), 0.0

    def least_cost(self, worths: Sequence[int], need: int, *, search: bool = True) -> int | None:
        """Bound the cost of bars that are worth `need`, or return None if there are too few.

        A short best-first search over the counts raises the bound, mostly to a real mix's cost.
        """
        base, worth, offers = self._offers(worths)
        grains = [*accumulate((offer.cost for offer in reversed(offers)), math.gcd)][::-1]
        frontier: list[tuple[int, int, int, int, int]] = []

        def push(cost: int, need: int, k: int, bars: int) -> None:
            rest = 0 if need <= 0 else _rounded_cost(offers, grains, need, k, bars)
            if rest is not None:
                heapq.heappush(frontier, (cost + rest, need, cost, k, bars))

        push(base, need - worth, 0, offers[0].bars if offers else 0)
        for _ in range(SEARCH_STEPS // len(offers) if search and offers else 0):
            if not frontier or frontier[0][1] <= 0:
                break
            _, need, cost, k, bars = heapq.heappop(frontier)
            offer = offers[k]
            bars = min(bars, -(-need // offer.worth))
            following = offers[k + 1].bars if k + 1 < len(offers) else 0
            push(cost + bars * offer.cost, need - bars * offer.worth, k + 1, following)
            if bars:
                push(cost, need, k, bars - 1)
        return frontier[0][0] if frontier else None

    def most_worth(self, worths: Sequence[int], money: int) -> tuple[int, Fraction]:
        """Bound the worth that the money buys. Also return what one more unit of it would buy."""
        cost, worth, offers = self._offers(worths)
        money -= cost
        for offer in offers:
            if money < offer.cost * offer.bars:
                return worth + offer.worth * money // offer.cost, Fraction(offer.worth, offer.cost)
            money, worth = money - offer.cost * offer.bars, worth + offer.worth * offer.bars
        return worth, Fraction(0)

    def _offers(self, worths: Sequence[int]) -> tuple[int, int, list[Offer]]:
        """Return the cost and worth of the bars that are sure, and the rest, best buy first."""
        cost, sure, optional = self._choices
        offers = [Offer(price, worths[k], bars) for k, price, bars in optional if worths[k] > 0]
        offers.sort(key=lambda offer: (offer.cost << RATIO_BITS) // offer.worth)
        worth = sum(map(operator.mul, worths, sure))
        if min(worths, default=0) < 0:  # free bars of negative worth are not taken
            optional_bars = map(operator.sub, sure, self.least)
            worth -= sum(min(0, own) * n for own, n in zip(worths, optional_bars, strict=True))
        return cost, worth, offers

    @cached_property
    def _choices(self) -> tuple[int, list[int], list[tuple[int, int, int]]]:
        """Free bars are sure too, so that a whole rack of them adds nothing to a search."""
        rows = list(zip(self.costs, self.least, self.most, strict=True))
        sure = [least if cost else most for cost, least, most in rows]
        optional = [
            (k, cost, most - sure[k]) for k, (cost, _, most) in enumerate(rows) if most > sure[k]
        ]
        return sum(map(operator.mul, self.costs, sure)), sure, optional


def _rounded_cost(
    offers: list[Offer], grains: list[int], need: int, first: int, first_bars: int
) -> int | None:
    """Buy `need` in fractions from offers[first:], and round up to their costs' common divisor."""
    cost = 0
    for k in range(first, len(offers)):
        offer = offers[k]
        bars = first_bars if k == first else offer.bars
        if need <= offer.worth * bars:
            cost += -(-offer.cost * need // offer.worth)
            grain = grains[first]
            return -(-cost // grain) * grain
        cost, need = cost + offer.cost * bars, need - offer.worth * bars
    return None
