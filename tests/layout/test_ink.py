"""Every edge can be followed: the limits for maps and nets, and the figures that measure them."""

import math
import re
from functools import cache
from statistics import fmean

import pytest

import pmviz
from benchmarks.yardstick import ink
from pmviz.geometry.labels import edge_label
from pmviz.geometry.shapes import distance_to_segment, flatten
from pmviz.layout.routing.spacing.curves import bezier_through, points_along
from tests.generated import as_csv, process_traces
from tests.layout.graphs import drawn_crossings, generated_graph, graph, layered_crossings
from tests.once import map_of_fines, public_drawing, public_graph

FIGURES = ("merged", "heads_hidden", "grazing", "labels_unclear")
# In percent of edges, as a mean over the pictures.
MAP_LIMITS, NET_LIMITS = dict(zip(FIGURES, (4, 2, 1, 1), strict=True)), dict.fromkeys(FIGURES, 1)


def faults(drawn):
    figures = pmviz.metrics(drawn).fields["metrics"]
    return {name: figures[name] for name in FIGURES}


def over_the_limits(drawings, limits):
    shares = [{name: 100 * count / len(drawn.edges) for name, count in faults(drawn).items()} for drawn in drawings]
    means = {name: fmean(share[name] for share in shares) for name in FIGURES}
    return {name: mean for name, mean in means.items() if mean > limits[name]}


@cache
def dense_maps():
    logs = [map_of_fines(), *(as_csv(process_traces(seed, 12, 400, noise=0.2)) for seed in range(3))]
    return [pmviz.order(log, effort="fast") for log in logs]


@cache
def routed_maps(method):
    return [pmviz.route(ordered, method=method) for ordered in dense_maps()]


def test_dense_maps_keep_the_limits_and_get_no_crossing():
    drawings = routed_maps("spline")
    assert over_the_limits(drawings, MAP_LIMITS) == {}
    assert all(drawn_crossings(drawn) <= layered_crossings(drawn) for drawn in drawings)
    # Corridors alone do not get there.
    assert over_the_limits(routed_maps("polyline"), MAP_LIMITS)


def test_nets_keep_the_limits():
    assert (
        over_the_limits([pmviz.layout(generated_graph("ocpn", seed), effort="fast") for seed in range(4)], NET_LIMITS)
        == {}
    )


@pytest.mark.parametrize(
    ("files", "limits"),
    [
        (["xes/Sepsis.xes.gz", "xes/Helpdesk.xes.gz", "csv/receipt.parquet", "csv/ExampleLog.csv"], MAP_LIMITS),
        (["ocel/order-management.json.gz", "ocel/ocpa_logistics.sqlite", "ocel/ocel1_example.jsonocel"], NET_LIMITS),
    ],
    ids=["maps", "nets"],
)
def test_real_pictures_keep_the_limits_as_the_yardstick_reads_them(files, limits):
    drawings = [public_drawing(file) for file in files]
    scores = [ink.score(ink.read(pmviz.render(drawn))) for drawn in drawings]
    assert {name: share for name, share in ink.percentages(scores).items() if share > limits[name]} == {}


@pytest.mark.parametrize("log", ["Sepsis", "Production"])
def test_so_do_real_maps_that_flow_sideways_on_a_slide(log):
    fitted = pmviz.fit(public_graph(f"xes/{log}.xes.gz"), direction="LR")
    figures = pmviz.metrics(fitted).fields["metrics"]
    assert [figures[name] for name in ("merged", "heads_hidden", "grazing", "label_overlaps")] == [0, 0, 0, 0]
    assert figures["labels_unclear"] <= 1


@pytest.mark.parametrize("method", ["spline", "polyline"])
def test_the_figures_agree_with_the_yardstick(method):
    for drawn in routed_maps(method):
        score = ink.score(ink.read(pmviz.render(drawn)))
        # An edge on the very border of a fault may fall either way.
        assert faults(drawn) == pytest.approx({name: score[name] for name in FIGURES}, abs=3, rel=0.15)


def two_edges(second, **more):
    """The first runs straight down into b. The second has these points."""
    nodes = [{"id": id, "x": 0, "y": y, "width": 100, "height": 40, "shape": "box"} for id, y in (("a", 0), ("b", 200))]
    routes = [[[0, 20], [0, 180]], second]
    edges = [{"source": "a", "target": "b", "route": {"type": "polyline", "points": points}} for points in routes]
    edges[1] |= more
    return {name: count for name, count in faults(pmviz.Document({"nodes": nodes, "edges": edges})).items() if count}


def test_each_fault_is_told_from_a_near_miss():
    assert two_edges([[30, 20], [30, 180]], label="fine") == {}
    assert two_edges([[30, 20], [2, 60], [2, 100], [30, 140], [30, 180]]) == {"merged": 2}
    assert two_edges([[30, 20], [3, 60], [3, 100], [30, 140], [30, 180]]) == {}
    assert two_edges([[40, 20], [14, 140], [0, 180]]) == {"heads_hidden": 2}
    assert two_edges([[45, 20], [140, 160], [40, 180]]) == {"grazing": 1}
    assert two_edges([[45, 20], [140, 130], [40, 180]]) == {}
    assert two_edges([[12, 20], [12, 180]], label="a long label") == {"labels_unclear": 1}


@pytest.mark.parametrize("direction", ["TB", "LR"])
def test_the_labels_of_opposite_edges_keep_off_each_others_line(direction):
    drawn = pmviz.layout(as_csv(["abab"] * 1200 + ["acb", "adb"]), direction=direction)
    assert not any(faults(drawn).values())


def test_no_label_hides_its_own_arrowhead():
    for ordered in dense_maps():
        drawn = pmviz.layout(ordered, layer_gap=20, node_gap=14)
        for edge in drawn.edges:
            left, top, right, bottom = edge_label(edge).box
            *_, (x, y) = edge["route"]["points"]
            assert not (left - 3 < x < right + 3 and top - 3 < y < bottom + 3), edge


def test_a_circle_grows_for_a_fan_of_arcs():
    def width(count):
        nodes = [{"id": "p", "kind": "place"}, *({"id": str(i), "kind": "transition"} for i in range(count))]
        edges = [{"source": str(i), "target": "p", "variable": True} for i in range(count)]
        drawn = pmviz.layout(pmviz.Document({"nodes": nodes, "edges": edges}))
        assert not any(faults(drawn).values())
        return drawn.nodes[0]["width"]

    assert width(3) == 28 < width(9)


def test_only_an_edge_against_the_flow_has_chevrons_and_they_point_its_way():
    drawn = pmviz.layout(graph("ab bc cd da"))
    picture = pmviz.render(drawn).decode()
    groups = re.findall(r'<g class="edge( [^"]*)?" data-edge="(\d+)">(.*?)</g>', picture, re.DOTALL)
    (back,) = (i for i, edge in enumerate(drawn.edges) if edge["reversed"])
    assert [(int(i), classes) for classes, i, body in groups if "chevrons" in body] == [(back, " against-flow")]
    path = re.search(r'd="([^"]*)" class="chevrons"', picture)[1]
    chevrons = [list(map(float, re.findall(r"-?[\d.]+", each))) for each in path.split("M")[1:]]
    assert len(chevrons) >= 3
    assert all(tip < (left + right) / 2 for _, left, _, tip, _, right in chevrons)
    assert "against the flow" in picture


def test_a_curve_comes_back_from_its_points():
    bezier = [(0.0, 0.0), (0.0, 80.0), (0.0, 120.0), (0.0, 200.0), (0.0, 260.0), (90.0, 280.0), (150.0, 300.0)]
    xs, ys = points_along(bezier, 10)
    steps = list(map(math.dist, zip(xs, ys, strict=True), zip(xs[1:], ys[1:], strict=True)))
    assert 9.7 < min(steps) <= max(steps) < 10.3
    fitted = bezier_through(xs, ys)
    line = flatten({"type": "bezier", "points": bezier}, 100)
    assert (fitted[0], fitted[-1], len(fitted) <= 16) == (bezier[0], bezier[-1], True)
    for point in flatten({"type": "bezier", "points": fitted}):
        assert min(map(distance_to_segment, [point] * len(line), line, line[1:])) < 0.5
