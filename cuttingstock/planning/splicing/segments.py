"""Restate a material whose joints are chosen as an ordinary order of segments, and back."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from cuttingstock.engine.splices import Assembly, Way
from cuttingstock.order import Order, Piece
from cuttingstock.plan import Cut, Pattern, Plan, Splice
from cuttingstock.planning.splicing.scaling import ScaledJob


@dataclass(frozen=True)
class Segments:
    """`order` has the stock of the real one, and a row for each segment and each whole piece."""

    order: Order
    patterns: list[Pattern]  # that cut it, but with any row of a length standing for all
    meanings: list[Cut]  # of each row, in the real order
    splices: list[Splice]
    uncut: dict[int, int]

    def as_plan(self, real: Order, patterns: Sequence[Pattern], bound: Fraction) -> Plan:
        """Put patterns of the segments on the real order's rows."""
        restored = []
        for pattern in patterns:
            cuts = (replace(self.meanings[cut.piece], count=cut.count) for cut in pattern.pieces)
            restored.append(replace(pattern, pieces=tuple(cuts)))
        uncut = tuple(Cut(*cut) for cut in self.uncut.items())
        return Plan(real, "feasible", tuple(restored), bound, uncut, splices=tuple(self.splices))


def as_segments(order: Order, scaled: ScaledJob, plan: Assembly) -> Segments:
    dealt = sorted(_dealt(order, scaled, plan), key=lambda each: (each[0], -each[2], each[1]))
    uncut = {row: count for row, way, count in dealt if not way.sizes}
    rows: list[Piece] = []
    meanings, splices, row_of = [], list[Splice](), {}
    for row, way, count in dealt:
        piece = order.pieces[row]
        spare = 0 if way.joints or row in uncut else piece.most - piece.quantity
        for place, size in enumerate(way.sizes):
            row_of[size] = len(rows)
            length = scaled.length(size)
            rows.append(Piece(length, count, count + spare, material=piece.material, max_joints=0))
            meanings.append(Cut(row, 1, None, len(splices), place) if way.joints else Cut(row, 1))
        if way.joints:
            splices.append(Splice(row, count, tuple(map(scaled.length, way.sizes))))
    patterns = [
        Pattern(scaled.stock_rows[stock][0], count, tuple(Cut(row_of[size], n) for size, n in cuts))
        for (stock, cuts), count in plan.bars.items()
    ]
    restated = replace(order, pieces=tuple(rows)) if rows else order
    return Segments(restated, patterns, meanings, splices, uncut)


def _dealt(order: Order, scaled: ScaledJob, plan: Assembly) -> Iterator[tuple[int, Way, int]]:
    """Share each way out among the rows that are alike, splitting as few as is readily done."""
    wanted = [
        Counter({row: order.pieces[row].quantity for row in own}) for own in scaled.piece_rows
    ]
    for way, count in sorted(plan.ways.items(), key=lambda each: (not each[0].sizes, -each[1])):
        rows = wanted[way.piece]
        while count:
            exact = (row for row, quantity in rows.items() if quantity == count)
            row = next(exact, max(rows, key=rows.__getitem__))
            taken = min(count, rows[row])
            yield row, way, taken
            rows[row], count = rows[row] - taken, count - taken
