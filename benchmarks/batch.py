"""How a batch scales: its time on one and two workers, and the parent's memory as it grows.

Run it on a quiet machine: scripts/benchmark batch
"""

import argparse
import csv
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import yaml

SEED = 1
TURNS = 3
GROWTH = 10  # the second memory run has this many times the orders

# The command itself, which then prints its own peak; that of its workers is not counted.
# Linux's ru_maxrss would start from the peak of this script, so /proc is asked instead.
MEASURED_COMMAND = """
import atexit, pathlib, re
from cuttingstock.cli import run
status = pathlib.Path("/proc/self/status")
atexit.register(lambda: print(re.search(r"VmHWM:\\s*(\\d+) kB", status.read_text())[1]))
run()
"""


def shop_order(rng: random.Random) -> dict[str, object]:
    """A day's job: 3 to 10 lengths, up to 10 of each, from one or two lengths of bar."""
    stock = [{"length": 6000, "cost": 42}, {"length": 4000, "cost": 30}][: rng.randint(1, 2)]
    pieces = [
        {
            "name": f"Part {row}",
            "length": rng.randrange(200, 2800, 5),
            "quantity": rng.randint(1, 10),
        }
        for row in range(1, rng.randint(3, 10) + 1)
    ]
    return {"kerf": 3, "trim": 10, "stock": stock, "pieces": pieces}


def write_orders(folder: Path, count: int) -> Path:
    rng = random.Random(SEED)
    folder.mkdir()
    for number in range(count):
        text = yaml.safe_dump(shop_order(rng), default_flow_style=None)
        (folder / f"order-{number:05}.yaml").write_text(text)
    return folder


def measure(orders: Path, jobs: int, *flags: str) -> tuple[float, float, str]:
    """Return a whole batch's seconds, its parent's peak in MB, and its statuses."""
    # Outputs stay until the end: on ext4, files are slow to create just after many were deleted.
    out = tempfile.mkdtemp(dir=orders.parent)
    arguments = ["batch", str(orders), "--out", out, "--jobs", str(jobs), *flags]
    began = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", MEASURED_COMMAND, *arguments])
    seconds = time.perf_counter() - began
    with Path(out, "summary.csv").open(newline="") as file:
        statuses = Counter(row["status"] for row in csv.DictReader(file))
    counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    return seconds, int(printed.split()[-1]) / 1024, counts


def compare_workers(orders: Path) -> None:
    """The two take turns, so that a slow spell of the machine hits both."""
    print("| Turn | One worker, s | Two workers, s | Speed-up | Orders |\n|---|--:|--:|--:|---|")
    for turn in range(1, TURNS + 1):
        (alone, _, _), (together, _, statuses) = (measure(orders, jobs) for jobs in (1, 2))
        figures = f"{alone:.1f} | {together:.1f} | {alone / together:.2f}"
        print(f"| {turn} | {figures} | {statuses} |", flush=True)


def compare_memory(*folders: Path) -> None:
    """The parent's work does not depend on the search, so that is cut short to save time."""
    print("\n| Orders | Parent's peak, MB | Ratio |\n|---|---|---|")
    smallest = 0.0
    for orders in folders:
        _, peak, statuses = measure(orders, 2, "--tidy", "none", "--time-limit", "0")
        smallest = smallest or peak
        print(f"| {statuses} | {peak:.1f} | {peak / smallest:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=1000)
    parser.add_argument("--only", choices=("speed", "memory"))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(write_orders(Path(scratch, "warm-up"), 1), 1)  # compiles the kernels if need be
        orders = write_orders(Path(scratch, "orders"), arguments.orders)
        if arguments.only != "memory":
            compare_workers(orders)
        if arguments.only != "speed":
            compare_memory(orders, write_orders(Path(scratch, "more"), arguments.orders * GROWTH))


if __name__ == "__main__":
    main()
