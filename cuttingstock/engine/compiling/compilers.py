"""A process for each missing group of kernels. Those that another run has started are shared."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cuttingstock.engine.compiling.children import Child
from cuttingstock.engine.compiling.groups import GROUPS
from cuttingstock.engine.compiling.stamps import stamp_of

POLL_SECONDS = 0.05


class Compiler:
    """One group's process. It holds a lock on a file, which grows by a byte for each function."""

    def __init__(self, name: str, tally: Path) -> None:
        self._name, self._tally = name, tally
        self.child: Child | None = None
        with suppress(OSError), _locked(tally) as lock:
            if lock is not None:
                os.ftruncate(lock, 0)
                shared = [] if sys.platform == "win32" else [lock]
                self.child = Child(__package__ or "", name, str(tally), inherits=shared)

    @property
    def is_running(self) -> bool:
        if self.child:
            return self.child.is_running
        with suppress(OSError), _locked(self._tally) as lock:
            return lock is None
        return False

    @property
    def functions(self) -> tuple[int, int]:
        """How many are compiled, and of how many."""
        total = GROUPS[self._name].functions
        with suppress(OSError):
            if self.is_running:
                return min(self._tally.stat().st_size, total - 1), total
        return total, total


class Compilers:
    """Use it in a `with`, which ends the processes unless they were let go on."""

    def __init__(self, groups: list[str]) -> None:
        stamps = {name: stamp for name in groups if (stamp := stamp_of(name))}
        self._all = [Compiler(name, stamp.with_suffix(".tally")) for name, stamp in stamps.items()]
        self._own = [compiler.child for compiler in self._all if compiler.child]

    def __enter__(self) -> "Compilers":
        return self

    def __exit__(self, *_: object) -> None:
        for child in self._own:
            child.end()

    def wait(
        self, on_progress: Callable[[float], object] = bool, until: Callable[[], bool] = bool
    ) -> None:
        """Return once all have ended, or `until` says so."""
        told = None
        while any(compiler.is_running for compiler in self._all) and not until():
            done, total = map(sum, zip(*(each.functions for each in self._all), strict=True))
            if done != told:
                on_progress(done / total)
                told = done
            time.sleep(POLL_SECONDS)

    def let_go_on(self) -> None:
        while self._own:
            self._own.pop().let_go_on()


@contextmanager
def _locked(path: Path) -> Iterator[int | None]:
    """Yield the open file, or None if another process has it locked. A child may keep the lock.

    Windows gets no lock, so there two runs may compile the same group, which does no harm.
    """
    file = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        yield file if sys.platform == "win32" or _lock(file) else None
    finally:
        os.close(file)


def _lock(file: int) -> bool:
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
