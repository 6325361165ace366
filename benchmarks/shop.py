"""Whether a shop slows down as it grows: lists, booking and ticking, at a size and a tenth of it.

Run it on a quiet machine: scripts/benchmark shop
It exits with 1 if a median is over its limit.
"""

import argparse
import http.client
import json
import random
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from benchmarks.serve import HOST, PATIENCE_SECONDS, SECONDS_BETWEEN_LOOKS, serving
from cuttingstock import Order, solve
from cuttingstock.shop import Shop

MATERIALS = [f"Section {number}" for number in range(100)]
MOST_SECONDS = 0.2
MOST_RATIO = 2
ONE_JOB_IS_OPEN_IN = 10

# What each of the page's screens asks for when it is opened.
LISTS = {
    "Open the jobs": "/page/jobs?sort=-number&all=yes",
    "Open a job": "/page/jobs/2",
    "Open the rack": "/page/rack?sort=material",
    "Open the rack, by length": "/page/rack?sort=-length",
    "Open the materials": "/page/materials",
    "Open the movements": "/page/movements?sort=-number",
    "Open the plans to cut": "/page/plans?sort=-number",
    "`GET /api/jobs`": "/api/jobs",
}
# These may read every row, so they are shown but not judged.
SCANS = {
    "Search the rack": "/page/rack?sort=material&search=section+99",
    "`GET /api/rack`, all of it": "/api/rack",
}


def job(chance: random.Random) -> dict[str, Any]:
    """Twelve rows of pieces in three materials."""
    pieces = [
        {"length": chance.randint(400, 2800), "quantity": chance.randint(1, 3), "material": name}
        for name in chance.sample(MATERIALS, 3)
        for _ in range(4)
    ]
    name = f"Order {chance.randrange(10**5)}"
    return {"name": name, "kerf": 3, "min_offcut": 500, "stock": [], "pieces": pieces}


def fill(path: Path, jobs: int, offcuts: int) -> None:
    """Most of its jobs have been booked and cut, so it has their plans and movements too."""
    chance, shop = random.Random(jobs), Shop(path)
    shop.add_stock([{"length": 6000, "cost": 40, "material": name} for name in MATERIALS])
    for number in range(jobs):
        id = shop.add_job(Order.from_dict(job(chance)))
        if number % ONE_JOB_IS_OPEN_IN:
            draft = shop.draft(id)
            plan = solve(draft.order, time_limit=0, tidy="none")
            booking = shop.book(draft, plan)
            for bar in range(1, plan.bars + 1):
                shop.tick(booking, bar)
    missing = offcuts - sum(row.get("offcut", False) for row in shop.rack()["stock"])
    sizes = ((chance.randint(500, 3000), chance.choice(MATERIALS)) for _ in range(missing))
    shop.add_stock([{"length": length, "offcut": True, "material": name} for length, name in sizes])


class Client:
    def __init__(self, link: http.client.HTTPConnection) -> None:
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)
        self._link = link

    def ask(self, step: str, method: str, path: str, body: object = None) -> Any:
        started = time.perf_counter()
        self._link.request(method, path, body and json.dumps(body))
        response = self._link.getresponse()
        content = response.read()
        self.seconds[step].append(time.perf_counter() - started)
        if response.status >= http.client.BAD_REQUEST:
            raise RuntimeError(f"{method} {path}: {content.decode()}")
        return json.loads(content)

    def work(self, order: dict[str, Any]) -> None:
        """Take one job to its first tick, and look at every list."""
        self._link.close()  # the server drops a connection that has been idle
        id = self.ask("", "POST", "/api/jobs", order)["id"]
        started = self.ask("", "POST", "/api/jobs/plans?time_limit=1", {"jobs": [id]})
        plan = f"/api/plans/{started['id']}"
        while self.ask("", "GET", plan)["state"] in ("waiting", "running"):
            time.sleep(SECONDS_BETWEEN_LOOKS)
        self.ask("Book a plan", "POST", f"{plan}/book")
        self.ask("Tick a bar", "PUT", f"{plan}/bars/1")
        for step, path in (LISTS | SCANS).items():
            self.ask(step, "GET", path)


def report(small: Client, large: Client) -> bool:
    """Return whether every step is within its limits."""
    print("| Step | A tenth, ms | Full size, ms | Ratio |\n|---|--:|--:|--:|")
    missed = []
    for step in filter(None, large.seconds):
        tenth, full = (statistics.median(each.seconds[step]) for each in (small, large))
        print(f"| {step} | {1000 * tenth:.1f} | {1000 * full:.1f} | {full / tenth:.1f} |")
        if step not in SCANS and (full >= MOST_SECONDS or full > MOST_RATIO * tenth):
            missed.append(step)
    print(f"\nOver {MOST_SECONDS} s or a ratio of {MOST_RATIO}:", ", ".join(missed) or "none")
    return not missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2_000)
    parser.add_argument("--offcuts", type=int, default=20_000)
    parser.add_argument("--rounds", type=int, default=15)
    parser.add_argument("--keep", type=Path, help="a folder for the shops, to fill them only once")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        folder = arguments.keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        clients = []
        for share in (10, 1):
            jobs, offcuts = arguments.jobs // share, arguments.offcuts // share
            path = folder / f"{jobs}-{offcuts}.sqlite"
            if not path.exists():
                print(f"Filling a shop with {jobs:,} jobs and {offcuts:,} offcuts", file=sys.stderr)
                fill(path, jobs, offcuts)
            _, port = stack.enter_context(serving("--shop", str(path)))
            link = http.client.HTTPConnection(HOST, port, timeout=PATIENCE_SECONDS)
            clients.append(Client(stack.enter_context(closing(link))))
        chance = random.Random(0)
        for _ in range(arguments.rounds):  # in turn, so that both meet the same machine
            order = job(chance)
            for client in clients:
                client.work(order)
        return int(not report(*clients))


if __name__ == "__main__":
    sys.exit(main())
