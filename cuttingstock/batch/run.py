"""A batch from start to end: find the orders, plan those that changed, and sum up."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from cuttingstock.batch.dispatch import Dispatcher, Outcome
from cuttingstock.batch.finding import find_orders, full_path
from cuttingstock.batch.names import name_orders
from cuttingstock.batch.records import OutputFolder, fingerprint
from cuttingstock.batch.summary import SUMMARY_NAME, Row
from cuttingstock.batch.tasks import Planned, plan_order
from cuttingstock.batch.workers import Workers
from cuttingstock.errors import OrderError
from cuttingstock.events import Round
from cuttingstock.order import Order
from cuttingstock.readers import read_order
from cuttingstock.same_file import identity
from cuttingstock.writers import OutputError, csv_bytes, write_atomically
from cuttingstock.writers.files import check_writable

NOT_PLANNED = "not planned: the batch was stopped"


@dataclass(frozen=True, kw_only=True)
class Options:
    reading: dict[str, Any]  # keywords for read_order
    solving: dict[str, Any]  # keywords for solve
    force: bool
    trace: bool


class Listener(Protocol):
    def notice(self, line: str) -> None: ...
    def compiling(self) -> None: ...
    def traced(self, name: str, event: Round) -> None: ...
    def settled(self, row: Row) -> None: ...


class Job(NamedTuple):
    number: int
    order: Order
    inputs: str  # their fingerprint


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

        def start(job: Job) -> Future[Planned]:
            name, options = self.rows[job.number].order, self._options
            return workers.submit(plan_order, name, job.order, options.solving, options.trace)

        dispatcher = Dispatcher(workers, start, stop)
        try:
            with closing(workers):
                for job, outcome in dispatcher.run(self._jobs(stop), self._listener.compiling):
                    self._finish(job, outcome)
        finally:
            write_atomically(self.summary_path, csv_bytes(Row._fields, self.rows))

    def _jobs(self, stop: threading.Event) -> Iterator[Job]:
        for number in range(len(self.rows)):
            if stop.is_set():
                return
            try:
                job = self._prepare(number)
            except (OrderError, OutputError) as error:
                self.unwritten += isinstance(error, OutputError)
                self._fail(number, str(error))
            except Exception as error:  # even a fault of ours may cost only this order
                self._fail(number, f"{self._paths[number]}: reading it failed: {error!r}")
            else:
                if job is not None:
                    yield job

    def _prepare(self, number: int) -> Job | None:
        """Read an order and check its outputs. Return None if its plan is up to date."""
        path, name = Path(self._paths[number]), self.rows[number].order
        if path.exists() and not path.is_file():  # reading a pipe could hold the batch up for ever
            raise OrderError(f"{path}: is neither a file nor a folder that can be read")
        notices: list[str] = []
        loaded = read_order(path, **self._options.reading, on_notice=notices.append)
        inputs = fingerprint(loaded, self._options.solving)
        if not self._options.force and (
            row := self._folder.unchanged(name, full_path(path), inputs)
        ):
            self.unchanged += 1
            self._settle(number, row)
            return None
        for notice in notices:
            self._listener.notice(notice)
        for output in self._folder.outputs(name):
            self._check_output(output, probe=False)  # the summary has tried the folder
        return Job(number, loaded.order, inputs)

    def _check_output(self, path: Path, *, probe: bool = True) -> None:
        if identity(path) in self._inputs:
            raise OutputError(f"cannot write {path}: it is an input; choose another --out folder")
        check_writable(path, probe=probe)

    def _finish(self, job: Job, outcome: Outcome) -> None:
        path, name = self._paths[job.number], self.rows[job.number].order
        if isinstance(outcome, str):
            self._fail(job.number, f"{path}: {outcome}")
            return
        for event in outcome.trace:
            self._listener.traced(name, event)
        if outcome.interrupted and not outcome.row.found:
            return
        try:
            self._folder.save(name, full_path(path), job.inputs, outcome)
        except OutputError as error:
            self.unwritten += 1
            self._fail(job.number, str(error))
        else:
            self._settle(job.number, outcome.row)

    def _fail(self, number: int, message: str) -> None:
        row = Row(self.rows[number].order, "error", message=message)
        if self._folder.has_record(row.order):
            row = row.noting("its files in the output folder may be from an earlier run")
        self._settle(number, row)

    def _settle(self, number: int, row: Row) -> None:
        self.rows[number] = row
        self._listener.settled(row)
