"""PackingSolver on an order of one material, with its default settings."""

import time
from fractions import Fraction
from typing import Any

from packingsolver import onedimensional

from cuttingstock import Order
from cuttingstock.values.numerals import grain


def solve(order: Order, time_limit: float) -> tuple[float | None, float, float]:
    """Return its cost, its lower bound, and the seconds of its search alone."""
    instance = _instance(order)
    settings = onedimensional.OptimizeParameters()
    settings.time_limit, settings.verbosity_level = time_limit, 0
    started = time.perf_counter()
    result = onedimensional.optimize(instance, settings)
    seconds = time.perf_counter() - started
    if len(order.stock) == 1:
        bound = _read(result, "bin_packing_bound") * float(order.stock[0].price)
    else:
        bound = _read(result, "variable_sized_bin_packing_bound")
    plan = result.solution
    return (_read(plan, "cost") if _read(plan, "full") else None), bound, seconds


def _instance(order: Order) -> Any:
    rooms = [order.usable_length(bar) + order.kerf for bar in order.stock]
    sizes = [piece.length + order.kerf for piece in order.pieces]
    unit = Fraction(1, grain([*rooms, *sizes]).denominator)
    pieces = sum(piece.quantity for piece in order.pieces)
    goals, builder = onedimensional.Objective, onedimensional.InstanceBuilder()
    builder.set_objective(goals.BinPacking if len(rooms) == 1 else goals.VariableSizedBinPacking)
    for bar, room in zip(order.stock, rooms, strict=True):
        copies = pieces if bar.on_hand is None else min(bar.on_hand, pieces)
        builder.add_bin_type(int(room / unit), cost=float(bar.price), copies=copies)
    for piece, size in zip(order.pieces, sizes, strict=True):
        builder.add_item_type(int(size / unit), copies=piece.quantity)
    return builder.build()


def _read(owner: Any, name: str) -> Any:
    found = getattr(owner, name)
    return found() if callable(found) else found
