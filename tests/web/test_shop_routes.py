"""The shop over HTTP, on a server that may die at any moment."""

import http.client
import random
import subprocess
import threading
from contextlib import suppress
from io import BytesIO

import pytest
from pypdf import PdfReader

from cuttingstock.shop import Shop
from cuttingstock.solve import prepare
from tests.commands import COMMAND, save
from tests.shop.shops import OAK_TO_BUY, assert_adds_up, booked, counted, oak, offcut, order
from tests.web.serving import SMALL_ORDER, serving


@pytest.fixture(scope="module")
def shop_path(tmp_path_factory):
    return tmp_path_factory.mktemp("shop") / "works.sqlite"


@pytest.fixture(scope="module")
def running(shop_path):
    prepare()
    with serving("--shop", str(shop_path)) as server:
        yield server


@pytest.fixture
def server(running, shop_path):
    """With an empty shop."""
    yield running
    assert_adds_up(shop_path)
    shop_path.unlink(missing_ok=True)


def add_job(server, data):
    answer = server.ask("/api/jobs", data)
    assert answer.status == 201, answer.body
    return answer.json["id"]


def test_two_jobs_from_the_rack_to_the_saw(server):
    server.ask("/api/rack", {"units": "mm", "stock": [OAK_TO_BUY, offcut("0.7 m")]})
    assert server.ask("/api/rack").json == {
        "units": "mm",
        "stock": [
            OAK_TO_BUY | {"id": 1, "reserved": 0},
            offcut(700) | {"id": 2, "quantity": 1, "reserved": 0},
        ],
    }
    gate, shelf = (
        add_job(server, oak((n, 1), name=name)) for n, name in ((300, "Gate"), (250, ""))
    )
    path, rival = server.plan_jobs(gate, shelf), server.plan_jobs(gate)
    assert server.ask(f"{path}/bars/1", method="PUT").status == 409
    assert [server.ask(f"{each}/book", "").status for each in (path, path, rival)] == [
        200,
        200,
        409,
    ]
    assert server.ask(f"{path}/bars/2", method="PUT").status == 404
    assert server.ask(f"{path}/bars/1", method="PUT").json["cut"] == [1]
    assert counted(server.ask("/api/rack").json) == [(150, 1, 0)]
    job = server.ask(f"/api/jobs/{gate}/spoiled", {"piece": 0, "count": 1}).json
    assert (job["pieces"], job["order"]["name"]) == ({"open": 1, "booked": 0, "cut": 0}, "Gate")
    assert [f"/api/plans/{id}" for id in job["plans"]] == [path]
    assert server.ask("/api/jobs?limit=1&offset=1").json == {"jobs": [job], "more": False}
    labels = PdfReader(BytesIO(server.ask(f"{path}/labels.pdf").body)).pages[0].extract_text()
    assert "Gate" in labels and "Job 2" in labels and "Gate + Job 2" not in labels
    again = server.plan_jobs(gate, shelf)
    assert server.ask(again).json["cost"] == 10
    assert [server.ask(f"{again}/{verb}", "").status for verb in ("book", "release")] == [200, 200]


def test_a_plain_plan_never_touches_the_shop(server, shop_path):
    server.finished(path := server.submit(SMALL_ORDER))
    assert server.ask(f"{path}/book", "").status == 409
    assert server.ask("/api/rack").json["stock"] == [] and not shop_path.exists()


def test_the_server_and_the_command_do_not_book_one_offcut(server, shop_path, tmp_path):
    server.ask("/api/rack", {"stock": [offcut(700)]})
    path = server.plan_jobs(add_job(server, oak((600, 1))))
    job = save(tmp_path / "job.json", oak((500, 1)))
    subprocess.run([*COMMAND, "plan", job, "--shop", shop_path, "--book"], check=True)
    refusal = server.ask(f"{path}/book", "")
    assert refusal.status == 409 and "offcut #1" in refusal.json["error"]


def test_a_job_that_changed_meanwhile_is_not_overwritten(server):
    path = f"/api/jobs/{add_job(server, oak((600, 1)))}"
    edits = [server.ask(f"{path}?version=0", oak((600, n)), "PUT").status for n in (2, 3)]
    assert (edits, server.ask(path).json["pieces"]["open"]) == ([200, 409], 2)
    assert server.ask(path, method="DELETE").status == 200 and server.ask(path).status == 404


@pytest.mark.parametrize(
    ("path", "body", "status", "says"),
    [
        ("/api/rack", {"stock": [1000, {"length": "long"}]}, 400, "stock 2, length"),
        ("/api/rack", {"stock": "rack.csv"}, 400, "must be a list"),
        ("/api/rack", {"stok": []}, 400, 'did you mean "stock"'),
        ("/api/rack", b" " * (2**23 + 1), 413, "over the limit"),
        ("/api/rack?sort=id;drop", None, 400, "sort: must be one of"),
        ("/api/rack?limit=-1", None, 400, "limit: must not be negative"),
        ("/api/jobs", {"stock": [], "pieces": "list.csv"}, 400, "list.csv"),
        ("/api/jobs/plans", {"jobs": []}, 400, "at least one job"),
        ("/api/jobs/plans", {"jobs": [{}]}, 400, "must be a number"),
        ("/api/jobs/plans", {"jobs": [7]}, 404, "no job 7"),
        (f"/api/jobs/{10**30}", None, 404, "no job"),
        (f"/api/jobs/{'9' * 5000}", None, 404, "not found"),
        ("/api/jobs/1/spoiled", {"count": 1}, 400, "piece: is missing"),
        ("/api/plans/none/book", "", 404, "no such plan"),
        ("/page/rack", {"units": "mm", "rows": [7]}, 400, "must be a"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_requests_are_refused_and_change_nothing(server, shop_path, path, body, status, says):
    answer = server.ask(path, body)
    assert answer.status == status and says in answer.json["error"]
    assert Shop(shop_path).revision() == 0


@pytest.mark.parametrize("header", [{"Host": "shop.example"}, {"Origin": "http://shop.example"}])
def test_the_shop_is_behind_the_guard(server, header):
    assert server.ask("/api/rack", {"stock": [1000]}, **header).status == 403
    assert server.ask("/page/backup", **header).status == 403


def test_every_answered_request_outlives_a_kill(tmp_path):
    prepare()
    shop, chance = Shop(tmp_path / "works.sqlite"), random.Random(5)
    shop.add_stock([OAK_TO_BUY | {"quantity": 500}])
    plans = [f"/api/plans/{booked(shop, order((600, 6)))}"]
    ticks = {}  # whether each bar is cut, unless its last request went unanswered

    def work(server, unbooked):
        while True:
            if unbooked and chance.random() < 0.3:
                assert server.ask(f"{unbooked[-1]}/book", "").status == 200
                plans.append(unbooked.pop())
            bar = chance.choice(plans), chance.randint(1, 6)
            is_cut = not ticks.pop(bar, False)
            answer = server.ask(f"{bar[0]}/bars/{bar[1]}", method="PUT" if is_cut else "DELETE")
            assert answer.status == 200
            ticks[bar] = is_cut

    for is_last in (False, False, False, True):
        with serving("--shop", str(shop.path)) as server:
            cut = {path: server.ask(f"{path}/bars").json["cut"] for path in plans}
            assert {(path, bar): bar in cut[path] for path, bar in ticks} == ticks
            assert server.ask(plans[-1]).json["plan"]["bars"] == 6
            assert_adds_up(shop.path)
            if is_last:
                break
            unbooked = [server.plan_jobs(add_job(server, oak((600, 6)))) for _ in range(8)]
            killer = threading.Timer(chance.uniform(0.1, 0.5), server.kill)
            killer.start()
            with suppress(OSError, http.client.HTTPException):
                work(server, unbooked)
            killer.join()
    assert ticks
