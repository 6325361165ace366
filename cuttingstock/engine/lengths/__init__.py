"""`max_lengths`: choose which lengths to buy, by branch and bound around the usual method."""

from cuttingstock.engine.lengths.branching import choose_lengths

__all__ = ["choose_lengths"]
