"""Orders in which pieces may be joined from several bars."""

from cuttingstock.planning.splicing.obstacles import unmakeable_pieces
from cuttingstock.planning.splicing.planner import plan_with_splices

__all__ = ["plan_with_splices", "unmakeable_pieces"]
