"""Petri nets as PNML, with silent transitions and the final marking as ProM and pm4py have them."""

from xml.etree.ElementTree import Element

from pmviz.document.geometry import drawn_line
from pmviz.document.model import Document, Edge, Node, node_text
from pmviz.document.text import printable
from pmviz.export.ids import respelled_ids, unused_id
from pmviz.export.nets import arc_type
from pmviz.export.xml_file import child, xml_file


def write(document: Document) -> str:
    ids = respelled_ids(document, lambda id: printable(id).strip())
    taken = set(ids.values())
    root = Element("pnml")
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
            child(child(marking, "place", idref=ids[node["id"]]), "text", "1")
    return xml_file(root)


def _add_node(page: Element, node: Node, id: str) -> None:
    is_place = node.get("kind") == "place"
    element = child(page, "place" if is_place else "transition", id=id)
    _add_label(element, "name", node_text(node))
    graphics = child(element, "graphics")
    child(graphics, "position", x=node["x"], y=node["y"])
    child(graphics, "dimension", x=node["width"], y=node["height"])
    if is_place:
        tokens = node.get("tokens")
        _add_label(element, "initialMarking", str(tokens or ""))
        initial = "true" if node.get("initial") and not tokens else None
        _add_own(element, objectType=node.get("object_type"), initial=initial)
    elif node.get("kind") == "silent":
        child(element, "toolspecific", tool="ProM", version="6.4", activity="$invisible$")


def _fill_arc(arc: Element, edge: Edge) -> None:
    if (weight := int(edge.get("weight", 1))) != 1:
        _add_label(arc, "inscription", str(weight))
    _add_label(arc, "arctype", arc_type(edge))
    if bends := drawn_line(edge["route"])[1:-1]:
        graphics = child(arc, "graphics")
        for x, y in bends:
            child(graphics, "position", x=x, y=y)
    _add_own(arc, variableArc="true" if edge.get("variable") else None)


def _add_label(parent: Element, tag: str, text: str | None) -> None:
    if text:
        child(child(parent, tag), "text", text)


def _add_own(parent: Element, **values: str | None) -> None:
    """What the standard has no place for, under the OCPN Visualizer's names."""
    if any(values.values()):
        tool = child(parent, "toolspecific", tool="pmviz", version="1")
        for tag, text in values.items():
            if text:
                child(tool, tag, text)
