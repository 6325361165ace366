"""Time balas against scipy.optimize.milp on a folder of MPS files, and check its memory.

    scripts/benchmark zero_one FOLDER

The folder holds NAME.mps or NAME.mps.gz, and optima.csv with the columns name, family and optimum.
The exit status is 1 if balas claims anything that contradicts an optimum.
"""

import argparse
import csv
import math
import resource
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
from scipy.optimize import milp

import balas
from balas.mps import MpsModel, read_mps

MEMORY_NODES = (10**4, 10**5, 10**6)


class Case(NamedTuple):
    name: str
    family: str
    optimum: float
    model: MpsModel

    def is_contradicted_by(self, result: balas.Result) -> bool:
        if result.x is None:
            return result.status == "infeasible"
        matrix, lower, upper = self.model.arguments["constraints"]
        least, most = self.model.arguments["bounds"]
        sums = matrix @ result.x
        if ((sums < lower - 1e-6) | (sums > upper + 1e-6)).any():
            return True
        if ((result.x < least) | (result.x > most)).any():
            return True
        objective = self.model.objective(self.model.arguments["c"] @ result.x)
        if math.isclose(objective, self.optimum, rel_tol=1e-9, abs_tol=1e-9):
            return False
        return result.status == "optimal" or (objective > self.optimum) == self.model.maximises


class Timing(NamedTuple):
    case: Case
    result: balas.Result
    milp_seconds: float
    milp_proved: bool


def read_cases(folder: Path) -> list[Case]:
    cases = []
    with (folder / "optima.csv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            path = folder / f"{row['name']}.mps"
            model = read_mps(path if path.exists() else path.with_suffix(".mps.gz"))
            cases.append(Case(row["name"], row["family"], float(row["optimum"]), model))
    return cases


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def race(case: Case, seconds: float) -> Timing:
    result = balas.solve(**case.model.arguments, time_limit=seconds)
    started = time.perf_counter()
    peer = milp(**case.model.arguments, options={"mip_rel_gap": 0, "time_limit": seconds})
    return Timing(case, result, time.perf_counter() - started, peer.status == 0)


def family_row(family: str, timings: list[Timing]) -> list[object]:
    ours = geometric_mean(timing.result.seconds for timing in timings)
    theirs = geometric_mean(timing.milp_seconds for timing in timings)
    proved = sum(timing.result.status == "optimal" for timing in timings)
    peer_proved = sum(timing.milp_proved for timing in timings)
    speed = f"{theirs / ours:.1f}"
    return [family, len(timings), proved, peer_proved, f"{ours:.4f}", f"{theirs:.4f}", speed]


def program_row(timing: Timing) -> list[object]:
    case, result = timing.case, timing.result
    objective = "" if result.fun is None else case.model.objective(result.fun)
    seconds = f"{result.seconds:.3f}", f"{timing.milp_seconds:.3f}"
    return [case.name, result.status, objective, f"{result.nodes:,}", *seconds]


def resident_mebibytes() -> float:
    """Memory in use now. The process's peak, which compiling may have set, is second best."""
    statm = Path("/proc/self/statm")
    if statm.exists():
        return int(statm.read_text().split()[1]) * resource.getpagesize() / 2**20
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # in bytes on macOS


def memory_row(nodes: int) -> list[object]:
    """Search random equalities, which no tree finishes, and look at memory after each slice."""
    matrix = np.random.default_rng(0).integers(0, 100, (8, 70))
    half = matrix.sum(axis=1) // 2
    readings: set[float] = set()
    result = balas.solve(
        np.ones(70),
        constraints=(matrix, half, half),
        node_limit=nodes,
        should_stop=lambda: readings.add(resident_mebibytes()),
    )
    return [f"{result.nodes:,}", f"{max(readings):.1f}"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="MPS files and optima.csv")
    parser.add_argument("--time-limit", type=float, default=60, help="for each solve (default 60)")
    parser.add_argument("--family", help="only the programs of this family")
    args = parser.parse_args()

    balas.compile_kernels()
    print_table("Memory", ["Nodes", "Whole process, MiB"], map(memory_row, MEMORY_NODES))
    cases = [case for case in read_cases(args.folder) if args.family in (None, case.family)]
    if not cases:
        parser.error("no programs to solve")
    race(cases[0], 1)  # neither solver pays for its first call
    timings = [race(case, args.time_limit) for case in cases]
    header = ["Program", "Status", "Objective", "Nodes", "balas, s", "milp, s"]
    print_table("Programs", header, map(program_row, timings))
    families = dict.fromkeys(case.family for case in cases)
    print_table(
        "Families (geometric means)",
        ["Family", "Programs", "balas proves", "milp proves", "balas, s", "milp, s", "Speed-up"],
        (family_row(name, [t for t in timings if t.case.family == name]) for name in families),
    )
    untrue = [t.case.name for t in timings if t.case.is_contradicted_by(t.result)]
    print(f"\nUntrue claims: {', '.join(untrue) or 'none'}")
    return 1 if untrue else 0


if __name__ == "__main__":
    sys.exit(main())
