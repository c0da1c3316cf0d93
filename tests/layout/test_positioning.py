from itertools import pairwise
from typing import get_args

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from pmviz.discovery.load import load
from pmviz.document.model import Direction
from pmviz.geometry.sizes import NODE_FONT
from pmviz.layout.options import methods_of
from pmviz.layout.pipeline import layout, run_stage
from pmviz.text.widths import text_width
from tests.layout.graphs import assert_clean, by_id, documents, drawn_crossings, flow_arcs, graph, rows, seeded
from tests.support import EXAMPLES

METHODS = [method for method in methods_of("position") if method != "ring"]
AXES = {"TB": ("x", "y", 1), "BT": ("x", "y", -1), "LR": ("y", "x", 1), "RL": ("y", "x", -1)}
SIZE = {"x": "width", "y": "height"}


@seeded(80)
@given(documents(), st.sampled_from(get_args(Direction)), st.sampled_from([5, 24, 60]), st.sampled_from([10, 48]))
def test_nodes_keep_their_order_their_gaps_and_their_sizes(document, direction, node_gap, layer_gap):
    ordered = run_stage(document, "order", effort="fast")
    options = {"direction": direction, "node_gap": node_gap, "layer_gap": layer_gap}
    for method in METHODS:
        note(f"method {method}")
        result = run_stage(ordered, "position", position_method=method, **options)
        across, along, sign = AXES[direction]
        for row in rows(result).values():
            for left, right in pairwise(row):
                if left[along] == right[along]:  # else they are on different shelves
                    gap = right[across] - left[across] - (left.get(SIZE[across], 0) + right.get(SIZE[across], 0)) / 2
                    assert gap >= (node_gap - 0.02 if "id" in left and "id" in right else 1)
        nodes = by_id(result)
        for tail, head in ((nodes[a], nodes[b]) for a, b in flow_arcs(result)):
            assert sign * (head[along] - tail[along]) - (head[SIZE[along]] + tail[SIZE[along]]) / 2 >= layer_gap - 0.02
        size = result.fields["layout"]
        for given_node, node in zip(document.nodes, result.nodes, strict=True):
            assert given_node.items() <= node.items()
            for axis, side in SIZE.items():
                assert node[side] / 2 - 0.02 <= node[axis] <= size[side] - node[side] / 2 + 0.02


@pytest.mark.parametrize("method", ["simplex", "brandes-koepf"])
def test_a_parent_is_centred_and_a_long_edge_is_straight(method):
    nodes = by_id(run_stage(graph("ab ac"), "position", position_method=method))
    assert nodes["a"]["x"] == (nodes["b"]["x"] + nodes["c"]["x"]) / 2
    long_edge = run_stage(graph("ab bc cd de ae"), "position", position_method=method).edges[-1]
    assert len({dummy["x"] for dummy in long_edge["via"]}) == 1


def test_boxes_fit_their_text_and_long_labels_wrap():
    short, long = "Pay", "Declaration FINAL_APPROVED by SUPERVISOR after the second review"
    nodes = by_id(run_stage(graph([(short, "iiiiiiiiii"), (long, "WWWWWWWWWW")]), "position"))
    assert nodes["iiiiiiiiii"]["width"] < text_width("WWWWWWWWWW", NODE_FONT) < nodes["WWWWWWWWWW"]["width"]
    assert nodes[long]["width"] <= 170
    assert nodes[long]["height"] > nodes[short]["height"]


def test_fitted_sizes_follow_new_options_and_given_ones_stay():
    document = graph("pq")
    for node in document.nodes:
        node["kind"] = "place"
    first = run_stage(document, "position")
    first.nodes[1]["width"] = first.nodes[1]["height"] = 33
    assert [node["width"] for node in run_stage(first, "position", place_size=50).nodes] == [50, 33]


def test_many_components_are_packed_into_a_page():
    result = layout(graph([(f"a{i}", f"b{i}") for i in range(100)]))
    assert 0.7 < result.fields["layout"]["width"] / result.fields["layout"]["height"] < 2.5
    assert_clean(result)


def test_the_main_path_of_a_map_is_one_line():
    nodes = by_id(layout(load(EXAMPLES / "claims.csv")))
    path = ["Register claim", "Check policy", "Assess damage", "Approve claim", "Pay claim", "Close claim"]
    assert len({nodes[name]["x"] for name in path}) == 1


@pytest.mark.parametrize("direction", get_args(Direction))
@pytest.mark.parametrize("aspect", [16 / 9, 0.7])
def test_a_long_chain_folds_to_the_shape_of_a_page(direction, aspect):
    document = graph([(str(i), str(i + 1)) for i in range(80)] + [("10", "14"), ("45", "30")])
    result = layout(document, direction=direction, aspect=aspect)
    size = result.fields["layout"]
    assert size["width"] / size["height"] == pytest.approx(aspect, rel=0.1)
    assert size["stages"]["route"]["method"] == "spline"
    assert_clean(result)
    assert drawn_crossings(result) == 0


@seeded(60)
@given(documents(most_edges=14), st.sampled_from([0.3, 1.0, 4.0]), st.sampled_from(methods_of("route")))
def test_any_aspect_gives_a_clean_drawing(document, aspect, route_method):
    assert_clean(layout(document, effort="fast", aspect=aspect, route_method=route_method))
