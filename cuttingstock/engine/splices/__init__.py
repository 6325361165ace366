"""Pieces that may be joined from segments: where the joints go, together with the cutting."""

from cuttingstock.engine.splices.job import Assembly, Job, Piece, Way
from cuttingstock.engine.splices.limits import Joiner
from cuttingstock.engine.splices.method import Outcome, run_kernels
from cuttingstock.engine.splices.places import merged, plain_ways, sizes_on_hand

__all__ = [
    "Assembly",
    "Job",
    "Joiner",
    "Outcome",
    "Piece",
    "Way",
    "merged",
    "plain_ways",
    "run_kernels",
    "sizes_on_hand",
]
