"""Who may use the server, and what a browser may do with its answers."""

import ipaddress
import secrets
import socket
from dataclasses import dataclass
from http import HTTPStatus
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cuttingstock.web.limits import MAX_PATH_LENGTH
from cuttingstock.web.refusals import refuse

THIS_COMPUTER = frozenset({"127.0.0.1", "localhost", "::1"})

_POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
PAGE_POLICY = f"{_POLICY}; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'"
FILE_POLICY = f"{_POLICY}; style-src 'unsafe-inline'"  # the HTML report holds its own styles
_HEADERS = {
    "Content-Security-Policy": PAGE_POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",  # or an upgrade would mix old scripts with new
}


@dataclass(frozen=True)
class Access:
    """`names` are those that the server answers to. Beyond this computer, it wants its `token`."""

    names: frozenset[str] = THIS_COMPUTER
    token: str | None = None

    @classmethod
    def for_host(cls, host: str) -> "Access":
        if host in THIS_COMPUTER:
            return cls()
        own = socket.gethostname()
        names = {name.lower() for name in (host, own, f"{own}.local")}
        return cls(THIS_COMPUTER | names, secrets.token_urlsafe())

    def objection(self, request: Request) -> str | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if not self._answers_to(host):
            return "this server does not answer to that Host; use the address that it printed"
        if origin is not None and origin.lower() != f"http://{host.lower()}":
            return "this server takes no requests from the pages of another Origin"
        if self.token and not any(map(self.is_token, _offered_tokens(request))):
            return "the token is missing or old; use the whole address that the server printed"
        return None

    def is_token(self, text: str | None) -> bool:
        if not self.token or not text:
            return False
        return secrets.compare_digest(text.encode(errors="replace"), self.token.encode())

    def _answers_to(self, host: str) -> bool:
        """Another site can point a name of its own at this computer, but not an IP address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self.names or bool(self.token and ipaddress.ip_address(name))
        except ValueError:
            return False


class Guard:
    """Stands before every route: turns strangers away, and puts the policies on each answer."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app = app
        self._access = access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request = Request(scope)
        objection = self._access.objection(request)
        added = dict(_HEADERS)
        if not objection and self._access.is_token(token := request.query_params.get("token")):
            cookie = f"{_cookie_name(request)}={token}"  # for the page's own requests
            added["Set-Cookie"] = f"{cookie}; Path=/; HttpOnly; SameSite=Strict"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in added.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = self._app
        if objection:
            answer = refuse(HTTPStatus.FORBIDDEN, objection)
        elif len(scope["path"]) > MAX_PATH_LENGTH:
            answer = refuse(HTTPStatus.NOT_FOUND, "not found")
        return await answer(scope, receive, send_with_headers)


def _offered_tokens(request: Request) -> tuple[str | None, ...]:
    return (
        request.query_params.get("token"),
        request.cookies.get(_cookie_name(request)),
        request.headers.get("authorization", "").removeprefix("Bearer "),
    )


def _cookie_name(request: Request) -> str:
    """All the ports of a computer share their cookies, so each server names its own."""
    _, port = request.scope["server"]
    return f"cuttingstock-{port}"
