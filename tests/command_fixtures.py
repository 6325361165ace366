import subprocess
from concurrent.futures import Future
from contextlib import suppress
from typing import NamedTuple

import psutil
import pytest

from cuttingstock.batch.local import LocalWorkers
from cuttingstock.cli import main
from cuttingstock.solve import prepare
from tests.commands import COMMAND
from tests.systems import APART, words_of


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    prepare()


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cli(capsys):
    """Run a command line in this process."""

    def run(line):
        capsys.readouterr()
        return Result(main(words_of(line)), *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Start a command line as a process with a group of its own, as a shell does."""
    processes = []

    def popen(line, command=COMMAND, **settings):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        arguments = [*command, *words_of(line)]
        processes.append(psutil.Popen(arguments, **APART | pipes | settings))
        return processes[-1]

    yield popen
    for process in processes:
        with process, suppress(psutil.NoSuchProcess):
            for member in [process, *process.children(recursive=True)]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()


@pytest.fixture
def planned(monkeypatch):
    """Run a batch's tasks in this process, to save starting workers. Lists the orders planned."""
    names = []

    def submit(self, task, *arguments):
        names.extend(arguments[:1])
        future = Future()
        try:
            future.set_result(task(*arguments))
        except Exception as error:
            future.set_exception(error)
        return future

    monkeypatch.setattr(LocalWorkers, "submit", submit)
    return names
