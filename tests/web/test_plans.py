"""The HTTP interface for other programs."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import cuttingstock
from cuttingstock.cli import main
from cuttingstock.web.limits import MAX_ORDER_BYTES, MAX_WAITING, MAX_WORKERS
from tests.commands import save
from tests.web.serving import SLOW_LENGTHS, SLOW_ORDER, SMALL_ORDER


def test_an_order_gets_its_plan(server):
    status = server.finished(server.submit(SMALL_ORDER, "time_limit=&tidy=&partial="))
    assert (status["state"], status["cost"], status["lower_bound"]) == ("done", 20, 20)
    assert status["plan"]["patterns"] == [
        {"stock": 0, "count": 2, "pieces": [{"piece": 0, "count": 3}]}
    ]


def test_the_files_are_those_that_the_command_writes(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("order.json", SMALL_ORDER)
    flags = "-o plan.csv -o plan.html --cuts cuts.csv --leftovers leftovers.csv"
    assert main(["plan", "order.json", *flags.split()]) == 0
    path = server.submit(SMALL_ORDER)
    plan = server.finished(path)["plan"]
    for ending in (".csv", ".html", "/cuts.csv", "/leftovers.csv"):
        name = ending[1:] if ending.startswith("/") else f"plan{ending}"
        assert server.ask(path + ending).body == (tmp_path / name).read_bytes()
    assert server.ask(f"{path}.json").json == plan
    for ending, start in {".pdf": b"%PDF", "/labels.pdf": b"%PDF", ".xlsx": b"PK"}.items():
        assert server.ask(path + ending).body.startswith(start)
    saved = ("order.yaml", server.ask(f"{path}/order.yaml").body)
    assert cuttingstock.load(saved) == cuttingstock.Order.from_dict(SMALL_ORDER)
    assert [server.ask(path + ending).status for ending in (".doc", "/other.csv")] == [400, 404]


def test_bad_input_gets_the_command_s_own_message(server, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    order = SMALL_ORDER | {"pieces": [{"length": "12oo"}]}
    assert main(["plan", str(save("order.json", order))]) == 2
    answer = server.ask("/api/plans", order)
    assert (answer.status, f"error: {answer.json['error']}\n") == (400, capsys.readouterr().err)


@pytest.mark.parametrize(
    ("query", "body", "says"),
    [
        ("", b"", "not valid JSON"),
        ("", b"[1]", "expected stock: and pieces:"),
        ("time_limit=601", SMALL_ORDER, "time_limit: must be from 0 to 600"),
        ("time_limit=nan", SMALL_ORDER, "time_limit: must be from 0 to 600"),
        ("tidy=yes", SMALL_ORDER, "tidy: must be one of patterns"),
        ("partial=maybe", SMALL_ORDER, "partial: must be true or false"),
        ("timelimit=5", SMALL_ORDER, 'did you mean "time_limit"?'),
    ],
)
def test_a_bad_request_says_why(server, query, body, says):
    answer = server.ask(f"/api/plans?{query}", body)
    assert answer.status == 400 and says in answer.json["error"]


@pytest.mark.parametrize("key", ["pieces", "stock"])
def test_an_order_can_name_no_file(server, tmp_path, key):
    path = str(save(tmp_path / "list.csv", "length,quantity\n990,3\n"))
    for link in (path, [path], {"file": path}):
        answer = server.ask("/api/plans", SMALL_ORDER | {key: link})
        assert answer.status == 400 and "can name none" in answer.json["error"]


def test_too_large_a_body_is_refused_whether_or_not_it_states_its_length(server):
    body = json.dumps(SMALL_ORDER).encode().ljust(MAX_ORDER_BYTES + 1)
    for sent in (body, iter([body])):
        answer = server.ask("/api/plans", sent)
        assert answer.status == 413 and "8 MB" in answer.json["error"]


def test_an_order_that_cannot_be_cut_says_why_and_can_be_cut_in_part(server):
    order = SMALL_ORDER | {"pieces": [{"name": "Mast", "length": 1200}, {"length": 500}]}
    path = server.submit(order)
    plan = server.finished(path)["plan"]
    assert plan["status"] == "infeasible" and "Mast" in plan["message"]
    assert [server.ask(path + ending).status for ending in (".csv", ".json")] == [409, 200]
    partial = server.finished(server.submit(order, "partial=true"))["plan"]
    assert (partial["cost"], partial["uncut"]) == (10, [{"piece": 0, "count": 1}])


def test_stop_keeps_the_best_plan_so_far(server):
    path = server.submit(SLOW_ORDER, "time_limit=600")
    running = server.searching(path)
    assert (running["state"], running["plan"]) == ("running", None)
    assert server.ask(f"{path}.csv").status == 409
    assert server.ask(f"{path}/stop", b"").status == 200
    done = server.finished(path)
    assert sum(SLOW_LENGTHS) / 1_000_003 <= done["cost"] <= running["cost"]
    assert done["plan"]["stats"]["interrupted"]


def test_a_full_queue_refuses_and_what_it_took_can_all_be_stopped(server):
    paths = [server.submit(SLOW_ORDER, "time_limit=600") for _ in server.workers()]
    for path in paths:
        server.searching(path)
    paths += [server.submit(SMALL_ORDER) for _ in range(MAX_WAITING)]
    refused = server.ask("/api/plans", SMALL_ORDER)
    assert server.ask(paths[-1]).json["state"] == "waiting"
    for path in reversed(paths):
        server.ask(f"{path}/stop", b"")
    assert (refused.status, refused.headers["Retry-After"]) == (429, "1")
    assert all(server.finished(path)["cost"] for path in paths)


def test_clients_at_the_same_time_each_get_their_own_plan(server):
    def cost_of(bars):
        order = SMALL_ORDER | {"pieces": [{"length": 330, "quantity": 3 * bars}]}
        return server.finished(server.submit(order))["cost"]

    with ThreadPoolExecutor(2 * MAX_WORKERS) as clients:
        assert list(clients.map(cost_of, range(1, 41))) == [10 * bars for bars in range(1, 41)]


def test_an_unknown_plan_or_path_is_not_found(server):
    for path in ("/api/plans/0123", "/api/plans/0123.csv", "/static/../limits.py", "/nothing"):
        answer = server.ask(path)
        assert answer.status == 404 and answer.json["error"]
