"""Edges that also stand for steps over activities that are out of view."""

import json
from collections import defaultdict
from itertools import pairwise
from statistics import mean, median

import pytest

import pmviz
from pmviz.document.json_text import to_json
from pmviz.themes.theme import LIGHT
from tests.comparison.logs import LARGE, SMALL, as_table, by_key
from tests.support import pmviz as run
from tests.views.pictures import Picture, scene_of

HOUR = 3600


def case(**hours):
    return [(activity, hour * HOUR, hour * HOUR) for activity, hour in hours.items()]


# From a to c, three cases wait an hour, and two take ten hours over x. The longest direct waits are from c to d.
SHOP = as_table(one=[case(a=0, c=1, d=3)] * 3 + [case(a=0, x=5, c=10, d=12)] * 2)
BOTH = as_table(small=SMALL, large=LARGE)


@pytest.fixture(scope="module", params=["hidden", "extracted"])
def shop(request):
    return pmviz.filter(SHOP, activities=75) if request.param == "hidden" else pmviz.extract_node(SHOP, "x")


def plainly(cases, left_out):
    """For each edge and kind of step, the waits of each case that has such a step."""
    found = defaultdict(list)
    for events in cases:
        own = defaultdict(list)
        kept = [(i, *event) for i, event in enumerate(events) if event[0] not in left_out]
        for (i, source, _, end), (j, target, start, _) in pairwise(kept):
            own[source, target, "direct_steps" if j == i + 1 else "indirect_steps"].append(start - end)
        for key, waits in own.items():
            found[key].append(waits)
    return found


def assert_figures(figures, cases, names):
    waits = [wait for own in cases for wait in own]
    assert (figures["frequency"], figures["cases"]) == (len(waits), len(cases))
    for name in names if waits else ():
        right = {"mean": mean, "median": median, "min": min, "max": max, "total": sum}[name](waits)
        assert figures["waiting"][name] == pytest.approx(right)


@pytest.mark.parametrize("source", ["log", "sums", "case times"])
def test_both_kinds_of_step_have_their_own_figures(source):
    given = BOTH if source == "log" else pmviz.discover(BOTH, case_times=source == "case times")
    shown, right = pmviz.extract_node(given, "b", "d"), plainly(SMALL + LARGE, "bd")
    joined = {key[:2] for key in right if key[2] == "indirect_steps"}
    assert len(joined) > 3
    for key, edge in by_key(shown).items():
        if len(key) == 2 and "__end__" not in key:
            assert ("indirect_steps" in edge) == (key in joined)
    for ends in joined:
        edge = by_key(shown)[ends]
        every = ("mean", "median", "min", "max", "total")
        assert_figures(edge["direct_steps"], right[*ends, "direct_steps"], every)
        known = ("mean", "total") if source == "sums" else every
        assert_figures(edge["indirect_steps"], right[*ends, "indirect_steps"], known)


def test_a_trace_tells_the_kinds_apart_too():
    edge = by_key(pmviz.trace(pmviz.extract_node(SHOP, "x"), "c", depth=1))["a", "c"]
    assert [edge[kind]["waiting"]["total"] for kind in ("direct_steps", "indirect_steps")] == [3 * HOUR, 20 * HOUR]


def test_a_figure_that_includes_indirect_steps_is_marked_and_explained(shop):
    note = "* The edge includes steps over activities that are out of view."
    for measure, figures in (("frequency", ["5*", "5"]), ("cases", ["5*", "5"]), ("mean", ["4.6 h*", "2 h"])):
        picture = Picture(shop, measure=measure)
        assert [picture.label("a", "c"), picture.label("c", "d")] == figures
        assert note in picture.texts("legend")
    assert picture.tooltip("a", "c")[-2:] == [
        "direct: 3 times in 3 cases, mean 1 h, median 1 h, least 1 h, most 1 h, total 3 h",
        "indirect: 2 times in 2 cases, mean 10 h, median 10 h, least 10 h, most 10 h, total 20 h",
    ]
    assert note not in Picture(pmviz.discover(SHOP)).texts()
    assert b"1 of the edges have steps over" in run("inspect", stdin=to_json(shop)).stdout


def test_the_bottleneck_is_among_the_direct_steps(shop):
    picture = Picture(shop, measure="total")
    assert "Of the direct steps in view, c → d waits most: 10 h in all." in picture.texts("legend")
    assert picture.label("a", "c") == "23 h*"
    assert picture.line("c", "d")[0] == LIGHT.slow_line != picture.line("a", "c")[0]
    scene = scene_of(shop)
    waits = [(wait["source"], wait["target"], wait["frequency"], wait["text"]) for wait in scene["waits"]["total"]]
    assert (waits[0], waits[-1]) == (("c", "d", 5, "10 h"), ("a", "c", 3, "3 h"))
    [facts] = (dict(edge["facts"]) for edge in scene["edges"] if edge.get("has_indirect"))
    assert (facts["direct"][:7], facts["indirect"][:7]) == ("3 times", "2 times")


@pytest.mark.parametrize("measure", ["cases", "median", "total"])
def test_hiding_an_activity_changes_no_figure_that_is_compared(measure):
    def table(document):
        written = run("compare", "--format", "json", "--measure", measure, stdin=to_json(document)).stdout
        return {(row["source"], row["target"]): row for row in json.loads(written)["differences"]}

    compared = pmviz.compare(BOTH, split="team=small", case_times=True)
    shown = pmviz.extract_node(compared, "b")
    whole, rows = table(compared), table(shown)
    for key, row in rows.items():
        own = {name: value for name, value in row.items() if "indirect" not in name}
        assert own | {"p_adjusted": 0, "significant": 0} == whole[key] | {"p_adjusted": 0, "significant": 0}
    over_b = [plainly(side, "b")["a", "c", "indirect_steps"] for side in (SMALL, LARGE)]
    assert [rows["a", "c"][f"{side}_indirect_cases"] for side in ("first", "second")] == list(map(len, over_b))
    for figures, cases in zip(by_key(shown)["a", "c"]["indirect_steps"]["sides"], over_b, strict=True):
        assert_figures(figures, cases, ("median", "total"))
    before, after = Picture(compared, measure=measure), Picture(shown, measure=measure)
    assert after.label("a", "c") == before.label("a", "c") + "*"
    assert by_key(shown)["a", "e"]["bypass"]
    assert after.label("a", "e") is None


@pytest.mark.parametrize("is_comparison", [False, True])
def test_the_view_of_an_older_release_is_undone_whole(is_comparison):
    whole = pmviz.compare(BOTH, split="team=small") if is_comparison else pmviz.discover(BOTH)
    old = pmviz.extract_node(whole, "b")
    for edge in (edge for edge in old.edges if "indirect_steps" in edge):
        del edge["direct_steps"], edge["indirect_steps"]
        edge["label"] = "28% | 50%" if is_comparison else edge["label"]
    assert pmviz.extract_node(old, restore="b") == whole
