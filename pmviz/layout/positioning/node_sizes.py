"""Shapes and sizes for the nodes that were given none."""

import math
from typing import Any, cast

from pmviz.document.model import Document, Fitted, Node, Shape, edge_ends, is_checked, is_join_point, traits_of
from pmviz.document.prefixes import mark_prefix, shown_text
from pmviz.geometry.member_lines import STACK, tells_of_members, widest_state_lines
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import (
    BOX_PADDING_X,
    BOX_PADDING_Y,
    MARK_ROOM,
    NODE_FONT,
    NODE_LINE,
    SMALL_FONT,
    SMALL_LINE,
    box_detail,
    description_lines,
    detail_width,
    resource_room,
)
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.options import Options
from pmviz.layout.positioning.rims import box_width_for, diameter_for, rim_lengths
from pmviz.text.widths import room_for, text_width, wrap_within

# A silent transition is a bar this many pixels thick, so that it cannot be taken for an activity.
_SILENT_THICKNESS = 12
# The diameter in pixels of a node that only joins edges.
_JOIN_POINT = 10
# A glyph is from this many pixels wide, which holds a code of two letters, to about four times that area.
_SMALLEST, _LARGEST = 26, 54
_SHAPES: dict[tuple[bool, bool], tuple[Shape, float]] = {
    # The key tells whether a step starts and ends cases. The factor makes the shapes look equally large.
    (False, False): ("circle", 1.0),
    (True, False): ("diamond", 1.25),
    (False, True): ("square", 0.9),
    (True, True): ("triangle", 1.3),
}


def fit_nodes(document: Document, options: Options) -> None:
    axes = FlowAxes(options["direction"])
    mark_prefix(document)
    marks = glyphs(document) if options["style"] == "glyphs" else {}
    for i, (node, rim) in enumerate(zip(document.nodes, rim_lengths(document, sideways=axes.sideways), strict=True)):
        if node.keys() >= {"shape", "width", "height"}:
            continue
        usual: Shape = "circle" if node.get("kind") in ("place", "start", "end") else "box"
        usual, side = marks.get(i, (usual, options["place_size"]))
        if is_join_point(node):
            usual, side = "circle", _JOIN_POINT
        shape = node.get("shape", usual)
        if shape != "box":
            # A glyph's size says how frequent it is.
            if i not in marks and not is_join_point(node):
                side = max(side, diameter_for(rim, is_place=node.get("kind") == "place"))
            width = height = node.get("width", node.get("height", side))
        elif node.get("kind") == "silent":
            width, height = axes.size(
                max(options["place_size"], box_width_for(rim, _SILENT_THICKNESS)), _SILENT_THICKNESS
            )
        else:
            across, along = axes.size(*_padded(node, _text_box(document, node, options), options))
            width, height = axes.size(max(across, box_width_for(rim, along)), along)
        chosen = {"shape": shape, "width": width, "height": height}
        fitted = {name: value for name, value in chosen.items() if name not in node}
        cast(dict[str, Any], node).update(fitted)
        node["fitted"] = cast(Fitted, fitted)


def _padded(node: Node, box: XY, options: Options) -> XY:
    """Changes a box from the usual padding to `--label-padding`. The padding above and below changes in proportion."""
    more = 2 * (options["label_padding"] - BOX_PADDING_X)
    width, height = box[0] + more, box[1] + more * BOX_PADDING_Y / BOX_PADDING_X
    if "sides" in node:
        height = max(height, box[1])  # The bars of a comparison lie in the padding below.
    return math.ceil(max(width, options["transition_size"])), math.ceil(height)


def _text_box(document: Document, node: Node, options: Options) -> XY:
    text = shown_text(node)
    if "width" in node:
        room = max(node["width"] - 2 * BOX_PADDING_X, NODE_FONT)
    else:
        room = room_for(text, options["wrap_width"], NODE_FONT)
        room = room_for(node.get("description", ""), room, SMALL_FONT)
    lines = wrap_within(text, room, NODE_FONT)
    detail = box_detail(document, node)
    stack = STACK if "folded_group" in node else 0
    if tells_of_members(document, node):
        width, height = _operation_box(lines, widest_state_lines(node, max(text_width(t, NODE_FONT) for t in lines)))
        return width + stack, height + stack
    if traits_of(document).status_boxes or "description" in node or "status" in node:
        below = description_lines(node, room + 2 * BOX_PADDING_X)
        return _operation_box(lines, below or [detail] * bool(detail and is_checked(document)))
    width = (
        max(detail_width(document, node) + resource_room(node), *(text_width(line, NODE_FONT) for line in lines))
        + 2 * BOX_PADDING_X
    )
    height = len(lines) * NODE_LINE + (SMALL_LINE if detail else 0) + 2 * BOX_PADDING_Y
    return math.ceil(width + stack), math.ceil(height + stack)


def _operation_box(lines: list[str], below: list[str]) -> XY:
    """Gives a box with room for a status mark even if there is no status, so that nothing moves when one arrives."""
    widths = [*(text_width(line, NODE_FONT) for line in lines), *(text_width(line, SMALL_FONT) for line in below)]
    height = len(lines) * NODE_LINE + len(below) * SMALL_LINE + 2 * BOX_PADDING_Y
    return math.ceil(max(widths) + 2 * BOX_PADDING_X + MARK_ROOM), math.ceil(height)


def glyphs(document: Document) -> dict[int, tuple[Shape, int]]:
    """Gives each step a shape for its role and a side for its frequency, after Montana, Resinas and Villa-Uriol."""
    nodes, ends = document.nodes, edge_ends(document)
    steps = [i for i, node in enumerate(nodes) if node.get("kind", "activity") in ("activity", "operation")]
    if traits_of(document).counts_cases:
        starting = {target for source, target in ends if nodes[source].get("kind") == "start"}
        ending = {source for source, target in ends if nodes[target].get("kind") == "end"}
    else:
        starting, ending = set(steps) - {target for _, target in ends}, set(steps) - {source for source, _ in ends}
    logs = {i: math.log(max(nodes[i].get("frequency", 1), 1)) for i in steps}
    highest = max(logs.values(), default=0) or 1
    found = {}
    for i in steps:
        shape, factor = _SHAPES[i in starting, i in ending]
        found[i] = shape, round(factor * (_SMALLEST + (_LARGEST - _SMALLEST) * logs[i] / highest))
    return found
