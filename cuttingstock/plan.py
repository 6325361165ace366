"""A cutting plan in the user's terms."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from cuttingstock.lengths import plain_number
from cuttingstock.order import Order

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Cut:
    """`count` pieces of row `piece` of the order."""

    piece: int
    count: int


@dataclass(frozen=True)
class Pattern:
    """`count` bars of row `stock` of the order, each cut into `pieces`, in that sequence."""

    stock: int
    count: int
    pieces: tuple[Cut, ...]


@dataclass(frozen=True)
class BalasStats:
    """What the Balas search did: its calls, their nodes, and the cheaper plans that they found."""

    calls: int = 0
    nodes: int = 0
    improvements: int = 0


@dataclass(frozen=True)
class Stats:
    """The work behind a plan."""

    seconds: float = 0.0
    rounds: int = 0
    columns: int = 0
    balas: BalasStats = field(default_factory=BalasStats)
    interrupted: bool = False


@dataclass(frozen=True)
class Plan:
    """The answer to an order. `uncut` is None unless a partial plan was asked for."""

    order: Order
    status: Status
    patterns: tuple[Pattern, ...] = ()
    exact_bound: Fraction | None = None
    uncut: tuple[Cut, ...] | None = None
    message: str | None = None
    stats: Stats = field(default_factory=Stats)

    @property
    def found(self) -> bool:
        """Whether there is something to cut by."""
        return self.status in ("optimal", "feasible")

    @property
    def exact_cost(self) -> Fraction | None:
        if not self.found:
            return None
        stock = self.order.stock
        return sum((stock[p.stock].price * p.count for p in self.patterns), Fraction(0))

    @property
    def cost(self) -> float | None:
        """The total cost of the bars, or None without a plan."""
        cost = self.exact_cost
        return None if cost is None else plain_number(cost)

    @property
    def lower_bound(self) -> float | None:
        """No plan costs less than this. None if the order is infeasible."""
        return None if self.exact_bound is None else plain_number(self.exact_bound)

    @property
    def bars(self) -> int:
        return sum(pattern.count for pattern in self.patterns)
