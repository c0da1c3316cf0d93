"""The shortest line through each edge's corridor, by the funnel algorithm (Lee and Preparata 1984).

On every rail the corridors' left sides rise from edge to edge, and so do their right sides. Two shortest lines can
then cross only where the order of the layers has them cross: to cross and come back, one would have to bend around
a side that lies beyond the other's.
"""

from __future__ import annotations

from itertools import pairwise

import cython

from pmviz.layout.routing.stations import Stations
from pmviz.native import floats, ints

if not cython.compiled:
    from pmviz.native import Floats, Int, Ints

# Slopes this close count as equal, so that rounding errors put no bend into a straight line.
SAME_SLOPE = cython.declare(cython.double, 1e-7)


def shortest_lines(stations: Stations, pitch: float) -> tuple[list[float], list[list[int]]]:
    """Gives the x of every station, and for each chain the stations where its line starts, bends and ends."""
    corridors = _Corridors(stations)
    for rail in stations.rails:
        corridors.nest(ints(rail), pitch)
    bends = [corridors.shortest_line(start, end - 1) for start, end in pairwise(stations.first)]
    return corridors.coordinates(), bends


@cython.final
@cython.cclass
class _Corridors:
    x: Floats
    y: Floats
    low: Floats
    high: Floats
    half_stroke: Floats

    def __init__(self, stations: Stations) -> None:
        self.x, self.y = floats(stations.rest), floats(stations.y)
        self.low, self.high = floats(stations.low), floats(stations.high)
        self.half_stroke = floats(stations.half_stroke)

    def coordinates(self) -> list[float]:
        return [self.x[station] for station in range(len(self.x))]

    def nest(self, rail: Ints, pitch: float) -> None:
        """Narrows each corridor to leave room for the edges between it and a wall. Its resting point stays in it."""
        count: Int = len(rail)
        for i in range(count):
            station = rail[i]
            self.low[station] = min(self.low[station], self.x[station])
            if i > 0:
                beside = self.low[rail[i - 1]] + self._distance(rail[i - 1], station, pitch)
                self.low[station] = max(self.low[station], beside)
        for i in range(count - 1, -1, -1):
            station = rail[i]
            self.high[station] = max(self.high[station], self.x[station])
            if i < count - 1:
                beside = self.high[rail[i + 1]] - self._distance(station, rail[i + 1], pitch)
                self.high[station] = min(self.high[station], beside)

    @cython.cfunc
    def _distance(self, left: Int, right: Int, pitch: float) -> float:
        return min(pitch + self.half_stroke[left] + self.half_stroke[right], self.x[right] - self.x[left])

    def shortest_line(self, start: Int, end: Int) -> list[int]:
        bends = [start]
        while start < end:
            bend = self._next_bend(start, end)
            slope = (self.x[bend] - self.x[start]) / (self.y[bend] - self.y[start])
            for station in range(start + 1, bend):
                self.x[station] = self.x[start] + slope * (self.y[station] - self.y[start])
            bends.append(bend)
            start = bend
        return bends

    @cython.cfunc
    def _next_bend(self, apex: Int, end: Int) -> Int:
        """Narrows the funnel of straight lines from the apex, and stops at the side that closes it."""
        least, most = -1e300, 1e300
        on_left = on_right = end
        for station in range(apex + 1, end + 1):
            drop = self.y[station] - self.y[apex]
            to_low, to_high = (self.low[station] - self.x[apex]) / drop, (self.high[station] - self.x[apex]) / drop
            if to_low > most + SAME_SLOPE:
                self.x[on_right] = self.high[on_right]
                return on_right
            if to_high < least - SAME_SLOPE:
                self.x[on_left] = self.low[on_left]
                return on_left
            if to_low >= least - SAME_SLOPE:
                least, on_left = to_low, station
            if to_high <= most + SAME_SLOPE:
                most, on_right = to_high, station
        return end
