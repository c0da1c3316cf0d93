"""The geometry that placing nodes on a ring and routing between them share."""

import math

from pmviz.document.model import Document
from pmviz.geometry.shapes import XY

# Three nodes count as lying on a line if four times their triangle's area is under this many square pixels.
_LEAST_SPAN = 100


def depth_of(size: XY, direction: XY) -> float:
    """Gives how far a box reaches from its centre in a direction."""
    return (size[0] * abs(direction[0]) + size[1] * abs(direction[1])) / 2


def ring_centre(document: Document) -> XY:
    """Gives the centre of the circle through three nodes that are far apart, or the middle of nodes on one line."""
    points = [(node["x"], node["y"]) for node in document.nodes]
    a = points[0]
    b = max(points, key=lambda point: math.dist(a, point))

    def turn(point: XY) -> float:
        return 2 * ((b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]))

    c = max(points, key=lambda point: abs(turn(point)))
    if abs(turn(c)) < _LEAST_SPAN:
        return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
    to_b, to_c = math.dist(a, b) ** 2, math.dist(a, c) ** 2
    return (
        a[0] + ((c[1] - a[1]) * to_b - (b[1] - a[1]) * to_c) / turn(c),
        a[1] + ((b[0] - a[0]) * to_c - (c[0] - a[0]) * to_b) / turn(c),
    )
