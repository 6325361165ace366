"""The rack after the job, as a file that the next order can name as its stock."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

from cuttingstock.lengths import json_number
from cuttingstock.order import Stock
from cuttingstock.plan import Plan
from cuttingstock.writers.delimited import Cell, csv_bytes


def new_offcuts(plan: Plan) -> Counter[Stock]:
    """Count the leftovers that are kept. They are paid for, and are of the pieces' material."""
    offcuts: Counter[Stock] = Counter()
    for layout in plan.layouts:
        if layout.kept:
            name, material = layout.stock.name, layout.material
            offcuts[Stock(layout.leftover, offcut=True, name=name, material=material)] += (
                layout.bars
            )
    return offcuts


def rack_after(plan: Plan) -> list[Stock]:
    """Return the limited stock that was not used, then the new offcuts. Equal bars share a row."""
    used: Counter[int] = Counter()
    for pattern in plan.patterns:
        used[pattern.stock] += pattern.count
    rack: Counter[Stock] = Counter()
    for row, stock in enumerate(plan.order.stock):
        if stock.on_hand is not None:
            rack[replace(stock, quantity=None)] += stock.on_hand - used[row]
    rack.update(new_offcuts(plan))
    return [replace(stock, quantity=left) for stock, left in rack.items() if left]


def rack_table(plan: Plan, *, unlimited: bool = False) -> tuple[list[str], list[list[Cell]]]:
    """Return the header and rows. With `unlimited`, the stock that can be bought stays listed."""
    stock = [row for row in plan.order.stock if unlimited and row.on_hand is None]
    header = ["name", f"length ({plan.order.units})", "quantity", "cost", "material", "offcut"]
    rows: list[list[Cell]] = [
        [row.name, _exact(row.length), row.quantity, _exact(row.cost), row.material, row.offcut]
        for row in stock + rack_after(plan)
    ]
    return header, rows


def rack_csv(plan: Plan, *, unlimited: bool = False, delimiter: str = ",") -> bytes:
    return csv_bytes(*rack_table(plan, unlimited=unlimited), delimiter=delimiter)


def _exact(value: Fraction | None) -> Cell:
    return None if value is None else json_number(value)
