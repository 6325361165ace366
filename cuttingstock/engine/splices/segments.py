"""With the ways chosen, the segments are an ordinary problem for the ordinary method."""

from collections import Counter
from collections.abc import Mapping

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger as PlainLedger
from cuttingstock.engine.core.problem import Pattern, Problem, Solution, renumbered
from cuttingstock.engine.method import Search, start
from cuttingstock.engine.splices.job import Assembly, Job, Way
from cuttingstock.engine.splices.ledger import Ledger


def cut_segments(
    ledger: Ledger, ways: Mapping[Way, int], known: Solution, lp: str, budget: Budget, effort: int
) -> None:
    """Offer a plan with these ways: a greedy one at effort 0. `known` are bars that give them."""
    job = ledger.job
    demands: Counter[int] = Counter()
    for way, count in ways.items():
        for size in way.sizes:
            demands[size] += count
    uncut = _uncut_bars(job, known) if known else _bars_past_clamps(job, demands)
    supplies = list(job.supplies)
    for bar, count in uncut.items():
        supplies[bar.stock] -= count
        demands[bar.cuts[0][0]] -= count
    sizes = sorted(+demands, reverse=True)
    bars: Solution = {}
    if sizes:
        rooms = (room for room, left in zip(job.capacities, supplies, strict=True) if left)
        if sizes[0] > max(rooms, default=0):
            return
        wanted = tuple(demands[size] for size in sizes)
        on_hand = tuple(min(supply, sum(wanted)) for supply in supplies)
        problem = Problem(tuple(sizes), wanted, job.capacities, job.costs, on_hand, job.max_pieces)
        plain = PlainLedger(problem, ledger.work)
        if cut := {bar: count for bar, count in known.items() if bar not in uncut}:
            plain.offer(renumbered(cut, {size: item for item, size in enumerate(sizes)}))
        patterns = start(plain, budget)
        if effort and not plain.is_over(budget):
            search = Search(plain, patterns, lp, budget)
            search.find()
            search.prove(most_effort=effort - 1)
        bars = renumbered(plain.incumbent or {}, dict(enumerate(sizes)))
    ledger.offer(Assembly(bars | uncut, dict(ways)).groups())


def _uncut_bars(job: Job, bars: Solution) -> Solution:
    return {bar: n for bar, n in bars.items() if bar.cuts[-1][0] > job.capacities[bar.stock]}


def _bars_past_clamps(job: Job, demands: Counter[int]) -> Solution:
    """Take whole bars for the sizes that no bar could be cut to."""
    stocks = [stock for stock, supply in enumerate(job.supplies) if supply]
    longest_cut = max(job.capacities[stock] for stock in stocks)
    bars, missing = {}, demands.copy()
    for stock in sorted(stocks, key=job.costs.__getitem__):
        size = job.uncut[stock]
        if size > longest_cut and (count := min(missing[size], job.supplies[stock])):
            bars[Pattern(stock, ((size, 1),))] = count
            missing[size] -= count
    return bars
