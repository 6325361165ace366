"""Workers on many machines: a dask.distributed cluster."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any, cast
from urllib.parse import urlsplit

from cuttingstock.batch.workers import BatchError, Result

CONNECT_SECONDS = 10
CLOSE_SECONDS = 1
WORKERLESS_SECONDS = 60  # long enough for a worker to restart, short enough to tell a dead cluster
CENSUS_SECONDS = 1  # how long a count of the workers is believed


class ClusterWorkers:
    """Follows the cluster as workers join and leave it."""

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
        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except Exception as error:
            raise BatchError(
                f"the scheduler at {address} cannot be reached ({error}); "
                "check the address, and that `dask scheduler` runs there"
            ) from None
        self._deaths = (distributed.KilledWorker, CancelledError)
        self._address = address
        self._jobs = jobs
        self._on_notice = on_notice
        self._threads: dict[str, int] = {}
        self._counted_at = float("-inf")
        self._workerless_since: float | None = None

    def capacity(self) -> int:
        if self._client.status != "running":
            raise self._lost()
        if time.monotonic() - self._counted_at > CENSUS_SECONDS:
            self._count_workers()
        threads = sum(self._threads.values())
        return min(threads, self._jobs or threads)

    def _count_workers(self) -> None:
        try:
            self._threads = self._client.nthreads()
        except Exception:
            raise self._lost() from None
        now = self._counted_at = time.monotonic()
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
        try:
            future = self._client.get_executor(pure=False, **placement).submit(task, *arguments)
        except Exception:
            raise self._lost() from None
        return cast(Future[Result], future)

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
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=CLOSE_SECONDS)


def _silence_dask() -> None:
    """It logs a traceback for each fault that the batch reports in a line."""
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("asyncio", "distributed", "tornado"):
            logging.getLogger(name).disabled = True
