"""Routes as strings of points, with a hash of their short segments that is rebuilt whenever the points have moved."""

from __future__ import annotations

from itertools import accumulate

import cython

from pmviz.native import filled_ints, floats, ints

if not cython.compiled:
    from pmviz.native import Int, Ints

NONE = cython.declare(cython.longlong, -1)
# A cell's side is this many segments long, since most searches reach about that far.
CELL = cython.declare(cython.double, 2.4)
# This is added to a column's number, so that it is not negative. No coordinate is that far out.
ORIGIN = cython.declare(cython.double, 1e8)
# The cells of two adjacent rows are numbered this far apart. Cells share the entries of a hash table.
ROW_STRIDE = cython.declare(cython.longlong, 1_000_003)


class Strands:
    """Points are numbered along each strand in turn. A segment has the number of its first point."""

    def __init__(self, lines: list[tuple[list[float], list[float]]], step: float) -> None:
        """`step` is about the length of a segment."""
        self.cells_a_pixel = 1 / (CELL * step)
        self.count = len(lines)
        self.x, self.y = floats([x for xs, _ in lines for x in xs]), floats([y for _, ys in lines for y in ys])
        self.points = len(self.x)
        self.owner = ints([strand for strand, (xs, _) in enumerate(lines) for _ in xs])
        self.first = ints(accumulate([len(xs) for xs, _ in lines], initial=0))
        self.found = filled_ints(self.points)
        self.cell_head = filled_ints(2 ** (len(self.x).bit_length() + 1))
        self.next_in_cell, self.cell_of = filled_ints(self.points), filled_ints(self.points)
        self.longest = 0.0

    def line(self, strand: Int) -> tuple[list[float], list[float]]:
        xs, ys = [], []
        for point in range(self.first[strand], self.first[strand + 1]):
            xs.append(self.x[point])
            ys.append(self.y[point])
        return xs, ys

    def through_box(self, x: float, y: float, half_x: float, half_y: float) -> set[int]:
        """Gives the strands that pass through the box with this centre."""
        passing = set()
        for i in range(self.gather(x, y, max(half_x, half_y))):
            segment = self.found[i]
            run_x, run_y = (self.x[segment + 1] - self.x[segment]) / 2, (self.y[segment + 1] - self.y[segment]) / 2
            off_x, off_y = self.x[segment] + run_x - x, self.y[segment] + run_y - y
            # They are apart exactly if that shows along a side of the box, or square to the segment.
            is_level: cython.bint = abs(off_x) < half_x + abs(run_x) and abs(off_y) < half_y + abs(run_y)
            if is_level and abs(off_x * run_y - off_y * run_x) < half_x * abs(run_y) + half_y * abs(run_x):
                passing.add(self.owner[segment])
        return passing

    def index(self) -> Int:
        """Files each segment under the cell of its middle."""
        for cell in range(len(self.cell_head)):
            self.cell_head[cell] = NONE
        self.longest = 0.0
        for strand in range(self.count):
            for segment in range(self.first[strand], self.first[strand + 1] - 1):
                x0, y0, x1, y1 = self.x[segment], self.y[segment], self.x[segment + 1], self.y[segment + 1]
                self.cell_of[segment] = self._cell(self._column((x0 + x1) / 2), self._column((y0 + y1) / 2))
                entry = self.cell_of[segment] & (len(self.cell_head) - 1)
                self.next_in_cell[segment], self.cell_head[entry] = self.cell_head[entry], segment
                self.longest = max(self.longest, abs(x1 - x0), abs(y1 - y0))
        return 0

    def gather(self, x: float, y: float, reach: float) -> Int:
        """Puts the segments within reach into `found`, with a few more, and gives their number."""
        reach += self.longest / 2
        count: Int = 0
        for column in range(self._column(x - reach), self._column(x + reach) + 1):
            for row in range(self._column(y - reach), self._column(y + reach) + 1):
                cell = self._cell(column, row)
                segment = self.cell_head[cell & (len(self.cell_head) - 1)]
                while segment != NONE:
                    middle_x, middle_y = (
                        (self.x[segment] + self.x[segment + 1]) / 2,
                        (self.y[segment] + self.y[segment + 1]) / 2,
                    )
                    is_near: cython.bint = abs(middle_x - x) <= reach and abs(middle_y - y) <= reach
                    if self.cell_of[segment] == cell and is_near:
                        self.found[count] = segment
                        count += 1
                    segment = self.next_in_cell[segment]
        return count

    def count_crossings(self, counts: Ints, wanted: Ints) -> Int:
        """Counts how often each of the wanted strands crosses another."""
        for strand in range(self.count):
            counts[strand] = 0
            if not wanted[strand]:
                continue
            for segment in range(self.first[strand], self.first[strand + 1] - 1):
                x0, y0, x1, y1 = self.x[segment], self.y[segment], self.x[segment + 1], self.y[segment + 1]
                for i in range(self.gather((x0 + x1) / 2, (y0 + y1) / 2, max(abs(x1 - x0), abs(y1 - y0)) / 2)):
                    if self.owner[self.found[i]] != strand and self._cross(segment, self.found[i]):
                        counts[strand] += 1
        return 0

    def _column(self, x: float) -> Int:
        return cython.cast(cython.longlong, x * self.cells_a_pixel + ORIGIN)

    def _cell(self, column: Int, row: Int) -> Int:
        return column + ROW_STRIDE * row

    def _cross(self, one: Int, other: Int) -> bool:
        parted: cython.bint = self._is_left(one, other) != self._is_left(one + 1, other)
        return parted and self._is_left(other, one) != self._is_left(other + 1, one)

    def _is_left(self, point: Int, segment: Int) -> bool:
        x, y = self.x[segment], self.y[segment]
        return (self.x[segment + 1] - x) * (self.y[point] - y) > (self.y[segment + 1] - y) * (self.x[point] - x)
