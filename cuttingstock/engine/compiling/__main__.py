"""Compile one group of kernels: `python -m cuttingstock.engine.compiling GROUP TALLY_FILE`."""

import gc
import os
import sys
from pathlib import Path

from cuttingstock.engine.compiling.children import follow_parent

# A small order that is answered meanwhile must get a core to itself.
NICENESS = 10


def main(group: str, tally: Path) -> None:
    follow_parent()
    gc.disable()  # the compiler makes millions of objects, and the process is short-lived
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    from numba.core import event

    from cuttingstock.engine.compiling.stamps import compile_group

    class Counter(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            pass

        def on_end(self, _: object) -> None:
            with tally.open("ab") as file:
                file.write(b".")

    with event.install_listener("numba:compile", Counter()):
        compile_group(group)
    os._exit(0)  # tearing the compiler down takes a second


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
