"""What the server's worker processes do."""

import pickle
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from cuttingstock.events import Compiling, Event, Round
from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.planning.obstacles import uncuttable_pieces
from cuttingstock.solve import solve
from cuttingstock.workers.process import Watch
from cuttingstock.writers import render
from cuttingstock.writers.costs import amount

# Its greedy plan is not the best, so solving it loads the LP solver and the usual kernels.
_REHEARSAL = {
    "stock": [{"length": 100, "cost": 10}, {"length": 70, "cost": 8}],
    "pieces": [{"length": length, "quantity": 7} for length in (51, 36, 27, 23, 14)],
}


class Progress(NamedTuple):
    """How far a whole order has come. The texts are the two numbers as the report words them."""

    cost: float | None = None
    lower_bound: float | None = None
    cost_text: str | None = None
    lower_bound_text: str | None = None
    compiling: bool = False

    @classmethod
    def of(cls, order: Order, cost: float | None, bound: float | None) -> "Progress":
        cost_text, bound_text = (None if x is None else amount(order, x) for x in (cost, bound))
        return cls(cost, bound, cost_text, bound_text)


class Outcome(NamedTuple):
    """A finished plan, as bytes: they take little room, and it is known how much."""

    progress: Progress
    json: bytes
    pickled: bytes

    @classmethod
    def of(cls, plan: Plan) -> "Outcome":
        progress = Progress.of(plan.order, plan.cost, plan.lower_bound)
        bare = replace(plan)  # without the layouts that it has cached
        return cls(progress, render(plan, ".json"), pickle.dumps(bare))

    @property
    def size(self) -> int:
        return len(self.json) + len(self.pickled)

    def plan(self) -> Plan:
        plan: Plan = pickle.loads(self.pickled)
        return plan


class Tally:
    """Adds up the rounds, each of which is about one material, and tells of every change."""

    def __init__(self, order: Order, tell: Callable[[Progress], None]) -> None:
        too_long = uncuttable_pieces(order).rows
        planned = (p for row, p in enumerate(order.pieces) if p.quantity and row not in too_long)
        self._materials = len({piece.material for piece in planned})
        self._order, self._tell = order, tell
        self._latest: dict[str | None, Round] = {}
        self._told = Progress()

    def __call__(self, event: Event) -> None:
        progress = Progress(compiling=True) if isinstance(event, Compiling) else self._add(event)
        if progress != self._told:
            self._told = progress
            self._tell(progress)

    def _add(self, event: Round) -> Progress:
        self._latest[event.material] = event
        rounds = self._latest.values()
        costs = [each.incumbent for each in rounds if each.incumbent is not None]
        cost = sum(costs) if len(costs) == self._materials else None
        return Progress.of(self._order, cost, sum(each.bound for each in rounds))


def plan_order(watch: Watch, order: Order, options: dict[str, Any]) -> Outcome:
    tally = Tally(order, watch.tell)
    return Outcome.of(solve(order, **options, on_event=tally, stop=watch.stop))


def rehearse(watch: Watch) -> None:
    """Compile or load the kernels, so that the first real order is as quick as any."""
    plan_order(watch, Order.from_dict(_REHEARSAL), {"time_limit": 5})
