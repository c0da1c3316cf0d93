"""A draw.io diagram, whose edges stay attached when a node is moved."""

import html
from xml.etree.ElementTree import Element

from pmviz.document.edge_steps import with_mark
from pmviz.document.groups import Nesting, group_title
from pmviz.document.model import Document, Edge, Node, bypassed, edge_ends, framed_text
from pmviz.export.paints import FRAME, INK, Paints
from pmviz.export.xml_file import child, xml_file
from pmviz.geometry.frames import frame_box, is_placed
from pmviz.geometry.labels import caption, edge_label
from pmviz.geometry.shapes import XY, drawn_line, halfway, node_box
from pmviz.geometry.sizes import NODE_FONT, SMALL_FONT, stroke_widths
from pmviz.text.names import printable

_SHAPES = {
    "box": "rounded=1;absoluteArcSize=1;arcSize=8",
    "square": "rounded=0",
    "circle": "ellipse",
    "diamond": "rhombus",
    "triangle": "triangle;direction=north;anchorPointDirection=0",
}
_CONTAINER = (
    f"{_SHAPES['box']};container=1;collapsible=1;html=1;whiteSpace=wrap;fillColor=none;strokeColor={FRAME};"
    f"verticalAlign=top;fontSize={NODE_FONT:g};"
)


def write(document: Document) -> str:
    file = Element("mxfile", host="pmviz")
    root = child(child(child(file, "diagram", id="graph", name=document.name or "Graph"), "mxGraphModel"), "root")
    child(root, "mxCell", id="0")
    child(root, "mxCell", id="1", parent="0")
    paints = Paints(document)
    nesting = Nesting(document)
    containers = _add_containers(root, nesting)
    for i, (node, group) in enumerate(zip(document.nodes, nesting.of_node, strict=True)):
        parent, origin = containers[group]
        _fill_node(child(root, "mxCell", id=f"n{i}", parent=parent, vertex="1"), node, paints.fill(node), origin)
    drawn = zip(document.edges, edge_ends(document), stroke_widths(document), strict=True)
    for i, (edge, (source, target), width) in enumerate(drawn):
        cell = child(root, "mxCell", id=f"e{i}", parent="1", edge="1", source=f"n{source}", target=f"n{target}")
        line = drawn_line(edge["route"])
        ports = _port("exit", line[0], document.nodes[source]) + _port("entry", line[-1], document.nodes[target])
        stroke = "shape=link;width=3" if edge.get("variable") else f"strokeWidth={width:g}"
        if bypassed(edge) == "hidden":
            stroke += ";dashPattern=1 2"
        cell.set(
            "style",
            f"html=1;edgeStyle=none;rounded=0;endArrow=block;fontSize={SMALL_FONT:g};{stroke};"
            f"strokeColor={paints.line(edge)};dashed={edge.get('bypass', False):d};{ports}",
        )
        _fill_edge(cell, edge, line)
    return xml_file(file)


def _add_containers(root: Element, nesting: Nesting) -> list[tuple[str, XY]]:
    """For each group, the cell that holds its members, and the corner from which their positions count."""
    containers: list[tuple[str, XY]] = [("1", (0, 0))]
    for number, group in enumerate(nesting.groups[1:], 1):
        parent, (x, y) = containers[nesting.parent[number]]
        if not is_placed(group):
            containers.append((parent, (x, y)))
            continue
        box = frame_box(group)
        cell = child(root, "mxCell", id=f"g{number}", parent=parent, vertex="1")
        cell.attrib |= {"value": _html(group_title(group)), "style": _CONTAINER}
        child(
            cell, "mxGeometry", x=box[0] - x, y=box[1] - y, width=group["width"], height=group["height"], as_="geometry"
        )
        containers.append((f"g{number}", box[:2]))
    return containers


def _fill_node(cell: Element, node: Node, fill: str, origin: XY) -> None:
    style = f"{_SHAPES[node['shape']]};html=1;fillColor={fill};strokeColor={INK};"
    if node.get("final"):
        style += "strokeWidth=2.5;"
    if "folded_group" in node:
        style += "shadow=1;"
    value = _html(framed_text(node))
    left, top = (side - start for side, start in zip(node_box(node), origin, strict=False))
    geometry = child(cell, "mxGeometry", x=left, y=top, width=node["width"], height=node["height"], as_="geometry")
    if beside := caption(node):
        style += f"whiteSpace=wrap;labelWidth={beside.width + 4:.0f};fontSize={SMALL_FONT:g};"
        child(geometry, "mxPoint", x=beside.centre[0] - node["x"], y=beside.centre[1] - node["y"], as_="offset")
    else:
        style += f"whiteSpace=wrap;fontSize={NODE_FONT:g};"
    if description := node.get("description"):
        value += f'<div style="font-size:{SMALL_FONT:g}px">{_html(description)}</div>'
    cell.attrib |= {"value": value, "style": style}


def _fill_edge(cell: Element, edge: Edge, line: list[XY]) -> None:
    geometry = child(cell, "mxGeometry", relative="1", as_="geometry")
    if bends := line[1:-1]:
        points = child(geometry, "Array", as_="points")
        for x, y in bends:
            child(points, "mxPoint", x=x, y=y)
    if label := edge_label(edge):
        cell.set("value", _html(with_mark(edge.get("label", label.lines[0]), edge)))
        x, y = halfway(line)
        child(geometry, "mxPoint", x=label.centre[0] - x, y=label.centre[1] - y, as_="offset")


def _port(end: str, point: XY, node: Node) -> str:
    """Where a route meets a node, in shares of the node's box."""
    left, top, _, _ = node_box(node)
    x, y = (point[0] - left) / node["width"], (point[1] - top) / node["height"]
    return f"{end}X={x:.4f};{end}Y={y:.4f};{end}Perimeter=0;"


def _html(text: str) -> str:
    return html.escape(printable(text)).replace("\n", "<br>")
