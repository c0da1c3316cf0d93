"""A kernel that finds what touches what in a drawing: lines with lines, and lines with nodes.

Candidates come from a `BoxIndex`, so the work grows with the segments and their contacts, not with all pairs. The
layout uses the same index to place labels and to route around nodes.
"""

from __future__ import annotations

import math
from itertools import accumulate, pairwise

import cython

from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, Box, corners, node_box, radius
from pmviz.native import filled_floats, filled_ints, floats, ints

if not cython.compiled:
    from pmviz.native import Floats, Int, Ints

# Pixels. Two meetings of lines that are this close count as one.
SAME_SPOT = cython.declare(cython.double, 2.0)
# Pixels on either side of a node's outline that count as the outline.
OUTLINE = cython.declare(cython.double, 1.0)
# Two lines look like one if they are closer than the gap and parallel within the slope for longer than the run. The gap
# and the run are in pixels.
OVERLAP_GAP = cython.declare(cython.double, 0.75)
OVERLAP_SLOPE = cython.declare(cython.double, 0.005)
OVERLAP_RUN = cython.declare(cython.double, 20.0)
TINY = cython.declare(cython.double, 1e-9)

# The most cells that an index has for each item, which bounds its memory.
_CELLS_AN_ITEM = 8
# Entries in the index of segments. Finer cells make queries quicker, and this many take 32 MB.
_ENTRIES_WANTED = 4_000_000


@cython.final
@cython.cclass
class BoxIndex:
    """A uniform grid that finds the items near a box or a segment.

    An item is a segment that is padded on each axis, so a box is a padded point. The caller numbers the items.
    """

    left: float
    top: float
    cell_width: float
    cell_height: float
    columns: Int
    rows: Int
    # Cell c has the items members[first[c]:end[c]], the oldest first, and room for more up to limit[c].
    first: Ints
    end: Ints
    limit: Ints
    members: Ints
    used: Int  # the entries of `members` that cells have taken
    cells: Ints
    found: Ints
    seen_in: Ints  # for each item, the number of the last query that found it
    query: Int

    def __init__(self, items: Floats, fineness: float, area: Box | None = None, cell_side: float = 0.0) -> None:
        """`items` holds x0, y0, x1, y1, pad_x and pad_y of each, and the average one spans `fineness` cells an axis.

        An index that is filled later by `add` is given the `area` to cover and the side of its cells instead.
        """
        count: Int = len(items) // 6
        if area is None:
            self._choose_cells(items, count, fineness)
        else:
            self.cell_width = self.cell_height = cell_side
            self.left, self.top = area[0] // cell_side * cell_side, area[1] // cell_side * cell_side
            self.columns = int((area[2] - self.left) / cell_side) + 1
            self.rows = int((area[3] - self.top) / cell_side) + 1
        size: Int = self.columns * self.rows
        self.first, self.end, self.limit = filled_ints(size), filled_ints(size), filled_ints(size)
        self.cells, self.found, self.seen_in = filled_ints(size), filled_ints(count), filled_ints(count)
        self.query = self.used = 0
        for item in range(count):
            for k in range(self._cover_item(items, item)):
                self.limit[self.cells[k]] += 1
        for cell in range(size):
            self.first[cell] = self.end[cell] = self.used
            self.used += self.limit[cell]
            self.limit[cell] = self.used
        self.members = filled_ints(self.used)
        for item in range(count):
            for k in range(self._cover_item(items, item)):
                self._append(self.cells[k], item)

    def add(self, box: Box, item: Int) -> None:
        if item >= len(self.seen_in):
            self.found, self.seen_in = filled_ints(2 * item + 1), filled_ints(2 * item + 1)
        for k in range(self._cover_box(box)):
            self._append(self.cells[k], item)

    def remove(self, box: Box, item: Int) -> None:
        """`box` is the one with which the item was added."""
        for k in range(self._cover_box(box)):
            cell = self.cells[k]
            kept: Int = self.first[cell]
            for at in range(self.first[cell], self.end[cell]):
                if self.members[at] != item:
                    self.members[kept] = self.members[at]
                    kept += 1
            self.end[cell] = kept

    def near_box(self, box: Box, least: Int) -> list[int]:
        """Gives the items from number `least` on that may touch the box, cell by cell from the left."""
        self.query += 1
        items = []
        for k in range(self._cover_box(box)):
            for at in range(self.first[self.cells[k]], self.end[self.cells[k]]):
                item = self.members[at]
                if item >= least and self.seen_in[item] != self.query:
                    self.seen_in[item] = self.query
                    items.append(item)
        return items

    def near_segment(self, x0: float, y0: float, x1: float, y1: float, pad: float) -> list[int]:
        return [self.found[k] for k in range(self.gather(x0, y0, x1, y1, pad, pad, 0))]

    @cython.cfunc
    def gather(self, x0: float, y0: float, x1: float, y1: float, pad_x: float, pad_y: float, least: Int) -> Int:
        """Puts the items from number `least` on that are near the segment into `found`, and counts them.

        It stops early in each cell, so a `least` above 0 needs items that were added in the order of their numbers.
        """
        self.query += 1
        count: Int = 0
        for k in range(self._cover(x0, y0, x1, y1, pad_x, pad_y)):
            cell = self.cells[k]
            at: Int = self.end[cell] - 1
            while at >= self.first[cell] and self.members[at] >= least:
                item = self.members[at]
                if self.seen_in[item] != self.query:
                    self.seen_in[item] = self.query
                    self.found[count] = item
                    count += 1
                at -= 1
        return count

    @cython.cfunc
    def _append(self, cell: Int, item: Int) -> None:
        """A cell that is full first moves to a longer stretch at the end of `members`."""
        if self.end[cell] == self.limit[cell]:
            count: Int = self.end[cell] - self.first[cell]
            room: Int = 2 * count + 2
            if self.used + room > len(self.members):
                self.members = ints(self.members) + filled_ints(self.used + room)
            for k in range(count):
                self.members[self.used + k] = self.members[self.first[cell] + k]
            self.first[cell], self.end[cell], self.limit[cell] = self.used, self.used + count, self.used + room
            self.used += room
        self.members[self.end[cell]] = item
        self.end[cell] += 1

    @cython.cfunc
    def _cover_box(self, box: Box) -> Int:
        """Puts the cells that the box touches into `cells`, and counts them."""
        left, top, right, bottom = box
        count: Int = 0
        for column in range(self._column(left), self._column(right) + 1):
            for row in range(self._row(top), self._row(bottom) + 1):
                self.cells[count] = row * self.columns + column
                count += 1
        return count

    @cython.cfunc
    def _choose_cells(self, items: Floats, count: Int, fineness: float) -> None:
        left: float = items[0] if count else 0.0
        top: float = items[1] if count else 0.0
        right: float = left
        bottom: float = top
        widths: float = 1.0
        heights: float = 1.0
        for item in range(count):
            at: Int = 6 * item
            left, right = min(left, items[at], items[at + 2]), max(right, items[at], items[at + 2])
            top, bottom = min(top, items[at + 1], items[at + 3]), max(bottom, items[at + 1], items[at + 3])
            widths += abs(items[at + 2] - items[at]) + 2 * items[at + 4]
            heights += abs(items[at + 3] - items[at + 1]) + 2 * items[at + 5]
        self.left, self.top = left, top
        self.cell_width = max(widths / (count + 1) / fineness, 2.0)
        self.cell_height = max(heights / (count + 1) / fineness, 2.0)
        most_cells: float = _CELLS_AN_ITEM * (count + 1)
        while ((right - left) / self.cell_width + 1) * ((bottom - top) / self.cell_height + 1) > most_cells:
            self.cell_width *= 1.25
            self.cell_height *= 1.25
        self.columns = int((right - left) / self.cell_width) + 1
        self.rows = int((bottom - top) / self.cell_height) + 1

    @cython.cfunc
    def _cover_item(self, items: Floats, item: Int) -> Int:
        at: Int = 6 * item
        return self._cover(items[at], items[at + 1], items[at + 2], items[at + 3], items[at + 4], items[at + 5])

    @cython.cfunc
    def _cover(self, x0: float, y0: float, x1: float, y1: float, pad_x: float, pad_y: float) -> Int:
        """Puts the cells that the padded segment touches into `cells`, and counts them."""
        if y0 > y1:
            x0, y0, x1, y1 = x1, y1, x0, y0
        first_row, last_row = self._row(y0 - pad_y), self._row(y1 + pad_y)
        count: Int = 0
        for row in range(first_row, last_row + 1):
            enters: float = x0
            leaves: float = x1
            if y1 - y0 > TINY:
                row_top: float = self.top + row * self.cell_height
                if row > first_row:
                    enters = x0 + (x1 - x0) * max(row_top - pad_y - y0, 0.0) / (y1 - y0)
                if row < last_row:
                    leaves = x1 - (x1 - x0) * max(y1 - row_top - self.cell_height - pad_y, 0.0) / (y1 - y0)
            last_column = self._column(max(enters, leaves) + pad_x)
            for column in range(self._column(min(enters, leaves) - pad_x), last_column + 1):
                self.cells[count] = row * self.columns + column
                count += 1
        return count

    @cython.cfunc
    def _row(self, y: float) -> Int:
        return int(min(max((y - self.top) / self.cell_height, 0.0), self.rows - 1.0))

    @cython.cfunc
    def _column(self, x: float) -> Int:
        return int(min(max((x - self.left) / self.cell_width, 0.0), self.columns - 1.0))


def grid_of_boxes(boxes: list[Box], margin: float) -> BoxIndex:
    items: list[float] = []
    for left, top, right, bottom in boxes:
        x, y = (left + right) / 2, (top + bottom) / 2
        items += x, y, x, y, right - x + margin, bottom - y + margin
    return BoxIndex(floats(items), 1.0)


@cython.final
@cython.cclass
class Outlines:
    """The nodes of a drawing, each a circle or the inner side of a few straight lines."""

    grid: BoxIndex
    x: Floats
    y: Floats
    radii: Floats
    first_side: Ints  # a circle has no sides
    normal_x: Floats  # of unit length, pointing out
    normal_y: Floats
    offset: Floats

    def __init__(self, nodes: list[Node]) -> None:
        self.grid = grid_of_boxes([node_box(node) for node in nodes], OUTLINE)
        self.x = floats([node["x"] for node in nodes])
        self.y = floats([node["y"] for node in nodes])
        self.radii = floats([radius(node) for node in nodes])
        sides = [_sides(node) for node in nodes]
        self.first_side = ints(accumulate(map(len, sides), initial=0))
        self.normal_x = floats([side[0] for own in sides for side in own])
        self.normal_y = floats([side[1] for own in sides for side in own])
        self.offset = floats([side[2] for own in sides for side in own])

    def pierced_by(self, line: list[XY]) -> set[int]:
        """Gives the nodes that the line enters by more than the thickness of their outline."""
        pierced = set()
        for (x0, y0), (x1, y1) in pairwise(line):
            for k in range(self.grid.gather(x0, y0, x1, y1, 0.0, 0.0, 0)):
                if self._touches(self.grid.found[k], x0, y0, x1, y1, -OUTLINE):
                    pierced.add(self.grid.found[k])
        return pierced

    @cython.cfunc
    def hide(self, x: float, y: float) -> cython.bint:
        """Tells whether the point is in a node or on its outline."""
        for k in range(self.grid.gather(x, y, x, y, 0.0, 0.0, 0)):
            if self._touches(self.grid.found[k], x, y, x, y, OUTLINE):
                return True
        return False

    @cython.cfunc
    def _touches(self, node: Int, x0: float, y0: float, x1: float, y1: float, margin: float) -> cython.bint:
        """Tells whether the segment meets the node, grown by the margin."""
        dx, dy = x1 - x0, y1 - y0
        if self.first_side[node] == self.first_side[node + 1]:
            to_x, to_y = self.x[node] - x0, self.y[node] - y0
            nearest: float = min(max((to_x * dx + to_y * dy) / (dx * dx + dy * dy + TINY), 0.0), 1.0)
            to_x, to_y = to_x - nearest * dx, to_y - nearest * dy
            reach: float = max(self.radii[node] + margin, 0.0)
            return to_x * to_x + to_y * to_y < reach * reach
        # Cyrus and Beck: each side cuts off a part of the segment.
        enters: float = 0.0
        leaves: float = 1.0
        for side in range(self.first_side[node], self.first_side[node + 1]):
            outside: float = self.normal_x[side] * x0 + self.normal_y[side] * y0 - self.offset[side] - margin
            outward: float = self.normal_x[side] * dx + self.normal_y[side] * dy
            if outward > 0:
                leaves = min(leaves, -outside / outward)
            elif outward < 0:
                enters = max(enters, -outside / outward)
            elif outside > 0:
                return False
        return enters <= leaves


def _sides(node: Node) -> list[tuple[float, float, float]]:
    if node.get("shape") == "circle":
        return []
    outline = corners(node)
    sides = []
    for (x0, y0), (x1, y1) in pairwise([*outline, outline[0]]):
        length = math.hypot(x1 - x0, y1 - y0) or 1.0
        normal_x, normal_y = (y1 - y0) / length, (x0 - x1) / length
        sides.append((normal_x, normal_y, normal_x * x0 + normal_y * y0))
    return sides


@cython.final
@cython.cclass
class Contacts:
    """Finds how polylines meet. It answers for one line at a time, so millions of crossings are never held at once."""

    outlines: Outlines
    grid: BoxIndex
    ends: Floats  # six numbers a segment, as `BoxIndex` takes them
    length: Floats
    owner: Ints
    first_segment: Ints
    # The spots on the line being scanned, chained for each other line. Spot 0 ends a chain.
    newest_spot: Ints
    spot_before: Ints
    spot_x: Floats
    spot_y: Floats
    spot_is_crossing: Ints
    spots: Int
    met: list[int]
    stretches: dict[int, list[tuple[float, float]]]

    def __init__(self, lines: list[list[XY]], outlines: Outlines) -> None:
        ends, lengths, owners, first_segment = floats([]), floats([]), ints([]), ints([0])
        for index, line in enumerate(lines):
            for start, end in pairwise(line):
                if (length := math.dist(start, end)) > TINY:
                    ends.extend((*start, *end, OVERLAP_GAP / 2, OVERLAP_GAP / 2))
                    lengths.append(length)
                    owners.append(index)
            first_segment.append(len(owners))
        self.ends, self.length, self.owner, self.first_segment = ends, lengths, owners, first_segment
        self.outlines = outlines
        self.grid = BoxIndex(self.ends, min(max(_ENTRIES_WANTED / (2 * len(owners) + 1), 2.0), 16.0))
        self.newest_spot = filled_ints(len(lines))
        self.spot_before, self.spot_is_crossing = filled_ints(1), filled_ints(1)
        self.spot_x, self.spot_y = filled_floats(1), filled_floats(1)

    def with_later_lines(self, line: Int) -> tuple[dict[int, int], list[int]]:
        """Gives how often each later line crosses or touches this one outside nodes, and which ones run along it."""
        self.spots, self.met, self.stretches = 1, [], {}
        later = self.first_segment[line + 1]
        travelled: float = 0.0
        for segment in range(self.first_segment[line], later):
            at: Int = 6 * segment
            x0, y0, x1, y1 = self.ends[at], self.ends[at + 1], self.ends[at + 2], self.ends[at + 3]
            for k in range(self.grid.gather(x0, y0, x1, y1, OVERLAP_GAP / 2, OVERLAP_GAP / 2, later)):
                self._compare(segment, self.grid.found[k], travelled)
            travelled += self.length[segment]
        along = [other for other, stretches in self.stretches.items() if _longest_run(stretches) > OVERLAP_RUN]
        return self._take_crossings(), sorted(along)

    @cython.cfunc
    def _compare(self, segment: Int, other: Int, travelled: float) -> None:
        """Notes how two segments meet.

        `along` is measured in pixels from the first one's start, and `aside` square to it.
        """
        at: Int = 6 * segment
        other_at: Int = 6 * other
        x, y, length = self.ends[at], self.ends[at + 1], self.length[segment]
        dx, dy = self.ends[at + 2] - x, self.ends[at + 3] - y
        from_x, from_y = self.ends[other_at] - x, self.ends[other_at + 1] - y
        to_x, to_y = self.ends[other_at + 2] - x, self.ends[other_at + 3] - y
        aside0, aside1 = (dx * from_y - dy * from_x) / length, (dx * to_y - dy * to_x) / length
        if min(aside0, aside1) > OVERLAP_GAP or max(aside0, aside1) < -OVERLAP_GAP:
            return
        along0, along1 = (dx * from_x + dy * from_y) / length, (dx * to_x + dy * to_y) / length
        start: float = max(min(along0, along1), 0.0)
        stop: float = min(max(along0, along1), length)
        if start > stop + TINY:
            return
        line = self.owner[other]
        if stop - start > TINY and abs(aside1 - aside0) <= OVERLAP_SLOPE * abs(along1 - along0):
            slope: float = (aside1 - aside0) / (along1 - along0)
            self._add_stretch(line, travelled + start, travelled + stop, aside0 + slope * (start - along0), slope)
        if abs(aside0) <= TINY and abs(aside1) <= TINY:
            # Where lines join to share a stretch, or part after it, they do not cross.
            shared: cython.bint = stop - start > TINY
            self._add_spot(line, x + dx * start / length, y + dy * start / length, not shared)
            self._add_spot(line, x + dx * stop / length, y + dy * stop / length, not shared)
        elif min(aside0, aside1) <= TINY and max(aside0, aside1) >= -TINY:
            along: float = along0 + (along1 - along0) * aside0 / (aside0 - aside1)
            if -TINY <= along <= length + TINY:
                self._add_spot(line, x + dx * along / length, y + dy * along / length, True)

    @cython.cfunc
    def _add_stretch(self, line: Int, start: float, stop: float, aside: float, slope: float) -> None:
        """Notes the part of a parallel stretch that is within the gap.

        The other line lies `aside` pixels away at the start, and drifts by `slope`.
        """
        if abs(slope) > TINY:
            one, other = start + (OVERLAP_GAP - aside) / slope, start - (OVERLAP_GAP + aside) / slope
            start, stop = max(start, min(one, other)), min(stop, max(one, other))
        if start < stop:
            self.stretches.setdefault(line, []).append((start, stop))

    @cython.cfunc
    def _add_spot(self, line: Int, x: float, y: float, is_crossing: cython.bint) -> None:
        if self.outlines.hide(x, y):
            return
        spot = self.newest_spot[line]
        if not spot:
            self.met.append(line)
        while spot:
            dx, dy = self.spot_x[spot] - x, self.spot_y[spot] - y
            if dx * dx + dy * dy <= SAME_SPOT * SAME_SPOT:
                self.spot_is_crossing[spot] &= is_crossing
                return
            spot = self.spot_before[spot]
        if self.spots == len(self.spot_x):
            self._double_room_for_spots()
        spot = self.spots
        self.spots += 1
        self.spot_x[spot], self.spot_y[spot], self.spot_is_crossing[spot] = x, y, is_crossing
        self.spot_before[spot], self.newest_spot[line] = self.newest_spot[line], spot

    @cython.cfunc
    def _double_room_for_spots(self) -> None:
        self.spot_x, self.spot_y = floats(self.spot_x) * 2, floats(self.spot_y) * 2
        self.spot_before, self.spot_is_crossing = ints(self.spot_before) * 2, ints(self.spot_is_crossing) * 2

    @cython.cfunc
    def _take_crossings(self) -> dict[int, int]:
        crossings = {}
        line: Int
        for line in self.met:
            count: Int = 0
            spot = self.newest_spot[line]
            while spot:
                count += self.spot_is_crossing[spot]
                spot = self.spot_before[spot]
            self.newest_spot[line] = 0
            if count:
                crossings[line] = count
        return crossings


def _longest_run(stretches: list[tuple[float, float]]) -> float:
    longest, run_start, run_stop = 0.0, 0.0, -math.inf
    for start, stop in sorted(stretches):
        if start > run_stop + OVERLAP_GAP:
            run_start = start
        run_stop = max(run_stop, stop)
        longest = max(longest, run_stop - run_start)
    return longest
