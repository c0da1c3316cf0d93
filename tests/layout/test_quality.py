"""Holds the benchmarks' corpus to limits beside four other engines, and maps to what a reader needs."""

import json
import re

import pytest

from benchmarks.yardstick import compare
from benchmarks.yardstick.geometry import score
from pmviz.discovery.load import load
from pmviz.document.model import edge_ends
from pmviz.geometry.contacts import Outlines
from pmviz.geometry.shapes import flatten
from pmviz.layout.pipeline import layout, run_stage
from pmviz.metrics.measure import measure
from pmviz.metrics.overlaps import node_overlaps
from tests.generated import as_csv, process_traces
from tests.layout.graphs import by_id, corpus_graph, drawn_crossings, generated_graph, layered_crossings
from tests.once import map_of_fines, public_drawing
from tests.support import ROOT

# What dot, ELK, dagre and graphlay reach on the corpus. docs/benchmarks.md says how to measure it again.
PEERS = json.loads((ROOT / "benchmarks/yardstick/peer_figures.json").read_text())
# The drawing must have fewer crossings than every one of them. The other limits are ratios to the best of the four on
# each graph: it may pay with a fifth more length or area, or a third more turns. Its object types keep together clearly
# better, its main path is clearly straighter, and about as little of its flow runs backward.
LIMITS = {"length": 1.2, "area": 1.2, "turns": 4 / 3}
MORE_LIMITS = {"ocpn": {"type_spread": 0.75, "back_flow": 1.1}, "dfg": {"wobble": 0.85, "back_flow": 1.1}}
# Employees take part at both sides of this net. dot keeps them in one lane, at three times as many crossings.
SPREAD_OF = {"ocpn/ocel-order-management": 1.9}
# These graphs are left to the benchmark, because their logs take seconds to read or their drawings to score.
SLOW = re.compile(r"BPIC201[235]|PermitLog|container|dfg/Production$|SCHOLL|wfcommons|snakemake")


@pytest.mark.parametrize("family", ["ocpn", "petri", "dfg", "workflow", "north"])
def test_the_default_drawing_beats_the_peers(family):
    graphs = []
    for name in (name for name in PEERS if name.startswith(f"{family}/") and not SLOW.search(name)):
        drawn = layout(corpus_graph(name))
        figures = score(drawn.fields)
        if family == "workflow":
            # Only splines promise to add no crossing. Orthogonal edges that share a trunk are all crossed together.
            splines = run_stage(drawn, "route", route_method="spline")
            assert measure(splines).fields["metrics"]["crossings"] <= layered_crossings(splines), name
        else:
            assert figures["crossings"] <= layered_crossings(drawn), name
        graphs.append(PEERS[name] | {"pmviz": figures})
        # The types keep together on each graph, and not only in the mean.
        assert compare.summarise(graphs[-1:])["pmviz"]["type_spread"] <= SPREAD_OF.get(name, 1.25), name
    rows = compare.summarise(graphs)
    ours = rows.pop("pmviz")
    limits = LIMITS | MORE_LIMITS.get(family, {})
    if family == "workflow":
        # Orthogonal edges are longer and turn more than curves, so they are held to the one peer that draws them too.
        limits |= {"length": rows["elk"]["length"], "turns": 1.1 * rows["elk"]["turns"]}
    assert [peer for peer, row in rows.items() if row["heavy_crossings"] <= ours["heavy_crossings"]] == []
    assert {name: ours[name] for name, limit in limits.items() if ours[name] > limit} == {}
    assert [ours[name] for name in ("node_overlaps", "edges_through_nodes", "loose_ends")] == [0, 0, 0]
    assert ours["edge_overlaps"] <= min(row["edge_overlaps"] for row in rows.values())


@pytest.mark.parametrize("log", [0, 1, "Sepsis", "Helpdesk", "BPIC2020_DomesticDeclarations"])
def test_the_labels_of_maps_touch_nothing(log):
    downward = layout(generated_graph("dfg", log)) if isinstance(log, int) else public_drawing(f"xes/{log}.xes.gz")
    for drawn in (downward, layout(downward, direction="LR")):
        assert measure(drawn).fields["metrics"]["label_overlaps"] == 0
        assert drawn_crossings(drawn) <= layered_crossings(drawn)


@pytest.mark.parametrize("corpus", [None, "dfg/Road_Traffic_Fine_Management_Process"])
def test_the_main_path_of_traffic_fines_is_one_line(corpus):
    drawn = layout(corpus_graph(corpus) if corpus else map_of_fines())
    path = {"Create Fine", "Send Fine", "Insert Fine Notification", "Add penalty", "Send for Credit Collection"}
    xs = [node["x"] for node in by_id(drawn).values() if node.get("label") in path]
    assert xs == [xs[0]] * 5


@pytest.mark.parametrize("corpus", [None, "large/BPIC2011_Hospital_log"])
def test_a_dense_map_is_kept_low(corpus):
    source = corpus_graph(corpus) if corpus else load(as_csv(process_traces(0, 70, 1500, noise=0.5)))
    drawn = layout(source, effort="fast")
    assert drawn.fields["layout"]["stages"]["break-cycles"]["method"] == "compact"
    assert sum(len(edge["via"]) for edge in drawn.edges) < 14 * len(drawn.edges)
    assert node_overlaps(drawn) == 0
    outlines = Outlines(drawn.nodes)
    for edge, ends in zip(drawn.edges, edge_ends(drawn), strict=True):
        assert outlines.pierced_by(flatten(edge["route"])) <= set(ends), edge
