"""BPMN's symbols and their texts, read from the SVG and from its pixels."""

import io
import json
import random
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from PIL import Image

import pmviz
from pmviz.document.stages import drop_layout
from pmviz.geometry.bpmn_sizes import (
    ICON_ROOM,
    MARKER_ROOM,
    TASK_FONT,
    flow_label_lines,
    node_label_lines,
    task_text,
    usual_size,
)
from pmviz.geometry.shapes import box_of_boxes
from pmviz.text.widths import text_width
from pmviz.themes.colors import contrast
from pmviz.themes.theme import DARK, LIGHT
from tests.bpmn_sheet import collaboration, element, flow, frame, frame_node, model, sheet, symbols

SVG = "{http://www.w3.org/2000/svg}"
WORDS = "check the order and tell a customer whether it has been approved by Zahlungsabwicklung 承認する".split()  # noqa: SIM905


def rendered(fields, **options):
    return pmviz.render(json.dumps(fields).encode(), **options)


def drawn(fields, **options):
    return ElementTree.fromstring(rendered(fields, **options))


def part(root, kind, number):
    name = "data-edge" if kind.startswith("edge") else "data-node"
    return next(each for each in root.iter() if each.get(name) == str(number) and kind in each.get("class").split())


def texts(root):
    return [text.text for text in root.iter(SVG + "text")]


def text_boxes(root):
    """Of centred lines, from the top of their capitals to the foot of their descenders."""
    for text in root.iter(SVG + "text"):
        x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
        half = text_width(text.text, size) / 2
        yield x - half, y - 0.75 * size, x + half, y + 0.22 * size


def test_no_two_symbols_look_alike_on_a_grey_printer():
    listed = symbols()
    nodes = [element(f"n{i}", kind, type, 120 * i, 0, "", **more) for i, (kind, type, more) in enumerate(listed)]
    picture = Image.open(io.BytesIO(rendered(model(nodes), format="png", theme="print", scale=1))).convert("L")
    ink = picture.point(lambda grey: grey < 150 and 255)
    looks = {ink.crop((120 * i + 10, 0, 120 * i + 130, ink.height)).tobytes() for i in range(len(nodes))}
    assert len(looks) == len(listed) > 100


@pytest.mark.parametrize("theme", ["light", "dark", "print"])
def test_every_format_is_drawn_in_each_theme(theme):
    assert len([each for each in drawn(sheet(), theme=theme).iter() if "node" in each.get("class", "").split()]) == len(
        symbols()
    )
    assert rendered(collaboration(), theme=theme, format="pdf").startswith(b"%PDF")
    assert rendered(collaboration(), theme=theme, format="png", scale=0.5).startswith(b"\x89PNG")


def test_an_event_that_throws_has_a_solid_sign():
    types = "intermediateCatchEvent", "intermediateThrowEvent", "endEvent", "startEvent"
    root = drawn(model(element(type, "event", type, 50 * i, 0, triggers=["signal"]) for i, type in enumerate(types)))
    signs = [next(part(root, "node", i).iter(SVG + "path")) for i in range(4)]
    assert [sign.get("fill") == sign.get("stroke") for sign in signs] == [False, True, True, False]


def test_each_kind_of_line_has_its_own_pen_and_ends():
    fields = collaboration()
    root = drawn(fields)

    def look(source, target):
        number = [(edge["source"], edge["target"]) for edge in fields["edges"]].index((source, target))
        _, line, *ends = part(root, "edge", number)
        return line.get("stroke-dasharray"), [(end.tag.removeprefix(SVG), end.get("class")) for end in ends]

    head = "polygon", None
    assert look("Ordered", "Check") == (None, [head])
    assert look("Check", "Fine?") == (None, [head, ("polygon", "hollow")])
    assert look("Fine?", "Refused") == (None, [head])  # A gateway's conditions have no diamond.
    assert look("Fine?", "Pack") == (None, [head, ("path", "stroke")])
    assert look("Customer", "Ordered") == ("7 5", [("polygon", "hollow"), ("circle", "hollow")])
    assert look("Book", "Ledger") == ("0.1 4.4", [("path", "stroke")])
    assert look("Refused", "note") == ("0.1 4.4", [])


def test_a_flow_between_centres_shows_its_arrowhead():
    nodes = [element("a", "task", "task", 0, 0), element("b", "event", "endEvent", 200, 0)]
    head = part(drawn(model(nodes, [flow("a", "b", [(0, 0), (200, 0)])])), "edge", 0).find(SVG + "polygon")
    assert head.get("points").split()[0] == "182,0"


def test_a_name_stays_within_its_task_and_clear_of_its_signs():
    draw, nodes = random.Random(1), []
    for i in range(300):
        name = "".join(word + draw.choice("    \n") for word in draw.choices(WORDS, k=draw.randint(1, 25)))
        size, type = (draw.randint(30, 200), draw.randint(24, 120)), draw.choice(["task", "userTask"])
        nodes.append(element(f"n{i}", "task", type, size[0] / 2, size[1] / 2, name, size, markers=["loop"] * (i % 2)))
        nodes[-1] |= {"frequency": 12345} if i % 3 == 0 else {}
    for node, group in zip(nodes, drawn(model(nodes)).find(f"{SVG}g[@class='nodes']"), strict=True):
        floor = node["height"] - MARKER_ROOM * bool(node["bpmn"]["markers"])
        for box in text_boxes(group):
            assert 0 < box[0] <= box[2] < node["width"]
            assert 0 < box[1] < box[3] <= floor
            assert node["bpmn"]["type"] == "task" or box[0] > ICON_ROOM[0] - 0.01 or box[1] > ICON_ROOM[1]
        shown, name = "".join("".join(texts(group)).split()).removesuffix("12,345"), "".join(node["label"].split())
        assert shown == name or "…" in shown or node["width"] < 50 or node["height"] < 50
        assert group.find(SVG + "title").text.startswith(" ".join(node["label"].split()))


def test_a_task_without_a_size_grows_until_its_name_fits():
    draw = random.Random(2)
    assert usual_size({"id": "a", "kind": "task", "label": "Check the order and tell the customer"}) == (100, 80)
    for count in range(1, 60):
        name = " ".join(draw.choices(WORDS, k=count))
        node = element("a", "task", "userTask", 0, 0, name, markers=["loop"]) | {"frequency": 7}
        node["width"], node["height"] = usual_size(node)
        text = task_text(node)
        assert (text.size, text.is_whole, text.lines[-1]) == (TASK_FONT, True, "7")
        assert "".join("".join(text.lines[:-1]).split()) == name.replace(" ", "")


@pytest.mark.parametrize("is_given", [True, False])
def test_an_annotation_shows_all_its_text_within_the_picture(is_given):
    node = element("a", "annotation", "textAnnotation", 0, 0, " ".join(WORDS[:-1] * 12))
    if not is_given:
        node["width"], node["height"] = usual_size(node)
    root = drawn(model([node]))
    _, top, _, height = map(float, root.get("viewBox").split())
    lowest = max(box[3] for box in text_boxes(root))
    assert " ".join(texts(root)) == node["label"]
    assert lowest < (top + height if is_given else node["height"] / 2)


def test_a_boundary_event_covers_neither_name_nor_marker():
    host = element("host", "task", "subProcess", 0, 0, "Check the order and tell the customer")
    root = drawn(model([element("late", "event", "boundaryEvent", 0, 40, "", attached_to="host"), host]))
    marker = part(root, "node", 1).find(SVG + "g").get("transform")
    assert abs(float(marker.removeprefix("translate(").split(",")[0])) >= 18 + 7
    assert max(box[3] for box in text_boxes(root)) <= 40 - 18
    assert [each.get("data-node") for each in root.find(f"{SVG}g[@class='nodes']")] == ["1", "0"]


def test_labels_stand_where_they_are_given_or_else_at_the_usual_place():
    nodes = [element("a", "event", "startEvent", 0, 0), element("b", "event", "endEvent", 200, 0)]
    nodes[1]["label_at"] = [200, -40]
    root = drawn(model(nodes, [flow("a", "b", [(18, 0), (182, 0)], label="go")]))
    [a], [b], [go] = (text_boxes(part(root, *which)) for which in (("caption", 0), ("caption", 1), ("edge-label", 0)))
    assert a[0] < 0 < a[2] and 18 < a[1] < 28
    assert b[0] < 200 < b[2] and b[1] < -40 < b[3]
    assert go[0] < 100 < go[2] and -10 < go[3] < 0


def test_frames_have_their_names_in_their_bands():
    root, places = drawn(collaboration()), {}
    for group in root.find(f"{SVG}g[@class='frames']"):
        text = next(group.iter(SVG + "text"))
        is_turned = any("rotate(-90" in each.get("transform", "") for each in group)
        places[text.text] = float(text.get("x")), round(float(text.get("y")) - 0.35 * TASK_FONT), is_turned
    assert places == {
        "Customer": (450, 30, False),
        "Shop": (15, 290, True),
        "Sales": (45, 180, True),
        "Back office": (45, 370, True),
        "Store": (75, 370, True),
        "Bank": (1070, 15, False),
        "Desk": (1070, 45, False),
        "Pack": (408, 292, False),
    }


def test_a_lane_that_starts_at_its_pools_edge_leaves_the_pool_its_band():
    pool, lane = frame("Pool", "participant", (0, 0, 400, 200)), frame("Lane", "lane", (0, 0, 400, 200), "Pool")
    root = drawn(model([frame_node(pool)], groups=[pool, lane]))
    assert {text.text: text.get("x") for text in root.iter(SVG + "text")} == {"Pool": "15", "Lane": "45"}


def test_several_diagrams_have_titles():
    groups = [frame("First", "diagram", (0, 0, 200, 130)), frame("Second", "diagram", (0, 200, 200, 330))]
    nodes = [
        element(id, "task", "task", 50, y, group=group) for id, y, group in (("a", 80, "First"), ("b", 280, "Second"))
    ]
    assert texts(drawn(model(nodes, groups=groups))) == ["First", "Second", "a", "b"]


def test_counts_stand_in_tasks_and_beside_flows():
    nodes = [element(id, "task", "task", x, 0) | {"frequency": 1200} for id, x in (("a", 0), ("b", 200))]
    edge = flow("a", "b", [(50, 0), (150, 0)], label="yes") | {"frequency": 1100}
    assert texts(drawn(model(nodes, [edge])))[:6] == ["yes", "1,100", "a", "1,200", "b", "1,200"]
    assert flow_label_lines(edge | {"label": "1,100"}) == ["1,100"]


def test_names_stay_text():
    fields, name = collaboration(), '</text><a>&"'
    for item in (*fields["nodes"], *fields["edges"], *fields["groups"]):
        item["label"] = name
    root = drawn(fields)
    assert set(texts(root)) == {name}
    assert not list(root.iter(SVG + "a"))


def test_a_status_marks_its_task():
    root = drawn(collaboration(), status={"Check": "failed"})
    assert [each.find(SVG + "title").text for each in root.iter() if each.get("data-status")] == [
        "Check\nuser task\nstatus: failed"
    ]


AUTHORS = """<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:di="di"
xmlns:bioc="b" xmlns:color="c">
<process id="p"><task id="a"/><startEvent id="b" name="A name that is longer than usual"/><task id="c"/></process>
<di:BPMNDiagram><di:BPMNPlane bpmnElement="p">
<di:BPMNShape bpmnElement="a" bioc:fill="rgb(200, 230, 201)" color:border-color="#43A047">
<di:Bounds x="0" y="0" width="100" height="80"/></di:BPMNShape>
<di:BPMNShape bpmnElement="b" bioc:fill="white" bioc:stroke="#000"><di:Bounds x="200" y="0" width="36" height="36"/>
<di:BPMNLabel><di:Bounds x="130" y="40" width="176" height="14"/></di:BPMNLabel></di:BPMNShape>
<di:BPMNShape bpmnElement="c" bioc:fill="url(#x)"><di:Bounds x="400" y="0" width="100" height="80"/></di:BPMNShape>
</di:BPMNPlane></di:BPMNDiagram></definitions>"""


def test_an_authors_colours_show_unless_the_theme_is_grey():
    def paints(theme):
        root = ElementTree.fromstring(pmviz.render(AUTHORS.encode(), theme=theme))
        return [(part(root, "node", i)[1].get("fill"), part(root, "node", i)[1].get("stroke")) for i in range(3)]

    own, plain, unreadable = paints("light")
    assert (own, plain[1], unreadable) == (("#c8e6c9", "#43a047"), LIGHT.start, (LIGHT.box, LIGHT.outline))
    assert contrast(paints("dark")[0][0], DARK.ink) > 7
    assert paints("print")[0] == ("#ffffff", "#000000")


def test_a_label_is_as_wide_as_its_author_made_it_until_it_is_placed_anew():
    document = pmviz.read(AUTHORS.encode())
    assert node_label_lines(document.nodes[1]) == ["A name that is longer than usual"]
    assert len(node_label_lines(drop_layout(document).nodes[1])) == 2


@pytest.mark.parametrize("stage", ["read", "break_cycles", "layer", "order", "position", "route"])
def test_debug_and_inspect_show_each_stage(stage):
    document = getattr(pmviz, stage)(drop_layout(pmviz.read(json.dumps(collaboration()).encode())))
    root = ElementTree.fromstring(pmviz.render(document, debug=True))
    title = "Before any layout stage" if stage == "read" else f"After {stage.replace('_', '-')}"
    assert any(text.startswith(title) for text in texts(root))
    assert len(root.find(f"{SVG}g[@class='edges']")) == len(document.edges)

    def box(id):
        rect = part(root, "node", [node["id"] for node in document.nodes].index(id)).find(SVG + "rect")
        left, top, width, height = (float(rect.get(name)) for name in ("x", "y", "width", "height"))
        return left, top, left + width, top + height

    for outer, inner in ("Shop", "Pack"), ("Pack", "Wrap"), ("Shop", "Check"), ("Bank", "Book"):
        assert box_of_boxes([box(outer), box(inner)]) == box(outer)

    found = pmviz.inspect(document)
    assert (found["elements"]["endEvent"], found["flows"]["messageFlow"]) == (4, 2)
    assert {group["id"] for group in found["groups"]} == {group["id"] for group in collaboration()["groups"]}
    assert (found["layers"] is None) == (stage in ("read", "break_cycles"))


def test_a_document_that_names_no_types_gets_the_usual_symbols():
    kinds = {"s": "event", "g": "gateway", "Pay": "task", "i": "event", "e": "event"}
    edges = [{"source": a, "target": b} for a, b in pairwise(kinds)]
    root = drawn({"nodes": [{"id": id, "kind": kind} for id, kind in kinds.items()], "edges": edges})
    nouns = [part(root, "node", i).find(SVG + "title").text.split("\n")[1] for i in range(5)]
    assert nouns == ["start event", "exclusive gateway", "task", "intermediate throw event", "end event"]
    assert texts(root) == ["Pay"]
