"""The decorator for kernels that only other kernels call."""

from typing import cast

import numba

from cuttingstock.engine.compiled import Function


def inner(function: Function) -> Function:
    """Like `kernel`, but Python must never call it: leaving out that entry saves much compiling."""
    compile_function = numba.njit(
        error_model="numpy", _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True
    )
    return cast(Function, compile_function(function))
