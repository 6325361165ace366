"""Count the different patterns that tidying leaves, and the time that it adds.

    scripts/benchmark patterns SUITE.jsonl... [--all]

A suite has one case a line: `name`, `order`, `best` (the lowest known cost) and, where known,
`fewest_patterns` at that cost. Each order is solved without tidying and then with it.
"""

import argparse
import json
import math
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import cuttingstock


class Row(NamedTuple):
    untidied: int
    tidied: int
    settings: int
    known: int | None
    at_best_cost: bool
    added_seconds: float


def count_settings(plan: cuttingstock.Plan) -> int:
    """Count the patterns that differ in more than their pieces' names."""
    settings = set()
    for pattern in plan.patterns:
        lengths: Counter[object] = Counter()
        for cut in pattern.pieces:
            lengths[plan.order.pieces[cut.piece].length] += cut.count
        settings.add((pattern.stock, frozenset(lengths.items())))
    return len(settings)


def measure(case: dict[str, Any], time_limit: float) -> Row:
    order = cuttingstock.Order.from_dict(case["order"])
    untidied = cuttingstock.solve(order, time_limit, tidy="none")
    tidied = cuttingstock.solve(order, time_limit, tidy="patterns")
    return Row(
        len(untidied.patterns),
        len(tidied.patterns),
        count_settings(tidied),
        case.get("fewest_patterns"),
        tidied.cost is not None and math.isclose(tidied.cost, case["best"]),
        max(0.0, tidied.stats.seconds - untidied.stats.seconds),
    )


def total(rows: list[Row]) -> Row:
    known = [row.known for row in rows if row.known]
    return Row(
        sum(row.untidied for row in rows),
        sum(row.tidied for row in rows),
        sum(row.settings for row in rows),
        sum(known) if len(known) == len(rows) else None,
        all(row.at_best_cost for row in rows),
        sum(row.added_seconds for row in rows),
    )


def print_row(name: str, row: Row) -> None:
    at_best_cost = "yes" if row.at_best_cost else "no"
    cells = name, row.untidied, row.tidied, row.settings, row.known or "", at_best_cost
    print("|", " | ".join(map(str, cells)), f"| {row.added_seconds:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="+", type=Path, metavar="SUITE.jsonl")
    parser.add_argument("--all", action="store_true", help="also the cases with no known least")
    parser.add_argument("--time-limit", type=float, default=30, metavar="SECONDS")
    arguments = parser.parse_args()

    # Loads the kernels, which would otherwise count against the first case.
    pieces = [{"length": 3, "quantity": 4}, {"length": 2, "quantity": 4}]
    cuttingstock.solve(cuttingstock.Order.from_dict({"stock": [{"length": 12}], "pieces": pieces}))

    print(
        "| Order | Untidied | Tidied | By lengths alone | Known least | Best cost | Seconds added |"
    )
    print("|---|--:|--:|--:|--:|---|--:|")
    for suite in arguments.suites:
        lines = suite.read_text(encoding="utf-8").splitlines()
        rows = []
        for case in (json.loads(line) for line in lines if line.strip()):
            if arguments.all or case.get("fewest_patterns"):
                rows.append(measure(case, arguments.time_limit))
                print_row(case["name"], rows[-1])
        print_row(f"**{suite.stem}, {len(rows)} orders**", total(rows))


if __name__ == "__main__":
    main()
