"""The page, and the routes that only it uses. They change with it."""

from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from cuttingstock.readers import ORDER_SUFFIXES
from cuttingstock.readers.folders import TRADE_SUFFIXES
from cuttingstock.values.limits import MAX_FILE_BYTES
from cuttingstock.web.bodies import read_object
from cuttingstock.web.downloads import order_file
from cuttingstock.web.form.rearranging import sequence, with_units_stated
from cuttingstock.web.form.uploads import read_upload
from cuttingstock.web.limits import MAX_ORDER_BYTES, MAX_UPLOAD_BYTES
from cuttingstock.web.plan_routes import sent_order
from cuttingstock.web.refusals import json_response

STATIC = Path(__file__).with_name("static")


def page_routes() -> list[BaseRoute]:
    return [
        Route("/", _page),
        Mount("/static", StaticFiles(directory=STATIC)),
        Route("/page/files", _readable_files),
        Route("/page/units", _state_units, methods=["POST"]),
        Route("/page/sort", _sort, methods=["POST"]),
        Route("/page/read", _read, methods=["POST"]),
        Route("/page/order.yaml", _order_file, methods=["POST"]),
    ]


async def _page(_: Request) -> Response:
    return FileResponse(STATIC / "index.html")


async def _readable_files(_: Request) -> Response:
    return json_response(
        {"suffixes": ORDER_SUFFIXES, "job_suffixes": TRADE_SUFFIXES, "most_bytes": MAX_FILE_BYTES}
    )


async def _state_units(request: Request) -> Response:
    form = await read_object(request, MAX_ORDER_BYTES)
    return json_response(await run_in_threadpool(with_units_stated, form))


async def _sort(request: Request) -> Response:
    column = await read_object(request, MAX_ORDER_BYTES)
    return json_response(await run_in_threadpool(sequence, column))


async def _read(request: Request) -> Response:
    upload = await read_object(request, MAX_UPLOAD_BYTES)
    return json_response(await run_in_threadpool(read_upload, upload))


async def _order_file(request: Request) -> Response:
    return await run_in_threadpool(order_file, await sent_order(request))
