"""The small signs within symbols. Each is drawn around the origin, in pixels at its symbol's usual size."""

import math
from typing import NamedTuple

from pmviz.geometry.shapes import XY, coordinates, number
from pmviz.render.markup import element


class Sign(NamedTuple):
    """A sign as SVG paths, and the width of their strokes."""

    body: str = ""
    """A path that is hollow, or solid in an event that throws."""
    lines: str = ""
    """A path over the body, which stands out from its fill."""
    weight: float = 1.2
    solid: bool = False
    """The body is filled in every symbol, and not only in an event that throws."""


def draw_sign(sign: Sign, centre: XY, scale: float, ink: str, paper: str, *, solid: bool = False) -> str:
    solid = (solid or sign.solid) and bool(sign.body)
    body = element("path", d=sign.body, fill=ink if solid else paper, stroke=ink) if sign.body else ""
    lines = element("path", d=sign.lines, fill="none", stroke=paper if solid else ink) if sign.lines else ""
    transform = f"translate({coordinates([centre])})" + ("" if scale == 1 else f" scale({number(scale)})")
    return element("g", body + lines, transform=transform, stroke_width=sign.weight)


def _ring(radius: float, x: float = 0.0, y: float = 0.0) -> str:
    arc = f"a{number(radius)},{number(radius)} 0 1 0"
    return f"M{coordinates([(x - radius, y)])}{arc} {number(2 * radius)},0{arc} {number(-2 * radius)},0Z"


def _at(radius: float, turns: float) -> XY:
    """The point at this distance from the origin, and this many full turns clockwise from the top."""
    return radius * math.sin(math.tau * turns), -radius * math.cos(math.tau * turns)


def _pentagon(radius: float) -> str:
    return f"M{coordinates(_at(radius, i / 5) for i in range(5))}Z"


def _cross(reach: float, half_width: float, turns: float = 0.0) -> str:
    """The outline of a plus sign, rotated by this many full turns."""
    points = []
    for arm in range(4):
        x, y = _at(1, turns + arm / 4)
        for along, across in ((reach, -half_width), (reach, half_width), (half_width, half_width)):
            points.append((x * along - y * across, y * along + x * across))
    return f"M{coordinates(points)}Z"


def _spokes(count: int, inner: float, outer: float) -> str:
    return "".join(f"M{coordinates([_at(inner, i / count), _at(outer, i / count)])}" for i in range(count))


def _gear(teeth: int, root: float, tip: float) -> str:
    tooth = (root, -0.3), (tip, -0.18), (tip, 0.18), (root, 0.3)
    return f"M{coordinates(_at(radius, (i + share) / teeth) for i in range(teeth) for radius, share in tooth)}Z"


_ENVELOPE = Sign("M-9,-6.2H9V6.2H-9Z", "M-9,-6.2L0,1.2L9,-6.2")

TRIGGERS = {
    "message": _ENVELOPE,
    "timer": Sign(_ring(10.5), _spokes(12, 8.2, 10.5) + "M2.2,-6.8L0,0H4.8"),
    "error": Sign("M-8,8.5L-3.4,-8.5L2.6,1.2L8,-8.5L3.4,8.5L-2.6,-1.2Z"),
    "escalation": Sign("M0,-10L7,8L0,2L-7,8Z"),
    "cancel": Sign(_cross(10, 2.3, 1 / 8)),
    "compensate": Sign("M-10.5,0L-2,-6.5V6.5ZM-2,0L6.5,-6.5V6.5Z"),
    "conditional": Sign("M-7,-8.5H7V8.5H-7Z", "M-4.6,-5.1h9.2M-4.6,-1.7h9.2M-4.6,1.7h9.2M-4.6,5.1h9.2"),
    "link": Sign("M-8,-3.4H2V-7.5L9.5,0L2,7.5V3.4H-8Z"),
    "signal": Sign("M0,-10.5L9.1,5.8H-9.1Z"),
    "terminate": Sign(_ring(10.5), solid=True),
}
MULTIPLE = Sign(_pentagon(10))
PARALLEL_MULTIPLE = Sign(_cross(10, 2.8))

GATEWAYS = {
    "exclusiveGateway": Sign(_cross(12, 1.5, 1 / 8), solid=True),
    "parallelGateway": Sign(_cross(13, 1.6), solid=True),
    "inclusiveGateway": Sign(_ring(11.5), weight=2.8),
    "complexGateway": Sign(lines=_spokes(8, 0, 13), weight=3.4),
    "eventBasedGateway": Sign(_ring(14), _ring(11.3) + _pentagon(7.6), weight=1.1),
}
# An event-based gateway that starts its process has the single ring of a start event.
STARTING_GATEWAY = Sign(_ring(13.5), _pentagon(8.6), weight=1.1)
STARTING_PARALLEL_GATEWAY = Sign(_ring(13.5), _cross(9, 2.4), weight=1.1)

# Each icon lies within 18 by 16 pixels.
TASK_ICONS = {
    "userTask": Sign(
        "M-7,7.5V5Q-7,0.8 -2.6,0.2L0,2.6L2.6,0.2Q7,0.8 7,5V7.5Z" + _ring(3.7, 0, -3.9), "M-3.8,7.5V5M3.8,7.5V5", 1.1
    ),
    "manualTask": Sign(
        "M-8.5,-2L-4.6,-6H1a1.2,1.2 0 0 1 0,2.4H7.3a1.2,1.2 0 0 1 0,2.4H7.8a1.2,1.2 0 0 1 0,2.4H6.6"
        "a1.2,1.2 0 0 1 0,2.4H4.8a1.2,1.2 0 0 1 0,2.4H-6Q-8.5,6 -8.5,3.5Z",
        "M-3,-3.6H1M0.5,-1.2H7.3M0.5,1.2H6.6M0.5,3.6H4.8",
        1.0,
    ),
    "serviceTask": Sign(_gear(8, 5.7, 7.8), _ring(2.6), 1.1),
    "scriptTask": Sign(
        "M-3.5,-7.5H7C0,-3 10.5,3 3.5,7.5H-7C0,3 -10.5,-3 -3.5,-7.5Z", "M-3.4,-4h6M-3,0h6M-2.6,4h6", 1.1
    ),
    "businessRuleTask": Sign(
        "M-8.5,-6.5H8.5V6.5H-8.5Z", "M-8.5,-5.5h17M-8.5,-4.5h17M-8.5,-3.5h17M-8.5,1.5h17M-3.5,-3.5V6.5", 1.1
    ),
    "sendTask": _ENVELOPE._replace(solid=True),
    "receiveTask": _ENVELOPE,
}

# Each marker lies within 14 by 14 pixels.
MARKERS = {
    "loop": Sign(lines="M2.8,5A5.6,5.6 0 1 0 -3.2,4.8M-7,4.9L-3,5L-3.2,1", weight=1.4),
    "parallel": Sign(lines="M-4,-5.5v11M0,-5.5v11M4,-5.5v11", weight=2.0),
    "sequential": Sign(lines="M-5.5,-4h11M-5.5,0h11M-5.5,4h11", weight=2.0),
    "compensation": Sign("M-6.5,0L-0.3,-4.6V4.6ZM-0.3,0L5.9,-4.6V4.6Z", weight=1.1),
    "closed": Sign("M-6.5,-6.5H6.5V6.5H-6.5Z", "M-4,0h8M0,-4v8"),
    "adHoc": Sign(lines="M-6,2C-3,-7 3,7 6,-2", weight=2.0),
}
DATA_ARROW = Sign("M-5.5,-2.2H0.5V-5L5.5,0L0.5,5V2.2H-5.5Z", weight=1.0)
