"""What is on the rack after the job."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.order import Stock
from cuttingstock.plan import Plan
from cuttingstock.values.saw import Trim


class Bar(NamedTuple):
    """A row of the rack without its quantity. Equal bars share a row."""

    name: str | None
    length: Fraction
    cost: Fraction | str | None  # text is a rate
    material: str | None
    offcut: bool
    trim: Trim | None = None

    @classmethod
    def of(cls, stock: Stock) -> "Bar":
        # A cost that was left to default to the length stays unset: it depends on the units.
        cost = stock.price if stock.offcut else stock.cost
        return cls(stock.name, stock.length, cost, stock.material, stock.offcut, stock.trim)


def new_offcuts(plan: Plan) -> Counter[Bar]:
    """Count the leftovers that are kept. They are paid for, and are of the pieces' material."""
    offcuts: Counter[Bar] = Counter()
    for layout in plan.layouts:
        if layout.kept:
            bar = Bar(layout.stock.name, layout.leftover, Fraction(0), layout.material, offcut=True)
            offcuts[bar] += layout.bars
    return offcuts


def rack_after(plan: Plan) -> Counter[Bar]:
    """Count the limited stock that was not used, then the new offcuts."""
    used: Counter[int] = Counter()
    for pattern in plan.patterns:
        used[pattern.stock] += pattern.count
    rack: Counter[Bar] = Counter()
    for row, stock in enumerate(plan.order.stock):
        if stock.on_hand is not None:
            rack[Bar.of(stock)] += stock.on_hand - used[row]
    return rack + new_offcuts(plan)
