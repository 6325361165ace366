"""A proof by listing: a finished Balas search over every pattern within the gap."""

from cuttingstock.engine.balas_step import BalasStep
from cuttingstock.engine.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.duals import Certificate
from cuttingstock.engine.node import Node

# Steps of the walk for each pattern that may be listed.
STEPS_PER_PATTERN = 300


def settle_by_listing(
    state: Relaxation, generation: ColumnGeneration, step: BalasStep, patterns: int, nodes: int
) -> bool:
    """Return whether the node is settled: it holds no plan below the cutoff, as that now stands."""
    node, certificate = state.node, state.certificate
    if certificate is None:
        return False
    floors = least_worths(node, certificate, generation.ledger.cutoff)
    pricer = generation.pricer(node)
    listed = pricer.list_above(certificate, floors, patterns, patterns * STEPS_PER_PATTERN)
    if listed is None:
        return False
    generation.ledger.work.columns += len(listed.stocks)
    return step.search(node, listed, generation.duals_of(node, certificate), nodes)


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
