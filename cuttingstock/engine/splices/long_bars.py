"""A bound that leaves out where joints may lie.

Bars that are linked by pieces have at least one joint fewer than they are bars, so they hold no
more than one long bar would: those bars end to end, shorter by the laps, at their price and that
of the joints. That is Gilmore and Gomory's problem again. A table prices long bars up to a horizon;
beyond it they count by value for each unit of length, and share out the joint that they save.
"""

import math
from collections import Counter
from fractions import Fraction

import numpy as np

from cuttingstock.engine.compiled import Floats, Ints
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.relaxation.lp import linear_program
from cuttingstock.engine.relaxation.lp.interface import Vectors
from cuttingstock.engine.splices.job import Job
from cuttingstock.engine.splices.kernels.totals import UNREACHED, fill_totals

HORIZON_BARS = 16
TABLE_STEPS = 12_000_000  # cells times items, in one round; beyond that the cells get coarser
COLUMNS_PER_ROUND = 30
MOST_ROUNDS = 150
ARTIFICIAL = 1000.0  # bars, for a length of one bar
TOTAL_RANGE = 1 << 56
MARGIN = 1e-8

Column = tuple[float, Floats]  # its cost, and its entries for the sizes and then the stocks


class LongBars:
    def __init__(self, job: Job) -> None:
        self._job, self._scale = job, max(1, job.joint_cost, *job.costs)
        demands: Counter[int] = Counter()
        for piece in job.pieces:
            demands[piece.size] += piece.demand
        rooms = [
            max(1, max(pair) - job.overlap) for pair in zip(job.capacities, job.uncut, strict=True)
        ]
        horizon = HORIZON_BARS * max(rooms)
        cell = -(-horizon * (len(demands) + len(rooms)) // TABLE_STEPS)
        # Pieces round down and bars up. A piece within one cell counts for nothing.
        self._sizes = integers([size // cell for size in demands if size >= cell])
        self._demands = [count for size, count in demands.items() if size >= cell]
        self._rooms = integers([-(-room // cell) for room in rooms])
        self._horizon, self._overlap = -(-horizon // cell), -(-job.overlap // cell)
        self._linked = np.array(
            [(cost + job.joint_cost) / self._scale for cost in job.costs], float
        )

    def bound(self, lp_name: str, budget: Budget) -> int:
        sizes, stocks = len(self._sizes), len(self._rooms)
        if not sizes or self._overlap > self._horizon:
            return 0
        lp, rows = linear_program(lp_name), sizes + stocks
        lp.add_rows(Vectors.from_dense(np.empty((rows, 0))))
        lower, upper = (
            [*self._demands, *[-np.inf] * stocks],
            [*[np.inf] * sizes, *self._job.supplies],
        )
        lp.set_row_bounds(
            np.arange(rows, dtype=np.int64), np.array(lower, float), np.array(upper, float)
        )
        artificial = ARTIFICIAL * self._sizes / self._rooms.max()
        lp.add_columns(artificial, Vectors.from_dense(np.eye(sizes, rows)))
        columns = [self._endless(size, stock) for size in range(sizes) for stock in self._best(3)]
        best = 0
        for _ in range(MOST_ROUNDS):
            costs, entries = zip(*columns, strict=True)
            lp.add_columns(np.array(costs, float), Vectors.from_dense(np.array(entries, float)))
            if (optimum := lp.solve(budget)) is None:
                break
            columns, bound = self._price(optimum.duals[:sizes].clip(0), optimum.duals[sizes:])
            best = max(best, bound)
            if not columns or best >= optimum.value * self._scale:
                break
        return best

    def _best(self, count: int) -> list[int]:
        return list(np.argsort(self._linked / self._rooms, kind="stable")[:count].tolist())

    def _endless(self, size: int, stock: int) -> Column:
        """One bar's share of a long bar beyond the horizon."""
        room, entries = self._rooms[stock], np.zeros(len(self._sizes) + len(self._rooms))
        entries[size] = room * (1 + self._overlap / self._horizon) / self._sizes[size]
        entries[len(self._sizes) + stock] = 1
        saved = self._job.joint_cost / self._scale * room / self._horizon
        return self._linked[stock] - saved, entries

    def _price(self, piece_duals: Floats, stock_duals: Floats) -> tuple[list[Column], int]:
        bar_prices, joint = (
            self._linked - stock_duals.clip(max=0),
            self._job.joint_cost / self._scale,
        )
        densest = max((piece_duals / self._sizes).max(), (bar_prices / self._rooms).max())
        most = max(1.0, 2 * densest * self._horizon, piece_duals.max())
        factor = max(1, int(TOTAL_RANGE / most))
        values, prices = ((x * factor).astype(np.int64) for x in (piece_duals, bar_prices))
        grain = math.gcd(*self._rooms.tolist())
        made = np.empty(self._horizon + self._overlap + 1, np.int64)
        paid = np.empty(self._horizon // grain + 1, np.int64)
        fill_totals(self._sizes, values, made)
        fill_totals(self._rooms // grain, -prices, paid)
        holds = np.maximum.accumulate(made)
        totals = np.flatnonzero(paid > UNREACHED // 2)[1:]
        gains = holds[totals * grain + self._overlap] + paid[totals]

        columns, surplus = [], gains / factor + joint
        for at in np.argsort(-surplus / totals, kind="stable")[:COLUMNS_PER_ROUND]:
            if surplus[at] > MARGIN:
                filled = int(np.searchsorted(holds, holds[totals[at] * grain + self._overlap]))
                bars = _counts(paid, self._rooms // grain, -prices, totals[at])
                pieces = _counts(made, self._sizes, values, filled)
                columns.append((self._linked @ bars - joint, np.append(pieces, bars)))
        duals = np.append(piece_duals, stock_duals)
        best = int((piece_duals / self._sizes).argmax())
        endless = (self._endless(best, stock) for stock in range(len(self._rooms)))
        columns += [column for column in endless if column[0] - duals @ column[1] < -MARGIN]
        unit = Fraction(self._scale, factor)
        return columns, self._exact(values.tolist(), prices.tolist(), int(gains.max()), unit)

    def _exact(self, values: list[int], prices: list[int], gain: int, unit: Fraction) -> int:
        """The pieces' value, less all by which the bars could be worth more than they cost."""
        job, horizon = self._job, self._horizon
        density = unit * max(map(Fraction, values, self._sizes.tolist()))
        total = unit * sum(value * n for value, n in zip(values, self._demands, strict=True))
        within = gain * unit + job.joint_cost
        for stock, room in enumerate(self._rooms.tolist()):
            price, share = prices[stock] * unit, Fraction(room, horizon)
            beyond = share * (density * (horizon + self._overlap) + job.joint_cost) - price
            margin = job.costs[stock] + job.joint_cost - price - max(within, beyond, Fraction(0))
            total += job.supplies[stock] * min(margin, Fraction(0))
        return math.ceil(total)


def _counts(best: Ints, sizes: Ints, values: Ints, total: int) -> Floats:
    """Trace a total of the table back to its items."""
    counts, items = (
        np.zeros(len(sizes)),
        list(enumerate(zip(sizes.tolist(), values.tolist(), strict=True))),
    )
    while total:
        here = best[total]
        item = next(i for i, (s, v) in items if s <= total and best[total - s] + v == here)
        counts[item] += 1
        total -= sizes[item]
    return counts
