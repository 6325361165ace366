"""When a solve must stop."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    deadline: float
    nodes: int
    should_stop: Callable[[], object] | None

    def expired(self) -> bool:
        if time.perf_counter() >= self.deadline:
            return True
        return self.should_stop is not None and bool(self.should_stop())
