"""The free corridor of each edge, as a range of x at each of its stations.

A rail runs just above and just below each layer. An edge has a station at each port and wherever it meets a rail.
"""

import math
from itertools import accumulate
from typing import TypeVar

from pmviz.geometry.frames import TITLE_INSET
from pmviz.geometry.sizes import CAPTION_GAP
from pmviz.layout.routing.ports import BOTTOM, TOP, Ports, place_ports
from pmviz.layout.routing.sheet import RoutingSheet

# A missing wall lies this many pixels away. That is finite, so that sums with it are numbers.
FAR = 1e12
# A rail lies at most this many pixels from its layer, and at most this share of the gap. Edges bend only on rails, so
# most of the gap is left for going sideways.
_RAIL_OFFSET, _RAIL_SHARE = 24.0, 0.15
# The most pixels sideways for each along the flow, next to a port. An arrowhead lies badly on a box's flat top, while
# a circle can be met from nearly any side.
_FLATTEST_AT_BOX, _FLATTEST_AT_CIRCLE = 4.0, 12.0
# At the outermost port, an edge may be flatter by this share if it leads outward, and must be steeper if inward.
_FANNING = 0.45
# Pixels that an edge may pass beside the dummy that holds its label. It saves a kink, and the label still has room.
_LABEL_PLAY = 3.0

_Value = TypeVar("_Value")


class Stations:
    """Stations are numbered along each chain in turn. Every list but `first` and `rails` has an entry for each."""

    def __init__(self, sheet: RoutingSheet, *, pinned: bool) -> None:
        """If `pinned`, edges go through their dummies."""
        self._sheet = sheet
        graph = sheet.graph
        self.first = list(accumulate((2 * len(chain) for chain in graph.chains), initial=0))
        self._starts = set(self.first)
        # Each vertex of a chain has two stations: two rails for a dummy, a port and a rail for a node.
        vertices = [vertex for chain in graph.chains for vertex in chain]
        self._find_walls()
        row_of = graph.row_numbers()
        rails = self._rail_heights()

        self.y = [y for vertex in vertices for y in rails[row_of[vertex]]]
        self.band_edge = [y for v in vertices for y in (sheet.tops[row_of[v]], sheet.bottoms[row_of[v]])]
        self.half_stroke = [
            w / 2 for w, chain in zip(sheet.strokes, graph.chains, strict=True) for _ in range(2 * len(chain))
        ]
        self.rest = _for_both([sheet.x[vertex] for vertex in vertices])
        self.left_wall = _for_both([self._left_walls[vertex] for vertex in vertices])
        self.right_wall = _for_both([self._right_walls[vertex] for vertex in vertices])
        low, high = self._passing_ranges(pinned)
        self.low, self.high = _for_both([low[v] for v in vertices]), _for_both([high[v] for v in vertices])

        for station, vertex in enumerate(_for_both(vertices) if sheet.beside_titles else ()):
            self._keep_beside_title(station, vertex)

        ports = place_ports(sheet)
        for number, chain in enumerate(graph.chains):
            start, end = self.first[number], self.first[number + 1] - 1
            self._set_end(start, start + 1, chain[0], *ports.points[BOTTOM][number])
            self._set_end(end, end - 1, chain[-1], *ports.points[TOP][number])
        self.rails = self._rail_stations(vertices, ports)

    def _rail_heights(self) -> list[tuple[float, float]]:
        tops, bottoms = self._sheet.tops, self._sheet.bottoms
        offsets = [
            min(_RAIL_OFFSET, (top - bottom) * _RAIL_SHARE)
            for bottom, top in zip([-math.inf, *bottoms], [*tops, math.inf], strict=True)
        ]
        return [
            (top - offsets[i], bottom + offsets[i + 1])
            for i, (top, bottom) in enumerate(zip(tops, bottoms, strict=True))
        ]

    def _find_walls(self) -> None:
        """Finds for each vertex the facing sides of the nearest solid vertices in its row."""
        x, (left, right, _, solid) = self._sheet.x, self._sheet.extents
        self._left_walls, self._right_walls = [-FAR] * len(x), [FAR] * len(x)
        self._left_gaps, self._right_gaps = [0.0] * len(x), [0.0] * len(x)
        node_count, gaps = len(self._sheet.outlines), self._sheet.gaps
        for sign, reach, walls, clearances in (
            (1, right, self._left_walls, self._left_gaps),
            (-1, left, self._right_walls, self._right_gaps),
        ):
            for row in self._sheet.graph.rows:
                wall, clearance = -sign * FAR, 0.0
                for vertex in row[::sign]:
                    walls[vertex], clearances[vertex] = wall, clearance
                    if solid[vertex]:
                        wall = x[vertex] + sign * reach[vertex]
                        clearance = gaps.beside_node if vertex < node_count else gaps.between_edges

    def _passing_ranges(self, pinned: bool) -> tuple[list[float], list[float]]:
        x, (left, right, _, solid) = self._sheet.x, self._sheet.extents
        if pinned:
            return x, x
        play = min(_LABEL_PLAY, self._sheet.gaps.between_edges / 3)
        vertices = range(len(x))
        return (
            [x[v] - play if solid[v] else self._left_walls[v] + self._left_gaps[v] + left[v] for v in vertices],
            [x[v] + play if solid[v] else self._right_walls[v] - self._right_gaps[v] - right[v] for v in vertices],
        )

    def _keep_beside_title(self, station: int, vertex: int) -> None:
        """A title is a wall on one side of its row. Both stations at the end of a chain are on the same side."""
        is_dummy = vertex >= len(self._sheet.outlines)
        is_upper = station % 2 == 0 if is_dummy else station - station % 2 not in self._starts
        least = self._sheet.beside_titles.get((vertex, TOP if is_upper else BOTTOM))
        if least is not None:
            self.left_wall[station] = max(self.left_wall[station], least - TITLE_INSET)
            self.low[station] = max(self.low[station], min(least, self.rest[station]))

    def _set_end(self, port: int, rail: int, node: int, x: float, y: float) -> None:
        """From its port an edge must reach the rail without lying flat, and without meeting its node or a neighbour."""
        outline, extents = self._sheet.outlines[node], self._sheet.extents
        self.rest[port] = self.rest[rail] = self.low[port] = self.high[port] = x
        self.y[port], self.band_edge[port] = y, outline.y + (rail - port) * outline.half_along
        to_rail, to_band_edge = abs(self.y[rail] - y), abs(self.band_edge[rail] - y)
        on_side = outline.flat and abs(x - outline.x) > outline.half_across - 1e-6
        if extents.left[node] > outline.half_across and extents.half_length[node] > outline.half_along:
            # The node's own caption is on its left, and reaches further along the flow than the node does.
            self.left_wall[rail] = max(self.left_wall[rail], outline.x - outline.half_across - CAPTION_GAP)
        limits = []
        for sign, wall in ((-1, self.left_wall[rail]), (1, self.right_wall[rail])):
            slope = _FLATTEST_AT_BOX if outline.flat and not on_side else _FLATTEST_AT_CIRCLE
            # Outer ports may be flatter, so that the edges of a crowded side fan out and do not run together.
            slope *= 1 + _FANNING * sign * (x - outline.x) / outline.half_across
            if not outline.flat:
                slope = min(slope, outline.free_slope((x, y), rail - port, sign) / 2)
            if to_band_edge > 0.01:
                free = sign * (wall - x)
                slope = min(slope, max(free - self._sheet.gaps.between_edges, free / 2) / to_band_edge)
            limits.append(x + sign * slope * to_rail)
        if on_side:
            # An edge that ends on a box's side has to lead outward, and the more so the deeper it ends.
            self.rest[rail] = x + math.copysign(outline.half_along - abs(y - outline.y), x - outline.x) / 2
            if x < outline.x:
                limits[1] = self.rest[rail]
            else:
                limits[0] = self.rest[rail]
        self.low[rail], self.high[rail] = limits

    def _rail_stations(self, vertices: list[int], ports: Ports) -> list[list[int]]:
        """Gives each rail's stations from left to right."""
        node_count = len(self._sheet.outlines)
        upper_station = dict(zip(vertices, range(0, 2 * len(vertices), 2), strict=True))
        rails = []
        for row in self._sheet.graph.rows:
            upper: list[int] = []
            lower: list[int] = []
            for vertex in row:
                if vertex < node_count:
                    upper += [self.first[number + 1] - 2 for number in ports.fans[TOP][vertex]]
                    lower += [self.first[number] + 1 for number in ports.fans[BOTTOM][vertex]]
                elif vertex in upper_station:
                    upper.append(upper_station[vertex])
                    lower.append(upper_station[vertex] + 1)
            rails += [upper, lower]
        return rails


def _for_both(values: list[_Value]) -> list[_Value]:
    doubled = values * 2
    doubled[::2] = doubled[1::2] = values
    return doubled
