"""What a batch needs from its workers, wherever they run."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Protocol

from cuttingstock.workers.process import Result

DIED_TWICE = "the worker died each time that it planned this order"


class BatchError(Exception):
    """A fault of the batch or its workers, not of an order. The message is one line."""


class Workers(Protocol):
    shares_disk: bool  # whether they see the same files as the parent

    def capacity(self) -> int:
        """How many tasks can run at once just now. Raises BatchError if none ever will."""

    def submit(self, task: Callable[..., Result], *arguments: Any) -> Future[Result]:
        """Start a task. At most `capacity()` may be unfinished."""

    def submit_to_each_machine(self, task: Callable[[], Result]) -> list[Future[Result]]:
        """Start a task once on each machine."""

    def died(self, error: BaseException) -> bool:
        """Whether a task ended with this error because its worker was lost."""

    def interrupt(self) -> bool:
        """Ask the running tasks for their best plans so far; return whether they can hear it."""

    def close(self) -> None:
        """Give the workers up, without waiting for their tasks."""
