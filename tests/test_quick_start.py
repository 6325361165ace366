"""Kernels load without numba's compiler, unless they need a part of it."""

import subprocess
import sys
from pathlib import Path

import pytest

from cuttingstock.solve import prepare

EXAMPLE = Path(__file__).parents[1] / "data/example.yaml"
COMPILER = "numba.np.arraymath"  # the part of it that imports scipy.linalg

SCRIPT = """
import sys
import numba, numpy
from balas.cache import cached
{change}
@cached
@numba.njit(_nrt={allocates})
def triple(x):
    return {body}
print(triple(14), bool(triple.stats.cache_hits), {compiler!r} in sys.modules)
"""
NO_PRIVATE_LOAD = """
from numba.core.caching import Cache
inner = Cache._load_overload
del Cache._load_overload
Cache.load_overload = lambda self, sig, context: context.refresh() or inner(self, sig, context)
"""
NO_SYMBOLS = """
import balas.cache
find = balas.cache._outside_symbols
balas.cache._outside_symbols = lambda compiled: find(object())
"""


@pytest.mark.parametrize(
    ("body", "change", "needs_compiler"),
    [
        pytest.param("3 * x", "", False, id="a kernel"),
        pytest.param("len(numpy.empty(3 * x))", "", True, id="one that needs numba's runtime"),
        pytest.param("3 * x", NO_PRIVATE_LOAD, True, id="a numba that loads otherwise"),
        pytest.param("3 * x", NO_SYMBOLS, True, id="a numba that hides the symbols"),
    ],
)
def test_a_new_process_runs_cached_code(body, change, needs_compiler, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    script = tmp_path / "tiny.py"
    script.write_text(
        SCRIPT.format(change=change, allocates="empty" in body, body=body, compiler=COMPILER)
    )
    first, second = (subprocess.check_output([sys.executable, script], text=True) for _ in "12")
    assert first.split() == ["42", "False", "True"]
    assert second.split() == ["42", "True", str(needs_compiler)]


def test_the_example_is_planned_without_the_compiler():
    prepare()
    code = (
        "import sys, cuttingstock as c; plan = c.solve(c.load(sys.argv[1]));"
        f"print(plan.status, *{{'scipy.linalg', {COMPILER!r}}} & set(sys.modules))"
    )
    said = subprocess.check_output([sys.executable, "-c", code, EXAMPLE], text=True)
    assert said.split() == ["optimal"]
