"""Each condition keeps the cases that plain Python finds, in every format and engine."""

import json
from datetime import UTC, date, datetime
from itertools import cycle
from statistics import fmean, median
from zoneinfo import ZoneInfo

import pytest

import pmviz
from pmviz.query import case_values
from tests.cases.tickets import tickets
from tests.formats.running import run

CASES = tickets()
FIRST, SECOND = CASES[0].trace[:2]
LAST = CASES[0].trace[-1]
ACTIVITIES = sorted({name for case in CASES for name in case.trace})
RARE = min(ACTIVITIES, key=lambda name: sum(name in case.trace for case in CASES))
LENGTHS = [len(case.trace) for case in CASES]
DAY = CASES[7].start.date()


def amounts(case):
    return list(map(float, case.values("amount")))


CONDITIONS = {
    "sales region=North": lambda case: "North" in case.values("sales region"),
    " sales region != North|South ": lambda case: not {"North", "South"} & {*case.values("sales region")},
    "sales region=R&D 'x'; --": lambda case: "R&D 'x'; --" in case.values("sales region"),
    "sales region~th": lambda case: "th" in case.attributes["sales region"],
    "clerk=clerk 7": lambda case: "clerk 7" in case.values("clerk"),
    "clerk!=clerk 7": lambda case: "clerk 7" not in case.values("clerk"),
    "amount=10": lambda case: 10 in amounts(case),
    "amount>99.5": lambda case: any(amount > 99.5 for amount in amounts(case)),
    "amount<=9": lambda case: any(amount <= 9 for amount in amounts(case)),
    "amount<-1": lambda case: -5 in amounts(case),
    "urgent=True": lambda case: "true" in case.values("urgent"),
    "urgent!=true": lambda case: "true" not in case.values("urgent"),
    "urgent=": lambda case: not case.values("urgent"),
    "due<2024-01-01": lambda case: date.fromisoformat(case.attributes["due"]).year < 2024,
    "due=2024-02": lambda case: case.attributes["due"].startswith("2024-02"),
    "@id=T7|T70": lambda case: case.id in ("T7", "T70"),
    "@id~T1": lambda case: "T1" in case.id,
    "@events>=5": lambda case: len(case.events) >= 5,
    f"@start={DAY}": lambda case: case.start.date() == DAY,
    f"@start<={DAY}": lambda case: case.start.date() <= DAY,
    f"@start>{DAY}": lambda case: case.start.date() > DAY,
    "@end<2024-01-15 12:00": lambda case: case.end < datetime(2024, 1, 15, 12, tzinfo=UTC),
    "@duration>7d": lambda case: case.duration > 7 * 86_400,
    "@duration<=100h": lambda case: case.duration <= 360_000,
    f"@first={FIRST}": lambda case: case.trace[0] == FIRST,
    f"@last!={LAST}": lambda case: case.trace[-1] != LAST,
    f"@activity={RARE}": lambda case: RARE in case.trace,
    f"@activity!={RARE}": lambda case: RARE not in case.trace,
}


def kept_by(*arguments):
    code, output, said = run("discover", *arguments, "--case-ids")
    assert code == 0, said
    document = json.loads(output)
    return {id for variant in document["variants"] for id in variant["case_ids"]}, document


def with_readers(rows):
    """Every reader delivers the same columns to the same code for conditions. So the rows take turns at the readers."""
    return [(way, *row) for way, row in zip(cycle(["python", "duckdb", "xes"]), rows)]


@pytest.mark.parametrize(("log", "condition"), with_readers(zip(CONDITIONS)), indirect=["log"])
def test_a_condition_keeps_whole_cases(log, condition):
    expected = list(filter(CONDITIONS[condition], CASES))
    assert 0 < len(expected) < len(CASES)
    ids, document = kept_by(*log, "--where", condition)
    assert ids == {case.id for case in expected}
    assert document["conditions"] == {"where": [condition.strip()], "of_cases": len(CASES)}
    summary, durations = document["summary"], [case.duration for case in expected]
    assert (summary["cases"], summary["events"]) == (len(expected), sum(len(case.events) for case in expected))
    assert datetime.fromisoformat(summary["start"]) == min(case.start for case in expected)
    assert datetime.fromisoformat(summary["end"]) == max(case.end for case in expected)
    figures = {"mean": fmean(durations), "median": median(durations), "min": min(durations), "max": max(durations)}
    assert summary["duration"] == pytest.approx(figures)


@pytest.mark.parametrize("condition", ["sales region=North", "amount>99.5", "clerk!=clerk 7", "@id~T1"])
def test_an_object_is_a_case_with_its_attributes(files, condition):
    ids, _ = kept_by(files / "log.json", "--object-type", "ticket", "--where", condition)
    assert ids == {case.id for case in CASES if CONDITIONS[condition](case)}


def test_all_conditions_must_hold_and_different_events_may_meet_them(log):
    chosen = ["amount>99.5", "amount<=9", "@id~T1", "urgent!=true"]
    ids, _ = kept_by(*log, *(word for condition in chosen for word in ("--where", condition)))
    assert ids == {case.id for case in CASES if all(CONDITIONS[condition](case) for condition in chosen)} != set()


@pytest.mark.parametrize("pair", [(FIRST, LAST), (SECOND, FIRST)])
def test_follows_is_at_any_time_after(log, pair):
    ids, document = kept_by(*log, "--follows", *pair)
    expected = {
        case.id
        for case in CASES
        if any(a == pair[0] and pair[1] in case.trace[i + 1 :] for i, a in enumerate(case.trace))
    }
    assert (ids, document["conditions"]["follows"]) == (expected, [list(pair)])


def test_a_bare_date_is_a_day_of_the_time_zone(log):
    zone = ZoneInfo("Pacific/Kiritimati")
    day = next(case.start.astimezone(zone).date() for case in CASES if case.start.hour > 10)
    expected = {case.id for case in CASES if case.start.astimezone(zone).date() == day}
    assert expected != {case.id for case in CASES if case.start.date() == day}
    assert kept_by(*log, "--where", f"@start={day}", "--time-zone", zone.key)[0] == expected


@pytest.mark.parametrize(
    ("log", "condition", "code", "words"),
    with_readers(
        [
            ("sales regoin=North", 1, "'sales region'"),
            ("clerks!=clerk 7", 1, "'clerk'"),
            ("sales region=north", 1, "exist include 'North'"),
            ("amount>5000", 1, "from -5 to 1000"),
            ("@duration>900d", 1, "@duration runs from"),
            ("@events>900", 1, f"@events runs from {min(LENGTHS)} to {max(LENGTHS)}."),
            ("@start>2999", 1, f"@start runs from {min(case.start for case in CASES).year}-"),
            (f"@activity!={RARE}x", 1, repr(RARE)),
            ("@duraton>1d", 2, "'@duration'"),
            ("@duration>30", 2, "a number and a unit"),
            ("@start>01/02/2024", 2, "needs a date"),
            ("amount>many", 2, "a number or a date"),
            ("amount=>5", 2, "wrong way round"),
            ("amount", 2, "not a condition"),
        ]
    ),
    indirect=["log"],
)
def test_a_condition_that_cannot_be_meant_is_refused(log, condition, code, words):
    found = run("discover", *log, "--where", condition)
    assert (found[0], found[1], words in found[2]) == (code, b"", True), found[2]


def test_conditions_that_exclude_each_other_say_what_each_keeps(log):
    said = run("discover", *log, "--where", "sales region=North", "--where", "sales region=South")[2]
    assert f"'sales region=North' {sum(map(CONDITIONS['sales region=North'], CASES))}" in said


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_a_number_with_two_meanings_stops_only_where_they_differ(engine):
    table = b'case,activity,time,price\n1,a,2024-01-01,"1,200"\n1,b,2024-01-02,\n2,a,2024-01-01,"0,5"\n'
    assert pmviz.discover(table, where="price>1", engine=engine).fields["summary"]["cases"] == 1
    with pytest.raises(pmviz.PmvizError, match=r"1200 or 1\.200"):
        pmviz.discover(table, where="price>100", engine=engine)


def test_conditions_are_never_passed_over(files):
    with pytest.raises(pmviz.PmvizError, match="needs the cases of a log"):
        pmviz.discover(pmviz.discover(files / "log.xes"), where="amount>1")
    with pytest.raises(pmviz.PmvizError, match="--object-type"):
        pmviz.discover(files / "log.json", where="amount>1")


def test_the_picture_says_which_cases_it_shows(files):
    picture = pmviz.render(pmviz.discover(files / "log.xes", where="amount>99.5")).decode()
    assert f"amount is over 99.5: {sum(map(CONDITIONS['amount>99.5'], CASES))} of {len(CASES)}." in picture


STEPS = b"""case,activity,time,who
1,a,2024-01-01,Ann
1,b,2024-01-02,Bo
2,a,2024-01-01,Ann
2,x,2024-01-03,
2,b,2024-01-06,Bo
3,x,2024-01-01,Bo
3,a,2024-01-02,Ann
3,c->d,2024-01-05,Bo
"""


@pytest.mark.parametrize(
    ("condition", "ids"),
    [
        ("@step=a->b", "1"),
        ("@step!=a->b", "23"),
        ("@step=a->x->b", "12"),
        ("@step=->a", "12"),
        ("@step=->x->a", "123"),
        ("@step=b->", "12"),
        ('@step=a->b|"c->d"', "13"),
    ],
)
def test_a_condition_on_a_step(condition, ids):
    assert "".join(case["id"] for case in pmviz.cases(STEPS, where=[condition])) == ids


def test_a_map_by_an_attribute_keeps_the_steps_and_goes_by_activities():
    document = pmviz.discover(STEPS, map_by="who", where=["@activity=x"])
    assert [variant["activities"] for variant in document.fields["variants"]] == [
        ["Ann", "(no who)", "Bo"],
        ["Bo", "Ann", "Bo"],
    ]
    waits = {(edge["source"], edge["target"]): edge["waiting"]["total"] for edge in document.edges if "waiting" in edge}
    days = {("Ann", "(no who)"): 2, ("(no who)", "Bo"): 3, ("Bo", "Ann"): 1, ("Ann", "Bo"): 3}
    assert waits == {pair: count * 86_400 for pair, count in days.items()}


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_text_among_numbers_meets_no_comparison_and_is_named(engine):
    table = b"case,activity,time,amount\n1,A,2024-01-13,20\n2,A,2024-01-13,plenty\n3,A,2024-01-13,5\n"
    with pytest.warns(UserWarning, match="such as 'plenty', meet no comparison"):
        assert pmviz.discover(table, where=["amount>10"], engine=engine).fields["summary"]["cases"] == 1


def test_an_activity_follows_itself_only_if_it_occurs_twice():
    log = b"case,activity\nonce,a\nonce,b\ntwice,a\ntwice,b\ntwice,a\n"
    assert [case["id"] for case in pmviz.cases(log, follows=[("a", "a")])] == ["twice"]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("condition", "kept"),
    [("@duration<1h", ["timed"]), ("@start<2030", ["timed"]), ("@end<=2030", ["timed"]), ("@duration!=0s", ["not"])],
)
def test_a_case_without_times_meets_only_a_negation(condition, kept):
    event = '<event><string key="concept:name" value="a"/>{}</event>'
    cases = {
        "timed": event.format('<date key="time:timestamp" value="2024-01-01T00:00:00Z"/>'),
        "not": event.format(""),
    }
    log = "".join(f'<trace><string key="concept:name" value="{id}"/>{events}</trace>' for id, events in cases.items())
    assert [case["id"] for case in pmviz.cases(f"<log>{log}</log>".encode(), where=[condition])] == kept


def test_numbers_that_floats_cannot_tell_apart_are_compared_exactly():
    log = b"case,activity,n\n1,a,9007199254740992\n2,a,9007199254740993\n3,b,9007199254740994.5\n3,a,\n"
    assert [case["id"] for case in pmviz.cases(log, where=["n>9007199254740992"])] == ["2", "3"]


def test_a_new_value_of_a_case_takes_one_entry(monkeypatch, files):
    """This is the recipe of docs/architecture.md."""
    different = case_values.activities_of
    repeats = case_values.Quantity("Repeats", "count", lambda log: log.steps.lengths - different(log).counts(log))
    monkeypatch.setitem(case_values.QUANTITIES, "@repeats", repeats)
    counts = {case.id: len(case.trace) - len(set(case.trace)) for case in CASES}
    assert kept_by(files / "log.xes", "--where", "@repeats>=2")[0] == {id for id in counts if counts[id] >= 2} != set()
    said = run("compare", files / "log.csv", "--split", "@repeats>99")[2]
    assert f"@repeats runs from 0 to {max(counts.values())}." in said
