"""The tree preset, and orthogonal edges that merge."""

import math
import re
from collections import defaultdict
from itertools import combinations, pairwise
from statistics import geometric_mean

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from pmviz.errors import PmvizError
from pmviz.geometry.junctions import junctions
from pmviz.layout.pipeline import layout, run_stage
from pmviz.render.picture import render
from tests.generated_workflows import KINDS
from tests.layout.graphs import assert_clean, by_id, documents, drawn_crossings, graph, line_of, seeded, workflows

# Of the first seeds, by elkjs 0.13, as benchmarks/workflow_turns.py runs it.
ELK_TURNS = {"assembly line": [38, 20, 14, 26], "pipeline": [104, 118, 22, 66], "project plan": [100, 70, 54, 78]}


def assert_orthogonal_and_apart(document, may_share):
    for edge in document.edges:
        assert all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(edge["route"]["points"])), edge
    for one, other in combinations(document.edges, 2):
        if not may_share(one, other):
            assert line_of(one).intersection(line_of(other)).length == 0, (one, other)


def have_an_end_in_common(one, other):
    return one["source"] == other["source"] or one["target"] == other["target"]


@seeded(80)
@given(st.one_of(workflows(), workflows(most_parents=1)))
def test_the_trees_rules_hold(document):
    result = layout(document, preset="tree")
    nodes, parents, children = by_id(result), defaultdict(list), defaultdict(list)
    for edge in result.edges:
        parents[edge["target"]].append(nodes[edge["source"]])
    for name, node in nodes.items():
        assert node["layer"] == max((parent["layer"] + 1 for parent in parents[name]), default=0)
        assert min(node["x"] - node["width"] / 2, node["y"] - node["height"] / 2) >= -0.01
        if parents[name]:
            children[max(parents[name], key=lambda parent: parent["layer"])["id"]].append(node)
    for name, own in children.items():
        xs = [child["x"] for child in own]
        assert nodes[name]["x"] == pytest.approx((min(xs) + max(xs)) / 2, abs=0.02)
    assert_clean(result)
    assert_orthogonal_and_apart(result, have_an_end_in_common)


def test_a_fork_of_the_tree_leaves_from_the_middle():
    document = graph("ra rb", kind="workflow")
    by_id(document)["r"] |= {"width": 200, "height": 30}
    drawn = layout(document, preset="tree")
    assert {edge["route"]["points"][0][0] for edge in drawn.edges} == {by_id(drawn)["r"]["x"]}


def test_a_middle_leaf_is_centred_and_a_subtree_looks_the_same_anywhere():
    document = graph("ra rm rb a1 a2 a3 a4 b5 b6 b7 b8", kind="workflow")
    for node in document.nodes:
        node |= {"width": 60, "height": 30}
    x = {name: node["x"] for name, node in by_id(layout(document, preset="tree")).items()}
    assert x["a"] < x["m"] == (x["a"] + x["b"]) / 2
    assert [x[name] - x["a"] for name in "1234"] == [x[name] - x["b"] for name in "5678"] == [-126, -42, 42, 126]


def read_off(document):
    """The dependencies that a reader finds by following lines with the flow, and either way across it."""
    dots, turns, stops = set(junctions(document)), defaultdict(set), defaultdict(set)
    corners = {tuple(point) for edge in document.edges for point in edge["route"]["points"]}
    for edge in document.edges:
        for a, b in pairwise(map(tuple, edge["route"]["points"])):
            box = shapely.LineString([a, b]).bounds
            on_it = [p for p in corners if box[0] <= p[0] <= box[2] and box[1] <= p[1] <= box[3]]
            for p, q in pairwise(sorted(on_it)):
                turns[p].add(q)
                if p[1] == q[1]:
                    turns[q].add(p)
        stops[tuple(edge["route"]["points"][-1])].add(edge["target"])
    assert {point for point, ways in turns.items() if len(ways) > 2} <= dots
    found = set()
    for source, start in {(edge["source"], tuple(edge["route"]["points"][0])) for edge in document.edges}:
        seen, open_ends = {start}, [start]
        while open_ends:
            point = open_ends.pop()
            found |= {(source, target) for target in stops[point]}
            open_ends += turns[point] - seen
            seen |= turns[point]
    return found


def assert_tells_the_truth(drawn):
    assert_clean(drawn)
    assert_orthogonal_and_apart(drawn, have_an_end_in_common)
    assert read_off(drawn) == {(edge["source"], edge["target"]) for edge in drawn.edges}


@seeded(100)
@given(workflows(), st.sampled_from(["auto", "auto", "simplex", "relaxation", "brandes-koepf", "tree"]))
def test_shared_lines_suggest_no_other_dependency(document, method):
    result = layout(document, effort="fast", position_method=method)
    assert result.fields["layout"]["stages"]["route"]["method"] == "orthogonal"
    assert_tells_the_truth(result)


@pytest.mark.parametrize("kind", KINDS)
def test_larger_workflows_tell_the_truth_with_no_more_turns_than_elk(kind):
    ratios = []
    for seed, elks in enumerate(ELK_TURNS[kind]):
        drawn = layout(KINDS[kind](seed))
        assert_tells_the_truth(drawn)
        assert min(math.dist(*pair) for pair in combinations(junctions(drawn), 2)) > 10
        ratios.append(sum(len(edge["route"]["points"]) - 2 for edge in drawn.edges) / elks)
    assert geometric_mean(ratios) <= 1


@pytest.mark.parametrize("preset", [None, "tree"])
def test_edges_into_one_node_merge_where_they_first_meet(preset):
    drawn = layout(
        graph("ab bc cd de ef az bz cz dz ez fz", kind="workflow"),
        preset=preset,
        layer_method="simplex",
        keep_layers=True,
    )
    level = by_id(drawn)["f"]["y"]
    across = shapely.LineString([(-1e4, level), (1e4, level)])
    passing = {
        line_of(edge).intersection(across).x for edge in drawn.edges if edge["target"] == "z" != edge["source"] != "f"
    }
    assert len(passing) <= 2  # a trunk on either side
    assert len({tuple(edge["route"]["points"][-1]) for edge in drawn.edges if edge["target"] == "z"}) == 1


def test_edges_out_of_one_node_part_where_they_must():
    drawn = layout(graph("ab bc cd de ef rb rc rd re rf", kind="workflow"), keep_layers=True)
    assert len({tuple(edge["route"]["points"][0]) for edge in drawn.edges if edge["source"] == "r"}) <= 3
    across = shapely.LineString([(-1e4, by_id(drawn)["b"]["y"]), (1e4, by_id(drawn)["b"]["y"])])
    assert len({line_of(e).intersection(across).x for e in drawn.edges if e["source"] == "r" and e["via"]}) <= 2


def test_what_every_sample_reads_comes_to_them_on_one_line():
    drawn = layout(
        graph([pair for i in "12345" for pair in (("index", i), (f"read {i}", i))], kind="workflow"),
        layer_method="simplex",
        keep_layers=True,
    )
    assert len({tuple(edge["route"]["points"][0]) for edge in drawn.edges if edge["source"] == "index"}) == 1
    assert_tells_the_truth(drawn)


def test_an_edge_with_a_label_is_alone_where_that_stands():
    document = graph("ab bc cd de az bz cz ez", kind="workflow")
    for edge in document.edges[4:7]:
        edge["label"] = "3 days"
    drawn = layout(document)
    for edge in drawn.edges[4:7]:
        assert [other for other in drawn.edges if line_of(other).distance(shapely.Point(edge["label_at"])) < 1] == [
            edge
        ]


def test_strangers_that_another_program_put_on_one_spot_are_no_trunk():
    placed = run_stage(graph("ab bc ac bd xy yz xz yd", kind="workflow"), "position", keep_layers=True)
    one, other = (edge["via"][0] for edge in placed.edges if edge["via"])
    row = [node for node in placed.nodes if node["layer"] == one["layer"]]
    for order, item in enumerate([one, other, *row]):
        item["order"], item["x"] = order, 100 * max(order, 1)
    assert run_stage(placed, "route").fields["layout"]["stages"]["route"]["method"] == "free"


def test_a_trunk_goes_round_a_fold_as_one_line():
    chain = [(f"n{i}", f"n{i + 1}") for i in range(24)]
    drawn = layout(
        graph([*chain, ("x", "n1"), *((f"n{i}", "n24") for i in range(1, 5))], kind="workflow"),
        aspect=1,
        keep_layers=True,
    )
    assert drawn.fields["layout"]["stages"]["position"]["folds"]
    assert_orthogonal_and_apart(drawn, have_an_end_in_common)
    long = [line_of(edge) for edge in drawn.edges[-4:]]
    assert shapely.union_all(long).length < 2.3 * max(line.length for line in long)


@pytest.mark.parametrize("direction", ["TB", "LR"])
def test_a_line_breaks_where_it_only_crosses(direction):
    def breaks(pairs):
        drawn = layout(graph(pairs, kind="workflow"), direction=direction, layer_method="simplex", keep_layers=True)
        return re.findall(
            r"M[-\d., ]+([hv])", render(drawn).decode().partition('class="breaks"')[2].partition("</g>")[0]
        )

    assert breaks("ax ay bx by") == ["h" if direction == "TB" else "v"] * 2
    assert breaks("ax bx cx xd xe xf") == []


@seeded(60)
@given(documents())
def test_in_other_graphs_no_edges_share_a_line(document):
    assert_orthogonal_and_apart(layout(document, effort="fast", route_method="orthogonal"), lambda one, other: False)


def test_tracks_add_no_crossing_and_the_gap_grows_for_them():
    result = layout(graph([(f"s{i}", "hub") for i in range(14)]), route_method="orthogonal")
    assert drawn_crossings(result) == 0
    dense = layout(graph([(a, b) for a in "abcdefgh" for b in "stuvwxyz"], kind="workflow"), keep_layers=True)
    tracks = sorted({y for edge in dense.edges for _, y in edge["route"]["points"][1:-1]})
    assert min(b - a for a, b in pairwise(tracks)) > 5


def test_junctions_are_where_lines_meet():
    result = layout(graph("ac bc cd ce", kind="workflow"))
    c = by_id(result)["c"]
    assert [(x, y < c["y"]) for x, y in junctions(result)] == [(c["x"], True), (c["x"], False)]


def test_a_cycle_in_a_workflow_is_printed():
    with pytest.raises(PmvizError, match=r"'a' → 'b' → 'a'\n.*--kind graph"):
        layout(graph("ab ba", kind="workflow"))


def test_a_parent_is_not_drawn_toward_a_source_that_only_stands_beside_its_child():
    nodes = by_id(layout(graph("ab bc cd xd ce"), position_method="tree", layer_method="simplex"))
    assert nodes["x"]["layer"] == nodes["c"]["layer"]
    assert nodes["b"]["x"] == nodes["c"]["x"]
