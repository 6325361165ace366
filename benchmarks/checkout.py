"""Another checkout's solver, in a warm process of its own, to compare with in one run."""

import json
import subprocess
import sys
from pathlib import Path

from cuttingstock import Order

# With -c, Python imports from its working folder first.
SERVE_SOLVES = """
import json, sys, time
import cuttingstock
for line in sys.stdin:
    data, time_limit, lp, tidy = json.loads(line)
    order, started = cuttingstock.Order.from_dict(data), time.perf_counter()
    plan = cuttingstock.solve(order, time_limit, lp, tidy)
    bound = float("inf") if plan.lower_bound is None else plan.lower_bound
    seconds = time.perf_counter() - started
    print(json.dumps([plan.cost, bound, seconds, len(plan.patterns)]), flush=True)
"""


class Checkout:
    def __init__(self, folder: Path, lp: str, tidy: str) -> None:
        self._options = lp, tidy
        command, pipe = [sys.executable, "-c", SERVE_SOLVES], subprocess.PIPE
        self._process = subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, text=True)

    def __call__(self, order: Order, time_limit: float) -> tuple[float | None, float, float, int]:
        assert self._process.stdin and self._process.stdout
        request = json.dumps([order.to_dict(), time_limit, *self._options])
        print(request, file=self._process.stdin, flush=True)
        cost, bound, seconds, patterns = json.loads(self._process.stdout.readline())
        return cost, bound, seconds, patterns
