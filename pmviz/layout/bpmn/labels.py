"""Finds a free spot for a label, among nodes, lines and other labels. All is in the page's coordinates."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise, product

from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, Box, between, box_around, box_of_points, grown, node_box
from pmviz.layout.bpmn.measures import LABEL_GAP

# Pixels between the spots that are tried along a flow, and the most of them on one segment.
_STEP, _MOST_STEPS = 12, 30
# Pixels along the side of a square in the index of obstacles.
_TILE = 200


class Obstacles:
    def __init__(self, nodes: Iterable[Node], frames: Iterable[Box], lines: Iterable[list[XY]]) -> None:
        self._tiles: dict[tuple[int, int], list[Box]] = {}
        for node in nodes:
            for box in _cover(node):
                self.add(box)
        self.add_outlines(frames)
        for line in lines:
            self.add_line(line)

    def add_outlines(self, frames: Iterable[Box]) -> None:
        for left, top, right, bottom in frames:
            self.add_line([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])

    def add(self, box: Box) -> None:
        for tile in _tiles(box):
            self._tiles.setdefault(tile, []).append(box)

    def remove(self, box: Box) -> None:
        for tile in _tiles(box):
            self._tiles[tile].remove(box)

    def add_line(self, line: list[XY]) -> None:
        for box in _line_boxes(line):
            self.add(box)

    def hits(self, box: Box) -> int:
        left, top, right, bottom = box
        near = {other for tile in _tiles(box) for other in self._tiles.get(tile, ())}
        return sum(x0 < right and left < x1 and y0 < bottom and top < y1 for x0, y0, x1, y1 in near)

    def blocks(self, line: list[XY]) -> bool:
        return any(map(self.hits, _line_boxes(line)))

    def best(self, spots: Iterable[XY], size: XY) -> XY:
        """The first of those that meet least."""
        found, least = (0.0, 0.0), math.inf
        for spot in spots:
            if (hits := self.hits(box_around(spot, *size))) < least:
                found, least = spot, hits
            if not least:
                break
        return found

    def moved(self, spot: XY, others: Iterable[XY], size: XY) -> XY:
        """The spot of a label that is among the obstacles, or another if that meets less."""
        self.remove(box_around(spot, *size))
        spot = self.best(chain([spot], others), size)
        self.add(box_around(spot, *size))
        return spot


def spots_around(node: Node, size: XY) -> Iterator[XY]:
    """The nearest first. The last are a label's height further off, for boundary events that stand side by side."""
    for share, further in ((0.7, 0.0), (1.0, 0.0), (0.3, size[1] / 2), (0.3, size[1] + _STEP)):
        for dx, dy in ((0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0)):
            x = ((share if dy else 1) * node["width"] + size[0]) / 2 + LABEL_GAP
            y = ((share if dx and not further else 1) * node["height"] + size[1]) / 2 + LABEL_GAP
            yield node["x"] + dx * x, node["y"] + dy * (y + further)


def spots_along(line: list[XY], size: XY) -> Iterator[XY]:
    """From the source on, above or right of the line before below or left of it."""
    for start, end in pairwise(line):
        length = math.dist(start, end)
        is_level = abs(end[0] - start[0]) > abs(end[1] - start[1])
        room = size[0 if is_level else 1] / 2 + 2 * LABEL_GAP
        count = min(int((length - 2 * room) // _STEP) + 1, _MOST_STEPS)
        for share in [(room + i * _STEP) / length for i in range(count)] or [0.5]:
            x, y = between(start, end, share)
            dx, dy = (0.0, -size[1] / 2 - LABEL_GAP) if is_level else (size[0] / 2 + 2 * LABEL_GAP, 0.0)
            yield from ((x + dx, y + dy), (x - dx, y - dy))


def _cover(node: Node) -> list[Box]:
    """A diamond and a circle leave the corners of their box free."""
    if node.get("shape", "box") == "box":
        return [node_box(node)]
    shares = [(1, 0.2), (0.5, 0.5), (0.2, 1)] if node["shape"] == "diamond" else [(1, 0.4), (0.7, 0.7), (0.4, 1)]
    return [box_around((node["x"], node["y"]), x * node["width"], y * node["height"]) for x, y in shares]


def _line_boxes(line: list[XY]) -> Iterator[Box]:
    for start, end in pairwise(line):
        count = 1 if start[0] == end[0] or start[1] == end[1] else math.ceil(math.dist(start, end) / _STEP)
        for ends in pairwise(between(start, end, i / count) for i in range(count + 1)):
            yield grown(box_of_points(ends), 0.5)


def _tiles(box: Box) -> Iterable[tuple[int, int]]:
    left, top, right, bottom = (int(side // _TILE) for side in box)
    return product(range(left, right + 1), range(top, bottom + 1))
