"""A kernel that finds where the ink of lines lies, with their widths."""

from __future__ import annotations

from itertools import accumulate, pairwise

import cython

from pmviz.geometry.contacts import BoxIndex
from pmviz.geometry.shapes import XY
from pmviz.native import floats, ints

if not cython.compiled:
    from math import sqrt

    from pmviz.native import Floats, Int, Ints

# Lines with fewer pixels of paper between them look like one.
PAPER = cython.declare(cython.double, 1.0)
# Two lines count as merged if they stay that close for more than RUN pixels, and for more than RUN_IN_WIDTHS times the
# sum of their widths.
RUN = cython.declare(cython.double, 24.0)
RUN_IN_WIDTHS = cython.declare(cython.double, 3.0)


@cython.final
@cython.cclass
class Strokes:
    grid: BoxIndex
    ends: Floats  # six numbers for each segment: x and y of both ends, and half its width at each end
    owner: Ints  # for each segment, the line that it belongs to
    first: Ints  # for each line, its first segment
    enters: float  # the shares of a segment's length between which `_clip` has left it
    leaves: float

    def __init__(self, lines: list[list[XY]], widths: list[float]) -> None:
        numbers: list[float] = []
        for line, width in zip(lines, widths, strict=True):
            for start, end in pairwise(line):
                numbers += *start, *end, width / 2, width / 2
        self.ends, self.grid = floats(numbers), BoxIndex(floats(numbers), 2.0)
        self.owner = ints([number for number, line in enumerate(lines) for _ in line[1:]])
        self.first = ints(accumulate([len(line) - 1 for line in lines], initial=0))

    def near(self, x: float, y: float, reach: float) -> list[tuple[int, XY, XY, float]]:
        """The segments that may have ink within reach of a point, each as its line, its two ends and half its width."""
        found = []
        for segment in self.grid.near_segment(x, y, x, y, reach):
            at: Int = 6 * segment
            self.enters, self.leaves = 0.0, 1.0
            x0, y0, x1, y1, half = (
                self.ends[at],
                self.ends[at + 1],
                self.ends[at + 2],
                self.ends[at + 3],
                self.ends[at + 4],
            )
            if self._clip(x0 - x, x1 - x0, reach + half) and self._clip(y0 - y, y1 - y0, reach + half):
                found.append((self.owner[at // 6], (x0, y0), (x1, y1), half))
        return found

    def runs_beside_another(self, line: Int, exempt: set[int]) -> bool:
        runs: dict[int, tuple[float, float]] = {}  # for each other line, where along this one they last met and parted
        walked = 0.0
        for segment in range(self.first[line], self.first[line + 1]):
            at: Int = 6 * segment
            x, y, half = self.ends[at], self.ends[at + 1], self.ends[at + 4]
            run_x, run_y = self.ends[at + 2] - x, self.ends[at + 3] - y
            length: float = sqrt(run_x * run_x + run_y * run_y)
            stretches = []
            for near in self.grid.near_segment(x, y, x + run_x, y + run_y, half + PAPER):
                other: Int = near
                if self.owner[other] != line and self._meet(x, y, run_x, run_y, half + PAPER, other):
                    least = max(RUN, RUN_IN_WIDTHS * 2 * (half + self.ends[6 * other + 4]))
                    stretches.append(
                        (walked + length * self.enters, walked + length * self.leaves, self.owner[other], least)
                    )
            for start, end, owner, longest in sorted(stretches):
                met, parted = runs.get(owner, (start, start))
                met, parted = runs[owner] = (start, end) if start > parted + 0.1 else (met, max(parted, end))
                if parted - met > longest and owner not in exempt:
                    return True
            walked += length
        return False

    @cython.cfunc
    def _meet(self, x: float, y: float, run_x: float, run_y: float, reach: float, other: Int) -> cython.bint:
        """Whether a segment comes within reach of another's ink, which is taken for a rectangle."""
        at: Int = 6 * other
        half_x, half_y = (self.ends[at + 2] - self.ends[at]) / 2, (self.ends[at + 3] - self.ends[at + 1]) / 2
        half_length: float = max(sqrt(half_x * half_x + half_y * half_y), 1e-9)
        along_x, along_y = half_x / half_length, half_y / half_length
        x, y = x - self.ends[at] - half_x, y - self.ends[at + 1] - half_y
        self.enters, self.leaves = 0.0, 1.0
        reach += self.ends[at + 4]
        if not self._clip(y * along_x - x * along_y, run_y * along_x - run_x * along_y, reach):
            return False
        return self._clip(x * along_x + y * along_y, run_x * along_x + run_y * along_y, half_length + reach / 2)

    @cython.cfunc
    def _clip(self, start: float, step: float, reach: float) -> cython.bint:
        """Keeps the part of a segment that lies within reach of zero on one axis, and says whether any is left."""
        if step == 0:
            return abs(start) <= reach
        one, other = (-reach - start) / step, (reach - start) / step
        self.enters, self.leaves = max(self.enters, min(one, other)), min(self.leaves, max(one, other))
        return self.enters <= self.leaves
