"""Routes in a folded drawing: found with its columns end to end, then cut and led round to the next column."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Dummy, Node, edge_ends
from pmviz.geometry.shapes import XY
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.folds import PITCH, RUN_OUT, Columns, lane_width
from pmviz.layout.common.room import Room
from pmviz.layout.routing.ports import spread
from pmviz.layout.routing.sheet import RouteLine, RoutingSheet
from pmviz.layout.routing.turns import BACK_LANE, CHANNEL_GAP, TurnLane, split, u_turn, way_back

# Pixels between two columns that lie end to end. What runs there is cut away. It is long, so that a line leaves and
# enters straight, however far it has to move sideways in between.
_SEAM = 4000.0
# Pixels that an edge must save on each side to turn before the end of its column.
_LEAST_SHORTCUT = 60.0


class _Stop(NamedTuple):
    """A vertex of the folded drawing, in the flow axes."""

    across: float
    along: float
    edge: int | None
    """The edge whose dummy the vertex is, or None for a node."""


class _Passage(NamedTuple):
    """An edge's step from one column to the next."""

    xs: XY
    """The x of the edge's last vertex in the one column, and of its first vertex in the next."""
    edge: int
    step: int
    """The index in the edge's `via` at which the step is."""


class _Seam(NamedTuple):
    """Where one column's end meets the next one's start, with the columns end to end."""

    exit: float
    """The level at which edges leave the one column. They enter the next one `_SEAM` pixels further on."""
    lanes: dict[int, TurnLane]
    """The lane of each edge that passes."""


class Unfolded:
    """`document` has the columns end to end, and between each two there are two layers of dummies in `seam_layers`."""

    def __init__(self, document: Document, axes: FlowAxes, room: Room) -> None:
        self._columns, self._frame, self._room = Columns.of(document), axes, room
        self._column_of_node = [self._columns.number(node["layer"]) for node in document.nodes]
        self._ends = edge_ends(document)
        self._is_short = [not edge["via"] for edge in document.edges]
        self.document = document.copy()
        self._shifts: list[float] = []
        self._rows = _rows_of(document, axes)

        # Each item with its half length along the flow. Seams come into being between the columns.
        columns: list[list[tuple[Node | Dummy, float]]] = [[] for _ in self._columns.folds]
        for number, node in enumerate(self.document.nodes):
            loops = (room.labels[edge][1] for edge in room.loops.get(number, ()))
            along = max(room.nodes[number][1], room.captions[number][1], *loops)
            columns[self._column_of_node[number]].append((node, along / 2))
        for edge, (_, along) in zip(self.document.edges, room.labels, strict=True):
            for dummy in edge["via"]:
                columns[self._columns.number(dummy["layer"])].append((dummy, along / 2 * ("holds_label" in dummy)))
        exits = self._lay_end_to_end(columns)
        firsts = [layer + 2 * number for number, layer in enumerate(self._columns.starts)]
        self.seam_layers = [layer for first in firsts for layer in (first, first + 1)]
        self._seams = [self._add_seam(number, layer, exits[number]) for number, layer in enumerate(firsts)]

    def _lay_end_to_end(self, columns: list[list[tuple[Node | Dummy, float]]]) -> list[float]:
        """Moves the columns one below the other, and gives the level at which edges leave each."""
        exits = [-_SEAM]
        for number, (fold, column) in enumerate(zip(self._columns.folds, columns, strict=True)):
            sign = self._columns.sign(number)
            on_page = (self._frame.from_page(item["x"], item["y"]) for item, _ in column)
            centres = [(sign * (x - fold.across), sign * y) for x, y in on_page]
            top = min((y - half for (_, y), (_, half) in zip(centres, column, strict=True)), default=0)
            bottom = max((y + half for (_, y), (_, half) in zip(centres, column, strict=True)), default=0)
            shift = top - RUN_OUT - exits[-1] - _SEAM
            moved = self._frame.to_page([(x, y - shift) for x, y in centres])
            for (item, _), (x, y) in zip(column, moved, strict=True):
                item["x"], item["y"], item["layer"] = x, y, item["layer"] + 2 * number
            self._shifts.append(shift)
            exits.append(bottom - shift + RUN_OUT)
        return exits[1:]

    def _add_seam(self, column: int, layer: int, exit: float) -> _Seam:
        """Each edge leaves right under its last stop in the one column, and enters over its first in the other."""
        nodes, edges = self.document.nodes, self.document.edges
        passing: list[_Passage] = []
        for number, (source, target) in enumerate(self._ends):
            stops: list[Node | Dummy] = [nodes[source], *edges[number]["via"], nodes[target]]
            for i, pair in enumerate(pairwise(stops)):
                upper, lower = sorted(pair, key=lambda stop: stop["layer"])
                if upper["layer"] < layer <= lower["layer"]:
                    upper_x, lower_x = (self._frame.from_page(stop["x"], stop["y"])[0] for stop in (upper, lower))
                    passing.append(_Passage((upper_x, lower_x), number, i))
        bundles = self._bundles(sorted(passing))
        pitch = PITCH if self._columns.alternating else min(BACK_LANE, CHANNEL_GAP / (len(passing) + 1))
        added: dict[int, list[Dummy]] = {each.edge: [] for each in passing}
        for side in (0, 1):
            # The edges of a bundle share a spot on the side where they are together.
            spots: dict[tuple[float, int], list[int]] = {}
            for number, bundle in enumerate(bundles):
                for each in bundle:
                    spots.setdefault((each.xs[side], number), []).append(each.edge)
            row = sorted(spots)
            xs = spread([x for x, _ in row], [1] * len(row), [pitch] * len(row))
            points = self._frame.to_page([(x, exit + side * _SEAM) for x in xs])
            seats = ((edge, point) for spot, point in zip(row, points, strict=True) for edge in spots[spot])
            for order, (edge, (x, y)) in enumerate(seats):
                added[edge].append({"layer": layer + side, "order": order, "x": x, "y": y})
        for _, edge, i in passing:
            edges[edge]["via"][i:i] = added[edge][::-1] if edges[edge]["reversed"] else added[edge]
        from_inside = [[each.edge for each in bundle] for bundle in bundles[:: -self._columns.sign(column)]]
        return _Seam(exit, self._lanes(column, from_inside, exit))

    def _bundles(self, leaving: list[_Passage]) -> list[list[_Passage]]:
        """Groups the passages that take one lane: merging edges that leave together, or else that enter together."""

        def runs(passages: list[_Passage], side: int) -> list[list[_Passage]]:
            def together(each: _Passage) -> object:
                merges = self._room.merging[each.edge] and self._columns.alternating
                return (each.xs[side], self._ends[each.edge][side]) if merges else each.edge

            return [list(run) for _, run in groupby(passages, together)]

        bundles: list[list[_Passage]] = []
        for are_single, group in groupby(runs(leaving, 0), lambda run: len(run) == 1):
            some = list(group)
            bundles += runs([run[0] for run in some], 1) if are_single else some
        return bundles

    def _lanes(self, column: int, bundles: list[list[int]], exit: float) -> dict[int, TurnLane]:
        """Gives each edge the earliest lane in which it meets nothing.

        `bundles` are listed from the inside of the turn.
        """
        sign, room = self._columns.sign(column), self._room
        end = max(exit + self._shifts[column], -(exit + _SEAM + self._shifts[column + 1]))
        lanes: dict[int, TurnLane] = {}
        depth, taken = 0.0, -math.inf
        inside: set[int | None] = set()
        for number, bundle in enumerate(bundles):
            earliest = max(
                self._free_from(edge, column, inside.union(bundle) - {edge}, first=first)
                for edge in bundle
                for first in (True, False)
            )
            is_cut_short = earliest <= end - _LEAST_SHORTCUT
            earliest = earliest if is_cut_short else end
            # The label of an edge that is cut short may have lost its place on a dummy.
            labels = [room.labels[edge][1] for edge in bundle if is_cut_short or self._is_short[edge]]
            width = lane_width(max(room.strokes[edge] for edge in bundle), max(labels, default=0))
            depth = depth if earliest < taken + width else 0
            level = max(earliest, taken) + width / 2
            lanes |= dict.fromkeys(bundle, TurnLane(sign * level, depth + width / 2, number, len(bundles)))
            depth, taken = depth + width, level + width / 2
            inside.update(bundle)
        return lanes

    def _free_from(self, edge: int, turn: int, inside: set[int | None], *, first: bool) -> float:
        """Gives the level from which only the edges of `inside` lie between an edge and the turn's other column.

        It looks in the turn's `first` column, or else in its second. Levels grow toward the turn.
        """
        sign, free = self._columns.sign(turn), math.inf
        layers = [layer for layer in self._rows if self._columns.number(layer) == turn + (not first)]
        for layer in sorted(layers, reverse=first):
            row = self._rows[layer][:: -1 if first else 1]
            innermost = next((stop for stop in row if stop.edge not in inside), None)
            if not innermost or innermost.edge != edge or all(stop.edge is not None for stop in row):
                break
            free = sign * innermost.along
        return free

    def turn_outlines(self, sheet: RoutingSheet) -> None:
        """A node stays upright on the page, so in a turned column its outline is upside down."""
        for node, outline in zip(sheet.graph.nodes, sheet.outlines, strict=True):
            if self._columns.sign(self._column_of_node[node]) < 0:
                outline.turn()

    def refolded(self, edge: int, line: RouteLine) -> RouteLine:
        """Cuts a line that runs down through the unfolded columns, and leads it round the folded drawing's turns."""
        column = min(self._column_of_node[end] for end in self._ends[edge])
        parts, rest = [], line.points
        for seam in self._seams[column : max(self._column_of_node[end] for end in self._ends[edge])]:
            part, rest = split(RouteLine(line.type, rest), seam.exit)
            parts.append(part)
            _, rest = split(RouteLine(line.type, rest), seam.exit + _SEAM)
        part, *later = (self._moved(part, number) for number, part in enumerate([*parts, rest], column))
        points: list[XY] = []
        for number, following in enumerate(later, column):
            lane = self._seams[number].lanes[edge]
            if self._columns.alternating:
                done, part = u_turn(line.type, part, following, lane, self._columns.sign(number))
            else:
                next_column = self._columns.folds[number + 1].across
                done, part = way_back(line.type, part, following, lane, next_column), following
            points += done
        return RouteLine(line.type, points + part)

    def _moved(self, points: list[XY], column: int) -> list[XY]:
        sign, across, shift = self._columns.sign(column), self._columns.folds[column].across, self._shifts[column]
        return [(across + sign * x, sign * (y + shift)) for x, y in points]


def _rows_of(document: Document, axes: FlowAxes) -> dict[int, list[_Stop]]:
    """Gives each layer's vertices from left to right."""
    items: list[tuple[Node | Dummy, int | None]] = [(node, None) for node in document.nodes]
    items += ((dummy, number) for number, edge in enumerate(document.edges) for dummy in edge["via"])
    rows = by_key((item["layer"], _Stop(*axes.from_page(item["x"], item["y"]), edge)) for item, edge in items)
    return {layer: sorted(row, key=lambda stop: stop.across) for layer, row in rows.items()}
