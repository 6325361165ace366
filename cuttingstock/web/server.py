"""Listening on a port, and serving until Ctrl-C."""

import asyncio
import socket
from types import FrameType

import uvicorn

from cuttingstock.shop import Shop
from cuttingstock.web.access import Access
from cuttingstock.web.app import create_app

# A socket that is bound to one of these listens on every network. A browser needs a real address.
_EVERY_NETWORK = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}
_SECONDS_FOR_LAST_ANSWERS = 2


class _Uvicorn(uvicorn.Server):
    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """A second Ctrl-C would skip the workers' end, which takes only a moment anyway."""
        if not self.should_exit:
            super().handle_exit(sig, frame)


class Server:
    """It listens from the moment that it is made, which raises OSError if it cannot."""

    def __init__(self, host: str, port: int, shop: Shop) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self._socket = socket.create_server((host, port), family=family)
        # Connections inherit this. Without it, each answer's body waits 40 ms behind its headers.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._host = host
        self._access = Access.for_host(host)
        config = uvicorn.Config(
            create_app(self._access, shop),
            ws="none",
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_FOR_LAST_ANSWERS,
        )
        self._uvicorn = _Uvicorn(config)

    @property
    def address(self) -> str:
        return self._address_at(_EVERY_NETWORK.get(self._host, self._host))

    @property
    def address_for_others(self) -> str | None:
        """Where another device finds a server that listens on every network."""
        return self._address_at(socket.gethostname()) if self._host in _EVERY_NETWORK else None

    def run(self) -> None:
        # Windows' own kind of loop prints a traceback whenever a browser drops a connection.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(self._uvicorn.serve([self._socket]))

    def stop(self) -> None:
        self._uvicorn.should_exit = True

    def _address_at(self, host: str) -> str:
        name = f"[{host}]" if ":" in host else host
        query = f"?token={self._access.token}" if self._access.token else ""
        return f"http://{name}:{self._socket.getsockname()[1]}/{query}"
