"""numba's disk cache, changed so that no fault of it can stop a solve.

numba trusts its files: a truncated one raises on every run, and one with a changed byte is run as
machine code. Here each file ends in a checksum, and one that fails it is compiled and written anew.
numba also keeps an index, which two processes or two versions overwrite. Here a file is named after
all that its code depends on, so a file that is there and whole is one that will load.

Before it loads any file, numba imports all that its compiler knows, and scipy.linalg with it. That
takes longer than the rest of a small solve. Here it happens only for code that calls something
which is not in the process yet.
"""

import hashlib
import os
import pickle
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding
import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.registry import cpu_target
from numba.core.serialize import dumps
from numba.extending import is_jitted

FORMAT = 2  # of what a file holds
CHECKSUM_BYTES = 4
NAME_DIGITS = 16  # short, since Windows may refuse a path of over 260 characters

_used: set[Path] = set()


def cached(kernel: Any) -> Any:
    """Keep a jitted function on disk. Without a writable folder, each process compiles it."""
    if is_jitted(kernel):
        with suppress(RuntimeError, OSError):  # numba's RuntimeError says that it has no folder
            kernel._cache = _Cache(kernel.py_func)
    return kernel


def toolchain() -> tuple[object, ...]:
    """All but the source that machine code depends on, down to the processor's features."""
    versions = sys.version, numba.__version__, llvmlite.__version__
    return *versions, sys.flags.optimize, cpu_target.target_context.codegen().magic_tuple()


def used_files() -> list[Path]:
    """Return the files that this process has looked for, whether or not they could be written."""
    return sorted(_used)


def is_intact(path: Path) -> bool:
    return _checked_content(path) is not None


def _checked_content(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    body = content[:-CHECKSUM_BYTES]
    return body if content[-CHECKSUM_BYTES:] == _checksum(body) else None


def _checksum(content: bytes) -> bytes:
    # It starts from 1, or a file of four zeros would pass.
    return zlib.crc32(content, 1).to_bytes(CHECKSUM_BYTES)


class _Files:
    """Stands in for numba's index and data files: one file for each signature of a kernel."""

    def __init__(self, folder: Path, source: object) -> None:
        self._folder, self._source = folder, source

    def load(self, key: Any) -> Any:
        content = _checked_content(self._path(key))
        if content is None:
            return None
        saved_key, code = pickle.loads(content)
        return code if saved_key == key else None  # two types may print alike

    def save(self, key: Any, code: Any) -> None:
        content = dumps((key, code))
        temporary = self._folder / f"{os.urandom(NAME_DIGITS // 2).hex()}.tmp"
        try:
            temporary.write_bytes(content + _checksum(content))
            temporary.replace(self._path(key))
        finally:
            temporary.unlink(missing_ok=True)

    def flush(self) -> None:
        """No file is ever out of date."""

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((self._source, toolchain(), key)).encode()).hexdigest()
        path = self._folder / f"{digest[:NAME_DIGITS]}.nbc"
        _used.add(path)
        return path


def _outside_symbols(compiled: Any) -> list[str] | None:
    """Name what the machine code needs from the process, or None if this numba does not tell."""
    try:
        module = compiled.library._final_module
        values = (*module.functions, *module.global_variables)
        return [v.name for v in values if v.is_declaration and not v.name.startswith("llvm.")]
    except AttributeError:
        return None


class _Contents(CompileResultCacheImpl):  # type: ignore[misc]
    """What a file holds: numba's own record, and the symbols without which LLVM would abort."""

    def reduce(self, compiled: Any) -> Any:
        return _outside_symbols(compiled), super().reduce(compiled)

    def rebuild(self, context: Any, contents: Any) -> Any:
        symbols, record = contents
        if symbols is None or not all(map(llvmlite.binding.address_of_symbol, symbols)):
            context.refresh()
        return super().rebuild(context, record)


class _Cache(FunctionCache):  # type: ignore[misc]
    _impl_class = _Contents

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        source = FORMAT, self._impl.filename_base, self._impl.locator.get_source_stamp()
        self._cache_file = _Files(Path(self.cache_path), source)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # The public method is this private one, after a refresh.
        load = getattr(self, "_load_overload", None) if isinstance(self._impl, _Contents) else None
        with suppress(Exception):  # unpickling fails in many ways, and compiling cures them all
            return (load or super().load_overload)(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full disk only costs the next run its time
            super().save_overload(signature, compiled)
