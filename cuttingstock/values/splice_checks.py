"""The rules of an order's splices that span several of its fields."""

from typing import TYPE_CHECKING

from cuttingstock.errors import FieldError, FieldPath, excerpt
from cuttingstock.values.lengths import show_length

if TYPE_CHECKING:
    from cuttingstock.order import Order


def check_splices(order: "Order") -> None:
    _check_stretches(order)
    mitred = {piece.material for piece in order.pieces if piece.is_mitred}
    for material in order.materials:
        if order.saw(material).splice:
            _check_lap(order, material)
    for material in order.spliced_materials:
        clash = None
        if order.saw(material).max_scrap is not None:
            clash = "with a max_scrap"
        elif material in mitred:
            clash = "with mitres"
        if clash:
            raise FieldError(
                f"pieces cannot be joined in a material {clash}; leave one of the two out, "
                "or set it under materials for the others alone",
                _path(order, material),
            )


def _path(order: "Order", material: str | None) -> FieldPath:
    is_own = any(each.name == material and each.splice for each in order.settings)
    return ("materials", str(material), "splice") if is_own else ("splice",)


def _check_stretches(order: "Order") -> None:
    for index, piece in enumerate(order.pieces):
        for stretch in piece.no_joint:
            if stretch.end > piece.length:
                start, end, length = (show_length(n, order.units) for n in (*stretch, piece.length))
                raise FieldError(
                    f"{start} to {end} reaches outside {excerpt(piece.name or 'the piece')}, which "
                    f"is {length} long; measure from the piece's start, and end within it",
                    ("pieces", index, "no_joint"),
                )


def _check_lap(order: "Order", material: str | None) -> None:
    rules, longest = order.saw(material).splice, order.longest_bar(material)
    if rules and 0 < longest <= rules.lap:
        own = (piece for piece in order.pieces if piece.material == material)
        piece = max(own, key=lambda piece: piece.length)
        lap, bar, length = (show_length(n, order.units) for n in (rules.lap, longest, piece.length))
        raise FieldError(
            f"a lap of {lap} is as long as the longest bar ({bar}), so no joint can help to make "
            f"{excerpt(piece.name or 'a piece')} ({length}); check the lap's unit, or shorten it",
            _path(order, material),
        )
