"""Workers on this machine: a pool of processes."""

import _thread
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any

from cuttingstock.batch.workers import BatchError, Result

THREAD_SETTINGS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class LocalWorkers:
    """Starts each process when it is first needed, and replaces those that die."""

    shares_disk = True

    def __init__(self, jobs: int | None) -> None:
        self._jobs = jobs or _usable_cores()
        self._processes: list[_Process] = []

    def capacity(self) -> int:
        return self._jobs

    def submit(self, task: Callable[..., Result], *arguments: Any) -> Future[Result]:
        for process in [process for process in self._processes if process.idle]:
            try:
                return process.submit(task, *arguments)
            except BrokenExecutor:
                self._processes.remove(process)
                process.close()
        try:
            self._processes.append(_Process())
            return self._processes[-1].submit(task, *arguments)
        except OSError as error:
            raise BatchError(f"a worker cannot be started: {error}; try fewer --jobs") from None

    def submit_to_each_machine(self, task: Callable[[], Result]) -> list[Future[Result]]:
        return [self.submit(task)]

    def died(self, error: BaseException) -> bool:
        return isinstance(error, BrokenExecutor)

    def interrupt(self) -> bool:
        for process in self._processes:
            process.interrupt()
        return True

    def close(self) -> None:
        while self._processes:
            self._processes.pop().close()


class _Process:
    """One worker with an executor to itself, since a death fails all of an executor's tasks."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy locks that threads hold
        self._far_end, self._lifeline = context.Pipe(duplex=False)
        self._executor = ProcessPoolExecutor(1, context, _set_up, (self._far_end,))
        self._task: Future[Any] | None = None

    @property
    def idle(self) -> bool:
        return self._task is None or self._task.done()

    def submit(self, task: Callable[..., Result], *arguments: Any) -> Future[Result]:
        with _ctrl_c_blocked():
            future = self._task = self._executor.submit(task, *arguments)
        return future

    def interrupt(self) -> None:
        with suppress(OSError):
            self._lifeline.send_bytes(b"interrupt")

    def close(self) -> None:
        self._lifeline.close()
        self._executor.shutdown()
        self._far_end.close()


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A process that starts in here never sees the terminal's Ctrl-C, even while it imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _set_up(lifeline: Connection) -> None:
    os.environ.update(dict.fromkeys(THREAD_SETTINGS, "1"))  # the workers already fill the cores
    signal.signal(signal.SIGINT, lambda *_: None)  # a solve takes it over while it runs
    threading.Thread(target=_follow_parent, args=(lifeline,), daemon=True).start()


def _follow_parent(lifeline: Connection) -> None:
    """Pass the parent's interrupts on, and end when it lets go, as it does if it is killed."""
    with suppress(EOFError, OSError):
        while lifeline.recv_bytes():
            _thread.interrupt_main()
    os._exit(0)
