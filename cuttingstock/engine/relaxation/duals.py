"""Dual values: in floats from the LP, and in integers once they prove something."""

from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints


class Duals(NamedTuple):
    """In the master's scale of costs. A pattern improves if it is worth more than its bar."""

    items: Floats  # below 0 only where a node has ceilings
    subsets: Floats  # each subset row's penalty, at least 0
    bars: Floats  # each stock's cost, with the dual of its row

    def towards(self, centre: "Duals", weight: float) -> "Duals":
        """Return the point that far along the way to the centre (Wentges' smoothing)."""
        if weight == 0:
            return self
        return Duals(
            *(own + weight * (other - own) for own, other in zip(self, centre, strict=True))
        )


@dataclass(frozen=True)
class Certificate:
    """Integer duals and what exact pricing says of them: the terms of the bound in mix.py."""

    values: Ints
    penalties: Ints
    worths: list[int]  # no pattern without a limit of its own is worth more
    need: int  # what the open demand is worth, less all that subset rows and limits can give
