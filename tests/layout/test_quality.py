"""Holds a sample of the yardstick's corpus to its figures, beside the peers' stored ones."""

import importlib
import json

import pytest

from pmviz.discovery.load import load
from pmviz.layout.pipeline import layout, run_stage
from pmviz.metrics.measure import measure
from tests.layout.graphs import by_id, drawn_crossings, layered_crossings
from tests.support import shared

LIMITS = {
    "ocpn": {"crossings": 0.85, "length": 1.1, "turns": 1.25, "area": 1.15, "type_spread": 1.2, "back_flow": 1.25},
    "petri": {"crossings": 0.7, "length": 1.1, "turns": 1.25, "area": 1.15},
    "dfg": {"heavy_crossings": 0.9, "length": 1.25, "turns": 1.5, "area": 1.15, "wobble": 1.1, "back_flow": 1.05},
    "workflow": {"crossings": 0.9, "length": 1.5, "area": 1.3},
    "north": {"crossings": 0.8, "length": 1.1, "turns": 1.25, "area": 1.15},
}
MOST_EDGES = 300


@pytest.mark.parametrize("family", LIMITS)
def test_the_default_drawing_beats_the_peers(family, monkeypatch):
    yardstick = shared("yardstick")
    monkeypatch.syspath_prepend(yardstick)
    compare = importlib.import_module("compare")
    peers = json.loads((yardstick / "peers.json").read_text())
    graphs = []
    for path in sorted((yardstick / "corpus" / family).glob("*.json")):
        document = load(path)
        if len(document.edges) <= MOST_EDGES:
            drawn = layout(document)
            figures = compare.score(drawn.fields)
            # Only splines promise this. Orthogonal edges that share a trunk are all crossed together.
            splines = run_stage(drawn, "route", route_method="spline") if family == "workflow" else drawn
            assert compare.score(splines.fields)["crossings"] <= layered_crossings(splines), path.name
            graphs.append(peers[f"{family}/{path.stem}"] | {"pmviz": figures})
    rows = compare.summarise(graphs)
    ours = rows.pop("pmviz")
    assert {name: ours[name] for name, limit in LIMITS[family].items() if ours[name] > limit} == {}
    assert [ours[name] for name in ("node_overlaps", "edges_through_nodes", "loose_ends")] == [0, 0, 0]
    assert ours["edge_overlaps"] <= min(row["edge_overlaps"] for row in rows.values())


@pytest.mark.parametrize("log", ["Sepsis", "Helpdesk", "BPIC2020_DomesticDeclarations"])
def test_the_labels_of_real_maps_touch_nothing(log):
    document = load(shared(f"data/xes/{log}.xes.gz"))
    for direction in ("TB", "LR"):
        drawn = layout(document, direction=direction)
        assert measure(drawn).fields["metrics"]["label_overlaps"] == 0
        assert drawn_crossings(drawn) <= layered_crossings(drawn)


def test_the_main_path_of_road_traffic_is_one_line():
    drawn = layout(load(shared("yardstick/corpus/dfg/Road_Traffic_Fine_Management_Process.json")))
    path = {"Create Fine", "Send Fine", "Insert Fine Notification", "Add penalty", "Send for Credit Collection"}
    xs = [node["x"] for node in by_id(drawn).values() if node.get("label") in path]
    assert xs == [xs[0]] * 5


def test_a_dense_map_is_kept_low():
    drawn = measure(layout(load(shared("yardstick/corpus/large/BPIC2011_Hospital_log.json")), effort="fast"))
    figures = drawn.fields["metrics"]
    assert figures["dummies"] < 14 * len(drawn.edges)
    assert figures["node_overlaps"] == figures["edges_through_nodes"] == 0
