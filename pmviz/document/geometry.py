"""The shapes of nodes and the lines of routes."""

from pmviz.document.model import Node, Route

XY = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""


def node_box(node: Node) -> Box:
    half_width, half_height = node["width"] / 2, node["height"] / 2
    return node["x"] - half_width, node["y"] - half_height, node["x"] + half_width, node["y"] + half_height


def corners(node: Node) -> list[XY]:
    """The outline of a node that is not a circle. A circle has the diameter of the shorter side."""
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
