"""How time and memory grow with quantities and with the number of lengths.

scripts/benchmark scale [quantities] [lengths]
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import cuttingstock
from cuttingstock.events import Event, Round

EXAMPLE = Path(__file__).parents[1] / "data/example.yaml"
COMMAND = [str(Path(sys.executable).with_name("cuttingstock")), "plan"]
ONE_STOCK = [{"length": 12_000, "cost": 1}]
THREE_STOCKS = [
    {"length": 12_000, "cost": 83},
    {"length": 8000, "cost": 57.5},
    {"length": 6500, "cost": 44, "quantity": 300},
]
# Stock, and the range of the pieces' lengths.
SHAPES = {
    "short pieces": (ONE_STOCK, 100, 2400),
    "up to half a bar": (ONE_STOCK, 200, 6000),
    "a fifth to a half": (ONE_STOCK, 2400, 6000),
    "a fifth to a third": (ONE_STOCK, 2400, 4200),
    "three stock lengths": (THREE_STOCKS, 1200, 8400),
}
SEEDS = 10


class CloseEnough(Exception):
    """Ends a solve from its listener."""


def make_order(shape: str, lengths: int, seed: int, factor: int = 1) -> dict[str, Any]:
    stock, shortest, longest = SHAPES[shape]
    rng = random.Random(seed)
    tenths = rng.sample(range(10 * shortest, 10 * longest), lengths)
    pieces = [{"length": n / 10, "quantity": factor * rng.randint(1, 20)} for n in tenths]
    stock = [
        bar | {"quantity": factor * bar["quantity"]} if "quantity" in bar else bar for bar in stock
    ]
    return {"kerf": 3, "stock": stock, "pieces": pieces}


def seconds_to_one_bar(data: dict[str, Any]) -> float:
    """Time a solve until its plan costs at most one bar more than its bound."""
    order, bar = cuttingstock.Order.from_dict(data), max(bar["cost"] for bar in data["stock"])

    def listen(event: Event) -> None:
        if isinstance(event, Round) and event.incumbent and event.incumbent - event.bound <= bar:
            raise CloseEnough

    started = time.perf_counter()
    try:
        cuttingstock.solve(order, tidy="none", on_event=listen)
    except CloseEnough:
        return time.perf_counter() - started
    return float("inf")


def quantities() -> None:
    print("| Shape | Lengths | ×1, ms | ×1,000, ms |\n|---|--:|--:|--:|")
    for shape in SHAPES:
        for lengths in (15, 100):
            small, large = (
                sum(seconds_to_one_bar(make_order(shape, lengths, s, factor)) for s in range(SEEDS))
                for factor in (1, 1000)
            )
            times = " | ".join(f"{1000 * total / SEEDS:.1f}" for total in (small, large))
            print(f"| {shape} | {lengths} | {times} |", flush=True)


def run_command(command: list[str]) -> tuple[float, float, bytes]:
    """Return the seconds, the peak memory in MB and the output."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 1024, output


def lengths() -> None:
    print("| Shape | First plan, s | Its gap | Default limit, s | Its gap | Peak MB |")
    print("|---|--:|--:|--:|--:|--:|")
    for shape in SHAPES:
        cells = []
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "order.json")
            path.write_text(json.dumps(make_order(shape, 2000, seed=0)))
            for options in (["--time-limit", "0"], []):
                seconds, memory, output = run_command([*COMMAND, str(path), "--json", *options])
                plan = json.loads(output)
                cells += [f"{seconds:.1f}", f"{plan['cost'] / plan['lower_bound'] - 1:.2%}"]
        print(f"| {shape} | {' | '.join(cells)} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    parts = {"quantities": quantities, "lengths": lengths}
    cuttingstock.solve(cuttingstock.load(EXAMPLE))
    for name in sys.argv[1:] or parts:
        parts[name]()
        print()
