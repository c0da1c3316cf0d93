"""Each edge's own point on its nodes. Ports lie in the order of the edges' other ends, so they add no crossing."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from pmviz.geometry.shapes import XY
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.sheet import RoutingSheet

TOP, BOTTOM = -1, 1
SLOPED_SHARE = 0.7
"""On a shape without a flat side, ports stay within this share of its half width.

Further out, a line would graze it.
"""
FIXED = 1e9
"""The weight of a port that must stay where it wants to be, against about 1 for the others."""
# Pixels of rim for each edge besides its stroke, which is about an arrowhead's width.
_PITCH = 9.0
# Pixels between the labels of two edges that join the same two nodes.
_BETWEEN_LABELS = 2.0
# The other ports may be squeezed to this share of their pitch, so that the heaviest edge can stay straight.
_LEAST_SQUEEZE = 0.3
# Pixels that ports keep from a box's corner, which is rounded.
_CORNER = 5.0
# A port moves within this share of a box's side to make its edge straight. The rest is for edges from further aside.
_PREFERRED_SHARE = 0.7
# A port on a circle is at most this many radians from the flow, so edges that enter stay apart from those that leave.
_WIDEST_ANGLE = 1.35
# An edge that goes more pixels sideways for each along the flow would graze the top of a box, so it ends on its side.
_FLAT_SLOPE = 2.2
# An edge ends at most this share of the way to the middle of a box's side, clear of those from the other direction.
_DEEPEST_ON_SIDE = 0.8


class Ports(NamedTuple):
    fans: dict[int, list[list[int]]]
    """For each side and node, its chains from left to right."""
    points: dict[int, list[XY]]
    """For each side, where each chain meets it."""


def place_ports(sheet: RoutingSheet) -> Ports:
    chains, place = sheet.graph.chains, sheet.graph.places()
    free = _free_beside_nodes(sheet)
    ports = Ports({}, {})
    for side, own, other in ((BOTTOM, 0, 1), (TOP, -1, -2)):
        fans: list[list[int]] = [[] for _ in sheet.outlines]
        for number in sorted(range(len(chains)), key=lambda number: place[chains[number][other]]):
            fans[chains[number][own]].append(number)
        points = [(0.0, 0.0)] * len(chains)
        for node, fan in enumerate(fans):
            if fan:
                others = [chains[number][other] for number in fan]
                for number, point in zip(fan, _Rim(sheet, node, side).ports(fan, others, free[node]), strict=True):
                    points[number] = point
        ports.fans[side], ports.points[side] = fans, points
    return ports


def _free_beside_nodes(sheet: RoutingSheet) -> list[list[float]]:
    """Gives the empty width on the left and the right of each node. There is none where its caption or loops are."""
    x, (left, right, _, _) = sheet.x, sheet.extents
    count = len(sheet.outlines)
    free = [[math.inf, math.inf] for _ in range(count)]
    for row in sheet.graph.rows:
        for a, b in pairwise(row):
            if a < count:
                free[a][1] = x[b] - left[b] - x[a] - right[a]
            if b < count:
                free[b][0] = x[b] - left[b] - x[a] - right[a]
    for node, outline in enumerate(sheet.outlines):
        for i, reach in enumerate((left[node], right[node])):
            if reach > outline.half_across:
                free[node][i] = 0
    return free


class _Rim:
    """The upper or lower half of a node's outline. A position on it is the distance from its middle."""

    def __init__(self, sheet: RoutingSheet, node: int, side: int) -> None:
        self.sheet, self.side, self.outline = sheet, side, sheet.outlines[node]
        self.node = node
        self.half_range = _half_range(self.outline)

    def ports(self, fan: list[int], others: list[int], free: list[float]) -> list[XY]:
        low, high = -self.half_range, self.half_range
        if self.outline.flat:
            low -= self._depth_on_side(-1, others[0], free[0])
            high += self._depth_on_side(1, others[-1], free[1])
        elif not free[1]:
            high = self._short_of_loops()
        if (least := self.sheet.beside_titles.get((self.node, self.side))) is not None:
            low = min(max(-self.half_range, least - self.outline.x), high)
        wanted = [max(low, min(high, self._wanted(other))) for other in others]
        if len(fan) > 1:
            strokes = [self.sheet.strokes[number] for number in fan]
            reaches = [self._reach(number) for number in fan]
            distances = [max(a + c, b + d) for (a, b), (d, c) in pairwise(reaches)]
            # The labels of two edges between the same nodes stand side by side.
            for i, (one, other) in enumerate(pairwise(others)):
                if one == other:
                    distances[i] = reaches[i][0] + reaches[i + 1][0] + _BETWEEN_LABELS
            wanted = _arranged(wanted, strokes, distances, low, high)
        return [self._point(position) for position in wanted]

    def _reach(self, chain: int) -> tuple[float, float]:
        """Gives half the room that an edge takes on the rim: with its label if that lies in the gap, and without."""
        line = (_PITCH + self.sheet.strokes[chain]) / 2
        return max(line, self.sheet.labels[chain] / 2 if len(self.sheet.graph.chains[chain]) == 2 else 0), line

    def _slope_to(self, other: int) -> float:
        return (self.sheet.x[other] - self.outline.x) / abs(self.sheet.y[other] - self.outline.y)

    def _depth_on_side(self, sign: int, outermost: int, free: float) -> float:
        """Gives how far down a box's side a flat edge may end without having to bend round a neighbour."""
        slope = sign * self._slope_to(outermost)
        if slope <= _FLAT_SLOPE:
            return 0
        depth = min(_DEEPEST_ON_SIDE * self.outline.half_along, (free - self.sheet.gaps.beside_node) / slope - _CORNER)
        return max(depth - _CORNER, 0)

    def _short_of_loops(self) -> float:
        outline = self.outline
        offset = SLOPED_SHARE * (outline.side_point(self.side * outline.loop_mouth)[0] - outline.x)
        return outline.half_across * math.asin(offset / outline.half_across) if outline.round else offset

    def _wanted(self, other: int) -> float:
        """Gives the position at which an edge would best meet the rim.

        On a box, the port moves toward the other end, so that the edge runs with the flow if it can. On other shapes,
        the edge points at the centre.
        """
        sheet, outline = self.sheet, self.outline
        distance = sheet.x[other] - outline.x
        own, others = _freedom(outline), _freedom(sheet.outlines[other]) if other < len(sheet.outlines) else 0.0
        if not outline.flat:
            left_over = math.copysign(max(abs(distance) - others, 0), distance)
            return outline.half_across * math.atan2(left_over, abs(sheet.y[other] - outline.y))
        if (slope := abs(self._slope_to(other))) > _FLAT_SLOPE:
            return math.copysign(self.half_range + outline.half_along * (1 - _FLAT_SLOPE / slope), distance)
        return max(-own, min(own, distance * own / (own + others)))

    def _point(self, position: float) -> XY:
        outline = self.outline
        if outline.round:
            return outline.end_point(outline.half_across * math.sin(position / outline.half_across), self.side)
        depth = abs(position) - self.half_range
        if depth <= 1e-6:
            return outline.end_point(position, self.side)
        # Past the end of the top or bottom, the rim goes on along the side.
        x = outline.x + math.copysign(outline.half_across, position)
        return x, outline.y + self.side * (outline.half_along - _CORNER - depth)


def _half_range(outline: Outline) -> float:
    if outline.round:
        return _WIDEST_ANGLE * outline.half_across
    if outline.flat:
        return max(outline.half_across - _CORNER, outline.half_across / 2)
    return SLOPED_SHARE * outline.half_across


def _freedom(outline: Outline) -> float:
    return _PREFERRED_SHARE * _half_range(outline) if outline.flat else 0.0


def _arranged(
    wanted: list[float], strokes: list[float], distances: list[float], low: float, high: float
) -> list[float]:
    """Spreads the ports between `low` and `high`. The heaviest edge keeps its place if the others can squeeze in."""
    main = max(range(len(strokes)), key=strokes.__getitem__)
    least = _LEAST_SQUEEZE * (_PITCH + strokes[main] / 2)
    lowest, highest = low + least * main, high - least * (len(wanted) - 1 - main)
    if strokes.count(strokes[main]) > 1 or lowest > highest:
        return fitted(wanted, distances, low, high, [stroke**4 for stroke in strokes])
    centre = max(lowest, min(highest, wanted[main]))
    pinned = [FIXED if i == main else 1.0 for i in range(len(wanted))]
    left = fitted([*wanted[:main], centre], distances[:main], low, centre, pinned[: main + 1])
    right = fitted([centre, *wanted[main + 1 :]], distances[main:], centre, high, pinned[main:])
    return [*left[:-1], centre, *right[1:]]


def fitted(
    wanted: list[float], distances: list[float], low: float, high: float, weights: Sequence[float]
) -> list[float]:
    squeeze = min(1.0, (high - low) / (sum(distances) or 1))
    distances = [distance * squeeze for distance in distances]
    offsets = list(accumulate(distances, initial=0.0))
    return [
        max(low + offset, min(high - offsets[-1] + offset, position))
        for position, offset in zip(spread(wanted, weights, distances), offsets, strict=True)
    ]


def spread(wanted: Sequence[float], weights: Sequence[float], distances: Sequence[float]) -> list[float]:
    """Gives points on a line, in order and `distances[i]` apart or more, as near as can be to where they are wanted.

    This is weighted least squares, solved by pooling adjacent violators.
    """
    offsets = list(accumulate(distances, initial=0.0))
    pools: list[tuple[float, float, int]] = []
    for target, weight, offset in zip(wanted, weights, offsets, strict=False):
        mean, count = target - offset, 1
        while pools and pools[-1][0] > mean:
            other_mean, other_weight, other_count = pools.pop()
            mean = (mean * weight + other_mean * other_weight) / (weight + other_weight)
            weight, count = weight + other_weight, count + other_count
        pools.append((mean, weight, count))
    means = [mean for mean, _, count in pools for _ in range(count)]
    return [mean + offset for mean, offset in zip(means, offsets, strict=False)]
