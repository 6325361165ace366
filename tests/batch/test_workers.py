"""Batches on real worker processes, and what can happen to them."""

import os
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil

from cuttingstock.batch.local import LocalWorkers
from tests.commands import read_json, slow_order, small_order, statuses, summary, wait_for
from tests.systems import ON_WINDOWS, press_ctrl_c


def workers_of(batch):
    workers = []
    # Under Wine, the command of a process that is just starting cannot be read yet.
    with suppress(psutil.NoSuchProcess, psutil.AccessDenied, OSError):
        family = batch.children(recursive=True)  # on Windows, a launcher stands between
        workers += [child for child in family if "spawn_main" in str(child.cmdline())]
    return workers


def kill_workers(batch):
    for worker in workers_of(batch):
        with suppress(psutil.NoSuchProcess):
            worker.kill()


def start_on_the_slow_order(start):
    """Return once the only worker has finished a and is well into b."""
    small_order("in/a.yaml")
    slow_order("in/b.json")
    small_order("in/c.yaml")
    batch = start("batch in --out out --jobs 1 --time-limit 100")
    wait_until_well_past(batch, "a")
    return batch


def wait_until_well_past(batch, order):
    """An order's files are written before the batch has heard that it is done."""
    wait_for(Path(f"out/.cuttingstock/{order}.done").exists)
    if ON_WINDOWS:
        time.sleep(5)  # Wine does not tell another process's processor time
        return
    (worker,) = workers_of(batch)
    began = worker.cpu_times().user
    wait_for(lambda: worker.cpu_times().user > began + 0.7)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_death_fails_only_that_worker_s_task_and_the_worker_is_replaced():
    with closing(LocalWorkers(2)) as workers:
        bystander = workers.submit(time.sleep, 0.5)
        assert workers.died(workers.submit(os._exit, 1).exception())
        assert workers.submit(os.getenv, "OPENBLAS_NUM_THREADS").result() == "1"
        assert bystander.exception() is None


def test_an_order_whose_worker_is_killed_once_is_planned_again(start):
    small_order("in/a.yaml")
    slow_order("in/b.json")
    batch = start("batch in --out out --jobs 1 --time-limit 1")
    wait_for(Path("out/a.json").exists)
    (worker,) = workers_of(batch)
    worker.kill()
    assert not Path("out/b.json").exists()
    assert batch.communicate()[1] == ""
    assert (batch.returncode, statuses()) == (0, {"a": "optimal", "b": "feasible"})


def test_an_order_that_kills_every_worker_costs_only_itself(start):
    batch = start_on_the_slow_order(start)
    kill_workers(batch)
    wait_until_well_past(batch, "c")
    wait_for(lambda: kill_workers(batch) or batch.poll() is not None)
    assert (batch.returncode, statuses()) == (1, {"a": "optimal", "b": "error", "c": "optimal"})
    assert "worker died" in summary()["b"]["message"]
    assert len(batch.communicate()[1].splitlines()) == 1


def test_ctrl_c_keeps_the_best_plan_so_far_and_a_rerun_does_the_rest(start, cli, planned):
    batch = start_on_the_slow_order(start)
    press_ctrl_c(batch)
    assert batch.communicate()[1].startswith("Interrupted")
    assert (batch.returncode, statuses()) == (1, {"a": "optimal", "b": "feasible", "c": "unknown"})
    assert cli("verify in/b.json out/b.json").status == 0
    assert read_json("out/.cuttingstock/b.done")["inputs"] is None
    cli("batch in/a.yaml in/c.yaml --out out --time-limit 100")
    assert planned == ["c"]


def test_ctrl_c_while_a_worker_starts_shows_no_traceback(start):
    slow_order("in/a.json")
    batch = start("batch in --out out")
    wait_for(lambda: workers_of(batch))
    press_ctrl_c(batch)
    assert len(batch.communicate()[1].splitlines()) == 1
    assert (batch.returncode, statuses()) == (1, {"a": "unknown"})


def test_a_killed_batch_leaves_no_process_and_a_rerun_goes_on_from_there(start, cli, planned):
    batch = start_on_the_slow_order(start)
    children = batch.children(recursive=True)
    batch.kill()
    wait_for(lambda: all(map(has_ended, children)))
    small_order("in/b.json")
    assert cli("batch in --out out --time-limit 100").status == 0
    assert children and planned == ["b", "c"]


def test_a_closed_pipe_does_not_stop_a_batch(start):
    small_order("in/bad.yaml", kerff=3)
    small_order("in/ok.yaml")
    reader, writer = os.pipe()
    os.close(reader)
    batch = start("batch in --out out", stdout=writer, stderr=writer)
    os.close(writer)
    assert (batch.wait(), statuses()) == (1, {"bad": "error", "ok": "optimal"})
