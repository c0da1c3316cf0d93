"""What a BPMN file becomes."""

import json
import re

import pytest

import pmviz
from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.document.stages import drop_layout, is_done
from pmviz.errors import PmvizError
from pmviz.geometry.bpmn_sizes import DIAGRAM_TITLE
from pmviz.geometry.frames import frame_box
from tests.formats.bpmn_files import (
    CLOSED,
    DRILLED,
    HIDDEN,
    LACKING,
    NARROW,
    SHOP,
    TWICE,
    TWO_POOLS,
    diagram,
    file,
    line,
    process,
    shape,
    tasks,
    without_diagrams,
    zeroed,
)
from tests.formats.heard import heard

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(text):
    """Through its JSON, so that the document passes its own checks."""
    return load(to_json(load(text.encode())))


def nodes(document):
    return {node["id"]: node for node in document.nodes}


def edges(document):
    return {edge["bpmn"]["id"]: edge for edge in document.edges}


def homes(document):
    return {node["id"]: node.get("group") for node in document.nodes}


def parents(document):
    return [(group["id"], group.get("parent")) for group in document.fields.get("groups", ())]


def said(text):
    return heard(load, text.encode())[1]


def test_each_element_has_its_kind_text_and_details():
    document = read(SHOP)
    assert (document.kind, document.name, said(SHOP)) == ("bpmn", "Büro & Co", "")
    assert {id: (node["kind"], node["label"], *node["bpmn"].values()) for id, node in nodes(document).items()} == {
        "shop": ("frame", "Shop", "participant"),
        "buyer": ("frame", "Buyer", "participant", ["parallel"]),
        "manual": ("region", "Manual work", "group", ["pack", "late"]),
        "start": ("event", "Ordered", "startEvent", ["message"]),
        "paid": ("gateway", "Paid?", "exclusiveGateway"),
        "bill": ("frame", "Bill", "subProcess", ["loop"]),
        "sum": ("task", "Prüfen\n<all>", "scriptTask"),
        "pack": ("task", "Pack", "userTask", ["sequential"], "#ffe0b2"),
        "late": ("event", "", "boundaryEvent", ["timer"], True, "pack"),
        "shelf": ("data", "Stock", "dataStoreReference"),
        "boxes": ("data", "Boxes\n[full]", "dataObjectReference", ["collection"]),
        "why": ("annotation", "Most orders", "textAnnotation"),
    }
    assert {id: (edge["source"], edge["target"], edge["bpmn"]["type"]) for id, edge in edges(document).items()} == {
        "buyer_start": ("buyer", "start", "messageFlow"),
        **{id: (*id.split("_"), "sequenceFlow") for id in ("start_paid", "paid_bill", "paid_pack", "bill_pack")},
        "take": ("shelf", "pack", "dataInputAssociation"),
        "give": ("pack", "boxes", "dataOutputAssociation"),
        "why_paid_pack": ("why", "paid", "association"),
    }
    details = {id: list(edge["bpmn"].items())[2:] for id, edge in edges(document).items() if len(edge["bpmn"]) > 2}
    assert details == {
        "paid_bill": [("default", True)],
        "paid_pack": [("fill", "#ffc0cb"), ("stroke", "#ff0000")],
        "bill_pack": [("conditional", True)],
        "why_paid_pack": [("arrows", "One"), ("target_flow", "paid_pack")],
    }


def test_real_coordinates_tell_what_the_model_does_not():
    document = read(SHOP)
    assert parents(document) == [
        *[("buyer", None), ("shop", None), ("office", "shop")],
        *[("bill", "office"), ("store", "shop"), ("shelves", "store")],
    ]
    assert homes(document) == {
        **dict.fromkeys(["shop", "buyer", "manual"]),
        **dict.fromkeys(["start", "paid", "bill"], "office"),
        **dict.fromkeys(["pack", "late"], "shelves"),
        **dict.fromkeys(["shelf", "boxes", "why"], "shop"),
        "sum": "bill",
    }


def test_the_authors_places_count_as_the_stages_results():
    document = read(SHOP)
    assert is_done(document, "route")
    assert document.fields["bpmn"]["origin"] == [-100, -20]
    assert document.fields["layout"] == {"direction": "LR", "width": 700, "height": 540}
    start = nodes(document)["start"]
    assert [start[name] for name in ("x", "y", "width", "height", "label_at")] == [120, 200, 36, 36, [120, 232]]
    assert edges(document)["paid_pack"]["route"]["points"] == [[220, 225], [220, 380], [350, 380]]
    assert frame_box(document.fields["groups"][2]) == (30, 100, 700, 300)


@pytest.mark.parametrize("text", [zeroed(SHOP), without_diagrams(SHOP)], ids=["at one spot", "no diagram"])
def test_without_coordinates_nothing_comes_from_geometry(text):
    document, has_sizes = read(text), "Bounds" in text
    assert not re.search(r'"(x|route|label_at|layout|origin)"', to_json(document).decode().replace('\\"', ""))
    assert [id for id, _ in parents(document)] == ["shop", "store", "shelves", "office", "bill", "buyer"]
    assert (homes(document)["paid"], homes(document)["sum"]) == ("shop", "bill")
    assert nodes(document)["bill"].get("width") == (200 if has_sizes else None)
    assert [node["bpmn"]["members"] for node in document.nodes if node["kind"] == "region"] == [[]] * has_sizes
    assert edges(document).keys() == edges(read(SHOP)).keys()


def test_stacked_pools_alone_are_no_layout():
    pools = shape("one", 0, 0, 400, 200), shape("two", 0, 300, 400, 200)
    assert not is_done(read(file(TWO_POOLS, diagram("c", *pools, shape("a", 1, 1), shape("b", 1, 1)))), "position")


def test_a_region_without_a_shape_holds_those_that_name_its_category():
    assert "left out 'Manual work'" in said(without_diagrams(SHOP))
    text = without_diagrams(SHOP).replace("<messageEventDefinition/>", "<categoryValueRef>cv</categoryValueRef>")
    assert nodes(read(text))["manual"]["bpmn"]["members"] == ["start"]


def prefixed(text, prefix):
    text = re.sub(r"<(/?)(?!b>)(\w+[ />])", rf"<\1{prefix}:\2", text)
    return (
        text.replace("xmlns=", f"xmlns:{prefix}=")
        .replace("bpmndi", "d")
        .replace("dc:", "omgdc:")
        .replace(":dc=", ":omgdc=")
    )


@pytest.mark.parametrize(
    "data",
    [
        prefixed(SHOP, "semantic").encode(),
        re.sub(r' xmlns(:\w+)?="[^"]*"', "", SHOP).encode(),
        SHOP.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        *(
            ("\ufeff" + SHOP.replace("UTF-8", "UTF-16")).encode(name)
            for name in ("utf-16-le", "utf-16-be", "utf-32-be")
        ),
        b"\n " + SHOP.replace("\n", "\r\n").replace('"', "'").encode(),
    ],
    ids=range(7),
)
def test_prefixes_and_encodings_change_nothing(data):
    document, plain = load(data), read(SHOP)
    assert (document.nodes, document.edges) == (plain.nodes, plain.edges)


def test_a_closed_subprocess_is_a_task():
    assert {id: node["kind"] for id, node in nodes(read(CLOSED)).items()} == {"s": "task", "a": "task"}
    assert "the content of 'Inner' is not shown" in said(CLOSED)
    assert homes(read(without_diagrams(CLOSED))) == {"s": None, "i": "s", "j": "s", "a": None}


@pytest.mark.parametrize("text", [DRILLED, HIDDEN], ids=["its own diagram", "hidden in its parent's"])
def test_diagrams_are_stacked(text):
    document = read(text)
    upper, lower = document.fields["groups"]
    assert (lower["label"], lower["bpmn"]["type"], said(text)) == ("Inner", "diagram", "")
    assert list(homes(document).values()) == [upper["id"]] * 2 + [lower["id"]] * 2
    inner, (x, y) = nodes(document)["i"], lower["bpmn"]["origin"]
    assert (inner["x"] - x, inner["y"] - y) == (0, 40)
    assert frame_box(upper)[3] < frame_box(lower)[1] < inner["y"] - 40 - DIAGRAM_TITLE
    assert document.fields["layout"]["height"] == frame_box(lower)[3]


def test_an_element_in_two_diagrams_is_two_nodes():
    document = read(TWICE)
    assert {id: node["bpmn"].get("id") for id, node in nodes(document).items()} == {
        "a": None,
        "b": None,
        "a@2": "a",
        "b@2": "b",
    }
    assert [(edge["source"], edge["target"]) for edge in document.edges] == [("a", "b"), ("a@2", "b@2")]


def test_unrelated_processes_get_a_diagram_each():
    assert parents(read(without_diagrams(LACKING))) == [("diagram1", None), ("diagram2", None)]


def test_an_open_call_activity_holds_the_called_process():
    model = process('<callActivity id="c" calledElement="q"/>'), process(tasks("i"), id="q")
    shapes = shape("c", 0, 0, 300, 200, 'isExpanded="true"'), shape("i", 50, 50)
    assert homes(read(file(*model, diagram("p", *shapes)))) == {"c": None, "i": "c"}
    calls_itself = process('<callActivity id="c" calledElement="p"/>', tasks("i"))
    assert homes(read(file(calls_itself, diagram("p", *shapes)))) == {"c": None, "i": "c"}


def test_what_the_diagram_lacks_is_named_and_comes_with_a_new_layout():
    document = read(LACKING)
    assert list(nodes(document)) == ["a", "b"]
    assert document.edges[0]["route"]["points"] == [[100, 40], [150, 40], [150, 140], [200, 140]]
    assert "the diagram lacks 'c', 'z', 'b_c'" in said(LACKING)
    assert "no line for 'a_b'" in said(LACKING)
    whole = load(to_json(drop_layout(document)))
    assert homes(whole) == {"a": "p_diagram", "b": "p_diagram", "c": "p_diagram", "z": "diagram2"}
    assert list(edges(whole)) == ["a_b", "b_c"]
    assert document == read(LACKING)


def test_pools_and_lanes_that_the_diagram_lacks_come_too():
    text = re.sub(r'<bpmndi:BPMNShape id="(shop|buyer|office|store|shelves)_di.*', "", SHOP)
    whole = load(to_json(drop_layout(read(text))))
    assert sorted(parents(whole), key=str) == sorted(parents(read(SHOP)), key=str)


@pytest.mark.parametrize("data", ["boxes", "box"], ids=["to the reference", "to its object"])
def test_a_data_association_that_the_author_left_out_stays_out(data):
    text = SHOP.replace("<targetRef>boxes", f"<targetRef>{data}")
    assert edges(read(text))["give"]["target"] == "boxes"
    text = re.sub(r'<bpmndi:BPMNEdge id="give_di.*', "", text)
    assert "give" not in edges(drop_layout(read(text))) | edges(read(zeroed(text)))
    assert said(text) == "left out the data associations that the file does not draw: 1"


def test_a_diagram_of_one_process_grows_into_its_collaboration():
    assert list(nodes(read(NARROW))) == ["a"]
    assert homes(drop_layout(read(NARROW))) == {"a": "one", "one": None, "two": None, "b": "two"}


def test_a_pool_without_a_size_stays_unseen():
    text = file(
        TWO_POOLS,
        diagram("c", shape("one", 9, 9, 0, 0), shape("two", 0, 200, 400, 200), shape("a", 0, 0), shape("b", 50, 250)),
    )
    assert homes(drop_layout(read(text))) == {"two": None, "a": None, "b": "two"}


def test_a_message_to_a_closed_pools_content_ends_at_the_pool():
    shapes = shape("one", 0, 0, 400, 200), shape("two", 0, 300, 400, 60), shape("a", 100, 60)
    text = file(TWO_POOLS, diagram("c", *shapes, line("a_b", (150, 140), (150, 300))))
    document = drop_layout(read(text))
    assert (list(nodes(document)), document.edges[0]["target"]) == (["one", "two", "a"], "two")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            'targetRef="bill"',
            'targetRef="bil"',
            r"line \d+: the targetRef of the <sequenceFlow> 'paid_bill' is 'bil'.*\n.*'bill'",
        ),
        ('sourceRef="buyer"', 'sourceRef="seller"', "sourceRef of the <messageFlow> 'buyer_start' is 'seller'"),
        ('attachedToRef="pack"', 'attachedToRef="gone"', "attachedToRef of the <boundaryEvent> 'late' is 'gone'"),
        (
            'attachedToRef="pack"',
            'attachedToRef="paid"',
            "attached to the <exclusiveGateway> 'paid', which is no activity",
        ),
        ('processRef="tns:p"', 'processRef="q"', "processRef of the <participant> 'shop' is 'q'"),
        ("<sourceRef>shelf", "<sourceRef>gone", "sourceRef of the <dataInputAssociation> 'take' is 'gone'"),
        ('sourceRef="why"', 'sourceRef="gone"', "sourceRef of the <association> 'why_paid_pack' is 'gone'"),
        ('targetRef="bill"', 'targetRef="why"', "is the <textAnnotation> 'why', at which no such flow can end"),
        (
            '<scriptTask id="sum"',
            '<scriptTask id="paid"',
            "the id 'paid' is also that of the <exclusiveGateway> in line",
        ),
        ('x="450"', 'x="wide"', "the x of a <Bounds> is 'wide', not a number"),
        ('x="450"', 'x="1e30"', "must lie within"),
        ('xmlns="http://www.omg.org/spec/BPMN', 'xmlns="https://www.omg.org/spec/DMN', "DMN.*not BPMN 2.0"),
        ("<definitions ", '<!DOCTYPE d [<!ENTITY e "x">]><definitions ', "declares entities"),
        ("&amp; Co", "& Co", "bad XML.*\nWrite each & of a name as &amp;"),
        ("<?xml", "```xml\n<?xml", "stands in a Markdown fence"),
    ],
    ids=lambda value: value[:24],
)
def test_faults_are_named_with_their_line(old, new, message):
    with pytest.raises(PmvizError, match=message):
        load(SHOP.replace(old, new, 1).encode())


def test_a_file_that_is_cut_off_anywhere_says_so():
    data = SHOP.encode()
    for end in range(data.index(b"xmlns"), len(data) - 1, 23):
        with pytest.raises(PmvizError, match=r"cut off|not valid UTF-8"):
            load(data[:end])


def test_a_file_with_nothing_to_draw_says_so():
    with pytest.raises(PmvizError, match="no pool, activity, event or gateway"):
        load(file(process()).encode())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<flowNodeRef>bill", "<flowNodeRef>gone</flowNodeRef><flowNodeRef>bill"),
        ("</bpmndi:BPMNPlane>", shape("gone", 0, 0) + "</bpmndi:BPMNPlane>"),
        ('name="Buyer"', 'name="Buyer" processRef="gone"'),
    ],
)
def test_what_an_editor_left_behind_gets_a_warning(old, new):
    text = SHOP.replace(old, new)
    assert "'gone'" in said(text)
    assert read(text).nodes == read(SHOP).nodes


@pytest.mark.parametrize(
    ("id", "change", "message"),
    [
        ("late", {"attached_to": "gone"}, r"nodes\[8\].bpmn.attached_to: there is no node 'gone'"),
        ("late", {"attached_to": "late"}, "only to a task or a subprocess"),
        ("manual", {"members": ["gone"]}, "bpmn.members: there is no node 'gone'"),
        ("paid", {"type": "endEvent"}, "the type 'endEvent' has the kind 'event'"),
        ("start", {"triggers": ["gone"]}, r"bpmn.triggers\[0\]"),
        ("why_paid_pack", {"target_flow": "gone"}, "bpmn.target_flow: there is no flow 'gone'"),
    ],
)
def test_a_documents_references_are_checked(id, change, message):
    document = read(SHOP)
    (nodes(document) | edges(document))[id]["bpmn"] |= change
    with pytest.raises(PmvizError, match=message):
        load(to_json(document))


@pytest.mark.parametrize("own", [None, 7, "text", ["a"], {"type": 1, "undrawn": 2, "xml": 3, "attached_to": "gone"}])
def test_in_another_kind_bpmn_is_the_users_own_field(own):
    fields = {
        "bpmn": own,
        "nodes": [{"id": id, "group": "g", "bpmn": own} for id in "abc"],
        "edges": [{"source": "a", "target": id, "bpmn": own} for id in "bc"],
        "groups": [{"id": "g", "bpmn": own}],
    }
    document = load(to_json(pmviz.metrics(pmviz.trace(json.dumps(fields).encode(), "a", direction="forward"))))
    items = [document.fields, *document.nodes, *document.edges, *document.fields["groups"]]
    assert [item["bpmn"] for item in items] == [own] * 7
    plain = json.loads(to_json(document), object_hook=lambda item: {k: v for k, v in item.items() if k != "bpmn"})
    data = json.dumps(plain).encode()
    assert pmviz.render(document) == pmviz.render(data)
    assert pmviz.inspect(document) == pmviz.inspect(load(data))
    assert pmviz.render(document, format="html") == pmviz.render(data, format="html")
    assert b"<graphml" in pmviz.export(document, format="graphml")
    for format in ("dot", "drawio", "mermaid", "csv"):
        assert pmviz.export(document, format=format) == pmviz.export(data, format=format)
