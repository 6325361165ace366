"""Keeping the workers busy, whatever happens to them."""

import threading
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from itertools import chain, islice
from typing import Any, Generic, TypeVar

from cuttingstock.batch.tasks import Planned, compile_kernels, needs_compiling
from cuttingstock.batch.workers import DIED_TWICE, BatchError, Workers
from cuttingstock.workers.process import Result

POLL_SECONDS = 0.1  # how soon Ctrl-C and new workers are noticed
GRACE_SECONDS = 3  # how long an interrupted solve has to hand in its best plan

Job = TypeVar("Job")
Outcome = Planned | BaseException


class Dispatcher(Generic[Job]):
    """Holds only the jobs that are running and one more, so memory does not grow with a batch."""

    def __init__(
        self,
        workers: Workers,
        start: Callable[[Job], Future[Planned]],
        stop: threading.Event,
    ) -> None:
        self._workers = workers
        self._start = start
        self._stop = stop
        self._running: dict[Future[Planned], Job] = {}

    def run(
        self, jobs: Iterator[Job], on_compiling: Callable[[], None]
    ) -> Iterator[tuple[Job, Outcome]]:
        """Yield each job's outcome as it comes.

        A job whose worker died may be the cause or a bystander. It runs once more at the end,
        alone, where it can take no other with it.
        """
        first = next(jobs, None)
        if first is None:
            return
        opening = [first, *islice(jobs, max(0, self._await_capacity() - 1))]
        # Asking loads the solver, so all the workers that will be needed are asked, side by side.
        if any(self._on_each_machine(needs_compiling, at_least=len(opening))):
            on_compiling()
            self._on_each_machine(compile_kernels)
        suspects: list[Job] = []
        for job, outcome in self._outcomes(chain(opening, jobs)):
            if outcome is None:
                suspects.append(job)
            else:
                yield job, outcome
        while suspects and not self._stop.is_set():
            for job, outcome in self._outcomes(iter([suspects.pop(0)])):
                yield job, outcome or BatchError(DIED_TWICE)

    def _outcomes(self, jobs: Iterator[Job]) -> Iterator[tuple[Job, Outcome | None]]:
        finished: list[tuple[Job, Outcome | None]] = []
        upcoming = next(jobs, None)
        while (upcoming is not None or self._running) and not self._stop.is_set():
            try:
                # Workers get their next job before the last one's files are written.
                capacity = self._workers.capacity()
                while upcoming is not None and len(self._running) < capacity:
                    self._running[self._start(upcoming)] = upcoming
                    upcoming = next(jobs, None)
            finally:
                yield from finished
            finished = self._collect(_await_any(self._running))
        yield from finished
        if self._running and self._workers.interrupt():
            yield from self._collect(wait(self._running, GRACE_SECONDS).done)

    def _collect(self, done: Collection[Future[Planned]]) -> list[tuple[Job, Outcome | None]]:
        return [(self._running.pop(future), self._outcome(future)) for future in done]

    def _outcome(self, future: Future[Planned]) -> Outcome | None:
        """Return None if the worker died."""
        error = _error(future)
        if error is None:
            return future.result()
        return None if self._workers.died(error) else error

    def _await_capacity(self) -> int:
        """Return how many tasks can run, as soon as any can, or 0 if the batch is stopped."""
        while not self._stop.is_set():
            if capacity := self._workers.capacity():
                return capacity
            time.sleep(POLL_SECONDS)
        return 0

    def _on_each_machine(self, task: Callable[[], Result], at_least: int = 1) -> list[Result]:
        """Run a task before any order. A machine whose worker dies of it is left to catch up."""
        if not self._await_capacity():
            return []
        futures = self._workers.submit_to_each_machine(task)
        futures += [self._workers.submit(task) for _ in range(at_least - len(futures))]
        while not self._stop.is_set() and wait(futures, POLL_SECONDS).not_done:
            self._workers.capacity()  # raises if the workers are gone for good
        results = []
        for future in filter(Future.done, futures):
            error = _error(future)
            if error is None:
                results.append(future.result())
            elif isinstance(error, BatchError):
                raise error
            elif not self._workers.died(error):
                raise BatchError(
                    f"the workers cannot run the solver: {error!r}; "
                    "each machine needs the same version of cuttingstock"
                )
        return results


def _await_any(futures: Collection[Future[Planned]]) -> set[Future[Planned]]:
    if not futures:  # there is no worker just now
        time.sleep(POLL_SECONDS)
        return set()
    return wait(futures, POLL_SECONDS, FIRST_COMPLETED).done


def _error(future: Future[Any]) -> BaseException | None:
    return CancelledError() if future.cancelled() else future.exception()
