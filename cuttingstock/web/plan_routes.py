"""`/api/plans`: the interface that other programs may rely on."""

import json
import pickle
from dataclasses import replace
from http import HTTPStatus

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from cuttingstock.order import Order
from cuttingstock.plan import Plan
from cuttingstock.readers import load
from cuttingstock.shop import Draft, Shop
from cuttingstock.web import downloads
from cuttingstock.web.bodies import read_body
from cuttingstock.web.limits import MAX_ORDER_BYTES
from cuttingstock.web.options import solve_options
from cuttingstock.web.pool import Pool
from cuttingstock.web.refusals import Refusal, json_response
from cuttingstock.web.runs import Run, Runs, Status
from cuttingstock.web.tasks import Outcome

OUT_OF_DATE = "Out of date. The order has changed since this was planned. Do not cut from it."
OVERTAKEN = "Out of date. Its job or its bars have changed in the shop since. Do not cut from it."


class PlanRoutes:
    """A plan is in this server's memory until it is booked, and in the shop from then on.

    The plain functions run in threads, so that a long PDF holds nobody else up.
    """

    def __init__(self, runs: Runs, pool: Pool, shop: Shop) -> None:
        self._runs = runs
        self._pool = pool
        self._shop = shop

    def routes(self) -> list[Route]:
        return [
            Route("/api/plans", self.submit, methods=["POST"]),
            Route("/api/plans/{id}/stop", self.stop, methods=["POST"]),
            Route("/api/plans/{id}/book", self.book, methods=["POST"]),
            Route("/api/plans/{id}/release", self.release, methods=["POST"]),
            Route("/api/plans/{id}/bars", self.bars),
            Route("/api/plans/{id}/bars/{bar:int}", self.tick, methods=["PUT", "DELETE"]),
            Route("/api/plans/{id}/order.yaml", self.order_file),
            Route("/api/plans/{id}/{kind}.{extension}", self.plan_file),
            Route("/api/plans/{id}.{extension}", self.plan_file),
            Route("/api/plans/{id}", self.status),
        ]

    async def submit(self, request: Request) -> Response:
        return self.start(request, await sent_order(request))

    def start(self, request: Request, subject: Order | Draft) -> Response:
        query = {key: text for key, text in request.query_params.items() if key != "token"}
        if isinstance(subject, Draft):
            run = self._runs.add(subject.order, solve_options(query), pickle.dumps(subject))
        else:
            run = self._runs.add(subject, solve_options(query))
        response = json_response({"id": run.id}, HTTPStatus.ACCEPTED)
        response.headers["Location"] = f"/api/plans/{run.id}"
        return response

    async def status(self, request: Request) -> Response:
        id = request.path_params["id"]
        run = self._runs.get(id)
        status = run.status if run else await run_in_threadpool(self._stored_status, id)
        facts = {"state": status.state, **status.progress._asdict(), "error": status.error}
        if status.state == "waiting":
            facts["compiling"] = self._pool.is_compiling
        # The plan is JSON already, and may be megabytes long: it is put in as it is.
        plan = status.outcome.json if status.outcome else b"null"
        content = b'%s, "plan": %s}' % (json.dumps(facts).removesuffix("}").encode(), plan)
        return Response(content, media_type="application/json")

    async def stop(self, request: Request) -> Response:
        if run := self._runs.get(request.path_params["id"]):
            run.is_stopped = True
        return await self.status(request)

    def book(self, request: Request) -> Response:
        id = request.path_params["id"]
        if self._is_booked(id):
            self._shop.book_again(id)
        elif draft := _draft_of(run := self._runs.find(id)):
            self._shop.book(draft, _finished_plan(run), id)
        else:
            reason = "this plan is of no job; store the order as a job, and plan that"
            raise Refusal(HTTPStatus.CONFLICT, reason)
        return self.bars(request)

    def release(self, request: Request) -> Response:
        self._shop.release(self._booked_id(request))
        return self.bars(request)

    def tick(self, request: Request) -> Response:
        bar = request.path_params["bar"]
        self._shop.tick(self._booked_id(request), bar, cut=request.method == "PUT")
        return self.bars(request)

    def bars(self, request: Request) -> Response:
        booking, patterns, ticks, jobs = self._shop.plan_progress(self._booked_id(request))
        shown = ("first_bar", "bars", "material", "first_offcut")
        return json_response(
            booking._asdict()
            | {
                "cut": ticks,
                "patterns": [{key: getattr(each, key) for key in shown} for each in patterns],
                "jobs": [{"id": job.id, "name": job.name} for job in jobs],
            }
        )

    def plan_file(self, request: Request) -> Response:
        named, query = request.path_params, request.query_params
        plan = self._plan(named["id"])
        if query.get("outdated") == "true":
            plan = _warning(plan, OUT_OF_DATE)
        suffix = f".{named['extension'].lower()}"
        return downloads.plan_file(plan, suffix, named.get("kind"), query.get("material"))

    def order_file(self, request: Request) -> Response:
        return downloads.order_file(self._plan(request.path_params["id"]).order)

    def _is_booked(self, id: str) -> bool:
        run = self._runs.get(id)
        return not (run and run.draft is None) and self._shop.booking(id) is not None

    def _booked_id(self, request: Request) -> str:
        id: str = request.path_params["id"]
        if not self._is_booked(id):
            self._runs.find(id)
            raise Refusal(HTTPStatus.CONFLICT, "the plan is not booked; book it first")
        return id

    def _plan(self, id: str) -> Plan:
        if self._is_booked(id):
            return self._shop.plan(id)
        run = self._runs.find(id)
        plan, draft = _finished_plan(run), _draft_of(run)
        if draft is None:
            return plan
        if self._shop.is_outdated(draft, plan):
            return _warning(draft.stamped(plan), OVERTAKEN)
        return draft.stamped(plan)

    def _stored_status(self, id: str) -> Status:
        outcome = Outcome.of(self._plan(id))
        return Status("done", outcome.progress, outcome)


async def sent_order(request: Request) -> Order:
    """Read the body as the command reads a JSON file, except that it can name no other file."""
    body = await read_body(request, MAX_ORDER_BYTES)
    return await run_in_threadpool(load, ("order.json", body))


def _warning(plan: Plan, text: str) -> Plan:
    return replace(plan, stamp=plan.stamp._replace(warning=text))


def _draft_of(run: Run) -> Draft | None:
    draft: Draft | None = pickle.loads(run.draft) if run.draft else None
    return draft


def _finished_plan(run: Run) -> Plan:
    status = run.status
    if status.outcome is None:
        reason = status.error or f'the plan is still {status.state}; ask again when it is "done"'
        raise Refusal(HTTPStatus.CONFLICT, reason)
    return status.outcome.plan()
