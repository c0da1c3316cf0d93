"""Rounds the bends of polylines into parabolas.

A curve cuts inside its bend. It may use the room up to the nearest wall, a part of the room up to the next line,
and whatever that line has given up by its own curve. So lines that go round a corner together get nested curves.
"""

from __future__ import annotations

from itertools import pairwise

import cython

from pmviz.geometry.shapes import XY
from pmviz.layout.routing.stations import Stations
from pmviz.native import filled_floats, filled_ints, floats, ints

if not cython.compiled:
    from pmviz.native import Floats, Int, Ints

NONE = cython.declare(cython.longlong, -1)
# A curve takes at most this many pixels along the flow on either side of its bend, or it would wander from its
# corridor.
WIDEST = cython.declare(cython.double, 150.0)
# A curve of this many pixels is a corner to the eye, so the search for room ends there.
NARROWEST = cython.declare(cython.double, 1.0)
# A curve that does not fit shrinks by this factor. About 30 tries lead from the widest to the narrowest.
SHRINK = cython.declare(cython.double, 0.85)
# One side of a curve may be this many times as long as the other. Beyond that it looks like a hook.
MOST_LOPSIDED = cython.declare(cython.double, 3.0)
# Pixels between a curve's ink and a node or label that it passes, so that they do not seem to touch.
WALL_MARGIN = cython.declare(cython.double, 3.5)
# A curve may take this share of the gap to the next line. It is under half, since that line may curve into it too.
SHARE_OF_GAP = cython.declare(cython.double, 0.45)
# The search for the next parallel line looks past this many crossing ones, which bounds the work in a dense map.
MOST_CROSSERS = cython.declare(cython.longlong, 12)
# This share of the stretch between a port and the first bend stays straight, for the arrowhead to sit on.
STRAIGHT_END = cython.declare(cython.double, 0.3)


def rounded(stations: Stations, x: list[float], bends: list[list[int]], curvature: float = 1.0) -> list[list[XY]]:
    """Gives the points of a Bézier line for each chain."""
    curves = _Curves(stations, x, bends)
    curves.curvature = curvature
    rails = [ints(rail) for rail in stations.rails]
    for rail in rails:
        curves.note_neighbours(rail)
    for rail in rails:
        curves.round_bends(rail)
    return [curves.points(line) for line in bends]


@cython.final
@cython.cclass
class _Curves:
    curvature: float
    x: Floats
    y: Floats
    band_edge: Floats
    left_wall: Floats
    right_wall: Floats
    half_stroke: Floats
    left: Ints  # the next station on the rail
    right: Ints
    bend_above: Ints  # for a bend, the one before it on its line
    bend_below: Ints
    is_port: Ints
    lead: Floats  # how far above a bend its curve begins
    tail: Floats
    shift: Floats  # how far the curve lies right of the polyline, at each station

    def __init__(self, stations: Stations, x: list[float], bends: list[list[int]]) -> None:
        count = len(x)
        self.x, self.y, self.band_edge = floats(x), floats(stations.y), floats(stations.band_edge)
        self.left_wall, self.right_wall = floats(stations.left_wall), floats(stations.right_wall)
        self.half_stroke = floats(stations.half_stroke)
        self.left, self.right = filled_ints(count, NONE), filled_ints(count, NONE)
        self.bend_above, self.bend_below = filled_ints(count, NONE), filled_ints(count, NONE)
        self.lead, self.tail, self.shift = filled_floats(count), filled_floats(count), filled_floats(count)
        self.is_port = filled_ints(count)
        upper: Int
        lower: Int
        for upper, lower in pairwise(stations.first):
            self.is_port[upper] = self.is_port[lower - 1] = 1
        for line in bends:
            for upper, lower in pairwise(line):
                self.bend_below[upper], self.bend_above[lower] = lower, upper

    def note_neighbours(self, rail: Ints) -> None:
        """Notes each station's neighbours on a rail by their x.

        That differs from the layer's order where lines cross early.
        """
        for i in range(1, len(rail)):
            station, at = rail[i], i
            while at > 0 and self.x[rail[at - 1]] > self.x[station]:
                rail[at] = rail[at - 1]
                at -= 1
            rail[at] = station
        for i in range(1, len(rail)):
            self.right[rail[i - 1]], self.left[rail[i]] = rail[i], rail[i - 1]

    def round_bends(self, rail: Ints) -> None:
        """The inner bend of a bundle comes before the outer ones."""
        count: Int = len(rail)
        for i in range(count):
            if self.bend_above[rail[i]] != NONE and self._turn(rail[i]) < 0:
                self._round(rail[i])
        for i in range(count - 1, -1, -1):
            if self.bend_above[rail[i]] != NONE and self._turn(rail[i]) > 0:
                self._round(rail[i])

    @cython.cfunc
    def _slope(self, upper: Int, lower: Int) -> float:
        return (self.x[lower] - self.x[upper]) / (self.y[lower] - self.y[upper])

    @cython.cfunc
    def _turn(self, bend: Int) -> float:
        """Gives the change of slope at a bend. The curve lies right of the bend if that is positive."""
        return self._slope(bend, self.bend_below[bend]) - self._slope(self.bend_above[bend], bend)

    @cython.cfunc
    def _round(self, bend: Int) -> Int:
        above, below = self.bend_above[bend], self.bend_below[bend]
        most_lead = self._leg(bend, above)
        most_tail = self._leg(bend, below)
        reach = min(WIDEST, max(most_lead, most_tail), MOST_LOPSIDED * min(most_lead, most_tail))
        reach = max(reach * self.curvature, min(reach, NARROWEST))
        while True:
            self.lead[bend], self.tail[bend] = min(reach, most_lead), min(reach, most_tail)
            if reach < NARROWEST or self._fits(bend):
                break
            reach *= SHRINK
        for station in range(above + 1, below):
            self.shift[station] += self._offset(bend, self.y[station])
        return 0

    @cython.cfunc
    def _leg(self, bend: Int, other: Int) -> float:
        """Gives how far a bend's curve may reach toward the next bend or port.

        Two bends share the line between them. An end stays straight beside its node, and for its arrowhead.
        """
        height = abs(self.y[other] - self.y[bend])
        if not self.is_port[other]:
            return height / 2
        return min(height * (1 - STRAIGHT_END), abs(self.band_edge[other] - self.y[bend]))

    @cython.cfunc
    def _offset(self, bend: Int, y: float) -> float:
        """Gives how far the curve lies right of the polyline at a height."""
        lead, tail, past = self.lead[bend], self.tail[bend], y - self.y[bend]
        if past <= -lead or past >= tail:
            return 0.0
        # The curve is a quadratic Bézier whose control points lie at the heights -lead, 0 and tail from the bend:
        #     past = -lead * (1 - t)**2 + tail * t**2,  or  (tail - lead) * t**2 + 2 * lead * t - (lead + past) = 0.
        # The usual formula for t divides by tail - lead, which may be 0. Expanded by lead + root, it does not.
        root: float = (lead * lead + (tail - lead) * (lead + past)) ** 0.5
        t = (lead + past) / (lead + root)
        # Only the last control point is off the line into the bend, by turn * tail, and its weight is t**2.
        # Likewise only the first is off the line out of the bend.
        return self._turn(bend) * (tail * t * t if past < 0 else lead * (1 - t) * (1 - t))

    @cython.cfunc
    def _fits(self, bend: Int) -> bool:
        side: float = 1.0 if self._turn(bend) > 0 else -1.0
        above, below = self.bend_above[bend], self.bend_below[bend]
        for station in range(above + 1, below):
            y = self.band_edge[station]
            cut = side * self._offset(bend, y)
            if cut > 0:
                slope = self._slope(above, bend) if y < self.y[bend] else self._slope(bend, below)
                wall = self.right_wall[station] if side > 0 else self.left_wall[station]
                room = side * (wall - self.x[bend] - slope * (y - self.y[bend]))
                if cut > max(room - WALL_MARGIN - self.half_stroke[station], room / 3):
                    return False
            cut = side * self._offset(bend, self.y[station])
            inner = self._inner_line(bend, station, side) if cut > 0 else NONE
            if inner != NONE:
                room = SHARE_OF_GAP * side * (self.x[inner] - self.x[station]) + max(side * self.shift[inner], 0.0)
                if cut > room:
                    return False
        return self._clears_inner_curve(bend, side)

    @cython.cfunc
    def _clears_inner_curve(self, bend: Int, side: float) -> bool:
        """Tells whether a curve also keeps off the next line between the rails, where that one's curve may have
        ended.
        """
        inner = self._inner_line(bend, bend, side)
        if inner == NONE:
            return True
        for quarter in range(-3, 4):
            y = self.y[bend] + quarter * (self.lead[bend] if quarter < 0 else self.tail[bend]) / 4
            room = side * self._distance(inner, bend, y)
            if room > 0 and side * (self._offset(bend, y) - self._offset(inner, y)) > (1 - SHARE_OF_GAP) * room:
                return False
        return True

    @cython.cfunc
    def _inner_line(self, bend: Int, station: Int, side: float) -> Int:
        """Gives the nearest station on the inside of a curve, apart from lines that go straight across it anyway."""
        start, end = self.y[bend] - self.lead[bend], self.y[bend] + self.tail[bend]
        inner = station
        for _ in range(MOST_CROSSERS):
            inner = self.right[inner] if side > 0 else self.left[inner]
            if inner == NONE or (self.bend_above[inner] != NONE and side * self._turn(inner) > 0):
                break
            if side * self._distance(inner, bend, start) > 0 and side * self._distance(inner, bend, end) > 0:
                break
        return inner

    @cython.cfunc
    def _distance(self, station: Int, bend: Int, y: float) -> float:
        """Gives how far the station's polyline lies right of the bend's at a height, or at its port if it ends
        sooner.
        """
        step: Int = 1 if y > self.y[station] else -1
        while not self.is_port[station + step] and step * (y - self.y[station + step]) > 0:
            station += step
        y = min(y, self.y[station + 1]) if step > 0 else max(y, self.y[station - 1])
        other = self.x[station] + self._slope(station, station + step) * (y - self.y[station])
        own = self._slope(bend, self.bend_above[bend] if y < self.y[bend] else self.bend_below[bend])
        return other - self.x[bend] - own * (y - self.y[bend])

    def points(self, line: list[int]) -> list[XY]:
        port: Int = line[0]
        x, y = self.x[port], self.y[port]
        points = [(x, y)]
        for i in range(1, len(line)):
            bend: Int = line[i]
            corner_x, corner_y = self.x[bend], self.y[bend]
            start_x, start_y = (
                corner_x - self.lead[bend] * self._slope(self.bend_above[bend], bend),
                corner_y - self.lead[bend],
            )
            if start_y - y > 0.02:
                third_x, third_y = (start_x - x) / 3, (start_y - y) / 3
                points += [(x + third_x, y + third_y), (start_x - third_x, start_y - third_y), (start_x, start_y)]
            if self.lead[bend] > 0:
                x, y = corner_x + self.tail[bend] * self._slope(bend, self.bend_below[bend]), corner_y + self.tail[bend]
                points.append(((start_x + 2 * corner_x) / 3, (start_y + 2 * corner_y) / 3))
                points += [((x + 2 * corner_x) / 3, (y + 2 * corner_y) / 3), (x, y)]
        return points
