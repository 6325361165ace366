"""A watched task tells its news, and hears only the stop that is meant for it."""

from contextlib import closing

from cuttingstock.workers.process import WorkerProcess
from tests.commands import PATIENCE_SECONDS


def waits_for_stop(watch, seconds):
    watch.tell(seconds)
    return watch.stop.wait(seconds)


def test_a_stop_reaches_its_task_however_early_and_never_the_next():
    with closing(WorkerProcess()) as process:
        first = process.submit_watched(waits_for_stop, PATIENCE_SECONDS)
        process.stop_watched()  # before the process has even started
        assert first.result() is True
        process.stop_watched()
        assert process.submit_watched(waits_for_stop, 0.2).result() is False
        assert list(process.news()) == [PATIENCE_SECONDS, 0.2]
