"""The views of a log of some size, against a plain computation from its traces."""

from collections import Counter

import pytest

from pmviz.discovery.load import load
from pmviz.views.requests import extract_node, filter_document, select, trace
from tests.generated import as_csv, fine_traces
from tests.traces import holding, leading_to, steps, without

TRACES = Counter(map(tuple, fine_traces()))
SFC, PENALTY = "Send for Credit Collection", "Add penalty"


@pytest.fixture(scope="module")
def fines():
    return load(as_csv(TRACES.elements()))


def edges(document):
    inner = (edge for edge in document.edges if not {edge["source"], edge["target"]} & {"__start__", "__end__"})
    return {(edge["source"], edge["target"]): edge["frequency"] for edge in inner}


def rows(document, only_selected=False):
    found = document.fields["view"]["rows"]
    return {tuple(row["activities"]): row["count"] for row in found if row["selected"] or not only_selected}


@pytest.mark.parametrize("depth", [1, 3])
def test_trace_back(fines, depth):
    result = trace(fines, SFC, depth=depth)
    assert rows(result) == leading_to(TRACES, SFC, depth)
    assert edges(result).keys() == steps(leading_to(TRACES, SFC, depth)).keys()


def test_extraction(fines):
    result, rest = extract_node(fines, PENALTY), without(TRACES, PENALTY)
    assert (edges(result), rows(result)) == (steps(rest), rest)
    bypasses = {(edge["source"], edge["target"]) for edge in result.edges if edge.get("bypass")}
    assert bypasses & steps(rest).keys() == steps(rest).keys() - steps(TRACES).keys() != set()


@pytest.mark.parametrize("match", [any, all])
def test_edge_selection(fines, match):
    pairs = [("Payment", PENALTY), (PENALTY, "Payment")]
    assert rows(select(fines, edges=pairs, match=match.__name__), only_selected=True) == holding(TRACES, pairs, match)


def test_what_occurs_exactly_as_often_as_the_least_frequency_stays(fines):
    looped = load(as_csv(["aa", "aa", "a"]))  # a loop is never kept to join up the rest
    assert edges(filter_document(looped, min_frequency=2)) == {("a", "a"): 2}
    assert edges(filter_document(looped, min_frequency=3)) == {}

    often = sum(case.count("Appeal") for case in TRACES.elements())
    assert "Appeal" in [node["id"] for node in filter_document(fines, min_frequency=often).nodes]
    assert "Appeal" not in [node["id"] for node in filter_document(fines, min_frequency=often + 1).nodes]


def test_an_edge_that_bridges_does_not_take_the_times_of_as_many_direct_steps():
    document = load(as_csv(["abc", "abc", "xac", "yac"]))
    for variant in document.fields["variants"]:
        del variant["waits"]
    [direct] = (edge for edge in document.edges if (edge["source"], edge["target"]) == ("a", "c"))
    assert direct["frequency"] == 2
    assert "median" in direct["waiting"]
    top = extract_node(filter_document(document, variants=1), "b")
    for view in (top, trace(top, "c")):
        [bridging] = (edge for edge in view.edges if (edge["source"], edge["target"]) == ("a", "c"))
        assert (bridging["frequency"], bridging.get("waiting")) == (2, None)


def test_a_view_counts_the_variants_as_a_caller_has_changed_them():
    view = filter_document(load(as_csv(["ab", "ab", "ac"])), activities=60)
    assert edges(view) == {("a", "b"): 2}
    view.fields["variants"][1]["count"] = 5
    assert edges(filter_document(view, activities=50)) == {("a", "c"): 5}
