"""What a running solve reports, for a progress line or a trace."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Compiling:
    """The kernels are about to be compiled, which happens once and outside the time limit."""


@dataclass(frozen=True)
class Round:
    """The search for one material after one round. Costs are in the order's own terms."""

    material: str | None
    number: int  # 0 is the greedy start, which has no LP value
    seconds: float
    lp_value: float | None
    bound: float
    new_columns: int
    balas_nodes: int
    incumbent: float | None


Event = Compiling | Round
