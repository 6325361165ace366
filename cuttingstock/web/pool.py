"""The server's worker processes. A thread tends each: it hands over orders and passes news on."""

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, wait
from contextlib import suppress
from typing import Any

from cuttingstock.order import Order
from cuttingstock.web.runs import Run, Runs, Status
from cuttingstock.web.tasks import plan_order, rehearse
from cuttingstock.workers.process import Result, WorkerProcess, cores_for_each

WORKER_DIED = "the process that was planning this order died, perhaps for lack of memory"

_SECONDS_BETWEEN_LOOKS = 0.05  # at a task's news, and for a stop; its end is noticed at once


class Pool:
    def __init__(self, runs: Runs, size: int) -> None:
        self._runs = runs
        one_at_a_time = threading.Lock()
        self._workers = [_Worker(runs, one_at_a_time, cores_for_each(size)) for _ in range(size)]

    @property
    def is_compiling(self) -> bool:
        """Whether the waiting orders wait for the compiler."""
        return any(worker.rehearsal.status.progress.compiling for worker in self._workers)

    def start(self) -> None:
        for worker in self._workers:
            worker.start()

    def close(self) -> None:
        """End every process, without waiting for its task."""
        self._runs.close()
        for worker in self._workers:
            worker.join()


class _Worker(threading.Thread):
    def __init__(self, runs: Runs, rehearsing: threading.Lock, cores: int) -> None:
        super().__init__(daemon=True)
        self.rehearsal = Run()
        self._runs, self._cores = runs, cores
        self._rehearsing = rehearsing  # the first compiles, and the others load what it made
        self._process: WorkerProcess | None = None

    def run(self) -> None:
        try:
            while not self._runs.is_closed:
                if self._process is None:
                    self._rehearse()
                self._plan_next()
        finally:
            self._drop_process()

    def _rehearse(self) -> None:
        # Whatever fails here fails the next order too, and is reported there.
        with self._rehearsing, suppress(Exception):
            self._run(self.rehearsal, rehearse)
        self.rehearsal = Run()

    def _plan_next(self) -> None:
        if taken := self._runs.take():
            self._runs.finish(taken[0], self._plan(*taken))

    def _plan(self, run: Run, order: Order, options: dict[str, Any]) -> Status:
        try:
            outcome = self._run(run, plan_order, order, options | {"cores": self._cores})
        except BrokenExecutor:
            self._drop_process()
            return Status("failed", error=WORKER_DIED)
        except Exception as error:
            return Status("failed", error=f"internal error: {error!r}")
        return Status("done", outcome.progress, outcome)

    def _run(self, run: Run, task: Callable[..., Result], *arguments: Any) -> Result:
        if self._runs.is_closed:
            raise CancelledError
        process = self._process = self._process or WorkerProcess()
        try:
            future = process.submit_watched(task, *arguments)
        except BrokenExecutor:  # it died while idle, which is no fault of this order
            self._drop_process()
            process = self._process = WorkerProcess()
            future = process.submit_watched(task, *arguments)
        while not self._runs.is_closed:
            if run.is_stopped:
                process.stop_watched()
            is_done = wait([future], _SECONDS_BETWEEN_LOOKS).done
            for progress in process.news():
                run.status = Status("running", progress)
            if is_done:
                return future.result()
        raise CancelledError

    def _drop_process(self) -> None:
        if self._process:
            self._process.close()
        self._process = None
