"""How the page's server holds up: from a click to the drawing, and under many clients at once.

Run it on a quiet machine with Chromium on the PATH: scripts/benchmark serve
"""

import argparse
import http.client
import json
import random
import re
import shutil
import signal
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.batch import shop_order
from cuttingstock import Order, Plan, verify

HOST = "127.0.0.1"
SECONDS_BETWEEN_LOOKS = 0.05
PATIENCE_SECONDS = 300  # for one order, compiling included
MEMORY_SAMPLES = 10

# Timed inside the page, up to the frame that first shows a bar.
CLICK_TO_DRAWING = """async () => {
  document.querySelector("#example").click();
  const clicked = performance.now();
  document.querySelector("#plan").click();
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector("#report .bar") && performance.now() - clicked < 60000);
  await new Promise(requestAnimationFrame);
  return (performance.now() - clicked) / 1000;
}"""


@contextmanager
def serving(*flags: str) -> Iterator[tuple[psutil.Process, int]]:
    """Yield a server of this script's own, and its port."""
    command = [sys.executable, "-m", "cuttingstock", "serve", "--port", "0", "--no-browser"]
    with psutil.Popen(
        [*command, *flags], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        try:
            yield server, int(re.findall(rb":(\d+)/", server.stdout.readline())[0])
        finally:
            server.send_signal(signal.SIGTERM)


def ask(link: http.client.HTTPConnection, path: str, body: object = None) -> tuple[int, Any]:
    link.request("GET" if body is None else "POST", path, body and json.dumps(body))
    response = link.getresponse()
    return response.status, json.load(response)


def send_order(port: int, number: int) -> str:
    """Send one order, and say what became of it. A plan is checked against that very order."""
    order = shop_order(random.Random(number)) | {"name": f"Order {number}"}
    deadline = time.monotonic() + PATIENCE_SECONDS
    with closing(http.client.HTTPConnection(HOST, port, timeout=PATIENCE_SECONDS)) as link:
        status, answer = ask(link, "/api/plans?time_limit=2", order)
        if status != http.client.ACCEPTED:
            return f"status {status}"
        path = f"/api/plans/{answer['id']}"
        while (answer := ask(link, path)[1]).get("state") in ("waiting", "running"):
            if time.monotonic() > deadline:
                return "no answer"
            time.sleep(SECONDS_BETWEEN_LOOKS)
    if not answer.get("plan"):
        return answer["error"]
    plan = Plan.from_dict(answer["plan"])
    if plan.order != Order.from_dict(order):
        return "another's plan"
    verify(plan.order, plan)
    return "own plan"


def time_clicks(port: int, clicks: int) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        seconds = []
        for _ in range(clicks):
            with browser.new_page() as page:
                page.goto(f"http://{HOST}:{port}/")
                seconds.append(page.evaluate(CLICK_TO_DRAWING))
    median = statistics.median(seconds)
    print(
        f"Click to drawing, {clicks} times: median {median:.2f} s, slowest {max(seconds):.2f} s\n"
    )


def load(server: psutil.Process, port: int, clients: int, orders: int) -> Counter[str]:
    print("| Orders | Seconds | Server, MB | Workers, MB |\n|--:|--:|--:|--:|")
    fates: Counter[str] = Counter()
    started = time.monotonic()
    with ThreadPoolExecutor(clients) as pool:
        for done, fate in enumerate(pool.map(partial(send_order, port), range(orders)), 1):
            fates[fate] += 1
            if done % max(1, orders // MEMORY_SAMPLES) == 0:
                own = server.memory_info().rss >> 20
                workers = sum(child.memory_info().rss for child in server.children()) >> 20
                print(f"| {done:,} | {time.monotonic() - started:.1f} | {own} | {workers} |")
    print(f"\n{clients} clients:", ", ".join(f"{n:,} × {fate}" for fate, n in fates.items()))
    return fates


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clicks", type=int, default=10)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--orders", type=int, default=1000)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder, serving("--shop", f"{folder}/empty") as (server, port):
        send_order(port, -1)  # the server is warm once it has planned
        if arguments.clicks:
            time_clicks(port, arguments.clicks)
        fates = load(server, port, arguments.clients, arguments.orders)
    return int(bool(fates.keys() - {"own plan", "status 429"}))


if __name__ == "__main__":
    sys.exit(main())
