import gc
import os
import shutil
from collections import Counter
from types import SimpleNamespace

import pytest
from hypothesis.internal.conjecture import providers

from tests import once
from tests.needs import missing

# As in the real program. Numpy's threads for linear algebra would only take time from the other workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The headless shell is Chromium without its toolbars and tabs, and takes half the time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_SLOW_FILES = (
    "formats/test_spark.py",
    "layout/test_quality.py",
    "fitting/test_fit.py",
    "layout/test_bpmn_quality.py",
    "explore/test_page.py",
    "explore/test_questions.py",
    "test_docs.py",
    "test_tutorial.py",
    "test_options.py",
    "test_limits.py",
)
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="session", autouse=True)
def folder_of_the_run(request, tmp_path_factory):
    own = tmp_path_factory.getbasetemp()
    once.folder = (own.parent if hasattr(request.config, "workerinput") else own) / "once"
    once.folder.mkdir(exist_ok=True)


@pytest.fixture(scope="session", autouse=True)
def same_examples_in_every_run():
    """Hypothesis also draws numbers from the source of all loaded modules, and has no setting against that.

    A seeded test's examples would then depend on which tests ran before it, and on every constant in pmviz.
    """
    none = SimpleNamespace(set_for_type=lambda type: ())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(providers, "_get_local_constants", lambda: none, raising=False)
        patch.setattr(providers, "CONSTANTS_CACHE", {}, raising=False)
        yield


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, _BROWSERS)), None) or missing("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


@pytest.fixture(scope="module")
def one_duckdb():
    """Makes all connections to one running DuckDB, whose start takes longer than a small table.

    They do not see each other's temporary tables, and pmviz makes no others. The limit of memory and the folder to
    spill to are not set, so tests of those must not use this. Nor must those that read a file of DuckDB's own, since
    pmviz then shuts the whole database off from other files.
    """
    import duckdb

    connect = duckdb.connect
    with (
        connect(config={"autoinstall_known_extensions": False, "threads": 1}) as running,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(duckdb, "connect", lambda *file, **how: connect(*file, **how) if file else running.cursor())
        yield


def pytest_configure(config):
    config.option.loadscopereorder = False  # or xdist would hand out the files by their number of tests
    config.addinivalue_line("markers", "own_window: the test needs a browser window that no other test uses")


def pytest_collection_modifyitems(items):
    """The slow files go first, so that no worker is left with one of them at the end."""
    ranks = {name: rank for rank, name in enumerate(_SLOW_FILES)}
    items.sort(key=lambda item: ranks.get(item.nodeid.partition("::")[0].removeprefix("tests/"), len(ranks)))


def pytest_collection_finish():
    """The modules that the tests have imported stay, so the garbage collector need not search them again and again."""
    gc.freeze()
    gc.set_threshold(100_000)  # objects between two collections. The real program does not collect at all.


def pytest_terminal_summary(terminalreporter):
    """One line says what was skipped."""
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ").removeprefix("needs ")
        for report in terminalreporter.stats.get("skipped", ())
    )
    if reasons:
        wants = "; ".join(f"{reason} ({count})" for reason, count in reasons.most_common())
        terminalreporter.write_line(f"Skipped {reasons.total()} tests, which need: {wants}")
