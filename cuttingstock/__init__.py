"""The cheapest way to cut pieces from bars, with a proof where there is one."""

from cuttingstock.errors import OrderError, PlanError
from cuttingstock.events import Compiling, Round
from cuttingstock.order import Material, Order, Piece, Stock
from cuttingstock.plan import Plan
from cuttingstock.readers import Reading, load, read
from cuttingstock.solve import solve
from cuttingstock.verify import verify
from cuttingstock.writers import OutputError, write

__all__ = [
    "Compiling",
    "Material",
    "Order",
    "OrderError",
    "OutputError",
    "Piece",
    "Plan",
    "PlanError",
    "Reading",
    "Round",
    "Stock",
    "load",
    "read",
    "solve",
    "verify",
    "write",
]
