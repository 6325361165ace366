"""These runs start with an empty cache of their own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from cuttingstock.engine.compiling.compilers import Compilers
from tests.commands import wait_for
from tests.systems import ON_WINDOWS, press_ctrl_c

EXAMPLE = Path(__file__).parents[2] / "data/example.yaml"


@pytest.fixture
def cold(tmp_path):
    """The environment of such a run. Whatever still compiles for it afterwards is ended."""
    cache = str(tmp_path / "cache")
    yield os.environ | {"NUMBA_CACHE_DIR": cache}
    for process in compilers(cache):
        process.kill()


def compilers(cache):
    lines = (
        (each, " ".join(each.info["cmdline"] or ())) for each in psutil.process_iter(["cmdline"])
    )
    return [process for process, line in lines if "engine.compiling" in line and cache in line]


def test_a_small_order_gets_its_usual_plan_at_once_and_the_cache_fills_after_it(cli, start, cold):
    first = start(f"plan {EXAMPLE} --json", env=cold)
    out, err = first.communicate()
    assert first.returncode == 0 and "in the background" in err
    plan, usual = json.loads(out), json.loads(cli(f"plan {EXAMPLE} --json").out)
    assert plan | {"stats": None} == usual | {"stats": None}

    started = compilers(cold["NUMBA_CACHE_DIR"])
    assert started and not psutil.wait_procs(started, timeout=400)[1]
    assert start(f"plan {EXAMPLE} --json", env=cold).communicate()[1] == ""


@pytest.mark.parametrize("end", [press_ctrl_c, psutil.Popen.kill])
def test_a_run_that_is_ended_while_it_waits_leaves_no_process(start, cold, end):
    cache = cold["NUMBA_CACHE_DIR"]
    run = start(f"plan {EXAMPLE} --time-limit 0", env=cold)
    wait_for(lambda: len(compilers(cache)) == (8 if ON_WINDOWS else 4))  # each has a launcher
    end(run)
    run.communicate()
    wait_for(lambda: not compilers(cache))
    assert not list(Path(cache).rglob("compiled-*-" + "?" * 16))


def test_a_frozen_program_never_starts_itself_as_a_child(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("it was started"))
    with Compilers(["pricing"]) as started:
        started.wait()
