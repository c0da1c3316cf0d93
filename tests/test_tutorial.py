"""The tutorial's commands print and draw what it shows, and its prose has the numbers of its data."""

import csv
import os
import re
import shutil
import subprocess
import sys
from datetime import date

import pytest

from pmviz import discover
from tests.pictured_words import words_in
from tests.support import EXAMPLES, ROOT
from tests.warm_program import REAL_PMVIZ, warm_pmviz

PAGE = (ROOT / "docs/tutorial.md").read_text("utf-8")
PROSE = " ".join(re.sub(r"```.*?```", "", PAGE, flags=re.DOTALL).split())
COLUMNS_NOTE = "pmviz: columns: case 'case:concept:name', activity 'concept:name', time 'time:timestamp'\n"
DAY = 86_400


def shell(script, folder, program):
    return subprocess.run(
        ["bash", "-eu", "-o", "pipefail", "-c", program + script],
        cwd=folder,
        env={name: value for name, value in os.environ.items() if name != "COLUMNS"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return shutil.copytree(EXAMPLES, tmp_path_factory.mktemp("tutorial") / "examples").parent


@pytest.fixture(scope="module")
def steps(folder):
    """Runs the `sh` blocks in order. Gives each one's result, and the `text` block that follows it."""
    found = re.findall(r"^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", PAGE, re.MULTILINE | re.DOTALL)
    return [(shell(script, folder, warm_pmviz()), shown) for script, shown in found]


def test_the_example_is_what_its_script_writes():
    written = subprocess.run([sys.executable, EXAMPLES / "make_returns.py"], capture_output=True, check=True).stdout
    assert written == (EXAMPLES / "returns.csv").read_bytes()


def test_the_first_try_stops_as_shown(folder):
    [(command, shown)] = re.findall(r"^```console\n\$ (.*?)\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    result = shell(command, folder, REAL_PMVIZ)
    assert (result.returncode, result.stdout) == (1, shown)


def test_each_command_prints_what_is_shown(steps):
    assert sum(bool(shown) for _, shown in steps) == PAGE.count("```text")
    for result, shown in steps:
        assert (result.returncode, result.stdout.replace(COLUMNS_NOTE, "")) == (0, shown)


@pytest.mark.usefixtures("steps")
@pytest.mark.parametrize("name", re.findall(r"\(images/(.*?)\)", PAGE))
def test_a_picture_says_what_its_command_draws(name, folder):
    assert words_in(ROOT / "docs/images" / name) == words_in(folder / name)


@pytest.mark.usefixtures("steps")
def test_the_prose_has_the_numbers_of_the_data(folder):
    whole, west, east = (discover(folder / "clean.csv", where=where) for where in ([], ["Depot=West"], ["Depot=East"]))
    cases = {node["id"]: node["cases"] for node in whole.nodes}
    waits = {(edge["source"], edge["target"]): edge["waiting"] for edge in whole.edges if "waiting" in edge}
    supplier = waits["Ask supplier", "Send new item"]
    first, second = (waits[step, "Approve refund"]["total"] / DAY for step in ("Inspect item", "Inspect again"))
    again = [
        next(node["cases"] for node in side.nodes if node["id"] == "Inspect again") / side.fields["summary"]["cases"]
        for side in (west, east)
    ]
    for sentence in (
        f"Of the {cases['Receive parcel']} returns, {cases['Pay refund']} end in a refund",
        f"and {cases['Send new item']} in a new item",
        f"{cases['Inspect again']} are inspected a second time",
        f"typically waits {supplier['median'] / DAY:.1f} days",
        f"only {cases['Ask supplier']} returns take it. Their waits add up to {supplier['total'] / DAY:.0f} days",
        f"add up to {first:.0f} days and {second:.0f} days",
        f"West inspects {again[0]:.0%} of its returns again, and East only {again[1]:.0%}",
    ):
        assert sentence in PROSE
    medians = [side.fields["summary"]["duration"]["median"] for side in (west, east)]
    assert round(medians[0] / medians[1]) == 4


@pytest.mark.usefixtures("steps")
def test_west_approves_only_on_fridays(folder):
    rows = csv.reader((folder / "clean.csv").read_text("utf-8").splitlines())
    days = [time[:10] for _, activity, time, depot in rows if (activity, depot) == ("Approve refund", "West")]
    assert {date.fromisoformat(day).isoweekday() for day in days} == {5}
