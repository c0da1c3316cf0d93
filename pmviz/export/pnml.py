"""Petri nets as PNML, with silent transitions and the final marking as ProM and pm4py have them."""

from xml.etree.ElementTree import Element

from pmviz.document.arc_labels import arc_text
from pmviz.document.model import Document, Edge, Node, node_text
from pmviz.export.ids import respelled_ids, unused_id, xml_id
from pmviz.export.xml_file import child, xml_file
from pmviz.geometry.shapes import drawn_line
from pmviz.text.names import printable

_NAMESPACE = "http://www.pnml.org/version-2009/grammar/pnml"


def write(document: Document) -> str:
    ids = respelled_ids(document, xml_id)
    taken = set(ids.values())
    root = Element("pnml", xmlns=_NAMESPACE)
    net = child(root, "net", id=unused_id("net", taken), type="http://www.pnml.org/version-2009/grammar/ptnet")
    _add_label(net, "name", document.name)
    page = child(net, "page", id=unused_id("page", taken))
    for node in document.nodes:
        _add_node(page, node, ids[node["id"]])
    for i, edge in enumerate(document.edges, 1):
        arc = child(page, "arc", id=unused_id(f"arc{i}", taken), source=ids[edge["source"]], target=ids[edge["target"]])
        _fill_arc(arc, edge)
    if finals := [node for node in document.nodes if node.get("final") and node.get("kind") == "place"]:
        marking = child(child(net, "finalmarkings"), "marking")
        for node in finals:
            child(child(marking, "place", idref=ids[node["id"]]), "text", str(node.get("final_tokens") or 1))
    return xml_file(root)


def _add_node(page: Element, node: Node, id: str) -> None:
    is_place = node.get("kind") == "place"
    element = child(page, "place" if is_place else "transition", id=id)
    if not is_place and isinstance(guard := node.get("guard"), str):
        element.set("guard", printable(guard))
    _add_label(element, "name", node_text(node))
    graphics = child(element, "graphics")
    child(graphics, "position", x=node["x"], y=node["y"])
    child(graphics, "dimension", x=node["width"], y=node["height"])
    own = {"originalId": node["id"] if node["id"] != id else None, "frequency": _frequency(node)}
    if is_place:
        # A discovered net says where its cases start and has no count. A replay needs one token there.
        uncounted = node.get("initial") and not node.get("tokens")
        _add_label(element, "initialMarking", "1" if uncounted else str(node.get("tokens") or ""))
        own |= {"objectType": node.get("object_type"), "initial": "true" if uncounted else None}
    elif node.get("kind") == "silent":
        child(element, "toolspecific", tool="ProM", version="6.4", activity="$invisible$")
    _add_own(element, **own)


def _fill_arc(arc: Element, edge: Edge) -> None:
    arc_type, name = arc_text(edge)
    _add_label(arc, "name", name)
    if (weight := int(edge.get("weight", 1))) != 1:
        _add_label(arc, "inscription", str(weight))
    _add_label(arc, "arctype", arc_type)
    if bends := drawn_line(edge["route"])[1:-1]:
        graphics = child(arc, "graphics")
        for x, y in bends:
            child(graphics, "position", x=x, y=y)
    _add_own(arc, variableArc="true" if edge.get("variable") else None, frequency=_frequency(edge))


def _frequency(item: Node | Edge) -> str | None:
    return str(item["frequency"]) if "frequency" in item else None


def _add_label(parent: Element, tag: str, text: str | None) -> None:
    if text:
        child(child(parent, tag), "text", text)


def _add_own(parent: Element, **values: str | None) -> None:
    """Adds the values that the standard has no place for, under the OCPN Visualizer's names where it has one."""
    if any(values.values()):
        tool = child(parent, "toolspecific", tool="pmviz", version="1")
        for tag, text in values.items():
            if text:
                child(tool, tag, text)
