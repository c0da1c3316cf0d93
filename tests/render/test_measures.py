"""A measure that is only a class and its place in the table paints nets and BPMN models too."""

from xml.etree import ElementTree

import pytest

import pmviz
from pmviz.render.graph import measures
from pmviz.render.graph.measures.times import TimeMeasure
from pmviz.themes.theme import LIGHT

STEPS = {"ocpn": ("place", "transition"), "bpmn": ("event", "task")}


class ModelTimes(TimeMeasure):
    @staticmethod
    def applies(document, name):
        return name == "total"

    def expects_on_edge(self, edge):
        return False

    def draw_signs(self, node, style, *, has_figure):
        return '<circle class="sign"/>' if "service" in node else ""

    def notes(self, style, on_edges, on_nodes):
        return [f"Shown: {', '.join([*on_edges, *on_nodes])}."]


def model(kind):
    mark, step = STEPS[kind]
    nodes = [{"id": "in", "kind": mark}, {"id": "Pay", "kind": step}, {"id": "out", "kind": mark}]
    edges = [{"source": "in", "target": "Pay", "waiting": {"total": 7200}}, {"source": "Pay", "target": "out"}]
    for item in (nodes[1], *edges):
        item["frequency"] = 77
    nodes[1]["service"] = {"total": 180}
    return pmviz.Document({"kind": kind, "nodes": nodes, "edges": edges})


@pytest.mark.parametrize("kind", STEPS)
def test_a_new_measure_paints_a_model(kind, monkeypatch):
    monkeypatch.setattr(measures, "_MEASURES", (ModelTimes,))
    svg = ElementTree.fromstring(pmviz.render(model(kind), measure="total"))

    def found(layer, tag):
        return svg.findall(f"{{*}}g[@class='{layer}']//{{*}}{tag}")

    assert [text.text for text in found("edge-labels", "text")] == ["120 min"]
    assert [text.text for text in found("nodes", "text")] == ["Pay", "3 min"]
    assert found("nodes", "rect")[0].get("fill") == LIGHT.delays[0]
    assert {path.get("stroke") for path in found("edges", "path")} == {LIGHT.slow_line, LIGHT.rare_line}
    assert len(found("bottlenecks", "path")) == len(found("nodes", "circle[@class='sign']")) == 1
    assert {"Colour: total time", "Shown: 120 min, 3 min."} <= {text.text for text in found("legend", "text")}
    heaviest = max(float(path.get("stroke-width")) for path in found("edges", "path"))
    assert heaviest == float(found("legend", "path")[2].get("stroke-width"))
