"""The orders that were sent: those that wait for a worker, and the plans that are kept."""

import secrets
import threading
from collections import deque
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any, Literal

from cuttingstock.order import Order
from cuttingstock.web.limits import MAX_KEPT_BYTES, MAX_KEPT_PLANS, MAX_WAITING
from cuttingstock.web.refusals import Refusal
from cuttingstock.web.tasks import Outcome, Progress

State = Literal["waiting", "running", "done", "failed"]


@dataclass(frozen=True)
class Status:
    state: State
    progress: Progress = field(default_factory=Progress)
    outcome: Outcome | None = None
    error: str | None = None


@dataclass(eq=False)
class Run:
    """One order's way to its plan. `status` is replaced whole, so any thread may read it."""

    id: str = field(default_factory=lambda: secrets.token_hex(16))
    status: Status = Status("waiting")
    is_stopped: bool = False
    draft: bytes | None = None  # pickled, for a plan that can be booked

    @property
    def size(self) -> int:
        return len(self.draft or b"") + (self.status.outcome.size if self.status.outcome else 0)


class Runs:
    """Shared by the routes and by the threads that tend the workers."""

    def __init__(self) -> None:
        self.is_closed = False
        self._changed = threading.Condition()
        self._by_id: dict[str, Run] = {}
        self._waiting: dict[Run, tuple[Order, dict[str, Any]]] = {}
        self._kept: deque[Run] = deque()
        self._kept_bytes = 0

    def add(self, order: Order, options: dict[str, Any], draft: bytes | None = None) -> Run:
        with self._changed:
            if len(self._waiting) >= MAX_WAITING:
                reason = f"{MAX_WAITING} orders are waiting already; try again in a moment"
                raise Refusal(HTTPStatus.TOO_MANY_REQUESTS, reason)
            run = Run(draft=draft)
            self._by_id[run.id] = run
            self._waiting[run] = order, options
            self._changed.notify()
        return run

    def get(self, id: str) -> Run | None:
        return self._by_id.get(id)

    def find(self, id: str) -> Run:
        if run := self.get(id):
            return run
        raise Refusal(
            HTTPStatus.NOT_FOUND,
            f"there is no such plan; the server keeps the last {MAX_KEPT_PLANS:,} plans, up to "
            f"{MAX_KEPT_BYTES >> 20} MB and until it is stopped, and those that are booked, "
            "so plan the order again",
        )

    def take(self) -> tuple[Run, Order, dict[str, Any]] | None:
        """Wait for the next order, or for the end. One that is stopped goes first: it is quick."""
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self.is_closed)
            if self.is_closed:
                return None
            run = max(self._waiting, key=lambda run: run.is_stopped)
            run.status = Status("running")
            return run, *self._waiting.pop(run)

    def finish(self, run: Run, status: Status) -> None:
        """Keep a run's result, and forget the oldest ones to make room."""
        with self._changed:
            run.status = status
            self._kept.append(run)
            self._kept_bytes += run.size
            while len(self._kept) > MAX_KEPT_PLANS or self._kept_bytes > MAX_KEPT_BYTES:
                oldest = self._kept.popleft()
                self._kept_bytes -= oldest.size
                del self._by_id[oldest.id]

    def close(self) -> None:
        with self._changed:
            self.is_closed = True
            self._changed.notify_all()
