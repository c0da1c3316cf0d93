"""The figures against two other implementations: shapely, and the yardstick."""

import json
import runpy
from functools import cache
from itertools import combinations

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.yardstick.geometry import score
from pmviz.document.checks import checked
from pmviz.geometry import contacts
from pmviz.geometry.shapes import drawn_line
from pmviz.layout.pipeline import layout
from pmviz.metrics.measure import measure
from tests.drawings import node
from tests.generated import FAMILIES
from tests.layout.graphs import drawn_crossings, generated_graph, line_of
from tests.needs import shared
from tests.support import ROOT

GRAPHS = [
    "ocpn/rwth-p2p-2023",
    "ocpn/ocel-order-management",
    "petri/im-Sepsis",
    "dfg/Road_Traffic_Fine_Management_Process",
    "dfg/Helpdesk",
    "workflow/salbp_P70_160_TONGE",
]


@cache
def laid_out(name):
    """The figures must agree on any drawing, so a quick layout serves."""
    if name in FAMILIES:
        document = generated_graph(name, 1)
    else:
        document = checked(json.loads(shared(f"yardstick/corpus/{name}.json").read_text()))
    return measure(layout(document, effort="fast"))


def all_contacts(kernel, lines, nodes):
    finder = kernel["Contacts"](lines, kernel["Outlines"](nodes))
    return [finder.with_later_lines(i) for i in range(len(lines))]


@pytest.mark.parametrize("name", [*FAMILIES, *GRAPHS])
def test_the_yardstick_agrees(name):
    document = laid_out(name)
    ours, theirs = document.fields["metrics"], score(document.fields)
    assert ours["crossings"] == pytest.approx(theirs["crossings"], rel=0.05)
    assert ours["edge_length"] == pytest.approx(theirs["length"], rel=0.02)
    assert (ours["node_overlaps"], ours["edges_through_nodes"]) == (
        theirs["node_overlaps"],
        theirs["edges_through_nodes"],
    )


@pytest.mark.parametrize("family", ["ocpn", "petri", "dfg", "graph"])
def test_shapely_agrees(family):
    document = laid_out(family)
    ours = document.fields["metrics"]
    assert ours["crossings"] == drawn_crossings(document)
    assert ours["edge_length"] == pytest.approx(sum(line_of(edge).length for edge in document.edges), rel=0.005)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.randoms(use_true_random=True), st.sampled_from([(300, 300), (9000, 200), (200, 9000)]))
def test_the_grid_misses_nothing_that_shapely_finds(random, size):
    def spot():
        return random.uniform(-size[0], size[0]), random.uniform(-size[1], size[1])

    lines = [[spot(), spot()] for _ in range(25)]
    found = all_contacts(vars(contacts), lines, [])
    shapes = [shapely.LineString(line) for line in lines]
    expected = {(i, j) for i, j in combinations(range(25), 2) if shapes[i].intersects(shapes[j])}
    assert {(i, j) for i, (crossed, _) in enumerate(found) for j in crossed} == expected

    nodes = [node(str(i), *spot(), 120, 40) for i in range(25)]
    cores = [shapely.box(n["x"] - 59, n["y"] - 19, n["x"] + 59, n["y"] + 19) for n in nodes]
    outlines = contacts.Outlines(nodes)
    for line, shape in zip(lines, shapes, strict=True):
        assert outlines.pierced_by(line) == {i for i, core in enumerate(cores) if shape.intersects(core)}


def test_compiled_and_interpreted_agree():
    document = measure(FAMILIES["dfg"](0))
    lines = [drawn_line(edge["route"]) for edge in document.edges]
    interpreted = runpy.run_path(ROOT / "pmviz/geometry/contacts.py")
    found = all_contacts(interpreted, lines, document.nodes)
    assert any(crossed for crossed, _ in found) and found == all_contacts(vars(contacts), lines, document.nodes)
