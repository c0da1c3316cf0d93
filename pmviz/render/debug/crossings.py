"""Where the drawn lines cross. They are counted as `metrics` counts them."""

import math
from collections.abc import Iterator
from itertools import pairwise

from pmviz.document.bpmn import solid_nodes
from pmviz.document.model import Document, Node, edge_ends
from pmviz.geometry.contacts import Contacts, Outlines
from pmviz.geometry.junctions import shared_ends
from pmviz.geometry.shapes import XY, between, distance_to_node, drawn_line

_MOST_MARKS = 2000
_SAME_SPOT = 2.0  # px. Crossings that lie nearer to each other get one ring.
_SLACK = 1e-6  # A crossing may lie this share of a segment beyond its end, which allows for rounding.


def find_crossings(document: Document, *, merging: bool) -> tuple[int, list[XY]]:
    """The number of crossings, and where the first 2,000 lie. With `merging`, edges that may merge have none."""
    lines, ends = [drawn_line(edge["route"]) for edge in document.edges], edge_ends(document)
    contacts = Contacts(lines, Outlines(solid_nodes(document)))
    shared = shared_ends(document)
    total = 0
    spots: list[XY] = []
    for i, (source, target) in enumerate(ends):
        for j, count in sorted(contacts.with_later_lines(i)[0].items()):
            if merging and shared[i] & shared[j]:
                continue
            total += count
            if len(spots) < _MOST_MARKS:
                own = [document.nodes[end] for end in (source, target)]
                spots += _spots(lines[i], lines[j], own)[:count]
    return total, spots[:_MOST_MARKS]


def _spots(first: list[XY], second: list[XY], own: list[Node]) -> list[XY]:
    """The points at which two lines meet. Those at the first line's own nodes come last, being seldom crossings."""
    spots: list[XY] = []
    for spot in _meetings(first, second):
        if all(math.dist(spot, known) > _SAME_SPOT for known in spots):
            spots.append(spot)
    return sorted(spots, key=lambda spot: any(distance_to_node(spot, node) < _SAME_SPOT for node in own))


def _meetings(first: list[XY], second: list[XY]) -> Iterator[XY]:
    others = [(x, y, end_x - x, end_y - y) for (x, y), (end_x, end_y) in pairwise(second)]
    for start, end in pairwise(first):
        dx, dy = end[0] - start[0], end[1] - start[1]
        for x, y, other_dx, other_dy in others:
            if turn := dx * other_dy - dy * other_dx:
                to_x, to_y = x - start[0], y - start[1]
                share = (to_x * other_dy - to_y * other_dx) / turn
                if -_SLACK <= share <= 1 + _SLACK and -_SLACK <= (to_x * dy - to_y * dx) / turn <= 1 + _SLACK:
                    yield between(start, end, share)
