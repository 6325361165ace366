"""Python processes that end with the one that started them, unless it lets them go on."""

import os
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

_GO_ON = b"+"
# Windows has no sessions. There a hidden console of its own parts a child from the terminal.
_OWN_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Child:
    """Runs a module of this very installation. It is silent, and deaf to the terminal's Ctrl-C."""

    def __init__(
        self,
        module: str,
        *arguments: str,
        environment: Mapping[str, str] | None = None,
        inherits: Sequence[int] = (),
        output: IO[bytes] | None = None,
    ) -> None:
        if getattr(sys, "frozen", False) or not sys.executable:
            raise OSError("there is no Python to start")  # a frozen program would start itself
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=output or subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), **(environment or {})},
            pass_fds=inherits,
            start_new_session=True,
            creationflags=_OWN_CONSOLE,
        )
        self._input = cast(IO[bytes], self._process.stdin)

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def send(self, message: bytes) -> None:
        self._input.write(message)
        self._input.flush()

    def let_go_on(self) -> None:
        with suppress(OSError), self._input:  # it may have ended already
            self.send(_GO_ON)
        threading.Thread(target=self._process.wait, daemon=True).start()  # or it stays a zombie

    def end(self) -> int:
        """End the process unless it has ended, and return its exit status."""
        self._process.kill()
        self._process.communicate()
        return self._process.returncode


def follow_parent() -> None:
    """In a child: end as soon as the parent has gone without a word, however it went."""
    # On Windows, numpy's libraries look at standard input as they load, and would wait for ever
    # behind a thread that reads it.
    lifeline = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())

    def watch() -> None:
        if os.read(lifeline, 1) != _GO_ON:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
