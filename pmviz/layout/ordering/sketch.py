"""A rough drawing of a board, which tells what its rows cannot: how long the edges get, and where the types stand.

Each row in turn moves toward its neighbours, as in `common/relaxation.py`, and each place toward its type's lane. An
edge pulls less for each pixel the longer it is, so the result is near that of `position`, which sums plain lengths.
After a move the drawing starts from the one before, and a few passes are enough.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import cython

from pmviz.layout.common.object_types import scatter
from pmviz.native import filled_floats, filled_ints, floats, ints

if not cython.compiled:
    from math import fabs, sqrt

    from pmviz.layout.ordering.board import Board
    from pmviz.native import Int

NONE = cython.declare(cython.longlong, -1)
DOWN = cython.declare(cython.longlong, 1)
# This x marks a vertex that a move has just laid.
UNKNOWN = cython.declare(cython.double, 1e30)
# The passes down and up the rows for a first drawing, and for one after a move.
FIRST_PASSES = cython.declare(cython.longlong, 30)
LATER_PASSES = cython.declare(cython.longlong, 3)
# A segment pulls like a spring while its ends are up to this many pixels apart sideways. Beyond, its pull levels off.
SOFT_REACH = cython.declare(cython.double, 60.0)
# A segment between two dummies pulls this many times harder, so that a long edge bends near its ends.
STIFFNESS = cython.declare(cython.double, 2.0)
# Calling Python for the cost of the types' spread counts as this much work.
MEASURE_OVERHEAD = cython.declare(cython.longlong, 200)


class SketchPrices(NamedTuple):
    """The prices of a sketch, in the board's units.

    Sideways length costs what the board asks for length along the flow.
    """

    layer_pitch: float
    """Pixels from one layer to the next."""
    bend: float
    """The price of a long edge that runs far aside."""
    area: float
    """The price of e times the area."""
    spread: float
    """The price of one unit of `Scatter.cost`."""
    spread_in_pixels: float
    """The pixels of edge length that `position` will give for that unit."""


class BoardSketch:
    def __init__(
        self,
        board: Board,
        types: Sequence[int],
        places_elsewhere: Int,
        widths: Sequence[float],
        dummy_width: float,
        prices: SketchPrices,
    ) -> None:
        """At least one node has a type. The widths include the gap to a neighbour."""
        self.board, self.places_elsewhere, self.prices = board, places_elsewhere, prices
        vertices, cells = len(board.place), len(board.cell)
        self.types = ints([*types, *[NONE] * (vertices - board.nodes)])
        self.half = floats([width / 2 for width in widths] + [dummy_width / 2] * (vertices - board.nodes))
        self.lane_size = floats([types.count(number) for number in range(max(types) + 1)])
        self.lane, self.places = filled_floats(len(self.lane_size)), len(types) - types.count(NONE)
        self.x, self.kept_x = filled_floats(vertices), filled_floats(vertices)
        # For each cell, the least distance from the first of its row.
        self.offset = filled_floats(cells)
        self.pool_mean, self.pool_weight, self.pool_end = filled_floats(cells), filled_floats(cells), filled_ints(cells)

    def draw(self) -> Int:
        """Draws the board from nothing and keeps that. Gives what it costs beyond the board's own cost."""
        board = self.board
        self._space_rows()
        for layer in range(board.layers):
            first, end = board.row_start[layer], board.row_start[layer] + board.row_size[layer]
            for at in range(first, end):
                self.x[board.cell[at]] = self.offset[at] - self.offset[end - 1] / 2
        self._relax(FIRST_PASSES)
        self.keep()
        return self._cost()

    def redraw(self) -> Int:
        """Does what `draw` does after a move that is not committed yet, starting from the kept drawing."""
        board = self.board
        self._space_rows()
        for layer in range(board.layers):
            for at in range(board.row_start[layer], board.row_start[layer] + board.row_size[layer]):
                self.x[board.cell[at]] = self.kept_x[board.cell[at]]
        for i in range(board.laid_count):
            self.x[board.laid[i]] = UNKNOWN
        for i in range(board.laid_count):
            self._guess(board.laid[i])
        self._relax(LATER_PASSES)
        return self._cost()

    def keep(self) -> Int:
        board = self.board
        for layer in range(board.layers):
            for at in range(board.row_start[layer], board.row_start[layer] + board.row_size[layer]):
                self.kept_x[board.cell[at]] = self.x[board.cell[at]]
        return 0

    def _space_rows(self) -> Int:
        board = self.board
        for layer in range(board.layers):
            first = board.row_start[layer]
            for at in range(first + 1, first + board.row_size[layer]):
                self.offset[at] = self.offset[at - 1] + self.half[board.cell[at - 1]] + self.half[board.cell[at]]
        return 0

    def _guess(self, vertex: Int) -> Int:
        """Puts a new vertex between the nearest known ones of its row."""
        board = self.board
        first = board.row_start[board.layer[vertex]]
        end, at = first + board.row_size[board.layer[vertex]], first + board.place[vertex]
        left, right = at, at
        while left >= first and self.x[board.cell[left]] == UNKNOWN:
            left -= 1
        while right < end and self.x[board.cell[right]] == UNKNOWN:
            right += 1
        total: float = 0.0
        count: Int = 0
        if left >= first:
            total += self.x[board.cell[left]] + self.offset[at] - self.offset[left]
            count += 1
        if right < end:
            total += self.x[board.cell[right]] + self.offset[at] - self.offset[right]
            count += 1
        self.x[vertex] = total / count if count else self.middle
        return 0

    def _relax(self, passes: Int) -> Int:
        self._measure_lanes()
        for _ in range(passes):
            for layer in range(self.board.layers):
                self._settle(layer)
            for layer in range(self.board.layers - 1, -1, -1):
                self._settle(layer)
            self._measure_lanes()
        return 0

    def _settle(self, layer: Int) -> Int:
        """Solves one row by pooling adjacent violators: vertices that press on each other move as one to their mean."""
        board = self.board
        first = board.row_start[layer]
        pools: Int = 0
        for at in range(first, first + board.row_size[layer]):
            vertex = board.cell[at]
            weight: float = 0.0
            total: float = 0.0
            if self.types[vertex] != NONE:
                lane: float = self.lane[self.types[vertex]]
                weight = self.inward
                total = self.inward * lane + self.outward * (lane - self.middle)
            for port in range(board.port_start[2 * vertex], board.port_start[2 * vertex + 2]):
                other = board.link[port]
                pull: float = STIFFNESS if vertex >= board.nodes and other >= board.nodes else 1.0
                pull /= SOFT_REACH + fabs(self.x[other] - self.x[vertex])
                weight += pull
                total += pull * self.x[other]
            mean: float = total / weight - self.offset[at]
            while pools and self.pool_mean[pools - 1] > mean:
                pools -= 1
                total = mean * weight + self.pool_mean[pools] * self.pool_weight[pools]
                weight += self.pool_weight[pools]
                mean = total / weight
            self.pool_mean[pools], self.pool_weight[pools], self.pool_end[pools] = mean, weight, at + 1
            pools += 1
        for pool in range(pools):
            for at in range(first, self.pool_end[pool]):
                self.x[board.cell[at]] = self.pool_mean[pool] + self.offset[at]
            first = self.pool_end[pool]
        board.work += 3 * board.row_size[layer] + 2
        return 0

    def _measure_box(self) -> Int:
        board = self.board
        left: float = UNKNOWN
        right: float = -UNKNOWN
        self.rows = 0
        for layer in range(board.layers):
            if board.row_size[layer]:
                first = board.cell[board.row_start[layer]]
                last = board.cell[board.row_start[layer] + board.row_size[layer] - 1]
                left, right = min(left, self.x[first] - self.half[first]), max(right, self.x[last] + self.half[last])
                self.rows += 1
        self.width = right - left
        return 0

    def _measure_lanes(self) -> Int:
        """Finds the middle of each type, and the forces that draw places toward it and it away from the others."""
        board = self.board
        self.middle = 0.0
        for number in range(len(self.lane)):
            self.lane[number] = 0
        for node in range(board.nodes):
            if self.types[node] != NONE:
                self.lane[self.types[node]] += self.x[node] / self.lane_size[self.types[node]]
                self.middle += self.x[node] / self.places
        within: float = 0.0
        between: float = 0.0
        for node in range(board.nodes):
            if self.types[node] != NONE:
                lane: float = self.lane[self.types[node]]
                within += (self.x[node] - lane) * (self.x[node] - lane)
                between += (lane - self.middle) * (lane - self.middle)
        self._measure_box()
        self.scatter = scatter(within, between, self.places, self.places_elsewhere, self.width)
        inward, outward = self.scatter.slopes()
        self.inward = 2 * self.prices.spread_in_pixels * inward
        self.outward = 2 * self.prices.spread_in_pixels * outward
        board.work += board.nodes + MEASURE_OVERHEAD
        return 0

    def _cost(self) -> Int:
        board = self.board
        pitch: float = self.prices.layer_pitch
        bend: float = self.prices.bend
        cost: float = self.prices.spread * self.scatter.cost() + self.prices.area * math.log(self.rows * self.width)
        for edge in range(board.edges):
            upper, lower = board.tail[edge], board.link[board.tail_port[edge]]
            aside: float = fabs(self.x[upper] - self.x[lower]) / pitch
            while lower >= board.nodes:
                upper, lower = lower, board.link[board.port_start[2 * lower + DOWN]]
                aside += fabs(self.x[upper] - self.x[lower]) / pitch
            span = board.layer[lower] - board.layer[board.tail[edge]]
            cost += board.span_cost[edge] * (sqrt(aside * aside + span * span) - span)
            if span > 1:
                cost += bend * aside / (aside + 1)
        board.work += 4 * board.edges
        return int(cost)
