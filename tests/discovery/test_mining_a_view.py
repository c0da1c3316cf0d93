"""A model that is discovered from a map has the cases of the map's view."""

import pytest

import pmviz
from tests.generated import as_csv
from tests.traces import untimed

TRACES = ["abcd"] * 5 + ["acbd"] * 3 + ["axd"]


@pytest.fixture(scope="module")
def whole():
    return pmviz.discover(as_csv(TRACES))


@pytest.mark.parametrize("model", ["petri", "bpmn"])
@pytest.mark.parametrize(
    ("view", "traces"),
    [
        (lambda whole: pmviz.filter(whole, variants=1), TRACES[:5]),
        (lambda whole: pmviz.filter(whole, activities=80), [*TRACES[:8], "ad"]),
        (lambda whole: pmviz.extract_node(whole, "b"), ["acd"] * 8 + ["axd"]),
        (lambda whole: pmviz.group(whole, set=["G=b", "G=c"], fold=["G"]), ["aGd"] * 8 + ["axd"]),
        (lambda whole: pmviz.select(whole, variants=[1]), TRACES),
    ],
)
def test_the_model_is_that_of_the_log_as_the_view_has_it(whole, model, view, traces):
    mined = pmviz.discover(view(whole), model=model)
    right = pmviz.discover(as_csv(traces), model=model)
    assert (mined.nodes, untimed(mined.edges)) == (right.nodes, untimed(right.edges))
    summary = mined.fields["summary"]
    assert (summary["cases"], summary["events"]) == (len(traces), sum(map(len, traces)))
    assert ("duration" in summary) == (traces == TRACES)
    assert mined.fields.get("conditions") == ({"of_cases": 9} if len(traces) < 9 else None)


def test_a_case_with_nothing_in_view_skips_every_step(whole):
    mined = pmviz.discover(pmviz.extract_node(whole, *"axd"), model="petri")
    assert {"".join(each["activities"]): each["count"] for each in mined.fields["variants"]} == {
        "bc": 5,
        "cb": 3,
        "": 1,
    }
    assert "replay" not in mined.fields


def test_a_view_that_is_not_one_of_cases_is_not_ignored_silently(whole):
    with pytest.warns(UserWarning, match="paths that the filter hides are still in the cases"):
        pmviz.discover(pmviz.filter(whole, paths=50), model="petri")
    with pytest.warns(UserWarning, match="view of a model changes no cases"):
        pmviz.discover(pmviz.extract_node(pmviz.discover(whole, model="petri"), "x"), model="bpmn")
    with pytest.raises(pmviz.PmvizError, match="trace --clear"):
        pmviz.discover(pmviz.trace(whole, "c"), model="petri")
    with pytest.raises(pmviz.PmvizError, match="no activity is left in view"):
        pmviz.discover(pmviz.extract_node(whole, *"abcdx"), model="petri")
