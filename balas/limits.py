"""When a solve must stop: at a deadline, a number of nodes, the caller's word, or Ctrl-C."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Limits:
    deadline: float
    nodes: int
    should_stop: Callable[[], object] | None = None
    interrupted: bool = False
    _expired: bool = False

    def expired(self) -> bool:
        """Once true, it stays true."""
        if not self._expired:
            self._expired = self.interrupted or time.perf_counter() >= self.deadline
        if not self._expired and self.should_stop is not None:
            self._expired = bool(self.should_stop())
        return self._expired

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """Let Ctrl-C end the search after its slice, unless the caller has a handler for it."""
        in_main_thread = threading.current_thread() is threading.main_thread()
        if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, lambda *_: setattr(self, "interrupted", True))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
