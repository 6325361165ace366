"""Solve suites of orders, beside a peer or another checkout if asked, and print a table.

A suite is a .jsonl file with one case a line (`name`, `family`, `order`, and `best`, the lowest
known cost), or a folder of BPPLIB files. There a file's family is its folder, and `best.csv`, with
the columns `name` and `best`, may give the known costs. Without one, only a proof counts as best.
"""

import argparse
import csv
import json
import math
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import cuttingstock
from benchmarks.checkout import Checkout
from cuttingstock import Order
from cuttingstock.solve import LP_CHOICES, TIDY_CHOICES

ROOT = Path(__file__).parents[1]
# Added to each time in the geometric mean, so that the quickest cases do not decide it.
SHIFT_SECONDS = 0.01
COST_TOLERANCE = 1e-6
# It reaches the LP and the Balas search, so solving it first loads all that a case can need.
WARM_UP = {
    "stock": [{"length": 6000, "cost": 43}, {"length": 4500, "cost": 33}],
    "pieces": [{"length": length, "quantity": 9} for length in range(650, 2400, 173)],
}


class Case(NamedTuple):
    name: str
    family: str
    order: Order
    best: float | None


class Outcome(NamedTuple):
    case: Case
    cost: float | None
    bound: float
    seconds: float
    patterns: int = 0

    @property
    def proved(self) -> bool:
        return self.cost is not None and self.bound >= self.cost - COST_TOLERANCE

    @property
    def at_best(self) -> bool:
        if self.cost is None or self.case.best is None:
            return self.proved
        return self.cost <= self.case.best + COST_TOLERANCE

    @property
    def untrue(self) -> bool:
        return self.case.best is not None and self.bound > self.case.best + COST_TOLERANCE


Solver = Callable[[Order, float], tuple[Any, ...]]
"""Returns an outcome's fields after the case, for an order and a time limit."""


def read_suite(path: Path, *, with_scrap: bool) -> Iterator[Case]:
    if path.is_dir():
        known = path / "best.csv"
        rows = csv.DictReader(known.read_text().splitlines() if known.exists() else [])
        best = {row["name"]: float(row["best"]) for row in rows}
        for file in sorted(path.rglob("*.txt")):
            yield Case(file.stem, file.parent.name, cuttingstock.load(file), best.get(file.stem))
        return
    for case in map(json.loads, filter(str.strip, path.read_text().splitlines())):
        rule = {"max_scrap": case.get("max_scrap")} if with_scrap else {}
        order = Order.from_dict(rule | case["order"])
        yield Case(case["name"], case.get("family", path.stem), order, case.get("best"))


def our_solver(lp: str, tidy: str) -> Solver:
    def solve(order: Order, time_limit: float) -> tuple[float | None, float, float, int]:
        started = time.perf_counter()
        plan = cuttingstock.solve(order, time_limit, lp, tidy)
        bound = math.inf if plan.lower_bound is None else plan.lower_bound
        return plan.cost, bound, time.perf_counter() - started, len(plan.patterns)

    return solve


def run(cases: list[Case], solvers: dict[str, Solver], limit: float) -> dict[str, list[Outcome]]:
    """Let the solvers take turns on each case, so that a slow spell of the machine hits all.

    The first is about 2% slower than it would be second, so they take turns at that too.
    """
    outcomes: dict[str, list[Outcome]] = {name: [] for name in solvers}
    for number, case in enumerate(cases):
        turns = list(solvers.items())
        for name, solve in reversed(turns) if number % 2 else turns:
            outcome = Outcome(case, *solve(case.order, limit))
            outcomes[name].append(outcome)
            print(
                f"{case.name} {name}: cost {outcome.cost}, bound {outcome.bound}, "
                f"best known {case.best}, {outcome.seconds:.3f} s",
                file=sys.stderr,
            )
    return outcomes


def figures(outcomes: list[Outcome]) -> list[str]:
    seconds = [outcome.seconds for outcome in outcomes]
    mean_log = sum(math.log(one + SHIFT_SECONDS) for one in seconds) / len(seconds)
    return [
        str(sum(outcome.at_best for outcome in outcomes)),
        str(sum(outcome.proved for outcome in outcomes)),
        f"{1000 * (math.exp(mean_log) - SHIFT_SECONDS):.1f}",
        f"{sum(seconds):.2f}",
        str(sum(outcome.patterns for outcome in outcomes) or "-"),
    ]


def print_table(suite: str, outcomes: dict[str, list[Outcome]]) -> None:
    """Print Markdown. With a peer, each cell holds our figure and then the peer's."""
    ours = next(iter(outcomes.values()))
    families = list(dict.fromkeys(outcome.case.family for outcome in ours))
    groups = {family: {family} for family in families} if len(families) > 1 else {}
    print(f"\n{suite}: {' / '.join(outcomes)}\n")
    print("| Family | Cases | At best | Proved | Typical ms | Total s | Patterns |")
    print("|---" + "|--:" * 6 + "|")
    for title, members in {**groups, f"**{suite}**": set(families)}.items():
        chosen = [[o for o in own if o.case.family in members] for own in outcomes.values()]
        cells = [" / ".join(cell) for cell in zip(*map(figures, chosen), strict=True)]
        print(f"| {title} | {len(chosen[0])} | {' | '.join(cells)} |")
    slowest = max((outcome.seconds for outcome in ours if outcome.proved), default=math.nan)
    print(f"\nOur slowest proof took {slowest:.2f} s.", flush=True)


def plot(path: Path, results: dict[str, dict[str, list[Outcome]]], limit: float) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3 * len(results), 3), layout="constrained")
    panels = figure.subplots(1, len(results), squeeze=False)[0]
    for axes, (suite, outcomes) in zip(panels, results.items(), strict=True):
        for style, (solver, own) in zip(("-", "--"), outcomes.items(), strict=False):
            times = sorted(outcome.seconds for outcome in own if outcome.proved)
            counts = [*range(len(times) + 1), len(times)]
            axes.step([1e-5, *times, limit], counts, style, where="post", label=solver)
            axes.set(title=f"{suite} ({len(own)} orders)", ylim=(0, 1.03 * len(own)))
        axes.set(xscale="log", xlim=(1e-3, limit), xlabel="seconds")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("orders proved optimal")
    panels[0].legend(loc="lower right")
    figure.savefig(path, dpi=90)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("suites", nargs="+", type=Path, metavar="SUITE")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds a case")
    parser.add_argument("--lp", choices=LP_CHOICES, default="auto")
    parser.add_argument("--tidy", choices=TIDY_CHOICES, default="none")
    parser.add_argument("--scrap", action="store_true", help="add each case's own `max_scrap`")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="run that version too")
    parser.add_argument("--peer", action="store_true", help="run PackingSolver too")
    parser.add_argument("--plot", type=Path, help="draw orders proved against time in this file")
    arguments = parser.parse_args()
    solvers = {"cuttingstock": our_solver(arguments.lp, arguments.tidy)}
    if arguments.against:  # both in a process of their own, or ours would carry the suites' heap
        folders = {"cuttingstock": ROOT, arguments.against.name: arguments.against}
        solvers = {name: Checkout(at, arguments.lp, arguments.tidy) for name, at in folders.items()}
    if arguments.peer:
        from benchmarks.peer import solve

        solvers["PackingSolver"] = solve
    try:
        suites = {
            path.stem: list(read_suite(path, with_scrap=arguments.scrap))
            for path in arguments.suites
        }
    except (OSError, ValueError) as error:
        parser.error(str(error))
    if not all(suites.values()):
        parser.error("a suite holds no cases")

    mitred = [case.order for cases in suites.values() for case in cases if case.order.has_angles]
    for solve_once in solvers.values():
        for order in (Order.from_dict(WARM_UP), *mitred[:1]):
            solve_once(order, 1)
    results = {}
    for suite, cases in suites.items():
        results[suite] = run(cases, solvers, arguments.time_limit)
        print_table(suite, results[suite])
    if arguments.plot:
        plot(arguments.plot, results, arguments.time_limit)
    untrue = [
        o.case.name for result in results.values() for o in result["cuttingstock"] if o.untrue
    ]
    print(f"\nBounds above the best known cost: {', '.join(untrue) or 'none'}.")
    return 1 if untrue else 0


if __name__ == "__main__":
    sys.exit(main())
