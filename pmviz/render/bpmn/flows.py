"""Sequence flows, message flows and associations. The markup of each begins with its line, which pages rely on."""

import math

from pmviz.document.bpmn import flow_of, flow_type
from pmviz.document.model import Edge, Node
from pmviz.geometry.bpmn_lines import flow_arrow, flow_line, is_association
from pmviz.geometry.shapes import XY, coordinates
from pmviz.render.markup import circle, element, polygon

# The points of these signs are in pixels along the line from its end, and across it.
_SLASH = [(6.0, -5.0), (12.0, 5.0)]
_DIAMOND = [(0.5, 0.0), (8.0, -4.5), (15.5, 0.0), (8.0, 4.5)]
_OPEN_HEAD = [(9.0, -4.5), (0.7, 0.0), (9.0, 4.5)]
_MESSAGE_RING = 3.5  # px; the radius of the ring at the start of a message flow
_FINE = 1.2  # px; the width of the strokes of these signs


def draw_flow(edge: Edge, source: Node, target: Node, width: float, color: str, paper: str) -> str:
    shape, line = flow_arrow(edge, source, target, width), flow_line(edge, source, target)
    flow = flow_of(edge)

    def stroke(points: list[XY]) -> str:
        return element(
            "path", class_="stroke", d=f"M{coordinates(points)}", fill="none", stroke=color, stroke_width=_FINE
        )

    if is_association(edge):
        dots = {"stroke_dasharray": "0.1 4.4", "stroke_linecap": "round"}
        drawn = element("path", d=shape.path, fill="none", stroke=color, stroke_width=width + 0.3, **dots)
        arrows = flow.get("arrows", None if flow_type(edge) == "association" else "One")
        ends = [line[::-1], line][: {None: 0, "One": 1, "Both": 2}[arrows]]
        return drawn + "".join(stroke(_at_start(end, _OPEN_HEAD)) for end in ends)

    is_message = flow_type(edge) == "messageFlow"
    dashes = "7 5" if is_message else None
    drawn = element("path", d=shape.path, fill="none", stroke=color, stroke_width=width, stroke_dasharray=dashes)
    hollow = {"class_": "hollow", "fill": paper, "stroke": color}
    if shape.head:
        tip, left, _, right = shape.head
        head = [tip, left, right]
        drawn += polygon(head, stroke_width=_FINE, **hollow) if is_message else polygon(head, fill=color)
    if is_message:
        drawn += circle(_at_start(line, [(_MESSAGE_RING + _FINE, 0)])[0], _MESSAGE_RING, stroke_width=_FINE, **hollow)
    elif flow.get("default"):
        drawn += stroke(_at_start(line, _SLASH))
    elif flow.get("conditional") and source.get("kind") not in ("gateway", "event"):
        # The specification gives the diamond only to a flow that leaves an activity.
        drawn += polygon(_at_start(line, _DIAMOND), stroke_width=_FINE, **hollow)
    return drawn


def _at_start(line: list[XY], points: list[XY]) -> list[XY]:
    """Turns points that are given along and across the line's first segment into coordinates."""
    (x, y), (next_x, next_y) = line[:2]
    angle = math.atan2(next_y - y, next_x - x)
    cos, sin = math.cos(angle), math.sin(angle)
    return [(x + along * cos - across * sin, y + along * sin + across * cos) for along, across in points]
