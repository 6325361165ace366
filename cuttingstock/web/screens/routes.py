"""Each route is a plain function of the shop and what was sent, and runs in a thread."""

from collections.abc import Callable
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from cuttingstock.shop import Shop
from cuttingstock.web.bodies import read_object
from cuttingstock.web.limits import MAX_ORDER_BYTES
from cuttingstock.web.plan_routes import PlanRoutes
from cuttingstock.web.refusals import json_response
from cuttingstock.web.screens import editor, jobs, materials, rack

Screen = Callable[[Shop, dict[str, Any]], object]

_SCREENS: dict[str, Screen] = {
    "GET /page/shop": rack.overview,
    "POST /page/shop": rack.set_units,
    "GET /page/backup": rack.backup,
    "GET /page/rack": rack.listed,
    "GET /page/rack.{extension}": rack.as_file,
    "POST /page/rack": rack.add,
    "POST /page/rack/{id:int}": rack.correct,
    "GET /page/movements": rack.movements,
    "POST /page/movements/{id:int}/back": rack.take_back,
    "GET /page/materials": materials.listed,
    "POST /page/materials": materials.save,
    "GET /page/jobs": jobs.listed,
    "POST /page/jobs": editor.save,
    "GET /page/jobs/{id:int}": jobs.opened,
    "GET /page/jobs/{id:int}/form": jobs.as_form,
    "POST /page/jobs/{id:int}/rack": jobs.hand_over,
    "GET /page/plans": jobs.plans,
    "POST /page/check": editor.check,
}


def screen_routes(shop: Shop, plans: PlanRoutes) -> list[Route]:
    def route(line: str, screen: Screen) -> Route:
        async def answer(request: Request) -> Response:
            result = await run_in_threadpool(screen, shop, await _sent(request))
            return result if isinstance(result, Response) else json_response(result)

        method, path = line.split()
        return Route(path, answer, methods=[method])

    async def plan(request: Request) -> Response:
        draft = await run_in_threadpool(editor.draft, shop, await _sent(request))
        return await run_in_threadpool(plans.start, request, draft)

    return [*map(route, _SCREENS, _SCREENS.values()), Route("/page/plans", plan, methods=["POST"])]


async def _sent(request: Request) -> dict[str, Any]:
    is_post = request.method == "POST"
    given = await read_object(request, MAX_ORDER_BYTES) if is_post else request.query_params
    return {**given, **request.path_params}
