"""The default layout of generated graphs, beside the paper's algorithm and beside dot."""

import json
import subprocess
from functools import cache
from statistics import geometric_mean

import pytest

import pmviz
from pmviz.document.checks import checked
from pmviz.document.groups import Nesting
from pmviz.export.nested import nested_lines
from pmviz.layout.pipeline import layout
from pmviz.metrics.measure import measure
from tests.generated import FAMILIES
from tests.layout.graphs import generated_graph
from tests.needs import installed, shared

SEEDS = range(5)
POINTS_IN_AN_INCH = 72

# Crossings, edge length and area, each over the other's as a geometric mean. They are the measured ones, rounded up.
# From one seed to another, a family's crossings and area have a standard deviation of up to 4%.
BESIDE_THE_PAPER = {
    "ocpn": (0.29, 0.69, 0.59),
    "petri": (0.18, 0.83, 0.56),
    "dfg": (0.47, 0.67, 0.53),
    "workflow": (0.37, 0.97, 0.76),
    "graph": (0.37, 0.69, 0.61),
}
# Measured with Graphviz 2.43, and with up to a tenth to spare for other versions.
BESIDE_DOT = {
    "ocpn": (0.82, 1.01, 0.91),
    "petri": (0.96, 1.03, 0.79),
    "dfg": (0.71, 0.90, 0.62),
    "workflow": (0.58, 1.46, 1.05),
    "graph": (0.60, 1.05, 0.94),
}


@cache
def drawings(family):
    documents = [generated_graph(family, seed) for seed in SEEDS]
    for document in documents:
        for edge in document.edges:
            edge.pop("label", None)  # dot would keep no room for it
        for item in [*document.nodes, *document.edges] if document.kind == "ocpn" else ():
            item.pop("frequency", None)  # nor for the counts of a net
    return [measure(layout(document)) for document in documents]


def run_dot(drawn):
    """The same nodes and groups, in their sizes and with the same gaps."""
    index = {node["id"]: i for i, node in enumerate(drawn.nodes)}
    lines = [f"nodesep={24 / POINTS_IN_AN_INCH} ranksep={48 / POINTS_IN_AN_INCH}", 'node [label="" fixedsize=true]']
    for i, node in enumerate(drawn.nodes):
        width, height = node["width"] / POINTS_IN_AN_INCH, node["height"] / POINTS_IN_AN_INCH
        lines.append(f"{i} [shape={node['shape']} width={width} height={height}]")
    cluster = 'subgraph cluster{} {{ fontsize=13 label="{label}"'
    lines += nested_lines(Nesting(drawn), lambda number, group: cluster.format(number, **group), str, "}")
    lines += [f"{index[edge['source']]} -> {index[edge['target']]} [arrowhead=none]" for edge in drawn.edges]
    text = "digraph {" + "\n".join(lines) + "}"
    return json.loads(subprocess.check_output([installed("dot"), "-Tjson0"], input=text.encode()))


def point(text):
    return list(map(float, text.split(",")))


def by_dot(drawn, placed=None):
    placed = placed or run_dot(drawn)
    nodes = [
        {"id": str(theirs["_gvid"]), **dict(zip("xy", point(theirs["pos"]), strict=True))}
        | {name: drawn.nodes[int(theirs["name"])][name] for name in ("shape", "width", "height")}
        for theirs in placed["objects"]
        if "pos" in theirs
    ]
    edges = [
        {
            "source": str(edge["tail"]),
            "target": str(edge["head"]),
            "route": {"type": "bezier", "points": list(map(point, edge["pos"].split()))},
        }
        for edge in placed["edges"]
    ]
    return checked({"nodes": nodes, "edges": edges})


def ratios(family, other):
    def figures(document):
        found = document.fields["metrics"]
        return found["crossings"] + 1, found["edge_length"], found["width"] * found["height"]

    pairs = [(figures(ours), figures(measure(other(ours)))) for ours in drawings(family)]
    return [round(geometric_mean(ours[i] / theirs[i] for ours, theirs in pairs), 3) for i in range(3)]


@pytest.mark.parametrize("family", FAMILIES)
def test_nothing_overlaps(family):
    for drawn in drawings(family):
        figures = drawn.fields["metrics"]
        assert [figures[name] for name in ("node_overlaps", "edges_through_nodes", "edge_overlaps")] == [0, 0, 0]


@pytest.mark.parametrize("family", ["ocpn", "petri"])
def test_the_counts_of_a_net_touch_nothing(family):
    for seed in SEEDS:
        ordered = pmviz.order(generated_graph(family, seed), effort="fast")
        for direction in ("TB", "LR"):
            figures = measure(layout(ordered, direction=direction)).fields["metrics"]
            assert [figures[name] for name in ("label_overlaps", "node_overlaps", "edges_through_nodes")] == [0, 0, 0]


@pytest.mark.parametrize("family", FAMILIES)
def test_beside_the_paper(family):
    found = ratios(family, lambda drawn: layout(drawn, fresh=True, preset="paper"))
    assert all(ratio <= limit for ratio, limit in zip(found, BESIDE_THE_PAPER[family], strict=True)), found


@pytest.mark.parametrize("family", FAMILIES)
def test_beside_dot(family):
    found = ratios(family, by_dot)
    assert all(ratio <= limit for ratio, limit in zip(found, BESIDE_DOT[family], strict=True)), found


def test_grouped_graphs_beside_dot():
    """A sample of benchmarks/groups.py."""
    loans = pmviz.filter(shared("data/xes/BPIC2012.xes.gz"), paths=30)
    graphs = [
        pmviz.group(shared("data/dag/wfcommons_montage-chameleon-2mass-01d-001.json"), by_prefix="_"),
        pmviz.group(loans, set=[f"{letter}={letter}_*" for letter in "AOW"]),
    ]
    crossings, areas = [], []
    for graph in graphs:
        for edge in graph.edges:
            edge.pop("label", None)
        drawn = measure(layout(graph))
        placed = run_dot(drawn)
        ours, theirs = drawn.fields["metrics"], measure(by_dot(drawn, placed)).fields["metrics"]
        _, _, width, height = point(placed["bb"])
        crossings.append(ours["crossings"] / theirs["crossings"])
        areas.append(ours["width"] * ours["height"] / (width * height))
    assert geometric_mean(crossings) <= 0.6, crossings
    assert geometric_mean(areas) <= 1, areas
