"""The decorators that compile kernels and cache them on disk."""

import hashlib
import json
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast
from zlib import crc32

import numba
import numpy as np
from numpy.typing import NDArray

from balas.cache import cached, is_intact, toolchain, used_files

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])


_FLAGS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_IMPORTED = re.compile(rb"^from cuttingstock\.engine\.([\w.]*kernels\.\w+) import", re.MULTILINE)


@cache
def source_digest(folder: Path) -> str:
    """Sum up the sources of a folder, and of the other folders whose kernels it imports."""
    sources = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    modules = (name.decode().split(".") for name in _IMPORTED.findall(sources))
    others = {Path(__file__).parent.joinpath(*module).parent for module in modules} - {folder}
    callees = "".join(map(source_digest, sorted(others))).encode()
    return hashlib.sha256(sources + callees).hexdigest()[:8]


def kernel(function: Function) -> Function:
    """Compile a function that works in arrays that its caller owns, and allocates none.

    That spares it reference counting, which otherwise dominates calls between small kernels.
    """
    # numba does not notice a change to a callee in another file, so the cache's name carries it.
    function.__qualname__ += "_" + source_digest(Path(function.__code__.co_filename).parent)
    compile_function = numba.njit(nogil=True, **_FLAGS)
    return cast(Function, cached(compile_function(function)))


def inner(function: Function) -> Function:
    """Like `kernel`, but Python must never call it: leaving out that entry saves much compiling."""
    compile_function = numba.njit(no_cpython_wrapper=True, **_FLAGS)
    return cast(Function, compile_function(function))


def cache_identity(sources: Iterable[Path]) -> str:
    """Sum up all that the names of the cache's files depend on.

    numba goes by a source's content or by its time, as its version has it, and in a frozen program
    by the executable.
    """
    contents = [(str(path), path.stat().st_mtime_ns, crc32(path.read_bytes())) for path in sources]
    program = Path(sys.executable).stat().st_mtime_ns if getattr(sys, "frozen", False) else None
    return hashlib.sha256(repr((contents, program, toolchain())).encode()).hexdigest()[:16]


def record_cache(stamp: Path) -> None:
    """List the files that were needed in a stamp, so that a later run can check them unloaded."""
    with suppress(OSError):
        stamp.write_text(json.dumps([str(path) for path in used_files()]))


def cache_is_whole(stamp: Path) -> bool:
    """Whether the stamp is there, and every file that it lists is undamaged."""
    try:
        return all(is_intact(Path(name)) for name in json.loads(stamp.read_bytes()))
    except (OSError, ValueError, TypeError):
        return False
