"""The groups of kernels that can compile side by side, each with a run that calls them all."""

from collections.abc import Callable
from typing import NamedTuple

from cuttingstock.engine import tidying
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.kernels.table import bundle_count
from cuttingstock.engine.method import Search
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.pricing import Prices
from cuttingstock.engine.search import balas_step

_UNLIMITED = Budget(float("inf"))


class Group(NamedTuple):
    run: Callable[[], object]
    functions: int  # about how many numba compiles for it, to show progress by
    only_for: str | None = None


def load_runtime() -> None:
    """Call one small kernel: numba starts up on the first call, and that is no part of a search."""
    bundle_count(1)


def _price_squares() -> None:
    # Three pieces of which any two share a bar, and a limit that makes pricing walk.
    problem = Problem((5, 4, 3), (1, 1, 1), (9,), (1,), (3,), max_pieces=2)
    root = Node.root(problem)
    pairs = [Pattern(0, ((i, 1), (j, 1))) for i, j in ((0, 1), (0, 2), (1, 2))]
    load_runtime()
    root.greedy_rest(0, _UNLIMITED)
    subset_rows.violated_rows(dict.fromkeys(pairs, 0.5), root.demands)
    search = Search(Ledger(problem), [], "highs", _UNLIMITED)
    pricer = search.generation.pricer(root.limiting(pairs[0], 0))
    pricer.list_above(pricer.price(search.root.centre)[1], floors={0: 0}, most=9, steps=99)


def _tidy_squares() -> None:
    problem = Problem((1,), (2,), (2,), (0,), (2,), max_pieces=2)
    tidying.release_free_bars(problem, {Pattern(0, ((0, 1),)): 2}, _UNLIMITED)


def _save_setups() -> None:
    from cuttingstock.engine.setups.exhaustion import exhaust  # small orders start sooner
    from cuttingstock.engine.setups.neighbourhoods import Neighbourhoods
    from cuttingstock.engine.setups.relaxed import Relaxed

    problem = Problem((1,), (2,), (2,), (1,), (2,), max_pieces=2)
    solution = {Pattern(0, ((0, 1),)): 1, Pattern(0, ((0, 2),)): 1}
    Neighbourhoods(problem, (3,), seed=0).afresh(solution, _UNLIMITED)
    list(exhaust(Relaxed.of(problem, (2,), (0,)), runs=1, money=1, steps_each=9))


def _frame() -> Problem:
    """Two pieces with a mitre at each end, on free bars."""
    from cuttingstock.engine.mitres.ends import Kind, describe_ends  # square orders start sooner
    from cuttingstock.engine.mitres.sequencer import Mitres, Sequencer
    from cuttingstock.engine.mitres.variant import Mitred

    ends = describe_ends([Kind(-1, 0, 2), Kind(1, 0, 2)], [[(0, 0), (1, 1)]])
    mitres = Mitres(Sequencer(ends), shapes=(0,), real_stocks=1)
    return Problem((9,), (2,), (18,), (0,), (2,), max_pieces=2, variant=Mitred(mitres))


def _price_mitres() -> None:
    from cuttingstock.engine.mitres.pricing import MitrePricer

    problem = _frame()
    problem.fits(Pattern(0, ((0, 2),)))
    pricer = Search(Ledger(problem), [], "highs", _UNLIMITED).generation.pricer(Node.root(problem))
    assert isinstance(pricer, MitrePricer)
    prices = Prices(integers([1]), integers([]), integers([0]), margin=0)
    pricer.search_sequences(prices, worths=[2], has_columns=False)


def _tidy_mitres() -> None:
    tidying.release_free_bars(_frame(), {Pattern(0, ((0, 1),)): 2}, _UNLIMITED)


def _link_chains() -> None:
    from cuttingstock.engine.splices import run_kernels  # other orders start sooner

    run_kernels()


GROUPS = {
    "balas": Group(balas_step.compile_kernels, 65),
    "tidying": Group(_tidy_squares, 75),
    "pricing": Group(_price_squares, 40),
    "setups": Group(_save_setups, 55),
    "mitre-tidying": Group(_tidy_mitres, 85, only_for="mitres"),
    "mitre-pricing": Group(_price_mitres, 40, only_for="mitres"),
    "splices": Group(_link_chains, 20, only_for="splices"),
}
