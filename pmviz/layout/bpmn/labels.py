"""The spots that BPMN's labels may take, and what they must keep clear of. All is in the page's coordinates."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, Box, between, box_around, box_of_boxes, box_of_points, grown, node_box
from pmviz.layout.bpmn.spacing import LABEL_GAP
from pmviz.layout.routing.label_placer import LabelPlacer, Obstacles

# Pixels between the spots that are tried along a flow, and the most of them on one segment.
_STEP, _MOST_STEPS = 12, 30
# Pixels along the side of a cell in the index of labels, which holds a few of them.
_CELL = 200.0
# Cells along the width and the height together. They grow in a diagram whose author has placed nodes very far apart.
_MOST_CELLS = 200


class BpmnLabel(NamedTuple):
    size: XY
    spots: Iterable[XY]
    """The spots to try, the best first."""
    start: XY | None = None
    """Where the label is now. It stays there unless another spot is freer."""


def free_spots(labels: Sequence[BpmnLabel], obstacles: list[Box]) -> list[XY]:
    """Gives each label in turn the first of its spots that covers the fewest obstacles and other labels."""
    if not labels:
        return []
    sizes = {number: label.size for number, label in enumerate(labels)}
    area = box_of_boxes(obstacles)
    cell = max(_CELL, (area[2] - area[0] + area[3] - area[1]) / _MOST_CELLS)
    placer = LabelPlacer(sizes, _BpmnLabelRules(labels, Obstacles(obstacles)), area, cell)
    for number, label in enumerate(labels):
        if label.start:
            placer.put(number, label.start)
    for number in sizes:
        placer.take_best(number)
    return [placer.spots[number] for number in sizes]


class _BpmnLabelRules:
    """Every box that a label covers costs 1."""

    margin = 0.0

    def __init__(self, labels: Sequence[BpmnLabel], obstacles: Obstacles) -> None:
        self._labels, self._obstacles = labels, obstacles

    def candidates(self, label: int) -> Iterator[tuple[float, XY]]:
        _, spots, start = self._labels[label]
        return ((0, spot) for spot in chain([start] if start else [], spots))

    def price_at(self, label: int, spot: XY) -> float:
        return len(self._obstacles.under(box_around(spot, *self._labels[label].size)))

    def price_of_covering(self, box: Box, labels: Iterable[Box]) -> float:
        return len(set(labels))


def spots_around(node: Node, size: XY) -> Iterator[XY]:
    """Gives the spots beside a node, the nearest first.

    The last ones are a label's height further off, for boundary events that stand side by side.
    """
    for share, further in ((0.7, 0.0), (1.0, 0.0), (0.3, size[1] / 2), (0.3, size[1] + _STEP)):
        for dx, dy in ((0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0)):
            x = ((share if dy else 1) * node["width"] + size[0]) / 2 + LABEL_GAP
            y = ((share if dx and not further else 1) * node["height"] + size[1]) / 2 + LABEL_GAP
            yield node["x"] + dx * x, node["y"] + dy * (y + further)


def spots_along(line: list[XY], size: XY) -> Iterator[XY]:
    """Gives the spots beside a flow from its source on, each above or right of the line before below or left of it."""
    for start, end in pairwise(line):
        length = math.dist(start, end)
        is_level = abs(end[0] - start[0]) > abs(end[1] - start[1])
        room = size[0 if is_level else 1] / 2 + 2 * LABEL_GAP
        count = min(int((length - 2 * room) // _STEP) + 1, _MOST_STEPS)
        for share in [(room + i * _STEP) / length for i in range(count)] or [0.5]:
            x, y = between(start, end, share)
            dx, dy = (0.0, -size[1] / 2 - LABEL_GAP) if is_level else (size[0] / 2 + 2 * LABEL_GAP, 0.0)
            yield from ((x + dx, y + dy), (x - dx, y - dy))


def boxes_of_nodes(nodes: Iterable[Node]) -> Iterator[Box]:
    """Three boxes stand for a diamond or a circle, which leaves the corners of its own box free."""
    for node in nodes:
        if node.get("shape", "box") == "box":
            yield node_box(node)
            continue
        shares = [(1, 0.2), (0.5, 0.5), (0.2, 1)] if node["shape"] == "diamond" else [(1, 0.4), (0.7, 0.7), (0.4, 1)]
        yield from (box_around((node["x"], node["y"]), x * node["width"], y * node["height"]) for x, y in shares)


def boxes_of_lines(lines: Iterable[list[XY]], frames: Iterable[Box] = ()) -> Iterator[Box]:
    """Thin boxes stand for the lines and for the outlines of the frames. A slanting segment takes several."""
    outlines = ([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)] for x0, y0, x1, y1 in frames)
    for line in chain(lines, outlines):
        for start, end in pairwise(line):
            count = 1 if start[0] == end[0] or start[1] == end[1] else math.ceil(math.dist(start, end) / _STEP)
            for ends in pairwise(between(start, end, i / count) for i in range(count + 1)):
                yield grown(box_of_points(ends), 0.5)
