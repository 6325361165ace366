"""One worker process, from both ends. Every worker of a batch or of the page starts here."""

import _thread
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TypeVar

from cuttingstock.engine.core.cores import usable_cores

__all__ = ["Result", "Watch", "WorkerProcess", "cores_for_each", "usable_cores"]

Result = TypeVar("Result")

THREAD_SETTINGS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_CTRL_C = None  # the parent's other messages are the numbers of tasks to stop

_starting = threading.Lock()


class Watch(NamedTuple):
    """What a watched task is given: a way to `tell` the parent its news, and to hear of a stop."""

    tell: Callable[[object], None]
    stop: threading.Event


class WorkerProcess:
    """One worker with an executor to itself, since a death fails all of an executor's tasks."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy locks that threads hold
        self._far_end, self._lifeline = context.Pipe()
        self._executor = ProcessPoolExecutor(1, context, _set_up, (self._far_end,))
        self._task: Future[Any] | None = None
        self._watched = 0  # tasks are numbered, so that a late stop cannot end the next one

    @property
    def idle(self) -> bool:
        return self._task is None or self._task.done()

    def submit(self, task: Callable[..., Result], *arguments: Any) -> Future[Result]:
        with _ctrl_c_blocked() if self._task is None else nullcontext():  # the first starts it
            future = self._task = self._executor.submit(task, *arguments)
        return future

    def submit_watched(self, task: Callable[..., Result], *arguments: Any) -> Future[Result]:
        """Start a task whose first argument is a `Watch`. Its `news` must be collected."""
        self._watched += 1
        return self.submit(_run_watched, self._watched, task, *arguments)

    def news(self) -> Iterator[Any]:
        """Yield what the watched task has told since the last call."""
        while self._lifeline.poll():
            yield self._lifeline.recv()

    def stop_watched(self) -> None:
        self._send(self._watched)

    def interrupt(self) -> None:
        """Act as Ctrl-C on whatever runs just now."""
        self._send(_CTRL_C)

    def close(self) -> None:
        self._lifeline.close()
        self._executor.shutdown()
        self._far_end.close()

    def _send(self, message: int | None) -> None:
        with suppress(OSError):
            self._lifeline.send(message)


def cores_for_each(workers: int) -> int:
    """Share the machine, so that workers which all plan at once do not oversubscribe it."""
    return max(1, usable_cores() // max(1, workers))


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A process that starts in here never sees the terminal's Ctrl-C, even while it imports."""
    with _starting:  # on Windows, the setting is the whole process's
        was_blocked = _block_ctrl_c(True)
        try:
            yield
        finally:
            _block_ctrl_c(was_blocked)


def _block_ctrl_c(blocked: bool) -> bool:
    """Return whether it was known to be blocked before. A new process inherits the setting."""
    if sys.platform == "win32":
        import ctypes

        ctypes.WinDLL("kernel32").SetConsoleCtrlHandler(None, blocked)
        return False
    how = signal.SIG_BLOCK if blocked else signal.SIG_UNBLOCK
    return signal.SIGINT in signal.pthread_sigmask(how, {signal.SIGINT})


# The rest runs in the worker.

_parent: Connection
_stops: dict[int, threading.Event] = {}


def _set_up(lifeline: Connection) -> None:
    global _parent
    _parent = lifeline
    os.environ.update(dict.fromkeys(THREAD_SETTINGS, "1"))  # the workers already fill the cores
    _block_ctrl_c(True)  # on Windows, even a handler that does nothing breaks the wait for a task
    signal.signal(signal.SIGINT, lambda *_: None)  # a solve takes it over while it runs
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """Pass the parent's messages on, and end when it lets go, as it does if it is killed."""
    with suppress(EOFError, OSError):
        while True:
            if (message := _parent.recv()) is _CTRL_C:
                _thread.interrupt_main()
            else:
                _stop_of(message).set()
    os._exit(0)


def _stop_of(task_number: int) -> threading.Event:
    """Either thread may ask first: a stop can overtake its task."""
    return _stops.setdefault(task_number, threading.Event())


def _run_watched(number: int, task: Callable[..., Result], *arguments: Any) -> Result:
    _stops.pop(number - 1, None)
    return task(Watch(_parent.send, _stop_of(number)), *arguments)
