"""The rack after the job, as a file that the next order can name as its stock."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.plan import Plan
from cuttingstock.values.lengths import json_number
from cuttingstock.values.limits import MAX_QUANTITY
from cuttingstock.writers.data.delimited import Cell, csv_bytes
from cuttingstock.writers.rack import Bar, rack_after

TRIM_COLUMNS = ("trim_start", "trim_end")


class RackTable(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]
    units: str


def table_after(plan: Plan, *, unlimited: bool = False) -> RackTable:
    """With `unlimited`, the stock that can be bought stays listed."""
    to_buy = [Bar.of(stock) for stock in plan.order.stock if unlimited and stock.on_hand is None]
    bars: list[tuple[Bar, int | None]] = [(bar, None) for bar in dict.fromkeys(to_buy)]
    bars += [(bar, part) for bar, count in rack_after(plan).items() for part in _parts(count)]
    return rack_table(bars, plan.order.units)


def rack_table(counted: Iterable[tuple[Bar, int | None]], units: str) -> RackTable:
    """A bar with no count can be bought."""
    bars = list(counted)
    header = ["name", f"length ({units})", "quantity", "cost", "material", "offcut"]
    if all(bar.trim is None for bar, _ in bars):
        return RackTable(header, [_row(bar, quantity) for bar, quantity in bars], units)
    rows = [_row(bar, quantity) + _trim_cells(bar) for bar, quantity in bars]
    return RackTable([*header, *TRIM_COLUMNS], rows, units)


def rack_csv(table: RackTable, *, delimiter: str = ",") -> bytes:
    return csv_bytes(table.header, table.rows, delimiter=delimiter)


def _parts(count: int) -> Iterator[int]:
    """Split a count into quantities that the reader accepts."""
    for taken in range(0, count, MAX_QUANTITY):
        yield min(MAX_QUANTITY, count - taken)


def _row(bar: Bar, quantity: int | None) -> list[Cell]:
    cost = json_number(bar.cost) if isinstance(bar.cost, Fraction) else bar.cost
    return [bar.name, json_number(bar.length), quantity, cost, bar.material, bar.offcut]


def _trim_cells(bar: Bar) -> list[Cell]:
    return [None, None] if bar.trim is None else [json_number(end) for end in bar.trim]
