"""The `cuttingstock` command."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from cuttingstock.cli.arguments import parse
from cuttingstock.cli.interrupts import INTERRUPTED
from cuttingstock.cli.streams import Exit, UsageError, prepare_streams, release_broken_streams, say
from cuttingstock.errors import OrderError, PlanError, ShopError
from cuttingstock.writers import OutputError

__all__ = ["main", "run"]

# numba and scipy make this many objects as they load, none of them garbage. At Python's own
# threshold, looking through them again and again is a fifth of a small order's run.
ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    return int(_execute(argv))


def _execute(argv: Sequence[str] | None) -> Exit:
    try:
        arguments = parse(argv)
        # Each command is a module of its own, so that it loads only what it needs.
        return Exit(import_module(f"{__name__}.{arguments.command}").execute(arguments))
    except SystemExit:  # --help and --version
        return Exit.OK
    except (UsageError, OrderError, OutputError, ShopError) as error:
        say(f"error: {error}")
        return Exit.BAD_INPUT
    except PlanError as error:
        say(f"error: {error}")
    except KeyboardInterrupt:
        say(INTERRUPTED)
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        say(f"internal error: {error!r}; set PYTHONDEVMODE=1 for a traceback to report")
    return Exit.NO_PLAN


def run() -> NoReturn:
    """Be the whole process: `main`, with a start and an end that are tuned for a short life."""
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would only spin
    if getattr(sys, "frozen", False):  # such a program is started again as each of its workers
        import_module("multiprocessing").freeze_support()
    prepare_streams()
    status = main()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a late Ctrl-C would only print a traceback
    release_broken_streams()
    gc.freeze()  # or the interpreter's teardown collects everything that was imported
    sys.exit(status)
