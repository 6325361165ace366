"""Count the different patterns that tidying leaves, and the time that it takes.

    scripts/benchmark patterns SUITE.jsonl... [--all] [--tidy fewest]

A suite has one case a line: `name`, `order`, `best` (the lowest known cost) and, where known,
`fewest_patterns` or `known_patterns` at that cost. Each order is solved without tidying and then
with it. Settings are the patterns that differ in more than their pieces' names.
"""

import argparse
import json
import math
from pathlib import Path
from typing import Any, NamedTuple

import cuttingstock
from benchmarks.suite import WARM_UP


class Row(NamedTuple):
    untidied: int
    tidied: int
    settings: int
    bound: int
    known: int
    at_best_cost: int
    seconds: float


def known_patterns(case: dict[str, Any]) -> int:
    return int(case.get("fewest_patterns") or case.get("known_patterns") or 0)


def measure(case: dict[str, Any], time_limit: float, tidy: str) -> Row:
    order = cuttingstock.Order.from_dict(case["order"])
    untidied = cuttingstock.solve(order, time_limit, tidy="none")
    tidied = cuttingstock.solve(order, time_limit, tidy=tidy)
    return Row(
        len(untidied.patterns),
        len(tidied.patterns),
        tidied.setups.total(),
        tidied.least_patterns or 0,
        known_patterns(case),
        int(tidied.cost is not None and math.isclose(tidied.cost, case["best"])),
        tidied.stats.seconds,
    )


def print_row(name: str, row: Row) -> None:
    counts = " | ".join(str(count or "-") for count in row[:-1])
    print(f"| {name} | {counts} | {row.seconds:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="+", type=Path, metavar="SUITE.jsonl")
    parser.add_argument("--all", action="store_true", help="also the cases with no known count")
    parser.add_argument("--tidy", choices=("patterns", "fewest"), default="patterns")
    parser.add_argument("--time-limit", type=float, default=30, metavar="SECONDS")
    arguments = parser.parse_args()
    cuttingstock.solve(cuttingstock.Order.from_dict(WARM_UP), 1, tidy=arguments.tidy)

    print("| Order | Untidied | Tidied | Settings | Our bound | Known | At best cost | Seconds |")
    print("|---" + "|--:" * len(Row._fields) + "|")
    for suite in arguments.suites:
        lines = suite.read_text(encoding="utf-8").splitlines()
        rows = []
        for case in (json.loads(line) for line in lines if line.strip()):
            if arguments.all or known_patterns(case):
                rows.append(measure(case, arguments.time_limit, arguments.tidy))
                print_row(case["name"], rows[-1])
        total = Row(*map(sum, zip(*rows, strict=True)))
        print_row(f"**{suite.stem}, {len(rows)} orders**", total)


if __name__ == "__main__":
    main()
