"""Orders and processes for the tests of the commands."""

import csv
import json
import os
import random
import shutil
import sys
import time
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "cuttingstock"]
PATIENCE_SECONDS = 120  # only a failing test waits this long


def small_order(path, bars=2, **extra):
    """Three pieces of 330 fill a bar of 1000 at 10, so the optimum is that many bars."""
    pieces = [{"name": "Rail", "length": 330, "quantity": 3 * bars}]
    return save(path, {"stock": [{"length": 1000, "cost": 10}], "pieces": pieces} | extra)


def impossible_order(path):
    return small_order(path, pieces=[{"name": "Mast", "length": 1200}, {"length": 500}])


def slow_lengths():
    """They add up to whole bars of 1,000,003, so the bound asks for a plan with no waste at all.
    No search finds or rules out such a plan within a test's time."""
    lengths = random.Random(1).sample(range(50_000, 400_000), 600)
    lengths[-1] += -sum(lengths) % 1_000_003
    return lengths


def slow_order(path):
    pieces = [{"length": length} for length in slow_lengths()]
    return save(path, {"stock": [{"length": 1_000_003, "cost": 1}], "pieces": pieces})


def save(path, content):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8")
    return path


def read_json(path):
    return json.loads(Path(path).read_bytes())


def summary(folder="out"):
    with Path(folder, "summary.csv").open(encoding="utf-8", newline="") as file:
        return {row["order"]: row for row in csv.DictReader(file)}


def statuses(folder="out"):
    return {name: row["status"] for name, row in summary(folder).items()}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def bound_by_permissions():
    """Return what to put before a command so that even root cannot write a read-only folder."""
    if os.geteuid() != 0:
        return []
    if not shutil.which("setpriv"):
        pytest.skip("root needs setpriv to be bound by permissions")
    return ["setpriv", "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all"]


needs_dev_full = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
