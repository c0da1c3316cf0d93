"""Springs that draw the places of each object type into a lane, and the lanes apart.

They approximate the cost of `Scatter` near given coordinates, so each new solution needs new springs.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean

from pmviz.document.graphs import by_key
from pmviz.layout.common.object_types import scatter, worth
from pmviz.layout.positioning.problem import PositionProblem

LaneSpring = tuple[int, int, float, float, float]
"""A `Spring` with its length in pixels, and with weights in which a plain edge is 1."""

# A spring's cost is linear, so several springs make up a parabola. These are its corners, as multiples of the places'
# mean distance from their lane. The first piece is long, so that a place snaps into line.
_CORNERS = (0, 1.5, 3, 6)
# Two lanes press apart up to this many times their distance plus these pixels. Beyond, the approximation is poor.
_WIDENING, _WIDENING_PIXELS = 1.5, 30.0


class Lanes:
    def __init__(self, problem: PositionProblem, x: list[float], alpha: float) -> None:
        members = by_key((name, vertex) for vertex, name in enumerate(problem.types) if name is not None)
        self.members = sorted(members.values(), key=lambda lane: fmean(x[vertex] for vertex in lane))
        self.middles = [fmean(x[vertex] for vertex in lane) for lane in self.members]
        lanes = list(zip(self.members, self.middles, strict=True))
        places = [(x[vertex], middle) for lane, middle in lanes for vertex in lane]
        self.middle = fmean(place for place, _ in places)
        within = math.fsum((place - middle) * (place - middle) for place, middle in places)
        between = math.fsum((middle - self.middle) * (middle - self.middle) for _, middle in places)
        found = scatter(within, between, len(places), problem.places_elsewhere, max(x) - min(x))
        self.mean_distance = math.sqrt(found.within / len(places))
        self.inward, self.outward = (slope * worth(alpha, problem.graph.segment_count) for slope in found.slopes())

    def springs(self, first: int) -> Iterator[LaneSpring]:
        """The lanes are extra vertices, numbered from `first` on in the order of `middles`."""
        yield from self._toward_lanes(first)
        yield from self._between_lanes(first)

    def _toward_lanes(self, first: int) -> Iterator[LaneSpring]:
        slope = 0.0
        for near, far in pairwise(corner * self.mean_distance for corner in _CORNERS):
            added = self.inward * (near + far) - slope
            slope += added
            for lane, members in enumerate(self.members, first):
                for place in members:
                    if near:
                        yield lane, place, near, added, 0
                        yield lane, place, -near, 0, added
                    else:
                        yield lane, place, 0, added, added

    def _between_lanes(self, first: int) -> Iterator[LaneSpring]:
        """Each lane strives away from the middle, so a gap bears the force of all lanes on one side."""
        force = 0.0
        for i, (left, right) in enumerate(pairwise(self.middles)):
            force += 2 * self.outward * len(self.members[i]) * (self.middle - left)
            yield first + i, first + i + 1, _WIDENING * (right - left) + _WIDENING_PIXELS, 0, force
