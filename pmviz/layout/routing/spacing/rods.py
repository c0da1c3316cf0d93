"""Lets each strand give way to its pressure as an elastic rod does, whose shape at rest is the route that it had.

So a line moves smoothly and no further than it must, and one that nothing presses on stays exactly as it was.
"""

from __future__ import annotations

import cython

from pmviz.native import filled_floats, filled_ints, floats

if not cython.compiled:
    from pmviz.layout.routing.spacing.pressure import Pressure
    from pmviz.layout.routing.spacing.strands import Strands
    from pmviz.native import Floats, Int, Ints

# A rod resists bending, stretching and shifting with these strengths, where a contact of two lines is 1. With points 10
# px apart, a bend then spreads over about 35 px, and a shift dies away over about 150.
BENDING = cython.declare(cython.double, 3.0)
STRETCHING = cython.declare(cython.double, 0.25)
SHIFTING = cython.declare(cython.double, 0.001)
# This strength holds an end that cannot slide, and is far above any pressure.
HOLDING = cython.declare(cython.double, 1e6)
# Both points of a contact move, so each one's step is divided by this.
DAMPING = cython.declare(cython.double, 1.5)
# This damps a point with no contact. Without it, a rod would spring all the way back as soon as it is free.
INERTIA = cython.declare(cython.double, 0.02)
# The share of its last step that a point takes again. Pressure then passes quickly through a wide bundle.
MOMENTUM = cython.declare(cython.double, 0.8)
# A point moves at most this many pixels in a step, so that it cannot jump over another line.
LONGEST_STEP = cython.declare(cython.double, 1.5)
# All is at rest when no point steps further than this many pixels.
SETTLED = cython.declare(cython.double, 0.03)
# Steps between two searches for contacts.
STEPS_A_ROUND = cython.declare(cython.longlong, 12)


def relax(
    strands: Strands, pressure: Pressure, stiffness: list[float], bending: list[float], rounds: Int
) -> list[float]:
    """Lets the strands give way, and gives how far each has moved at most.

    A strand whose `stiffness` is 0 stays fixed, and `bending` is a factor on its resistance to bending. A strand that
    gains a crossing or enters a node in a round is put back, so neither fault ever increases.
    """
    rods = _Rods(strands, pressure, stiffness, bending)
    strands.index()
    for number in range(rounds):
        pressure.find_contacts()
        if number == 0:
            rods.note_faults()
        rods.keep()
        furthest = 0.0
        for _ in range(STEPS_A_ROUND):
            furthest = rods.step()
            if furthest < SETTLED:
                break
        if furthest == 0:
            break
        rods.undo_faults()
        if furthest < SETTLED:
            break
    return [rods.moved(strand) for strand in range(strands.count)]


@cython.final
@cython.cclass
class _Rods:
    strands: Strands
    pressure: Pressure
    stiffness: Floats
    bending: Floats
    rest_x: Floats
    rest_y: Floats
    kept_x: Floats
    kept_y: Floats
    step_x: Floats
    step_y: Floats
    is_bent: Ints
    given_crossings: Ints  # the faults that each strand came with
    given_trespasses: Ints
    crossings: Ints
    trespasses: Ints
    # A symmetric matrix with five diagonals: the middle one and the two above it.
    diagonal: Floats
    above: Floats
    two_above: Floats

    def __init__(self, strands: Strands, pressure: Pressure, stiffness: list[float], bending: list[float]) -> None:
        self.strands, self.pressure, self.stiffness = strands, pressure, floats(stiffness)
        self.bending = floats(bending)
        count = strands.points
        self.rest_x, self.rest_y = filled_floats(count), filled_floats(count)
        for point in range(count):
            self.rest_x[point], self.rest_y[point] = strands.x[point], strands.y[point]
        self.kept_x, self.kept_y = filled_floats(count), filled_floats(count)
        self.step_x, self.step_y = filled_floats(count), filled_floats(count)
        self.diagonal, self.above, self.two_above = filled_floats(count), filled_floats(count), filled_floats(count)
        self.is_bent = filled_ints(strands.count)
        self.given_crossings, self.crossings = filled_ints(strands.count), filled_ints(strands.count)
        self.given_trespasses, self.trespasses = filled_ints(strands.count), filled_ints(strands.count)

    @cython.cfunc
    def moved(self, strand: Int) -> float:
        strands = self.strands
        furthest: float = 0.0
        for point in range(strands.first[strand], strands.first[strand + 1]):
            furthest = max(
                furthest, abs(strands.x[point] - self.rest_x[point]), abs(strands.y[point] - self.rest_y[point])
            )
        return furthest

    @cython.cfunc
    def keep(self) -> Int:
        for point in range(self.strands.points):
            self.kept_x[point], self.kept_y[point] = self.strands.x[point], self.strands.y[point]
        return 0

    @cython.cfunc
    def note_faults(self) -> Int:
        self.strands.count_crossings(self.given_crossings, filled_ints(self.strands.count, 1))
        self.pressure.count_trespasses(self.given_trespasses)
        return 0

    @cython.cfunc
    def undo_faults(self) -> Int:
        """Puts back the strands that have gained a fault. That can make one cross another, which then goes back too."""
        strands = self.strands
        has_changed = True
        while has_changed:
            has_changed = False
            strands.index()
            strands.count_crossings(self.crossings, self.is_bent)
            self.pressure.count_trespasses(self.trespasses)
            for strand in range(strands.count):
                crosses_more: cython.bint = self.crossings[strand] > self.given_crossings[strand]
                if crosses_more or self.trespasses[strand] > self.given_trespasses[strand]:
                    for point in range(strands.first[strand], strands.first[strand + 1]):
                        if strands.x[point] != self.kept_x[point] or strands.y[point] != self.kept_y[point]:
                            has_changed = True
                        strands.x[point], strands.y[point] = self.kept_x[point], self.kept_y[point]
                        self.step_x[point] = self.step_y[point] = 0.0
        return 0

    @cython.cfunc
    def step(self) -> float:
        """Moves all strands once, and gives the longest step that any point took."""
        pressure, furthest = self.pressure, 0.0
        pressure.add_forces()
        for strand in range(self.strands.count):
            start, end = self.strands.first[strand], self.strands.first[strand + 1]
            for point in range(start, start if self.is_bent[strand] else end):
                if pressure.force_x[point] != 0 or pressure.force_y[point] != 0:
                    self.is_bent[strand] = 1
            if self.is_bent[strand] and self.stiffness[strand] > 0:
                self._add_elasticity(start, end, self.stiffness[strand], self.bending[strand])
                for i in range(min(pressure.held, end - start)):
                    self._hold(start + i, pressure.source[strand])
                    self._hold(end - 1 - i, pressure.target[strand])
                self._solve(start, end)
                furthest = max(furthest, self._move(strand, start, end))
        return furthest

    @cython.cfunc
    def _add_elasticity(self, start: Int, end: Int, stiffness: float, bending: float) -> Int:
        """Adds the rod's own forces, and fills the matrix with how all forces change as its points move."""
        for point in range(start, end):
            self.diagonal[point] = DAMPING * self.pressure.firmness[point] + INERTIA
            self.above[point] = self.two_above[point] = 0.0
        for point in range(start, end):
            self._add_spring(point, 1, 1.0, 0.0, 0.0, stiffness * SHIFTING)
            if point < end - 1:
                self._add_spring(point, 2, 1.0, -1.0, 0.0, stiffness * STRETCHING)
            if point < end - 2:
                self._add_spring(point, 3, 1.0, -2.0, 1.0, stiffness * bending * BENDING)
        return 0

    @cython.cfunc
    def _hold(self, point: Int, solid: Int) -> Int:
        if not self.pressure.is_exact[solid]:
            self._add_spring(point, 1, 1.0, 0.0, 0.0, HOLDING)
        return 0

    @cython.cfunc
    @cython.inline
    def _add_spring(self, point: Int, count: Int, a: float, b: float, c: float, strength: float) -> Int:
        """Adds a spring that resists a weighted sum of the shifts of `count` points in a row, with the weights a, b and
        c.
        """
        strands, pressure = self.strands, self.pressure
        x = y = 0.0
        for i in range(count):
            weight = a if i == 0 else b if i == 1 else c
            x += weight * (strands.x[point + i] - self.rest_x[point + i])
            y += weight * (strands.y[point + i] - self.rest_y[point + i])
        for i in range(count):
            weight = a if i == 0 else b if i == 1 else c
            pressure.force_x[point + i] -= strength * weight * x
            pressure.force_y[point + i] -= strength * weight * y
            self.diagonal[point + i] += strength * weight * weight
        self.above[point] += strength * a * b
        if count == 3:
            self.above[point + 1] += strength * b * c
            self.two_above[point] += strength * a * c
        return 0

    @cython.cfunc
    def _solve(self, start: Int, end: Int) -> Int:
        """Turns the forces into the moves that would balance them, by Gaussian elimination within the band."""
        pressure = self.pressure
        for point in range(start, end - 1):
            factor = self.above[point] / self.diagonal[point]
            self.diagonal[point + 1] -= factor * self.above[point]
            self.above[point + 1] -= factor * self.two_above[point]
            pressure.force_x[point + 1] -= factor * pressure.force_x[point]
            pressure.force_y[point + 1] -= factor * pressure.force_y[point]
            if point < end - 2:
                factor = self.two_above[point] / self.diagonal[point]
                self.diagonal[point + 2] -= factor * self.two_above[point]
                pressure.force_x[point + 2] -= factor * pressure.force_x[point]
                pressure.force_y[point + 2] -= factor * pressure.force_y[point]
        for point in range(end - 1, start - 1, -1):
            x, y = pressure.force_x[point], pressure.force_y[point]
            if point < end - 1:
                x -= self.above[point] * pressure.force_x[point + 1]
                y -= self.above[point] * pressure.force_y[point + 1]
            if point < end - 2:
                x -= self.two_above[point] * pressure.force_x[point + 2]
                y -= self.two_above[point] * pressure.force_y[point + 2]
            pressure.force_x[point], pressure.force_y[point] = x / self.diagonal[point], y / self.diagonal[point]
        return 0

    @cython.cfunc
    def _move(self, strand: Int, start: Int, end: Int) -> float:
        strands, pressure = self.strands, self.pressure
        agreement: float = 0.0
        longest: float = 0.0
        for point in range(start, end):
            agreement += pressure.force_x[point] * self.step_x[point] + pressure.force_y[point] * self.step_y[point]
        # A rod that has overshot starts afresh.
        momentum = MOMENTUM if agreement > 0 else 0.0
        for point in range(start, end):
            self.step_x[point] = pressure.force_x[point] + momentum * self.step_x[point]
            self.step_y[point] = pressure.force_y[point] + momentum * self.step_y[point]
            longest = max(longest, abs(self.step_x[point]), abs(self.step_y[point]))
        scale: float = LONGEST_STEP / max(longest, LONGEST_STEP)
        for point in range(start, end):
            self.step_x[point] *= scale
            self.step_y[point] *= scale
            strands.x[point] += self.step_x[point]
            strands.y[point] += self.step_y[point]
        self._seat(start, pressure.source[strand])
        self._seat(end - 1, pressure.target[strand])
        return longest * scale

    @cython.cfunc
    def _seat(self, point: Int, solid: Int) -> Int:
        """An end slides along its node's outline."""
        strands = self.strands
        x, y = strands.x[point], strands.y[point]
        if self.pressure.is_exact[solid]:
            self.pressure.seat(point, solid)
        self.step_x[point] += strands.x[point] - x
        self.step_y[point] += strands.y[point] - y
        return 0
