"""Measure what each idea in the balas search is worth, and print Markdown tables.

    scripts/benchmark ablation [FOLDER] [--suite ORDERS.jsonl]

FOLDER holds 0-1 programs, as for zero_one.py. The cutting programs are recorded from the engine
while it plans the suite's orders, or seeded random ones. Limits are in nodes, so that
only the times vary, unless a slow machine cuts the recording of an order short.
"""

import argparse
import json
import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean
from typing import Any
from unittest import mock

import balas
import cuttingstock
from balas import Options
from benchmarks.zero_one import Case, print_table, read_cases

Call = dict[str, Any]  # the arguments of one balas.solve

KNAPSACK_NODES = 50_000
OTHER_NODES = 10_000
CUTTING_NODES = 2_000
CUTTING_PROGRAMS = 100
# The slowest variants take minutes on the few programs with more patterns than this.
MOST_PATTERNS = 600
RANDOM_ORDERS = 200
ORDER_SECONDS = 2

published = Options.published
ALONE = {
    "Balas as published": published(),
    "+ enlarged D, cheap form": published(enlarged_set="cheap"),
    "+ enlarged D": published(enlarged_set="full"),
    "+ enlarged D, pairs": published(enlarged_set="pairs"),
    "+ ratio test": published(ratio_test=True),
    "+ enlarged D and ratio test": published(enlarged_set="full", ratio_test=True),
    "+ nonbinding rows, extraneous variables": published(presolve=True),
    "+ surrogate from the root": published(surrogate=True),
    "+ surrogate, renewed": published(surrogate=True, renew_surrogate=True),
    "+ propagation": published(propagation=True),
    "+ tightening": published(tightening=True),
    "fewest helpers in place of v_j": published(branching="fewest"),
}
AROUND_DEFAULTS = {
    "Defaults": Options(),
    "+ enlarged D": Options(enlarged_set="full"),
    "+ ratio test": Options(ratio_test=True),
    "− renewal": Options(renew_surrogate=False),
    "− pseudocosts (v_j instead)": Options(branching="balas"),
    "− reduced-cost fixing": Options(reduced_cost_fixing=False),
    "− propagation": Options(propagation=False),
    "− nonbinding rows, extraneous variables": Options(presolve=False),
    "− tightening": Options(tightening=False),
    "− cover cuts": Options(cover_cuts=False),
}


def summary(results: list[balas.Result]) -> list[object]:
    nodes = geometric_mean(max(result.nodes, 1) for result in results)
    milliseconds = 1000 * geometric_mean(result.seconds for result in results)
    return [sum(result.finished for result in results), f"{nodes:,.0f}", f"{milliseconds:.2f}"]


def measure(cases: list[Case], options: Options, nodes: int) -> list[object]:
    results = []
    for case in cases:
        results.append(balas.solve(**case.model.arguments, options=options, node_limit=nodes))
        if case.is_contradicted_by(results[-1]):
            raise SystemExit(f"untrue claim on {case.name} with {options}")
    return summary(results) if results else ["", "", ""]


def zero_one_tables(cases: list[Case]) -> None:
    knapsacks = [case for case in cases if case.family == "knapsack"]
    others = [case for case in cases if case.family != "knapsack"]
    header = ["Search", f"Of {len(knapsacks)} knapsacks, proved", "Nodes", "ms"]
    header += [f"Of {len(others)} others, proved", "Nodes", "ms"]
    for title, variants in (
        ("Each addition alone", ALONE | {"Defaults": Options()}),
        ("One change to the defaults", AROUND_DEFAULTS),
    ):
        rows = (
            [
                name,
                *measure(knapsacks, options, KNAPSACK_NODES),
                *measure(others, options, OTHER_NODES),
            ]
            for name, options in variants.items()
        )
        print_table(f"{title} (at most {KNAPSACK_NODES:,} and {OTHER_NODES:,} nodes)", header, rows)


def random_orders() -> Iterator[dict[str, Any]]:
    """Small quantities and two priced stock lengths, where rounding the LP is seldom enough."""
    rng = random.Random(1965)
    for _ in range(RANDOM_ORDERS):
        lengths = rng.sample(range(400, 3000), rng.randint(8, 30))
        yield {
            "stock": [{"length": 6000, "cost": 41}, {"length": 4500, "cost": 32}],
            "pieces": [{"length": length, "quantity": rng.randint(1, 6)} for length in lengths],
        }


def suite_orders(path: Path) -> Iterator[dict[str, Any]]:
    for line in path.read_text("utf-8").splitlines():
        yield json.loads(line)["order"]


def record(orders: Iterator[dict[str, Any]]) -> tuple[list[Call], list[Call]]:
    """Return an even sample of the engine's calls, and of those that require a new column."""
    with mock.patch.object(balas, "solve", wraps=balas.solve) as spy:
        for order in orders:
            cuttingstock.solve(cuttingstock.Order.from_dict(order), ORDER_SECONDS, tidy="none")
            if spy.call_count >= 3 * CUTTING_PROGRAMS:
                break
    limits = {"node_limit": CUTTING_NODES, "should_stop": None}
    calls = [{"c": call.args[0], **call.kwargs, **limits} for call in spy.call_args_list]
    calls = [call for call in calls if len(call["c"]) <= MOST_PATTERNS]
    restricted = [call for call in calls if call.get("require_any") is not None]
    return sample(calls), sample(restricted)


def sample(calls: list[Call]) -> list[Call]:
    return random.Random(0).sample(calls, min(len(calls), CUTTING_PROGRAMS))


def replay(calls: list[Call], changes: Call, **switches: Any) -> list[balas.Result]:
    return [
        balas.solve(**call | {"options": replace(call["options"], **switches)} | changes)
        for call in calls
    ]


def with_known_solutions(calls: list[Call]) -> list[Call]:
    """The engine passes only a cost. A short search without it supplies the point itself."""
    first = replay(calls, {"cutoff": None, "require_any": None, "node_limit": 100})
    return [
        call | {"incumbent": result.x, "cutoff": None, "require_any": None}
        for call, result in zip(calls, first, strict=True)
        if result.x is not None
    ]


def cutting_table(title: str, calls: list[Call], variants: dict[str, tuple[Call, Call]]) -> None:
    if not calls:
        print(f"\n{title}: the engine made no such call.")
        return
    runs = {
        name: replay(calls, changes, **switches) for name, (changes, switches) in variants.items()
    }
    costs = [[float("inf") if r.fun is None else r.fun for r in run] for run in runs.values()]
    # Only a plan below the engine's z* is of use.
    targets = [
        min(*found, call["cutoff"] - 1 if call["cutoff"] is not None else float("inf"))
        for call, *found in zip(calls, *costs, strict=True)
    ]
    rows = (
        [name, *summary(run), sum(cost <= best for cost, best in zip(own, targets, strict=True))]
        for (name, run), own in zip(runs.items(), costs, strict=True)
    )
    header = ["Search", f"Of {len(calls)}, finished", "Nodes", "ms", "Best plan found"]
    print_table(f"{title} (at most {CUTTING_NODES:,} nodes)", header, rows)


def cutting_tables(calls: list[Call], restricted: list[Call]) -> None:
    plain = vars(published())
    variants = {
        "As the engine calls it": ({}, {}),
        "− starting z*": ({"cutoff": None}, {}),
        "− binary expansion": ({}, {"binary_expansion": False}),
        "+ enlarged D": ({}, {"enlarged_set": "full"}),
        "+ ratio test": ({}, {"ratio_test": True}),
        "+ renewal": ({}, {"renew_surrogate": True}),
        "+ renewal and pseudocosts": ({}, {"renew_surrogate": True, "branching": "pseudocost"}),
        "Balas as published": ({"cutoff": None}, plain),
        "Balas as published + starting z*": ({}, plain),
    }
    cutting_table("Cutting programs", calls, variants)
    variants = {"With the restriction": ({}, {}), "Without": ({"require_any": None}, {})}
    cutting_table("Calls that require a new column", restricted, variants)
    variants = {
        "Ignored": ({}, {"warm_start": False}),
        "As starting z*": ({}, {}),
        "As starting z*, in two stages": ({}, {"two_stage": True}),
    }
    cutting_table("A known solution", with_known_solutions(calls), variants)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?", help="MPS files and optima.csv")
    parser.add_argument("--suite", type=Path, help="orders to record (default: seeded random ones)")
    parser.add_argument("--no-cutting", action="store_true", help="only the folder's programs")
    args = parser.parse_args()
    if args.folder:
        zero_one_tables(read_cases(args.folder))
    if not args.no_cutting:
        cutting_tables(*record(suite_orders(args.suite) if args.suite else random_orders()))


if __name__ == "__main__":
    main()
