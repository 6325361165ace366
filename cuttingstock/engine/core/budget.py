"""The time that a solve may still take."""

import math
import time
from threading import Event


class Budget:
    """A deadline and an interrupt flag. Long work asks `spent()` between slices."""

    def __init__(
        self, seconds: float, interrupt: Event | None = None, whole: "Budget | None" = None
    ) -> None:
        self._deadline = time.monotonic() + seconds
        self._whole = whole
        self.interrupt = interrupt or Event()

    def remaining(self) -> float:
        deadline, whole = self._deadline, self._whole
        while whole is not None:
            deadline, whole = min(deadline, whole._deadline), whole._whole
        return 0.0 if self.interrupt.is_set() else max(0.0, deadline - time.monotonic())

    def cancel(self) -> None:
        """End this budget now, and every share of it."""
        self._deadline = -math.inf

    def spent(self) -> bool:
        return self.remaining() <= 0

    def share(self, fraction: float) -> "Budget":
        """Return a budget for that fraction of the time that is left."""
        return Budget(self.remaining() * fraction, self.interrupt, self)

    def less(self, seconds: float) -> "Budget":
        """Return a budget that ends that much earlier."""
        return Budget(self.remaining() - seconds, self.interrupt, self)

    def at_most(self, seconds: float) -> "Budget":
        return Budget(min(self.remaining(), seconds), self.interrupt, self)
