"""Python processes that end with the one that started them, unless it lets them go on."""

import os
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress

_GO_ON = b"+"


class Child:
    """Runs a module of this very installation. It is silent, and deaf to the terminal's Ctrl-C."""

    def __init__(
        self,
        module: str,
        *arguments: str,
        environment: Mapping[str, str] | None = None,
        inherits: Sequence[int] = (),
    ) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), **(environment or {})},
            pass_fds=inherits,
            start_new_session=True,
        )

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    def let_go_on(self) -> None:
        with suppress(OSError):  # it has ended already
            self.process.stdin.write(_GO_ON)  # type: ignore[union-attr]
            self.process.stdin.close()  # type: ignore[union-attr]
        threading.Thread(target=self.process.wait, daemon=True).start()  # or it stays a zombie

    def end(self) -> None:
        self.process.kill()
        self.process.communicate()


def follow_parent() -> None:
    """In a child: end as soon as the parent has gone without a word, however it went."""

    def watch() -> None:
        if os.read(sys.stdin.fileno(), 1) != _GO_ON:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
