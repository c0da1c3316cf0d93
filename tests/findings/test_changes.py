"""A change of the process is found where it is, and nowhere else."""

import random

import pytest

from tests.findings.logs import found, table
from tests.needs import shared


def trace(rng, audits=0.2):
    middle = rng.sample(["Check stock", "Check credit"], 2) + ["Audit"] * (rng.random() < audits)
    return ["Receive", *middle, rng.choice(["Ship", "Ship", "Refuse"]), "Close"]


def changes(traces, hours=5):
    return found(table([({}, each, hours) for each in traces]), "change")


def test_a_change_that_is_undone_gives_two_points():
    rng = random.Random(0)
    first, second = changes([trace(rng, 0.7 if 600 <= number < 1100 else 0.2) for number in range(1800)])
    assert abs(first["case"] - 600) < 30 and abs(second["case"] - 1100) < 30
    assert first["step"] == second["step"] == ["Audit"]
    assert "“Audit” rose from" in first["title"] and "“Audit” fell from" in second["title"]


def test_at_most_one_steady_log_in_twenty_has_a_change():
    logs = ([trace(rng) for _ in range(500)] for rng in map(random.Random, range(20)))
    assert sum(bool(changes(each)) for each in logs) <= 1


def test_the_ends_of_an_export_are_no_change():
    """The export has the events of 1,500 hours, and a case takes up to 400."""
    rng = random.Random(1)
    header, *rows = table([({}, trace(rng), rng.uniform(100, 400)) for _ in range(2000)]).splitlines()
    export = b"\n".join([header, *(row for row in rows if b"2024-01-20" <= row.split(b",")[2] < b"2024-03-22")])
    assert found(export, "change") == []
    [overview] = found(export, "overview")
    assert "The export has probably cut them off." in overview["notes"][-1]


@pytest.mark.parametrize(
    ("name", "points"),
    [("one-noise0_sw", [500]), ("one-noise20_rp", [500]), ("two-Composite_IRO_2", [1000, 2000])],
)
def test_the_known_points_of_public_logs(name, points):
    cases = [each["case"] for each in found(shared(f"data/drift/{name}.xes.gz"), "change")]
    assert cases == pytest.approx(points, abs=200)


def test_the_approval_that_the_declarations_gained_in_2018():
    [change] = found(shared("data/xes/BPIC2020_DomesticDeclarations.xes.gz"), "change")
    assert change["time"].startswith("2018-01") and change["step"] == ["Declaration APPROVED by ADMINISTRATION"]
    assert (round(change["before"], 2), round(change["after"], 2)) == (0.01, 0.96)
