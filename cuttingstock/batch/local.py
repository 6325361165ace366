"""Workers on this machine: a pool of processes."""

from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from typing import Any

from cuttingstock.batch.workers import BatchError
from cuttingstock.workers.process import Result, WorkerProcess, usable_cores


class LocalWorkers:
    """Starts each process when it is first needed, and replaces those that die."""

    shares_disk = True

    def __init__(self, jobs: int | None) -> None:
        self._jobs = jobs or usable_cores()
        self._processes: list[WorkerProcess] = []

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
            self._processes.append(WorkerProcess())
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
