"""The time views, the captions about the log, and the counts on nets."""

import json
import re

import pytest

import pmviz
from pmviz.document.checks import checked
from pmviz.render.graph.measures.totals import with_totals
from pmviz.text.figures import duration_text
from pmviz.themes.theme import LIGHT
from tests.render.test_exploration import having
from tests.render.test_svg import group, picture, texts

DAY = 86_400
WORKING = {"hours": ["Mon-Fri 09:00-17:00"], "time_zone": "Europe/Amsterdam", "holidays": ["2024-12-25"]}


def timed_map(**more):
    """The step to Pay is common, and the step to Sue is rare and slow. It has no totals, as older documents."""

    def step(target, count, mean):
        waiting = {"mean": mean * DAY, "min": DAY, "max": 2 * mean * DAY}
        return {"source": "Fine", "target": target, "label": f"{count:,}", "frequency": count, "waiting": waiting}

    nodes = [{"id": id, "kind": "activity", "frequency": n} for id, n in (("Fine", 1003), ("Pay", 1000), ("Sue", 3))]
    variants = [
        {"activities": ["Fine", "Pay"], "count": 1000, "waits": [10_000 * DAY], "duration": 10 * DAY},
        {"activities": ["Fine", "Sue"], "count": 3, "waits": [600 * DAY], "duration": 200 * DAY},
    ]
    edges = [step("Pay", 1000, 10), step("Sue", 3, 200)]
    return checked({"kind": "dfg", "nodes": nodes, "edges": edges, "variants": variants, **more})


def line(root, index):
    return group(root, "edge", index).find("{*}path")


def scene(document):
    return json.loads(re.search(r'id="scene">(.*?)</script>', pmviz.render(document, format="html").decode())[1])[
        "scene"
    ]


@pytest.mark.parametrize(
    ("measure", "labels", "darkest"),
    [
        ("mean", {"10 d", "200 d"}, 1),
        ("total", {"27 y", "1.6 y"}, 0),
        ("min", {"1 d"}, 0),
        ("max", {"20 d", "400 d"}, 1),
    ],
)
def test_colour_shows_the_time_and_width_the_frequency(measure, labels, darkest):
    root, plain = picture(timed_map(), measure=measure), picture(timed_map())
    assert set(texts(having(root, "edge-labels")[0])) == labels
    assert line(root, darkest).get("stroke") == LIGHT.slow_line
    assert [line(root, i).get("stroke-width") for i in (0, 1)] == [line(plain, i).get("stroke-width") for i in (0, 1)]
    assert "Width: frequency" in texts(root)
    assert bool(having(root, "bottlenecks")) == (measure == "total")


def test_the_bottleneck_is_marked_and_named():
    root = picture(timed_map(), measure="total")
    assert [band.get("d") for band in having(root, "bottlenecks")[0]] == [line(root, 0).get("d")]
    assert "Fine → Pay waits most: 27 years in all." in texts(root)
    assert ["total waiting", "27 years"] in scene(timed_map())["edges"][0]["facts"]


def test_a_total_is_not_made_up_from_the_mean_of_some_cases():
    document = timed_map()
    del document.fields["variants"][1]["waits"]
    document.fields["variants"][0]["services"] = [0, 500]
    document.nodes[1]["service"] = {"mean": 50}  # Only ten of the events have one.
    totalled = with_totals(document)
    assert [edge["waiting"].get("total") for edge in totalled.edges] == [10_000 * DAY, None]
    assert totalled.nodes[1]["service"]["total"] == 500
    assert any("discover --case-times" in text for text in texts(picture(document, measure="total")))


@pytest.mark.parametrize(
    ("seconds", "plain", "working"),
    [
        (1800, "30 min", "30 min"),
        (45_664, "13 h", "13 work h"),
        (2 * DAY, "2 d", "48 work h"),
        (999.7 * 365.25 * DAY, "1,000 y", "8,763,370 work h"),
        (30_156_648.75 * DAY, "82,564 y", "723,759,570 work h"),
    ],
)
def test_long_times_are_written_in_digits(seconds, plain, working):
    assert (duration_text(seconds), duration_text(seconds, working=True)) == (plain, working)


def test_working_time_is_never_in_days():
    document = timed_map(working_time=WORKING)
    root = picture(document, measure="mean", view="both")
    assert {"240 work h", "Mon-Fri 09:00-17:00, Europe/Amsterdam, 1 holiday."} <= set(texts(root))
    in_days = r"\d[kM]? (d|y|years)\b"
    assert re.search(in_days, json.dumps(scene(timed_map())))
    assert not re.search(in_days, " ".join(root.itertext()) + json.dumps(scene(document)))


def test_rows_show_their_mean_duration():
    root = picture(timed_map(), view="timeline")
    assert "Mean duration" in texts(root)
    assert ["10 d" in texts(row) for row in having(root, "row")] == [True, False]
    assert [row["duration"] for row in scene(timed_map())["rows"]] == ["10 d", "200 d"]


@pytest.mark.parametrize("view", ["graph", "timeline"])
def test_conditions_are_named(view):
    conditions = {"where": ["a<b&c", "note~" + "long " * 900], "follows": [["Fine", "Pay"]], "of_cases": 150_370}
    document = timed_map(conditions=conditions, summary={"cases": 1003, "events": 2006})
    root = picture(document, view=view)
    said = " ".join(texts(root))
    assert "Cases whose a is under b&c and whose note contains “long long" in said
    assert "…” and in which “Fine” is later followed by “Pay”: 1,003 of 150,370." in said
    assert int(root.get("width")) < 700
    assert list(scene(document)["figures"][0]) == ["Cases", "1,003 of 150,370"]


def test_a_net_shows_its_counts_apart_from_its_inscriptions():
    nodes = [
        {"id": "p", "kind": "place"},
        {"id": "t", "kind": "transition", "frequency": 1200},
        {"id": "q", "kind": "place"},
    ]
    edges = [
        {"source": "p", "target": "t", "frequency": 1200},
        {"source": "t", "target": "q", "frequency": 2400, "weight": 2, "label": "2"},
    ]
    document = checked({"nodes": nodes, "edges": edges, "replay": {"unit": "case", "fitting": 1200, "unfit": 34}})
    root = picture(document)
    assert texts(group(root, "node", 1)) == ["t", "1,200"]
    assert texts(having(root, "edge-labels")[0]) == ["1,200", "2", "tokens: 2,400"]
    assert "Arcs count only the 1,200 of 1,234 cases that fit the net." in texts(root)
    assert all("label_at" in edge for edge in pmviz.layout(document).edges)
