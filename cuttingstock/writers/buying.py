"""The bars that a plan takes, and the list of those to buy, for a supplier."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.order import Order, Stock
from cuttingstock.plan import Plan
from cuttingstock.values.lengths import IMPERIAL, json_number, plain_number
from cuttingstock.values.weights import KILOGRAMS, kilograms
from cuttingstock.writers.data.delimited import Cell, csv_bytes

WEIGHT_DECIMALS = 1
PRICE_DECIMALS = 4


class Purchase(NamedTuple):
    """The bars of one row of stock that one material needs."""

    stock: Stock
    material: str | None
    bars: int
    is_on_rack: bool

    @property
    def cost(self) -> Fraction:
        return self.stock.price * self.bars

    def weight(self, order: Order) -> Fraction | None:
        """Of all its bars, in the order's `weight_unit`."""
        if not (weight := order.weight(self.material)):
            return None
        length = self.stock.length * self.bars
        return kilograms(weight, length, order.units) / KILOGRAMS[weight_unit(order)]


def purchases(plan: Plan) -> list[Purchase]:
    """Return the bars that the plan uses, by material and then in the order's own sequence."""
    materials = {material: rank for rank, material in enumerate(plan.order.materials)}
    bars: Counter[tuple[str | None, int]] = Counter()
    for pattern, layout in zip(plan.patterns, plan.layouts, strict=True):
        bars[layout.material, pattern.stock] += pattern.count
    stock, rack = plan.order.stock, plan.stamp.rack_rows
    return [
        Purchase(stock[row], material, bars[material, row], stock[row].offcut or row in rack)
        for material, row in sorted(bars, key=lambda key: (materials[key[0]], key[1]))
    ]


def to_buy(plan: Plan) -> list[Purchase]:
    return [purchase for purchase in purchases(plan) if not purchase.is_on_rack]


def weight_unit(order: Order) -> str:
    return "lb" if order.units in IMPERIAL else "kg"


def weight_words(order: Order, weight: Fraction | None) -> str:
    return "" if weight is None else f"{float(weight):,.{WEIGHT_DECIMALS}f} {weight_unit(order)}"


def buy_totals(plan: Plan) -> tuple[int, Fraction | None, Fraction | None]:
    """Return the bars, their weight and their price. A sum with a gap in it is None."""
    bought = to_buy(plan)
    weights = [weight for each in bought if (weight := each.weight(plan.order)) is not None]
    prices = [each.cost for each in bought if each.stock.cost is not None]
    weight, price = (
        sum(values, Fraction(0)) if bought and len(values) == len(bought) else None
        for values in (weights, prices)
    )
    return sum(each.bars for each in bought), weight, price


def buy_table(plan: Plan) -> tuple[list[str], list[list[Cell]]]:
    """Return the header and rows. A weight or a price that is not known is left empty."""
    order = plan.order
    header = ["material", "name", f"length ({order.units})", "quantity"]
    header += [f"weight ({weight_unit(order)})", "rate", "price_each", "price"]
    rows: list[list[Cell]] = []
    for each in to_buy(plan):
        stock, price = each.stock, None if each.stock.cost is None else each.cost
        bars: list[Cell] = [each.material, stock.name, json_number(stock.length), each.bars]
        weight = rounded(each.weight(order), WEIGHT_DECIMALS)
        prices = (rounded(amount, PRICE_DECIMALS) for amount in (stock.cost, price))
        rows.append([*bars, weight, stock.rate, *prices])
    return header, rows


def buy_csv(plan: Plan) -> bytes:
    return csv_bytes(*buy_table(plan))


def rounded(value: Fraction | None, decimals: int) -> float | None:
    return None if value is None else plain_number(round(value, decimals))
