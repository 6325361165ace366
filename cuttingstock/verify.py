"""An exact check of a plan against its order. It shares no code with the engine.

Messages number patterns and rows from 1, as the printed plan does.
"""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

from cuttingstock.errors import PlanError
from cuttingstock.order import Order, Piece, Stock
from cuttingstock.plan import Cut, Pattern, Plan, Splice
from cuttingstock.plan_data import read_embedded_order, same_but_for_rounding
from cuttingstock.values.json_fields import Field
from cuttingstock.values.lengths import plain_number, show_length
from cuttingstock.values.saw import TURNS, Saw, lying

__all__ = ["verify", "verify_document"]


def verify(order: Order, plan: Plan) -> None:
    """Raise PlanError unless the plan cuts this order and its cost, bound and status agree.

    That no cheaper plan exists is the solver's proof, and is not repeated here.
    """
    if not plan.found:
        if plan.patterns:
            raise PlanError(f"the status is {plan.status}, but there are patterns")
        return
    for number, pattern in enumerate(plan.patterns, 1):
        _check_rows(order, pattern, number)
        _check_materials(order, pattern, number)
    for number, splice in enumerate(plan.splices, 1):
        _check_splice(order, splice, number)
    _check_segments(plan)
    _check_fit(order, plan)
    _check_quantities(order, plan)
    _check_stock(order, plan.patterns)
    _check_lengths(order, plan.patterns)
    _check_bound(replace(plan, order=order))


def verify_document(order: Order, data: object) -> Plan:
    """Check a parsed JSON plan, with the figures that it states, and return it."""
    plan = Plan.from_dict(data, order=order)
    root = Field(data)
    if root["order"].given:  # first, because a mix-up explains every other fault
        _check_same_lengths(order, read_embedded_order(root["order"]), plan.patterns)
    verify(order, plan)
    cost = root["cost"].number() if plan.found or root["cost"].given else None
    if not same_but_for_rounding(cost, plan.exact_cost):
        true_cost = plan.cost if plan.found else "null, as there is no plan"
        raise PlanError(
            f"the stated cost is {root['cost'].value}, but the true cost is {true_cost}"
        )
    bars = (root["bars"] if plan.found else root["bars"].otherwise(0)).integer()
    if bars != plan.bars:
        raise PlanError(f"the stated number of bars is {bars}, but the patterns use {plan.bars}")
    return plan


def _describe(order: Order, kind: str, index: int) -> str:
    row: Piece | Stock = order.pieces[index] if kind == "piece" else order.stock[index]
    name = f"{row.name!r}, " if row.name else ""
    return f"{kind} {index + 1} ({name}{_length(order, row.length)})"


def _length(order: Order, length: Fraction) -> str:
    return show_length(length, order.units)


def _is_count(value: object) -> bool:
    return type(value) is int and value > 0


def _check_cuts(order: Order, cuts: tuple[Cut, ...], place: str) -> None:
    for cut in cuts:
        if not 0 <= cut.piece < len(order.pieces):
            raise PlanError(f"{place} names a piece that the order does not have")
        if not _is_count(cut.count):
            raise PlanError(
                f"{place} has a count of {cut.count}: it must be a whole number above 0"
            )


def _check_rows(order: Order, pattern: Pattern, number: int) -> None:
    if not 0 <= pattern.stock < len(order.stock):
        raise PlanError(f"pattern {number} names stock that the order does not have")
    if not _is_count(pattern.count):
        raise PlanError(f"pattern {number} has {pattern.count} bars: not a whole number above 0")
    if not pattern.pieces:
        raise PlanError(f"pattern {number} has no pieces")
    _check_cuts(order, pattern.pieces, f"pattern {number}")
    saw = order.saw(_material(order, pattern))
    pieces = sum(cut.count for cut in pattern.pieces)
    if saw.max_pieces is not None and pieces > saw.max_pieces:
        raise PlanError(f"pattern {number} has {pieces} pieces, but max_pieces is {saw.max_pieces}")
    for cut in pattern.pieces:
        if cut.turn is not None and cut.turn not in TURNS[saw.turns]:
            piece = _describe(order, "piece", cut.piece)
            raise PlanError(
                f"pattern {number} gives {piece} the turn {cut.turn!r}, but turns is {saw.turns}"
            )


def _material(order: Order, pattern: Pattern) -> str | None:
    return order.pieces[pattern.pieces[0].piece].material


def _check_materials(order: Order, pattern: Pattern, number: int) -> None:
    materials = {order.pieces[cut.piece].material for cut in pattern.pieces}
    if len(materials) > 1:
        raise PlanError(f"pattern {number} mixes materials on one bar")
    made_of = order.stock[pattern.stock].material
    if made_of is not None and made_of not in materials:
        stock = _describe(order, "stock", pattern.stock)
        raise PlanError(f"pattern {number} has the wrong material: {stock} is {made_of!r}")


def _check_splice(order: Order, splice: Splice, number: int) -> None:
    _check_cuts(order, (Cut(splice.piece, splice.count),), f"splice {number}")
    piece, segments = order.pieces[splice.piece], splice.segments
    place = f"splice {number}, of {_describe(order, 'piece', splice.piece)},"
    rules, joints, most = (
        order.saw(piece.material).splice,
        len(segments) - 1,
        order.most_joints(piece),
    )
    if rules is None or not 1 <= joints <= most:
        raise PlanError(f"{place} has {len(segments)} segments, but the order allows {most + 1}")
    if (made := sum(segments) - joints * rules.lap) != piece.length:
        raise PlanError(f"{place} makes a piece of {_length(order, made)}")
    for at, segment in enumerate(segments):
        least = max(rules.shortest, rules.lap * (2 if 0 < at < joints else 1))
        if segment <= 0 or segment < least:
            raise PlanError(f"{place} has a segment of only {_length(order, segment)}")
    for start in accumulate(segment - rules.lap for segment in segments[:-1]):
        if any(begin < start + rules.lap and start < end for begin, end in piece.no_joint):
            raise PlanError(f"{place} has a joint at {_length(order, start)}, where none may lie")


def _check_segments(plan: Plan) -> None:
    """Each segment is cut exactly as often as its splice is made."""
    wanted = {
        (splice.piece, index, at): splice.count
        for index, splice in enumerate(plan.splices)
        for at in range(len(splice.segments))
    }
    made: Counter[tuple[int, int | None, int | None]] = Counter()
    for number, pattern in enumerate(plan.patterns, 1):
        for cut in pattern.pieces:
            if cut.splice is not None or cut.segment is not None:
                if (cut.piece, cut.splice, cut.segment) not in wanted:
                    raise PlanError(
                        f"pattern {number} names a segment that its piece does not have"
                    )
                made[cut.piece, cut.splice, cut.segment] += cut.count * pattern.count
    for (piece, index, at), count in wanted.items():
        if made[piece, index, at] != count:
            raise PlanError(
                f"splice {index + 1} is made {count} times, "
                f"but its segment {at + 1} is cut {made[piece, index, at]} times"
            )


def _cut_length(order: Order, plan: Plan, cut: Cut) -> Fraction:
    if cut.splice is None or cut.segment is None:
        return order.pieces[cut.piece].length
    return plan.splices[cut.splice].segments[cut.segment]


def _check_fit(order: Order, plan: Plan) -> None:
    # Whole numbers over one denominator are as exact as fractions, and many times quicker.
    scale = math.lcm(*{piece.length.denominator for piece in order.pieces})
    lengths = [
        piece.length.numerator * (scale // piece.length.denominator) for piece in order.pieces
    ]
    checked = set()
    for number, pattern in enumerate(plan.patterns, 1):
        if plan.splices:
            lying_on = (_cut_length(order, plan, cut) * cut.count for cut in pattern.pieces)
            _check_bar(order, plan, number, sum(lying_on, Fraction(0)))
            continue
        length = sum(lengths[cut.piece] * cut.count for cut in pattern.pieces)
        # Square pieces fit by nothing but their number and their total length.
        count = sum(cut.count for cut in pattern.pieces)
        load = pattern.stock, _material(order, pattern), count, length
        if order.has_angles or load not in checked:
            _check_bar(order, plan, number, Fraction(length, scale))
            checked.add(load)


def _check_bar(order: Order, plan: Plan, number: int, length_of_pieces: Fraction) -> None:
    pattern = plan.patterns[number - 1]
    stock, material = order.stock[pattern.stock], _material(order, pattern)
    saw, trim = order.saw(material), order.trim(stock, material)
    needed = length_of_pieces + _gaps(order, saw, pattern) + trim.total
    is_held = saw.clamp > trim.end and not _is_uncut(order, plan, pattern)
    taken = needed + saw.clamp - trim.end if is_held else needed
    if taken > stock.length:
        losses = "kerf, trim and the clamp" if is_held else "kerf and trim"
        raise PlanError(
            f"pattern {number} does not fit: with {losses} it needs {_length(order, taken)}, "
            f"more than {_describe(order, 'stock', pattern.stock)}"
        )
    if saw.max_scrap is not None:
        _check_scrap(order, saw, stock.length - needed - saw.kerf, number)


def _is_uncut(order: Order, plan: Plan, pattern: Pattern) -> bool:
    first = pattern.pieces[0]
    piece, length = order.pieces[first.piece], _cut_length(order, plan, first)
    is_alone = sum(cut.count for cut in pattern.pieces) == 1
    return is_alone and not piece.is_mitred and length == order.stock[pattern.stock].length


def _check_scrap(order: Order, saw: Saw, leftover: Fraction, number: int) -> None:
    is_kept = saw.min_offcut is not None and leftover >= saw.min_offcut
    if saw.max_scrap is not None and leftover > saw.max_scrap and not is_kept:
        raise PlanError(
            f"pattern {number} leaves {_length(order, leftover)} of scrap, "
            f"but max_scrap is {_length(order, saw.max_scrap)}"
        )


def _gaps(order: Order, saw: Saw, pattern: Pattern) -> Fraction:
    """Add up the gaps between all neighbours on a bar."""
    if not order.has_angles:
        return saw.kerf * (sum(cut.count for cut in pattern.pieces) - 1)
    ends = [lying(order.pieces[cut.piece].angles, cut.turn) for cut in pattern.pieces]
    gaps = [saw.gap(before[1], after[0]) for before, after in pairwise(ends)]
    for cut, (start, end) in zip(pattern.pieces, ends, strict=True):
        gaps.append(saw.gap(end, start) * (cut.count - 1))
    return sum(gaps, Fraction(0))


def _check_quantities(order: Order, plan: Plan) -> None:
    made = [0] * len(order.pieces)
    for pattern in plan.patterns:
        for cut in pattern.pieces:
            if cut.splice is None:
                made[cut.piece] += cut.count * pattern.count
    for splice in plan.splices:
        made[splice.piece] += splice.count
    _check_cuts(order, plan.uncut or (), "uncut")
    uncut = [0] * len(order.pieces)
    for cut in plan.uncut or ():
        uncut[cut.piece] += cut.count
    for index, piece in enumerate(order.pieces):
        least, most = piece.quantity, piece.quantity if uncut[index] else piece.most
        if not least <= made[index] + uncut[index] <= most:
            left = f" and {uncut[index]} listed as uncut" if uncut[index] else ""
            wanted = least if least == most else f"{least} to {most}"
            raise PlanError(
                f"{_describe(order, 'piece', index)}: {made[index]} made{left}, "
                f"but the order asks for {wanted}"
            )


def _check_stock(order: Order, patterns: tuple[Pattern, ...]) -> None:
    used: Counter[int] = Counter()
    for pattern in patterns:
        used[pattern.stock] += pattern.count
    for index, bars in used.items():
        on_hand = order.stock[index].on_hand
        if on_hand is not None and bars > on_hand:
            stock = _describe(order, "stock", index)
            raise PlanError(f"{stock}: {bars} used, but only {on_hand} on hand")


def _check_lengths(order: Order, patterns: tuple[Pattern, ...]) -> None:
    bought: dict[str | None, set[Fraction]] = {}
    for material, row in dict.fromkeys((_material(order, each), each.stock) for each in patterns):
        if not (stock := order.stock[row]).offcut:
            bought.setdefault(material, set()).add(stock.length)
    for material, lengths in bought.items():
        most = order.saw(material).max_lengths
        if most is not None and len(lengths) > most:
            of = "" if material is None else f" of {material!r}"
            raise PlanError(f"the plan buys {len(lengths)} lengths{of}, but max_lengths is {most}")


def _check_bound(plan: Plan) -> None:
    cost, bound = plan.exact_cost, plan.exact_bound
    if cost is None or bound is None:
        raise PlanError("the plan has no lower bound")
    if bound > cost:
        raise PlanError(f"the lower bound {plain_number(bound)} is above the cost {plan.cost}")
    if plan.status == "optimal" and bound < cost:
        raise PlanError(
            f"the plan is called optimal, but its cost {plan.cost} "
            f"is above its lower bound {plain_number(bound)}"
        )


def _check_same_lengths(order: Order, embedded: Order, patterns: tuple[Pattern, ...]) -> None:
    """The saw follows the lengths and angles inside the plan, so they must be the order's own."""
    if embedded.units != order.units:
        raise PlanError(f"the plan is in {embedded.units}, but the order is in {order.units}")
    stock_rows = {pattern.stock for pattern in patterns}
    piece_rows = {cut.piece for pattern in patterns for cut in pattern.pieces}
    for kind, used, ours, theirs in (
        ("stock", stock_rows, order.stock, embedded.stock),
        ("piece", piece_rows, order.pieces, embedded.pieces),
    ):
        for index in sorted(used):
            if index >= len(theirs) or theirs[index].length != ours[index].length:
                raise PlanError(
                    f"the plan was made for another order: {_describe(order, kind, index)} "
                    "does not have that length in the plan"
                )
    for index in sorted(piece_rows):
        if embedded.pieces[index].angles != order.pieces[index].angles:
            raise PlanError(
                f"the plan was made for another order: {_describe(order, 'piece', index)} "
                "does not have those angles in the plan"
            )
