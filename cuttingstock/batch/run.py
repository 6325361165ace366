"""A batch from start to end: find the orders, plan those that changed, and sum up."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import closing
from pathlib import Path
from typing import NamedTuple, Protocol

from cuttingstock.batch.dispatch import Dispatcher, Outcome
from cuttingstock.batch.finding import find_orders, full_path
from cuttingstock.batch.names import name_orders
from cuttingstock.batch.paperwork import Options, Reading, file_plan, plan_file, read
from cuttingstock.batch.records import OutputFolder
from cuttingstock.batch.summary import SUMMARY_NAME, Row
from cuttingstock.batch.tasks import Planned, plan_order
from cuttingstock.batch.workers import BatchError, Workers
from cuttingstock.errors import OrderError
from cuttingstock.events import Round
from cuttingstock.readers.same_file import identity
from cuttingstock.workers.process import cores_for_each
from cuttingstock.writers import OutputError, csv_bytes, write_atomically
from cuttingstock.writers.files import check_writable

NOT_PLANNED = "not planned: the batch was stopped"


class Listener(Protocol):
    def notice(self, line: str) -> None: ...
    def compiling(self) -> None: ...
    def traced(self, name: str, event: Round) -> None: ...
    def settled(self, row: Row) -> None: ...


class Job(NamedTuple):
    number: int
    reading: Reading | None  # None if the worker reads and files the order itself


class Batch:
    """Creating one finds and names the orders, and checks that the folder can be written."""

    def __init__(
        self, paths: Sequence[Path], out: Path, options: Options, listener: Listener
    ) -> None:
        self._options = options
        self._listener = listener
        self._paths, self._inputs = find_orders(paths, options.reading["stock"], listener.notice)
        self._folder = OutputFolder(out)
        self.summary_path = out / f"{SUMMARY_NAME}.csv"
        self._check_output(self.summary_path)
        names = name_orders([full_path(path) for path in self._paths], self._folder.owners())
        self.rows = [Row(name, "unknown", message=NOT_PLANNED) for name in names]
        self.unchanged = 0
        self.unwritten = 0

    def run(self, workers: Workers, stop: threading.Event) -> None:
        """Plan until all is done or `stop` is set. However that ends, the summary is written."""

        # A cluster's threads are its own to count, so each of its tasks takes one.
        at_once = min(workers.capacity(), len(self._paths)) if workers.shares_disk else None
        cores = 1 if at_once is None else cores_for_each(at_once)

        def start(job: Job) -> Future[Planned]:
            name, options = self.rows[job.number].order, self._options
            if job.reading is None:
                path = Path(self._paths[job.number])
                return workers.submit(plan_file, name, path, options, self._folder, cores)
            order = job.reading.order
            return workers.submit(plan_order, name, order, options.solving, options.trace, cores)

        dispatcher = Dispatcher(workers, start, stop)
        try:
            with closing(workers):
                jobs = self._jobs(stop, workers.shares_disk)
                for job, outcome in dispatcher.run(jobs, self._listener.compiling):
                    self._finish(job.number, self._filed(job, outcome))
        finally:
            write_atomically(self.summary_path, csv_bytes(Row._fields, self.rows))

    def _jobs(self, stop: threading.Event, shares_disk: bool) -> Iterator[Job]:
        for number in range(len(self.rows)):
            if stop.is_set():
                return
            try:
                job = self._prepare(number, shares_disk)
            except Exception as error:  # even a fault of ours may cost only this order
                self._fail(number, error)
            else:
                if job is not None:
                    yield job

    def _prepare(self, number: int, shares_disk: bool) -> Job | None:
        """Check an order's outputs, and read it if need be. Return None if it is up to date."""
        path, name = Path(self._paths[number]), self.rows[number].order
        may_skip = not self._options.force and self._folder.has_record(name)
        reading = read(path, self._options) if may_skip or not shares_disk else None
        if (
            may_skip
            and reading
            and (row := self._folder.unchanged(name, full_path(path), reading.inputs))
        ):
            self.unchanged += 1
            self._settle(number, row)
            return None
        for output in self._folder.outputs(name):
            self._check_output(output, probe=False)  # the summary has tried the folder
        return Job(number, reading)

    def _check_output(self, path: Path, *, probe: bool = True) -> None:
        if identity(path) in self._inputs:
            raise OutputError(f"cannot write {path}: it is an input; choose another --out folder")
        check_writable(path, probe=probe)

    def _filed(self, job: Job, outcome: Outcome) -> Outcome:
        """Whoever read the order files its plan."""
        if job.reading is None or isinstance(outcome, BaseException):
            return outcome
        name, path = self.rows[job.number].order, Path(self._paths[job.number])
        try:
            return file_plan(name, path, job.reading, outcome, self._folder)
        except OutputError as error:
            return error

    def _finish(self, number: int, outcome: Outcome) -> None:
        if isinstance(outcome, BaseException):
            self._fail(number, outcome)
            return
        for notice in outcome.notices:
            self._listener.notice(notice)
        for event in outcome.trace:
            self._listener.traced(self.rows[number].order, event)
        if outcome.is_worth_keeping:
            self._settle(number, outcome.row)

    def _fail(self, number: int, error: BaseException) -> None:
        self.unwritten += isinstance(error, OutputError)
        if isinstance(error, OrderError | OutputError):
            message = str(error)
        else:
            cause = error if isinstance(error, BatchError) else f"planning it failed: {error!r}"
            message = f"{self._paths[number]}: {cause}"
        row = Row(self.rows[number].order, "error", message=message)
        if self._folder.has_record(row.order):
            row = row.noting("its files in the output folder may be from an earlier run")
        self._settle(number, row)

    def _settle(self, number: int, row: Row) -> None:
        self.rows[number] = row
        self._listener.settled(row)
