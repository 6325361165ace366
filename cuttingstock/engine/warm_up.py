"""Compile every kernel once, so that no later solve stops to compile one."""

import hashlib
import sys
from pathlib import Path

import numba
from llvmlite.binding import get_host_cpu_name
from numba.extending import is_jitted

from cuttingstock.engine import tidying
from cuttingstock.engine.compiled import cache_is_whole, record_cache
from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.columns import integers
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.kernels.table import bundle_count
from cuttingstock.engine.method import Search
from cuttingstock.engine.mitres.ends import Kind, describe_ends
from cuttingstock.engine.mitres.sequencer import Mitres, Sequencer
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.pricing import Prices
from cuttingstock.engine.search import balas_step
from cuttingstock.engine.search.first_plans import greedy_rest


def is_compiled(mitres: bool = False) -> bool:
    """With NUMBA_DISABLE_JIT the kernels run as Python, and there is nothing to compile."""
    if not is_jitted(bundle_count):
        return True
    stamp = _stamp(mitres)
    return stamp is not None and cache_is_whole(stamp)


def compile_kernels(mitres: bool = False) -> None:
    """Compile what square orders need or, with `mitres`, what the others need besides."""
    if mitres:
        _compile_mitres()
    else:
        _compile_square()
    if stamp := _stamp(mitres):
        record_cache(stamp)


def _compile_square() -> None:
    balas_step.compile_kernels()
    tidying.compile_kernels()
    # Three pieces of which any two share a bar, and a limit that makes pricing walk.
    problem = Problem((5, 4, 3), (1, 1, 1), (9,), (1,), (3,), max_pieces=2)
    root, budget = Node.root(problem), Budget(float("inf"))
    pairs = [Pattern(0, ((i, 1), (j, 1))) for i, j in ((0, 1), (0, 2), (1, 2))]
    greedy_rest(root, 0, budget)
    subset_rows.violated_rows(dict.fromkeys(pairs, 0.5), root.demands)
    search = Search(Ledger(problem), [], "highs", budget)
    search.generation.pricer(root.limiting(pairs[0], 0)).price(search.root.centre)


def _compile_mitres() -> None:
    # Two pieces with one mitre each, whose sizes share a bar but whose losses do not.
    ends = describe_ends(
        [Kind(-1, 0, 2), Kind(0, 0, 0), Kind(1, 0, 2)], [[(0, 1)], [(2, 1)], [(1, 2)]]
    )
    mitres = Mitres(Sequencer(ends), shapes=(0, 1), real_stocks=1)
    problem = Problem((9, 9), (2, 2), (18,), (0,), (4,), max_pieces=2, mitres=mitres)
    budget = Budget(float("inf"))
    search = Search(Ledger(problem), [], "highs", budget)
    prices = Prices(integers([1, 1]), integers([]), integers([0]), margin=0)
    search.generation.pricer(Node.root(problem)).search(prices)
    tidying.release_free_bars(problem, greedy_rest(Node.root(problem), 1, budget) or {}, budget)


def load_runtime() -> None:
    """Call one small kernel: numba starts up on the first call, and that is no part of a search."""
    bundle_count(1)


def _stamp(mitres: bool) -> Path | None:
    """Return a file beside numba's cache, if there is one, named after all that it depends on."""
    cache = bundle_count.stats.cache_path  # type: ignore[attr-defined]
    if cache is None:
        return None
    folders = Path(__file__).parent, balas_step.solver_folder()
    sources = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    changes = [(str(path), path.stat().st_mtime_ns) for path in sources]
    identity = repr((mitres, changes, sys.version, numba.__version__, get_host_cpu_name()))
    return Path(cache) / f"compiled-{hashlib.sha256(identity.encode()).hexdigest()[:16]}"
