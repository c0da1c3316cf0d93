"""Shapes and sizes for the nodes that were given none."""

import math
from typing import Any, cast

from pmviz.document.model import Document, Fitted, Node, Shape, is_join_point, traits_of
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
)
from pmviz.layout.common.frame import Frame
from pmviz.layout.options import Options
from pmviz.layout.positioning.glyphs import glyphs
from pmviz.layout.positioning.rims import box_width_for, diameter_for, rim_lengths
from pmviz.text.widths import room_for, text_width, wrap_within

# Pixels along the flow. A silent transition is a bar, so that it cannot be taken for an activity.
_SILENT_THICKNESS = 12
_JOIN_POINT = 10  # px across


def fit_nodes(document: Document, options: Options) -> None:
    frame = Frame(options["direction"])
    mark_prefix(document)
    marks = glyphs(document) if options["style"] == "glyphs" else {}
    for i, (node, rim) in enumerate(zip(document.nodes, rim_lengths(document, sideways=frame.sideways), strict=True)):
        if node.keys() >= {"shape", "width", "height"}:
            continue
        usual: Shape = "circle" if node.get("kind") in ("place", "start", "end") else "box"
        usual, side = marks.get(i, (usual, options["place_size"]))
        if is_join_point(node):
            usual, side = "circle", _JOIN_POINT
        shape = node.get("shape", usual)
        if shape != "box":
            # A glyph's size says how frequent it is.
            side = side if i in marks or is_join_point(node) else max(side, diameter_for(rim))
            width = height = node.get("width", node.get("height", side))
        elif node.get("kind") == "silent":
            width, height = frame.size(
                max(options["place_size"], box_width_for(rim, _SILENT_THICKNESS)), _SILENT_THICKNESS
            )
        else:
            across, along = frame.size(*_padded(node, _text_box(document, node, options), options))
            width, height = frame.size(max(across, box_width_for(rim, along)), along)
        chosen = {"shape": shape, "width": width, "height": height}
        fitted = {name: value for name, value in chosen.items() if name not in node}
        cast(dict[str, Any], node).update(fitted)
        node["fitted"] = cast(Fitted, fitted)


def _padded(node: Node, box: XY, options: Options) -> XY:
    """A text box has the usual padding. That above and below changes in proportion to that at the sides."""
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
    stack = STACK if "folded_group" in node else 0
    if tells_of_members(document, node):
        width, height = _operation_box(lines, widest_state_lines(node, max(text_width(t, NODE_FONT) for t in lines)))
        return width + stack, height + stack
    if traits_of(document).status_boxes or "description" in node or "status" in node:
        return _operation_box(lines, description_lines(node, room + 2 * BOX_PADDING_X))
    detail = box_detail(document, node)
    width = max(detail_width(document, node), *(text_width(line, NODE_FONT) for line in lines)) + 2 * BOX_PADDING_X
    height = len(lines) * NODE_LINE + (SMALL_LINE if detail else 0) + 2 * BOX_PADDING_Y
    return math.ceil(width + stack), math.ceil(height + stack)


def _operation_box(lines: list[str], below: list[str]) -> XY:
    """With room for a mark whether or not it has a status, so that nothing moves when one arrives."""
    widths = [*(text_width(line, NODE_FONT) for line in lines), *(text_width(line, SMALL_FONT) for line in below)]
    height = len(lines) * NODE_LINE + len(below) * SMALL_LINE + 2 * BOX_PADDING_Y
    return math.ceil(max(widths) + 2 * BOX_PADDING_X + MARK_ROOM), math.ceil(height)
