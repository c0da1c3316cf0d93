"""What an element's symbol shows: its text, triggers, markers and colours."""

import re

from pmviz.document.bpmn_elements import ACTIVITIES, CONNECTIONS, GLOBAL_TASKS, SHAPE_OF, TRIGGERS
from pmviz.document.bpmn_types import BpmnColors, BpmnEdge, BpmnNode, Marker, Trigger
from pmviz.document.kinds import BpmnKind
from pmviz.document.model import Edge, Node
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.vocabulary import OWN_NAMESPACE
from pmviz.formats.models.plain_graph import markup_text
from pmviz.formats.syntax.xml_tags import Tag


def node_of(model: Definitions, element: Tag, id: str, kind: BpmnKind) -> Node:
    details: BpmnNode = {"type": element.name}
    if id != element.get("id"):
        details["id"] = element.get("id")
    if triggers := _triggers(model, element):
        details["triggers"] = triggers
    if element.flag("parallelMultiple") or element.get("eventGatewayType") == "Parallel":
        details["parallel_multiple"] = True
    if element.flag("cancelActivity" if element.name == "boundaryEvent" else "isInterrupting") is False:
        details["non_interrupting"] = True
    if element.flag("triggeredByEvent"):
        details["triggered_by_event"] = True
    if element.flag("instantiate"):
        details["instantiates"] = True
    if (called := model.target(element, "calledElement")) and called.name in GLOBAL_TASKS:
        details["calls"] = called.name
    if markers := _markers(model, element):
        details["markers"] = markers
    if documentation := documentation_of(model, element):
        details["documentation"] = documentation
    label = label_of(model, element)
    node: Node = {"id": id, "label": label, "kind": kind, "shape": SHAPE_OF.get(kind, "box"), "bpmn": details}
    _add_frequency(node, element)
    return node


def edge_of(model: Definitions, element: Tag | None, source: str, target: str) -> Edge:
    """Any other line between two shapes is shown as an association."""
    name = element.name if element else ""
    details: BpmnEdge = {"type": next((known for known in CONNECTIONS if known == name), "association")}
    edge: Edge = {"source": source, "target": target, "bpmn": details}
    if element is None:
        return edge
    if element.get("id"):
        details["id"] = element.get("id")
    if name in ("sequenceFlow", "messageFlow") and (label := label_of(model, element)):
        edge["label"] = label
    if name == "sequenceFlow" and (start := model.ends(element)[0]):
        if model.target(start, "default") is element:
            details["default"] = True
        elif element.first("conditionExpression") and start.name in ACTIVITIES:
            details["conditional"] = True
    for arrows in ("One", "Both"):
        if element.get("associationDirection").capitalize() == arrows:
            details["arrows"] = arrows
    if documentation := documentation_of(model, element):
        details["documentation"] = documentation
    _add_frequency(edge, element)
    return edge


def label_of(model: Definitions, element: Tag) -> str:
    text = element.get("name")
    if element.name == "textAnnotation":
        text = "".join(map(_all_text, element.all("text"))) or element.get("text") or text
    elif element.name == "group" and (category := model.target(element, "categoryValueRef")):
        text = category.get("value")
    elif not text and (data := referred_data(model, element)):
        text = data.get("name")
    state = element.first("dataState")
    if state and state.get("name") and f"[{state.get('name')}]" not in text:
        text += f"\n[{state.get('name')}]"
    return re.sub(r"\r\n?", "\n", text).strip()


def documentation_of(model: Definitions, element: Tag) -> str:
    """A reference to data also has the documentation of the data."""
    data = referred_data(model, element)
    texts = []
    for entry in [*element.all("documentation"), *(data.all("documentation") if data else ())]:
        text = _all_text(entry)
        # Some editors write HTML without saying so.
        is_html = "html" in entry.get("textFormat").lower() or re.match(r"(?i)\s*<(html|p|div|span|ul|ol)\b", text)
        texts.append(markup_text(text) if is_html else re.sub(r"\r\n?", "\n", text).strip())
    return "\n\n".join(dict.fromkeys(filter(None, texts)))


def referred_data(model: Definitions, reference: Tag) -> Tag | None:
    return model.target(reference, "dataObjectRef") or model.target(reference, "dataStoreRef")


def _all_text(element: Tag) -> str:
    return element.text + " ".join(map(_all_text, element.children))


def _triggers(model: Definitions, event: Tag) -> list[Trigger]:
    parts = (model.find(part.text) if part.name == "eventDefinitionRef" else part for part in model.children(event))
    return [TRIGGERS[part.name] for part in parts if part and part.name in TRIGGERS]


def _markers(model: Definitions, element: Tag) -> list[Marker]:
    several, multiplicity = element.first("multiInstanceLoopCharacteristics"), element.first("participantMultiplicity")
    shown: dict[Marker, object] = {
        "loop": element.first("standardLoopCharacteristics"),
        "parallel": (several and not several.flag("isSequential"))
        or (multiplicity and multiplicity.get("maximum") not in ("0", "1")),
        "sequential": several and several.flag("isSequential"),
        "compensation": element.flag("isForCompensation"),
        "adHoc": element.name == "adHocSubProcess",
        "collection": (referred_data(model, element) or element).flag("isCollection"),
    }
    return [marker for marker, is_shown in shown.items() if is_shown]


def _add_frequency(item: Node | Edge, element: Tag) -> None:
    for prefix, namespace in element.namespaces.items():
        if namespace == OWN_NAMESPACE and re.fullmatch(
            r"[0-9]{1,15}(\.[0-9]+)?", count := element.get(f"{prefix}:frequency")
        ):
            item["frequency"] = float(count) if "." in count else int(count)


def add_colors(colors: BpmnColors, tag: Tag | None) -> None:
    """Copies a shape's or a line's colours, as bpmn.io and the standard's colour extension write them.

    Editors write white fills and black lines on everything, so those are left to the theme.
    """
    given = {name.partition(":")[2]: value for name, value in tag.attributes.items()} if tag else {}
    if (fill := _color(given.get("background-color") or given.get("fill", ""))) not in ("", "#ffffff"):
        colors["fill"] = fill
    if (stroke := _color(given.get("border-color") or given.get("stroke", ""))) not in ("", "#000000"):
        colors["stroke"] = stroke


def _color(text: str) -> str:
    """Returns a CSS colour as #rrggbb, or an empty string if the text is none."""
    text = text.strip().lower()
    if re.fullmatch(r"#[0-9a-f]{6}", text) or not text:
        return text

    from PIL import ImageColor

    try:
        return "#" + bytes(ImageColor.getrgb(text)[:3]).hex()
    except ValueError:
        return ""
