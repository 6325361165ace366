"""The gate for every plan and bound of a job. Of equally cheap plans, fewer joints win."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Work
from cuttingstock.engine.core.problem import Pattern, Solution
from cuttingstock.engine.splices.job import Assembly, Group, Job, Way

Listener = Callable[[int, int | None, int], None]
"""Hears the bound, the incumbent's cost and the number of new columns after each round."""


class Ledger:
    """Its own `job` counts a cost `weight` times, and one more for each joint."""

    def __init__(self, job: Job, work: Work, listener: Listener | None = None) -> None:
        self.weight = job.most_joints + 1
        weighed = job.times(self.weight)
        self.job = replace(weighed, joint_cost=weighed.joint_cost + 1)
        self.work, self._listener = work, listener
        self.incumbent: Assembly | None = None
        self.groups: Counter[Group] = Counter()  # the incumbent, as it was offered
        self.fewest_joints = 0
        self.bound = 0
        bars = sum(c * n for c, n in zip(job.costs, job.supplies, strict=True))
        uncut = sum(p * piece.demand for p, piece in zip(job.penalties, job.pieces, strict=False))
        self.cutoff = (1 + bars + uncut + job.joint_cost * job.most_joints) * self.weight

    @property
    def closed(self) -> bool:
        return self.bound >= self.cutoff

    @property
    def cost_is_proved(self) -> bool:
        return self.bound // self.weight >= self.cutoff // self.weight

    def is_over(self, budget: Budget) -> bool:
        return self.closed or budget.spent()

    def offer(self, groups: Counter[Group]) -> bool:
        """Take these columns if they hold a better plan. They may have surplus."""
        plan = _assembled(self.job, groups)
        if plan is None or (cost := self.job.cost(plan)) >= self.cutoff:
            return False
        if cost < self.bound:
            raise AssertionError(f"a plan costs {cost}, below the bound {self.bound}")
        self.incumbent, self.groups, self.cutoff = plan, groups, cost
        return True

    def raise_bound(self, bound: int) -> None:
        bound = max(bound, bound - bound % self.weight + self.fewest_joints)
        self.bound = max(self.bound, min(bound, self.cutoff))

    def count_round(self, new_columns: int) -> None:
        self.work.rounds += 1
        self.work.columns += new_columns
        self.report(new_columns)

    def report(self, new_columns: int = 0) -> None:
        if self._listener:
            cost = None if self.incumbent is None else self.cutoff // self.weight
            self._listener(self.bound // self.weight, cost, new_columns)


def _assembled(job: Job, groups: Counter[Group]) -> Assembly | None:
    """Make the joined pieces, then the others whole from what is left, and drop the surplus."""
    bars: Counter[Pattern] = Counter()
    joined: Counter[Way] = Counter()
    spare: Counter[int] = Counter()
    alike: dict[tuple[int, ...], Way] = {}
    for group, count in groups.items():
        for bar in group.bars:
            bars[bar] += count
            spare.update({size: cuts * count for size, cuts in bar.cuts})
        for way in (way for way in group.ways if way.joints):
            # The same segments in another sequence would only be one more way to make the piece.
            joined[alike.setdefault((way.piece, *sorted(way.sizes)), way)] += count
    missing = [piece.demand for piece in job.pieces]
    whole = [(Way(i, (piece.size,)), piece.demand) for i, piece in enumerate(job.pieces)]
    ways: dict[Way, int] = {}
    for way, count in [*(+joined).items(), *whole]:
        taken = Counter(way.sizes)
        if made := min(count, missing[way.piece], *(spare[s] // n for s, n in taken.items())):
            ways[way] = made
            missing[way.piece] -= made
            spare.subtract({size: n * made for size, n in taken.items()})
    if any(missing) and not job.penalties:
        return None
    ways |= {Way(piece, ()): count for piece, count in enumerate(missing) if count}
    lean = _without(+bars, spare)
    left = list(job.supplies)
    for bar, count in lean.items():
        left[bar.stock] -= count
    return Assembly(lean, ways) if min(left, default=0) >= 0 else None


def _without(bars: Counter[Pattern], spare: Counter[int]) -> Solution:
    for size, surplus in (+spare).items():
        # Short runs go first, so that few patterns are split.
        holders = sorted((bar for bar in bars if size in dict(bar.cuts)), key=bars.__getitem__)
        for bar in holders:
            cuts, count = dict(bar.cuts)[size], bars.pop(bar)
            taken = min(surplus, cuts * count)
            surplus -= taken
            each, more = divmod(taken, count)
            bars[bar.changed(size, -each)] += count - more
            if more:
                bars[bar.changed(size, -each - 1)] += more
        bars = +bars
    return {bar: count for bar, count in bars.items() if bar.cuts}
