"""One material's pieces, joints and stock as the engine's job."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.engine import splices as engine
from cuttingstock.engine.core.problem import LengthLimit
from cuttingstock.order import Order, Piece
from cuttingstock.planning.bars import Bar, bars_for, length_limit
from cuttingstock.values.lengths import IMPERIAL, convert
from cuttingstock.values.limits import MAX_JOINTS, MAX_STEPS
from cuttingstock.values.numerals import grain
from cuttingstock.values.splicing import Splicing

Rows = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class ScaledJob:
    """A job, and the way back from it to the rows of the order."""

    job: engine.Job
    limit: LengthLimit | None
    piece_rows: Rows
    stock_rows: Rows
    unit: Fraction
    cost_unit: Fraction
    kerf: int

    def length(self, size: int) -> Fraction:
        return (size - self.kerf) * self.unit


def scale_job(order: Order, material: str | None, rows: Iterable[int]) -> ScaledJob:
    saw, pieces = order.saw(material), {row: order.pieces[row] for row in rows}
    rules = saw.splice or Splicing()
    # Any segment may be a whole bar, which then needs no clamp.
    whole_bars = (Piece(stock.length, material=material) for stock in order.stock)
    by_stock: dict[Bar, list[int]] = {}
    for row, bar in bars_for(order, material, whole_bars).items():
        if bar.room > 0:
            by_stock.setdefault(bar, []).append(row)
    lengths = [saw.kerf, rules.lap, rules.shortest, *(piece.length for piece in pieces.values())]
    lengths += [end for piece in pieces.values() for stretch in piece.no_joint for end in stretch]
    lengths += [length for bar in by_stock for length in (bar.room, bar.clamped)]
    unit, step = _unit_and_step(lengths, order.units)
    kerf, lap = int(saw.kerf / unit), int(rules.lap / unit)
    shortest = max(1, lap, int(rules.shortest / unit))

    by_piece: dict[engine.Piece, list[int]] = {}
    for row, piece in pieces.items():
        places = _places(piece, unit, lap, shortest) if order.most_joints(piece) else ()
        joints = min(order.most_joints(piece), MAX_JOINTS) if places else 0
        kind = engine.Piece(int(piece.length / unit) + kerf, 0, joints, places)
        by_piece.setdefault(kind, []).append(row)
    kinds = [
        kind._replace(demand=sum(pieces[row].quantity for row in own))
        for kind, own in by_piece.items()
    ]
    enough = sum(kind.demand * (kind.most_joints + 1) for kind in kinds)
    on_hand = (sum(order.stock[row].on_hand or enough for row in own) for own in by_stock.values())
    cost_unit = grain([rules.cost, *(bar.price for bar in by_stock)])
    job = engine.Job(
        pieces=tuple(kinds),
        capacities=tuple(max(0, int((bar.room - bar.clamped) / unit)) + kerf for bar in by_stock),
        uncut=tuple(int(bar.room / unit) + kerf if bar.clamped else 0 for bar in by_stock),
        costs=tuple(int(bar.price / cost_unit) for bar in by_stock),
        supplies=tuple(min(enough, bars) for bars in on_hand),
        max_pieces=saw.max_pieces or enough + 1,
        joint_cost=int(rules.cost / cost_unit),
        overlap=lap + kerf,
        stride=max(shortest - lap, lap, 1),
        step=step,
    )
    piece_rows, stock_rows = (tuple(map(tuple, each.values())) for each in (by_piece, by_stock))
    limit = length_limit(saw, [*by_stock])
    return ScaledJob(job, limit, piece_rows, stock_rows, unit, cost_unit, kerf)


def _unit_and_step(lengths: list[Fraction], units: str) -> tuple[Fraction, int]:
    """Also return the units to a mark of the tape, where the lengths are finer than that."""
    mark = (
        convert(Fraction(1, 16), "in", units)
        if units in IMPERIAL
        else convert(Fraction(1), "mm", units)
    )
    unit = grain(lengths)
    finer = grain([unit, mark])
    if unit >= mark or max(*lengths, mark) > MAX_STEPS * finer:
        return unit, 1
    return finer, int(mark / finer)


def _places(piece: Piece, unit: Fraction, lap: int, shortest: int) -> tuple[tuple[int, int], ...]:
    """Where a lap may start. It may touch a stretch, but not reach into it."""
    low, last, spans = shortest - lap, math.floor(piece.length / unit) - shortest, []
    for start, end in sorted(piece.no_joint):
        spans.append((low, min(last, int(start / unit) - lap)))
        low = max(low, int(end / unit))
    return engine.merged([*spans, (low, last)])
