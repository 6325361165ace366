"""The cheapest way to cut pieces from bars, with a proof where there is one."""

from cuttingstock.errors import OrderError, PlanError
from cuttingstock.order import Order, Piece, Stock
from cuttingstock.plan import Plan
from cuttingstock.readers import load
from cuttingstock.solve import solve
from cuttingstock.writers import OutputError, write

__all__ = [
    "Order",
    "OrderError",
    "OutputError",
    "Piece",
    "Plan",
    "PlanError",
    "Stock",
    "load",
    "solve",
    "write",
]
