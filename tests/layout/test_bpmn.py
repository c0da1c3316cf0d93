"""The layout of BPMN: what holds for every model, and the conventions that modellers keep."""

import math
from collections import Counter
from itertools import combinations, pairwise

import pytest
import shapely

import pmviz
from pmviz.document.bpmn import host_of, is_backdrop
from pmviz.document.checks import checked
from pmviz.document.json_text import to_json
from pmviz.errors import PmvizError
from pmviz.explore.opening import settings_of
from pmviz.geometry.bpmn_sizes import flow_label_lines, lines_size
from pmviz.geometry.frames import frame_box
from pmviz.geometry.labels import all_labels
from pmviz.geometry.shapes import box_around, distance_to_node, node_box
from tests.layout.bpmn_models import Model, seeded_model
from tests.support import EXAMPLES

DIRECTIONS = ["LR", "TB", "RL", "BT"]


def nodes_of(document):
    return {node["id"]: node for node in document.nodes}


def points(document, source, target):
    return next(e["route"]["points"] for e in document.edges if (e["source"], e["target"]) == (source, target))


def is_flow(edge):
    return edge["bpmn"]["type"] in ("sequenceFlow", "messageFlow")


def assert_frames_hold_their_own(document):
    nodes, groups = nodes_of(document), {group["id"]: group for group in document.fields.get("groups", ())}
    boxes = {id: shapely.box(*frame_box(group)) for id, group in groups.items()}

    def around(id):
        return [id, *around(groups[id].get("parent"))] if id else []

    for id, node in nodes.items():
        if node["kind"] == "frame":
            assert node_box(node) == pytest.approx(frame_box(groups[id]))
        elif host := host_of(node):
            assert abs(distance_to_node((node["x"], node["y"]), nodes[host])) < 0.01
        elif node["kind"] != "region":
            box, holders = shapely.box(*node_box(node)), around(node.get("group"))
            assert all(boxes[holder].contains(box) for holder in holders), id
            # Data and notes may stand in a lane or a subprocess that they do not name.
            if node["kind"] not in ("data", "annotation"):
                assert not any(frame.intersects(box) for other, frame in boxes.items() if other not in holders), id
    for one, other in combinations(groups, 2):
        if one in around(other) or other in around(one):
            assert boxes[one].covers(boxes[other]) or boxes[other].covers(boxes[one])
        else:
            assert boxes[one].intersection(boxes[other]).area == 0


def assert_flows_can_be_followed(document):
    nodes = nodes_of(document)
    solids = {id: shapely.box(*node_box(node)).buffer(-1) for id, node in nodes.items() if not is_backdrop(node)}
    for one, other in combinations(solids, 2):
        if host_of(nodes[one]) != other and host_of(nodes[other]) != one:
            assert not solids[one].intersects(solids[other]), (one, other)
    flows = [(edge, shapely.LineString(edge["route"]["points"])) for edge in document.edges if is_flow(edge)]
    for edge, line in flows:
        route, ends = edge["route"]["points"], (edge["source"], edge["target"])
        assert all(x0 == x1 or y0 == y1 for (x0, y0), (x1, y1) in pairwise(route)), ends
        assert not [id for id, box in solids.items() if id not in ends and box.intersects(line)], ends
        for id, (x, y) in zip(ends, (route[0], route[-1]), strict=True):
            assert abs(distance_to_node((x, y), nodes[id])) < 0.6, ends
            if nodes[id]["kind"] == "gateway":
                assert x == nodes[id]["x"] or y == nodes[id]["y"], ends
        assert math.dist(*route[-2:]) >= 12, ends


def hidden_flows(document):
    """The pairs that share a stretch of line, although they have neither their source nor their target in common."""
    flows = [(edge, shapely.LineString(edge["route"]["points"])) for edge in document.edges if is_flow(edge)]
    return [
        (one["source"], one["target"], other["source"], other["target"])
        for (one, line), (other, other_line) in combinations(flows, 2)
        if one["source"] != other["source"] and one["target"] != other["target"]
        if line.intersection(other_line).length > 0
    ]


def covered_labels(document):
    labels = [shapely.box(*label.box).buffer(-1) for label in all_labels(document)]
    lines = [shapely.LineString(edge["route"]["points"]) for edge in document.edges if is_flow(edge)]
    boxes = [
        shapely.box(*node_box(node)) for node in document.nodes if node["shape"] == "box" and not is_backdrop(node)
    ]
    ink = shapely.union_all([*lines, *boxes])
    return sum(ink.intersects(a) or any(a.intersects(b) for b in labels if b is not a) for a in labels), len(labels)


@pytest.mark.parametrize("seed", range(32))
def test_any_model_is_drawn_soundly(seed):
    model = seeded_model(seed)
    drawn = pmviz.layout(model, direction=DIRECTIONS[seed % 4], effort="fast")
    assert_frames_hold_their_own(drawn)
    assert_flows_can_be_followed(drawn)
    assert hidden_flows(drawn) == []
    covered, labels = covered_labels(drawn)
    assert covered <= 1 + labels // 20
    along = "width" if DIRECTIONS[seed % 4] in ("LR", "RL") else "height"
    events = Counter(node["bpmn"].get("attached_to") for node in model.nodes)
    for given, node in zip(model.nodes, drawn.nodes, strict=True):
        wanted = {side: given[side] for side in ("width", "height") if side in given}
        if along in wanted:  # The middles of its boundary events must fit on its border, 40 px apart.
            wanted[along] = max(wanted[along], 40 * (events[given["id"]] - 1))
        assert {side: node[side] for side in wanted} == wanted


@pytest.mark.parametrize("seed", range(4))
def test_the_stages_one_by_one_give_the_bytes_of_layout(seed):
    document = whole = seeded_model(seed)
    effort = {"effort": "fast"} if seed else {}
    for stage in (pmviz.break_cycles, pmviz.layer, pmviz.order, pmviz.position, pmviz.route):
        document = pmviz.read(to_json(stage(document, **effort if stage is pmviz.order else {})))
    drawn = pmviz.layout(whole, **effort)
    assert to_json(document) == to_json(drawn)
    assert pmviz.layout(drawn, fresh=True, **effort) == drawn
    assert pmviz.route(pmviz.position(drawn)) == drawn


def test_the_main_path_is_straight_and_branches_join_in_line():
    drawn = pmviz.layout(Model().path("s t1 g1 t2 t3 g2 t4 e").path("g1 t5 g2").path("g1 t6 g2").document())
    nodes = nodes_of(drawn)
    main = [nodes[id] for id in ["s", "t1", "g1", "t2", "t3", "g2", "t4", "e"]]
    assert len({node["y"] for node in main}) == 1
    assert all(a["x"] < b["x"] for a, b in pairwise(main))
    assert {nodes["t5"]["y"] < nodes["g1"]["y"], nodes["t6"]["y"] < nodes["g1"]["y"]} == {True, False}
    assert nodes["t5"]["x"] == nodes["t6"]["x"] == nodes["t2"]["x"]
    for branch in ("t5", "t6"):
        corner = [nodes["g1"]["x"], nodes[branch]["y"]]
        assert points(drawn, "g1", branch)[1:] == [corner, [nodes[branch]["x"] - 50, nodes[branch]["y"]]]
        assert points(drawn, branch, "g2")[1] == [nodes["g2"]["x"], nodes[branch]["y"]]


def test_counts_choose_the_main_path():
    model = Model().path("s g1 t1 t2 g2 e").path("g1 t3 g2")
    for edge in model.edges:
        edge["frequency"] = 5 if {"t1", "t2"} & {edge["source"], edge["target"]} else 95
    nodes = nodes_of(pmviz.layout(model.document()))
    assert nodes["s"]["y"] == nodes["t3"]["y"] != nodes["t1"]["y"]


def test_a_loop_goes_back_around():
    drawn = pmviz.layout(Model().path("s g1 t1 t2 g2 e").path("g2 g1").document())
    nodes, loop = nodes_of(drawn), points(drawn, "g2", "g1")
    assert [edge["reversed"] for edge in drawn.edges] == [False] * 5 + [True]
    assert [x for x, _ in loop] == [nodes["g2"]["x"]] * 2 + [nodes["g1"]["x"]] * 2
    assert abs(loop[1][1] - nodes["t1"]["y"]) > 40


def test_flows_leave_boundary_events_downward_and_do_not_cross():
    model = Model().path("s t1 e1")
    for i in (1, 2, 3):
        model.node(f"b{i}", attached_to="t1")
        model.path(f"b{i} t{i + 1} e{i + 1}")
    drawn = pmviz.layout(model.document())
    nodes = nodes_of(drawn)
    for i in (1, 2, 3):
        (x0, y0), (x1, y1), *_ = points(drawn, f"b{i}", f"t{i + 1}")
        assert nodes[f"b{i}"]["y"] == nodes["t1"]["y"] + 40
        assert x0 == x1 and y0 < y1
    assert pmviz.metrics(drawn).fields["metrics"]["crossings"] == 0


def test_a_task_grows_only_for_more_boundary_events_than_it_can_hold():
    model = Model().path("s t e")
    model.nodes["t"] |= {"width": 100, "height": 80}
    for i in range(6):
        model.node(f"b{i}", attached_to="t")
    drawn = pmviz.layout(model.document())
    assert_flows_can_be_followed(drawn)
    assert nodes_of(drawn)["t"]["width"] == 200


def test_the_pool_that_talks_to_both_others_lies_between_them():
    model = Model()
    for i in (1, 2, 3):
        model.path(f"s{i} t{i} t{i}b e{i}", model.frame(f"P{i}", "participant"))
    model.link("t1", "t2", "messageFlow")
    model.link("t3b", "t1b", "messageFlow")
    drawn = pmviz.layout(model.document())
    assert [group["id"] for group in sorted(drawn.fields["groups"], key=lambda group: group["y"])] == ["P2", "P1", "P3"]
    assert len(points(drawn, "t1", "t2")) == len(points(drawn, "t3b", "t1b")) == 2


def test_lanes_fill_their_pool_in_the_order_of_the_file():
    model = Model()
    model.frame("P", "participant")
    lanes = [model.frame(name, "lane", "P") for name in ("Upper", "Idle", "Lower")]
    drawn = pmviz.layout(model.path("s t1", lanes[0]).path("t1 t2 e", lanes[2]).document())
    pool, *boxes = map(frame_box, drawn.fields["groups"])
    assert [box[1] for box in boxes] + [pool[3]] == [pool[1]] + [box[3] for box in boxes]
    assert {(box[0], box[2]) for box in boxes} == {(pool[0] + 30, pool[2])}


@pytest.mark.parametrize("idle", range(4))
def test_an_empty_lane_keeps_its_place_while_the_others_change_theirs(idle):
    model, lanes = Model(), ["A", "B", "C"]
    lanes.insert(idle, "Idle")
    model.frame("P", "participant")
    for lane in lanes:
        model.frame(lane, "lane", "P")
    for number, lane in enumerate("ACACACB"):
        model.node(f"t{number}", lane)
    drawn = pmviz.layout(model.path("t0 t1 t2 t3 t4 t5 t6").document(), effort="fast")
    stacked = [group["id"] for group in sorted(drawn.fields["groups"][1:], key=lambda group: group["y"])]
    assert stacked.pop(idle) == "Idle"
    assert abs(stacked.index("A") - stacked.index("C")) == 1


def test_pools_change_places_sooner_than_lanes():
    model = Model()
    model.frame("P", "participant")
    model.frame("Q", "participant")
    front, back, _ = (model.frame(lane, "lane", "P") for lane in ("Front", "Back", "Idle"))
    model.path("s t1", front).path("t1 t2 e", back).link("Q", "s", "messageFlow")
    groups = sorted(pmviz.layout(model.document()).fields["groups"][1:], key=lambda group: group["y"])
    assert [group["id"] for group in groups] == ["Q", "Front", "Back", "Idle"]


@pytest.mark.parametrize("across", ["t2 e2", "t3 t2", "t1 t2", "t2 b", "t2 Sub", "Sub t2", "b t2", "t2 t4 s2"])
def test_a_flow_may_cross_the_border_of_a_subprocess(across):
    model = Model()
    model.path("s2 t2", model.frame("Sub", "subProcess")).path("s t1 Sub t3 e")
    model.node("b", attached_to="Sub")
    drawn = model.path("b e3").path(across).document()
    for stage in (pmviz.break_cycles, pmviz.layer, pmviz.order, pmviz.position, pmviz.route, pmviz.layout):
        drawn = stage(drawn)
    assert_frames_hold_their_own(drawn)
    assert_flows_can_be_followed(drawn)


def test_a_region_holds_its_members_and_no_other():
    model = Model().path("s t1 t2 t3 e").path("t1 t4 t3")
    model.node("r", members=["t2", "t3"])
    nodes = nodes_of(pmviz.layout(model.document()))
    region = shapely.box(*node_box(nodes.pop("r")))
    assert {id for id, node in nodes.items() if region.intersects(shapely.box(*node_box(node)))} == {"t2", "t3"}


def test_a_note_on_a_flow_points_at_it():
    model = Model().path("s t e")
    model.link(model.node("n", label="Within a day"), "t", "association")
    model.edges[-1]["bpmn"]["target_flow"] = "flow1"
    drawn = pmviz.layout(model.document())
    assert shapely.LineString(points(drawn, "t", "e")).distance(shapely.Point(points(drawn, "n", "t")[-1])) < 0.01


@pytest.mark.parametrize("side", [-1, 1])
def test_like_keeps_a_branch_on_its_side(side):
    model = Model().path("s g1 t1 t2 g2 e").path("g1 t3 g2")
    old = pmviz.layout(model.document())
    for node in old.nodes:
        node["y"] = 200 * side if node["id"] == "t3" else 0
    old = pmviz.route(old)
    nodes = nodes_of(pmviz.layout(model.path("t2 t4 g2").document(), like=old))
    assert (nodes["t3"]["y"] - nodes["g1"]["y"]) * side > 0


def test_flows_find_new_ways_to_a_node_that_was_moved():
    drawn = pmviz.layout(EXAMPLES / "library.bpmn")
    end = max((node for node in drawn.nodes if node["kind"] == "event"), key=lambda node: node["x"])
    end["x"], end["y"] = end["x"] + 150, end["y"] + 9
    again = pmviz.route(drawn)
    assert [(node["x"], node["y"]) for node in again.nodes] == [(node["x"], node["y"]) for node in drawn.nodes]
    assert_flows_can_be_followed(again)
    assert hidden_flows(again) == []


def test_keep_layers_keeps_them():
    layered = pmviz.layer(seeded_model(3))
    ordered = pmviz.order(layered, keep_layers=True)
    assert [node["layer"] for node in ordered.nodes] == [node["layer"] for node in layered.nodes]


def test_another_programs_cells_are_drawn_and_checked():
    model = Model().path("s t1 t2 e")
    for node, (layer, order) in zip(model.nodes.values(), [(0, 0), (1, 0), (1, 1), (2, 1)], strict=True):
        node |= {"layer": layer, "order": order}
    nodes = nodes_of(pmviz.layout(model.document()))
    assert nodes["t1"]["x"] == nodes["t2"]["x"] and nodes["t1"]["y"] < nodes["t2"]["y"]
    model.nodes["t2"]["order"] = 0
    with pytest.raises(PmvizError, match="'t1' and 't2' lie on each other"):
        pmviz.layout(model.document())


def recorded_methods(document):
    return [record["method"] for record in document.fields["layout"]["stages"].values()]


def test_the_records_name_the_methods_that_ran():
    model = Model().path("s t e").document()
    drawn = pmviz.layout(model, order_method="reinsertion", route_method="orthogonal")
    assert recorded_methods(drawn) == ["bpmn-dfs", "bpmn-columns", "bpmn-annealing", "bpmn-compaction", "bpmn-tracks"]
    assert drawn == pmviz.layout(model)
    drawn.nodes[1]["y"] += 200
    assert recorded_methods(pmviz.route(drawn))[-1] == "bpmn-rerouting"


@pytest.mark.parametrize("old_names", [(), ("dfs", "simplex", "reinsertion", "simplex", "orthogonal")])
def test_recorded_options_outlast_another_layout_also_under_the_names_of_older_releases(old_names):
    model = Model().path("s t e").document()
    drawn = pmviz.layout(model, seed=3, node_gap=40)
    for record, name in zip(drawn.fields["layout"]["stages"].values(), old_names, strict=False):
        record["method"] = name
    assert settings_of(drawn) == {"seed": 3, "node_gap": 40}
    assert pmviz.layout(drawn, layer_gap=70).nodes == pmviz.layout(model, seed=3, node_gap=40, layer_gap=70).nodes


def test_what_cannot_draw_bpmn_says_so():
    model = Model().path("s t e").document()
    with pytest.raises(PmvizError, match="`ring` of `position` cannot draw BPMN"):
        pmviz.layout(model, preset="circular")
    with pytest.warns(UserWarning, match="--wrap-width has no effect on BPMN"):
        pmviz.layout(model, wrap_width=200)


@pytest.mark.parametrize(
    "frames", [[], [("P", "participant")], [("S", "subProcess")], [("P", "participant"), ("L", "lane", "P")]]
)
def test_a_model_with_no_step(frames):
    model = Model()
    for frame in frames:
        model.frame(*frame)
    drawn = pmviz.layout(model.document())
    assert_frames_hold_their_own(drawn)
    assert checked(drawn.fields) == drawn


def misplaced_labels(document, leeway=0):
    """The flows whose label is not nearest, within `leeway` pixels, to a stretch that only that flow takes."""
    lines = [shapely.LineString(edge["route"]["points"]) for edge in document.edges]
    found = []
    for edge, line in zip(document.edges, lines, strict=True):
        if "label_at" in edge:
            box = shapely.box(*box_around(edge["label_at"], *lines_size(flow_label_lines(edge))))
            others = shapely.union_all([other for other in lines if other is not line])
            if line.difference(others).distance(box) >= others.distance(box) + leeway:
                found.append((edge["source"], edge["target"]))
    return found


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_label_stands_by_a_stretch_that_only_its_flow_takes(direction):
    model = Model().path("s g1 g2 g3 g4 e").path("g1 t1 g2").path("g1 t2 g2").path("g1 t3 g3").path("g1 t4 g4")
    model.path("g1 g3").path("g1 g4").path("g1 t5 g2").path("g4 g1")
    for number, edge in enumerate(model.edges):
        edge["label"] = str(7 * number)
    drawn = pmviz.layout(model.document(), direction=direction)
    assert misplaced_labels(drawn) == []
    drawn.nodes[0]["y"] += 9
    # Between nodes that stay, no room can be made: a stretch may be only just as long as its label.
    assert misplaced_labels(pmviz.route(drawn), leeway=1) == []
