"""Large BPMN models, whose searches are cut short."""

import pytest

import pmviz
from pmviz.errors import PmvizError
from tests.formats.heard import heard
from tests.layout.bpmn_models import Model
from tests.layout.test_bpmn import assert_flows_can_be_followed, hidden_flows, misplaced_labels, nodes_of, points


def test_a_very_wide_split_is_a_comb():
    model, branches = Model().path("s g1").path("g2 e"), [f"t{i}" for i in range(40)]
    for branch in branches:
        model.link("g1", model.node(branch), label=branch)
        model.link(branch, "g2")
    drawn = pmviz.layout(model.document(), effort="fast")
    assert len({nodes_of(drawn)[branch]["layer"] for branch in branches}) == 1
    corners = [len(points(drawn, *ends)) - 2 for branch in branches for ends in (("g1", branch), (branch, "g2"))]
    assert sorted(corners) == [0, 0] + [1] * 78
    assert_flows_can_be_followed(drawn)
    assert hidden_flows(drawn) == misplaced_labels(drawn) == []


def in_lanes(lanes, steps):
    model = Model()
    for i in range(lanes):
        model.frame(f"Lane{i}", "lane")
    for i in range(steps):
        model.node(f"t{i}", f"Lane{i % lanes}")
    return model.path(" ".join(model.nodes)).document()


def test_many_lanes_keep_the_order_that_the_flow_takes():
    drawn = pmviz.layout(in_lanes(80, 80), effort="fast")
    assert sorted(drawn.nodes, key=lambda node: node["y"]) == drawn.nodes


def test_a_grid_that_would_fill_the_memory_is_refused():
    with pytest.raises(PmvizError, match=r"a grid of 704 columns and 1,001 rows.*600,000 cells"):
        pmviz.layout(in_lanes(250, 700))


def test_flows_that_lie_on_unrelated_ones_are_reported():
    drawn = pmviz.position(Model().path("t1 t2").path("t3 t4").document())
    (start, end), course = drawn.edges[0]["bpmn"]["course"]["points"], drawn.edges[1]["bpmn"]["course"]
    first, last = course["points"]
    assert heard(pmviz.route, drawn)[1] == ""
    course["points"] = [first, start, end, last]
    assert (
        "2 flows found no line of their own and lie on others, such as the edge 't1' → 't2'"
        in heard(pmviz.route, drawn)[1]
    )
