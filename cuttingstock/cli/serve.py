"""`cuttingstock serve`: the page in the browser, until Ctrl-C."""

import errno
import gc
import os
import sys
import threading
import webbrowser
from argparse import Namespace

from cuttingstock.cli.streams import Exit, UsageError, say, show
from cuttingstock.planning.ctrl_c import on_ctrl_c
from cuttingstock.shop import Shop
from cuttingstock.web.server import Server

# The command's own threshold suits a short life, and would let a server's garbage pile up.
ALLOCATIONS_BETWEEN_COLLECTIONS = 2_000


def execute(arguments: Namespace) -> Exit:
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    shop = Shop(arguments.shop)
    server = _listen(arguments.host, arguments.port, shop)
    with on_ctrl_c(server.stop):
        show(f"The page is at {server.address}")
        if server.address_for_others:
            show(f"From another device, it is at {server.address_for_others}")
        say(f"The rack and the jobs are kept in {shop.path}")
        say("Leave this running while you use the page. Ctrl-C ends it.")
        if not arguments.no_browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
        server.run()
    return Exit.OK


def _listen(host: str, port: int, shop: Shop) -> Server:
    try:
        return Server(host, port, shop)
    except (OSError, TypeError) as error:  # the second is for a name that cannot be encoded
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise UsageError(
                f"port {port} is in use, perhaps by this page already; "
                "open that, or choose another with --port"
            ) from None
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise UsageError(f"cannot listen on {host}, port {port}: {reason}") from None


def _has_screen() -> bool:
    """Without one, `webbrowser` would start a text browser over the address."""
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform != "linux" or any(map(os.environ.get, screens))
