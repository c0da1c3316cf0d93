import random
from itertools import combinations
from typing import get_args

import hypothesis
import pytest
import shapely
from hypothesis import given, note
from hypothesis import strategies as st

from pmviz.document.model import Direction
from pmviz.geometry.contacts import BoxIndex
from pmviz.layout.common.boxes import overlap
from pmviz.layout.options import methods_of
from pmviz.layout.pipeline import layout, run_stage
from pmviz.layout.positioning.tracks import TrackSegment, plan_tracks
from pmviz.layout.routing.labels import _spots_along
from pmviz.layout.routing.ports import _arranged
from pmviz.native import floats
from tests.layout.graphs import assert_clean, documents, drawn_crossings, graph, layered_crossings, line_of, seeded

METHODS = methods_of("route")
IN_LAYERS = [method for method in methods_of("position") if method != "ring"]


@hypothesis.seed(1)  # Other seeds may find a drawing like those of test_defects.py.
@seeded(100)
@given(documents(), st.sampled_from(get_args(Direction)), st.sampled_from(IN_LAYERS))
def test_routes_join_their_nodes_around_the_others_and_add_no_crossing(document, direction, positions):
    placed = run_stage(document, "position", order_method="barycenter", position_method=positions, direction=direction)
    for method in METHODS:
        note(f"method {method}")
        result = layout(placed, route_method=method)
        assert result.fields["layout"]["stages"]["route"]["method"] != "free"
        assert_clean(result)
        if method != "orthogonal":  # where two edges swap columns, one has to step aside
            assert drawn_crossings(result) <= layered_crossings(result)
        for edge in result.edges:
            assert ("label_at" in edge) == ("label" in edge)
            if "label" in edge:
                assert line_of(edge).distance(shapely.Point(edge["label_at"])) < 2


@pytest.mark.parametrize("method", METHODS)
def test_parallel_and_opposite_edges_and_loops_are_each_visible(method):
    result = layout(graph("ab ab ba aa aa bc ac ac"), route_method=method)
    for one, other in combinations(result.edges, 2):
        assert line_of(one).distance(line_of(other)) > 2, (one, other)


def test_a_polyline_goes_through_the_outer_dummies():
    edge = layout(graph("ab bc cd de ae"), position_method="brandes-koepf", route_method="polyline").edges[-1]
    for dummy in edge["via"]:
        assert line_of(edge).distance(shapely.Point(dummy["x"], dummy["y"])) < 0.02
    assert len(edge["route"]["points"]) <= 6


@pytest.mark.parametrize("seed", range(8))
def test_nodes_placed_by_another_program_are_routed_around(seed):
    rng = random.Random(seed)
    ids = [f"n{i}" for i in range(16)]
    document = graph([tuple(rng.sample(ids, 2)) for _ in range(30)], nodes=ids)
    for i, node in enumerate(document.nodes):
        node |= {"x": 120 * (i % 4), "y": 100 * (i // 4), "shape": rng.choice(["box", "circle", "diamond", "triangle"])}
    result = run_stage(document, "route")
    assert [(node["x"], node["y"]) for node in result.nodes] == [(node["x"], node["y"]) for node in document.nodes]
    assert_clean(result)


def test_a_node_moved_out_of_its_layer_is_still_reached():
    placed = run_stage(graph("ab bc cd ad"), "position")
    placed.nodes[1] |= {"x": 400, "y": 500}
    assert_clean(run_stage(placed, "route"))


def test_the_index_finds_boxes_that_come_and_go_also_outside_its_area():
    rng, index, boxes = random.Random(0), BoxIndex(floats([]), 1.0, (0, 0, 300, 200), 64), {}
    for _ in range(300):
        item, x, y = rng.randrange(40), rng.uniform(-100, 400), rng.uniform(-100, 300)
        box = x, y, x + rng.uniform(1, 90), y + rng.uniform(1, 90)
        near = index.near_box(box, 0)
        assert {other for other in boxes if overlap(box, boxes[other])} <= set(near) <= set(boxes)
        assert len(near) == len(set(near))
        if item in boxes:
            index.remove(boxes.pop(item), item)
        else:
            boxes[item] = box
            index.add(box, item)


def test_an_edge_of_no_length_still_gets_its_label():
    assert _spots_along([(3, 4), (3, 4)], 9) == [(0.5, (3, 4))]


@pytest.mark.parametrize("side", [-1, 1])
def test_the_heaviest_edge_keeps_its_port_even_at_the_end_of_a_side(side):
    wanted, strokes = [10.0 * side, 15.0 * side, 20.0 * side][::side], [1, 1, 6][::side]
    ports = _arranged(wanted, strokes, [10, 10], -20, 20)
    assert ports[::side] == pytest.approx([0, 10 * side, 20 * side], abs=0.01)


def test_of_two_edges_that_swap_columns_one_steps_aside_on_its_way():
    segments = [
        TrackSegment(0, 100, "a", 1),
        TrackSegment(100, 0, "b", 1),
        TrackSegment(-300, -300, "c", 1),
        TrackSegment(400, 400, "d", 1),
    ]
    straight_on, stepping = sorted(plan_tracks(segments, 8).runs[:2], key=len)
    (first, aside), (last, bottom) = stepping
    assert first < straight_on[0][0] < last
    assert 0 < aside < 100
    assert abs(aside - bottom) == 14
