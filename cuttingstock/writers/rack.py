"""The rack after the job, as a file that the next order can name as its stock."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.order import Stock
from cuttingstock.plan import Plan
from cuttingstock.values.lengths import json_number
from cuttingstock.values.limits import MAX_QUANTITY
from cuttingstock.values.saw import Trim
from cuttingstock.writers.delimited import Cell, csv_bytes

TRIM_COLUMNS = ("trim_start", "trim_end")


class Bar(NamedTuple):
    """A row of the rack without its quantity. Equal bars share a row."""

    name: str | None
    length: Fraction
    cost: Fraction | None
    material: str | None
    offcut: bool
    trim: Trim | None = None

    @classmethod
    def of(cls, stock: Stock) -> "Bar":
        # A cost that was left to default to the length stays unset: it depends on the units.
        cost = stock.price if stock.offcut else stock.cost
        return cls(stock.name, stock.length, cost, stock.material, stock.offcut, stock.trim)

    def row(self, quantity: int | None) -> list[Cell]:
        cost = None if self.cost is None else json_number(self.cost)
        return [self.name, json_number(self.length), quantity, cost, self.material, self.offcut]

    def trim_cells(self) -> list[Cell]:
        return [None, None] if self.trim is None else [json_number(end) for end in self.trim]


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


def rack_table(plan: Plan, *, unlimited: bool = False) -> tuple[list[str], list[list[Cell]]]:
    """Return the header and rows. With `unlimited`, the stock that can be bought stays listed."""
    header = ["name", f"length ({plan.order.units})", "quantity", "cost", "material", "offcut"]
    to_buy = [Bar.of(stock) for stock in plan.order.stock if unlimited and stock.on_hand is None]
    bars: list[tuple[Bar, int | None]] = [(bar, None) for bar in dict.fromkeys(to_buy)]
    bars += [(bar, part) for bar, count in rack_after(plan).items() for part in _parts(count)]
    if all(bar.trim is None for bar, _ in bars):
        return header, [bar.row(quantity) for bar, quantity in bars]
    rows = [bar.row(quantity) + bar.trim_cells() for bar, quantity in bars]
    return [*header, *TRIM_COLUMNS], rows


def rack_csv(plan: Plan, *, unlimited: bool = False, delimiter: str = ",") -> bytes:
    return csv_bytes(*rack_table(plan, unlimited=unlimited), delimiter=delimiter)


def _parts(count: int) -> Iterator[int]:
    """Split a count into quantities that the reader accepts."""
    for taken in range(0, count, MAX_QUANTITY):
        yield min(MAX_QUANTITY, count - taken)
