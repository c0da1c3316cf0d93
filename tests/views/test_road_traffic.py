"""The paper's examples."""

import pytest

from pmviz.views.requests import extract_node, select, trace
from tests.once import public_graph

SFC, PENALTY, NOTIFY = "Send for Credit Collection", "Add penalty", "Insert Fine Notification"


@pytest.fixture(scope="module")
def fines():
    return public_graph("xes/Road_Traffic_Fine_Management_Process.xes.gz")


def edges(document):
    return [edge for edge in document.edges if not {edge["source"], edge["target"]} & {"__start__", "__end__"}]


def bypasses(document):
    return {(edge["source"], edge["target"]): edge["frequency"] for edge in edges(document) if edge.get("bypass")}


def test_trace_back(fines):
    found = sorted(((edge["frequency"], edge["source"]) for edge in edges(trace(fines, SFC, depth=1))), reverse=True)
    assert found[:2] == [(57_182, PENALTY), (1_538, "Payment")]
    assert [count for count, _ in found[2:]] == [257, 32, 3, 1]
    deeper = trace(fines, SFC, depth=3)
    assert (len(deeper.fields["view"]["rows"]), len(edges(deeper))) == (26, 32)


def test_extraction(fines):
    result = extract_node(fines, PENALTY)
    assert (len(edges(result)), len(result.fields["view"]["rows"])) == (58, 153)
    assert bypasses(result) == {(NOTIFY, SFC): 56_541, (NOTIFY, "Notify Result Appeal to Offender"): 1}


def test_both_in_either_order(fines):
    result = trace(extract_node(fines, PENALTY), SFC, depth=1)
    assert result == extract_node(trace(fines, SFC, depth=1), PENALTY)
    assert list(bypasses(result)) == [(NOTIFY, SFC)]


@pytest.mark.parametrize(
    ("pairs", "match", "variants", "cases"),
    [
        ([("Payment", "Payment")], "any", 62, 4_014),
        ([("Payment", PENALTY), (PENALTY, "Payment")], "all", 12, 3_358),
        ([("Payment", PENALTY), (PENALTY, "Payment")], "any", 75, 19_165),
    ],
)
def test_edge_selection(fines, pairs, match, variants, cases):
    counts = [row["count"] for row in select(fines, edges=pairs, match=match).fields["view"]["rows"] if row["selected"]]
    assert (len(counts), sum(counts)) == (variants, cases)
