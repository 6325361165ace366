"""`/api/plans`: the interface that other programs may rely on."""

import json
from http import HTTPStatus

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.readers import load
from cuttingstock.web import downloads
from cuttingstock.web.bodies import read_body
from cuttingstock.web.jobs import Job, Jobs
from cuttingstock.web.limits import MAX_ORDER_BYTES
from cuttingstock.web.options import solve_options
from cuttingstock.web.pool import Pool
from cuttingstock.web.refusals import Refusal, json_response


class PlanRoutes:
    """The plain functions run in threads, so that a long PDF holds nobody else up."""

    def __init__(self, jobs: Jobs, pool: Pool) -> None:
        self._jobs = jobs
        self._pool = pool

    def routes(self) -> list[Route]:
        return [
            Route("/api/plans", self.submit, methods=["POST"]),
            Route("/api/plans/{id}/stop", self.stop, methods=["POST"]),
            Route("/api/plans/{id}/order.yaml", self.order_file),
            Route("/api/plans/{id}/{kind}.{extension}", self.plan_file),
            Route("/api/plans/{id}.{extension}", self.plan_file),
            Route("/api/plans/{id}", self.status),
        ]

    async def submit(self, request: Request) -> Response:
        order = await sent_order(request)
        query = {key: text for key, text in request.query_params.items() if key != "token"}
        job = self._jobs.add(order, solve_options(query))
        response = json_response({"id": job.id}, HTTPStatus.ACCEPTED)
        response.headers["Location"] = f"/api/plans/{job.id}"
        return response

    async def status(self, request: Request) -> Response:
        status = self._job(request).status
        facts = {"state": status.state, **status.progress._asdict(), "error": status.error}
        if status.state == "waiting":
            facts["compiling"] = self._pool.is_compiling
        # The plan is JSON already, and may be megabytes long: it is put in as it is.
        plan = status.outcome.json if status.outcome else b"null"
        content = b'%s, "plan": %s}' % (json.dumps(facts).removesuffix("}").encode(), plan)
        return Response(content, media_type="application/json")

    async def stop(self, request: Request) -> Response:
        self._job(request).is_stopped = True
        return await self.status(request)

    def plan_file(self, request: Request) -> Response:
        named = request.path_params
        return downloads.plan_file(
            self._plan(request), f".{named['extension'].lower()}", named.get("kind")
        )

    def order_file(self, request: Request) -> Response:
        return downloads.order_file(self._plan(request).order)

    def _job(self, request: Request) -> Job:
        return self._jobs.find(request.path_params["id"])

    def _plan(self, request: Request) -> Plan:
        return finished_plan(self._job(request))


async def sent_order(request: Request) -> Order:
    """Read the body as the command reads a JSON file, except that it can name no other file."""
    body = await read_body(request, MAX_ORDER_BYTES)
    return await run_in_threadpool(load, ("order.json", body))


def finished_plan(job: Job) -> Plan:
    status = job.status
    if status.outcome is None:
        reason = status.error or f'the plan is still {status.state}; ask again when it is "done"'
        raise Refusal(HTTPStatus.CONFLICT, reason)
    return status.outcome.plan()
