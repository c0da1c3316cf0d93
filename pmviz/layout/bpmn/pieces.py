"""A diagram on its lattice as the pieces that compaction moves: nodes, frames, bands, lines and labels."""

from collections import Counter, defaultdict
from itertools import groupby, pairwise
from typing import NamedTuple

from pmviz.document.graphs import by_key
from pmviz.document.model import Node
from pmviz.geometry.shapes import XY, Box
from pmviz.layout.bpmn.compaction import UNBREAKABLE, YIELDING, Axis, Interval, Mark, Piece, Role, compact
from pmviz.layout.bpmn.diagram import Band, ItemLink
from pmviz.layout.bpmn.grid import CellGrid
from pmviz.layout.bpmn.spacing import EVENT_GAP, LABEL_GAP, BpmnSpacing
from pmviz.layout.bpmn.stretches import Crossings, Stretch, stretches_of
from pmviz.layout.bpmn.tracks import PORT_MARGIN, PORT_PITCH, Point, Tracks, first_solid

Marks = tuple[Mark, Mark]
"""A point, or the two sides of an extent on one axis."""
Extent = tuple[Marks, Marks]

# The prices of a pixel of each kind of line, of the drawing's size, and of a frame's size. The last is high, so that a
# frame does not stretch to shorten the flows that leave it.
_SEQUENCE, _MESSAGE, _ASSOCIATION, _SIZE, _FRAME_SIZE = 12, 8, 4, 10, 45
# The price of a pixel by which something is out of line.
_IN_ROW, _IN_COLUMN, _AT_ITS_PORT, _THROUGH_A_FRAME, _LABEL_AT_START = 7, 5, 5, 40, 1
# In a folded diagram, a pixel of the flow from one part to the next is cheap, and one by which a part is
# indented is not.
_BACK_TO_THE_START, _INDENT = 1, 30
# Pixels from the sides of a boundary event to the outermost of several lines under it.
_EVENT_PORT_MARGIN = 8
# Pixels of a flow between two nodes above each other: an arrowhead, and a line to go with it.
_SHORTEST_DROP = 36
# Pixels from a label on an upright branch to the line that the branch leaves. Nearer, it reads as that line's label.
_ABOVE_A_JUNCTION = 12
# The lattice has no line between two neighbours, so labels stand at these fractions of the way.
_NEAR, _FAR = 0.3, 0.6


class _LatticeSegment(NamedTuple):
    axis: int
    """The axis on which the segment has a single coordinate: 0 if it runs across the flow."""
    line: int
    low: int
    high: int


class DiagramPieces:
    """Builds the pieces and their rules.

    After `solve`, it gives every place in pixels, along the flow and across it.
    """

    def __init__(self, grid: CellGrid, tracks: Tracks, spacing: BpmnSpacing) -> None:
        self.grid, self.diagram, self.tracks, self.spacing = grid, grid.diagram, tracks, spacing
        self.axes, self.pieces = (Axis(), Axis()), list[Piece]()
        self.extents: dict[int, Extent] = {}
        self.centres: dict[int, Marks] = {}
        self.corners: dict[int, list[Marks]] = {}
        self.node_labels: dict[str, Marks] = {}
        self.flow_labels: dict[int, Marks] = {}
        self.sides_used: defaultdict[int, set[Point]] = defaultdict(set)
        self.start, self.end = self.axes[0].mark(), self.axes[0].mark()
        self.borders = {row: self.axes[1].mark() for row in sorted({r for pair in grid.borders.values() for r in pair})}
        self._add_bands()
        for i in grid.cells:
            self._place(i, "node", (self.axes[0].mark(), self.axes[1].mark()), spacing.size(self.diagram.items[i].node))
        for i in self.diagram.frames():
            self._add_frame(i)
        for i, item in enumerate(self.diagram.items):
            for event in item.events:
                self._add_event(event, i)
        self._add_lines()
        self._add_flow_labels()
        for i in grid.cells:
            self._add_node_label(i)
        self._align()
        self._align_parts()

    def solve(self) -> None:
        compact(self.axes, self.pieces, self.spacing.gap, (self.start, self.borders[0]))

    def at(self, point: Marks) -> XY:
        return self.axes[0].at(point[0]), self.axes[1].at(point[1])

    def box(self, extent: Extent) -> Box:
        (left, right), (top, bottom) = extent
        return *self.at((left, top)), *self.at((right, bottom))

    def band_extent(self, band: Band, depth: int) -> Extent:
        """A lane begins after the names of those around it."""
        before, after = self.spacing.name_bands(depth)
        top, bottom = self.grid.borders[band]
        return (self.start.moved(before), self.end.moved(-after)), (self.borders[top], self.borders[bottom])

    def _add(self, role: Role, lattice: tuple[Interval, Interval], sides: Extent) -> None:
        self.pieces.append(Piece(role, lattice, sides))

    def _add_bands(self) -> None:
        along, across = self.axes
        lines, whole = self.tracks.row_lines, (-1, self.tracks.width)
        along.keep(self.start, self.end, self.spacing.shortest_pool)
        along.pull(self.start, self.end, _SIZE)
        for row, mark in self.borders.items():
            self._add("border", (whole, (lines[row], lines[row])), ((self.start, self.end), (mark, mark)))
        for upper, lower in pairwise(self.borders.values()):
            across.pull(upper, lower, _SIZE)
        for pool in self.diagram.bands:
            depths = band_depths(pool)
            for band, depth in depths.items():
                extent = self.band_extent(band, depth)
                across.keep(*extent[1], self.spacing.least_breadth(band))
                if band.item >= 0:
                    self.extents[band.item] = extent
            before, after = self.spacing.name_bands(max(d + (band.group is not None) for band, d in depths.items()))
            top, bottom = self.grid.borders[pool]
            rows, sides = (lines[top], lines[bottom]), (self.borders[top], self.borders[bottom])
            self._add("wall", ((whole[0], whole[0]), rows), ((self.start, self.start.moved(before)), sides))
            self._add("wall", ((whole[1], whole[1]), rows), ((self.end.moved(-after), self.end), sides))
        # A message that goes round a pool has no wall beside it.
        beyond = (-1, lines[-1] + self.tracks.width)
        for line, mark in ((whole[0] - 1, self.start.moved(-1)), (whole[1] + 1, self.end.moved(1))):
            self._add("label", ((line, line), beyond), ((mark, mark), (self.borders[0], across.mark())))

    def _place(self, block: int, role: Role, centre: Marks, size: XY) -> None:
        span = self.tracks.blocks[block].span
        self.centres[block], self.extents[block] = centre, _around(centre, size)
        # A boundary event is on its host's last row, but below the flows that leave the host along that row.
        rows = (span.bottom + _NEAR / 2,) * 2 if role == "event" else (span.top, span.bottom)
        self._add(role, ((span.left, span.right), rows), self.extents[block])

    def _add_frame(self, i: int) -> None:
        (along, across), span = self.axes, self.tracks.blocks[i].span
        left, right, top, bottom = along.mark(), along.mark(), across.mark(), across.mark()
        self.extents[i] = (left, right), (top, bottom)
        columns, rows = (span.left, span.right), (span.top, span.bottom)
        item = self.diagram.items[i]
        inside = self.spacing.frame_insets(item)
        self._add("wall", ((span.left, span.left), rows), ((left, left.moved(inside[0])), (top, bottom)))
        self._add("wall", (columns, (span.top, span.top)), ((left, right), (top, top.moved(inside[1]))))
        self._add("wall", ((span.right, span.right), rows), ((right.moved(-inside[2]), right), (top, bottom)))
        self._add("wall", (columns, (span.bottom, span.bottom)), ((left, right), (bottom.moved(-inside[3]), bottom)))
        for axis, sides, least in zip(self.axes, self.extents[i], self.spacing.least_frame(item), strict=True):
            axis.keep(*sides, least)
            axis.pull(*sides, _FRAME_SIZE)

    def _add_event(self, event: Node, host: int) -> None:
        along, block = self.axes[0], self.tracks.block_of[event["id"]]
        (left, right), (_, bottom) = self.extents[host]
        centre, size = (along.mark(), bottom), self.spacing.size(event)
        self._place(block, "event", centre, size)
        for low, high in ((left, centre[0]), (centre[0], right)):
            along.keep(low, high, 0, UNBREAKABLE)
            along.keep(low, high, size[0] / 2 + EVENT_GAP, YIELDING)
        along.pull(centre[0], right, 1)

        # The event's label hangs right of its flow. The first of several events has it on the left, clear of the next
        # one's flow.
        if not (label := self.spacing.node_label(event))[0]:
            return
        x, y = self.tracks.blocks[block].centre
        span = self.tracks.blocks[block].span
        others = [self.tracks.blocks[self.tracks.block_of[e["id"]]].centre[0] for e in self.diagram.items[host].events]
        side = -1 if x == min(others) < max(others) else 1
        x = span.left if side < 0 else span.right
        beside = 2 * LABEL_GAP + (size[0] / 3 if span.left < span.right else 0)
        spot = centre[0].moved(side * (label[0] / 2 + beside)), bottom.moved((size[1] + label[1]) / 2)
        self.node_labels[event["id"]] = spot
        self._add("label", ((x + side * _NEAR,) * 2, (y + _NEAR, y + _FAR)), _around(spot, label))

    def _add_lines(self) -> None:
        segments = {i: [_segment(*ends) for ends in pairwise(line)] for i, line in self.tracks.lines.items()}
        marks: dict[_LatticeSegment, Mark] = {}
        for (axis, _), row in groupby(sorted({s for each in segments.values() for s in each}), key=lambda s: s[:2]):
            reach = -1
            for segment in row:
                # Flows that share a stretch of line move as one.
                if segment.low > reach:
                    mark = self.axes[axis].mark()
                marks[segment], reach = mark, max(reach, segment.high)

        drawn: dict[tuple[int, Mark], list[tuple[Point, Marks]]] = {}
        arriving = Counter(link.target for link in self.diagram.links if link.is_sequence)
        for i, line in self.tracks.lines.items():
            link, own = self.diagram.links[i], segments[i]
            ends = [self.tracks.block_of[link.edge["source"]], self.tracks.block_of[link.edge["target"]]]
            first = self._port(link, ends[0], line[0], line[1], marks[own[0]])
            last = self._port(link, ends[1], line[-1], line[-2], marks[own[-1]])
            bends = [(marks[b], marks[a]) if a.axis else (marks[a], marks[b]) for a, b in pairwise(own)]
            self.corners[i] = [first, *bends, last]
            price = _SEQUENCE if link.is_sequence else _MESSAGE if link.is_message else _ASSOCIATION
            # A branch that has room to spare stays near its split.
            price += link.is_sequence and arriving[link.target] == 1
            price = _BACK_TO_THE_START if self.grid.is_cut(link) else price
            for segment, points, corners in zip(own, pairwise(line), pairwise(self.corners[i]), strict=True):
                low, high = corners if points[0] < points[1] else corners[::-1]
                drawn.setdefault((segment.axis, marks[segment]), []).extend(zip(points, corners, strict=True))
                run = 1 - segment.axis
                self.axes[run].pull(low[run], high[run], price)
                self.axes[run].keep(low[run], high[run], _SHORTEST_DROP if len(own) == 1 else 1)
        for along_it in drawn.values():
            ((x0, y0), low), ((x1, y1), high) = min(along_it), max(along_it)
            self._add("line", ((x0, x1), (y0, y1)), ((low[0], high[0]), (low[1], high[1])))

    def _port(self, link: ItemLink, block: int, point: Point, onward: Point, line: Mark) -> Marks:
        """Ties the end of a line to its node, and gives that end."""
        axis = 0 if point[0] == onward[0] else 1
        is_far_side = onward > point
        self.sides_used[block].add((0, 1 if is_far_side else -1) if axis == 0 else (1 if is_far_side else -1, 0))
        lattice, (low, high) = self.tracks.blocks[block], self.extents[block][axis]
        off = point[axis] - lattice.centre[axis]
        is_shared_event = block >= len(self.diagram.items) and lattice.span.left < lattice.span.right
        if block in self.centres and not off and not is_shared_event:
            self.axes[axis].unite(line, self.centres[block][axis])
        else:
            margin = _EVENT_PORT_MARGIN if is_shared_event else PORT_MARGIN
            self.axes[axis].keep(low, line, margin, UNBREAKABLE)
            self.axes[axis].keep(line, high, margin, UNBREAKABLE)
        if block in self.centres:
            self.axes[axis].pull(self.centres[block][axis], line, _AT_ITS_PORT, off * PORT_PITCH)
        elif axis == 1 and link.is_sequence and lattice.shape == "frame":
            self.axes[axis].pull(self.centres[first_solid(self.grid, block)][axis], line, _THROUGH_A_FRAME)
        side = self.extents[block][1 - axis][is_far_side]
        return (side, line) if axis else (line, side)

    def _add_flow_labels(self) -> None:
        lines = self.tracks.lines
        corners: dict[int, dict[XY, Marks]] = {i: dict(zip(lines[i], self.corners[i], strict=True)) for i in lines}
        corner_at = {point: corner for each in corners.values() for point, corner in each.items()}
        crossings = Crossings(lines.values())
        own_stretches, shared = stretches_of(list(lines.values()))
        junctions = {point for stretch in shared for point in stretch}
        for i, stretches in zip(lines, own_stretches, strict=True):
            link = self.diagram.links[i]
            if not (size := self.spacing.flow_label(link.edge))[0]:
                continue
            begin, finish = _label_stretch(stretches or [(lines[i][0], lines[i][1])], is_upright=link.is_message)
            start, run = crossings.clearest_from(begin, finish), 0 if begin[1] == finish[1] else 1
            # The stretch ends at the flow's own corners, or where other flows leave and join it.
            first, last = (corners[i].get(point) or corner_at[point] for point in (begin, finish))
            own, way = self.axes[run].mark(), 1 if begin < finish else -1
            low, high = (first[run], last[run])[::way]
            is_upright = run == self.spacing.axes.sideways
            before, after = (
                size[run] / 2 + (_ABOVE_A_JUNCTION if is_upright and point in junctions else LABEL_GAP)
                for point in sorted((begin, finish))
            )
            self.axes[run].keep(low, own, before, YIELDING)
            self.axes[run].keep(own, high, after, YIELDING)
            self.axes[run].pull(first[run], own, _LABEL_AT_START)
            between = (start[run] + way / 2,) * 2
            if run == 0:
                spot = own, first[1].moved(-size[1] / 2 - LABEL_GAP)
                self._add("label", (between, (start[1] - _FAR, start[1] - _NEAR)), _around(spot, size))
            else:
                spot = first[0].moved(size[0] / 2 + 2 * LABEL_GAP), own
                self._add("label", ((start[0] + _NEAR, start[0] + _FAR), between), _around(spot, size))
            self.flow_labels[i] = spot

    def _add_node_label(self, i: int) -> None:
        """Puts a node's label on a side that no flow uses, or else at the upper left."""
        node = self.diagram.items[i].node
        if not (label := self.spacing.node_label(node))[0]:
            return
        sides = [(0, -1), (0, 1)] if node.get("kind") == "gateway" else [(0, 1), (0, -1)]
        way = next((side for side in [*sides, (1, 0), (-1, 0)] if side not in self.sides_used[i]), (-1, -1))
        block, size = self.tracks.blocks[i], self.spacing.size(node)
        # A corner of a diamond's or a circle's box is empty.
        share = 1 if 0 in way else {"diamond": 0.5, "circle": 0.7}.get(node.get("shape", ""), 1)
        x, y = (
            self.centres[i][axis].moved(way[axis] * ((share * size[axis] + label[axis]) / 2 + LABEL_GAP))
            for axis in (0, 1)
        )
        columns, rows = (
            (
                low if way[axis] <= 0 else block.centre[axis] + _NEAR,
                high if way[axis] >= 0 else block.centre[axis] - _NEAR,
            )
            for axis, (low, high) in enumerate((block.span[::2], block.span[1::2]))
        )
        self.node_labels[node["id"]] = x, y
        self._add("label", (columns, rows), _around((x, y), label))

    def _align(self) -> None:
        """Neighbours in a row, or in a column, stay in line where that costs little."""
        for axis, price in ((0, _IN_COLUMN), (1, _IN_ROW)):
            ordered = sorted(self.grid.cells, key=lambda i: (self.grid.cells[i][axis], self.grid.cells[i]))
            for one, other in pairwise(ordered):
                first, second = self.diagram.items[one], self.diagram.items[other]
                is_together = first.parent == second.parent and first.band is second.band
                if is_together and self.grid.cells[one][axis] == self.grid.cells[other][axis]:
                    self.axes[axis].pull(self.centres[one][axis], self.centres[other][axis], price)

    def _align_parts(self) -> None:
        """The parts of a folded diagram start under each other."""
        parts = by_key((part, i) for i, part in self.grid.part_of.items())
        firsts = [min(parts[part], key=lambda i: self.grid.spans[i].left) for part in sorted(parts)]
        for one, other in pairwise(firsts):
            self.axes[0].pull(self.extents[one][0][0], self.extents[other][0][0], _INDENT)


def band_depths(band: Band, depth: int = 0) -> dict[Band, int]:
    """Counts, for a band and each of its lanes, the bands with a name that lie around it."""
    found = {band: depth}
    for lane in band.lanes:
        found |= band_depths(lane, depth + (band.group is not None))
    return found


def _around(centre: Marks, size: XY) -> Extent:
    (x, y), (along, across) = centre, size
    return (x.moved(-along / 2), x.moved(along / 2)), (y.moved(-across / 2), y.moved(across / 2))


def _segment(start: Point, end: Point) -> _LatticeSegment:
    axis = 0 if start[0] == end[0] else 1
    return _LatticeSegment(axis, start[axis], min(start[1 - axis], end[1 - axis]), max(start[1 - axis], end[1 - axis]))


def _label_stretch(own: list[Stretch], *, is_upright: bool) -> Stretch:
    """Chooses among the first two stretches of a flow one that runs the way in which its label is read best."""
    return next((each for each in own[:2] if (each[0][0] == each[1][0]) == is_upright), own[0])
