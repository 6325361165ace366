"""`--tidy rack` for one material: use its offcuts up, and tidy the bars that are bought."""

from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.problem import Solution, renumbered
from cuttingstock.engine.rack import Offcuts, use_up
from cuttingstock.engine.tidying import tidy
from cuttingstock.order import Order
from cuttingstock.planning.scaling import Scaled
from cuttingstock.values.numerals import grain


def rack_of(order: Order, scaled: Scaled) -> dict[int, Offcuts]:
    """Return the offcuts among the bars of each stock that has some."""
    unit, rack = grain(stock.length for stock in order.stock), {}
    for stock, rows in enumerate(scaled.stock_rows):
        if offcuts := [order.stock[row] for row in rows if order.stock[row].offcut]:
            length = int(max(bar.length for bar in offcuts) / unit)
            rack[stock] = Offcuts(length, sum(bar.on_hand or 0 for bar in offcuts))
    return rack


def with_rack_used(
    scaled: Scaled, solution: Solution, rack: dict[int, Offcuts], lp: str, budget: Budget
) -> Solution:
    solution = use_up(scaled.problem, solution, rack, lp, budget)
    on_rack = {pattern: bars for pattern, bars in solution.items() if pattern.stock in rack}
    bought = {pattern: bars for pattern, bars in solution.items() if pattern.stock not in rack}
    made, demands = scaled.problem.made(bought), scaled.problem.demands
    items = [item for item, count in enumerate(made) if count]
    supplies = (0 if stock in rack else bars for stock, bars in enumerate(scaled.problem.supplies))
    rest = scaled.problem.of_items(items, [made[item] for item in items])
    tidied = tidy(
        replace(rest, supplies=tuple(supplies)),
        renumbered(bought, {item: place for place, item in enumerate(items)}),
        goal="patterns",
        most=[made[item] + scaled.most[item] - demands[item] for item in items],
        kerf=scaled.kerf,
        budget=budget,
    )
    return on_rack | renumbered(tidied, dict(enumerate(items)))
