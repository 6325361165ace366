"""A cost in words. An order without prices pays for a bar with its length, so that is shown."""

import re
from fractions import Fraction

from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.values.charges import are_priced
from cuttingstock.values.lengths import IMPERIAL, INCHES_PER_FOOT, convert, format_length
from cuttingstock.writers.text import counted, decimal_text

COST_DECIMALS = 4


def has_prices(order: Order) -> bool:
    return are_priced(order.stock)


def cost_phrase(order: Order, cost: Fraction | float) -> str:
    """Return "cost 230.40", or "3,371 m of stock"."""
    if has_prices(order):
        return f"cost {amount(order, cost)}"
    return f"{amount(order, cost)} of {paid_stock(order)}" if cost else "no new stock"


def cost_parts(plan: Plan) -> str:
    """Say what the total is made of, where it is more than the bars."""
    order, costs = plan.order, plan.costs
    total = sum(costs, Fraction(0))
    if total == costs.stock:
        return ""
    paid_setups = sum(n for material, n in plan.setups.items() if order.saw(material).setup_cost)
    charged = {
        counted(paid_setups, "set-up"): costs.setups,
        counted(plan.joints, "joint"): costs.joints,
    }
    parts = [f"{amount(order, costs.stock)} for the bars"]
    parts += [f"{amount(order, cost)} for {what}" for what, cost in charged.items() if cost]
    return f"The total of {amount(order, total)} is {', '.join(parts[:-1])} and {parts[-1]}."


def amount(order: Order, cost: Fraction | float) -> str:
    """Return "230.40", or "3,371 m"."""
    exact = round(Fraction(cost), COST_DECIMALS) if isinstance(cost, float) else Fraction(cost)
    return price_text(exact) if has_prices(order) else _long_length(exact, order.units)


def paid_stock(order: Order) -> str:
    """Name what an order without prices counts. Offcuts are free."""
    return "new stock" if any(stock.offcut for stock in order.stock) else "stock"


def _long_length(length: Fraction, units: str) -> str:
    """Show the length of many bars as it is bought: in metres, or in feet and inches."""
    if units not in IMPERIAL:
        metres = convert(length, units, "m")
        return _grouped(length, units) if 0 < metres < 1 else _grouped(metres, "m")
    feet, inches = divmod(convert(length, units, "in"), INCHES_PER_FOOT)
    parts = [_grouped(Fraction(feet), "ft")] if feet or not inches else []
    return " ".join([*parts, _grouped(inches, "in")] if inches else parts)


def _grouped(length: Fraction, units: str) -> str:
    number = re.sub(
        r"\d+", lambda whole: f"{int(whole[0]):,}", format_length(length, units), count=1
    )
    return f"{number} {units}"


def price_text(cost: Fraction) -> str:
    """Show whole costs bare, and others with two decimals or the few more that they need."""
    whole, _, decimals = decimal_text(round(cost, COST_DECIMALS) or cost).partition(".")
    return f"{whole}.{decimals:0<2}" if decimals else whole
