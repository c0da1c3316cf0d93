"""The text that is written outside nodes, and where: rendering draws it, and metrics checks it for overlaps."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.bpmn import host_of, name_of
from pmviz.document.kinds import BPMN_KINDS, Notation
from pmviz.document.model import Document, Edge, Node, traits_of
from pmviz.geometry.arrows import Arrow, edge_arrow
from pmviz.geometry.bpmn_lines import flow_arrow
from pmviz.geometry.bpmn_sizes import LABEL_FONT, flow_label_lines, lines_size, node_label_lines
from pmviz.geometry.deviation_tags import Tag, tag_boxes, tags_of, with_tags
from pmviz.geometry.shapes import XY, Box, between, box_around, drawn_line, flatten, halfway, node_box
from pmviz.geometry.sizes import (
    CAPTION_GAP,
    LABEL_HEIGHT,
    LABEL_PADDING,
    SMALL_FONT,
    SMALL_LINE,
    arc_count_lines,
    caption_lines,
    caption_text_size,
    edge_label_lines,
    figure_count,
    label_size,
)
from pmviz.text.figures import count_text
from pmviz.text.widths import text_width, wrap_evenly

_BPMN_GAP = 4.0  # px from a symbol or a flow to a label that has no place of its own


class Label(NamedTuple):
    """Lines of text outside a node, and the box that they take."""

    lines: list[str]
    centre: XY
    width: float
    height: float

    @property
    def box(self) -> Box:
        return box_around(self.centre, self.width, self.height)


def edge_label(edge: Edge) -> Label | None:
    """The edge's label, or else its arc weight if that is above 1."""
    lines = edge_label_lines(edge)
    if "label" not in edge and edge.get("weight", 1) > 1:
        lines = [count_text(edge["weight"])]
    return _on_edge(edge, lines)


def _graph_label(document: Document, edge: Edge, figure: str | None) -> Label | None:
    label = _on_edge(edge, arc_count_lines(document, edge, figure)) or edge_label(edge)
    if label and figure is None and figure_count(document) != 1:
        width, height = label_size(document, edge)
        return label._replace(width=width, height=height) if width else None
    return label


def _on_edge(edge: Edge, lines: list[str]) -> Label | None:
    if not lines:
        return None
    x, y = edge["label_at"] if "label_at" in edge else halfway(flatten(edge["route"]))
    width = max(text_width(line, SMALL_FONT) for line in lines) + 2 * LABEL_PADDING
    return Label(lines, (x, y), width, LABEL_HEIGHT + SMALL_LINE * (len(lines) - 1))


def caption(node: Node) -> Label | None:
    """The label beside a small mark: at `label_at`, or else to its right. Any tags stand under it."""
    if node.get("kind") in BPMN_KINDS:
        lines = _element_lines(node)
        size = lines_size(lines)
    else:
        lines, size = caption_lines(node), caption_text_size(node)
    if not lines:
        return None
    whole = with_tags(size, node)
    x, y = _caption_centre(node, whole)
    return Label(lines, (x, y - (whole[1] - size[1]) / 2), *size)


def placed_tags(node: Node) -> list[tuple[Tag, Box]]:
    """The tags of a node's deviations, each with its box."""
    if not tags_of(node):
        return []
    size = element_label_size(node) if node.get("kind") in BPMN_KINDS else with_tags(caption_text_size(node), node)
    return list(tag_boxes(node, box_around(_caption_centre(node, size), *size)))


def element_label_size(node: Node) -> XY:
    """The room beside a BPMN element: for the name of an event, a gateway or data, and for the tags of deviations."""
    return with_tags(lines_size(node_label_lines(node)), node)


def _caption_centre(node: Node, size: XY) -> XY:
    if "label_at" in node:
        return node["label_at"][0], node["label_at"][1]
    if node.get("kind") in BPMN_KINDS:
        return beside_element(node, node_box(node), size)
    return node_box(node)[2] + CAPTION_GAP + size[0] / 2, node["y"]


def _flow_label(document: Document, edge: Edge, figure: str | None) -> Label | None:
    if not (lines := flow_label_lines(edge, figure)):
        return None
    lines = "\n".join(lines).split("\n")  # Two figures have a line each.
    x, y = edge.get("label_at") or beside_flow(drawn_line(edge["route"]), lines_size(lines))
    return Label(lines, (x, y), *lines_size(lines))


def _element_lines(node: Node) -> list[str]:
    is_region = node.get("kind") == "region" and name_of(node).strip()
    return wrap_evenly(name_of(node), node["width"], LABEL_FONT) if is_region else node_label_lines(node)


def beside_flow(line: list[XY], size: XY) -> XY:
    """The usual place of a BPMN flow's label: above or to the right of the middle of its longest stretch."""
    start, end = max(pairwise(line), key=lambda stretch: math.dist(*stretch), default=(line[0], line[0]))
    x, y = between(start, end, 0.5)
    is_level = abs(end[0] - start[0]) >= abs(end[1] - start[1])
    return (x, y - _BPMN_GAP - size[1] / 2) if is_level else (x + _BPMN_GAP + size[0] / 2, y)


def beside_element(node: Node, box: Box, size: XY) -> XY:
    """The usual place of a BPMN element's label: under its symbol, or inside a region at the top."""
    left, top, right, bottom = box
    # A boundary event's flow leaves downward, so its name stands beside that.
    x = (left + right) / 2 + (_BPMN_GAP + size[0] / 2 if host_of(node) else 0)
    return x, (top if node.get("kind") == "region" else bottom) + _BPMN_GAP + size[1] / 2


class EdgeGeometry(NamedTuple):
    """How the edges of a notation are shaped and labelled."""

    arrow: Callable[[Edge, Node, Node, float], Arrow]
    label: Callable[[Document, Edge, str | None], Label | None]
    label_padding: float
    """The pixels of a label's width that lie on each side of its text."""


_EDGE_GEOMETRY: dict[Notation, EdgeGeometry] = {
    "graph": EdgeGeometry(edge_arrow, _graph_label, LABEL_PADDING),
    "bpmn": EdgeGeometry(flow_arrow, _flow_label, 0.0),
}


def edge_geometry(document: Document) -> EdgeGeometry:
    return _EDGE_GEOMETRY[traits_of(document).notation]


def drawn_edge_label(document: Document, edge: Edge, figure: str | None = None) -> Label | None:
    """The label as the picture has it. On a net's arc or a BPMN flow it ends in the count, or in a measure's figure."""
    return edge_geometry(document).label(document, edge, figure)


def all_labels(document: Document) -> list[Label]:
    on_edges = (drawn_edge_label(document, edge) for edge in document.edges)
    tags = (
        Label(tag.lines, between(box[:2], box[2:], 0.5), *tag.size)
        for node in document.nodes
        for tag, box in placed_tags(node)
    )
    return [label for label in (*on_edges, *map(caption, document.nodes), *tags) if label]
