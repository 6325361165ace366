"""Workers on many machines: a dask.distributed cluster."""

import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from typing import Any, cast
from urllib.parse import urlsplit
from uuid import uuid4

from cuttingstock.batch.build import this_build
from cuttingstock.batch.workers import DIED_TWICE, BatchError
from cuttingstock.workers.process import Result

CONNECT_SECONDS = 10
ANSWER_SECONDS = 30  # a busy scheduler may pause for a few seconds, but not for this long
CLOSE_SECONDS = 1
WORKERLESS_SECONDS = 60  # long enough for a worker to restart, short enough to tell a dead cluster
CENSUS_SECONDS = 1  # how long a count of the workers is believed


class OtherBuild(BatchError):
    """A worker's cuttingstock is not the batch's, so its plans would not be either."""


class KilledAWorker(Exception):
    """The task has been started before, on a worker that never finished it."""


class ClusterWorkers:
    """Follows the cluster as workers join and leave it, and never waits long for its scheduler."""

    shares_disk = False

    def __init__(self, address: str, jobs: int | None, on_notice: Callable[[str], None]) -> None:
        try:
            import distributed
        except ImportError:
            raise BatchError(
                "--scheduler needs Dask: install the extra cuttingstock[dask], "
                "or run: pip install 'dask[distributed]'"
            ) from None
        _silence_dask()
        connecting = _in_background(
            lambda: distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        )
        try:
            # Dask's own time-out names the cause, but does not cover each step of connecting.
            self._client = connecting.result(CONNECT_SECONDS + CLOSE_SECONDS)
        except Exception as error:
            raise BatchError(
                f"the scheduler at {address} cannot be reached ({str(error) or 'no answer'}); "
                "check the address, and that `dask scheduler` runs there"
            ) from None
        self._deaths = (distributed.KilledWorker, KilledAWorker, CancelledError)
        self._address = address
        self._jobs = jobs
        self._on_notice = on_notice
        self._threads: dict[str, int] = {}
        self._census: Future[dict[str, int]] | None = None
        self._asked_at = float("-inf")
        self._refusal: OtherBuild | None = None
        self._workerless_since: float | None = None

    def capacity(self) -> int:
        if self._refusal:
            raise self._refusal
        if self._client.status != "running":
            raise self._lost()
        self._follow_census()
        threads = sum(self._threads.values())
        return min(threads, self._jobs or threads)

    def _follow_census(self) -> None:
        """The last count serves until the next comes in, so that Ctrl-C is always heard."""
        waited = time.monotonic() - self._asked_at
        if self._census is None:
            if waited > CENSUS_SECONDS:
                self._census = _in_background(self._client.nthreads)
                self._asked_at = time.monotonic()
        elif self._census.done():
            census, self._census = self._census, None
            if census.exception():
                raise self._lost()
            self._take_count(census.result())
        elif waited > ANSWER_SECONDS:
            raise BatchError(
                f"the scheduler at {self._address} has not answered for {ANSWER_SECONDS} s; "
                "restart it, and run the batch again"
            )

    def _take_count(self, threads: dict[str, int]) -> None:
        self._threads, now = threads, time.monotonic()
        if self._threads:
            self._workerless_since = None
        elif self._workerless_since is None:
            self._workerless_since = now
            self._on_notice(f"Waiting up to {WORKERLESS_SECONDS} s for a worker at {self._address}")
        elif now - self._workerless_since > WORKERLESS_SECONDS:
            raise BatchError(
                f"the scheduler at {self._address} has no workers; start `dask worker`"
            )

    def _lost(self) -> BatchError:
        return BatchError(f"the scheduler at {self._address} was lost; run the batch again")

    def submit(
        self, task: Callable[..., Result], *arguments: Any, **placement: Any
    ) -> Future[Result]:
        call = pickle.dumps((task, arguments))
        try:
            executor = self._client.get_executor(pure=False, **placement)
            future = executor.submit(_run_on_worker, call, this_build(), f"started-{uuid4().hex}")
        except Exception:
            raise self._lost() from None
        future.add_done_callback(self._note_refusal)
        return cast(Future[Result], future)

    def _note_refusal(self, future: Future[Any]) -> None:
        """Such a worker would fail order after order, so the batch stops."""
        if not future.cancelled() and isinstance(error := future.exception(), OtherBuild):
            self._refusal = error

    def submit_to_each_machine(self, task: Callable[[], Result]) -> list[Future[Result]]:
        one_on_each = {urlsplit(worker).hostname: worker for worker in self._threads}
        return [
            self.submit(task, workers=[worker], allow_other_workers=True)
            for worker in one_on_each.values()
        ]

    def died(self, error: BaseException) -> bool:
        return isinstance(error, self._deaths)

    def interrupt(self) -> bool:
        return False  # Dask cannot reach into a running task

    def close(self) -> None:
        # The scheduler may be gone, or frozen.
        wait([_in_background(lambda: self._client.close(timeout=CLOSE_SECONDS))], CLOSE_SECONDS)


def _run_on_worker(call: bytes, build: str, mark: str) -> Any:
    """The task comes pickled, since another build may be unable to read it."""
    import distributed

    if build != this_build():
        raise OtherBuild(
            f"the worker at {distributed.get_worker().address} has cuttingstock {this_build()}, "
            f"but this machine has {build}; install the same on each, and restart the workers"
        )
    task, arguments = pickle.loads(call)
    with _limiting_deaths(mark):
        return task(*arguments)


@contextmanager
def _limiting_deaths(mark: str) -> Iterator[None]:
    """Mark each start of a task on the scheduler, where the mark outlives a worker that dies.

    Dask hands a dead worker's task to the next as often as its `allowed-failures` says, so one
    fatal order could end a whole cluster. It gets a second start only where it runs alone.
    """
    import distributed

    first, second = (distributed.Event(f"{mark}-{start}") for start in (1, 2))
    try:
        if not first.is_set():
            first.set()
        elif second.is_set():
            raise BatchError(DIED_TWICE)
        elif distributed.get_worker().state.nthreads == 1:
            second.set()
        else:
            raise KilledAWorker
        yield
    finally:
        first.clear()
        second.clear()


def _in_background(call: Callable[[], Result]) -> Future[Result]:
    """Unlike an executor's, this thread does not keep the process alive if it never returns."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _silence_dask() -> None:
    """It logs a traceback for each fault that the batch reports in a line."""
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("asyncio", "distributed", "tornado"):
            logging.getLogger(name).disabled = True
