"""Why an order cannot be cut, in the user's terms."""

import difflib
import math
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from cuttingstock.errors import command_line, excerpt, one_line, quoted
from cuttingstock.order import Order, Piece, Stock
from cuttingstock.values.fitting import is_whole_bar, room_for_pieces
from cuttingstock.values.lengths import show_length

# More than these are counted, not named: a material has one line, and the message one screen.
MOST_NAMED = 8
MOST_MATERIALS = 50
NEARLY_ALIKE = 0.8  # difflib's ratio: one wrong letter in five


class Obstacles(NamedTuple):
    rows: frozenset[int]  # of the pieces that fit no bar
    message: str


def uncuttable_pieces(order: Order) -> Obstacles:
    """Find the pieces that are longer than every bar of their material, and cannot be joined."""
    longest = {
        material: max(
            _stock_for(order, material),
            key=partial(room_for_pieces, order, material=material),
            default=None,
        )
        for material in order.materials
    }
    room = {
        material: room_for_pieces(order, bar, material) if bar else 0
        for material, bar in longest.items()
    }
    rows: dict[str | None, list[int]] = {}
    joined = []
    for row, piece in enumerate(order.pieces):
        if piece.quantity and piece.length > room[piece.material] and not _goes_uncut(order, piece):
            if room[piece.material] > 0 and order.most_joints(piece):
                joined.append(row)
            else:
                rows.setdefault(piece.material, []).append(row)
    found, lines = [row for own in rows.values() for row in own], list[str]()
    if joined:
        from cuttingstock.planning.splicing import unmakeable_pieces  # other orders start sooner

        unmakeable, lines = unmakeable_pieces(order, joined)
        found += unmakeable
    lines = [*map(one_line, lines), *([_message(order, rows, longest)] if rows else ())]
    return Obstacles(frozenset(found), "\n".join(lines))


def stock_runs_out(order: Order, material: str | None) -> str:
    """Say that the limited stock of a material has been proved too little."""
    bars = _stock_for(order, material)
    unlimited = max(
        (room_for_pieces(order, bar, material) for bar in bars if bar.on_hand is None), default=0
    )
    pieces = [p for p in order.pieces if p.material == material and p.length > unlimited]
    needed = sum((piece.length * piece.quantity for piece in pieces), Fraction(0))
    shortest = min(piece.length for piece in pieces if piece.quantity)
    useful = [
        (bar, bar.on_hand or 0) for bar in bars if order.usable_length(bar, material) >= shortest
    ]
    held = sum((bar.length * count for bar, count in useful), Fraction(0))
    return (
        f"the stock{of_material(material)} runs out: {sum(p.quantity for p in pieces)} pieces "
        f"({_length(order, needed)} in all) cannot be cut from the bars on hand that are long "
        f"enough ({sum(count for _, count in useful)}, {_length(order, held)} in all); "
        "add stock, or ask for a partial plan with --partial"
    )


def of_material(material: str | None) -> str:
    return "" if material is None else f" of {material}"


def _stock_for(order: Order, material: str | None) -> list[Stock]:
    return [bar for bar in order.stock if bar.serves(material) and bar.on_hand != 0]


def _goes_uncut(order: Order, piece: Piece) -> bool:
    bars = _stock_for(order, piece.material) if order.saw(piece.material).clamp else ()
    return any(is_whole_bar(order, bar, piece) for bar in bars)


def _message(
    order: Order, rows: dict[str | None, list[int]], longest: dict[str | None, Stock | None]
) -> str:
    """Give each material a line that starts with the cause, and end with the way on."""
    shown = list(rows)[:MOST_MATERIALS]
    lines = [
        f"{_cause(order, material, longest[material])}: {_named(order, rows[material])}."
        for material in shown
    ]
    if len(shown) < len(rows):
        lines.append(f"And so for {len(rows) - len(shown):,} more materials.")
    material = shown[0]
    needed = max(order.pieces[row].length for row in rows[material])
    saw = order.saw(material)
    bar = math.ceil(needed + saw.trim.start + max(saw.trim.end, saw.clamp))
    stock = f"{'' if material is None else f'{material}='}{bar}{order.units}"
    if any(longest[material] for material in rows):
        lines.append(_joints_offered(order, order.pieces[rows[material][0]]))
    lines.append(
        f"Add stock that is long enough, such as {command_line(['--stock', stock])} beside "
        "the other bars, or cut the rest and list these with --partial"
    )
    return "\n".join(map(one_line, lines))


def _joints_offered(order: Order, piece: Piece) -> str:
    if order.saw(piece.material).splice is None:
        rules = "lap=40d" if order.saw(piece.material).diameter else "yes"
        return f"To join such pieces from several bars, allow splices, as with --splice {rules}."
    if piece.max_joints == 0 and order.saw(piece.material).diameter:
        return "Bent bars get no joint, unless max_joints allows one, or bent=MARK in the splice."
    return "To let such pieces be joined, give them a max_joints of 1 or more."


def _cause(order: Order, material: str | None, longest: Stock | None) -> str:
    stock = f"stock{of_material(material)}"
    if longest is None:
        alike = _spelt_alike(order, material) if material else None
        hint = f" (but there is of {quoted(alike)}, which is spelt nearly alike)" if alike else ""
        return f"There is no {stock}{hint}"
    room = room_for_pieces(order, longest, material)
    why = "once trimmed" if room == order.usable_length(longest, material) else "beside the clamp"
    trimmed = "" if room == longest.length else f", {_length(order, max(room, Fraction(0)))} {why}"
    return f"Too long for the longest {stock} ({_length(order, longest.length)}{trimmed})"


def _spelt_alike(order: Order, material: str) -> str | None:
    """Return the material in stock that is nearest in spelling, if any is near."""
    wanted = _letters(material)
    near = {}
    for name in dict.fromkeys(bar.material for bar in order.stock if bar.on_hand != 0):
        if name and (letters := _letters(name)):
            ratio = difflib.SequenceMatcher(None, wanted, letters).ratio()
            is_part = wanted.startswith(letters) or letters.startswith(wanted)
            if ratio >= NEARLY_ALIKE or is_part or sorted(letters) == sorted(wanted):
                near[name] = ratio
    return max(near, key=near.__getitem__, default=None)


def _letters(material: str) -> str:
    return "".join(excerpt(material).casefold().split())


def _named(order: Order, rows: list[int]) -> str:
    """Name the longest pieces, stating each length once, and count the others."""
    rows = sorted(rows, key=lambda row: order.pieces[row].length, reverse=True)
    names: dict[Fraction, list[str]] = {}
    for row in rows[:MOST_NAMED]:
        piece = order.pieces[row]
        names.setdefault(piece.length, []).append(excerpt(piece.name or f"piece {row + 1}"))
    text = ", ".join(f"{', '.join(own)} ({_length(order, size)})" for size, own in names.items())
    if len(rows) > MOST_NAMED:
        shortest = _length(order, order.pieces[rows[-1]].length)
        text += f" and {len(rows) - MOST_NAMED:,} more, down to {shortest}"
    return text


def _length(order: Order, length: Fraction) -> str:
    return show_length(length, order.units)
