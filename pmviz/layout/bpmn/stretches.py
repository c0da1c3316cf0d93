"""Tells the stretches of line that one flow has to itself from those that several share."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice, pairwise
from typing import NamedTuple

from pmviz.document.graphs import by_key
from pmviz.geometry.shapes import XY

Stretch = tuple[XY, XY]


class Stretches(NamedTuple):
    own: list[list[Stretch]]
    """The straight stretches that each line has to itself, from its start to its end."""
    shared: dict[Stretch, list[int]]
    """The other stretches, with the numbers of the lines on each."""


class _LineSegment(NamedTuple):
    line: int
    number: int
    start: XY
    end: XY


def stretches_of(lines: Sequence[Sequence[XY]]) -> Stretches:
    """Sweeps along each level or upright track. A slanting segment counts as its line's own."""
    segments = [_LineSegment(i, j, *ends) for i, line in enumerate(lines) for j, ends in enumerate(pairwise(line))]
    own = [each for each in segments if each.start[0] != each.end[0] and each.start[1] != each.end[1]]
    shared = {}
    for run in (0, 1):
        tracks = by_key((each.start[1 - run], each) for each in segments if _runs_along(each, run))
        for track in tracks.values():
            ends = by_key((point, each) for each in track for point in (each.start, each.end))
            present: set[_LineSegment] = set()
            for low, high in pairwise(sorted(ends)):
                present.symmetric_difference_update(ends[low])
                if len(present) > 1:
                    shared[low, high] = [each.line for each in present]
                elif present:
                    (sole,) = present
                    start, end = (low, high) if sole.start < sole.end else (high, low)
                    own.append(sole._replace(start=start, end=end))
    found: list[list[Stretch]] = [[] for _ in lines]
    for each in sorted(own, key=lambda each: (each.number, math.dist(lines[each.line][each.number], each.start))):
        found[each.line].append((each.start, each.end))
    return Stretches(found, shared)


class Crossings:
    """Finds the points at which orthogonal lines cross."""

    def __init__(self, lines: Iterable[Sequence[XY]]) -> None:
        segments = sorted({(min(ends), max(ends)) for line in lines for ends in pairwise(line)})
        self._level = sorted((low[::-1], high[::-1]) for low, high in segments if low[1] == high[1])
        self._upright = [(low, high) for low, high in segments if low[0] == high[0]]

    def clearest_from(self, start: XY, end: XY) -> XY:
        """Gives the start of a stretch, or its first crossing if the part up to the next one is longer."""
        run = 0 if start[1] == end[1] else 1
        stops = [start[run], *islice(self.along(start, end), 2), end[run]][:3]
        at, _ = max(pairwise(stops), key=lambda part: abs(part[1] - part[0]))
        return (start[0], at) if run else (at, start[1])

    def count(self) -> int:
        return len({(low[0], y) for low, high in self._upright for y in self.along(low, high)})

    def along(self, start: XY, end: XY) -> Iterator[float]:
        """Gives in turn the coordinates at which other lines cross a stretch."""
        run = 0 if start[1] == end[1] else 1
        across = self._level if run else self._upright
        low, high = sorted((start[run], end[run]))
        between = across[bisect_right(across, ((low, math.inf),)) : bisect_left(across, ((high, -math.inf),))]
        in_turn = between if start < end else reversed(between)
        crossed = (one[0] for one, other in in_turn if one[1] < start[1 - run] < other[1])
        return (at for at, _ in groupby(crossed))


def _runs_along(segment: _LineSegment, axis: int) -> bool:
    return segment.start[axis] != segment.end[axis] and segment.start[1 - axis] == segment.end[1 - axis]
