"""Work on several cores. The kernels let go of Python's lock, so threads are enough."""

import os
import queue
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from cuttingstock.engine.core.budget import Budget

Result = TypeVar("Result")
Errands = queue.SimpleQueue[Callable[[], object]]

# Windows delivers Ctrl-C only between waits.
SECONDS_BETWEEN_LOOKS = 0.1


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Crew:
    """Runs tasks side by side, while the calling thread does the errands that they send it."""

    def __init__(self, cores: int) -> None:
        self.cores = cores
        self._errands: Errands | None = None

    def send(self, errand: Callable[[], object]) -> None:
        """Have the thread that called `run` do this."""
        if self._errands is None:
            errand()
        else:
            self._errands.put(errand)

    def run(self, tasks: Sequence[Callable[[Budget], Result]], budget: Budget) -> list[Result]:
        """Start the tasks in turn, each with an equal share of the time that is then left."""
        cores = min(self.cores, len(tasks))
        shared = budget.share(1)

        def begin(turn: int) -> Result:
            return tasks[turn](shared.share(1 / -((turn - len(tasks)) // cores)))

        if cores < 2:
            return [begin(turn) for turn in range(len(tasks))]
        errands: Errands = queue.SimpleQueue()
        self._errands = errands
        with ThreadPoolExecutor(cores) as threads:
            try:
                futures = [threads.submit(begin, turn) for turn in range(len(tasks))]
                _do_errands(errands, futures)
            finally:
                shared.cancel()  # after a fault, the other tasks need not use up their time
        self._errands = None
        return [future.result() for future in futures]


def _do_errands(errands: Errands, futures: Sequence[Future[Result]]) -> None:
    """Return once all tasks have ended, or raise what the first to fail has raised."""
    ended: list[Result] = []
    for future in futures:
        future.add_done_callback(lambda done: errands.put(lambda: ended.append(done.result())))
    while len(ended) < len(futures):
        try:
            errand = errands.get(timeout=SECONDS_BETWEEN_LOOKS)
        except queue.Empty:
            continue
        errand()
