"""Changing the events gives what a file with those changes gives."""

import json
from datetime import timedelta
from itertools import groupby

import pytest

import pmviz as api
from pmviz.errors import OptionError
from tests.cases.tickets import as_csv, tickets
from tests.support import pmviz

FIRST, SECOND, THIRD = list(dict.fromkeys(activity for case in tickets() for activity in case.trace))[:3]
GAP = timedelta(hours=60)


def renamed(case):
    names = {FIRST: SECOND, THIRD: FIRST}
    return [case._replace(events=[e._replace(activity=names.get(e.activity, e.activity)) for e in case.events])]


def sessions(case):
    found = [[]]
    for event in case.events:
        if found[-1] and event.start - found[-1][-1].end > GAP:
            found.append([])
        found[-1].append(event)
    return [case._replace(id=f"{case.id}#{number}", events=events) for number, events in enumerate(found, 1)]


def dropped(case):
    events = [event for event in case.events if event.activity != FIRST]
    return [case._replace(events=events)] if events else []


def merged(case):
    runs = [list(run) for _, run in groupby(case.events, lambda event: event.activity)]
    values = [{name: value for event in run for name, value in event.attributes.items()} for run in runs]
    events = [run[0]._replace(end=run[-1].end, attributes=own) for run, own in zip(runs, values, strict=True)]
    return [case._replace(events=events)]


FLAGS = {
    renamed: ["--rename", f"{FIRST}={SECOND}", "--rename", f"{THIRD}={FIRST}"],
    sessions: ["--session-gap", "60h"],
    dropped: ["--drop-activity", FIRST],
    merged: ["--merge-repeats"],
}


def the_map(*arguments, stdin=b""):
    document = json.loads(pmviz("discover", *arguments, "--case-ids", stdin=stdin).stdout)
    return {name: document[name] for name in ("nodes", "edges", "variants", "summary")}


@pytest.mark.parametrize("changes", [[sessions], [renamed, merged], list(FLAGS)])
def test_changes_give_the_map_of_the_changed_file(log, changes):
    cases = tickets()
    for change in changes:
        cases = [new for case in cases for new in change(case)]
    flags = [word for change in reversed(changes) for word in FLAGS[change]]
    assert the_map(*log, *flags) == the_map(stdin=as_csv(cases))


def test_conditions_see_the_changed_events(log):
    cases = [new for case in tickets() for each in renamed(case) for new in dropped(each)]
    found = pmviz("cases", *log, *FLAGS[renamed], *FLAGS[dropped], "--where", "amount>50", "--format", "json")
    expected = {case.id for case in cases if any(float(amount) > 50 for amount in case.values("amount"))}
    assert {row["id"] for row in json.loads(found.stdout)} == expected


def test_merged_events_are_read_back_to_the_same_map(log):
    flags = [*FLAGS[renamed], "--merge-repeats"]
    assert the_map(stdin=pmviz("cases", *log, *flags, "--events").stdout) == the_map(*log, *flags)


def table(*activities):
    rows = (f"1,{activity},2024-01-01 10:{minute:02}\n" for minute, activity in enumerate(activities))
    return ("case,activity,time\n" + "".join(rows)).encode()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"rename": "Permit *=*"}, ["sent by A", "paid by B", "a=b", "[x]*"]),
        ({"rename": {"* * by *": "*: *"}}, ["Permit: sent", "Permit: paid", "a=b", "[x]*"]),
        ({"rename": ['"a=b"=c', '"[x]*"=d*', "*=e"]}, ["e", "e", "c", "d*"]),
        ({"rename": "Permit*=P", "merge_repeats": True}, ["P", "a=b", "[x]*"]),
        ({"keep_activity": ["Permit*", "[x]*"], "drop_activity": "*B"}, ["Permit sent by A", "[x]*"]),
    ],
)
def test_patterns(options, expected):
    document = api.discover(table("Permit sent by A", "Permit paid by B", "a=b", "[x]*"), **options)
    assert document.fields["variants"][0]["activities"] == expected


@pytest.mark.parametrize(
    "options",
    [{"rename": rule} for rule in ("a", "a=", "a=b=c", "a*=**", ["a=b", "a=c"], 5)]
    + [{"session_gap": gap} for gap in ("30", "0s", "1 work h")],
)
def test_malformed_changes_are_refused(options):
    with pytest.raises(OptionError, match=r"--rename|--session-gap"):
        api.discover(table("a"), **options)


def test_a_rule_that_fits_nothing_is_reported():
    assert b"'Pay' fits no activity" in pmviz("discover", "--drop-activity", "Pay", stdin=table("pay")).stderr
    assert b"no event is left" in pmviz("discover", "--keep-activity", "Pay", stdin=table("pay"), expect=1).stderr
    document = pmviz("discover", stdin=table("a")).stdout
    assert b"--rename needs" in pmviz("discover", "--rename", "a=b", stdin=document, expect=1).stderr


def test_a_session_goes_on_while_any_step_is_under_way():
    rows = "case,activity,start,end\n" + "".join(
        f"1,{name},2024-01-01 {start}:00,2024-01-01 {end}:00\n"
        for name, start, end in [("a", 10, 16), ("b", 11, 12), ("c", 17, 18), ("d", 20, 21)]
    )
    found = api.cases(rows.encode(), session_gap="1h")
    assert [(row["id"], row["events"]) for row in found] == [("1#1", 3), ("1#2", 1)]


def test_an_object_centric_log_is_changed_too(files):
    flags = ["--rename", "*=x *", "--drop-activity", f"x {FIRST}"]
    expected = {f"x {activity}" for case in tickets() for activity in case.trace if activity != FIRST}
    for more in (["--model", "dfg"], ["--object-type", "ticket", "--merge-repeats"]):
        nodes = json.loads(pmviz("discover", files / "log.json", *flags, *more).stdout)["nodes"]
        assert {node["id"] for node in nodes if node["kind"] == "activity"} == expected
    assert b"needs cases" in pmviz("discover", files / "log.json", "--merge-repeats", expect=1).stderr


def test_activities_are_renamed_before_a_model_is_checked():
    model = api.discover(table("a", "b"), model="petri")
    assert api.check(table("a", "B"), against=model, rename="B=b").fields["conformance"]["cost"] == 0


@pytest.mark.parametrize("command", [["discover"], ["compare", "--split", "urgent=true"]])
def test_the_document_records_the_changes_and_its_picture_mentions_them(files, command):
    document = pmviz(*command, files / "log.csv", "--keep-activity", "x", "--rename", f"{FIRST}=x").stdout
    assert json.loads(document)["event_changes"] == {"rename": [[FIRST, "x"]], "keep_activity": ["x"]}
    assert b"Events were changed" in pmviz("render", stdin=document).stdout
