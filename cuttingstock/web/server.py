"""Listening on a port, and serving until Ctrl-C."""

import socket

import uvicorn

from cuttingstock.web.access import Access
from cuttingstock.web.app import create_app

# A socket that is bound to one of these listens on every network. A browser needs a real address.
_EVERY_NETWORK = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}
_SECONDS_FOR_LAST_ANSWERS = 2


class Server:
    """It listens from the moment that it is made, which raises OSError if it cannot."""

    def __init__(self, host: str, port: int) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self._socket = socket.create_server((host, port), family=family)
        # Connections inherit this. Without it, each answer's body waits 40 ms behind its headers.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._host = host
        self._access = Access.for_host(host)

    @property
    def address(self) -> str:
        return self._address_at(_EVERY_NETWORK.get(self._host, self._host))

    @property
    def address_for_others(self) -> str | None:
        """Where another device finds a server that listens on every network."""
        return self._address_at(socket.gethostname()) if self._host in _EVERY_NETWORK else None

    def run(self) -> None:
        config = uvicorn.Config(
            create_app(self._access),
            ws="none",
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_FOR_LAST_ANSWERS,
        )
        uvicorn.Server(config).run([self._socket])

    def _address_at(self, host: str) -> str:
        name = f"[{host}]" if ":" in host else host
        query = f"?token={self._access.token}" if self._access.token else ""
        return f"http://{name}:{self._socket.getsockname()[1]}/{query}"
