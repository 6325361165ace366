"""A proof by listing: a finished Balas search over every pattern within the gap."""

from cuttingstock.engine.core.node import Node
from cuttingstock.engine.relaxation.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.relaxation.duals import Certificate
from cuttingstock.engine.search.balas_step import BalasStep

# For each unit of effort: the patterns that may be listed, and the steps of the walk for each.
PATTERNS = 2000
MOST_PATTERNS = 60_000
STEPS_PER_PATTERN = 100
# A node costs more the more patterns there are. These are nodes times patterns for a unit of
# effort, with the root's duals and with duals renewed at every node.
PLAIN_WORK = 10_000_000
RENEWED_WORK = 10_000
LEAST_PATTERNS = 500
# With ceilings the rows are near equations, on which the root's duals prune next to nothing.
RANGED_WORK = 100_000
LEAST_RANGED_PATTERNS = 30
# A renewed search with fewer nodes does not repay setting up its LP.
LEAST_RENEWED_NODES = 20


class Listing:
    def __init__(self, generation: ColumnGeneration, step: BalasStep) -> None:
        self._generation, self._step = generation, step

    def settle(self, state: Relaxation, effort: float) -> bool:
        """Return whether the node is proved to hold no plan below the cutoff, as it then is."""
        generation, node, certificate = self._generation, state.node, state.certificate
        if certificate is None:
            return False
        most = min(int(PATTERNS * effort), MOST_PATTERNS)
        floors = least_worths(node, certificate, generation.ledger.cutoff)
        listed = generation.pricer(node).list_above(
            certificate, floors, most, most * STEPS_PER_PATTERN
        )
        if listed is None:
            return False
        duals = generation.duals_of(node, certificate)
        if node.ceilings is not None:
            nodes = int(RANGED_WORK * effort / max(len(listed.stocks), LEAST_RANGED_PATTERNS))
            return self._step.search(node, listed, duals, nodes + 1, renew=True)
        share = effort / max(len(listed.stocks), LEAST_PATTERNS)
        if self._step.search(node, listed, duals, int(PLAIN_WORK * share)):
            return True
        nodes = int(RENEWED_WORK * share)
        return nodes >= LEAST_RENEWED_NODES and self._step.search(
            node, listed, duals, nodes, renew=True
        )


def least_worths(node: Node, certificate: Certificate, cutoff: int) -> dict[int, int]:
    """Return for each stock a worth that every pattern of a plan below the cutoff exceeds.

    The bars that the money buys are worth `gap` more than is needed. What each pattern falls
    short of its bar's worth, its reduced cost, comes out of that.
    """
    mix, worths = node.mix, certificate.worths
    most_worth, rate = mix.most_worth(worths, cutoff - 1 - node.fixed_cost)
    gap = most_worth - certificate.need
    floors = {}
    for stock, worth in enumerate(worths):
        # A bar that is a poor buy uses up part of the gap by itself.
        poorer = 0 if mix.least[stock] else max(0, int(rate * mix.costs[stock]) - worth)
        if mix.most[stock]:
            floors[stock] = max(-(1 << 60), min(worth - gap + poorer - 1, 1 << 60))
    return floors
