"""The time of `pmviz report` beside one fitted picture, and how well it finds changes and drivers."""

import json
import random
import sys
import tempfile
import warnings

from support import PMVIZ, ROOT, SHARED, in_turns, report

import pmviz

sys.path.insert(0, str(ROOT))
from tests.findings.logs import plain_cases, slowed, table

NEAR = 200  # cases. A point so near a true one is right.
LOGS = 100


def findings(source, kind: str) -> list[dict]:
    return [each for each in json.loads(pmviz.report(source, format="json"))["findings"] if each["kind"] == kind]


def speed() -> None:
    log = SHARED / "data/xes/Road_Traffic_Fine_Management_Process.xes.gz"
    with tempfile.TemporaryDirectory() as folder:
        formats = "html", "pdf", "pptx"
        commands = [[PMVIZ, "report", log, "-o", f"{folder}/report.{format}"] for format in formats]
        picture, *reports = in_turns([PMVIZ, "render", log, "--fit", "slide"], *commands, repeats=3)
    for format, run in zip(formats, reports, strict=True):
        report(f"Road Traffic as {format}", run.seconds, picture.seconds, "render --fit slide")


def shuffled(path, seed: int) -> bytes:
    """The same cases, each at the start of another."""
    traces = [
        variant["activities"] for variant in pmviz.discover(path).fields["variants"] for _ in range(variant["count"])
    ]
    random.Random(seed).shuffle(traces)
    return table([({}, trace, 0.5) for trace in traces])


def changes() -> None:
    right = claimed = true = false_alarms = 0
    paths = sorted((SHARED / "data/drift").glob("*.xes.gz"))
    for path in paths:
        points = [500] if path.name.startswith("one-") else [1000, 2000]
        cases = [each["case"] for each in findings(path, "change")]
        right += sum(any(abs(case - point) <= NEAR for case in cases) for point in points)
        claimed, true = claimed + len(cases), true + len(points)
        false_alarms += sum(bool(findings(shuffled(path, seed), "change")) for seed in range(4))
    print(f"changes: {right} of {true} found, {claimed - right} false, F1 {2 * right / (claimed + true):.3f}")
    print(f"changes in shuffled logs: {false_alarms} of {4 * len(paths)}")


def drivers() -> None:
    first = by_chance = 0
    for seed in range(LOGS):
        cases = plain_cases(seed, 3000)
        found = findings(table(slowed(cases, 1.5, lambda own: own["Region"] == "West")), "driver")
        first += bool(found) and found[0]["condition"] == "Region=West"
        by_chance += bool(findings(table(cases), "driver"))
    print(f"drivers: the planted one is first in {first} of {LOGS} logs; without one, {by_chance} have any")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in (speed, changes, drivers):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
