import shutil
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from cuttingstock.solve import prepare
from tests.commands import PATIENCE_SECONDS
from tests.web.serving import serving

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
NO_BROWSER = "no Chromium on the PATH; on Debian, get it with: sudo apt-get install chromium"


@pytest.fixture(scope="session")
def server():
    prepare()  # or the first test's patience would have to cover compiling
    with serving() as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if chromium is None:
        pytest.skip(NO_BROWSER)
    expect.set_options(timeout=1000 * PATIENCE_SECONDS / 4)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(device, server):
    """A first visit."""
    return device(server.address)


@pytest.fixture
def device(browser):
    """Opens new browsers. Any script's error, broken policy or foreign request fails the test."""
    faults, contexts = [], ExitStack()

    def visit(address, width=1280, height=800, **settings):
        context = browser.new_context(viewport={"width": width, "height": height}, **settings)
        contexts.enter_context(context)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        page.on("request", lambda sent: "//127.0.0.1:" in sent.url or faults.append(sent.url))
        page.goto(address)
        return page

    with contexts:
        yield visit
    assert faults == []


def pytest_terminal_summary(terminalreporter):
    skipped = [
        r for r in terminalreporter.stats.get("skipped", ()) if NO_BROWSER in str(r.longrepr)
    ]
    if skipped:
        terminalreporter.line(
            f"Skipped {len(skipped)} tests of the page: {NO_BROWSER}", yellow=True
        )
