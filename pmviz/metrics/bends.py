"""Counts bends, so that corners and curves compare."""

import math
from collections.abc import Iterator
from itertools import pairwise

from pmviz.geometry.shapes import XY

_LEAST_BEND = math.radians(2)
_STRAIGHT_STRETCH = 6  # a segment this many times as long as both its neighbours parts two curves


def count_bends(line: list[XY], curved: bool) -> int:
    """The corners of a polyline, or the stretches of a flattened curve that turn one way."""
    headings = [math.atan2(y1 - y0, x1 - x0) for (x0, y0), (x1, y1) in pairwise(line)]
    turns = [math.remainder(after - before, math.tau) for before, after in pairwise(headings)]
    return sum(abs(angle) >= _LEAST_BEND for angle in (_curves(line, turns) if curved else turns))


def _curves(line: list[XY], turns: list[float]) -> Iterator[float]:
    """The whole angle of each curve. Turn i lies between the segments i and i + 1."""
    lengths = [math.dist(start, end) for start, end in pairwise(line)]
    angle = 0.0
    for i, turn in enumerate(turns):
        after_straight = i > 0 and lengths[i] > _STRAIGHT_STRETCH * max(lengths[i - 1], lengths[i + 1])
        if after_straight or turn * angle < 0:
            yield angle
            angle = 0.0
        angle += turn
    yield angle
