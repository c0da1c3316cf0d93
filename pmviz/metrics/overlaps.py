"""Counts the nodes and labels that cover each other."""

import math
from collections.abc import Iterator
from itertools import pairwise

from pmviz.document.bpmn import solid_nodes
from pmviz.document.model import Document, Node
from pmviz.document.notations import rules_of
from pmviz.geometry.contacts import grid_of_boxes
from pmviz.geometry.labels import Label, all_labels
from pmviz.geometry.shapes import XY, corners, distance_to_node, node_box, radius

_NODE_DEPTH, _LABEL_DEPTH = 2.0, 1.0  # px. Shapes that overlap by less are taken to touch.


def node_overlaps(document: Document) -> int:
    """Counts the pairs of nodes that overlap, apart from a boundary event and its host, which do so on purpose."""
    nodes = solid_nodes(document)
    pairs = _overlapping(nodes, len(nodes), _NODE_DEPTH)
    host_of = rules_of(document).host_of
    return sum(host_of(one) != other["id"] and host_of(other) != one["id"] for one, other in pairs)


def label_overlaps(document: Document) -> int:
    """Counts the overlapping pairs of two labels, or of a label and a node."""
    labels = [_as_shape(label) for label in all_labels(document)]
    return sum(1 for _ in _overlapping([*labels, *solid_nodes(document)], len(labels), _LABEL_DEPTH))


def _as_shape(label: Label) -> Node:
    return {"id": "", "x": label.centre[0], "y": label.centre[1], "width": label.width, "height": label.height}


def _overlapping(shapes: list[Node], first: int, depth: float) -> Iterator[tuple[Node, Node]]:
    """The overlapping pairs in which at least one shape has an index below `first`."""
    boxes = [node_box(shape) for shape in shapes]
    grid = grid_of_boxes(boxes, 0.0)
    pairs = ((i, j) for i in range(first) for j in grid.near_box(boxes[i], i + 1))
    return ((shapes[i], shapes[j]) for i, j in pairs if _overlap(shapes[i], shapes[j], depth))


def _overlap(one: Node, other: Node, depth: float) -> bool:
    apart_x = abs(one["x"] - other["x"]) - (one["width"] + other["width"]) / 2
    apart_y = abs(one["y"] - other["y"]) - (one["height"] + other["height"]) / 2
    if max(apart_x, apart_y) > -depth:
        return False
    for circle, rest in ((one, other), (other, one)):
        if circle.get("shape") == "circle":
            return distance_to_node((circle["x"], circle["y"]), rest) <= radius(circle) - depth
    # Convex shapes are apart exactly if a side of one has all of the other beyond it.
    outline, other_outline = corners(one), corners(other)
    return all(reach >= depth for reach in (*_reaches(outline, other_outline), *_reaches(other_outline, outline)))


def _reaches(outline: list[XY], points: list[XY]) -> Iterator[float]:
    """For each side of the outline, how far the points get past it, inward."""
    for (x0, y0), (x1, y1) in pairwise([*outline, outline[0]]):
        deepest = max((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x, y in points)
        yield deepest / (math.hypot(x1 - x0, y1 - y0) or 1.0)
