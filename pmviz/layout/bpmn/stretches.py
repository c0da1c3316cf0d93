"""Tells the stretches of line that one flow has to itself from those that several share."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.graphs import by_key
from pmviz.geometry.shapes import XY

Stretch = tuple[XY, XY]


class Stretches(NamedTuple):
    own: list[list[Stretch]]
    """The straight stretches that each line has to itself, from its start to its end."""
    shared: list[Stretch]


class _LineSegment(NamedTuple):
    line: int
    number: int
    start: XY
    end: XY


def stretches_of(lines: Sequence[Sequence[XY]]) -> Stretches:
    """Sweeps along each level or upright track. A slanting segment counts as its line's own."""
    segments = [_LineSegment(i, j, *ends) for i, line in enumerate(lines) for j, ends in enumerate(pairwise(line))]
    own = [each for each in segments if each.start[0] != each.end[0] and each.start[1] != each.end[1]]
    shared = []
    for run in (0, 1):
        tracks = by_key((each.start[1 - run], each) for each in segments if _runs_along(each, run))
        for track in tracks.values():
            ends = by_key((point, each) for each in track for point in (each.start, each.end))
            present: set[_LineSegment] = set()
            for low, high in pairwise(sorted(ends)):
                present.symmetric_difference_update(ends[low])
                if len(present) > 1:
                    shared.append((low, high))
                elif present:
                    (sole,) = present
                    start, end = (low, high) if sole.start < sole.end else (high, low)
                    own.append(sole._replace(start=start, end=end))
    found: list[list[Stretch]] = [[] for _ in lines]
    for each in sorted(own, key=lambda each: (each.number, math.dist(lines[each.line][each.number], each.start))):
        found[each.line].append((each.start, each.end))
    return Stretches(found, shared)


def _runs_along(segment: _LineSegment, axis: int) -> bool:
    return segment.start[axis] != segment.end[axis] and segment.start[1 - axis] == segment.end[1 - axis]
