"""`cuttingstock batch`: many orders in, a folder of plans out."""

from argparse import Namespace
from collections import Counter
from pathlib import Path

from cuttingstock.batch.paperwork import Options
from cuttingstock.batch.run import Batch
from cuttingstock.batch.workers import BatchError, Workers
from cuttingstock.cli.arguments import reading_options, solve_options
from cuttingstock.cli.interrupts import ctrl_c_deferred
from cuttingstock.cli.progress import BatchReport
from cuttingstock.cli.streams import Exit, UsageError, say, show
from cuttingstock.cli.wildcards import expanded


def execute(arguments: Namespace) -> Exit:
    options = Options(
        reading=reading_options(arguments),
        solving=solve_options(arguments),
        force=arguments.force,
        trace=arguments.trace,
    )
    report = BatchReport()
    try:
        paths = [Path(name) for name in expanded(arguments.paths)]
        batch = Batch(paths, arguments.out, options, report)
        workers = _start_workers(arguments)
        with ctrl_c_deferred() as stop, report.progress_bar(len(batch.rows)):
            batch.run(workers, stop)
    except BatchError as error:
        raise UsageError(str(error)) from None
    if stop.is_set():
        say("Interrupted: the same command plans the orders that are left.")
    show(_totals(batch))
    if batch.unwritten:
        return Exit.BAD_INPUT
    return Exit.OK if all(row.found for row in batch.rows) and not stop.is_set() else Exit.NO_PLAN


def _start_workers(arguments: Namespace) -> Workers:
    if arguments.scheduler is None:
        from cuttingstock.batch.local import LocalWorkers

        return LocalWorkers(arguments.jobs)
    from cuttingstock.batch.cluster import ClusterWorkers

    return ClusterWorkers(arguments.scheduler, arguments.jobs, on_notice=say)


def _totals(batch: Batch) -> str:
    statuses = Counter(row.status for row in batch.rows)
    counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    skipped = f" ({batch.unchanged} unchanged and skipped)" if batch.unchanged else ""
    orders = "1 order" if len(batch.rows) == 1 else f"{len(batch.rows)} orders"
    return f"{orders}: {counts}{skipped}. See {batch.summary_path}"
