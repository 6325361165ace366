"""The greedy plan that suits a problem."""

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Solution
from cuttingstock.engine.search.greedy import fill_bars


def greedy_rest(node: Node, effort: int, budget: Budget) -> Solution | None:
    """Cut the node's open demand, or return None if the stock runs out on the way."""
    if node.problem.mitres is None:
        return fill_bars(node, effort, budget)
    from cuttingstock.engine.mitres.greedy import fill_mitred_bars  # square orders start sooner

    return fill_mitred_bars(node, node.problem.mitres, effort, budget)
