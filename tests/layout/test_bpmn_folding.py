"""A long BPMN model in several rows."""

from itertools import groupby

import pytest

import pmviz
from tests.formats.test_bpmn_of_other_tools import schema_faults
from tests.layout.bpmn_models import Model, seeded_model
from tests.layout.test_bpmn import (
    DIRECTIONS,
    assert_flows_can_be_followed,
    assert_frames_hold_their_own,
    hidden_flows,
    nodes_of,
    points,
)


def steps(first, last):
    return " ".join(f"t{i}" for i in range(first, last))


def rows_of(document):
    tasks = sorted((node for node in document.nodes if node["kind"] == "task"), key=lambda node: (node["y"], node["x"]))
    return [" ".join(node["id"] for node in row) for _, row in groupby(tasks, key=lambda node: node["y"])]


@pytest.mark.parametrize("options", [{"columns": 3}, {"aspect": 16 / 9}])
def test_rows_read_like_the_lines_of_a_text(options):
    drawn = pmviz.layout(Model().path(steps(0, 12)).document(), effort="fast", **options)
    assert rows_of(drawn) == [steps(0, 4), steps(4, 8), steps(8, 12)]
    nodes = nodes_of(drawn)
    assert nodes["t0"]["x"] == nodes["t4"]["x"] == nodes["t8"]["x"]
    last, first = nodes["t3"], nodes["t4"]
    start, _, right, left, _, end = points(drawn, "t3", "t4")
    assert (start, end) == ([last["x"] + 50, last["y"]], [first["x"] - 50, first["y"]])
    assert last["y"] + 40 < right[1] == left[1] < first["y"] - 40
    assert (
        pmviz.position(pmviz.order(Model().path(steps(0, 12)).document(), effort="fast"), **options).nodes
        == drawn.nodes
    )
    assert schema_faults(pmviz.export(drawn, format="bpmn")) == []


@pytest.mark.parametrize(("asked", "rows"), [(1, 1), (2, 2), (6, 6), (100, 10)])
def test_there_are_as_many_rows_as_were_asked_for_or_can_be(asked, rows):
    assert len(rows_of(pmviz.layout(Model().path(steps(0, 10)).document(), columns=asked, effort="fast"))) == rows


def test_a_cut_spares_a_loop_and_a_subprocess():
    model = Model()
    model.path("s t20 t21 e", model.frame("Sub", "subProcess"))
    nodes = nodes_of(pmviz.layout(model.path("t0 t1 t2 Sub t3 t4").document(), columns=2))
    assert nodes["t2"]["y"] < nodes["t20"]["y"] == nodes["t21"]["y"] == nodes["t3"]["y"]
    drawn = pmviz.layout(Model().path(steps(0, 24)).path("t12 t10").document(), columns=2, keep_layers=True)
    assert rows_of(drawn) == [steps(0, 13), steps(13, 24)]


def in_two_lanes(lanes):
    model = Model()
    model.frame("P", "participant")
    for lane in "AB":
        model.frame(lane, "lane", "P")
    for i, lane in enumerate(lanes):
        model.node(f"t{i}", lane)
    return model.path(steps(0, len(lanes))).document()


def test_each_lane_has_its_share_of_the_rows():
    drawn = pmviz.layout(in_two_lanes("A" * 8 + "B" * 8), aspect=1.2, keep_layers=True)
    assert rows_of(drawn) == [steps(0, 4), steps(4, 8), steps(8, 12), steps(12, 16)]
    assert_frames_hold_their_own(drawn)


@pytest.mark.parametrize("lanes", ["AABB", "AABABBAABBABAABBAABA"])
def test_a_model_that_suits_the_aspect_or_keeps_changing_lanes_stays_in_one_row(lanes):
    model = in_two_lanes(lanes)
    assert pmviz.layout(model, aspect=2).nodes == pmviz.layout(model).nodes


@pytest.mark.parametrize("seed", range(1, 9))
def test_any_model_is_folded_soundly(seed):
    drawn = pmviz.layout(seeded_model(seed), direction=DIRECTIONS[seed % 4], columns=2 + seed % 3, effort="fast")
    assert_frames_hold_their_own(drawn)
    assert_flows_can_be_followed(drawn)
    assert hidden_flows(drawn) == []
