"""Frames hold their members and nothing else, whatever the graph, the direction and the routes."""

import warnings
from itertools import combinations
from typing import get_args

import pytest
import shapely
from hypothesis import given, note
from hypothesis import strategies as st

import pmviz
from pmviz.document.checks import checked
from pmviz.document.json_text import to_json
from pmviz.document.model import Direction
from pmviz.geometry.frames import TITLE_INSET, title_box, title_size
from pmviz.layout.options import methods_of
from pmviz.layout.pipeline import layout, run_stage
from tests.layout.graphs import assert_clean, documents, graph, line_of, seeded, shape_of, workflows

TITLES = ["", "A", "Preparation", "A title that is long enough to take two lines or more"]


@st.composite
def grouped(draw, graphs):
    fields, groups = draw(graphs).fields, []
    for i in range(draw(st.integers(1, 5))):
        groups.append({"id": f"g{i}", "label": draw(st.sampled_from(TITLES))})
        if i and draw(st.booleans()):
            groups[-1]["parent"] = f"g{draw(st.integers(0, i - 1))}"
    for node in fields["nodes"]:
        if (number := draw(st.integers(0, len(groups)))) < len(groups):
            node["group"] = f"g{number}"
    return checked(fields | {"groups": groups})


def with_groups(document, **members):
    """The letters of each group's members. A name such as `A_B` lies in `A`."""
    for name, letters in members.items():
        for node in (node for node in document.nodes if node["id"] in letters):
            node["group"] = name
    groups = [{"id": name} | ({"parent": name.rpartition("_")[0]} if "_" in name else {}) for name in members]
    return checked(document.fields | {"groups": groups})


def frame_of(group):
    return shape_of(group | {"shape": "box"})


def around(document, id):
    parents = {group["id"]: group.get("parent") for group in document.fields["groups"]}
    return [] if id is None else [id, *around(document, parents[id])]


def assert_framed(document):
    held = {node["id"]: around(document, node.get("group")) for node in document.nodes}
    groups = [group for group in document.fields["groups"] if any(group["id"] in own for own in held.values())]
    for group in groups:
        frame, title = frame_of(group), shapely.box(*title_box(group))
        assert frame.contains(title) or not title.area
        for node in document.nodes:
            if group["id"] in held[node["id"]]:
                assert frame.buffer(-2).contains(shape_of(node)), (group, node)
                assert not (title.area and title.intersects(shape_of(node))), (group, node)
            else:
                assert not frame.buffer(2).intersects(shape_of(node)), (group, node)
        for edge in document.edges:
            assert not (title.area and title.intersects(line_of(edge))), (group, edge)
            if all(group["id"] in held[edge[end]] for end in ("source", "target")):
                assert frame.contains(line_of(edge)), (group, edge)
    for one, other in combinations(groups, 2):
        inner, outer = (one, other) if other["id"] in around(document, one["id"]) else (other, one)
        if outer["id"] in around(document, inner["id"]):
            assert frame_of(outer).buffer(-2).contains(frame_of(inner))
            title = shapely.box(*title_box(outer))
            assert not (title.area and title.intersects(frame_of(inner)))
        else:
            assert not frame_of(one).buffer(2).intersects(frame_of(other))


@seeded(50)
@given(
    grouped(documents() | workflows()), st.sampled_from(get_args(Direction)), st.sampled_from(["auto", "relaxation"])
)
def test_frames_hold_their_members_and_their_titles_are_free(document, direction, positions):
    with warnings.catch_warnings(action="error"):
        placed = run_stage(document, "position", effort="fast", direction=direction, position_method=positions)
    for route in ("spline", "polyline", "orthogonal"):
        note(f"route {route}")
        with warnings.catch_warnings(action="error"):
            drawn = layout(placed, route_method=route)
        assert drawn.fields["layout"]["stages"]["route"]["method"] == route
        assert_clean(drawn)
        assert_framed(drawn)


@seeded(16)
@given(grouped(documents()), st.sampled_from([{"aspect": 3}, {"aspect": 0.3}, {"node_gap": 0, "layer_gap": 0}, {}]))
def test_they_hold_under_other_options_and_stage_by_stage(document, options):
    drawn = layout(document, effort="fast", **options)
    assert_framed(drawn)
    assert_framed(layout(document, effort="fast", like=drawn))
    staged = run_stage(run_stage(run_stage(document, "order", effort="fast"), "position", **options), "route")
    assert to_json(staged) == to_json(drawn)


@pytest.mark.parametrize("route", ["spline", "orthogonal"])
def test_other_edges_go_round_a_frame_where_that_costs_no_crossing(route):
    drawn = layout(with_groups(graph("sa sb ac bd ct dt st sx xt"), G="abcd"), route_method=route)
    frame = frame_of(drawn.fields["groups"][0])
    assert not [
        edge for edge in drawn.edges if {edge["source"], edge["target"]} <= {*"sxt"} and frame.intersects(line_of(edge))
    ]


def test_a_group_takes_few_layers():
    """Without the group, x would stand right below s."""
    drawn = layout(with_groups(graph("sa ab bc cd sx"), G="dx"), layer_method="weighted")
    assert len({node["layer"] for node in drawn.nodes if "group" in node}) == 1


def test_packed_layers_make_a_smaller_drawing():
    """The rare step z comes last, and would stretch the first group along all of the second."""
    first, second = "abcdefg", "ijklmno"
    steps = [(f"s{one}", 50) for one in first[:3]] + [(pair, 50) for pair in ("ad", "be", "cf", "dg", "eg", "fg")]
    steps += [(pair, 50) for pair in ("gi", "ij", "ik", "il", "jm", "kn", "lo", "mp", "np", "op")]
    steps += [("pz", 1), ("za", 1)]
    document = graph([pair for pair, _ in steps], kind="dfg")
    for edge, (_, frequency) in zip(document.edges, steps, strict=True):
        edge["frequency"] = frequency
    document = with_groups(document, G=first + "z", H=second)
    packed, short = layout(document), layout(document, cycle_method="flow", layer_method="weighted")
    areas = [drawn.fields["layout"]["width"] * drawn.fields["layout"]["height"] for drawn in (packed, short)]
    assert areas[0] < 0.8 * areas[1]
    assert all(edge["frequency"] == 1 for edge in packed.edges if edge["reversed"])


@pytest.mark.parametrize(
    "method",
    [{"order_method": name} for name in methods_of("order")]
    + [{"position_method": name} for name in methods_of("position")],
    ids=str,
)
def test_a_method_keeps_groups_or_says_that_it_does_not(method):
    document = with_groups(graph("sa sb sc ad be cf", kind="workflow"), G="acf", H="be")
    with warnings.catch_warnings(record=True, action="always") as heard:
        drawn = layout(document, **method)
    if any("x" in group for group in drawn.fields["groups"]):
        assert_framed(drawn)
    else:
        assert any("frames are left out" in str(each.message) for each in heard)
    assert_clean(drawn)


def test_another_programs_order_gets_frames_if_it_keeps_the_groups():
    document = with_groups(graph("ad be cf"), G="abde", G_H="be")

    def ordered(first, second):
        for node in document.nodes:
            layer = int(node["id"] in second)
            node |= {"layer": layer, "order": (second if layer else first).index(node["id"])}
        return document

    assert_framed(layout(ordered("cab", "fde")))
    with pytest.warns(UserWarning, match="does not keep each group together"):
        assert not any("x" in group for group in layout(ordered("acb", "dfe")).fields["groups"])


def test_another_programs_places_get_frames_if_they_allow_them():
    document = with_groups(graph("ab bc"), G="ac")

    def placed(**xs):
        for node in document.nodes:
            node |= {"x": xs[node["id"]], "y": 0}
        return document

    assert b'class="group"' in pmviz.render(placed(a=0, c=100, b=300))
    with pytest.warns(UserWarning, match="would hold others too"):
        assert b'class="group"' not in pmviz.render(placed(a=0, b=100, c=300))


def test_a_title_stays_text():
    document = with_groups(graph("ab"), G="ab")
    document.fields["groups"][0]["label"] = "<b>&"
    assert pmviz.render(document).count(b">&lt;b&gt;&amp;<") == 2  # the title and its tooltip


@pytest.mark.parametrize("direction", ["LR", "RL"])
def test_a_frame_of_one_layer_grows_just_enough_for_its_title(direction):
    document = with_groups(graph("ab ac bd cd"), A="bc")
    document.fields["groups"][0]["label"] = "Preparation of everything"
    [frame] = layout(document, direction=direction).fields["groups"]
    assert frame["width"] == pytest.approx(title_size(frame)[0] + 2 * TITLE_INSET, abs=1)
