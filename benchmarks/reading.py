"""Time the reading of long cut lists, here and in another checkout.

    scripts/benchmark reading [OTHER_CHECKOUT] [--rows 20000] [--repeats 5]

Each reading is the first of a fresh process, as a command's is, so no cell is remembered.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
TIMED_LOAD = """
import sys, time
import cuttingstock
start = time.perf_counter()
order = cuttingstock.load(sys.argv[1], stock=["12000"], kerf=3)
print(time.perf_counter() - start, sum(piece.quantity for piece in order.pieces))
"""


def write_lists(folder: Path, rows: int) -> Iterator[Path]:
    import openpyxl

    rng = random.Random(1)
    table: list[list[object]] = [["Name", "Length", "Qty", "Profile", "Grade", "Room", "Weight"]]
    for number in range(rows):
        length = rng.randint(3000, 60000) / 10
        profile = rng.choice(["IPE200", "HEA160", "SHS 50x50x3"])
        grade, room = rng.choice(["S235", "S355"]), f"Hall {rng.randint(1, 9)}"
        table.append(
            [f"Beam {number}", length, rng.randint(1, 20), profile, grade, room, length // 50]
        )
    for name, width in (("plain.csv", 3), ("steel.csv", 7)):
        with (folder / name).open("w", newline="") as file:
            csv.writer(file).writerows(row[:width] for row in table)
        yield folder / name
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in table:
        sheet.append(row)
    book.save(folder / "steel.xlsx")
    yield folder / "steel.xlsx"


def time_load(checkout: Path, path: Path) -> tuple[float, int]:
    """Return the seconds and the pieces. With -c, Python imports from its working folder first."""
    command = [sys.executable, "-c", TIMED_LOAD, str(path)]
    # Bytecode is kept, as in an install, but beside the lists and not in the checkouts.
    caching = {"PYTHONPYCACHEPREFIX": str(path.parent / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    output = subprocess.check_output(command, cwd=checkout, env=os.environ | caching, text=True)
    seconds, pieces = output.split()
    return float(seconds), int(pieces)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, nargs="?", help="a checkout to compare with")
    parser.add_argument("--rows", type=int, default=20_000)
    parser.add_argument("--repeats", type=int, default=5, help="the fastest of these counts")
    arguments = parser.parse_args()
    checkouts = [ROOT, *filter(None, [arguments.other])]
    print(f"{'list':12}{'here':>9}" + (f"{'other':>9}{'ratio':>7}" if arguments.other else ""))
    with tempfile.TemporaryDirectory() as folder:
        for path in write_lists(Path(folder), arguments.rows):
            runs = [[time_load(each, path) for each in checkouts] for _ in range(arguments.repeats)]
            if len({pieces for run in runs for _, pieces in run}) > 1:
                sys.exit(f"{path.name}: the checkouts read different pieces")
            here, *other = (min(times)[0] for times in zip(*runs, strict=True))
            compared = "".join(f"{each:8.3f}s{here / each:7.2f}" for each in other)
            print(f"{path.name:12}{here:8.3f}s{compared}")


if __name__ == "__main__":
    main()
