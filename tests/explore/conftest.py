from contextlib import ExitStack

import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from tests.explore.browsing import wait_until_open
from tests.explore.support import serving
from tests.generated import as_csv, fine_traces

_SIZE = {"width": 1440, "height": 900}
_OWN_ADDRESSES = ("http://127.0.0.1:", "file:", "data:", "blob:")


def _watched_tab(window):
    """A tab, and a list that gets its console errors and its requests to somewhere else."""
    page, faults = window.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("request", lambda request: request.url.startswith(_OWN_ADDRESSES) or faults.append(request.url))
    return page, faults


@pytest.fixture(scope="session")
def shared_tab(browser):
    """A tab takes Chromium as long to open as the page takes to load."""
    with browser.new_context(viewport=_SIZE, reduced_motion="reduce") as window:
        yield _watched_tab(window)


@pytest.fixture
def tab(request, browser):
    """A test that changes the whole window, as a fake clock does, is marked `own_window`."""
    if request.node.get_closest_marker("own_window"):
        with browser.new_context(viewport=_SIZE, reduced_motion="reduce") as window:
            yield _watched_tab(window)
        return
    page, faults = request.getfixturevalue("shared_tab")
    faults.clear()
    yield page, faults
    page.unroute_all()
    page.evaluate("location.href === 'about:blank' || (sessionStorage.clear(), location.replace('about:blank'))")
    page.wait_for_url("about:blank")
    page.set_viewport_size(_SIZE)
    page.emulate_media(reduced_motion="reduce", color_scheme="light")
    page.mouse.move(0, 0)


@pytest.fixture
def faults(tab):
    """What has gone wrong in the page. A test that causes a fault takes it out of this list."""
    return tab[1]


@pytest.fixture
def page(tab, faults):
    """A blank tab, which fails the test on any fault."""
    yield tab[0]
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


@pytest.fixture(scope="session")
def fines(tmp_path_factory):
    """The map of a log of traffic fines."""
    path = tmp_path_factory.mktemp("fines") / "fines.json"
    path.write_bytes(to_json(load(as_csv(fine_traces()))))
    return path
