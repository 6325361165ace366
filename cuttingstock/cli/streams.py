"""What a command tells its caller: standard output, standard error and the exit status."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from pathlib import Path

from cuttingstock.writers.files import naming_failures
from cuttingstock.writers.text import printable

_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)


class Exit(IntEnum):
    OK = 0
    NO_PLAN = 1
    BAD_INPUT = 2  # or a file that cannot be written


class UsageError(Exception):
    """A command line that cannot be followed."""


def say(line: str) -> None:
    """Put one line on standard error. The work goes on if nobody is listening."""
    with suppress(OSError):
        print(printable(line), file=sys.stderr, flush=True)


def say_lines(message: str, lead: str) -> None:
    """Put a plan's message on standard error: its first line after `lead`, the others under it."""
    first, *others = message.split("\n")
    say(f"{lead}: {first}")
    for line in others:
        say(f"  {line}")


def on_terminal() -> bool:
    """Whether standard error can show a line that changes."""
    return sys.stderr.isatty()


@contextmanager
def printing() -> Iterator[None]:
    """Guard a write to standard output. A reader that has left is no error."""
    with naming_failures("standard output"):
        try:
            yield
            sys.stdout.flush()
        except OSError as error:
            if error.errno not in _CLOSED_PIPE:
                raise


def show(line: str) -> None:
    """Put a command's one-line result on standard output."""
    with printing():
        print(printable(line))


def show_json(content: bytes) -> None:
    """Print JSON in UTF-8, whatever the terminal's encoding."""
    with printing():
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            sys.stdout.buffer.write(content)
        else:
            sys.stdout.write(content.decode())


def prepare_streams() -> None:
    """Make printing safe where a stream was closed at the start, or cannot show every letter."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115
        getattr(sys, name).reconfigure(errors="backslashreplace")


def release_broken_streams() -> None:
    """Drop what cannot be flushed, which Python would complain of at exit with status 120."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
