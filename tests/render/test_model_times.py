"""`render --measure` on nets, on BPMN models, and on what `check` writes."""

from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.geometry.labels import drawn_edge_label
from pmviz.geometry.shapes import node_box
from pmviz.geometry.sizes import label_size

pytestmark = pytest.mark.filterwarnings("ignore")

LOG = b"""case,activity,start,end
1,Ask,2024-01-01T09:00:00Z,2024-01-01T10:00:00Z
1,Pay,2024-01-01T12:00:00Z,2024-01-01T15:00:00Z
2,Ask,2024-01-01T09:00:00Z,2024-01-01T10:00:00Z
2,Pay,2024-01-01T16:00:00Z,2024-01-01T19:00:00Z
"""
STEPS = [{"id": name, "label": name} for name in ("Ask", "Pay")]
EDGES = [{"source": "Ask", "target": "Pay"}]
MODELS = {
    "net": lambda: pmviz.discover(LOG, model="petri"),
    "bpmn": lambda: pmviz.discover(LOG, model="bpmn"),
    "placed": lambda: pmviz.check(LOG, against=pmviz.export(pmviz.discover(LOG, model="bpmn"), format="bpmn")),
    "map": lambda: pmviz.check(LOG, against=pmviz.discover(LOG)),
    "workflow": lambda: pmviz.check(LOG, against=pmviz.Document({"kind": "workflow", "nodes": STEPS, "edges": EDGES})),
}


def texts(document, layer, **options):
    svg = ElementTree.fromstring(pmviz.render(document, **options))
    return [text.text for text in svg.findall(f"{{*}}g[@class='{layer}']//{{*}}text")]


@pytest.mark.parametrize("name", MODELS)
def test_a_model_shows_its_waits_and_service_times(name):
    model = MODELS[name]()
    assert texts(model, "edge-labels", measure="mean") == ["4 h"]
    assert texts(model, "edge-labels", measure="max") == ["6 h"]
    assert texts(model, "nodes", measure="mean") == ["Ask", "1 h", "Pay", "3 h"]


@pytest.mark.parametrize("name", ["net", "map", "workflow"])
def test_the_layout_keeps_room_for_a_time(name):
    drawn = pmviz.layout(MODELS[name]())
    (edge,) = (edge for edge in drawn.edges if "waiting" in edge)
    assert "label_at" in edge
    assert drawn_edge_label(drawn, edge, "59 min").width <= label_size(drawn, edge)[0]


def test_a_time_on_a_flow_keeps_clear_of_its_tasks():
    drawn = pmviz.layout(MODELS["bpmn"]())
    (edge,) = (edge for edge in drawn.edges if "waiting" in edge)
    ask, pay = (node_box(node) for node in drawn.nodes if node["kind"] == "task")
    left, _, right, _ = drawn_edge_label(drawn, edge, "120 min").box
    assert ask[2] < left < right < pay[0]


def test_a_model_without_the_times_says_where_to_get_them():
    with pytest.raises(pmviz.PmvizError, match="needs times, and this is a workflow with none"):
        pmviz.render(pmviz.Document({"kind": "workflow", "nodes": STEPS, "edges": EDGES}), measure="mean")
    with pytest.raises(pmviz.PmvizError, match="has only others"):
        pmviz.render(pmviz.discover(pmviz.discover(LOG), model="petri"), measure="median")
