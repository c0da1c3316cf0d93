"""Routes among nodes that lie anywhere: straight where that is free, else the shortest way around what is between."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

from pmviz.document.graphs import Arc, by_key
from pmviz.geometry.contacts import BoxIndex
from pmviz.geometry.shapes import XY, Box, box_of_boxes, is_inside
from pmviz.layout.common.boxes import around, hull, meets
from pmviz.layout.routing.outline import Outline
from pmviz.native import floats

# Pixels between a line and a node that it passes, so that it does not seem to end there.
_CLEARANCE = 6.0
# Each further line passes a node this many pixels further out, in up to this many lanes, which are then used again.
_LANE, _LANES = 4.0, 4
# Pixels between the middles of edges that join the same two nodes, which is about the height of a label.
_BOW = 16.0
# One line goes around at most this many nodes. The search is cubic in them, so beyond that a line may cross a node.
_MOST_OBSTACLES = 24
# Pixels of a cell of the index, which is about a node, and the most cells from the origin to the furthest node.
_LEAST_CELL, _MOST_CELLS = 100, 20


def free_lines(outlines: Sequence[Outline], ends: Sequence[Arc]) -> dict[int, list[XY]]:
    """Gives a polyline from source to target for each edge that is not a self-loop."""
    router = _FreeRouter(outlines)
    twins = by_key(((min(a, b), max(a, b)), edge) for edge, (a, b) in enumerate(ends) if a != b)
    lines = {}
    for (one, other), edges in twins.items():
        for i, edge in enumerate(edges):
            points = router.line(one, other, (i - (len(edges) - 1) / 2) * _BOW)
            lines[edge] = points if ends[edge][0] == one else points[::-1]
    return lines


class _FreeRouter:
    def __init__(self, outlines: Sequence[Outline]) -> None:
        self.outlines = outlines
        self.passed = [0] * len(outlines)
        reach = max((max(abs(o.x), abs(o.y), o.half_across, o.half_along) for o in outlines), default=0)
        boxes = [self._box(node, _CLEARANCE) for node in range(len(outlines))]
        self.index = BoxIndex(floats([]), 1.0, box_of_boxes(boxes), max(_LEAST_CELL, reach / _MOST_CELLS))
        for node, box in enumerate(boxes):
            self.index.add(box, node)

    def line(self, source: int, target: int, bow: float) -> list[XY]:
        start, end = ((self.outlines[node].x, self.outlines[node].y) for node in (source, target))
        stops = [start, end]
        if bow:
            length = math.dist(start, end) or 1
            middle = (
                (start[0] + end[0]) / 2 - bow * (end[1] - start[1]) / length,
                (start[1] + end[1]) / 2 + bow * (end[0] - start[0]) / length,
            )
            near = self.index.near_box(hull(middle, middle), 0)
            if not any(is_inside(middle, self._box(node, _CLEARANCE)) for node in near):
                stops.insert(1, middle)
        points = [start]
        for a, b in pairwise(stops):
            points += self._detour(a, b, (source, target))[1:]
        first, last = self.outlines[source].exit_point(points[1]), self.outlines[target].exit_point(points[-2])
        return [first, *points[1:-1], last]

    def _detour(self, start: XY, end: XY, own: Arc) -> list[XY]:
        """Finds the shortest way around a growing set of obstacles: the nodes that the last way ran into."""
        obstacles: list[int] = []
        points = [start, end]
        while len(obstacles) < _MOST_OBSTACLES:
            hit = [
                node
                for a, b in pairwise(points)
                for node in self.index.near_box(hull(a, b), 0)
                if node not in own and node not in obstacles and meets(a, b, self._box(node, 1))
            ]
            if not hit:
                break
            obstacles += dict.fromkeys(hit[:_MOST_OBSTACLES])
            # Each edge that passes a node goes a little wider, so that they do not lie on each other.
            boxes = (self._box(node, _CLEARANCE + _LANE * (self.passed[node] % _LANES)) for node in obstacles)
            waypoints = [(x, y) for box in boxes for x in box[::2] for y in box[1::2]]
            points = _shortest([start, end, *waypoints], [self._box(node, 1) for node in obstacles]) or points
        for node in obstacles:
            self.passed[node] += 1
        return points

    def _box(self, node: int, margin: float) -> Box:
        outline = self.outlines[node]
        return around((outline.x, outline.y), (2 * outline.half_across, 2 * outline.half_along), margin)


def _shortest(points: list[XY], boxes: list[Box]) -> list[XY]:
    """Finds the shortest way from the first point to the second over any others, by A*.

    It is empty if the boxes bar it.
    """
    before: dict[int, int] = {}
    queue = [(0.0, 0.0, 0, 0)]
    while queue and 1 not in before:
        _, walked, here, previous = heappop(queue)
        if here in before or (here and any(meets(points[previous], points[here], box) for box in boxes)):
            continue
        before[here] = previous
        for there in range(len(points)):
            if there not in before:
                total = walked + math.dist(points[here], points[there])
                heappush(queue, (total + math.dist(points[there], points[1]), total, there, here))
    way = [1] if 1 in before else []
    while way and way[-1]:
        way.append(before[way[-1]])
    return [points[i] for i in reversed(way)]
