"""What Ctrl-C does outside the search, which answers it with its best plan."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cuttingstock.cli.streams import Exit, say
from cuttingstock.planning.ctrl_c import on_ctrl_c

INTERRUPTED = "Interrupted."


@contextmanager
def ctrl_c_deferred() -> Iterator[threading.Event]:
    """Turn the first Ctrl-C into a request, so that it does not land between a plan's files."""
    stop = threading.Event()

    def request_stop() -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    with on_ctrl_c(request_stop):
        yield stop


@contextmanager
def ctrl_c_exits(clean_up: Callable[[], None]) -> Iterator[None]:
    """End the process at Ctrl-C, since an exception cannot be trusted to get out of the compiler.

    Raised in one of LLVM's callbacks, a KeyboardInterrupt is printed and dropped.
    """

    def leave() -> None:
        try:
            clean_up()
            say(INTERRUPTED)
        finally:
            os._exit(Exit.NO_PLAN)

    with on_ctrl_c(leave):
        yield
