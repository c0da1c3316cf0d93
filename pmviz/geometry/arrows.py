"""The geometry of a drawn edge: its line, stopped short, and the arrowhead that completes it."""

import math
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.model import Edge, Node, Route
from pmviz.geometry.shapes import XY, between, coordinates, cubic_at, distance_to_node, first_part, radius
from pmviz.geometry.sizes import BOX_CORNER, arrowhead_size

Piece = tuple[XY, ...]
"""The control points of a straight, a quadratic or a cubic piece."""

_LONGEST_EXTENSION = 21.0  # px by which a route that stops short is drawn on to its node
_ON_OUTLINE = 0.6  # px. A route that ends this near to its node needs no extension.
_NOTCH = 0.82  # The notch in the back of an arrowhead lies this share of its length behind the tip.
_DOUBLE_HEAD = 0.85  # A double line looks light for its width, so its arrowhead is smaller by this factor.
_BISECTIONS = 14
_COMMANDS = {2: "L", 3: "Q", 4: "C"}
_ROUNDING = 8.0  # px cut off each leg of a corner. A right angle then passes within 3 px of the corner.


class Arrow(NamedTuple):
    """An edge as it is drawn: the SVG path of its line, and the polygon of its arrowhead."""

    path: str
    head: list[XY]
    """The tip, one wing, the notch and the other wing. The list is empty if there is no arrowhead."""


def edge_arrow(edge: Edge, source: Node, target: Node, stroke_width: float) -> Arrow:
    return arrow(edge["route"], source, target, stroke_width * (_DOUBLE_HEAD if edge.get("variable") else 1))


def arrow(route: Route, source: Node, target: Node, stroke_width: float) -> Arrow:
    points = [(x, y) for x, y in route["points"]]
    step = 3 if route["type"] == "bezier" else 1
    pieces = [tuple(points[i : i + step + 1]) for i in range(0, len(points) - step, step)]
    if start := _reach(points[::-1], source):
        pieces.insert(0, (start, points[0]))
    if end := _reach(points, target):
        pieces.append((points[-1], end))
    tip = pieces[-1][-1]
    span = max(math.dist(tip, point) for piece in pieces for point in piece)
    if not span:
        return Arrow(_path(pieces), [])
    length, half_width = arrowhead_size(stroke_width)
    length = min(length, span)
    # The line ends just inside the head, so that no seam shows between them.
    pieces = _stopped_short(pieces, length * _NOTCH * 0.9)
    head = _head(pieces[-1][-1], tip, length, half_width)
    return Arrow(_path(pieces if route["type"] == "bezier" else _rounded(pieces)), head)


def rounded_path(line: list[XY]) -> str:
    """The SVG path, with rounded corners, of a line that has no arrowhead."""
    return _path(_rounded(list(pairwise(line))))


def _reach(points: list[XY], node: Node) -> XY | None:
    """The point at which a route that stops short would meet the node by going straight on, or None."""
    end = point = points[-1]
    before = next((earlier for earlier in reversed(points) if earlier != end), None)
    if before is None:
        return None
    travelled = 0.0
    while (gap := _distance_to_drawn(point, node)) > _ON_OUTLINE:
        travelled += gap
        if travelled > _LONGEST_EXTENSION:
            return None
        point = between(end, before, -travelled / math.dist(end, before))
    return point if travelled else None


def _distance_to_drawn(point: XY, node: Node) -> float:
    """The distance to the node as it is drawn, which for a box is with rounded corners."""
    if node.get("shape", "box") != "box":
        return distance_to_node(point, node)
    corner = min(BOX_CORNER, radius(node) / 2)
    past_x, past_y = abs(point[0] - node["x"]) - node["width"] / 2, abs(point[1] - node["y"]) - node["height"] / 2
    return math.hypot(max(past_x + corner, 0), max(past_y + corner, 0)) - corner


def _stopped_short(pieces: list[Piece], distance: float) -> list[Piece]:
    """The line without its last stretch, which lies within `distance` of its end."""
    tip = pieces[-1][-1]
    for i in reversed(range(len(pieces))):
        # A loop in one piece starts near its own end, so look along the piece too.
        for outside in (0.75, 0.5, 0.25, 0.0):
            if math.dist(_point_at(pieces[i], outside), tip) >= distance:
                return [*pieces[:i], _cut(pieces[i], outside, tip, distance)]
    return [first_part(pieces[0], 0.0)]


def _cut(piece: Piece, outside: float, tip: XY, distance: float) -> Piece:
    inside = 1.0
    for _ in range(_BISECTIONS):
        middle = (outside + inside) / 2
        if math.dist(_point_at(piece, middle), tip) >= distance:
            outside = middle
        else:
            inside = middle
    return first_part(piece, outside)


def _point_at(piece: Piece, share: float) -> XY:
    """The point at this share of a piece. A cubic piece has a shortcut, since each is asked some twenty times."""
    if len(piece) != 4:
        return first_part(piece, share)[-1]
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = piece
    return cubic_at(x0, x1, x2, x3, share), cubic_at(y0, y1, y2, y3, share)


def _rounded(segments: list[Piece]) -> list[Piece]:
    """Rounds the corners of a polyline, which the eye then follows more easily through a bundle."""
    start = segments[0][0]
    pieces: list[Piece] = []
    for (before, corner), (_, after) in pairwise(segments):
        incoming, outgoing = math.dist(before, corner), math.dist(corner, after)
        if cut := min(_ROUNDING, incoming / 2, outgoing / 2):
            enters, leaves = between(corner, before, cut / incoming), between(corner, after, cut / outgoing)
            pieces += (start, enters), (enters, corner, leaves)
            start = leaves
        else:
            pieces.append((start, corner))
            start = corner
    return [*pieces, (start, segments[-1][-1])]


def _head(behind: XY, tip: XY, length: float, half_width: float) -> list[XY]:
    distance = math.dist(behind, tip)
    if not distance:
        return []
    x, y = between(tip, behind, length / distance)
    across_x, across_y = (behind[1] - tip[1]) * half_width / distance, (tip[0] - behind[0]) * half_width / distance
    return [tip, (x + across_x, y + across_y), between(tip, (x, y), _NOTCH), (x - across_x, y - across_y)]


def _path(pieces: list[Piece]) -> str:
    steps = "".join(_COMMANDS[len(piece)] + coordinates(piece[1:]) for piece in pieces)
    return f"M{coordinates(pieces[0][:1])}{steps}"
