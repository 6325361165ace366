"""The work of all materials together: as events while they are searched, and as a plan's stats."""

import time
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from cuttingstock.engine.core.cores import Crew
from cuttingstock.engine.core.ledger import Work
from cuttingstock.events import Event, Round
from cuttingstock.plan import BalasStats, Stats


class Figures(NamedTuple):
    """Where one material's search stands, in the engine's units of cost."""

    bound: int
    incumbent: int | None
    new_columns: int
    lp_value: float | None = None


@dataclass
class Rounds:
    """Tells of each round in the caller's thread, whichever thread worked it."""

    on_event: Callable[[Event], object]
    crew: Crew
    _heard: dict[str | None, Work] = field(default_factory=dict)  # at each material's last round
    _told: Work = field(default_factory=Work)  # their sum
    _started: float = field(default_factory=time.monotonic)

    def report(self, material: str | None, work: Work, figures: Figures, unit: Fraction) -> None:
        bound, incumbent, new_columns, lp_value = figures
        event = Round(
            material=material,
            number=work.rounds,
            seconds=time.monotonic() - self._started,
            lp_value=None if lp_value is None else lp_value * float(unit),
            bound=float(bound * unit),
            new_columns=new_columns,
            balas_nodes=work.balas_nodes,
            incumbent=None if incumbent is None else float(incumbent * unit),
        )
        self.crew.send(partial(self._tell, event, replace(work)))

    def _tell(self, event: Round, work: Work) -> None:
        total, before = self._told, self._heard.get(event.material, Work())
        total.rounds += work.rounds - before.rounds
        total.balas_nodes += work.balas_nodes - before.balas_nodes
        self._heard[event.material] = work
        self.on_event(replace(event, number=total.rounds, balas_nodes=total.balas_nodes))


def stats_of(works: Iterable[Work]) -> Stats:
    work = Work(*map(sum, zip(*map(astuple, works), strict=True)))
    balas = BalasStats(work.balas_calls, work.balas_nodes, work.balas_improvements)
    return Stats(rounds=work.rounds, columns=work.columns, balas=balas)


def work_of(stats: Stats) -> Work:
    return Work(stats.rounds, stats.columns, *astuple(stats.balas))
