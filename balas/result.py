"""What a solve returns."""

from dataclasses import dataclass, field
from typing import Literal

from balas.arrays import Ints

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, eq=False)
class Result:
    """The best point that was found, and what is proved about it.

    `status` speaks of the question as it was asked, with its `require_any` and `cutoff`.
    `x` and `fun` are None without a point; `fun` is an exact int where the costs are whole.
    `finished` says that the search ran to its end, `interrupted` that Ctrl-C stopped it.
    """

    status: Status
    x: Ints | None
    fun: float | None
    nodes: int
    seconds: float
    counters: dict[str, int] = field(repr=False)
    finished: bool
    interrupted: bool = False
