"""Each edge's own point on its nodes. Ports lie in the order of the edges' other ends, so they add no crossing."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from pmviz.document.geometry import XY
from pmviz.layout.routing.outline import Outline
from pmviz.layout.routing.sheet import Sheet
from pmviz.layout.spreading import spread

TOP, BOTTOM = -1, 1
_PITCH = 10.0
_LEAST_SQUEEZE = 0.45
_CORNER = 5.0
_PREFERRED_SHARE = 0.7
_WIDEST_ANGLE = 1.35


class Ports(NamedTuple):
    fans: dict[int, list[list[int]]]
    """For each side and node, its chains from left to right."""
    points: dict[int, list[XY]]
    """For each side, where each chain meets it."""


def place_ports(sheet: Sheet) -> Ports:
    chains, place = sheet.graph.chains, sheet.graph.places()
    ports = Ports({}, {})
    for side, own, other in ((BOTTOM, 0, 1), (TOP, -1, -2)):
        fans: list[list[int]] = [[] for _ in sheet.outlines]
        for number in sorted(range(len(chains)), key=lambda number: place[chains[number][other]]):
            fans[chains[number][own]].append(number)
        points = [(0.0, 0.0)] * len(chains)
        for node, (outline, fan) in enumerate(zip(sheet.outlines, fans, strict=True)):
            if fan:
                wanted = [_wanted(sheet, outline, chains[number][other]) for number in fan]
                low, high = -_half_range(outline), _half_range(outline)
                if not outline.flat and sheet.extents.right[node] > outline.half_across:
                    high = _short_of_loops(outline, side)
                found = _arranged(wanted, [sheet.strokes[number] for number in fan], low, high)
                for number, position in zip(fan, found, strict=True):
                    radius = outline.half_across
                    points[number] = outline.end_point(
                        radius * math.sin(position / radius) if outline.round else position, side
                    )
        ports.fans[side], ports.points[side] = fans, points
    return ports


def _half_range(outline: Outline) -> float:
    """Positions run along the outline: by arc length on a circle, else by the offset across the flow."""
    if outline.round:
        return _WIDEST_ANGLE * outline.half_across
    return max(outline.half_across - _CORNER, outline.half_across / 2) if outline.flat else 0.7 * outline.half_across


def _short_of_loops(outline: Outline, side: int) -> float:
    offset = 0.7 * (outline.side_point(side * outline.loop_mouth)[0] - outline.x)
    return outline.half_across * math.asin(offset / outline.half_across) if outline.round else offset


def _freedom(outline: Outline) -> float:
    return _PREFERRED_SHARE * _half_range(outline) if outline.flat else 0.0


def _wanted(sheet: Sheet, outline: Outline, other: int) -> float:
    """Boxes meet an edge part of the way, so that it runs with the flow where it can. Other shapes aim at it."""
    distance = sheet.x[other] - outline.x
    own, others = _freedom(outline), _freedom(sheet.outlines[other]) if other < len(sheet.outlines) else 0.0
    if outline.flat:
        return max(-own, min(own, distance * own / (own + others)))
    left_over = math.copysign(max(abs(distance) - others, 0), distance)
    return outline.half_across * math.atan2(left_over, abs(sheet.y[other] - outline.y))


def _arranged(wanted: list[float], strokes: list[float], low: float, high: float) -> list[float]:
    """The heaviest edge keeps its place if the others can squeeze in beside it."""
    if len(wanted) == 1:
        return [max(low, min(high, wanted[0]))]
    distances = [_PITCH + (a + b) / 2 for a, b in pairwise(strokes)]
    main = max(range(len(strokes)), key=strokes.__getitem__)
    centre = max(low, min(high, wanted[main]))
    lowest = low + _LEAST_SQUEEZE * sum(distances[:main])
    highest = high - _LEAST_SQUEEZE * sum(distances[main:])
    if strokes.count(strokes[main]) > 1 or lowest > highest:
        return _fitted(wanted, distances, low, high, [stroke**4 for stroke in strokes])
    centre = max(lowest, min(highest, centre))
    pinned = [1e9 if i == main else 1.0 for i in range(len(wanted))]
    left = _fitted([*wanted[:main], centre], distances[:main], low, centre, pinned[: main + 1])
    right = _fitted([centre, *wanted[main + 1 :]], distances[main:], centre, high, pinned[main:])
    return [*left[:-1], centre, *right[1:]]


def _fitted(
    wanted: list[float], distances: list[float], low: float, high: float, weights: Sequence[float]
) -> list[float]:
    squeeze = min(1.0, (high - low) / (sum(distances) or 1))
    distances = [distance * squeeze for distance in distances]
    offsets = list(accumulate(distances, initial=0.0))
    return [
        max(low + offset, min(high - offsets[-1] + offset, position))
        for position, offset in zip(spread(wanted, weights, distances), offsets, strict=True)
    ]
