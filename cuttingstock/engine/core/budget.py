"""The time that a solve may still take."""

import time
from threading import Event


class Budget:
    """A deadline and an interrupt flag. Long work asks `spent()` between slices."""

    def __init__(self, seconds: float, interrupt: Event | None = None) -> None:
        self._deadline = time.monotonic() + seconds
        self.interrupt = interrupt or Event()

    def remaining(self) -> float:
        return 0.0 if self.interrupt.is_set() else max(0.0, self._deadline - time.monotonic())

    def spent(self) -> bool:
        return self.remaining() <= 0

    def share(self, fraction: float) -> "Budget":
        """Return a budget for that fraction of the time that is left."""
        return Budget(self.remaining() * fraction, self.interrupt)

    def less(self, seconds: float) -> "Budget":
        """Return a budget that ends that much earlier."""
        return Budget(self.remaining() - seconds, self.interrupt)
