"""The plan in a terminal."""

from cuttingstock.writers.terminal.screen import print_plan

__all__ = ["print_plan"]
