"""Batches on a real Dask scheduler and workers, all on 127.0.0.1."""

import os
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest
from distributed import Client

from cuttingstock.batch import cluster
from cuttingstock.batch.dispatch import Dispatcher
from cuttingstock.batch.workers import BatchError
from tests.commands import save, slow_order, small_order, statuses, wait_for

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"


class Cluster:
    def __init__(self, start):
        self._start = start
        self._folder = Path("elsewhere")  # so that no relative path leads a worker to the orders
        self._folder.mkdir()
        self.scheduler = self._dask(f"scheduler {LOOPBACK} --port 0 --scheduler-file place.json")
        with Client(scheduler_file=self._folder / "place.json", timeout=100) as client:
            self.address = client.scheduler.address

    def add_worker(self, threads=1, **settings):
        return self._dask(
            f"worker {self.address} {LOOPBACK} --nthreads {threads} --no-nanny --local-directory .",
            **settings,
        )

    def _dask(self, line, **settings):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return self._start(line, DASK, cwd=self._folder, **quiet, **settings)


@pytest.fixture
def dask(start):
    return Cluster(start)


def test_a_cluster_writes_the_same_csv_as_a_local_run(dask, cli):
    dask.add_worker()
    shutil.copytree(Path(__file__).parents[2] / "data", "data")
    save("list.csv", "name,length,quantity\nRail,330,6\nStay,215,7\n")
    small_order("linked.yaml", pieces="list.csv")
    orders = "data/example.yaml data/timber.yaml linked.yaml"
    assert cli(f"batch {orders} --out local --jobs 2").status == 0
    assert cli(f"batch {orders} --out out --scheduler {dask.address}").status == 0
    for name in ("example.csv", "timber.csv", "linked.csv"):
        assert Path("out", name).read_bytes() == Path("local", name).read_bytes()


def test_a_killed_worker_costs_nothing_and_a_lost_scheduler_only_what_is_left(dask, start):
    worker = dask.add_worker()
    small_order("in/a.yaml")
    for name in "bcd":
        slow_order(f"in/{name}.json")
    batch = start(f"batch in --out out --scheduler {dask.address} --time-limit 1")
    wait_for(Path("out/a.json").exists)
    worker.kill()
    assert not Path("out/b.json").exists()
    dask.add_worker()
    wait_for(Path("out/b.json").exists)
    dask.scheduler.kill()
    err = batch.communicate()[1]
    assert batch.returncode == 2 and "was lost" in err and "Traceback" not in err, err
    assert statuses() == {"a": "optimal", "b": "feasible", "c": "unknown", "d": "unknown"}


def test_a_frozen_scheduler_ends_the_batch_with_a_message(dask, cli, monkeypatch):
    def freeze_once_connected(self, *arguments, real=cluster.ClusterWorkers.__init__, **options):
        real(self, *arguments, **options)
        dask.scheduler.suspend()

    monkeypatch.setattr(cluster.ClusterWorkers, "__init__", freeze_once_connected)
    monkeypatch.setattr(cluster, "ANSWER_SECONDS", 0.5)
    small_order("a.yaml")
    status, _, err = cli(f"batch a.yaml --out out --scheduler {dask.address}")
    assert status == 2 and "has not answered" in err
    assert statuses() == {"a": "unknown"}
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    status, _, err = cli(f"batch a.yaml --out out --scheduler {dask.address}")
    assert status == 2 and "cannot be reached" in err


@pytest.mark.parametrize("threads", [1, 2])
def test_a_fatal_order_costs_two_workers(dask, threads, monkeypatch):
    monkeypatch.setattr(Dispatcher, "_on_each_machine", lambda *_, **__: [])  # nothing is solved
    processes = [dask.add_worker(threads) for _ in range(3)]
    with closing(cluster.ClusterWorkers(dask.address, None, print)) as workers:
        wait_for(lambda: workers.capacity() == 3 * threads)
        dispatcher = Dispatcher(workers, lambda _: workers.submit(os._exit, 1), threading.Event())
        ((_, outcome),) = dispatcher.run(iter(["fatal"]), print)
        assert "died each time" in str(outcome)
        assert workers.submit(abs, -3).result(timeout=100) == 3
    assert sum(process.poll() is None for process in processes) == 1


def test_a_worker_with_another_version_plans_nothing_and_stops_the_batch(dask, cli):
    Path("older/cuttingstock-0.0.1.dist-info").mkdir(parents=True)
    Path("older/cuttingstock-0.0.1.dist-info/METADATA").write_text(
        "Name: cuttingstock\nVersion: 0.0.1\n"
    )
    dask.add_worker(env=os.environ | {"PYTHONPATH": str(Path("older").resolve())})
    small_order("a.yaml")
    status, _, err = cli(f"batch a.yaml --out out --scheduler {dask.address}")
    assert status == 2 and "has cuttingstock 0.0.1" in err
    assert statuses() == {"a": "unknown"}
    # One that joins later meets an order first.
    with closing(cluster.ClusterWorkers(dask.address, None, print)) as workers:
        workers.submit(abs, -3)
        with pytest.raises(BatchError, match=r"has cuttingstock 0\.0\.1"):
            wait_for(lambda: workers.capacity() < 0)


def test_a_cluster_without_workers_is_given_up(dask, cli, monkeypatch):
    monkeypatch.setattr(cluster, "WORKERLESS_SECONDS", 0)
    monkeypatch.setattr(cluster, "CENSUS_SECONDS", 0)
    small_order("a.yaml")
    status, _, err = cli(f"batch a.yaml --out out --scheduler {dask.address}")
    assert status == 2 and "no workers" in err


def test_an_unreachable_scheduler_is_one_line_and_exit_2(cli, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    small_order("a.yaml")
    with socket.socket() as reserved:  # bound but not listening, so connections are refused
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        status, _, err = cli(f"batch a.yaml --out out --scheduler {address}")
    assert (status, err.count("\n")) == (2, 1) and address in err
    assert not Path("out/summary.csv").exists()


def test_without_dask_the_message_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    small_order("a.yaml")
    status, _, err = cli("batch a.yaml --out out --scheduler tcp://127.0.0.1:0")
    assert status == 2 and "cuttingstock[dask]" in err
