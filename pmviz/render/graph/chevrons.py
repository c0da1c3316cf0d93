"""Small arrows along an edge that runs against the flow, so that its direction shows far from its arrowhead."""

import math
from itertools import pairwise

from pmviz.geometry.shapes import XY, Box, between, coordinates, grown, line_length
from pmviz.render.markup import element

_SPACING = 64.0  # px along the line. One is then in sight wherever the eye lands.
_CLEAR_OF_ENDS = 16.0  # px; an arrowhead and as much again
_CLEAR_OF_LABEL = 4.0  # px
_MOST = 40  # No edge has more chevrons. On a very long one they lie further apart.
_WING = 2.4  # px beyond the line's side, which is less than the paper between two lines
_STROKE = 1.2  # px


def draw_chevrons(line: list[XY], width: float, color: str, label: Box | None = None) -> str:
    """Spaces chevrons evenly along a line, and leaves out any that would lie under the edge's own label."""
    total = line_length(line)
    count = min(max(round((total - 2 * _CLEAR_OF_ENDS) / _SPACING), 1), _MOST)
    if total < 3 * _CLEAR_OF_ENDS:
        return ""
    for number in (count, count + 1):
        goals = [_CLEAR_OF_ENDS + (total - 2 * _CLEAR_OF_ENDS) * (i + 0.5) / number for i in range(number)]
        if spots := [spot for spot in _spots(line, goals) if not _is_under(spot[0], label)]:
            return chevrons_at(spots, width, color)
    return ""


def chevrons_at(spots: list[tuple[XY, XY]], width: float, color: str) -> str:
    """Draws a chevron at each spot, which is a point and the unit vector of the line's direction there."""
    wing, path = width / 2 + _WING, ""
    for (x, y), (dx, dy) in spots:
        left, right = ((x - dx * wing * 0.6 + dy * side, y - dy * wing * 0.6 - dx * side) for side in (wing, -wing))
        path += f"M{coordinates([left])}L{coordinates([(x + dx * wing * 0.6, y + dy * wing * 0.6), right])}"
    stroke = round(_STROKE + width / 6, 2)
    return element("path", d=path, class_="chevrons", fill="none", stroke=color, stroke_width=stroke)


def _spots(line: list[XY], goals: list[float]) -> list[tuple[XY, XY]]:
    """The point and the direction at each of these distances along the line."""
    spots: list[tuple[XY, XY]] = []
    walked = 0.0
    for a, b in pairwise(line):
        length = math.dist(a, b)
        while length and len(spots) < len(goals) and goals[len(spots)] <= walked + length:
            heading = (b[0] - a[0]) / length, (b[1] - a[1]) / length
            spots.append((between(a, b, (goals[len(spots)] - walked) / length), heading))
        walked += length
    return spots


def _is_under(point: XY, label: Box | None) -> bool:
    if label is None:
        return False
    left, top, right, bottom = grown(label, _CLEAR_OF_LABEL)
    return left < point[0] < right and top < point[1] < bottom
