"""Tasks, events, gateways, data, annotations and regions. The markup of each begins with its outline."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pmviz.document.bpmn import element_of, has_icon, markers_of, node_type, work_type
from pmviz.document.bpmn_types import BpmnNode
from pmviz.document.model import Node
from pmviz.geometry.bpmn_sizes import (
    ANNOTATION_INSET,
    ICON_ROOM,
    MARKER_ROOM,
    TRANSACTION_INSET,
    annotation_box,
    annotation_text,
    task_text,
)
from pmviz.geometry.placed_text import LINE_PITCH
from pmviz.geometry.shapes import XY, coordinates, corners, grown, node_box, number, radius
from pmviz.render.bpmn import signs
from pmviz.render.bpmn.signs import Sign, draw_sign
from pmviz.render.markup import circle, element, polygon, rectangle
from pmviz.render.style import Style
from pmviz.themes.colors import mix

# All sizes are in pixels.
THIN, _THICK, _DOUBLE = 1.5, 3.6, 1.2  # The widths of a thin outline, a thick one, and each line of a double one.
CORNER = 10.0
_RING_GAP = 3.2  # The distance between the two rings of an intermediate event.
_EVENT_RADIUS, _GATEWAY_RADIUS, _DATA_WIDTH = 18.0, 25.0, 36.0  # In symbols of these sizes, signs are not scaled.
_MARKER_PITCH = 17.0
_BRACKET = 12.0  # The length of the arms of an annotation's bracket.
_DASHES = 10  # The number of dashes around an event that does not interrupt.
_THROWING = ("endEvent", "intermediateThrowEvent")


class SymbolPaint(NamedTuple):
    fill: str
    stroke: str
    ink: str


def draw_task(node: Node, figure: str | None, attached: Sequence[Node], paint: SymbolPaint, style: Style) -> str:
    """`attached` has the task's boundary events, which its markers and its name keep clear of."""
    left, top, _, bottom = node_box(node)
    covered = max((bottom - node_box(event)[1] for event in attached if event["y"] > bottom - radius(event)), default=0)
    text = task_text(node, covered, figure)
    drawn = draw_activity_outline(node, paint) + _draw_icon(node, paint) + draw_markers(node, attached, paint)
    centres, named = [(left + x, top + y) for x, y in text.centres], len(text.lines) - text.has_detail
    drawn += style.lettering.write_at(text.lines[:named], centres[:named], text.size, paint.ink)
    count_ink = mix(paint.ink, paint.fill, 0.15)
    return drawn + style.lettering.write_at(text.lines[named:], centres[named:], text.size, count_ink)


def draw_activity_outline(node: Node, paint: SymbolPaint) -> str:
    """The outline is thick for a call activity, double for a transaction, and dotted for an event subprocess."""
    type, box, corner = node_type(node), node_box(node), min(CORNER, radius(node) / 2)
    width = {"callActivity": _THICK, "transaction": _DOUBLE}.get(type, THIN)
    dots = "2 3" if element_of(node).get("triggered_by_event") else None
    drawn = rectangle(box, rx=corner, fill=paint.fill, stroke=paint.stroke, stroke_width=width, stroke_dasharray=dots)
    if type == "transaction" and corner > TRANSACTION_INSET:
        inner = grown(box, -TRANSACTION_INSET)
        drawn += rectangle(inner, rx=corner - TRANSACTION_INSET, fill="none", stroke=paint.stroke, stroke_width=width)
    return drawn


def draw_markers(node: Node, attached: Sequence[Node], paint: SymbolPaint) -> str:
    """The markers stand in the middle of the lower edge, or as near to that as the boundary events allow."""
    markers, (left, _, right, bottom) = markers_of(node), node_box(node)
    y = bottom - MARKER_ROOM / 2 - (TRANSACTION_INSET - 1 if node_type(node) == "transaction" else 0)
    half = _MARKER_PITCH * len(markers) / 2
    taken = [(event["x"], radius(event) + half) for event in attached if abs(event["y"] - y) < radius(event)]
    spots = [node["x"], *(x + side * reach for x, reach in taken for side in (-1, 1))]
    free = [
        spot
        for spot in spots
        if left + half <= spot <= right - half and all(abs(spot - x) >= reach - 1e-6 for x, reach in taken)
    ]
    first = min(free, key=lambda spot: abs(spot - node["x"]), default=node["x"]) - half + _MARKER_PITCH / 2
    return "".join(
        draw_sign(signs.MARKERS[marker], (first + i * _MARKER_PITCH, y), 1, paint.ink, paint.fill)
        for i, marker in enumerate(markers)
    )


def _draw_icon(node: Node, paint: SymbolPaint) -> str:
    if not has_icon(node):
        return ""
    (left, top, _, _), task = node_box(node), element_of(node)
    centre = left + ICON_ROOM[0] / 2 + 1.5, top + ICON_ROOM[1] / 2 + 1.5
    icon, size = signs.TASK_ICONS.get(work_type(node)), ICON_ROOM[1] - 4
    if icon and not (node_type(node) == "receiveTask" and task.get("instantiates")):
        return draw_sign(icon, centre, 1, paint.ink, paint.fill)
    # A task that starts its process, and a closed event subprocess, show a small start event.
    start: BpmnNode = task | {"type": "startEvent", "triggers": task.get("triggers") or ["message"]}
    small: Node = {"id": "", "bpmn": start, "x": centre[0], "y": centre[1], "width": size, "height": size}
    return draw_event(small, paint._replace(stroke=paint.ink))


def draw_event(node: Node, paint: SymbolPaint) -> str:
    """A start event has a thin ring, an end event a thick one, and any other two. Dashes mean non-interrupting."""
    type, event, centre = node_type(node), element_of(node), (node["x"], node["y"])
    scale = radius(node) / _EVENT_RADIUS
    width = {"startEvent": THIN, "endEvent": _THICK}.get(type, _DOUBLE) * min(math.sqrt(scale), 1)

    def ring(size: float, fill: str) -> str:
        pitch = math.tau * size / _DASHES
        dashes = f"{number(0.64 * pitch)} {number(0.36 * pitch)}" if event.get("non_interrupting") else None
        return circle(centre, size, fill=fill, stroke=paint.stroke, stroke_width=width, stroke_dasharray=dashes)

    # The thick ring lies within the circle, so that it covers no arrowhead.
    drawn = ring(radius(node) - (width - THIN) / 2 * (type == "endEvent"), paint.fill)
    if type not in ("startEvent", "endEvent"):
        drawn += ring(radius(node) - _RING_GAP * scale, "none")
    if sign := _trigger_sign(event):
        drawn += draw_sign(sign, centre, scale, paint.stroke, paint.fill, solid=type in _THROWING)
    return drawn


def _trigger_sign(event: BpmnNode) -> Sign | None:
    triggers = event.get("triggers", [])
    if len(triggers) > 1 or event.get("parallel_multiple"):
        return signs.PARALLEL_MULTIPLE if event.get("parallel_multiple") else signs.MULTIPLE
    return signs.TRIGGERS[triggers[0]] if triggers else None


def draw_gateway(node: Node, paint: SymbolPaint) -> str:
    gateway, sign = element_of(node), signs.GATEWAYS.get(node_type(node))
    if node_type(node) == "eventBasedGateway" and gateway.get("parallel_multiple"):
        sign = signs.STARTING_PARALLEL_GATEWAY
    elif node_type(node) == "eventBasedGateway" and gateway.get("instantiates"):
        sign = signs.STARTING_GATEWAY
    drawn = polygon(corners(node | {"shape": "diamond"}), fill=paint.fill, stroke=paint.stroke, stroke_width=THIN)
    scale = radius(node) / _GATEWAY_RADIUS
    return drawn + (draw_sign(sign, (node["x"], node["y"]), scale, paint.stroke, paint.fill) if sign else "")


def draw_data(node: Node, paint: SymbolPaint) -> str:
    """A data object is a sheet with a folded corner, and a data store is a drum."""
    type, (left, top, right, bottom) = node_type(node), node_box(node)
    scale = min(2 * radius(node) / _DATA_WIDTH, 1)
    if type in ("dataStoreReference", "dataStore"):
        drawn = _draw_store(node, paint)
    else:
        fold = 11 * scale
        sheet = [(left, top), (right - fold, top), (right, top + fold), (right, bottom), (left, bottom)]
        drawn = polygon(sheet, fill=paint.fill, stroke=paint.stroke, stroke_width=_DOUBLE)
        drawn += _line(_through([sheet[1], (right - fold, top + fold), sheet[2]]), paint)
    if type in ("dataInput", "dataOutput"):
        centre = left + 9.5 * scale, top + 9 * scale
        drawn += draw_sign(signs.DATA_ARROW, centre, scale, paint.stroke, paint.fill, solid=type == "dataOutput")
    if "collection" in element_of(node).get("markers", ()):
        drawn += draw_sign(signs.MARKERS["parallel"], (node["x"], bottom - 9 * scale), scale, paint.stroke, paint.fill)
    return drawn


def _draw_store(node: Node, paint: SymbolPaint) -> str:
    left, top, right, bottom = node_box(node)
    rim = node["height"] / 8

    def arc(x: float, y: float) -> str:
        return f"A{coordinates([(node['width'] / 2, rim)])} 0 0 0 {coordinates([(x, y)])}"

    drum = f"{_through([(left, top + rim), (left, bottom - rim)])}{arc(right, bottom - rim)}"
    drum += f"V{number(top + rim)}{arc(left, top + rim)}Z"
    levels = (top + rim * share for share in (1, 1.65, 2.3))
    rims = "".join(_through([(left, y)]) + arc(right, y) for y in levels)
    return element("path", d=drum, fill=paint.fill, stroke=paint.stroke, stroke_width=_DOUBLE) + _line(rims, paint)


def draw_annotation(node: Node, paint: SymbolPaint, style: Style) -> str:
    box, (lines, size) = annotation_box(node), annotation_text(node)
    left, top, _, bottom = box
    arm = left + min(_BRACKET, node["width"])
    # The rectangle has no paint. It lets a page's pointer find the whole annotation.
    drawn = rectangle(box, fill="none", pointer_events="all")
    drawn += _line(_through([(arm, top), (left, top), (left, bottom), (arm, bottom)]), paint)
    at = left + ANNOTATION_INSET, (top + bottom) / 2
    return drawn + style.lettering.write(lines, at, size, LINE_PITCH * size, paint.ink, "start")


def draw_region(node: Node, paint: SymbolPaint) -> str:
    corner = min(CORNER, radius(node) / 2)
    pen = {"stroke": paint.stroke, "stroke_dasharray": "9 4 1.5 4"}
    return rectangle(node_box(node), rx=corner, fill="none", stroke_width=_DOUBLE, **pen)


def _through(points: list[XY]) -> str:
    return f"M{coordinates(points)}"


def _line(path: str, paint: SymbolPaint) -> str:
    return element("path", d=path, fill="none", stroke=paint.stroke, stroke_width=_DOUBLE)
