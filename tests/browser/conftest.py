import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.browser.driving import SCREEN, chromium, chromium_path, dashboard

PATIENCE = 20_000
"""Milliseconds. No test waits that long unless it fails."""


@pytest.fixture(scope="module")
def browser():
    if chromium_path() is None:
        stop = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        stop("the browser tests need Chromium, and there is no `chromium` on the PATH")
    expect.set_options(timeout=PATIENCE)
    with chromium() as browser:
        yield browser


@pytest.fixture
def visitor(browser):
    """Makes pages that share nothing. None may log an error or ask for anything outside."""
    faults = []

    def asked(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")):
            faults.append(request.url)

    with ExitStack() as stack:

        def visitor(**options):
            page = stack.enter_context(browser.new_context(viewport=SCREEN, **options)).new_page()
            page.set_default_timeout(PATIENCE)
            page.on("request", asked)
            page.on("console", lambda it: it.type in ("error", "warning") and faults.append(it.text))
            page.on("pageerror", lambda it: faults.append(str(it)))
            page.on("dialog", lambda it: faults.append(it.message) or it.dismiss())
            return page

        yield visitor
        assert faults == []


@pytest.fixture(scope="module")
def serve(tmp_path_factory):
    """Starts dashboards for a module's tests. None may log more than its greeting."""
    log = tmp_path_factory.mktemp("log") / "server.txt"
    with ExitStack() as stack:
        file = stack.enter_context(log.open("a"))
        yield lambda *arguments, **options: stack.enter_context(dashboard(*arguments, log=file, **options))
    assert [line for line in log.read_text().splitlines() if not line.startswith("Serving")] == []
