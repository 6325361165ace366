"""Price chains, whose joints may lie anywhere. It is a heuristic, and so gives no bound."""

import numpy as np

from cuttingstock.engine.compiled import Floats
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.splices.job import Group, Way, bar_of
from cuttingstock.engine.splices.kernels.chains import (
    AT,
    FIELDS,
    NONE,
    OPEN,
    PARENT,
    STEP,
    Beam,
    Steps,
    search,
)
from cuttingstock.engine.splices.master import Master
from cuttingstock.engine.splices.pricing import BarPricing, Priced

WIDTHS = (40, 250, 1500)  # labels in a layer, at each effort
CHAINS_PER_ROUND = 24
SLOTS_PER_LABEL = 32  # of the hash table


class ChainPricing:
    def __init__(self, master: Master, steps: int, budget: Budget) -> None:
        """A chain has at most that many `steps`, besides the whole bars of the longest piece."""
        self._master, self._bars = master, BarPricing(master, budget)
        job = master.job
        self._pieces = [index for index, piece in enumerate(job.pieces) if piece.most_joints]
        pieces = [job.pieces[index] for index in self._pieces]
        spans = [span for piece in pieces for span in piece.places]
        self._depth = steps + max((piece.size // job.longest for piece in pieces), default=0)
        sizes = [*job.capacities, *master.sizes.tolist(), *(piece.size for piece in pieces)]
        starts = [piece.places[0][0] + job.overlap for piece in pieces if piece.places]
        self._steps = Steps(
            sizes=integers(sizes),
            prices=np.empty(0),
            limits=integers([]),
            first_size=len(job.capacities),
            first_piece=len(sizes) - len(pieces),
            uncut=integers(job.uncut),
            most_joints=integers([piece.most_joints for piece in pieces]),
            span_starts=integers([0, *(len(piece.places) for piece in pieces)]).cumsum(),
            lows=integers([low for low, _ in spans]),
            highs=integers([high for _, high in spans]),
            joint_price=0.0,
            rate=0.0,
            overlap=job.overlap,
            stride=job.stride,
            grain=job.step,
            max_pieces=job.max_pieces,
            least_room=min([*starts, *master.sizes[:1].tolist()], default=1),
        )

    def price(self, duals: Floats, effort: int) -> Priced:
        groups = self._chains(duals, WIDTHS[effort])
        if not effort and len(self._master.sizes):
            factor = self._bars.factor(duals)
            values = (duals[self._master.given].clip(0) * factor).astype(np.int64)
            groups += self._bars.price(values, duals, factor)[0]
        return Priced(groups)

    def _chains(self, duals: Floats, width: int) -> list[Group]:
        steps, ceiling = self._priced_steps(duals)
        finished = self._depth * width
        labels, slots = finished + len(steps.sizes), 1 << (SLOTS_PER_LABEL * width).bit_length()
        beam = Beam(
            labels=np.empty((labels, FIELDS), np.int64),
            costs=np.empty(labels),
            scores=np.zeros(labels),
            width=width,
            depth=self._depth,
            heap=np.empty(width + 1, np.int64),
            keys=np.zeros(slots, np.int64),
            least_costs=np.empty(slots),
            used=np.zeros(len(steps.sizes), np.int64),
            draft=np.zeros(FIELDS, np.int64),
        )
        search(steps, beam, ceiling)
        scores, firsts = np.unique(beam.scores[finished:], return_index=True)
        best = firsts[scores < 0][:CHAINS_PER_ROUND] + finished
        return [self._group(beam, label) for label in best.tolist()]

    def _priced_steps(self, duals: Floats) -> tuple[Steps, float]:
        """Also return the most by which one step can lower a label's score."""
        master, job, steps = self._master, self._master.job, self._steps
        own = master.limits(master.node)
        bars, worths = (
            self._bars.bar_prices(duals),
            np.append(duals[master.given], duals[self._pieces]),
        )
        made = np.append(own[master.given], own[self._pieces]) * (worths > 0)
        joint = job.joint_cost / master.scale - float(duals[master.joints])
        rooms, sizes = np.split(steps.sizes, [steps.first_size])
        linking = (own[master.stocks] > 0) & (rooms > job.overlap)
        buying = (bars + joint)[linking] / (rooms - job.overlap)[linking]
        rate = float(buying.min(initial=(worths / sizes)[made > 0].max(initial=0)))
        ceiling = float((worths - rate * sizes)[made > 0].max(initial=0))
        prices, limits = np.append(bars, -worths), np.append(own[master.stocks], made)
        return steps._replace(prices=prices, limits=limits, joint_price=joint, rate=rate), ceiling

    def _group(self, beam: Beam, label: int) -> Group:
        job, steps, path = self._master.job, self._steps, []
        while label != NONE:
            path.append(beam.labels[label].tolist())
            label = path[-1][PARENT]
        bars: list[tuple[int, list[int]]] = []
        ways: list[Way] = []
        piece, places = NONE, [0]
        for fields in reversed(path):
            step = fields[STEP]
            if step < steps.first_size:
                bars.append((step, []))
            elif step < steps.first_piece:
                bars[-1][1].append(int(steps.sizes[step]))
            else:
                piece = self._pieces[step - steps.first_piece]
            if fields[OPEN] != NONE:
                bars[-1][1].append(fields[AT] - places[-1] + job.overlap)
                places.append(fields[AT])
            elif piece != NONE:
                ways.append(job.way(piece, places[1:]))
                bars[-1][1].append(ways[-1].sizes[-1])
                piece, places = NONE, [0]
        return Group(tuple(sorted(bar_of(*bar) for bar in bars)), tuple(sorted(ways)))
