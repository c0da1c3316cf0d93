"""The spots that BPMN's labels may take, and what they must keep clear of. All is in the page's coordinates."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, Box, between, box_around, box_of_boxes, box_of_points, grown, node_box
from pmviz.layout.bpmn.spacing import LABEL_GAP
from pmviz.layout.bpmn.stretches import Stretch, Stretches
from pmviz.layout.bpmn.tracks import PORT_PITCH
from pmviz.layout.routing.label_placer import LabelPlacer, Obstacles

# Pixels between the spots that are tried along a flow, and the most of them on one segment.
_STEP, _MOST_STEPS = 12, 30
# Pixels along the side of a cell in the index of labels, which holds a few of them.
_CELL = 200.0
# Cells along the width and the height together. They grow in a diagram whose author has placed nodes very far apart.
_MOST_CELLS = 200
# The price of covering a flow, where a node, a frame's outline or another label costs 1. The label seems to name it.
_ON_A_FLOW = 1.5
# Another flow should be this many pixels further from a label than its own: to the side, and above or below, where
# a line reads as the one that the text belongs to. The prices are less than that of covering something.
_ASIDE, _ABOVE = 2, 16
_NEAR_ANOTHER, _IN_LINE_WITH_ANOTHER = 0.5, 0.25


class BpmnLabel(NamedTuple):
    size: XY
    spots: Iterable[XY]
    """The spots to try, the best first."""
    start: XY | None = None
    """Where the label is now. It stays there unless another spot is freer."""
    line: Sequence[Box] = ()
    """The boxes of the stretches that a flow's label names."""


def flow_label(size: XY, line: list[XY], own: list[Stretch], start: XY | None = None) -> BpmnLabel:
    """A flow's label stands by a stretch that is the flow's `own`. On a shared one, it would name the others too."""
    stretches = own or list(pairwise(line))
    if start and not any(_is_beside(start, size, stretch) for stretch in stretches):
        start = None
    return BpmnLabel(size, _spots_along(stretches, size), start, list(boxes_of_lines(stretches)))


def _is_beside(spot: XY, size: XY, stretch: Stretch) -> bool:
    left, top, right, bottom = box_of_points(stretch)
    is_abreast = left <= spot[0] <= right or top <= spot[1] <= bottom
    return is_abreast and _gap(box_around(spot, *size), (left, top, right, bottom)) <= _STEP


def _gap(one: Box, other: Box) -> float:
    return max(one[0] - other[2], other[0] - one[2], one[1] - other[3], other[1] - one[3])


def free_spots(labels: Sequence[BpmnLabel], obstacles: list[Box], flows: Stretches) -> list[XY]:
    """Gives each label in turn the first of its spots that covers the fewest obstacles, flows and other labels."""
    if not labels:
        return []
    sizes = {number: label.size for number, label in enumerate(labels)}
    lines = list(boxes_of_lines(chain(flows.shared, *flows.own)))
    area = box_of_boxes(obstacles + lines)
    cell = max(_CELL, (area[2] - area[0] + area[3] - area[1]) / _MOST_CELLS)
    placer = LabelPlacer(sizes, _BpmnLabelRules(labels, Obstacles(obstacles), Obstacles(lines)), area, cell)
    for number, label in enumerate(labels):
        if label.start:
            placer.put(number, label.start)
    for number in sizes:
        placer.take_best(number)
    return [placer.spots[number] for number in sizes]


class _BpmnLabelRules:
    margin = 0.0

    def __init__(self, labels: Sequence[BpmnLabel], obstacles: Obstacles, lines: Obstacles) -> None:
        self._labels, self._obstacles, self._lines = labels, obstacles, lines

    def candidates(self, label: int) -> Iterator[tuple[float, XY]]:
        start = self._labels[label].start
        return ((0, spot) for spot in chain([start] if start else [], self._labels[label].spots))

    def price_at(self, label: int, spot: XY) -> float:
        size, _, _, own = self._labels[label]
        box = box_around(spot, *size)
        price = len(self._obstacles.under(box)) + _ON_A_FLOW * len(self._lines.under(box))
        if price or not own:
            return price
        reach = min(_gap(box, each) for each in own)
        if any(each not in own for each in self._lines.under(grown(box, reach + _ASIDE))):
            return _NEAR_ANOTHER
        column = box[0], box[1] - reach - _ABOVE, box[2], box[3] + reach + _ABOVE
        return _IN_LINE_WITH_ANOTHER * any(each not in own for each in self._lines.under(column))

    def price_of_covering(self, box: Box, labels: Iterable[Box]) -> float:
        return len(set(labels))


def spots_around(node: Node, size: XY) -> Iterator[XY]:
    """Gives the spots beside a node, the nearest first.

    Some are a label's height further off, for boundary events that stand side by side.
    """
    for share, further in ((0.7, 0.0), (1.0, 0.0), (0.3, size[1] / 2), (0.3, size[1] + _STEP)):
        for dx, dy in ((0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0)):
            x = ((share if dy else 1) * node["width"] + size[0]) / 2 + LABEL_GAP
            y = ((share if dx and not further else 1) * node["height"] + size[1]) / 2 + LABEL_GAP
            yield node["x"] + dx * x, node["y"] + dy * (y + further)
    # Where flows leave a task on both sides of its boundary event, the nearest room is beyond those.
    for dx, dy in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
        x, y = (node["width"] + size[0]) / 2 + PORT_PITCH + LABEL_GAP, (node["height"] + size[1]) / 2
        yield node["x"] + dx * x, node["y"] + dy * y


def _spots_along(stretches: list[Stretch], size: XY) -> Iterator[XY]:
    """Gives the spots beside a flow from its source on, each above or right of the line before below or left of it."""
    for start, end in stretches:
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


def boxes_of_lines(lines: Iterable[Sequence[XY]], frames: Iterable[Box] = ()) -> Iterator[Box]:
    """Thin boxes stand for the lines and for the outlines of the frames. A slanting segment takes several."""
    outlines = ([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)] for x0, y0, x1, y1 in frames)
    for line in chain(lines, outlines):
        for start, end in pairwise(line):
            count = 1 if start[0] == end[0] or start[1] == end[1] else math.ceil(math.dist(start, end) / _STEP)
            for ends in pairwise(between(start, end, i / count) for i in range(count + 1)):
                yield grown(box_of_points(ends), 0.5)
