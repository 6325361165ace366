"""numba's disk cache, changed so that no fault of it can stop a solve.

numba trusts its files: a truncated one raises on every run, and one with a changed byte is run as
machine code. Here each file ends in a checksum, and one that fails it is compiled and written anew.
"""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.extending import is_jitted

CHECKSUM_BYTES = 4

_caches: list["_Cache"] = []


def cached(kernel: Any) -> Any:
    """Keep a jitted function on disk. Without a writable folder, each process compiles it."""
    if is_jitted(kernel):
        with suppress(RuntimeError, OSError):  # numba's RuntimeError says that it has no folder
            kernel._cache = _Cache(kernel.py_func)
            _caches.append(kernel._cache)
    return kernel


def intact_files() -> list[Path]:
    """Return the undamaged files of all the kernels that have been imported."""
    return [path for cache in _caches for path in cache.files() if is_intact(path)]


def is_intact(path: Path) -> bool:
    try:
        content = path.read_bytes()
    except OSError:
        return False
    return content[-CHECKSUM_BYTES:] == _checksum(content[:-CHECKSUM_BYTES])


def _checksum(content: bytes) -> bytes:
    # It starts from 1, or a file of four zeros would pass.
    return zlib.crc32(content, 1).to_bytes(CHECKSUM_BYTES)


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """The files are pickles, so numba's own code reads them and never sees the checksum."""

    def save(self, key: Any, data: Any) -> None:
        """Name the data after its key: numba counts, so two processes could take one name."""
        name = self._data_name(zlib.crc32(repr(key).encode()))
        self._save_data(name, data)
        self._save_index(self._load_index() | {key: name})

    def _load_index(self) -> Any:
        return super()._load_index() if is_intact(Path(self._index_path)) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if is_intact(Path(self._data_path(name))) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[BytesIO]:
        buffer = BytesIO()
        yield buffer
        with super()._open_for_write(filepath) as file:
            file.write(buffer.getvalue() + _checksum(buffer.getvalue()))


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def files(self) -> list[Path]:
        return sorted(Path(self.cache_path).glob(f"{self._impl.filename_base}.*nb[ic]"))

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # unpickling fails in many ways, and compiling cures them all
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full disk only costs the next run its time
            super().save_overload(signature, compiled)
