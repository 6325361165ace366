"""What `max_lengths` saves: the same material from the best single length."""

from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.method import search, start
from cuttingstock.plan import SingleLength
from cuttingstock.planning.scaling import Scaled


def best_single_length(
    scaled: Scaled, ledger: Ledger, lp: str, budget: Budget
) -> SingleLength | None:
    """Return None unless the ledger's plan buys several lengths, and one alone is found to do."""
    limit, solution = ledger.problem.length_limit, ledger.incumbent or {}
    if limit is None or len(limit.bought(pattern.stock for pattern in solution)) < 2:
        return None
    single = ledger.auxiliary(replace(ledger.problem, length_limit=limit._replace(most=1)))
    single.raise_bound(ledger.bound)
    search(single, start(single, budget), lp, budget)
    if single.incumbent is None:
        return None
    if ledger.offer(single.incumbent, ties=True):  # as cheap, and easier to order
        return None
    (length,) = limit.bought(pattern.stock for pattern in single.incumbent) or [0]
    row = scaled.stock_rows[min(limit.lengths[length])][0]
    return SingleLength(scaled.material, row, single.cutoff * scaled.cost_unit, single.closed)
