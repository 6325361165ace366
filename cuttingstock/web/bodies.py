"""The body of a request, within its limit and of the expected shape."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import suppress
from http import HTTPStatus
from typing import Any, TypeVar

from starlette.requests import Request

from cuttingstock.errors import OrderError
from cuttingstock.web.refusals import Refusal

# A client that is cut off while it sends sees a broken connection, and never the refusal.
_SECONDS_TO_FINISH_SENDING = 2

_JSON_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}

_T = TypeVar("_T")


async def read_body(request: Request, limit: int) -> bytes:
    chunks = request.stream()
    is_too_large = int(request.headers.get("content-length", 0)) > limit
    body = bytearray()
    while not is_too_large and (chunk := await anext(chunks, None)) is not None:
        body += chunk
        is_too_large = len(body) > limit
    if is_too_large:
        await _discard(chunks)
        reason = f"the request is over the limit of {limit >> 20} MB; split the order"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, reason)
    return bytes(body)


async def read_object(request: Request, limit: int) -> dict[str, Any]:
    body = await read_body(request, limit)
    try:
        content = json.loads(body)
    except (json.JSONDecodeError, UnicodeError, RecursionError):
        raise OrderError("the body is not valid JSON") from None
    except ValueError:  # Python converts no more than a few thousand digits
        raise OrderError("the body holds a number with too many digits") from None
    return expect(dict, content, "the body")


def expect(kind: type[_T], value: object, what: str) -> _T:
    """Return a part of a JSON body, which must be of that kind. A missing one is empty."""
    if value is None:
        return kind()
    if not isinstance(value, kind):
        raise OrderError(f"{what} must be {_JSON_KINDS[kind]}")
    return value


async def _discard(chunks: AsyncIterator[bytes]) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(_SECONDS_TO_FINISH_SENDING):
            async for _ in chunks:
                pass
