"""The geometry of a drawn flow or association, which rendering draws and metrics checks."""

from pmviz.document.bpmn import flow_of, flow_type, is_backdrop
from pmviz.document.model import Edge, Node
from pmviz.geometry.arrows import Arrow, arrow, rounded_path
from pmviz.geometry.shapes import XY, across_outline, distance_to_node, drawn_line

_INSIDE = 2.0  # px. An end that lies less deep in its node is on the outline.
_BISECTIONS = 18
# A line of this many pixels has an arrowhead of the size that the modelling tools draw. No flow gets a smaller one.
_USUAL_HEAD = 2.4


def is_association(edge: Edge) -> bool:
    return flow_type(edge) not in ("sequenceFlow", "messageFlow")


def flow_line(edge: Edge, source: Node, target: Node) -> list[XY]:
    """The flow's points, cut at its nodes' outlines. Some tools end a flow at a centre, which hides its arrowhead."""
    line, of_flow = drawn_line(edge["route"]), flow_of(edge)
    if "target_flow" not in of_flow:
        line = _up_to(line, target)
    if "source_flow" not in of_flow:
        line = _up_to(line[::-1], source)[::-1]
    return line if len(line) > 1 else line * 2


def flow_arrow(edge: Edge, source: Node, target: Node, width: float) -> Arrow:
    """An association has no solid head, so its line runs to its very end."""
    line = flow_line(edge, source, target)
    if is_association(edge):
        return Arrow(rounded_path(line), [])
    return arrow({"type": "polyline", "points": list(map(list, line))}, source, target, max(width, _USUAL_HEAD))


def _up_to(line: list[XY], node: Node) -> list[XY]:
    """The line up to the node's outline, if it ends deep inside the node."""
    outside = [i for i, point in enumerate(line) if distance_to_node(point, node) > 0]
    if is_backdrop(node) or not outside or distance_to_node(line[-1], node) > -_INSIDE:
        return line
    near, _ = across_outline(node, line[outside[-1] + 1], line[outside[-1]], _BISECTIONS)
    return [*line[: outside[-1] + 1], near]
