"""A node's outline in the flow axes, and the points on it where edges can end."""

import math
from itertools import pairwise

from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, corners
from pmviz.layout.common.axes import FlowAxes

# Self-loops may take this share of a node's right side. It is less on other shapes, where edges end nearby.
_MOUTH_ON_BOX, _MOUTH_ON_OTHERS = 0.62, 0.38


class Outline:
    def __init__(self, node: Node, axes: FlowAxes) -> None:
        self.x, self.y = axes.from_page(node["x"], node["y"])
        across, along = axes.size(node["width"], node["height"])
        self.round = node["shape"] == "circle"
        self.flat = node["shape"] in ("box", "square")
        self.half_across = (min(across, along) if self.round else across) / 2
        self.half_along = (min(across, along) if self.round else along) / 2
        self._corners = [] if self.round or self.flat else [axes.from_page(x, y) for x, y in corners(node)]

    def turn(self) -> None:
        """Turns the outline by half a circle about its centre."""
        self._corners = [(2 * self.x - x, 2 * self.y - y) for x, y in self._corners]

    @property
    def loop_mouth(self) -> float:
        """The pixels from the middle of the right side within which a self-loop may end."""
        return (_MOUTH_ON_BOX if self.flat else _MOUTH_ON_OTHERS) * self.half_along

    def end_point(self, offset: float, side: int) -> XY:
        """Gives the point at an offset across the flow, on the top (side -1) or the bottom (side 1)."""
        x = self.x + offset
        if self.flat:
            return x, self.y + side * self.half_along
        if self.round:
            return x, self.y + side * math.sqrt(max(self.half_across**2 - offset**2, 0))
        return x, side * max(side * y for y in _cuts(self._corners, x))

    def free_slope(self, point: XY, side: int, sign: int) -> float:
        """Gives the flattest slope, as x over y, at which a line can leave a point of the outline and miss the node."""
        x, y = point
        if self.round:
            inward = sign * (self.x - x)
            return abs(y - self.y) / inward if inward > 0.01 else math.inf
        ahead = [(sign * (a - x), side * (b - y)) for a, b in self._corners]
        return min((aside / away for aside, away in ahead if aside >= 0 and away > 0.01), default=math.inf)

    def side_point(self, offset: float) -> XY:
        """Gives the point on the right side at an offset along the flow."""
        y = self.y + offset
        if self.flat:
            return self.x + self.half_across, y
        if self.round:
            return self.x + math.sqrt(max(self.half_across**2 - offset**2, 0)), y
        return max(_cuts([(b, a) for a, b in self._corners], y)), y

    def exit_point(self, toward: XY) -> XY:
        """Gives the point where the ray from the centre toward a point leaves the node."""
        dx, dy = toward[0] - self.x, toward[1] - self.y
        if not dx and not dy:
            dy = 1
        if self.round:
            share = self.half_across / math.hypot(dx, dy)
        elif self.flat:
            share = 1 / max(abs(dx) / self.half_across, abs(dy) / self.half_along)
        else:
            # In coordinates that are turned to the ray, the exit is the outline's furthest cut with the axis.
            turned = [
                ((x - self.x) * dy - (y - self.y) * dx, (x - self.x) * dx + (y - self.y) * dy) for x, y in self._corners
            ]
            share = max(_cuts(turned, 0)) / (dx * dx + dy * dy)
        return self.x + share * dx, self.y + share * dy


def _cuts(polygon: list[XY], a: float) -> list[float]:
    """Gives the second coordinates at which a polygon's sides reach the first coordinate `a`."""
    return [
        b0 + (b1 - b0) * (a - a0) / (a1 - a0)
        for (a0, b0), (a1, b1) in pairwise([*polygon, polygon[0]])
        if a0 != a1 and min(a0, a1) <= a <= max(a0, a1)
    ]
