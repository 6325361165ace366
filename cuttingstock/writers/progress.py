"""How far a writer has come, for a caller that wants to show it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[float], object]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    """Have the writers that run in this thread say what share of their file is done."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(items: Iterable[Item], count: int, start: float = 0, end: float = 1) -> Iterator[Item]:
    """Yield the `count` items, the work on which takes a file from one share to the other."""
    listener = _listener.get()
    for done, item in enumerate(items, 1):
        yield item
        if listener:
            listener(start + (end - start) * done / count)
