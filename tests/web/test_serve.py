"""The command and its processes: who may use it, a worker's death, and the end."""

import mimetypes

import psutil
import pytest

from cuttingstock.cli import main
from cuttingstock.shop import Shop
from cuttingstock.web.access import Access
from cuttingstock.web.app import create_app
from cuttingstock.web.page_routes import STATIC
from cuttingstock.workers.process import usable_cores
from tests.commands import wait_for
from tests.systems import press_ctrl_c
from tests.web.serving import SLOW_ORDER, SMALL_ORDER, serving


def test_it_listens_on_this_computer_alone_and_sends_a_policy(server):
    listening = psutil.Process(server.process.pid).net_connections()
    assert {each.laddr.ip for each in listening if each.status == "LISTEN"} == {"127.0.0.1"}
    page = server.ask("/")
    assert page.status == 200
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert "unsafe" not in page.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "shop.example"},
        {"Host": "localhost.shop.example"},
        {"Host": "["},
        {"Origin": "http://shop.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(server, headers):
    for answer in (server.ask("/", **headers), server.ask("/api/plans", SMALL_ORDER, **headers)):
        assert answer.status == 403 and next(iter(headers)) in answer.json["error"]


def test_localhost_is_this_computer_too(server):
    host = f"localhost:{server.url.port}"
    assert server.ask("/", Host=host, Origin=f"http://{host}").status == 200


def test_any_other_host_needs_the_token_in_its_address():
    with serving("--host", "127.0.0.2") as server:
        token = server.url.query.removeprefix("token=")
        assert len(token) >= 32
        for path in ("/", "/?token=wrong", "/?token=%C3%A9", "/static/icon.svg", "/api/plans/0"):
            assert server.ask(path).status == 403
        cookie = server.ask(f"/?token={token}").headers["Set-Cookie"].partition(";")[0]
        assert server.ask("/static/icon.svg", Cookie=cookie).status == 200
        assert server.ask("/", Authorization=f"Bearer {token}").status == 200
        assert server.ask(f"/api/plans?token={token}", SMALL_ORDER).status == 202
        assert server.ask("/", Cookie=cookie, Host="shop.example").status == 403


def test_a_port_that_is_in_use_is_explained(server, capsys):
    assert main(["serve", "--no-browser", "--port", str(server.url.port)]) == 2
    assert f"port {server.url.port} is in use" in capsys.readouterr().err


def test_a_worker_that_dies_fails_only_its_own_plan(server):
    paths = [server.submit(SLOW_ORDER, "time_limit=600") for _ in range(2)]
    for path in paths[: usable_cores()]:
        server.searching(path)
    # On a machine with more cores, some workers are idle. The busiest has one of these orders.
    max(server.workers(), key=lambda worker: worker.cpu_percent(0.1)).kill()
    wait_for(lambda: any(server.ask(path).json["state"] == "failed" for path in paths))
    for path in paths:
        server.ask(f"{path}/stop", b"")
    survivor, failed = sorted(map(server.finished, paths), key=lambda status: status["state"])
    assert (survivor["state"], failed["state"]) == ("done", "failed")
    assert "died" in failed["error"]
    assert server.finished(server.submit(SMALL_ORDER))["cost"] == 20


def test_ctrl_c_in_the_middle_of_a_search_leaves_no_process():
    with serving() as server:
        server.searching(server.submit(SLOW_ORDER, "time_limit=600"))
        family = psutil.Process(server.process.pid).children(recursive=True)
        press_ctrl_c(server.process)
        _, said = server.process.communicate()  # ends once no process holds the pipes
    assert server.process.returncode == 0 and said.rstrip().endswith("Ctrl-C ends it.")
    assert family and wait_for(lambda: not any(map(is_running, family)))


def test_ctrl_c_again_and_again_prints_nothing():
    with serving() as server:
        server.ask("/")
        wait_for(lambda: press_ctrl_c(server.process) or server.process.poll() is not None)
        _, said = server.process.communicate()
    assert server.process.returncode == 0 and said.rstrip().endswith("Ctrl-C ends it.")


def test_the_page_s_files_have_their_types_whatever_the_system_says():
    wanted = {".css": "text/css", ".js": "text/javascript", ".html": "text/html"}
    wanted[".svg"] = "image/svg+xml"
    assert {file.suffix for file in STATIC.rglob("*.*")} == set(wanted)
    for suffix in wanted:
        mimetypes.add_type("text/plain", suffix)
    create_app(Access.for_host("127.0.0.1"), Shop())
    assert {suffix: mimetypes.guess_type(f"a{suffix}")[0] for suffix in wanted} == wanted


@pytest.mark.parametrize("path", ["/page/check", "/page/read", "/page/order.yaml", "/api/plans"])
def test_a_number_of_5000_digits_is_refused(server, path):
    assert server.ask(path, b'{"kerf": %s}' % (b"9" * 5000)).status == 400


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
