"""What presses on each point of a strand: lines that run beside it, labels, nodes, and too flat an arrival.

Each is a contact: a distance that should be kept, and a spring that pushes where it is not.
"""

from __future__ import annotations

from typing import NamedTuple

import cython

from pmviz.geometry.shapes import XY
from pmviz.native import filled_floats, filled_ints, floats, ints

if not cython.compiled:
    from math import sqrt

    from pmviz.layout.routing.spacing.strands import Strands
    from pmviz.native import Int, Ints


NONE = cython.declare(cython.longlong, -1)
# One point keeps track of this many other lines, and of this many solids.
PARTNERS = cython.declare(cython.longlong, 4)
SOLIDS = cython.declare(cython.longlong, 2)
# This many points at the end of a strand stay where they are, if the end cannot slide along its node.
HELD = cython.declare(cython.longlong, 3)
# Pixels beyond touching within which a contact is tracked. Points seldom move further between two searches.
LOOKAHEAD = cython.declare(cython.double, 7.0)
# Pixels beyond touching within which a contact already slows its points down, so that they do not bounce off it.
CUSHION = cython.declare(cython.double, 1.0)
# Half the widest line or arrowhead, in pixels.
WIDEST_HALF = cython.declare(cython.double, 6.5)
# These are squared cosines. Lines that meet at under 16 degrees are pushed apart fully, and at over 26 not at all.
PARALLEL = cython.declare(cython.double, 0.92)
CROSSING = cython.declare(cython.double, 0.81)
# A line keeps the pixels of paper that it had from a node up to the first number, and gets at least the second.
CLEARANCE = cython.declare(cython.double, 8.0)
LEAST_CLEARANCE = cython.declare(cython.double, 4.0)
# Each of a line's first points must be this many pixels further from its own node than the one before.
LEAVING = cython.declare(cython.double, 2.5)
# A line within this many pixels of a solid counts as entering it, since the real node's corners may be square.
TRESPASS = cython.declare(cython.double, 1.5)
# Sines of the flattest angle at which a line meets its target, 28 degrees, and leaves its source, 12 degrees.
STEEP_ARRIVAL = cython.declare(cython.double, 0.47)
STEEP_DEPARTURE = cython.declare(cython.double, 0.2)
# Pixels from a box's corner within which an arrow's tip touches both sides.
AT_CORNER = cython.declare(cython.double, 3.0)
# The strengths of contacts, where that of two lines is 1. An arrowhead or a label has only one point, and so must press
# harder than a line.
OF_HEAD = cython.declare(cython.double, 3.0)
OF_LABEL = cython.declare(cython.double, 2.0)
OF_CROSSED_LABEL = cython.declare(cython.double, 0.15)  # The label can move along its line instead.
OF_SOLID = cython.declare(cython.double, 6.0)
OF_ANGLE = cython.declare(cython.double, 12.0)


class EdgeInk(NamedTuple):
    """An edge as it will be drawn, in the flow axes. Sizes are from its middle outward."""

    source: int
    target: int
    half_stroke: float
    half_head: float
    label_point: int | None
    """The point of its strand on which its label rides."""
    half_label: XY


class Solid(NamedTuple):
    """A node or a caption, as a box with round corners."""

    x: float
    y: float
    half_x: float
    half_y: float
    corner: float
    is_exact: bool
    """Whether that box is the true outline, so that ends can slide along it.

    A diamond or a triangle only lies within it.
    """


class Pressure:
    """`_aside` and `_outside` leave the direction of their contact in `normal_x` and `normal_y`."""

    def __init__(self, strands: Strands, inks: list[EdgeInk], solids: list[Solid], white: float) -> None:
        """`white` is the paper that is wanted between two lines."""
        self.strands, self.white = strands, white
        self.normal_x = self.normal_y = self.share = 0.0
        self.held = HELD
        points = strands.points
        self.force_x, self.force_y, self.firmness = filled_floats(points), filled_floats(points), filled_floats(points)
        self.half, self.label_x, self.label_y = filled_floats(points), filled_floats(points), filled_floats(points)
        self.label_at = filled_ints(strands.count, NONE)
        for strand in range(strands.count):
            ink, start, end = inks[strand], strands.first[strand], strands.first[strand + 1]
            for point in range(start, end):
                self.half[point] = ink.half_stroke
            self.half[end - 2] = ink.half_head
            if ink.label_point is not None:
                at: Int = start + ink.label_point
                self.label_at[strand] = at
                self.label_x[at], self.label_y[at] = ink.half_label
        self.source, self.target = ints([ink.source for ink in inks]), ints([ink.target for ink in inks])
        self.solid_x, self.solid_y = floats([s.x for s in solids]), floats([s.y for s in solids])
        self.reach_x, self.reach_y = floats([s.half_x for s in solids]), floats([s.half_y for s in solids])
        self.corner, self.is_exact = floats([s.corner for s in solids]), ints([s.is_exact for s in solids])
        self.partner = filled_ints(PARTNERS * points, NONE)
        self.side, self.slack = filled_floats(PARTNERS * points), filled_floats(PARTNERS * points)
        self.near_solid, self.clearance = filled_ints(SOLIDS * points, NONE), filled_floats(SOLIDS * points)

    def find_contacts(self) -> Int:
        """Each point notes what is near, and on which side, so that it is pushed back if it slips through."""
        for point in range(self.strands.points):
            self._find_partners(point)
        for strand in range(self.strands.count):
            self._find_solids(strand)
        return 0

    def _find_partners(self, point: Int) -> Int:
        strands = self.strands
        for slot in range(PARTNERS * point, PARTNERS * (point + 1)):
            self.partner[slot], self.slack[slot] = NONE, LOOKAHEAD
        has_label: cython.bint = self.label_x[point] > 0
        own = max(self.half[point], self.label_x[point] + self.label_y[point])
        for i in range(strands.gather(strands.x[point], strands.y[point], own + self.white + WIDEST_HALF + LOOKAHEAD)):
            segment = strands.found[i]
            if strands.owner[segment] == strands.owner[point]:
                continue
            aside = self._aside(point, segment)
            if not -0.25 <= self.share <= 1.25:
                continue
            slack = abs(aside) - self._need(point, segment)
            if slack > LOOKAHEAD:
                continue
            if not has_label and self._alignment(point, segment) == 0:
                if not self._is_head(point):
                    continue
                # A line across an arrowhead has to give way behind it, since the node is in front.
                aside = self._aside(point + 1, segment)
            self._keep(point, segment, slack, 1.0 if aside > 0 else -1.0)
        return 0

    def _keep(self, point: Int, segment: Int, slack: float, side: float) -> Int:
        """Tracks a segment in place of another one of its strand, or else of the furthest partner, if it is nearer."""
        chosen: Int = PARTNERS * point
        for slot in range(PARTNERS * point, PARTNERS * (point + 1)):
            if self.partner[slot] != NONE and self.strands.owner[self.partner[slot]] == self.strands.owner[segment]:
                chosen = slot
                break
            if self.slack[slot] > self.slack[chosen]:
                chosen = slot
        if slack < self.slack[chosen]:
            self.partner[chosen], self.slack[chosen], self.side[chosen] = segment, slack, side
        return 0

    def _find_solids(self, strand: Int) -> Int:
        strands = self.strands
        start, end = strands.first[strand], strands.first[strand + 1]
        left = right = strands.x[start]
        top = bottom = strands.y[start]
        margin = 0.0
        for point in range(start, end):
            left, right = min(left, strands.x[point]), max(right, strands.x[point])
            top, bottom = min(top, strands.y[point]), max(bottom, strands.y[point])
            margin = max(margin, self.label_x[point] + self.label_y[point])
            self.near_solid[SOLIDS * point] = self.near_solid[SOLIDS * point + 1] = NONE
        margin += CLEARANCE + 3 * LOOKAHEAD
        for solid in range(len(self.solid_x)):
            x, y = self.solid_x[solid], self.solid_y[solid]
            reach_x, reach_y = self.reach_x[solid] + margin, self.reach_y[solid] + margin
            if not (left - reach_x < x < right + reach_x and top - reach_y < y < bottom + reach_y):
                continue
            # A line's end is held where it meets a diamond or a triangle, which lies within the solid.
            first = start + (HELD if solid == self.source[strand] and not self.is_exact[solid] else 1)
            last = end - (HELD if solid == self.target[strand] and not self.is_exact[solid] else 1)
            for point in range(first, last):
                if abs(strands.x[point] - x) > reach_x or abs(strands.y[point] - y) > reach_y:
                    continue
                distance = self._outside(point, solid)
                slot: Int = SOLIDS * point
                if self.near_solid[slot] != NONE:
                    further = self._outside(point, self.near_solid[slot])
                    if self.near_solid[slot + 1] == NONE or self._outside(point, self.near_solid[slot + 1]) > further:
                        slot += 1
                if self.near_solid[slot] != NONE and self._outside(point, self.near_solid[slot]) < distance:
                    continue
                wanted = self.half[point] + max(LEAST_CLEARANCE, min(CLEARANCE, distance - self.half[point]))
                # Near its own ends a line is near their nodes.
                if solid == self.source[strand] and point - start < 3:
                    wanted = min(wanted, LEAVING * (point - start))
                if solid == self.target[strand] and end - 1 - point < 3:
                    wanted = min(wanted, LEAVING * (end - 1 - point))
                self.near_solid[slot], self.clearance[slot] = solid, wanted
        return 0

    def add_forces(self) -> Int:
        """Sets `force_x`, `force_y`, and in `firmness` how fast the force on a point changes as it moves."""
        strands = self.strands
        for point in range(strands.points):
            self.force_x[point] = self.force_y[point] = self.firmness[point] = 0.0
        for point in range(strands.points):
            for slot in range(PARTNERS * point, PARTNERS * (point + 1)):
                if self.partner[slot] != NONE:
                    self._part_lines(point, slot)
            for slot in range(SOLIDS * point, SOLIDS * (point + 1)):
                if self.near_solid[slot] != NONE:
                    self._clear_solid(point, slot)
        for strand in range(strands.count):
            start, end = strands.first[strand], strands.first[strand + 1] - 1
            self._steepen(start, start + 1, self.source[strand], STEEP_DEPARTURE)
            self._steepen(end, end - 1, self.target[strand], STEEP_ARRIVAL)
        return 0

    def _part_lines(self, point: Int, slot: Int) -> Int:
        strands, segment = self.strands, self.partner[slot]
        aside = self._aside(point, segment)
        # As the lines slide along each other, the contact moves on to the next segment.
        if self.share < 0 and segment > strands.first[strands.owner[segment]]:
            self.partner[slot] = segment - 1
        elif self.share > 1 and segment < strands.first[strands.owner[segment] + 1] - 2:
            self.partner[slot] = segment + 1
        depth = self._need(point, segment) - self.side[slot] * aside
        if depth < -CUSHION or not -0.5 <= self.share <= 1.5:
            return 0
        if self.label_x[point] > 0:
            weight = OF_LABEL if self._alignment(point, segment) > 0 else OF_CROSSED_LABEL
        else:
            weight = OF_HEAD if self._is_head(point) else self._alignment(point, segment)
        share, depth = min(max(self.share, 0.0), 1.0), self.side[slot] * max(depth, 0.0)
        self._push(point, depth, weight)
        self._push(segment, -depth, weight * (1 - share))
        self._push(segment + 1, -depth, weight * share)
        return 0

    def _clear_solid(self, point: Int, slot: Int) -> Int:
        distance = self._outside(point, self.near_solid[slot])
        of_label = abs(self.normal_x) * self.label_x[point] + abs(self.normal_y) * self.label_y[point]
        depth = max(self.clearance[slot], of_label) - distance
        if depth > -CUSHION:
            self._push(point, max(depth, 0.0), OF_SOLID)
        return 0

    def _steepen(self, end: Int, inner: Int, solid: Int, least: float) -> Int:
        """Turns the last segment toward the outline's normal, if its angle with the outline has a smaller sine."""
        if not self.is_exact[solid]:
            return 0
        if self.corner[solid] >= self.reach_x[solid]:
            self._outside(end, solid)
            return self._lean(end, inner, self.normal_x, self.normal_y, least)
        x, y = self.strands.x[end] - self.solid_x[solid], self.strands.y[end] - self.solid_y[solid]
        to_side, to_top = self.reach_x[solid] - abs(x), self.reach_y[solid] - abs(y)
        # At a corner the eye may go by either side, so an arrow has to meet both steeply.
        at_corner = AT_CORNER if least == STEEP_ARRIVAL else 0.0
        if to_side < max(to_top, at_corner):
            self._lean(end, inner, 1.0 if x > 0 else -1.0, 0.0, least)
        if to_top <= max(to_side, at_corner):
            self._lean(end, inner, 0.0, 1.0 if y > 0 else -1.0, least)
        return 0

    def _lean(self, end: Int, inner: Int, out_x: float, out_y: float, least: float) -> Int:
        x, y = self.strands.x[inner] - self.strands.x[end], self.strands.y[inner] - self.strands.y[end]
        lean = least if y * out_x - x * out_y > 0 else -least
        cosine = sqrt(1 - least * least)
        self.normal_x, self.normal_y = cosine * out_x + lean * out_y, cosine * out_y - lean * out_x
        depth = -(x * self.normal_x + y * self.normal_y)
        if depth > -CUSHION:
            self._push(inner, max(depth, 0.0), OF_ANGLE)
            self._push(end, -max(depth, 0.0), OF_ANGLE)
        return 0

    def _push(self, point: Int, depth: float, weight: float) -> Int:
        self.force_x[point] += weight * depth * self.normal_x
        self.force_y[point] += weight * depth * self.normal_y
        self.firmness[point] += weight
        return 0

    def seat(self, point: Int, solid: Int) -> Int:
        """Puts an end back on its node's outline."""
        distance = self._outside(point, solid)
        self.strands.x[point] -= distance * self.normal_x
        self.strands.y[point] -= distance * self.normal_y
        return 0

    def count_trespasses(self, counts: Ints) -> Int:
        """Counts for each strand how often it enters a solid. Each segment is tried at four points."""
        strands = self.strands
        for strand in range(strands.count):
            counts[strand] = 0
            for slot in range(SOLIDS * strands.first[strand], SOLIDS * strands.first[strand + 1]):
                point, solid = slot // SOLIDS, self.near_solid[slot]
                if solid == NONE:
                    continue
                if solid == self.source[strand] or solid == self.target[strand]:
                    counts[strand] += self._outside(point, solid) < TRESPASS / 2
                    continue
                for quarter in range(-2, 3):
                    other = point + 1 if quarter > 0 else point - 1
                    x = strands.x[point] + abs(quarter) / 4 * (strands.x[other] - strands.x[point])
                    y = strands.y[point] + abs(quarter) / 4 * (strands.y[other] - strands.y[point])
                    counts[strand] += self._distance(x, y, solid) < TRESPASS
        return 0

    def _is_head(self, point: Int) -> bool:
        """Tells whether the broad end of an arrowhead is at this point."""
        return point == self.strands.first[self.strands.owner[point] + 1] - 2

    def _alignment(self, point: Int, segment: Int) -> float:
        """Gives a number from 0 where the lines plainly cross, to 1 where they run side by side."""
        strands = self.strands
        strand = strands.owner[point]
        before, after = max(point - 1, strands.first[strand]), min(point + 1, strands.first[strand + 1] - 1)
        own_x, own_y = strands.x[after] - strands.x[before], strands.y[after] - strands.y[before]
        x, y = strands.x[segment + 1] - strands.x[segment], strands.y[segment + 1] - strands.y[segment]
        along = own_x * x + own_y * y
        squared_cosine = along * along / max((own_x * own_x + own_y * own_y) * (x * x + y * y), 1e-12)
        return min(max((squared_cosine - CROSSING) / (PARALLEL - CROSSING), 0.0), 1.0)

    def _need(self, point: Int, segment: Int) -> float:
        """Gives the distance that is wanted between a point and a segment. `_aside` must have been called for them."""
        share = min(max(self.share, 0.0), 1.0)
        of_label = abs(self.normal_x) * self.label_x[point] + abs(self.normal_y) * self.label_y[point]
        of_other = self.half[segment] * (1 - share) + self.half[segment + 1] * share
        other = self.label_at[self.strands.owner[segment]]
        if of_label > 0 and other != NONE and self._are_abreast(point, other):
            of_other = abs(self.normal_x) * self.label_x[other] + abs(self.normal_y) * self.label_y[other]
        return max(self.half[point] + self.white, of_label) + of_other

    def _are_abreast(self, one: Int, other: Int) -> bool:
        """Tells whether two labels would meet if their lines came together."""
        x, y = self.strands.x[other] - self.strands.x[one], self.strands.y[other] - self.strands.y[one]
        half_x, half_y = self.label_x[one] + self.label_x[other], self.label_y[one] + self.label_y[other]
        along_x, along_y = self.normal_y, -self.normal_x
        is_near: cython.bint = abs(x) < half_x + CUSHION and abs(y) < half_y + CUSHION
        return is_near and abs(x * along_x + y * along_y) < abs(along_x) * half_x + abs(along_y) * half_y

    def _aside(self, point: Int, segment: Int) -> float:
        """Gives a point's signed distance from a segment's line, and leaves in `share` how far along the
        segment it is.
        """
        strands = self.strands
        x, y = strands.x[point] - strands.x[segment], strands.y[point] - strands.y[segment]
        run_x, run_y = strands.x[segment + 1] - strands.x[segment], strands.y[segment + 1] - strands.y[segment]
        scale = 1 / max(sqrt(run_x * run_x + run_y * run_y), 1e-6)
        self.share = (x * run_x + y * run_y) * scale * scale
        self.normal_x, self.normal_y = -run_y * scale, run_x * scale
        return x * self.normal_x + y * self.normal_y

    def _outside(self, point: Int, solid: Int) -> float:
        return self._distance(self.strands.x[point], self.strands.y[point], solid)

    def _distance(self, x: float, y: float, solid: Int) -> float:
        """Gives the distance from a box with round corners, which is negative within it. A circle is such a box too."""
        x, y = x - self.solid_x[solid], y - self.solid_y[solid]
        corner = self.corner[solid]
        past_x, past_y = abs(x) - self.reach_x[solid] + corner, abs(y) - self.reach_y[solid] + corner
        out_x: float
        out_y: float
        if past_x > 0 and past_y > 0:
            distance = sqrt(past_x * past_x + past_y * past_y)
            out_x, out_y = past_x / distance, past_y / distance
        elif past_x > past_y:
            distance, out_x, out_y = past_x, 1.0, 0.0
        else:
            distance, out_x, out_y = past_y, 0.0, 1.0
        self.normal_x, self.normal_y = out_x if x > 0 else -out_x, out_y if y > 0 else -out_y
        return distance - corner
