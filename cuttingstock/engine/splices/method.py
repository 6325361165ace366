"""The steps for one job: start, generate columns, dive, and prove what can be proved."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.mix import Mix
from cuttingstock.engine.splices.chains import ChainPricing
from cuttingstock.engine.splices.dive import Dive
from cuttingstock.engine.splices.generation import Care, Generation
from cuttingstock.engine.splices.grid import Grid
from cuttingstock.engine.splices.job import Assembly, Group, Job, Piece, Way
from cuttingstock.engine.splices.ledger import Ledger
from cuttingstock.engine.splices.long_bars import LongBars
from cuttingstock.engine.splices.master import Master, Solved
from cuttingstock.engine.splices.places import common, plain_ways, sizes_on_hand
from cuttingstock.engine.splices.pricing import GridPricing
from cuttingstock.engine.splices.segments import cut_segments
from cuttingstock.engine.splices.tree import Tree

# With more kinds of pieces the master is too slow, and each piece keeps its plainest way.
MOST_PIECES = 600
# Rounds without a gain, after which a tree ends.
EXACT_PATIENCE, COARSE_PATIENCE = 2500, 200
ROOT_CARE = Care(efforts=3, window=12, gain=2e-5)
DIVE_CARE = Care(efforts=2, window=4, gain=2e-4)
FIRST_DIVES = 8  # at most, while there is no plan
IMPROVING_PATIENCE = 12  # dives without a gain
STAGE_GAIN = 5e-4  # of the best plan's cost, which a later stage's LP must save
MOST_MENU_WAYS = 60
# The shares of the time that is left, for the steps that others follow.
LONG_BAR_SHARE, CHAIN_SHARE, SEGMENT_SHARE = 0.2, 0.75, 0.6


class Stage(NamedTuple):
    steps: int  # the most in a chain
    lengthens_menu: bool = False  # by the last LP's segments, of which a bar may then give many


STAGES = (Stage(12), Stage(12, True), Stage(36), Stage(36, True))


class Outcome(NamedTuple):
    plan: Assembly | None
    bound: int
    is_proved: bool  # that the plan is the cheapest or, without one, that there is none
    plainest: Assembly | None = None  # each piece made in one way, which takes few set-ups


def choose_joints(
    job: Job, ledger: Ledger, lp: str, budget: Budget, known: Assembly | None = None
) -> Outcome:
    """Improve the plan and the bound in the job's ledger, until they meet or the search stalls."""
    if known:
        ledger.offer(known.groups())
    method = _Method(job, ledger, lp, budget)
    method.run()
    ledger.report()
    bound = ledger.bound // ledger.weight
    return Outcome(ledger.incumbent, bound, ledger.cost_is_proved, method.plainest)


def run_kernels() -> None:
    """Call each kernel of this folder once, and no other."""
    job = Job((Piece(3, 1, 1, ((1, 2),)),), (2,), (0,), (1,), (2,), 2, 0, overlap=0, stride=1)
    unlimited = Budget(np.inf)
    master = Master(job, integers([]), np.empty((1, 0), np.int64), "highs", tallies_sizes=False)
    ChainPricing(master, 2, unlimited).price(np.zeros(master.rows), effort=0)
    LongBars(job).bound("highs", unlimited)


@dataclass
class _Method:
    job: Job  # at its own costs, unlike the ledger's
    ledger: Ledger
    lp: str
    budget: Budget
    plainest: Assembly | None = None

    @property
    def over(self) -> bool:
        return self.ledger.is_over(self.budget)

    def run(self) -> None:
        job, ledger = self.job, self.ledger
        on_hand = sizes_on_hand(job)
        ways = [plain_ways(job, index, on_hand) for index in range(len(job.pieces))]
        if job.penalties:
            ledger.offer(Assembly({}, {}).groups())
        else:
            self._take_quick_bound(ways)
        if ledger.closed or not any(ways):
            ledger.raise_bound(ledger.cutoff)
            return
        self._cut_plainly(ways, self.budget, effort=0)
        self.plainest = ledger.incumbent
        if self.over:
            return
        if len(job.pieces) > MOST_PIECES:
            self._cut_plainly(ways, self.budget, effort=2)
        elif grid := Grid.exact(ledger.job):
            self._branch(grid, self.budget)
        else:
            self._search_off_grid(ways)

    def _take_quick_bound(self, ways: list[list[Way]]) -> None:
        """Each piece needs its fewest joints, and the bars must be as long as all segments."""
        job, ledger = self.job, self.ledger
        cost = None
        if all(ways):
            made = [(own[0], piece.demand) for own, piece in zip(ways, job.pieces, strict=True)]
            ledger.fewest_joints = sum(way.joints * count for way, count in made)
            rooms = list(map(max, job.capacities, job.uncut))
            need = sum(sum(way.sizes) * count for way, count in made)
            cost = Mix(job.costs, (0,) * len(rooms), job.supplies).least_cost(rooms, need)
        if cost is None:
            ledger.raise_bound(ledger.cutoff)
        else:
            ledger.raise_bound((cost + job.joint_cost * ledger.fewest_joints) * ledger.weight)

    def _cut_plainly(self, ways: list[list[Way]], budget: Budget, effort: int) -> None:
        pieces = zip(ways, self.job.pieces, strict=True)
        chosen = {own[0]: piece.demand for own, piece in pieces if own}
        cut_segments(self.ledger, chosen, {}, self.lp, budget, effort)

    def _branch(self, grid: Grid, budget: Budget) -> None:
        master = Master(self.ledger.job, grid.sizes, grid.most_uses(), self.lp, tallies_sizes=True)
        generation = Generation(master, GridPricing(master, grid, budget), self.ledger, budget)
        if not grid.is_exact:
            Tree(generation, None).run(COARSE_PATIENCE)
            return
        master.add(self.ledger.groups)
        Tree(generation, Dive(generation, Care(), takes_whole_pieces=False)).run(EXACT_PATIENCE)

    def _search_off_grid(self, ways: list[list[Way]]) -> None:
        job, ledger = self.job, self.ledger
        if not job.penalties:
            bound = LongBars(job).bound(self.lp, self.budget.share(LONG_BAR_SHARE))
            ledger.raise_bound(bound * ledger.weight)
        self._link_chains(
            [w for own in ways for w in own if w.joints], self.budget.share(CHAIN_SHARE)
        )
        # Where joints are few, most bars are ordinary ones, and long bars say little of them.
        plan = ledger.incumbent
        if (
            plan is None
            or job.most_joints <= 2 * ledger.fewest_joints
            or 2 * plan.joints < sum(plan.bars.values())
        ):
            if plan and not self.over:
                budget = self.budget.share(SEGMENT_SHARE)
                cut_segments(ledger, plan.ways, plan.bars, self.lp, budget, effort=1)
            if not self.over and (grid := Grid.coarse(ledger.job)):
                self._branch(grid, self.budget)

    def _link_chains(self, plain: list[Way], budget: Budget) -> None:
        """Each stage allows more, and so takes more patterns. It counts only if it saves enough."""
        ledger, menu, pool = self.ledger, list[Way](), list[Group]()
        root = None
        for stage in STAGES:
            if root and stage.lengthens_menu:
                used = sorted(root.counts, key=root.counts.__getitem__, reverse=True)
                joined = [way for group in used for way in group.ways if way.joints]
                menu += [*dict.fromkeys([*plain[: MOST_MENU_WAYS // 2], *joined])][:MOST_MENU_WAYS]
            is_first, enough = root is None, ledger.cutoff * (1 - STAGE_GAIN)
            if ledger.is_over(budget) or (ledger.bound > enough and not is_first):
                return
            generation = self._chain_generation(menu, pool, stage.steps, budget)
            if (root := generation.relax(generation.master.root(), ROOT_CARE).lp) is None:
                return
            pool = list(generation.master.groups)
            if root.is_feasible and (is_first or root.value < enough or not ledger.incumbent):
                self._dive(generation, root)

    def _chain_generation(
        self, menu: list[Way], pool: Iterable[Group], steps: int, budget: Budget
    ) -> Generation:
        job = self.ledger.job
        on_hand = sizes_on_hand(job)
        fitting = (i for i, p in enumerate(job.pieces) if common(on_hand, ((p.size, p.size),)))
        ways = [*menu, *(job.way(index, []) for index in fitting)]
        sizes = np.unique(integers([size for way in ways for size in way.sizes]))
        uses = np.zeros((len(job.pieces), len(sizes)), np.int64)
        for way in ways:
            own = np.bincount(np.searchsorted(sizes, way.sizes), minlength=len(sizes))
            uses[way.piece] = np.maximum(uses[way.piece], own)
        master = Master(job, sizes, uses, self.lp, tallies_sizes=False)
        master.add([*(Group(ways=(way,)) for way in menu), *pool])
        return Generation(master, ChainPricing(master, steps, budget), self.ledger, budget)

    def _dive(self, generation: Generation, root: Solved) -> None:
        ledger, dive = self.ledger, Dive(generation, DIVE_CARE, takes_whole_pieces=True)
        before = ledger.cutoff
        for _ in range(FIRST_DIVES if ledger.incumbent is None else 2):
            if ledger.cutoff == before:
                dive.run(generation.master.root())
        if generation.master.can_hold(ledger.groups):
            dive.improve(root, IMPROVING_PATIENCE)
