"""`/api/rack` and `/api/jobs`: the shop, for other programs."""

from dataclasses import replace
from http import HTTPStatus

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from cuttingstock.shop import Job, Shop
from cuttingstock.values import fields
from cuttingstock.web.bodies import expect, read_object
from cuttingstock.web.limits import JOBS_LISTED, MAX_ORDER_BYTES
from cuttingstock.web.plan_routes import PlanRoutes, sent_order
from cuttingstock.web.queries import listing_of, number, required_number
from cuttingstock.web.refusals import json_response


class ShopRoutes:
    def __init__(self, shop: Shop, plans: PlanRoutes) -> None:
        self._shop = shop
        self._plans = plans

    def routes(self) -> list[Route]:
        return [
            Route("/api/rack", self.rack),
            Route("/api/rack", self.add_stock, methods=["POST"]),
            Route("/api/jobs", self.jobs),
            Route("/api/jobs", self.add_job, methods=["POST"]),
            Route("/api/jobs/plans", self.plan, methods=["POST"]),
            Route("/api/jobs/{id:int}", self.job),
            Route("/api/jobs/{id:int}", self.change_job, methods=["PUT"]),
            Route("/api/jobs/{id:int}", self.remove_job, methods=["DELETE"]),
            Route("/api/jobs/{id:int}/spoiled", self.spoil, methods=["POST"]),
        ]

    def rack(self, request: Request) -> Response:
        return json_response(self._shop.rack(listing_of(request.query_params)))

    async def add_stock(self, request: Request) -> Response:
        body = await read_object(request, MAX_ORDER_BYTES)
        given = fields.mapping(body, ("units", "stock"), "{stock: [...]}")
        rows, units = given.get("stock"), given.get("units") or "mm"
        return json_response({"ids": await run_in_threadpool(self._shop.add_stock, rows, units)})

    def jobs(self, request: Request) -> Response:
        listing = listing_of(request.query_params, "-number", JOBS_LISTED)
        limit = listing.limit or 0
        jobs = self._shop.jobs(replace(listing, limit=limit + 1))
        return json_response({"jobs": jobs[:limit], "more": len(jobs) > limit})

    async def add_job(self, request: Request) -> Response:
        id = await run_in_threadpool(self._shop.add_job, await sent_order(request))
        response = json_response({"id": id}, HTTPStatus.CREATED)
        response.headers["Location"] = f"/api/jobs/{id}"
        return response

    def job(self, request: Request) -> Response:
        return json_response(self._shop.job(request.path_params["id"]))

    async def change_job(self, request: Request) -> Response:
        version = number(request.query_params, "version")
        job = Job(await sent_order(request), request.path_params["id"], version)
        await run_in_threadpool(self._shop.add_job, job)
        return await run_in_threadpool(self.job, request)

    def remove_job(self, request: Request) -> Response:
        self._shop.remove_job(request.path_params["id"])
        return json_response({})

    async def plan(self, request: Request) -> Response:
        body = await read_object(request, MAX_ORDER_BYTES)
        given = fields.mapping(body, ("jobs",), "{jobs: [1, 2]}")
        listed = expect(list, given.get("jobs"), "jobs")
        ids = [required_number({"jobs": id}, "jobs") for id in listed]
        draft = await run_in_threadpool(self._shop.draft, *ids)
        return await run_in_threadpool(self._plans.start, request, draft)

    async def spoil(self, request: Request) -> Response:
        body = await read_object(request, MAX_ORDER_BYTES)
        given = {"count": 1} | fields.mapping(body, ("piece", "count"), "{piece: 0, count: 1}")
        piece, count = (required_number(given, key) for key in ("piece", "count"))
        await run_in_threadpool(self._shop.spoil, request.path_params["id"], piece, count)
        return await run_in_threadpool(self.job, request)
