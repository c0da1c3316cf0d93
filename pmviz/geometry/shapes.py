"""The shapes of nodes and the lines of routes."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from pmviz.document.model import Node, Route

XY = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""


def node_box(node: Node) -> Box:
    half_width, half_height = node["width"] / 2, node["height"] / 2
    return node["x"] - half_width, node["y"] - half_height, node["x"] + half_width, node["y"] + half_height


def corners(node: Node) -> list[XY]:
    """The corners of a node's outline. A circle gives those of its box."""
    left, top, right, bottom = node_box(node)
    x, y = node["x"], node["y"]
    if node.get("shape") == "diamond":
        return [(left, y), (x, top), (right, y), (x, bottom)]
    if node.get("shape") == "triangle":
        return [(left, bottom), (x, top), (right, bottom)]
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def flatten(route: Route, steps: int = 8) -> list[XY]:
    """The route as a polyline, with `steps` segments for each Bézier piece."""
    points = [(x, y) for x, y in route["points"]]
    if route["type"] == "polyline":
        return points
    shares = [i / steps for i in range(1, steps + 1)]
    weights = [((1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t**2, t**3) for t in shares]
    line = points[:1]
    for i in range(0, len(points) - 3, 3):
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = points[i : i + 4]
        line += [(a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3) for a, b, c, d in weights]
    return line


def as_bezier(route: Route) -> list[XY]:
    """The route as the control points of cubic pieces, even if it is a polyline."""
    points = [(x, y) for x, y in route["points"]]
    if route["type"] == "bezier":
        return points
    return points[:1] + [between(a, b, share) for a, b in pairwise(points) for share in (1 / 3, 2 / 3, 1)]


def box_around(centre: XY, width: float, height: float) -> Box:
    x, y = centre
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def box_of_points(points: Iterable[XY]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def box_of_boxes(boxes: Iterable[Box]) -> Box:
    """The smallest box that holds them all; an empty one at the origin if there are none."""
    lefts, tops, rights, bottoms = zip(*(list(boxes) or [(0.0, 0.0, 0.0, 0.0)]), strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def grown(box: Box, margin: float) -> Box:
    left, top, right, bottom = box
    return left - margin, top - margin, right + margin, bottom + margin


def is_inside(point: XY, box: Box) -> bool:
    return box[0] < point[0] < box[2] and box[1] < point[1] < box[3]


def nearest_in(box: Box, point: XY) -> XY:
    return min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])


def radius(node: Node) -> float:
    """The radius of the largest circle that fits in the node's box."""
    return min(node["width"], node["height"]) / 2


def between(start: XY, end: XY, share: float) -> XY:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def first_part(piece: Sequence[XY], share: float) -> tuple[XY, ...]:
    """The control points of a Bézier piece from its start up to this share, by de Casteljau's algorithm."""
    part = [piece[0]]
    while len(piece) > 1:
        piece = [between(start, end, share) for start, end in pairwise(piece)]
        part.append(piece[0])
    return tuple(part)


def cubic_at(a: float, b: float, c: float, d: float, share: float) -> float:
    """One coordinate of a cubic Bézier piece, from that of its four points."""
    a, b, c = a + (b - a) * share, b + (c - b) * share, c + (d - c) * share
    a, b = a + (b - a) * share, b + (c - b) * share
    return a + (b - a) * share


def line_length(line: list[XY]) -> float:
    return math.fsum(math.dist(start, end) for start, end in pairwise(line))


def spots_at(line: list[XY], distances: list[float]) -> list[tuple[XY, XY]]:
    """The point, and the unit vector of the line's direction, at each of these rising distances along it."""
    spots: list[tuple[XY, XY]] = []
    walked = 0.0
    for a, b in pairwise(line):
        length = math.dist(a, b)
        while length and len(spots) < len(distances) and distances[len(spots)] <= walked + length:
            heading = (b[0] - a[0]) / length, (b[1] - a[1]) / length
            spots.append((between(a, b, (distances[len(spots)] - walked) / length), heading))
        walked += length
    return spots


def halfway(line: list[XY]) -> XY:
    remaining = line_length(line) / 2
    for start, end in pairwise(line):
        length = math.dist(start, end)
        if 0 < remaining <= length:
            return between(start, end, remaining / length)
        remaining -= length
    return line[0]


def distance_to_segment(point: XY, start: XY, end: XY) -> float:
    dx, dy = end[0] - start[0], end[1] - start[1]
    share = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy or 1.0)
    return math.dist(point, between(start, end, min(max(share, 0.0), 1.0)))


def distance_to_node(point: XY, node: Node) -> float:
    """How far the point is from the node's outline: negative inside it."""
    if node.get("shape") == "circle":
        return math.dist(point, (node["x"], node["y"])) - radius(node)
    outline = corners(node)
    sides = list(pairwise([*outline, outline[0]]))
    x, y = point
    inside = all((x1 - x0) * (y - y0) >= (y1 - y0) * (x - x0) for (x0, y0), (x1, y1) in sides)
    distance = min(distance_to_segment(point, *side) for side in sides)
    return -distance if inside else distance


def across_outline(node: Node, inside: XY, outside: XY, bisections: int) -> tuple[XY, XY]:
    """The points just inside and just outside the node's outline, on the segment between these two."""
    for _ in range(bisections):
        middle = between(inside, outside, 0.5)
        inside, outside = (middle, outside) if distance_to_node(middle, node) < 0 else (inside, middle)
    return inside, outside


def drawn_line(route: Route) -> list[XY]:
    """The route as a polyline without repeated points, or points in the middle of a straight stretch."""
    points = flatten(route)
    line = points[:1]
    for point in points[1:]:
        if point == line[-1]:
            continue
        if len(line) > 1:
            (x0, y0), (x1, y1), (x2, y2) = line[-2], line[-1], point
            ahead = (x1 - x0) * (x2 - x1) + (y1 - y0) * (y2 - y1)
            if abs((x1 - x0) * (y2 - y1) - (y1 - y0) * (x2 - x1)) < 1e-6 * ahead:
                line.pop()
        line.append(point)
    return line


def number(value: float) -> str:
    """A number as SVG and the exports write it, with at most two decimals."""
    text = f"{value:.2f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def coordinates(points: Iterable[XY]) -> str:
    """The points, with each coordinate as `number` writes it. Trimming all of them at once takes half the time."""
    text = "".join([f"{x:.2f},{y:.2f} " for x, y in points])
    text = text.replace("0,", ",").replace(".0,", ",").replace("-0,", "0,")
    return text.replace("0 ", " ").replace(".0 ", " ").replace("-0 ", "0 ")[:-1]
