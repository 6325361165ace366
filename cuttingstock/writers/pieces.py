"""Every single piece of a plan, for the outputs that have a row or a label for each."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from cuttingstock.plan import Plan
from cuttingstock.values.layout import Run


class PlacedPiece(NamedTuple):
    """A piece on a bar. Bars are numbered through the plan, and cuts along each bar, from 1."""

    bar: int
    pattern: int
    material: str | None
    stock: str | None
    stock_length: Fraction
    cut: int
    piece: str | None
    length: Fraction
    start: Fraction
    end: Fraction


def count_pieces(plan: Plan) -> int:
    return sum(pattern.count * cut.count for pattern in plan.patterns for cut in pattern.pieces)


def placed_pieces(plan: Plan) -> Iterator[tuple[PlacedPiece, Run]]:
    """Yield each piece with its run, which says how it lies."""
    bar_numbers = count(1)
    for number, layout in plan.numbered_layouts():
        stock = (layout.material, layout.stock.name, layout.stock.length)
        spans = [(run, span) for run in layout.runs for span in run.spans()]
        for _ in range(layout.bars):
            bar = next(bar_numbers)
            for cut, (run, span) in enumerate(spans, 1):
                piece = run.piece
                yield PlacedPiece(bar, number, *stock, cut, run.row.name, piece.length, *span), run
