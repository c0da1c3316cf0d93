"""A trace through cases that keep repeating its activity."""

import random
from collections import Counter

import pytest

import pmviz
from pmviz.document.json_text import to_json
from tests.generated import as_csv
from tests.views.pictures import Picture, scene_of


def frequencies(document):
    return {(edge["source"], edge["target"]): edge["frequency"] for edge in document.edges}


@pytest.mark.parametrize("direction", ["back", "forward"])
@pytest.mark.parametrize("depth", [1, 2, 5, "all"])
def test_stretches_that_overlap_count_each_step_once(direction, depth):
    chance = random.Random(1)
    traces = [chance.choices("abcx", k=chance.randrange(1, 15)) for _ in range(30)]
    right, reach = Counter(), 99 if depth == "all" else depth
    for path in (["__start__", *trace, "__end__"] for trace in traces):
        for i in range(len(path) - 1):
            near = path[i + 1 : i + 1 + reach] if direction == "back" else path[max(i + 1 - reach, 0) : i + 1]
            if "x" in near:
                right[path[i], path[i + 1]] += 1
    traced = pmviz.trace(as_csv(traces), "x", direction=direction, depth=depth)
    assert frequencies(traced) == right
    assert "row_depth" not in traced.fields["view"]


@pytest.fixture(scope="module")
def long_case():
    return pmviz.discover(as_csv(["s" + "ab" * 2000]), case_ids=True)


def test_the_rows_of_a_long_case_are_cut_and_the_map_is_not(long_case):
    traced = pmviz.trace(long_case, "a")
    assert frequencies(traced) == {("__start__", "s"): 1, ("s", "a"): 1, ("a", "b"): 1999, ("b", "a"): 1999}
    view = traced.fields["view"]
    assert view["row_depth"] == 100
    assert ("".join(view["rows"][0]["activities"]), view["rows"][0]["count"]) == ("a" + "ba" * 50, 1950)
    assert sum(row["count"] for row in view["rows"]) == 2000
    assert len(to_json(traced)) < 2 * len(to_json(long_case))
    assert "The cases are very long, so the rows reach only 100 steps." in Picture(traced, view="both").texts()
    assert all(row["case_ids"] for row in scene_of(traced)["rows"])
    assert pmviz.trace(traced, None) == long_case


def test_the_whole_rows_that_an_older_release_wrote_are_drawn(monkeypatch):
    whole = pmviz.discover(as_csv(["ab" * 30]), case_ids=True)
    old = pmviz.trace(whole, "a")
    monkeypatch.setattr("pmviz.views.rows._FREE_STEPS", 0)
    assert pmviz.trace(whole, "a").fields["view"]["row_depth"] == 10
    rows = scene_of(old)["rows"]
    assert [len(row["steps"]) for row in rows] == list(range(1, 60, 2))
    assert all(row["case_ids"] for row in rows)
