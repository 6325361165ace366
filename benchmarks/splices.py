"""Solve suites of orders with splices, each in a process of its own, and print a table.

A suite is a .jsonl file as for scripts/benchmark. A case may add `known_patterns`, those of the
plan that costs `best`. Patterns are counted as settings of the saw, and as the sheets list them,
where two bars that are cut alike for different pieces are two patterns.
"""

import argparse
import json
import multiprocessing
import resource
import statistics
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

from cuttingstock import Order, solve
from cuttingstock.solve import prepare

COST_TOLERANCE = 1e-6


class Outcome(NamedTuple):
    cost: float | None
    bound: float
    settings: int
    listed: int
    seconds: float
    megabytes: float

    @property
    def gap(self) -> float:
        return 100 * (1 - self.bound / self.cost) if self.cost else 100.0


def solve_case(case: dict[str, Any], time_limit: float, plans: Path | None) -> Outcome:
    order = Order.from_dict(case["order"])
    prepare(splices=True)
    started = time.perf_counter()
    plan = solve(order, time_limit)
    seconds = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    if plans:
        (plans / f"{case['name']}.order.json").write_text(json.dumps(case["order"]))
        (plans / f"{case['name']}.plan.json").write_text(json.dumps(plan.to_dict()))
    settings = sum(plan.setups.values())
    return Outcome(
        plan.cost, plan.lower_bound or 0, settings, len(plan.patterns), seconds, megabytes
    )


def table_row(suite: str, cases: list[dict[str, Any]], outcomes: list[Outcome]) -> str:
    planned = [(case, o) for case, o in zip(cases, outcomes, strict=True) if o.cost is not None]
    ratios = [(o.cost or 0) / case["best"] for case, o in planned] or [1]
    cells = [
        len(cases),
        len(planned),
        sum((o.cost or 0) <= case["best"] + COST_TOLERANCE for case, o in planned),
        f"{100 * (1 - statistics.median(ratios)):.2f}%",
        sum(o.bound >= (o.cost or 0) - COST_TOLERANCE for _, o in planned),
        f"{statistics.median(o.gap for o in outcomes):.2f}%",
        f"{max(o.gap for o in outcomes):.2f}%",
        sum(o.settings for o in outcomes),
        sum(o.listed for o in outcomes),
        sum(case.get("known_patterns", 0) for case in cases) or "-",
        f"{statistics.median(o.seconds for o in outcomes):.2f}",
        f"{max(o.seconds for o in outcomes):.1f}",
        f"{max(o.megabytes for o in outcomes):.0f}",
    ]
    return f"| {suite} | {' | '.join(map(str, cells))} |"


HEADER = (
    *("Suite", "Cases", "Planned", "At best or below", "Median saving", "Proved", "Median gap"),
    *("Widest gap", "Settings", "Listed", "Known patterns", "Median s", "Longest s", "Peak MB"),
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.splices", description=__doc__)
    parser.add_argument("suites", nargs="+", type=Path, metavar="SUITE")
    parser.add_argument("--time-limit", type=float, default=30, help="seconds a case")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take one case in N")
    parser.add_argument("--plans", type=Path, metavar="FOLDER", help="keep each order and plan")
    arguments = parser.parse_args()
    if arguments.plans:
        arguments.plans.mkdir(parents=True, exist_ok=True)
    prepare(splices=True)
    rows, untrue = [], []
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for path in arguments.suites:
            lines = [*filter(str.strip, path.read_text().splitlines())][:: arguments.every]
            cases, outcomes = [*map(json.loads, lines)], []
            for case in cases:
                outcome = pool.apply(solve_case, (case, arguments.time_limit, arguments.plans))
                print(f"{case['name']}: best known {case['best']}, {outcome}", file=sys.stderr)
                outcomes.append(outcome)
                untrue += [case["name"]] if outcome.bound > case["best"] + COST_TOLERANCE else []
            rows.append(table_row(path.stem, cases, outcomes))
    print(f"| {' | '.join(HEADER)} |\n|---{'|--:' * (len(HEADER) - 1)}|", *rows, sep="\n")
    print(f"\nBounds above the best known cost: {', '.join(untrue) or 'none'}.")
    return 1 if untrue else 0


if __name__ == "__main__":
    sys.exit(main())
