"""Values of a case, and figures of them, beside what plain Python makes of the same cases."""

import json
from collections import defaultdict
from datetime import timedelta
from statistics import fmean, quantiles
from zoneinfo import ZoneInfo

import pytest

import pmviz as api
from pmviz.cases.cases import list_cases
from pmviz.errors import OptionError, PmvizError
from tests.cases.tickets import tickets
from tests.support import pmviz

CASES = tickets()
A, B, C = list(dict.fromkeys(activity for case in CASES for activity in case.trace))[1:4]
OFFICE = {"working_hours": "Mon-Fri 09:00-17:00", "time_zone": "UTC"}
STEPS = b"""case,activity,time,cost
1,a (x),2024-01-05 16:00,0.1
1,b>=1,2024-01-08 10:00,0.2
2,a (x),2024-03-04 09:00,0.1
2,a (x),2024-03-07 09:00,
3,b>=1,2024-03-04 09:00,
"""


def answer(*arguments, **more):
    return json.loads(pmviz("cases", *arguments, "--format", "json", **more).stdout)


def between(case, first, then, pick=0):
    at = next((i for i, activity in enumerate(case.trace) if activity in first), None) if first else -1
    if at is None:
        return None
    ends = [event.start for event in case.events[at + 1 :] if event.activity in then] if then else [case.end]
    return (ends[pick] - (case.events[at].end if first else case.start)).total_seconds() if ends else None


def service(case):
    return sum((event.end - event.start).total_seconds() for event in case.events if event.activity == A) or None


VALUES = {
    f"@time({A}->{B})": lambda case: between(case, [A], [B]),
    f"@time({A}|{B}->{A}|{C})": lambda case: between(case, [A, B], [A, C]),
    f"@span({A}->{B}|{C})": lambda case: between(case, [A], [B, C], -1),
    f"@time(->{C})": lambda case: between(case, [], [C]),
    f"@time({B}->)": lambda case: between(case, [B], []),
    f"@count({A}|{B})": lambda case: case.trace.count(A) + case.trace.count(B),
    f"@service({A})": service,
    "amount": lambda case: float(case.values("amount")[-1]) if case.values("amount") else None,
}


def test_the_values_of_each_case(log):
    rows = answer(*log, *(word for name in [*VALUES, "@variant"] for word in ("--column", name)))
    for name, value in VALUES.items():
        assert {row["id"]: row[name] for row in rows} == {case.id: value(case) for case in CASES}, name
        assert len({row[name] for row in rows}) > 1
    assert all(row["@variant"] == row["variant"] for row in rows)


def test_a_variant_keeps_its_rank_under_conditions(files):
    ranks = {row["id"]: row["variant"] for row in api.cases(files / "log.xes")}
    kept = api.cases(files / "log.xes", where="@variant=2|5", column="@variant")
    assert {row["id"]: row["@variant"] for row in kept} == {id: rank for id, rank in ranks.items() if rank in (2, 5)}


def test_a_case_without_the_value_meets_only_unequal(files):
    name, times = f"@time({A}->{B})", [between(case, [A], [B]) for case in CASES]
    [row] = api.cases(files / "log.xes", figure=[f"quick=count({name}<=2d)", f"other=count({name}!=1ms)"])
    quick = sum(time is not None and time <= 2 * 86_400 for time in times)
    total = len(CASES)
    assert row == {"cases": total, "with_value": total - times.count(None), "quick": quick, "other": total}
    sides = api.compare(files / "log.xes", split=f"{name}<=2d").fields["sides"]
    assert [side["cases"] for side in sides] == [quick, total - quick]


def test_figures_by_a_period_and_an_attribute(log):
    groups = defaultdict(list)
    for case in CASES:
        for clerk in set(case.values("clerk")):
            groups[f"{case.end.astimezone(ZoneInfo('Asia/Kathmandu')):%G-W%V}", clerk].append(case)
    figures = ["p=p90(@duration)", "late=share(@duration>1w)", "m=mean(@events)", "n=count(@id~7)"]
    flags = [word for figure in figures for word in ("--figure", figure)]
    rows = answer(*log, "--by", "week(@end)", "--by", "clerk", "--time-zone", "Asia/Kathmandu", *flags)
    assert len(rows) == 30 * len({row["week(@end)"] for row in rows}) > len(groups)
    for row in rows:
        cases = groups.pop((row.pop("week(@end)"), row.pop("clerk")), [])
        durations = [case.duration for case in cases]
        assert row == pytest.approx(
            {
                "cases": len(cases),
                "p": quantiles(durations * 2 if len(cases) == 1 else durations, n=10, method="inclusive")[-1]
                if cases
                else None,
                "late": fmean(each > timedelta(7).total_seconds() for each in durations) if cases else None,
                "m": fmean(len(case.trace) for case in cases) if cases else None,
                "n": sum("7" in case.id for case in cases),
            }
        )
    assert not groups


def test_periods_with_no_case_have_their_row_and_can_be_read_back():
    assert [(row["month"], row["cases"]) for row in api.cases(STEPS, by="month")] == [
        ("2024-01", 1),
        ("2024-02", 0),
        ("2024-03", 2),
    ]
    for unit in ("quarter", "week"):
        for row in api.cases(STEPS, by=unit):
            assert api.cases(STEPS, figure=f"n=count(@start={row[unit]})")[0]["n"] == row["cases"]


def test_no_case_is_an_answer():
    flags = ["--figure", "n=count(@events>0)", "--figure", "median(cost)", "--figure", "s=share(cost>0)"]
    assert answer("--where", "@duration>2y", *flags, stdin=STEPS) == [
        {"cases": 0, "n": 0, "median(cost)": None, "s": None}
    ]


def test_names_may_hold_brackets_and_signs():
    figures = ["t=max(@time(a (x)->b>=1))", "n=count(@count(a (x))>=2)", 'q=sum(@count("b>=1"))', "c=sum(cost)"]
    with pytest.warns(UserWarning, match="changes within 1 cases"):
        assert api.cases(STEPS, figure=figures) == [{"cases": 3, "t": 66 * 3600, "n": 1, "q": 2, "c": 0.3}]


@pytest.mark.parametrize("limit", ["3d", "3 work d", "24 work h", "0.6w", "1,440min", "3 days"])
def test_working_time_is_given_in_working_days(limit):
    assert [row["id"] for row in api.cases(STEPS, where=f"@duration={limit}", **OFFICE)] == ["2"]


def test_working_time_is_shown_in_working_days():
    table = list_cases(STEPS, column="@time(a (x)->b>=1)", **OFFICE).written("table").splitlines()
    assert table[1].endswith("2 work h") and "3 work d" in table[2]


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ("late>10%", b"for month=2024-03: late is 50.0%"),
        ("max(@duration)>=2.9d", b"for month=2024-03: max(@duration) is 3 d"),
        ("cases=0", b"for month=2024-02"),
        ("late>0.5", None),
    ],
)
def test_a_limit_names_the_rows_that_meet_it(limit, said):
    flags = ["--by", "month", "--figure", "late=share(@duration>70h)", "--figure", "max(@duration)"]
    result = pmviz("cases", *flags, "--fail-if", limit, stdin=STEPS, expect=3 if said else 0)
    assert result.stdout.count(b"\n") == 4
    assert (result.stderr.count(b"holds"), (said or b"") in result.stderr) == (bool(said), True)


@pytest.mark.parametrize("limit", ["late>10", "median(@duration)>5", "lat>0.1", "late>5d"])
def test_a_limit_that_could_be_misread_is_refused(limit):
    flags = ["--figure", "late=share(@duration>1h)", "--figure", "median(@duration)"]
    assert not pmviz("cases", *flags, "--fail-if", limit, stdin=STEPS, expect=2).stdout


@pytest.mark.parametrize(
    ("figure", "character"),
    [
        ("x=avg(@duration)", 3),
        ("mean(@duration", 15),
        ("mean(@duration)>5", 16),
        ("p101(@duration)", 1),
        ("share(@duration>5)", 7),
        ("mean(@time(a))", 6),
        ("mean(@first)", 6),
        ("mean(@deviations)", 6),
        ("mean", 5),
        ("=cases", 1),
        ("__import__('os').getcwd()", 1),
    ],
)
def test_a_malformed_figure_is_pointed_at(figure, character):
    with pytest.raises(OptionError, match=f"character {character}:") as raised:
        api.cases(STEPS, figure=figure)
    assert raised.value.hint.splitlines()[:2] == [f"  {figure}", " " * (character + 1) + "^"]


def test_what_the_log_lacks_is_named(files):
    for figure, said in [("mean(@count(nothing))", "no activity"), ("mean(clerk)", "holds no numbers")]:
        with pytest.raises(PmvizError, match=said):
            api.cases(files / "log.xes", figure=figure)


def test_deviations_serve_like_any_value():
    model = api.discover(b"case,activity,time\n1,a (x),2024-01-01\n1,b>=1,2024-01-02\n", model="petri")
    rows = api.cases(STEPS, against=model, column="@skipped")
    assert [(row["deviations"], row["@skipped"]) for row in rows] == [(0, None), (2, "b>=1"), (1, "a (x)")]
    rows = api.cases(STEPS, against=model, by="@deviations", figure="n=count(@extra=a (x))")
    assert [list(row.values()) for row in rows] == [[0, 1, 0], [1, 1, 0], [2, 1, 1]]
    for option in ("column", "by"):
        with pytest.raises(OptionError, match="needs a model"):
            api.cases(STEPS, **{option: "@skipped"})


def test_figures_of_the_objects_of_one_type(files):
    [row] = api.cases(files / "log.json", object_types="ticket", figure=f"n=sum(@count({A}))")
    assert row["n"] == sum(case.trace.count(A) for case in CASES)


def test_a_number_with_two_meanings_needs_the_decimal_mark():
    table = b'case,activity,time,cost\n1,a,2024-01-01,"1,200"\n2,a,2024-01-01,3\n'
    with pytest.raises(PmvizError, match=r"1200 or 1\.200"):
        api.cases(table, figure="sum(cost)")
    assert [api.cases(table, figure="s=sum(cost)", decimal=mark)[0]["s"] for mark in ".,"] == [1203, 4.2]


def test_a_terminal_gets_bars():
    lines = list_cases(STEPS, by="month", figure="cases").written("table", with_bars=True).splitlines()
    assert [line.count("█") for line in lines[1:]] == [5, 0, 10]


def test_activities_that_look_alike_are_reported():
    assert b"look alike" in pmviz("cases", stdin=STEPS + b"3,A (x),2024-03-05 09:00,\n").stderr
