"""The processor time of every output of a large mitred job.

    scripts/benchmark outputs [OTHER_CHECKOUT] [--rows 3000] [--turns 3]

The job is planned once, and each checkout writes that plan in a fresh process. An output's time
includes the import of its library. The first also lays the bars out for all.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import cuttingstock

ROOT = Path(__file__).parents[1]
# With -c, Python imports from its working folder first.
TIMED_WRITES = """
import gc, io, json, pathlib, sys, time
import cuttingstock
from cuttingstock.writers.terminal import print_plan
from cuttingstock.cli import ALLOCATIONS_BETWEEN_COLLECTIONS
gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)  # as in the command
folder, seconds = pathlib.Path(sys.argv[1]), {}
plan = cuttingstock.Plan.from_dict(json.loads((folder / "job.json").read_text()))
for name in sys.argv[2:]:
    started, kind = time.process_time(), name.split(".")[0]
    if name == "terminal":
        print_plan(plan, io.StringIO())
    else:
        cuttingstock.write(plan, folder / name, kind=None if kind == "plan" else kind)
    seconds[name] = time.process_time() - started
print(json.dumps(seconds | {"All": sum(seconds.values())}))
"""
OUTPUTS = (
    *("plan.csv", "plan.json", "plan.html", "plan.pdf", "plan.xlsx"),
    *("cuts.csv", "labels.pdf", "leftovers.csv", "terminal"),
)
ROWS_PER_SECTION = 100
ANGLES = (0, 0, 0, 30, 45, -45)


def make_order(rows: int) -> dict[str, Any]:
    rng = random.Random(1)
    sections = [f"Section {n + 1}" for n in range(max(1, rows // ROWS_PER_SECTION))]
    pieces = [
        {
            "name": f"B{row + 1}",
            "length": rng.randint(700, 5800),
            "quantity": rng.choice([1, 1, 2, 2, 4, 6, 12]),
            "material": sections[row % len(sections)],
            "angles": [rng.choice(ANGLES), rng.choice(ANGLES)],
        }
        for row in range(rows)
    ]
    return {
        "name": "Hall",
        "kerf": 3,
        "trim": 10,
        "min_offcut": 600,
        "turns": "any",
        "materials": {name: {"depth": rng.choice([60, 100, 140, 200])} for name in sections},
        "stock": [{"length": 6000}, {"length": 12_000}],
        "pieces": pieces,
    }


def time_writes(checkout: Path, folder: Path) -> dict[str, float]:
    command = [sys.executable, "-c", TIMED_WRITES, str(folder), *OUTPUTS]
    settings = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # kept, as in an install
    return dict(json.loads(subprocess.check_output(command, cwd=checkout, env=settings)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, nargs="?", help="a checkout to compare with")
    parser.add_argument("--rows", type=int, default=3000, help="of the job")
    parser.add_argument("--turns", type=int, default=3, help="the median of these counts")
    arguments = parser.parse_args()
    order = cuttingstock.Order.from_dict(make_order(arguments.rows))
    plan = cuttingstock.solve(order, time_limit=0, tidy="none")
    print(f"{plan.bars:,} bars in {len(plan.patterns):,} patterns", file=sys.stderr)
    checkouts = [ROOT, *([arguments.other] if arguments.other else [])]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cuttingstock.write(plan, folder / "job.json")
        turns = [[time_writes(each, folder) for each in checkouts] for _ in range(arguments.turns)]
    for output in (*OUTPUTS, "All"):
        columns = zip(*turns, strict=True)
        medians = (statistics.median(turn[output] for turn in column) for column in columns)
        print(f"| {output} |", *(f"{median:.2f} s |" for median in medians))


if __name__ == "__main__":
    main()
