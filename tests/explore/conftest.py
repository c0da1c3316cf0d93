from contextlib import ExitStack

import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from tests.explore.browsing import wait_until_open
from tests.explore.support import serving
from tests.generated import as_csv, fine_traces
from tests.needs import shared


def _new_window(browser):
    return browser.new_context(viewport={"width": 1440, "height": 900}, reduced_motion="reduce")


@pytest.fixture(scope="session")
def shared_window(browser):
    """A window takes Chromium longer to open than most tests take, so a blank tab keeps this one open.

    Its tabs share nothing that the pages use: each server has its own port, and each tab its own session storage.
    """
    with _new_window(browser) as window:
        window.new_page()
        yield window


@pytest.fixture
def window(request, browser):
    """A test that changes the whole window, as a fake clock does, is marked `own_window`."""
    if request.node.get_closest_marker("own_window"):
        with _new_window(browser) as own:
            yield own
    else:
        yield request.getfixturevalue("shared_window")


@pytest.fixture
def page(window):
    """A new tab, which fails the test on any console error, and on any request to somewhere else."""
    page = window.new_page()
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    own = ("http://127.0.0.1:", "file:", "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="session")
def server_for():
    """Gives the server of an input. It keeps nothing but caches, so the tests of one input share it."""
    servers = {}
    with ExitStack() as stack:

        def server(path, status=None, **reading):
            key = repr((path, status, reading))
            if key not in servers:
                servers[key] = stack.enter_context(serving(path, status, **reading))
            return servers[key]

        yield server


@pytest.fixture
def explore(page, server_for, tmp_path):
    """Opens a file in the page. A file of the test's own has a server that ends with the test."""
    with ExitStack() as stack:

        def opened(path, status=None, address="", **reading):
            if status or path.is_relative_to(tmp_path):
                server = stack.enter_context(serving(path, status, **reading))
            else:
                server = server_for(path, **reading)
            page.goto(server.address + address)
            wait_until_open(page)
            return page

        yield opened


@pytest.fixture(scope="session", params=["generated", "Road Traffic"])
def fines(request, tmp_path_factory):
    """The map of a log of traffic fines."""
    is_own = request.param == "generated"
    log = as_csv(fine_traces()) if is_own else shared("data/xes/Road_Traffic_Fine_Management_Process.xes.gz")
    path = tmp_path_factory.mktemp("fines") / "fines.json"
    path.write_bytes(to_json(load(log)))
    return path
