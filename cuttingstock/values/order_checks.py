"""The rules of an order that span several of its fields."""

from collections import Counter
from fractions import Fraction
from typing import TYPE_CHECKING

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values.lengths import json_number, show_length
from cuttingstock.values.limits import MAX_DIGITS, MAX_MITRED_PER_BAR, MAX_STEPS
from cuttingstock.values.numerals import grain
from cuttingstock.values.splice_checks import check_splices

if TYPE_CHECKING:
    from cuttingstock.order import Order

# No bounded numbers are within MAX_STEPS of a grain that is finer than this.
_HOPELESS_GRAIN = Fraction(1, MAX_STEPS * 10 ** (2 * MAX_DIGITS))


def check_order(order: "Order") -> None:
    if not order.pieces:
        raise FieldError("is empty; list at least one piece", ("pieces",))
    _check_material_names(order)
    _check_shared_stock(order)
    _check_precision(order)
    _check_scrap(order)
    check_splices(order)
    if order.has_angles:
        _check_set_backs(order)
        _check_sequences(order)


def _check_material_names(order: "Order") -> None:
    for name, count in Counter(material.name for material in order.settings).items():
        if count > 1:
            raise FieldError(f"{quoted(name)} is there twice; keep one", ("materials",))


def _check_shared_stock(order: "Order") -> None:
    """Materials are planned apart, so they cannot compete for the same few bars."""
    if len({piece.material for piece in order.pieces if piece.most}) < 2:
        return
    for index, stock in enumerate(order.stock):
        if stock.material is None and stock.on_hand:
            reason = (
                "limited stock needs a material when the pieces have several; "
                "give it one, or make it unlimited"
            )
            raise FieldError(reason, ("stock", index))


def _check_precision(order: "Order") -> None:
    """Refuse what the engine's 64-bit integers cannot count exactly."""
    saws = {order.saw(None), *(order.saw(material.name) for material in order.settings)}
    lengths = [row.length for rows in (order.stock, order.pieces) for row in rows]
    losses = [length for saw in saws for length in (saw.kerf, saw.clamp, *saw.trim)]
    losses += [length for stock in order.stock for length in stock.trim or ()]
    steepest = Fraction(0)
    if order.has_angles:
        losses.append(order.saw(None).step)
        steepest = max(abs(angle) for piece in order.pieces for angle in piece.angles if angle)
    prices = [*(stock.price for stock in order.stock), *(saw.setup_cost for saw in saws)]
    if rules := [saw.splice for saw in saws if saw.splice]:
        lengths += [length for each in rules for length in (each.lap, each.shortest)]
        losses += [end for piece in order.pieces for stretch in piece.no_joint for end in stretch]
        prices += [each.cost for each in rules]
    for what, values, largest in (
        ("lengths", lengths + losses, max(lengths) + max(saw.cut(steepest) for saw in saws)),
        ("costs", prices, max(prices, default=Fraction(0))),
    ):
        if largest > MAX_STEPS * grain(values, finest=_HOPELESS_GRAIN):
            finest = max(values, key=lambda value: value.denominator)
            raise FieldError(
                f"the {what} are too finely divided: counting up to {json_number(largest)} takes "
                f"more than {MAX_STEPS:.0e} equal steps; round values such as {json_number(finest)}"
            )


def _check_scrap(order: "Order") -> None:
    own = {material.name: material.given for material in order.settings}
    mitred = {piece.material for piece in order.pieces if piece.is_mitred}
    for material in (None, *own, *mitred):
        saw, given = order.saw(material), own.get(material or "", {})
        if saw.max_scrap is None:
            continue
        key = next((key for key in ("max_scrap", "min_offcut") if key in given), None)
        path = ("materials", str(material), key) if key else ("max_scrap",)
        if saw.min_offcut is not None and saw.max_scrap >= saw.min_offcut:
            scrap, offcut = (show_length(n, order.units) for n in (saw.max_scrap, saw.min_offcut))
            raise FieldError(
                f"a max_scrap of {scrap} allows every leftover, since those from {offcut} are "
                "kept; make it less than min_offcut, or leave it out",
                path,
            )
        if material in mitred:
            raise FieldError(
                "max_scrap cannot be kept where pieces have mitres; leave it out, or set it "
                "under materials for the square ones alone",
                path,
            )


def _check_set_backs(order: "Order") -> None:
    for index, piece in enumerate(order.pieces):
        if not piece.is_mitred:
            continue
        saw = order.saw(piece.material)
        needed = sum(map(saw.set_back, piece.angles), Fraction(0))
        if needed > piece.length:
            length, depth, least = (
                show_length(value, order.units) for value in (piece.length, saw.depth, needed)
            )
            raise FieldError(
                f"{length} is too short for its mitres, which take {least} at a depth of {depth}; "
                "measure from long point to long point, and the angles from square",
                ("pieces", index, "length"),
            )


def _check_sequences(order: "Order") -> None:
    """A mitred bar's pieces are put in sequence and listed one by one, so they must be few."""
    longest = max((stock.length for stock in order.stock), default=Fraction(0))
    mitred = {piece.material for piece in order.pieces if piece.is_mitred}
    tiny: Counter[str | None] = Counter()
    for index, piece in enumerate(order.pieces):
        if piece.material in mitred and piece.length * MAX_MITRED_PER_BAR < longest:
            tiny[piece.material] += piece.most
            most = order.saw(piece.material).max_pieces or tiny[piece.material]
            if min(most, tiny[piece.material]) > MAX_MITRED_PER_BAR:
                raise FieldError(
                    f"more than {MAX_MITRED_PER_BAR:,} such pieces fit a bar, which is the limit "
                    "for a material with mitres; check the units, or set max_pieces",
                    ("pieces", index, "length"),
                )
