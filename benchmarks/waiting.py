"""What a user waits for: the whole command on data/example.yaml, with the default options.

    scripts/benchmark waiting [OTHER_CHECKOUT] [--turns 3] [--later]

The first plan and the compiling each start from an empty cache. `--later` leaves those out,
and has the checkouts take turns run by run, which compares them more closely.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
PLAN = ["-m", "cuttingstock", "plan", str(ROOT / "data/example.yaml"), "-o"]
COMPILE = ["-c", "from cuttingstock.solve import prepare; prepare()"]
WARM_RUNS = 5
TITLES = ("First plan", "Later plans", "Compiling everything")


def seconds(checkout: Path, arguments: list[str], cache: Path) -> float:
    """Python imports from its working folder first. Bytecode is kept, as in an install."""
    settings = {"NUMBA_CACHE_DIR": str(cache), "PYTHONDONTWRITEBYTECODE": ""}
    started = time.perf_counter()
    command = [sys.executable, *arguments]
    subprocess.run(
        command, cwd=checkout, env=os.environ | settings, check=True, capture_output=True
    )
    return time.perf_counter() - started


def one_turn(checkout: Path, folder: Path) -> tuple[float, float, float]:
    first, later = folder / "first.csv", folder / "later.csv"
    cold = seconds(checkout, [*PLAN, str(first)], folder / "a")
    seconds(checkout, COMPILE, folder / "a")  # waits for what goes on in the background
    warm = [seconds(checkout, [*PLAN, str(later)], folder / "a") for _ in range(WARM_RUNS)]
    if first.read_bytes() != later.read_bytes():
        sys.exit(f"{checkout}: the first plan differs from later ones")
    return cold, statistics.median(warm), seconds(checkout, COMPILE, folder / "b")


def later_plans(checkouts: list[Path], runs: int) -> list[float]:
    """Return each checkout's median."""
    with tempfile.TemporaryDirectory() as folder:
        cache, plan = Path(folder, "cache"), [*PLAN, str(Path(folder, "plan.csv"))]
        for checkout in checkouts:
            seconds(checkout, COMPILE, cache)
            seconds(checkout, plan, cache)  # leaves the bytecode
        times = [[seconds(checkout, plan, cache) for checkout in checkouts] for _ in range(runs)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, nargs="?", help="a checkout to compare with")
    parser.add_argument("--turns", type=int, default=3, help="the median of these counts")
    parser.add_argument("--later", action="store_true", help="time only the later plans")
    arguments = parser.parse_args()
    turns: dict[Path, list[tuple[float, ...]]] = {ROOT: []}
    turns |= {arguments.other: []} if arguments.other else {}
    if arguments.later:
        later = later_plans(list(turns), arguments.turns * WARM_RUNS)
        print("| Later plans |", *(f"{median:.2f} s |" for median in later))
        return
    for _ in range(arguments.turns):
        for checkout, times in turns.items():
            with tempfile.TemporaryDirectory() as folder:
                times.append(one_turn(checkout, Path(folder)))
            print(checkout, *(f"{each:.2f}" for each in times[-1]), file=sys.stderr)
    for row, title in enumerate(TITLES):
        medians = (statistics.median(turn[row] for turn in times) for times in turns.values())
        print(f"| {title} |", *(f"{median:.2f} s |" for median in medians))


if __name__ == "__main__":
    main()
