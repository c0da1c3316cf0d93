"""Counts the edges that a reader cannot follow, from their lines, arrowheads and labels as `render` draws them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import TypedDict

from pmviz.document.bpmn import solid_nodes
from pmviz.document.model import Document, Node, edge_ends
from pmviz.geometry.contacts import grid_of_boxes
from pmviz.geometry.junctions import shared_ends
from pmviz.geometry.labels import drawn_edge_label, edge_geometry
from pmviz.geometry.shapes import (
    XY,
    Box,
    between,
    box_around,
    box_of_points,
    corners,
    distance_to_node,
    distance_to_segment,
    grown,
    is_inside,
    nearest_in,
    node_box,
)
from pmviz.geometry.sizes import edge_shares, stroke_width
from pmviz.layout.common.boxes import meets, shared_area
from pmviz.metrics.strokes import Strokes

_HIDDEN_SHARE = 0.1  # An arrowhead counts as hidden if more than this share of it is covered.
_GRAZING = math.radians(20)  # An arrow grazes its node if it meets the outline at less than this angle.
_SAMPLE_ROWS = 6  # Each half of an arrowhead is sampled in this many rows, which makes 36 points.
_TEXT_INSET = 2.0  # px from the top and the bottom of a label to its text


class InkFigures(TypedDict):
    merged: int
    heads_hidden: int
    grazing: int
    labels_unclear: int


def ink_figures(document: Document, lines: list[list[XY]]) -> InkFigures:
    ink, edges = _DrawnEdges(document, lines), range(len(lines))
    return InkFigures(
        merged=sum(map(ink.is_merged, edges)),
        heads_hidden=sum(map(ink.has_hidden_head, edges)),
        grazing=sum(map(ink.grazes, edges)),
        labels_unclear=sum(map(ink.has_unclear_label, edges)),
    )


class _DrawnEdges:
    """The lines, arrowheads and label texts of a drawing, indexed by where they lie."""

    def __init__(self, document: Document, lines: list[list[XY]]) -> None:
        self._nodes, self._ends = document.nodes, edge_ends(document)
        self._solid, geometry = solid_nodes(document), edge_geometry(document)
        widths = list(map(stroke_width, document.edges, edge_shares(document)))
        self._heads = [
            geometry.arrow(edge, self._nodes[source], self._nodes[target], width).head
            for edge, (source, target), width in zip(document.edges, self._ends, widths, strict=True)
        ]
        self._strokes = Strokes(list(map(_up_to_head, lines, self._heads)), widths)
        self._texts: dict[int, Box] = {}
        for number, edge in enumerate(document.edges):
            if label := drawn_edge_label(document, edge):
                size = label.width - 2 * geometry.label_padding, label.height - 2 * _TEXT_INSET
                self._texts[number] = box_around(label.centre, *size)
        self._labelled = list(self._texts)
        self._text_grid = grid_of_boxes(list(self._texts.values()), 0.0)
        self._head_grid = grid_of_boxes(
            [box_of_points(head or line) for head, line in zip(self._heads, lines, strict=True)], 0.0
        )
        self._node_grid = grid_of_boxes(list(map(node_box, self._solid)), 0.0)
        self._shared_ends = shared_ends(document)
        self._fans: dict[int, set[int]] = {}
        for number, ends in enumerate(self._shared_ends):
            for end in ends:
                self._fans.setdefault(end, set()).add(number)

    def _merging_with(self, edge: int) -> set[int]:
        """The edge, and those that merge with it on purpose."""
        return {edge}.union(*(self._fans[end] for end in self._shared_ends[edge]))

    def is_merged(self, edge: int) -> bool:
        return self._strokes.runs_beside_another(edge, self._merging_with(edge))

    def has_hidden_head(self, edge: int) -> bool:
        if not (head := self._heads[edge]):
            return False
        box, own = box_of_points(head), self._merging_with(edge)
        strokes, heads, texts = self._strokes_at(box, own), self._heads_at(box, own), self._texts_at(box, edge)
        points = [point for half in _halves(head) for point in _points_in(half)] if strokes or heads or texts else []
        hidden = sum(
            any(distance_to_segment(point, start, end) < half for start, end, half in strokes)
            or any(_is_within(point, half) for other in heads for half in _halves(other))
            or any(is_inside(point, text) for text in texts)
            for point in points
        )
        return hidden > _HIDDEN_SHARE * len(points)

    def grazes(self, edge: int) -> bool:
        if not (head := self._heads[edge]):
            return False
        (x, y), (back_x, back_y) = head[0], head[2]
        along_x, along_y = _outline_heading(self._nodes[self._ends[edge][1]], head[0])
        across, along = (x - back_x) * along_y - (y - back_y) * along_x, (x - back_x) * along_x + (y - back_y) * along_y
        return math.atan2(abs(across), abs(along)) < _GRAZING

    def has_unclear_label(self, edge: int) -> bool:
        if (box := self._texts.get(edge)) is None:
            return False
        nodes = (self._solid[node] for node in self._node_grid.near_box(box, 0))
        return (
            bool(self._texts_at(box, edge))
            or any(meets(start, end, grown(box, half)) for start, end, half in self._strokes_at(box, {edge}))
            or any(meets(a, b, box) for head in self._heads_at(box, {edge}) for a, b in pairwise([*head, head[0]]))
            or any(distance_to_node(nearest_in(box, (node["x"], node["y"])), node) < 0 for node in nodes)
        )

    def _strokes_at(self, box: Box, own: set[int]) -> list[tuple[XY, XY, float]]:
        left, top, right, bottom = box
        near = self._strokes.near((left + right) / 2, (top + bottom) / 2, max(right - left, bottom - top) / 2)
        return [(start, end, half) for line, start, end, half in near if line not in own]

    def _heads_at(self, box: Box, own: set[int]) -> list[list[XY]]:
        heads = (self._heads[other] for other in self._head_grid.near_box(box, 0) if other not in own)
        return [head for head in heads if head and shared_area(box, box_of_points(head))]

    def _texts_at(self, box: Box, own: int) -> list[Box]:
        others = (self._labelled[i] for i in self._text_grid.near_box(box, 0))
        return [self._texts[other] for other in others if other != own and shared_area(box, self._texts[other])]


def _up_to_head(line: list[XY], head: list[XY]) -> list[XY]:
    """The line is drawn only as far as the notch of its arrowhead."""
    if not head:
        return line
    tip, notch, kept = head[0], head[2], len(line)
    while kept > 1 and math.dist(line[kept - 1], tip) <= math.dist(notch, tip):
        kept -= 1
    return [*line[:kept], notch]


def _halves(head: list[XY]) -> list[list[XY]]:
    tip, left, notch, right = head
    return [[tip, left, notch], [tip, notch, right]]


def _points_in(triangle: list[XY]) -> Iterator[XY]:
    """Sample points in a triangle: the centres of the equal small triangles that it divides into."""
    apex, one, other = triangle
    for row in range(_SAMPLE_ROWS):
        for column in range(2 * row + 1):
            depth = row + (1 if column % 2 else 2) / 3
            aside = column // 2 + (2 if column % 2 else 1) / 3
            yield between(apex, between(one, other, aside / depth), depth / _SAMPLE_ROWS)


def _is_within(point: XY, triangle: list[XY]) -> bool:
    sides = pairwise([*triangle, triangle[0]])
    return len({(b[0] - a[0]) * (point[1] - a[1]) > (b[1] - a[1]) * (point[0] - a[0]) for a, b in sides}) == 1


def _outline_heading(node: Node, point: XY) -> XY:
    """The direction of the node's outline where it is nearest to the point."""
    if node.get("shape") == "circle":
        return node["y"] - point[1], point[0] - node["x"]
    outline = corners(node)
    start, end = min(pairwise([*outline, outline[0]]), key=lambda side: distance_to_segment(point, *side))
    return end[0] - start[0], end[1] - start[1]
