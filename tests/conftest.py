import gc
import os
import shutil
from collections import Counter
from itertools import count

import pytest

from tests.needs import missing

# As in the real program. Numpy's threads for linear algebra would only take time from the other workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The headless shell is Chromium without its toolbars and tabs, and takes half the time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_SLOW_FILES = (
    "formats/test_one_plan.py",
    "formats/test_spark.py",
    "layout/test_bpmn_quality.py",
    "layout/test_quality.py",
    "explore/test_page.py",
    "explore/test_questions.py",
    "test_docs.py",
    "test_tutorial.py",
    "test_options.py",
    "test_limits.py",
)
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, _BROWSERS)), None) or missing("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


@pytest.fixture(scope="module")
def one_duckdb():
    """Gives each connection an empty database in one running DuckDB, whose start takes longer than a small table.

    The limit of memory and the folder to spill to are not set, so tests of those must not use this.
    """
    import duckdb

    def connect(config=None):
        connection, name = running.cursor(), f"database{next(numbers)}"
        connection.execute(f"ATTACH ':memory:' AS {name}; USE {name}")
        return connection

    numbers = count()
    with (
        duckdb.connect(config={"autoinstall_known_extensions": False}) as running,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(duckdb, "connect", connect)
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
