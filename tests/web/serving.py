"""A real `cuttingstock serve` on a free port of this computer, and a plain client for it."""

import http.client
import json
import re
import subprocess
from contextlib import closing, contextmanager, suppress
from typing import NamedTuple
from urllib.parse import urlsplit

import psutil

from tests.commands import COMMAND, PATIENCE_SECONDS, slow_lengths, wait_for
from tests.systems import APART, press_ctrl_c

# Three pieces of 330 fill a bar of 1000 at 10, so six need two bars.
SMALL_ORDER = {
    "stock": [{"length": 1000, "cost": 10}],
    "pieces": [{"name": "Rail", "length": 330, "quantity": 6}],
}
SLOW_LENGTHS = slow_lengths()
SLOW_ORDER = {"stock": [{"length": 1_000_003, "cost": 1}], "pieces": SLOW_LENGTHS}


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Server:
    def __init__(self, process):
        self.process = process
        self.address = re.search(r"http://\S+", process.stdout.readline())[0]
        self.url = urlsplit(self.address)

    def ask(self, path, body=None, method=None, **headers):
        """GET, or POST if there is a body."""
        content = json.dumps(body) if isinstance(body, dict) else body
        with closing(http.client.HTTPConnection(self.url.netloc, timeout=PATIENCE_SECONDS)) as link:
            link.request(method or ("GET" if body is None else "POST"), path, content, headers)
            response = link.getresponse()
            return Answer(response.status, response.headers, response.read())

    def submit(self, order, query=""):
        """Return the path of the order's plan."""
        answer = self.ask(f"/api/plans?{query}", order)
        assert answer.status == 202, answer.body
        return f"/api/plans/{answer.json['id']}"

    def plan_jobs(self, *jobs):
        """Return the path of their finished plan."""
        answer = self.ask("/api/jobs/plans", {"jobs": jobs})
        assert answer.status == 202, answer.body
        self.finished(path := f"/api/plans/{answer.json['id']}")
        return path

    def kill(self):
        """As a power cut would."""
        process = psutil.Process(self.process.pid)
        for member in [process, *process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        self.process.wait(PATIENCE_SECONDS)

    def status_when(self, path, condition):
        return wait_for(lambda: condition(status := self.ask(path).json) and status)

    def finished(self, path):
        return self.status_when(path, lambda status: status["state"] in ("done", "failed"))

    def searching(self, path):
        return self.status_when(path, lambda status: status["cost"] is not None)

    def workers(self):
        children = psutil.Process(self.process.pid).children(recursive=True)
        return [child for child in children if "spawn_main" in " ".join(child.cmdline())]


@contextmanager
def serving(*flags):
    command = [*COMMAND, "serve", "--no-browser", "--port", "0", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True, **APART) as process:
        try:
            yield Server(process)
        finally:
            press_ctrl_c(process)
            try:
                process.wait(PATIENCE_SECONDS)
            finally:
                process.kill()
