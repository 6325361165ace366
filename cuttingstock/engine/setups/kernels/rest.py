"""What is still to be cut, and the patterns that could cut it."""

from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner

# The columns of `Pool.heads`. RUN is the most bars that one set-up of the pattern can serve.
STOCK, WASTE, WIDTH, RUN = range(4)
HEAD_FIELDS = 4
# Added to the spare length, so that rounding never rejects a perfect fit.
ROUNDING = 1 + 1e-12


class Rest(NamedTuple):
    sizes: Ints
    needs: Ints  # below 0 once extra pieces are made
    most: Ints
    allowed: Ints  # `most`, less the extra pieces for which there is no length to spare
    capacities: Ints
    supplies: Ints
    barred_wastes: Ints  # [stock]: the first waste that no bar may have, and the first after those
    max_pieces: int


class Pool(NamedTuple):
    """Pattern p cuts counts[p, c] of items[p, c], for each c below its WIDTH."""

    heads: Ints
    items: Ints
    counts: Ints
    costs: Floats  # of one bar: its share of the set-up


@inner
def spare_length(rest: Rest) -> float:
    """What the bars that are left hold beyond the pieces that are needed."""
    spare = 0.0
    for stock in range(len(rest.supplies)):
        spare += float(rest.supplies[stock]) * rest.capacities[stock] * ROUNDING
    for item in range(len(rest.needs)):
        spare -= float(max(0, rest.needs[item])) * rest.sizes[item]
    return spare


@inner
def allow_extras(rest: Rest, spare: float) -> None:
    for item in range(len(rest.needs)):
        extras = int(min(spare / rest.sizes[item], float(rest.most[item])))
        rest.allowed[item] = min(rest.most[item], max(0, rest.needs[item]) + extras)


@inner
def is_done(rest: Rest) -> bool:
    done = True
    for need in rest.needs:
        done &= need <= 0
    return done


@inner
def rate(rest: Rest, pool: Pool, p: int, spare: float) -> int:
    """Set the pattern's run and cost, and return the run."""
    run, useful = rest.supplies[pool.heads[p, STOCK]], 0
    for cut in range(pool.heads[p, WIDTH]):
        item, count = pool.items[p, cut], pool.counts[p, cut]
        run = min(run, rest.allowed[item] // count)
        useful = max(useful, (rest.needs[item] + count - 1) // count)
    run = min(run, useful)
    if float(run) * pool.heads[p, WASTE] > spare:
        run = int(max(0.0, spare) / max(1, pool.heads[p, WASTE]))
    pool.heads[p, RUN], pool.costs[p] = run, 1 / max(1, run)
    return int(run)


@inner
def cut_run(rest: Rest, pool: Pool, p: int, bars: int) -> None:
    """Cut that many bars by the pattern, or with fewer than none take them back."""
    rest.supplies[pool.heads[p, STOCK]] -= bars
    for cut in range(pool.heads[p, WIDTH]):
        rest.needs[pool.items[p, cut]] -= bars * pool.counts[p, cut]
        rest.most[pool.items[p, cut]] -= bars * pool.counts[p, cut]


@inner
def copy_pattern(source: Pool, p: int, target: Pool, to: int) -> None:
    for field in range(HEAD_FIELDS):
        target.heads[to, field] = source.heads[p, field]
    for cut in range(source.heads[p, WIDTH]):
        target.items[to, cut], target.counts[to, cut] = source.items[p, cut], source.counts[p, cut]
