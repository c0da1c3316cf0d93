"""Each format, read by its real reader and by pmviz."""

import csv
import html
import io
import json
import re
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import networkx
import pytest

from pmviz import import_model
from pmviz.discovery.load import load
from pmviz.document.model import Document, node_text
from pmviz.errors import PmvizError
from pmviz.export.export import FORMATS, export
from pmviz.layout import pipeline
from pmviz.layout.pipeline import complete, layout
from pmviz.text.names import printable
from tests.generated import map_with_both_bypasses
from tests.needs import installed
from tests.support import EXAMPLES, pmviz

TEXTS = [
    'say "hi"',
    "<b>x</b> &amp; &#35; & y",
    "a\\nb \\G \\",
    '\\"',
    "C:\\New",
    "two\nlines",
    "bell\x07\x00",
    "bell\x07\x01",
    "end",
    "x direction LR",
    "`a` --> b; %% [c]|",
    "=1+1",
    "@cmd",
    "Größe 订单",
]
SHOWN = [printable(text) for text in TEXTS]


def odd_graph(kind="graph"):
    nodes = [{"id": text, "label": text} for text in TEXTS]
    edges = [{"source": a, "target": b, "label": a} for a, b in pairwise(TEXTS)]
    return Document({"kind": kind, "name": 'a "name" \\', "nodes": nodes, "edges": edges})


def small_net(**arc):
    nodes = [{"id": "p", "kind": "place"}, {"id": "t", "kind": "transition", "label": "t"}]
    return Document({"nodes": nodes, "edges": [{"source": "p", "target": "t", **arc}]})


def ends(document):
    return sorted((edge["source"], edge["target"]) for edge in document.edges)


def graphviz(data, *command):
    installed(command[0])
    result = subprocess.run([*command, "-Tjson"], input=data, capture_output=True, check=True)
    return json.loads(result.stdout, strict=False)


@pytest.fixture
def again(tmp_path):
    def through(document, format, kind=None):
        (tmp_path / "file").write_bytes(export(document, format=format))
        return import_model(tmp_path / "file", kind=kind)

    return through


@pytest.fixture(scope="module")
def net():
    return complete(load(EXAMPLES / "shop-net.json"))


@pytest.mark.parametrize("command", [["dot"], ["neato", "-n2"]])
def test_graphviz_draws_text_as_it_was_written(command):
    drawn = graphviz(export(odd_graph(), format="dot"), *command)
    for items, texts in ((drawn["objects"], SHOWN), (drawn["edges"], SHOWN[:-1])):
        assert ["\n".join(step["text"] for step in item["_ldraw_"] if "text" in step) for item in items] == texts


def test_graphviz_reads_very_long_text():
    document = Document({"nodes": [{"id": "a", "description": '订"' * 9000}], "edges": []})
    assert graphviz(export(document, format="dot"), "dot")["objects"][0]["description"] == '订"' * 9000


@pytest.mark.parametrize("method", ["spline", "orthogonal"])
def test_neato_keeps_positions_and_routes(net, method):
    net = layout(net, route_method=method)
    drawn = graphviz(export(net, format="dot"), "neato", "-n2")
    centres = [tuple(map(float, node["pos"].split(","))) for node in drawn["objects"]]
    dx, dy = centres[0][0] - net.nodes[0]["x"], centres[0][1] + net.nodes[0]["y"]
    assert centres == [pytest.approx((node["x"] + dx, dy - node["y"]), abs=0.2) for node in net.nodes]
    tips = {(e["tail"], e["head"]): tuple(map(float, e["pos"].split()[0].split(",")[1:])) for e in drawn["edges"]}
    index = {node["id"]: i for i, node in enumerate(net.nodes)}
    for edge in net.edges:
        x, y = edge["route"]["points"][-1]
        assert tips[index[edge["source"]], index[edge["target"]]] == pytest.approx((x + dx, dy - y), abs=0.2)


def test_networkx_reads_fields_positions_and_routes():
    document = complete(load(EXAMPLES / "claims.csv"))
    graph = networkx.parse_graphml(export(document, format="graphml"))
    assert sorted(graph.edges()) == ends(document)
    for node in document.nodes:
        assert all(graph.nodes[node["id"]].get(name) == node.get(name) for name in ("x", "y", "label", "frequency"))
    for edge in document.edges:
        assert len(graph.edges[edge["source"], edge["target"]]["route"].split()) == len(edge["route"]["points"])


def test_pm4py_reads_the_net_and_its_markings(tmp_path):
    from pm4py.objects.petri_net.importer import importer

    document = load(EXAMPLES / "kitchen.pnml")
    document.nodes.append({"id": "tau", "kind": "silent"})
    (tmp_path / "net.pnml").write_bytes(export(document, format="pnml"))
    net, initial, final = importer.apply(str(tmp_path / "net.pnml"))
    assert {t.name: t.label for t in net.transitions} == {
        node["id"]: node.get("label") for node in document.nodes if node["kind"] != "place"
    }
    assert {(arc.source.name, arc.target.name): arc.weight for arc in net.arcs} == {
        (edge["source"], edge["target"]): edge.get("weight", 1) for edge in document.edges
    }
    assert {p.name: count for p, count in initial.items()} == {
        n["id"]: n["tokens"] for n in document.nodes if "tokens" in n
    }
    assert {place.name for place in final} == {node["id"] for node in document.nodes if node.get("final")}


@pytest.mark.parametrize(
    ("file", "format"), [("shop-net.json", "ocpn"), ("shop-net.json", "pnml"), ("kitchen.pnml", "pnml")]
)
def test_a_net_comes_back_the_same(again, file, format):
    document = load(EXAMPLES / file)
    assert again(document, format) == document


@pytest.mark.parametrize("format", ["pnml", "ocpn"])
def test_a_net_keeps_its_text(again, format):
    nodes = [{"id": text, "kind": "transition", "label": text} for text in TEXTS]
    back = again(Document({"kind": "ocpn", "nodes": nodes, "edges": []}), format)
    assert [node["label"] for node in back.nodes] == (TEXTS if format == "ocpn" else SHOWN)


def test_an_inhibitor_arc_stays_one(again):
    document = small_net(label="inhibitor 2", weight=2)
    assert again(document, "pnml").edges == document.edges


@pytest.mark.parametrize("format", ["pnml", "ocpn"])
@pytest.mark.parametrize("arc", [{"label": "spare parts"}, {"label": "2\nspare parts", "weight": 2}])
def test_an_arc_keeps_its_name(again, format, arc):
    assert again(small_net(**arc), format).edges == small_net(**arc).edges


@pytest.mark.parametrize("format", ["dot", "graphml", "csv"])
def test_a_workflow_and_a_map_come_back(again, format):
    def facts(document):
        return [(n["id"], node_text(n), n.get("description"), n.get("status")) for n in document.nodes], ends(document)

    workflow, process_map = load(EXAMPLES / "bicycle.csv"), load(EXAMPLES / "claims.csv")
    assert facts(again(workflow, format, "workflow")) == facts(workflow)
    assert ends(again(process_map, format, "graph")) == ends(process_map)


@pytest.mark.parametrize("format", ["dot", "graphml"])
def test_odd_text_comes_back(again, format):
    back = again(odd_graph(), format, "graph")
    assert [node["label"] for node in back.nodes] == SHOWN
    assert [edge["label"] for edge in back.edges] == SHOWN[:-1]


def test_drawio_has_boxes_and_attached_edges(net):
    cells = {cell.get("id"): cell for cell in ElementTree.fromstring(export(net, format="drawio")).iter("mxCell")}
    for i, edge in enumerate(net.edges):
        cell = cells[f"e{i}"]
        style = dict(part.split("=") for part in cell.get("style").split(";") if part)
        for end, port, point in (("source", "exit", 0), ("target", "entry", -1)):
            x, y, width, height = (float(cells[cell.get(end)][0].get(name)) for name in ("x", "y", "width", "height"))
            at = [x + width * float(style[port + "X"]), y + height * float(style[port + "Y"])]
            assert at == pytest.approx(edge["route"]["points"][point], abs=0.1)


def test_drawio_text_is_no_html():
    cells = ElementTree.fromstring(export(odd_graph(), format="drawio")).iterfind(".//mxCell[@value]")
    values = [cell.get("value").replace("<br>", "\n") for cell in cells]
    assert "<" not in "".join(values)
    assert list(map(html.unescape, values)) == SHOWN + SHOWN[:-1]


def test_mermaid_text_is_no_syntax():
    text = export(odd_graph(), format="mermaid").decode()
    quoted = r'"((?:[^\W_]|[ ,]|#\d+;|<br>)+)"'
    found = [re.fullmatch(rf"  n\d+(?:\[{quoted}\]| -->\|{quoted}\| n\d+)", line) for line in text.splitlines()[1:]]
    labels = [re.sub(r"#(\d+);", lambda code: chr(int(code[1])), f[1] or f[2]).replace("<br>", "\n") for f in found]
    assert labels == SHOWN + SHOWN[:-1]
    assert "direction LR" not in text


@pytest.mark.filterwarnings("ignore:the table has a row for each operation")
@pytest.mark.parametrize("kind", ["graph", "workflow"])
def test_csv_has_no_formula_and_keeps_the_graph(again, kind):
    rows = csv.reader(io.StringIO(export(odd_graph(kind), format="csv").decode()))
    cells = {cell for row in rows for cell in row}
    assert {"'=1+1", "'@cmd", "two\nlines", 'say "hi"'} <= cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    back = again(odd_graph(kind), "csv", kind)
    assert (len(back.nodes), len(back.edges)) == (len(TEXTS), len(TEXTS) - 1)


def csv_records(document):
    records = csv.DictReader(io.StringIO(export(document, format="csv").decode()))
    return {(record["source"], record["target"]): record for record in records}


def test_a_maps_csv_has_its_cases_and_times():
    events = ["1,a,08:00,08:10", "1,b,08:30,09:30", "2,a,08:00,08:30", "2,b,08:20,08:50"]
    log = "case,activity,start,end\n" + re.sub(r"\d\d:", r"2024-01-01 \g<0>", "\n".join(events))
    records = csv_records(load(log.encode()))
    step = records["a", "b"]
    assert ",".join(step).startswith(
        "source,target,label,source_label,target_label,object_type,frequency,weight,cases,"
    )

    def figures(times):
        return [float(step[f"{times}_{figure}"]) for figure in ("mean", "median", "min", "max")]

    assert (step["cases"], figures("waiting")) == ("2", [300, 300, -600, 1200])
    assert (figures("source_service"), figures("target_service")) == ([1200, 1200, 600, 1800], [2700, 2700, 1800, 3600])
    assert records["b", "__end__"]["waiting_mean"] == ""


def test_a_workflows_csv_says_that_it_has_no_labels_of_edges():
    with pytest.warns(UserWarning, match="leaves out the labels of edges: 1"):
        export(load(b"digraph { a -> b [label=SS]; b -> c }"), format="csv")


def test_each_format_tells_the_two_bypasses_apart():
    document = map_with_both_bypasses()
    steps = [(edge["source"], edge["target"]) for edge in document.edges]
    numbers = [steps.index(step) for step in (("a", "b"), ("a", "e"), ("b", "e"))]
    assert [csv_records(document)[steps[i]]["bypass"] for i in numbers] == ["", "hidden", "extracted"]
    graph = networkx.parse_graphml(export(document, format="graphml"))
    assert [graph.edges[steps[i]].get("bypass_of") for i in numbers] == [None, "hidden", None]
    cells = ElementTree.fromstring(export(document, format="drawio"))
    styles = [cells.find(f".//mxCell[@id='e{i}']").get("style") for i in numbers]
    assert [("dashed=1" in s, "dashPattern" in s) for s in styles] == [(False, False), (True, True), (True, False)]
    drawn = graphviz(export(document, format="dot"), "dot")
    names = [node["name"] for node in drawn["objects"]]
    styles = {(names[edge["tail"]], names[edge["head"]]): edge.get("style") for edge in drawn["edges"]}
    assert [styles[steps[i]] for i in numbers] == [None, "dotted", "dashed"]


@pytest.mark.parametrize("format", FORMATS)
def test_only_formats_with_positions_are_laid_out(monkeypatch, format):
    calls = []
    monkeypatch.setattr(pipeline, "complete", lambda document: calls.append(1) or complete(document))
    assert export(Document({"kind": "bpmn" if format == "bpmn" else "ocpn", "nodes": [], "edges": []}), format=format)
    assert bool(calls) == (format in ("dot", "graphml", "pnml", "bpmn", "drawio"))


@pytest.mark.parametrize(
    ("document", "format", "message"),
    [
        (odd_graph(), "pnml", "this is a plain graph"),
        (odd_graph("workflow"), "ocpn", "this is a workflow"),
        (small_net(target="p"), "pnml", "does not join a place and a transition"),
        (small_net(weight=1.5), "pnml", "not a whole number"),
        (small_net(label="reset"), "ocpn", "of the type reset"),
        (small_net(), "svg", "must be one of"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(document, format, message):
    with pytest.raises(PmvizError, match=message):
        export(document, format=format)


def test_the_command(tmp_path, net):
    pmviz("export", EXAMPLES / "shop-net.json", "-o", tmp_path / "net.drawio")
    assert (tmp_path / "net.drawio").read_bytes() == export(net, format="drawio")
    assert b"--format" in pmviz("export", EXAMPLES / "shop-net.json", expect=2).stderr
