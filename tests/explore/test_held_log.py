"""What the explorer computes from a log in memory is what the commands give."""

import csv
import io
import random
from datetime import datetime, timedelta

import msgspec
import pytest

import pmviz
from pmviz.cases.cases import list_cases
from pmviz.document.edge_steps import STEP_KINDS
from pmviz.document.json_text import to_json
from pmviz.explore.loading import Loader
from pmviz.explore.routes import ROUTES
from pmviz.query.spelling import spelled
from pmviz.views.apply import apply_view
from tests.generated import as_csv, process_traces, with_floating
from tests.support import EXAMPLES

NAME = 'a=b <"c">'
VALUES = ["x|y", "<b>bold</b>", "=1", "007", "7", "back\\", '"quoted"', "a->b", "True", "true", "2024-01-01", ""]
TIMES, OF_A_VARIANT = ("waiting", "service"), ("activities", "count", "duration", "case_ids", "sides")
ALL = '"a=b <\\"c\\">"'


def awkward_table():
    """With overlaps, events that have no end, and an attribute whose name and values hold every sign."""
    chance, text = random.Random(1), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["case", "activity", "start", "end", "Resource", NAME, "Amount", "@id"])
    for case, trace in enumerate(process_traces(3, activities=7, cases=150, noise=0.15)):
        time, value = datetime(2023, 11, 1) + timedelta(hours=chance.randrange(3000)), chance.choice(VALUES)
        for activity in trace:
            time += timedelta(seconds=chance.randrange(200_000), milliseconds=chance.randrange(1000))
            end = time + timedelta(minutes=chance.randrange(900)) if chance.random() < 0.7 else ""
            writer.writerow([case, activity, time, end, chance.choice(["Ann", "Bo", ""]), value, case * 3, case % 2])
    return text.getvalue()


def lifecycle_log():
    """Starts and completions, a case without times, one without events, and an attribute of the case."""
    chance, lines = random.Random(2), ["<log>"]
    for case, trace in enumerate([*process_traces(5, activities=6, cases=80, noise=0.1), []]):
        lines.append(f'<trace><string key="concept:name" value="c{case}"/><string key="Resource" value="R{case % 2}"/>')
        time = datetime(2024, 3, 20) + timedelta(hours=7 * case)
        for activity in trace:
            for transition in ["start", "complete"][chance.random() < 0.4 :]:
                time += timedelta(minutes=chance.randrange(2000))
                lines += [
                    f'<event><string key="concept:name" value="{activity}"/>',
                    f'<string key="lifecycle:transition" value="{transition}"/>',
                    f'<date key="time:timestamp" value="{time.isoformat()}Z"/>' * (case != 7),
                    f'<string key="Resource" value="{chance.choice(["Ann", "Bo", ""])}"/></event>',
                ]
        lines.append("</trace>")
    return "".join([*lines, "</log>"])


def shown(document, like):
    """All but the variants' sums of times, and the times that `like` lacks because one of its cases has none."""

    lacks = any("duration" not in variant for variant in like.fields.get("variants", ()))

    def figures(item, twin):
        kept = {name: value for name, value in item.items() if not (lacks and name in TIMES and name not in twin)}
        return kept | {kind: figures(item[kind], twin[kind]) for kind in STEP_KINDS if kind in item}

    def graph(own, other):
        return own | {
            part: [figures(*pair) for pair in zip(own[part], other[part], strict=True)] for part in ("nodes", "edges")
        }

    fields = graph(document.fields, like.fields)
    if "extracted" in fields.get("view", {}):
        fields["view"] = fields["view"] | {
            "extracted": graph(fields["view"]["extracted"], like.fields["view"]["extracted"])
        }
    variants = [{name: each.get(name) for name in OF_A_VARIANT} for each in fields.get("variants", ())]
    return fields | {"variants": variants}


class Opened:
    def __init__(self, path, **reading):
        self.path, self.reading = path, reading
        self.session = Loader(str(path), reading).first_session()
        self.subject = self.session.subject
        self.activities = self.subject.log({}).activities if self.subject.log({}) else []

    def ask(self, route, **body):
        body_type, answer = ROUTES[route]
        return answer(self.session, msgspec.convert(body, body_type))

    def check(self, choice, shape=None):
        shape = shape or {}
        make = pmviz.compare if "split" in choice else pmviz.discover
        expected = apply_view(make(self.path, **self.subject.options_for(choice, shape)), shape)
        assert to_json(self.subject.as_piped(choice, shape)) == to_json(expected)
        found = self.subject.viewed(choice, shape)
        assert shown(found, like=expected) == shown(expected, like=expected)
        return found

    def count(self, **conditions):
        return len(pmviz.cases(self.path, **self.reading, **conditions))


pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("held") / "table.csv"
    path.write_text(awkward_table())
    return Opened(path, case=["case"], activity=["activity"], time=["start"], end=["end"])


@pytest.fixture(scope="module", params=["table", "working time", "lifecycle"])
def log(request, table):
    if request.param == "table":
        return table
    if request.param == "working time":
        hours = {"working_hours": ["Mon-Fri 09:00-17:00"], "time_zone": "Europe/Amsterdam", "case_ids": True}
        return Opened(table.path, **table.reading, **hours)
    path = table.path.with_name("lifecycle.xes")
    path.write_text(lifecycle_log())
    return Opened(path)


def test_conditions(log):
    (first, *_, second), rare = log.subject.document({}).fields["variants"][0]["activities"], log.activities[-1]
    for where in ([], [f"@activity!={rare}"], ["@duration>20h", "@events>=4"], ["@start>=2014-03", "@end!=2024-02"]):
        log.check({"where": where} if where else {})
    log.check({"follows": [(first, second)], "where": ["@id!=3|c3"]})


def test_every_time_is_exact_under_every_view(log):
    first, second, third, *_ = log.activities
    for shape in (
        {"extract": [second]},
        {"filter": {"activities": 60, "paths": 50}},
        {"filter": {"paths": 12.5, "variants": 20}},
        {"filter": {"variants": 9}, "extract": sorted([first, third])},
        {"trace": {"node": first, "direction": "back", "depth": 2}, "extract": [second]},
        {"trace": {"node": third, "direction": "forward", "depth": "all"}, "filter": {"activities": 40}},
    ):
        viewed = log.check({"where": ["@events>1"]}, shape)
        assert all("median" in edge["waiting"] for edge in viewed.edges if "waiting" in edge)


def test_another_share_of_a_simplified_maps_paths(tmp_path):
    steps = [f"Step {i}" for i in range(7)]
    (tmp_path / "log.csv").write_bytes(as_csv(with_floating([steps] * 90 + [steps[::2]] * 9 + [["Rare"]], ["Call"])))
    log = Opened(tmp_path / "log.csv")
    for more in ({}, {"activities": 80, "keep_edges": [["Step 0", "Step 2"]]}):
        view = log.check({}, {"filter": {"simplify": True, "paths": 10, **more}}).fields["view"]
        assert [node["id"] for node in view["extracted"]["nodes"]] == ["Call"] and view["hidden"]["paths"]


def test_a_wait_is_not_taken_from_an_earlier_view_that_shares_one_of_its_ends(tmp_path):
    rows = (
        f"1,{activity},2024-01-01T00:00:{second:02}\n" for activity, second in zip("abcd", (0, 1, 3, 7), strict=True)
    )
    (tmp_path / "log.csv").write_text("case,activity,time\n" + "".join(rows))
    log = Opened(tmp_path / "log.csv")
    for extracted, seconds in (("b", 3), ("bc", 7), ("c", 6)):
        edges = log.check({}, {"extract": list(extracted)}).edges
        assert [edge["waiting"]["median"] for edge in edges if edge.get("bypass")] == [seconds]


def test_a_comparison_and_a_map_by_resource(log):
    log.check({"split": f"@activity={log.activities[-1]}", "names": ["a", "b"]}, {"extract": [log.activities[0]]})
    choice = {"map_by": "Resource", "where": [f"@activity={log.activities[-1]}"]}
    assert not {node["id"] for node in log.check(choice, {"filter": {"activities": 60}}).nodes} & {*log.activities}


def test_the_list_saves_as_the_table_of_cases(log):
    choice = {"where": [f"@activity={log.activities[-2]}"]}
    expected = list_cases(log.path, **log.reading, **choice).written("csv").encode()
    assert log.ask("/save-cases", cases=choice)["content"] == expected


def test_each_bar_has_the_cases_that_its_bounds_keep(log):
    charts = log.ask("/charts", cases={})["charts"]
    for chart in charts["durations"], charts["starts"]:
        bar = max(range(len(chart["all"]) - 1), key=chart["all"].__getitem__)
        low, high = (bound["value"] for bound in chart["bounds"][bar : bar + 2])
        assert log.count(where=[f"{chart['name']}>={low}", f"{chart['name']}<{high}"]) == chart["all"][bar]
        assert sum(chart["all"]) == log.count(where=["@duration>=0s"])


def test_any_name_and_value_can_be_spelled(table):
    found = table.ask("/values", cases={}, attribute=NAME)
    expected = {row[NAME] or "(no value)": row["cases"] for row in pmviz.cases(table.path, by=NAME, **table.reading)}
    assert {row["label"]: row["cases"] for row in found["rows"]} == expected
    assert len(expected) == len(VALUES)
    for row in found["rows"]:
        assert table.check({"where": [f"{found['name']}={row['value']}"]}).fields["summary"]["cases"] == row["cases"]
    all_but_empty = "|".join(map(spelled, VALUES[:-1]))
    assert table.count(where=[f"{ALL}!={all_but_empty}"]) == expected["(no value)"]
    assert table.count(where=[f"{ALL}=7"]) == expected["7"] + expected["007"]
    assert table.check({"where": ['"@id"=1', "Amount<30"]}).fields["summary"]["cases"] == 5


def test_periods(table):
    for unit in ("year", "quarter", "month"):
        rows = table.ask("/values", cases={}, unit=unit)["rows"]
        expected = pmviz.cases(table.path, by=unit, **table.reading)
        assert [(row["label"], row["cases"]) for row in rows] == [(row[unit], row["cases"]) for row in expected]
        assert table.count(where=[f"@start={rows[-1]['value']}"]) == rows[-1]["cases"]


def test_the_condition_of_an_edge_keeps_the_cases_that_the_edge_counts(table):
    view = {"extract": table.activities[:2], "filter": {"activities": 85}}
    request = {"view": view, "anchor": view, "layout": {}, "picture": {}}
    conditions = []
    for edge in table.subject.viewed({}, view).edges:
        having = table.ask("/edge", request=request, edge=[edge["source"], edge["target"]])["offers"][0]
        assert having["cases"] == edge["cases"] == table.count(where=[having["where"]])
        conditions.append(having["where"])
    assert any(text.count("->") == 2 for text in conditions)


def test_the_objects_of_one_type_are_cases():
    shop = Opened(EXAMPLES / "shop-log.json")
    shop.check({})
    shop.check({"model": "dfg"})
    shop.check({"object_types": ["order"], "where": ["@events>2"]}, {"filter": {"activities": 60}})


def test_the_columns_do_not_depend_on_the_engine(table):
    Opened(table.path, **table.reading, engine="duckdb").check(
        {"where": ["Resource=Ann"]}, {"filter": {"activities": 50}}
    )


def test_a_comparison_has_no_dash_for_a_time_that_a_side_never_took():
    log = b"case,activity,start,end\n1,a,2024-01-01,2024-01-02\n1,b,2024-01-05,\n2,a,2024-01-01,\n"
    log += b"2,c,2024-01-03,\n"
    picture = pmviz.render(pmviz.compare(log, split="@id=1", case_times=True), measure="median").decode()
    assert ("1 d | none" in picture, "3 d | none" in picture, "–" in picture) == (True, True, False)


def test_a_log_without_times(tmp_path):
    (tmp_path / "untimed.csv").write_text("case,activity\n1,a\n1,b\n2,a\n2,c\n2,b\n")
    untimed = Opened(tmp_path / "untimed.csv")
    untimed.check({"where": ["@events>1"]}, {"extract": ["c"]})
    assert untimed.ask("/charts", cases={}) == {"charts": None}
    assert [step.get("time") for step in untimed.ask("/case", cases={}, id="2")["steps"]] == [None] * 3
