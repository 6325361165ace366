"""Rules on what may be left of a bar: `max_scrap`, and a clamp that an uncut bar does without.

Each stock has *windows*, the wastes that its patterns may have. A window is an ordinary bar that
is shorter by the window's start, and may waste at most its width. So the usual knapsack prices it.
"""

from cuttingstock.engine.leftovers.variant import Leftovers
from cuttingstock.engine.leftovers.windows import ANY_WASTE, Window

__all__ = ["ANY_WASTE", "Leftovers", "Window"]
