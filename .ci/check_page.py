"""Use a server whose output goes to the named file: fetch every file of its page, and plan."""

import json
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

STATIC = Path(__file__).parents[1] / "cuttingstock/web/static"
PATIENCE_SECONDS = 300


def wait_for(condition: Callable[[], object]) -> object:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "the server never answered"
        time.sleep(0.1)
    return value


def fetch(path: str, body: bytes | None = None) -> bytes:
    with build_opener(ProxyHandler({})).open(f"{address}{path}", body, PATIENCE_SECONDS) as answer:
        return answer.read()


(address,) = wait_for(lambda: re.findall(r"http://\S+", Path(sys.argv[1]).read_text()))
assert fetch("") == (STATIC / "index.html").read_bytes()
for file in STATIC.rglob("*.*"):
    assert fetch(f"static/{file.relative_to(STATIC).as_posix()}") == file.read_bytes()

# Three pieces fill a bar, so six need two.
order = {"stock": [{"length": 1000, "cost": 10}], "pieces": [{"length": 330, "quantity": 6}]}
plan = "api/plans/" + json.loads(fetch("api/plans", json.dumps(order).encode()))["id"]
wait_for(lambda: json.loads(fetch(plan))["state"] in ("done", "failed"))
assert json.loads(fetch(plan))["cost"] == 20
assert fetch(f"{plan}.pdf").startswith(b"%PDF")
