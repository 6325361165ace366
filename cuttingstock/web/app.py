"""The routes, the workers and the guard, put together."""

import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from http import HTTPStatus

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp

from cuttingstock.errors import OrderError
from cuttingstock.shop import Conflict, Missing, Shop, ShopError
from cuttingstock.shop.errors import DiskFull
from cuttingstock.web.access import Access, Guard
from cuttingstock.web.limits import MAX_WORKERS
from cuttingstock.web.page_routes import page_routes
from cuttingstock.web.plan_routes import PlanRoutes
from cuttingstock.web.pool import Pool
from cuttingstock.web.refusals import Refusal, refuse
from cuttingstock.web.runs import Runs
from cuttingstock.web.screens import screen_routes
from cuttingstock.web.shop_routes import ShopRoutes
from cuttingstock.workers.process import usable_cores
from cuttingstock.writers import OutputError

_REFUSED = (Refusal, HTTPException, OrderError, OutputError, ShopError, ClientDisconnect)
_SHOP_STATUSES = {
    Conflict: HTTPStatus.CONFLICT,
    Missing: HTTPStatus.NOT_FOUND,
    DiskFull: HTTPStatus.INSUFFICIENT_STORAGE,
    ShopError: HTTPStatus.SERVICE_UNAVAILABLE,
}
# The registry of Windows may give any file another type, and a browser would then not use it.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def create_app(access: Access, shop: Shop) -> ASGIApp:
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    runs = Runs()
    pool = Pool(runs, min(usable_cores(), MAX_WORKERS))
    plans = PlanRoutes(runs, pool, shop)
    interface = [*plans.routes(), *ShopRoutes(shop, plans).routes()]

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        pool.start()
        try:
            yield
        finally:
            pool.close()

    app = Starlette(
        routes=[*interface, *screen_routes(shop, plans), *page_routes()],
        exception_handlers=dict.fromkeys((*_REFUSED, Exception), _explain),
        lifespan=lifespan,
    )
    return Guard(app, access)


async def _explain(_: Request, error: Exception) -> Response:
    if isinstance(error, Refusal):
        return refuse(error.status, str(error))
    if isinstance(error, ShopError):
        return refuse(_SHOP_STATUSES[type(error)], str(error))
    if isinstance(error, HTTPException):
        response = refuse(error.status_code, error.detail.lower())
        response.headers.update(error.headers or {})
        return response
    if isinstance(error, _REFUSED):
        return refuse(HTTPStatus.BAD_REQUEST, str(error))
    return refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"internal error: {error!r}")
