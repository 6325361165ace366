"""What a user waits for: the whole command on data/example.yaml, with the default options.

    scripts/benchmark waiting [OTHER_CHECKOUT] [--turns 3]

The first plan and the compiling each start from an empty cache.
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, nargs="?", help="a checkout to compare with")
    parser.add_argument("--turns", type=int, default=3, help="the median of these counts")
    arguments = parser.parse_args()
    turns: dict[Path, list[tuple[float, ...]]] = {ROOT: []}
    turns |= {arguments.other: []} if arguments.other else {}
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
