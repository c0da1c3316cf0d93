"""`--stubs` shortens what is drawn and keeps the graph, and a map reads in the order of its cases."""

import math
from functools import cache
from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.document.json_text import to_json
from tests.generated import as_csv, process_traces

STEPS = list("abcdefgh")


@cache
def whole():
    return pmviz.discover(as_csv([STEPS] * 40 + [STEPS[:2]] * 9 + [STEPS[:4]] * 7 + [STEPS[:7] + STEPS] * 3))


@cache
def stubbed():
    return pmviz.layout(whole(), stubs="all")


def test_the_graph_stays_and_its_edges_are_short():
    def graph(document):
        return [node["id"] for node in document.nodes], [(edge["source"], edge["target"]) for edge in document.edges]

    assert graph(stubbed()) == graph(whole())
    marked = {(edge["source"], edge["target"]): "resumed" in edge for edge in stubbed().edges if "own_end" in edge}
    assert marked == {("b", "__end__"): False, ("d", "__end__"): False, ("g", "a"): True}
    routes = [each["route"]["points"] for edge in stubbed().edges for each in (edge, edge.get("resumed", edge))]
    assert max(math.dist(points[0], points[-1]) for points in routes) < 120
    assert [(edge["source"], edge["target"]) for edge in stubbed().edges if edge["reversed"]] == [("g", "a")]
    figures = pmviz.metrics(stubbed()).fields["metrics"]
    assert (figures["nodes"], figures["node_overlaps"], figures["crossings"]) == (10, 0, 0)


def test_the_picture_has_the_marks_and_explains_the_letters():
    root = ElementTree.fromstring(pmviz.render(stubbed()))
    marks = root.findall(".//{*}g[@class='stub-marks']")
    assert sorted([text.text for text in each.iterfind(".//{*}text")] for each in marks) == [[], [], ["A", "A"]]
    assert "goes on at the same letter" in "".join(root.itertext())


@pytest.mark.filterwarnings("error")
def test_the_stages_give_the_same_one_by_one_and_can_be_run_again():
    document = pmviz.layer(whole(), stubs="all")
    for stage in (pmviz.order, pmviz.position, pmviz.route):
        assert pmviz.render(document, debug=True)
        document = stage(pmviz.read(to_json(document)))
    assert to_json(document) == to_json(stubbed())
    before = to_json(stubbed())
    assert pmviz.layout(pmviz.layout(stubbed(), direction="LR"), direction="TB").edges == stubbed().edges
    assert pmviz.layout(stubbed(), stubs="none").edges == pmviz.layout(whole()).edges
    assert pmviz.filter(pmviz.filter(stubbed(), paths=50)).edges == whole().edges
    assert to_json(stubbed()) == before


def test_an_export_has_the_true_graph():
    exported = pmviz.read(pmviz.export(stubbed(), format="graphml"))
    assert (len(exported.nodes), len(exported.edges)) == (len(whole().nodes), len(whole().edges))


def is_reached_along_the_flow(document):
    entered = {edge["target"] for edge in document.edges if not edge["reversed"] and edge["source"] != edge["target"]}
    return entered == {node["id"] for node in document.nodes[1:]}


def test_a_rejection_does_not_stand_before_the_submission():
    """Less would flow backward if it did, since the path that is hidden leads into it."""
    again = [["Submit", reason, "Reject", "Submit", "Pay"] for reason in ("Late", "Wrong") for _ in range(10)]
    shown = pmviz.filter(as_csv([["Submit", "Pay"]] * 50 + again + [["Submit", "Reject", "Submit", "Pay"]]), paths=80)
    assert is_reached_along_the_flow(pmviz.break_cycles(shown))


@pytest.mark.parametrize("seed", range(6))
def test_every_activity_is_reached_along_the_flow(seed):
    log = pmviz.discover(as_csv(process_traces(seed, 20, cases=80, noise=0.1)))
    for paths in (0, 30, 100):
        assert is_reached_along_the_flow(pmviz.break_cycles(pmviz.filter(log, paths=paths)))
