"""The BPMN export, also as bpmn-moddle reads it and bpmn-js shows it. `.ci/bpmn` installs those."""

import json
import random
import re

import pytest

from pmviz.discovery.discover import discover
from pmviz.discovery.load import load
from pmviz.document.bpmn import edge_key
from pmviz.document.json_text import to_json
from pmviz.errors import PmvizError
from pmviz.export.export import export
from pmviz.geometry.bpmn_sizes import node_label_lines
from pmviz.geometry.shapes import drawn_line
from pmviz.layout.pipeline import layout
from pmviz.views.requests import trace
from tests.export.test_pnml_replay import AWKWARD
from tests.formats.bpmn_files import (
    CLOSED,
    DRILLED,
    HIDDEN,
    LACKING,
    NARROW,
    SHOP,
    TREE,
    TWICE,
    without_diagrams,
    zeroed,
)
from tests.formats.heard import heard
from tests.formats.test_bpmn import prefixed
from tests.formats.test_mutations import with_tokens_changed
from tests.generated import as_csv
from tests.needs import missing, shared
from tests.support import EXAMPLES, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TOOLS = ROOT / "build" / "bpmn"
FILES = {
    "shop": SHOP,
    "prefixed": prefixed(SHOP, "semantic").replace("\n", "\r\n"),
    "at one spot": zeroed(SHOP),
    "no diagram": without_diagrams(SHOP),
    "empty diagram": re.sub(r"(?s)(<bpmndi:BPMNPlane[^>]*)>.*</bpmndi:BPMNPlane>", r"\1/>", SHOP),
    "no bounds": re.sub(r"<(dc|di):[^>]*>", "", SHOP),
    "closed": CLOSED,
    "drilled": DRILLED,
    "hidden": HIDDEN,
    "lacking": LACKING,
    "narrow": NARROW,
    "example": (EXAMPLES / "library.bpmn").read_text("utf-8"),
}
BY_HAND = {
    "nodes": [
        *[{"id": "in", "kind": "event"}, {"id": "1 <b>", "kind": "task"}, {"id": "or", "kind": "gateway"}],
        *[{"id": "out", "kind": "event"}, {"id": "n", "kind": "annotation", "label": 'a "note"\x00]]>'}],
    ],
    "edges": [
        *({"source": a, "target": b} for a, b in [("in", "1 <b>"), ("1 <b>", "or"), ("or", "out"), ("or", "1 <b>")]),
        {"source": "n", "target": "or", "bpmn": {"type": "association"}},
    ],
}


def exported(document):
    return export(load(to_json(document)), format="bpmn")


def fresh(data):
    return layout(load(data), fresh=True, effort="fast")


def apart_from_its_file(text):
    document = load(text.encode())
    del document.fields["bpmn"]["xml"]
    return document


WHOLE = {
    "shop": lambda: apart_from_its_file(SHOP),
    "two diagrams": lambda: apart_from_its_file(TWICE),
    "tree": lambda: load(TREE.encode()),
    "discovered": lambda: discover(as_csv([AWKWARD, AWKWARD[::2], ["start", "flow1", "process"]]), model="bpmn"),
    "by hand": lambda: load(json.dumps(BY_HAND).encode()),
}


def places(document):
    """Every coordinate, counted from the corner of its diagram's shapes."""
    items = {item["id"]: item for item in [*document.nodes, *document.fields.get("groups", ())]}
    points, diagrams = {}, {}
    for id, item in items.items():
        if item["bpmn"]["type"] != "diagram":
            points[id] = [
                (item["x"] + way * item["width"] / 2, item["y"] + way * item["height"] / 2) for way in (-1, 1)
            ]
            points[id] += [item["label_at"]] if node_label_lines(item) else []
            while outer := item.get("parent") or item.get("group"):
                item = items[outer]
            diagrams[id] = item["id"] if item["bpmn"]["type"] == "diagram" else None
    corners = {id: min(points[other][0] for other in points if diagrams[other] == diagrams[id]) for id in points}
    for edge in document.edges:
        points[edge_key(edge)] = drawn_line(edge["route"]) + ([edge["label_at"]] if "label" in edge else [])
        corners[edge_key(edge)] = corners[edge["source"]]
    return {
        (key, i, axis): point[axis] - corners[key][axis]
        for key in points
        for i, point in enumerate(points[key])
        for axis in (0, 1)
    }


@pytest.mark.parametrize("text", [SHOP, FILES["prefixed"], DRILLED, HIDDEN, TWICE, "\n" + SHOP], ids=range(6))
def test_a_file_that_was_only_read_comes_back_as_it_was(text):
    assert exported(load(text.encode())) == text.encode()


@pytest.mark.parametrize("name", FILES)
def test_a_new_layout_changes_only_the_diagrams(name):
    drawn = fresh(FILES[name].encode())
    data = exported(drawn)
    assert without_diagrams(data.decode()) == without_diagrams(FILES[name])
    assert set(re.findall(r'\b(?:id|x:\w+)="[^"]*"', FILES[name])) <= set(re.findall(r'\S+="[^"]*"', data.decode()))
    again, said = heard(load, data)
    assert places(again) == pytest.approx(places(drawn), abs=0.03)
    assert "lacks" not in said
    assert exported(again) == data


@pytest.mark.parametrize(
    ("declared", "encoding", "mark"),
    [("ISO-8859-1", "latin-1", ""), ("UTF-8", "utf-8", "\ufeff"), ("UTF-16", "utf-16-be", "\ufeff")],
)
def test_a_file_keeps_its_encoding(declared, encoding, mark):
    text = mark + SHOP.replace("UTF-8", declared)
    data = exported(fresh(text.encode(encoding)))
    assert data.startswith(text.partition("<bpmndi:BPMNDiagram")[0].encode(encoding))
    assert data.endswith("</definitions>\n".encode(encoding))


def test_colours_go_into_the_diagram():
    document = load(SHOP.encode())
    details = {item["bpmn"].get("id") or item["id"]: item["bpmn"] for item in [*document.nodes, *document.edges]}
    details["paid"]["fill"] = details["pack"]["fill"] = "#00ff00"
    del details["paid_pack"]["stroke"]
    again = load(exported(document))
    assert (again.nodes, again.edges) == (document.nodes, document.edges)


def test_an_envelope_goes_with_its_flow():
    drawn = fresh(SHOP.encode())
    drawn.fields["bpmn"]["origin"] = [0, 0]
    drawn.edges[0]["route"] = {"type": "polyline", "points": [[1000, 0], [1000, 100]]}
    assert b'"letter" ><dc:Bounds x="985" y="40" width="30" height="20"/>' in exported(drawn)


def test_after_a_view_the_model_stays_whole():
    data, said = heard(exported, trace(load(SHOP.encode()), "paid"))
    assert without_diagrams(data.decode()) == without_diagrams(SHOP)
    assert "not in view" in said
    assert "pack" not in {node["id"] for node in load(data).nodes}
    assert "pack" in {node["id"] for node in fresh(data).nodes}


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda d: d.nodes[4].update(label="Other"), "the node 'paid' has another `label`"),
        (lambda d: d.nodes[4].update(group="store"), "the node 'paid' has another `group`"),
        (lambda d: d.nodes[4]["bpmn"].update(type="parallelGateway"), "another `bpmn.type`"),
        (lambda d: d.nodes.append(d.nodes[4] | {"id": "new"}), "the node 'new' is not in the file"),
        (lambda d: d.edges[3].update(target="pack"), "the edge 'start' → 'pack' is not in the file"),
        (lambda d: d.fields["groups"][2].update(label="Other"), "the group 'office' has another `label`"),
    ],
)
def test_an_edit_of_the_model_is_refused_unless_it_is_written_whole(edit, message):
    document = load(SHOP.encode())
    edit(document)
    with pytest.raises(PmvizError, match=message):
        exported(document)
    del document.fields["bpmn"]["xml"]
    again = load(exported(document))
    assert sorted(map(edge_key, again.edges)) == sorted(map(edge_key, document.edges))
    for name in ("label", "group", "bpmn"):
        assert {n["id"]: n.get(name) for n in again.nodes} == {n["id"]: n.get(name) for n in document.nodes}


def test_a_document_by_hand_gets_the_usual_types():
    nodes = load(exported(WHOLE["by hand"]())).nodes
    assert [(node["bpmn"]["type"], node["label"]) for node in nodes] == [
        *[("startEvent", ""), ("task", "1 <b>"), ("exclusiveGateway", ""), ("endEvent", "")],
        ("textAnnotation", 'a "note"␀]]>'),
    ]
    with pytest.raises(PmvizError, match="'n' → 'or' is a sequenceFlow, which joins only activities"):
        exported(load(json.dumps(BY_HAND).replace("association", "sequenceFlow").encode()))


def test_other_kinds_are_refused():
    with pytest.raises(PmvizError, match="holds a BPMN model, and this is a Petri net"):
        export(load(EXAMPLES / "kitchen.pnml"), format="bpmn")


def test_a_damaged_file_that_is_read_can_be_exported_and_read_again():
    chance, written = random.Random(1), 0
    for _ in range(150):
        try:
            document = load(with_tokens_changed(chance.choice([SHOP, HIDDEN, TWICE]), chance))
        except PmvizError:
            continue
        for node in document.nodes:
            node["x"] = node.get("x", 0) + 7
        assert len(load(exported(document)).nodes) >= len(document.nodes)
        written += 1
    assert written > 20


def tool(name):
    return TOOLS / name if (TOOLS / name).exists() else missing("bpmn-js, which .ci/bpmn installs,")


@pytest.fixture(scope="module")
def page(browser):
    bundle = tool("bpmn-viewer.production.min.js")
    page = browser.new_page()
    page.add_script_tag(path=bundle)
    page.evaluate("() => { window.viewer = new BpmnJS({container: document.body}) }")
    yield page
    page.close()


def moddle_warnings(page, text):
    script = "async xml => (await viewer.get('moddle').fromXML(xml)).warnings.map(each => each.message)"
    return {re.sub(r"(line|column): \d+", "", warning) for warning in page.evaluate(script, text)}


def shown(page, text):
    """The warnings of bpmn-js, and the ids of what it has drawn in any diagram."""
    return page.evaluate(
        """async xml => {
            const warnings = new Set(), ids = new Set();
            (await viewer.importXML(xml)).warnings.forEach(each => warnings.add(each.message));
            for (const diagram of viewer.getDefinitions().diagrams) {
                (await viewer.open(diagram)).warnings.forEach(each => warnings.add(each.message));
                document.querySelectorAll('[data-element-id]').forEach(each => ids.add(each.dataset.elementId));
            }
            return [[...warnings], [...ids]];
        }""",
        text,
    )


def ids_in(document):
    items = [*document.nodes, *document.edges, *document.fields.get("groups", ())]
    return {item["bpmn"].get("id") or item.get("id") for item in items if item["bpmn"]["type"] != "diagram"} - {None}


def as_bpmn_js_takes_it(text):
    """It resolves no reference that has a prefix or spaces, and has no symbol for an envelope of its own."""
    text = re.sub(r'<(\w+):BPMNShape id="letter_di".*', "", text)
    return re.sub(r'<[\w:]*task id="extension"/>', "", text).replace('"tns:p"', '"p"').replace(" pack ", "pack")


@pytest.mark.parametrize("name", FILES)
def test_bpmn_js_shows_all_of_a_new_layout(page, name):
    drawn = fresh(as_bpmn_js_takes_it(FILES[name]).encode())
    new = exported(drawn).decode()
    warnings, ids = shown(page, new)
    assert (warnings, moddle_warnings(page, new), ids_in(drawn) - set(ids)) == ([], set(), set())


@pytest.mark.parametrize("name", WHOLE)
def test_a_model_that_is_written_whole_is_valid_and_shown(page, name):
    from lxml import etree

    document = WHOLE[name]()
    data = exported(document)
    etree.XMLSchema(file=str(tool("xsd/BPMN20.xsd"))).assertValid(etree.fromstring(data))
    again, (warnings, ids) = load(data), shown(page, data.decode())
    assert (len(again.nodes), len(again.edges)) == (len(document.nodes), len(document.edges))
    assert (warnings, moddle_warnings(page, data.decode()), ids_in(again) - set(ids)) == ([], set(), set())


def test_real_files_come_back_as_they_were():
    for path in sorted(shared("data/bpmn").glob("*.bpmn")):
        assert exported(load(path)) == path.read_bytes(), path.name


def test_real_files_get_no_new_warning(page):
    for path in sorted(shared("data/bpmn").glob("*.bpmn"))[::4]:
        drawn = fresh(path)
        old = drawn.fields["bpmn"]["xml"]
        new = exported(drawn).decode(drawn.fields["bpmn"]["encoding"])
        (old_warnings, old_ids), (warnings, ids) = shown(page, old), shown(page, new)
        assert not (found := moddle_warnings(page, new)) or found <= moddle_warnings(page, old), path.name
        assert set(warnings) <= set(old_warnings) and set(ids) >= set(old_ids), path.name
