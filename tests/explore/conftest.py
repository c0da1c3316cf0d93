import os
import shutil
from contextlib import ExitStack

import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from tests.explore.support import serving
from tests.support import shared

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    missing = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
    program = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if program is None:
        missing("needs Chromium on the PATH (apt install chromium)")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("needs playwright (pip install playwright)")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


@pytest.fixture
def page(browser):
    """It fails the test on any console error, and on any request to somewhere else."""
    context = browser.new_context(viewport={"width": 1500, "height": 950}, reduced_motion="reduce")
    page = context.new_page()
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    own = ("http://127.0.0.1:", "file:", "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


@pytest.fixture
def explore(page):
    """Opens a file in the page."""
    with ExitStack() as stack:

        def opened(path, status=None):
            page.goto(stack.enter_context(serving(path, status)).address)
            page.wait_for_selector("body[aria-busy=false]")
            return page

        yield opened


@pytest.fixture(scope="session")
def fines(tmp_path_factory):
    path = tmp_path_factory.mktemp("fines") / "fines.json"
    path.write_bytes(to_json(load(shared("data/xes/Road_Traffic_Fine_Management_Process.xes.gz"))))
    return path
