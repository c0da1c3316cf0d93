import gc
import shutil
from collections import Counter
from itertools import count

import pytest

from tests.needs import missing

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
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

    def connect(config):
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


def pytest_collection_finish():
    """The modules that the tests have imported stay, so the garbage collector need not search them again and again."""
    gc.freeze()


def pytest_terminal_summary(terminalreporter):
    """One line says what was skipped."""
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ").removeprefix("needs ")
        for report in terminalreporter.stats.get("skipped", ())
    )
    if reasons:
        wants = "; ".join(f"{reason} ({count})" for reason, count in reasons.most_common())
        terminalreporter.write_line(f"Skipped {reasons.total()} tests, which need: {wants}")
