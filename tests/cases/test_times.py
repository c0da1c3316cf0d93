"""Working time, and the times that views keep."""

from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from statistics import fmean, median
from zoneinfo import ZoneInfo

import pytest

import pmviz
from tests.cases.tickets import as_csv, tickets
from tests.formats.running import run

AMSTERDAM = "Europe/Amsterdam"


def wait(first, second, **options):
    table = f"case,activity,time\n1,a,{first}\n1,b,{second}\n".encode()
    document = pmviz.discover(table, **options)
    (hours,) = (edge["waiting"]["mean"] / 3600 for edge in document.edges if "waiting" in edge)
    assert document.fields["summary"]["duration"]["mean"] == hours * 3600
    return hours


@pytest.mark.parametrize(
    ("first", "second", "hours", "expected"),
    [
        ("2024-03-01 16:00", "2024-03-04 10:30", ["Mon-Fri 09:00-17:00"], 2.5),
        ("2024-03-02 10:00", "2024-03-03 16:00", ["Mon-Fri 09:00-17:00"], 0),
        ("2024-03-01 00:00", "2024-03-03 00:00", ["Mon-Fri 08:00-12:00,13:00-17:00", "Sat 09:00-12:00"], 11),
        ("2024-03-01 00:00", "2024-03-02 00:00", ["Fri 08:00-12:00", "Fri 10:00-14:00"], 6),
        ("2024-03-01 12:00", "2024-03-02 12:00", ["Fri 22:00-06:00"], 8),
        ("2024-03-30 12:00", "2024-03-31 12:00", ["Sat 22:00-06:00"], 7),
        ("2024-10-26 12:00", "2024-10-27 12:00", ["Sat 22:00-06:00"], 9),
        ("2024-03-29 09:00", "2024-04-01 09:30", ["Mon-Fri 09:00-17:00"], 8.5),
        ("2023-12-31 23:00", "2024-01-01 01:00", ["Sun-Mon 00:00-24:00"], 2),
    ],
)
def test_hours_are_those_of_the_wall_clock(first, second, hours, expected):
    assert wait(first, second, working_hours=hours, time_zone=AMSTERDAM) == expected


def test_holidays_count_no_time(tmp_path):
    (days := tmp_path / "days.txt").write_text("date,name\n2024-12-25,Christmas\n# closed\n2024-12-26..2024-12-27\n")
    week = ("2024-12-23 00:00", "2024-12-30 00:00")
    assert wait(*week, working_hours="Mon-Fri 09:00-17:00", holidays=days) == 16
    assert wait(*week, holidays=[date(2024, 12, 25)]) == 6 * 24
    days.write_text("2024-12-25\n01/02/2024\n")
    with pytest.raises(pmviz.PmvizError, match="line 2"):
        wait(*week, holidays=days)


@pytest.mark.parametrize("hours", ["09:00-17:00", "Mon-Fri", "Mon-Fri 9-9", "M 9-17", "Mon 9-12 Tue 9-12", "Mon 9-25"])
def test_hours_that_are_not_clear_are_refused(hours, files):
    assert run("discover", files / "log.xes", "--working-hours", hours)[0] == 2


def worked(start, end):
    """Minute by minute, on weekdays from 9 to 17 in Amsterdam."""
    minutes = (start + timedelta(minutes=i) for i in range((end - start) // timedelta(minutes=1)))
    local = (minute.astimezone(ZoneInfo(AMSTERDAM)) for minute in minutes)
    return 60 * sum(minute.weekday() < 5 and 9 <= minute.hour < 17 for minute in local)


def test_waits_services_and_durations_are_in_working_time(log):
    cases = [
        case
        for case in tickets()
        if datetime(2023, 10, 24, tzinfo=UTC) <= case.start < datetime(2023, 10, 29, tzinfo=UTC)
    ]
    options = {"where": "@id=" + "|".join(case.id for case in cases), "time_zone": AMSTERDAM}
    options |= {"working_hours": "Mon-Fri 09:00-17:00", "engine": log[-1] if len(log) > 1 else "auto"}
    document = pmviz.discover(log[0], **options)
    waits = sum(worked(a.end, b.start) for case in cases for a, b in pairwise(case.events))
    services = sum(worked(event.start, event.end) for case in cases for event in case.events)
    assert sum(edge["waiting"]["total"] for edge in document.edges if "waiting" in edge) == waits > 0
    assert sum(node["service"]["total"] for node in document.nodes if "service" in node) == services > 0
    assert sum(row["duration"] for row in pmviz.cases(log[0], **options)) == waits + services
    assert b"work h" in pmviz.render(document, measure="mean")


def test_a_year_is_no_unit_of_working_time(files):
    code, _, said = run("cases", files / "log.xes", "--working-hours", "Mon-Fri 9-17", "--where", "@duration>2y")
    assert (code, "working time does not have" in said) == (2, True)


def times_of(document):
    waits = {(edge["source"], edge["target"]): edge.get("waiting") for edge in document.edges}
    return waits | {node["id"]: node.get("service") for node in document.nodes}


def in_view(cases, document):
    """The map of a log that has only what the view shows."""
    shown, rows = {node["id"] for node in document.nodes}, document.fields["view"]["rows"]
    cut = [case._replace(events=[event for event in case.events if event.activity in shown]) for case in cases]
    return pmviz.discover(as_csv([case for case in cut if case.trace in [row["activities"] for row in rows]]))


@pytest.mark.parametrize("view", [{"variants": 3}, {"activities": 60}])
def test_views_keep_means_and_with_case_times_everything(files, view):
    exact = pmviz.filter(pmviz.discover(files / "log.xes", case_times=True), **view)
    expected = times_of(in_view(tickets(), exact))
    assert times_of(exact) == expected
    for name, times in times_of(pmviz.filter(files / "log.xes", **view)).items():
        assert (times or {}).items() <= (expected[name] or {}).items()
        assert ("mean" in (times or {})) == bool(expected[name])


def test_a_variant_has_its_mean_duration(log):
    document, cases = pmviz.discover(log[0]), tickets()
    for variant in document.fields["variants"]:
        durations = [case.duration for case in cases if case.trace == variant["activities"]]
        assert variant["duration"] == pytest.approx(fmean(durations))
    assert document.fields["summary"]["duration"]["median"] == median(case.duration for case in cases)
