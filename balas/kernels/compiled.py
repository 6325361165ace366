"""Decorators for kernels. None allocates, which spares them numba's reference counting."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from balas.cache import cached
from balas.counters import SEARCH_COUNTERS

Function = TypeVar("Function", bound=Callable[..., Any])

FLAGS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
SOURCES = [path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.py"))]
VERSION = hashlib.sha256(repr((SOURCES, SEARCH_COUNTERS)).encode()).hexdigest()[:8]


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls, with all that it calls, and cache it on disk."""
    # numba would reuse a cache whose callees in other files have changed, unless its name differs.
    function.__qualname__ = f"{function.__name__}_{VERSION}"
    return cast(Function, cached(numba.njit(nogil=True, **FLAGS)(function)))


def kernel(function: Function) -> Function:
    """Compile a function into the kernels that call it. Called from Python, it stays Python."""
    return cast(Function, register_jitable(**FLAGS)(function))


def vector_kernel(function: Function) -> Function:
    """A kernel whose floating-point sums may be reordered, so that they use SIMD."""
    return cast(Function, register_jitable(fastmath={"reassoc", "contract"}, **FLAGS)(function))
