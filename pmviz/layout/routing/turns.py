"""The way of an edge from one column of a folded drawing to the next, in the flow axes."""

import math
from itertools import pairwise
from typing import Literal, NamedTuple

from pmviz.geometry.shapes import XY, between, cubic_at
from pmviz.layout.routing.sheet import RouteLine

BACK_LANE, CHANNEL_GAP = 10.0, 28.0
"""Pixels between the edges that run back beside a column, and from it, where the columns do not alternate."""
# The innermost turn has corners of this radius in pixels. Those around it are wider by their distance, up to the limit.
_RADIUS, _WIDEST_RADIUS = 14.0, 60.0
# Pixels before and after a column's end, over which a slanting line bends into the straight way on.
_BEND = 10.0
# A control point lies this share of the radius from its end, so that the curve is nearly a quarter circle.
_HANDLE = 0.55
# Halvings in the search for the point where a curve meets a level. They leave an error far below a pixel's hundredth.
_BISECTIONS = 30

_Type = Literal["polyline", "bezier"]


class TurnLane(NamedTuple):
    level: float
    """The y at which the edge crosses over to the next column."""
    depth: float
    """The pixels from this lane to the innermost of the lanes that lie close together with it."""
    number: int
    """The lane's number, counted from the inside of the turn."""
    of: int
    """The number of lanes in the turn."""


def u_turn(type: _Type, before: list[XY], after: list[XY], lane: TurnLane, sign: int) -> tuple[list[XY], list[XY]]:
    """Joins the line in one column to that in the next. `sign` is 1 at the bottom, and -1 at the top.

    It gives the line up to the second column, without its last point, and what is left of the line there.
    """

    def upright(points: list[XY]) -> list[XY]:
        return [(x, sign * y) for x, y in points]

    # Both halves are worked out as lines that run down toward the turn.
    halves, level = [upright(before), upright(after[::-1])], sign * lane.level
    if type == "polyline":
        first, second = (_to_corner(half, level) for half in halves)
        return upright(first), upright(second[::-1])
    left, right = (split(RouteLine(type, half), min(level, half[-1][1]))[0][-1][0] for half in halves)
    radius = min(_RADIUS + lane.depth, _WIDEST_RADIUS)
    aside = math.copysign(min(radius, abs(right - left) / 2), right - left)
    first, first_corner = _into_corner(halves[0], (left, level), radius, aside)
    second, second_corner = _into_corner(halves[1], (right, level), radius, -aside)
    across = _straight(first_corner[-1], second_corner[-1])
    return upright([*first, *first_corner, *across, *second_corner[-2::-1]]), upright(second[::-1])


def _to_corner(line: list[XY], level: float) -> list[XY]:
    """Cuts or continues a polyline that runs down, so that it ends on a level."""
    x, end = line[-1]
    if level <= end:
        return split(RouteLine("polyline", line), level)[0]
    is_straight = abs(line[-2][0] - x) < 0.01
    return [*(line[:-1] if is_straight else line), (x, level)]


def _into_corner(curve: list[XY], corner: XY, radius: float, aside: float) -> tuple[list[XY], list[XY]]:
    """Gives what stays of a curve that runs down, and the points that lead on from there round the corner."""
    x, level = corner
    end = curve[-1][1]
    kept, _ = split(RouteLine("bezier", curve), max(min(level - radius, end - _BEND), curve[0][1] + 1))
    start = kept[-1]
    heading = next((point for point in kept[::-1] if math.dist(point, start) > 0.01), (start[0], start[1] - 1))

    def onward(length: float) -> XY:
        return between(start, heading, -length / math.dist(start, heading))

    round_end = [(x + (1 - _HANDLE) * aside, level), (x + aside, level)]
    if level - radius <= end + _BEND:
        return kept, [onward(_HANDLE * (level - start[1])), *round_end]
    bend = [onward(_BEND), (x, end), (x, end + _BEND)]
    return kept, [*bend, *_straight(bend[-1], (x, level - radius)), (x, level - (1 - _HANDLE) * radius), *round_end]


def way_back(type: _Type, before: list[XY], after: list[XY], lane: TurnLane, next_column: float) -> list[XY]:
    """Leads a line through a channel to the start of the next column, where all columns run the same way."""
    start, end, outside = before[-1], after[0], lane.of - 1 - lane.number
    channel = next_column - CHANNEL_GAP - BACK_LANE * outside
    below, above = start[1] + BACK_LANE * (lane.number + 1), end[1] - BACK_LANE * (outside + 1)
    corners = [start, (start[0], below), (channel, below), (channel, above), (end[0], above), end]
    return before + (corners if type == "polyline" else _with_round_corners(corners))[1:-1]


def _with_round_corners(corners: list[XY]) -> list[XY]:
    points = corners[:1]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        entry, leave = (between(corner, end, min(_RADIUS / math.dist(corner, end), 0.5)) for end in (before, after))
        points += [*_straight(points[-1], entry), between(entry, corner, 2 / 3), between(leave, corner, 2 / 3), leave]
    return [*points, *_straight(points[-1], corners[-1])]


def _straight(start: XY, end: XY) -> list[XY]:
    """Gives a straight piece of a Bézier line, without its first point."""
    return [between(start, end, 1 / 3), between(start, end, 2 / 3), end]


def split(line: RouteLine, y: float) -> tuple[list[XY], list[XY]]:
    """Gives the parts of a line above and below a level. Both have the point on that level."""
    step = 3 if line.type == "bezier" else 1
    points = line.points
    starts = range(0, len(points) - step, step)
    start = next((i for i in starts if points[i + step][1] >= y), starts[-1])
    piece = points[start : start + step + 1]
    t, levels = _share_at_level([point[1] for point in piece], y), [piece]
    while len(levels[-1]) > 1:
        levels.append([between(a, b, t) for a, b in pairwise(levels[-1])])
    # De Casteljau: the first points of the levels control the piece before the cut, and the last ones the piece after.
    above = points[:start] + [level[0] for level in levels]
    below = [level[-1] for level in reversed(levels)] + points[start + step + 1 :]
    return above, below


def _share_at_level(ys: list[float], y: float) -> float:
    """Gives the parameter at which a straight or cubic piece, with points at the levels `ys`, reaches level `y`."""
    low, high = 0.0, 1.0
    for _ in range(_BISECTIONS):
        t = (low + high) / 2
        reached = cubic_at(ys[0], ys[1], ys[2], ys[3], t) if len(ys) == 4 else ys[0] + (ys[1] - ys[0]) * t
        low, high = (t, high) if reached < y else (low, t)
    return t
