"""The rack after the job, as a file that the next order can name as its stock."""

from collections.abc import Iterator

from cuttingstock.plan import Plan
from cuttingstock.values.lengths import json_number
from cuttingstock.values.limits import MAX_QUANTITY
from cuttingstock.writers.data.delimited import Cell, csv_bytes
from cuttingstock.writers.rack import Bar, rack_after

TRIM_COLUMNS = ("trim_start", "trim_end")


def rack_table(plan: Plan, *, unlimited: bool = False) -> tuple[list[str], list[list[Cell]]]:
    """Return the header and rows. With `unlimited`, the stock that can be bought stays listed."""
    header = ["name", f"length ({plan.order.units})", "quantity", "cost", "material", "offcut"]
    to_buy = [Bar.of(stock) for stock in plan.order.stock if unlimited and stock.on_hand is None]
    bars: list[tuple[Bar, int | None]] = [(bar, None) for bar in dict.fromkeys(to_buy)]
    bars += [(bar, part) for bar, count in rack_after(plan).items() for part in _parts(count)]
    if all(bar.trim is None for bar, _ in bars):
        return header, [_row(bar, quantity) for bar, quantity in bars]
    rows = [_row(bar, quantity) + _trim_cells(bar) for bar, quantity in bars]
    return [*header, *TRIM_COLUMNS], rows


def rack_csv(plan: Plan, *, unlimited: bool = False, delimiter: str = ",") -> bytes:
    return csv_bytes(*rack_table(plan, unlimited=unlimited), delimiter=delimiter)


def _parts(count: int) -> Iterator[int]:
    """Split a count into quantities that the reader accepts."""
    for taken in range(0, count, MAX_QUANTITY):
        yield min(MAX_QUANTITY, count - taken)


def _row(bar: Bar, quantity: int | None) -> list[Cell]:
    cost = None if bar.cost is None else json_number(bar.cost)
    return [bar.name, json_number(bar.length), quantity, cost, bar.material, bar.offcut]


def _trim_cells(bar: Bar) -> list[Cell]:
    return [None, None] if bar.trim is None else [json_number(end) for end in bar.trim]
