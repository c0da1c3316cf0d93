"""From a Bézier line to evenly spaced points, and back.

Source: the fit of a piece between two given tangents is that of Schneider, "An algorithm for automatically fitting
digitized curves" (Graphics Gems, 1990).
"""

from __future__ import annotations

import cython

from pmviz.geometry.shapes import XY
from pmviz.native import filled_floats, floats

if not cython.compiled:
    from math import sqrt

    from pmviz.native import Floats, Int

# A curve is measured by chords of this many pixels, which lie within a tenth of a pixel of the tightest curve.
CHORD = cython.declare(cython.double, 3.0)
# Pixels by which a fitted piece may miss a point, which no eye resolves.
TOLERANCE = cython.declare(cython.double, 0.25)


def points_along(bezier: list[XY], step: float) -> tuple[list[float], list[float]]:
    """Gives the x and the y of at least four points, about `step` apart, from one end to the other."""
    fine_x, fine_y = _flattened(floats([point[0] for point in bezier]), floats([point[1] for point in bezier]))
    x: Floats = floats(fine_x)
    y: Floats = floats(fine_y)
    walked: Floats = _distances(x, y)
    last: Int = len(x) - 1
    parts: Int = max(3, int(walked[last] / step + 0.5))
    xs, ys = [x[0]], [y[0]]
    at: Int = 1
    for part in range(1, parts):
        goal = walked[last] * part / parts
        while at < last and walked[at] < goal:
            at += 1
        share = (goal - walked[at - 1]) / max(walked[at] - walked[at - 1], 1e-9)
        xs.append(x[at - 1] + share * (x[at] - x[at - 1]))
        ys.append(y[at - 1] + share * (y[at] - y[at - 1]))
    return [*xs, x[last]], [*ys, y[last]]


def _flattened(x: Floats, y: Floats) -> tuple[list[float], list[float]]:
    xs, ys = [x[0]], [y[0]]
    for i in range(0, len(x) - 3, 3):
        around = 0.0
        for j in range(i, i + 3):
            around += _length(x[j + 1] - x[j], y[j + 1] - y[j])
        chord = _length(x[i + 3] - x[i], y[i + 3] - y[i])
        parts: Int = 1 if around - chord < 1e-3 else int(around / CHORD) + 2
        for part in range(1, parts + 1):
            t: float = part / parts
            xs.append(_cubic(x[i], x[i + 1], x[i + 2], x[i + 3], t))
            ys.append(_cubic(y[i], y[i + 1], y[i + 2], y[i + 3], t))
    return xs, ys


@cython.cfunc
def _distances(x: Floats, y: Floats) -> Floats:
    """Gives the distance along the line from the first point to each."""
    walked: Floats = filled_floats(len(x))
    for i in range(1, len(x)):
        walked[i] = walked[i - 1] + _length(x[i] - x[i - 1], y[i] - y[i - 1])
    return walked


@cython.cfunc
@cython.inline
def _length(x: float, y: float) -> float:
    return sqrt(x * x + y * y)


@cython.cfunc
@cython.inline
def _cubic(a: float, b: float, c: float, d: float, t: float) -> float:
    s = 1 - t
    return s * s * s * a + 3 * s * s * t * b + 3 * s * t * t * c + t * t * t * d


def bezier_through(xs: list[float], ys: list[float]) -> list[XY]:
    """Fits a smooth line of few pieces. Each piece is as long as it can be and still pass all its points."""
    fit = _BezierFit(xs, ys)
    bezier = [(xs[0], ys[0])]
    start: Int = 0
    while start < len(xs) - 1:
        end: Int = start + 1
        while end < len(xs) - 1 and fit.passes(start, end + 1):
            end += 1
        bezier += fit.piece(start, end)
        start = end
    return bezier


@cython.final
@cython.cclass
class _BezierFit:
    x: Floats
    y: Floats
    walked: Floats
    heading_x: Floats
    heading_y: Floats
    lead: float  # the length of the piece's first handle
    tail: float

    def __init__(self, xs: list[float], ys: list[float]) -> None:
        self.x, self.y = floats(xs), floats(ys)
        self.walked = _distances(self.x, self.y)
        count: Int = len(xs)
        self.heading_x, self.heading_y = filled_floats(count), filled_floats(count)
        for i in range(count):
            before, after = max(i - 1, 0), min(i + 1, count - 1)
            x, y = self.x[after] - self.x[before], self.y[after] - self.y[before]
            length = max(_length(x, y), 1e-9)
            self.heading_x[i], self.heading_y[i] = x / length, y / length

    def piece(self, start: Int, end: Int) -> list[XY]:
        """Gives the two control points and the end of the piece between two points."""
        self._fit_handles(start, end)
        return [
            (self.x[start] + self.lead * self.heading_x[start], self.y[start] + self.lead * self.heading_y[start]),
            (self.x[end] - self.tail * self.heading_x[end], self.y[end] - self.tail * self.heading_y[end]),
            (self.x[end], self.y[end]),
        ]

    @cython.cfunc
    def passes(self, start: Int, end: Int) -> bool:
        self._fit_handles(start, end)
        x0, y0, x3, y3 = self.x[start], self.y[start], self.x[end], self.y[end]
        x1, y1 = x0 + self.lead * self.heading_x[start], y0 + self.lead * self.heading_y[start]
        x2, y2 = x3 - self.tail * self.heading_x[end], y3 - self.tail * self.heading_y[end]
        for i in range(start + 1, end):
            t = self._share(i, start, end)
            off_x, off_y = _cubic(x0, x1, x2, x3, t) - self.x[i], _cubic(y0, y1, y2, y3, t) - self.y[i]
            aside = off_x * self.heading_y[i] - off_y * self.heading_x[i]
            # Running a little ahead of a point does not miss it.
            if abs(aside) > TOLERANCE or _length(off_x, off_y) > CHORD:
                return False
        return True

    @cython.cfunc
    def _share(self, i: Int, start: Int, end: Int) -> float:
        return (self.walked[i] - self.walked[start]) / max(self.walked[end] - self.walked[start], 1e-9)

    @cython.cfunc
    def _fit_handles(self, start: Int, end: Int) -> Int:
        """Finds the lengths of a piece's two handles by least squares. If that fails, each is a third of the piece."""
        length = self.walked[end] - self.walked[start]
        agreement = self.heading_x[start] * self.heading_x[end] + self.heading_y[start] * self.heading_y[end]
        leads = mixed = tails = for_lead = for_tail = 0.0
        for i in range(start + 1, end):
            t = self._share(i, start, end)
            of_lead, of_tail = _cubic(0, 1, 0, 0, t), -_cubic(0, 0, 1, 0, t)
            left_x = self.x[i] - _cubic(self.x[start], self.x[start], self.x[end], self.x[end], t)
            left_y = self.y[i] - _cubic(self.y[start], self.y[start], self.y[end], self.y[end], t)
            leads += of_lead * of_lead
            mixed += of_lead * of_tail * agreement
            tails += of_tail * of_tail
            for_lead += of_lead * (left_x * self.heading_x[start] + left_y * self.heading_y[start])
            for_tail += of_tail * (left_x * self.heading_x[end] + left_y * self.heading_y[end])
        self.lead = self.tail = length / 3
        determinant = leads * tails - mixed * mixed
        if end - start > 2 and determinant > 1e-9:
            lead = (for_lead * tails - for_tail * mixed) / determinant
            tail = (for_tail * leads - for_lead * mixed) / determinant
            if min(lead, tail) > length / 10 and lead + tail < length:
                self.lead, self.tail = lead, tail
        return 0
