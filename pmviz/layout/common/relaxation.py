"""Coordinates across the flow by least squares: each row in turn moves as near to its neighbours as its gaps allow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate

import cython

from pmviz.layout.common.layered import Layered
from pmviz.native import filled_floats, filled_ints, floats, ints

if not cython.compiled:
    from pmviz.native import Floats, Int, Ints

# This weight holds a vertex where it is, so that one without edges has a position. An edge weighs 1 or more.
INERTIA = cython.declare(cython.double, 0.001)


def least_squares(
    graph: Layered, separation: Callable[[int, int], float], weights: Sequence[float], passes: Int
) -> list[float]:
    """Gives each vertex's x.

    `separation` is the least distance of two neighbours, and `weights` has one for each chain.
    """
    rows = _RowRelaxation(graph, separation, weights)
    for _ in range(passes):
        rows.sweep()
    return rows.coordinates()


@cython.final
@cython.cclass
class _RowRelaxation:
    row_start: Ints
    cell: Ints
    offset: Floats  # for each cell, the least distance from the first of its row
    x: Floats
    link_start: Ints
    link: Ints
    link_weight: Floats
    pool_mean: Floats
    pool_weight: Floats
    pool_end: Ints

    def __init__(self, graph: Layered, separation: Callable[[int, int], float], weights: Sequence[float]) -> None:
        size: Int = graph.size
        self.row_start = ints(accumulate(map(len, graph.rows), initial=0))
        self.cell = ints([vertex for row in graph.rows for vertex in row])
        self.offset, self.x = filled_floats(size), filled_floats(size)
        self.pool_mean, self.pool_weight, self.pool_end = filled_floats(size), filled_floats(size), filled_ints(size)
        for layer in range(len(graph.rows)):
            first, last = self.row_start[layer], self.row_start[layer + 1] - 1
            for at in range(first, last):
                self.offset[at + 1] = self.offset[at] + separation(self.cell[at], self.cell[at + 1])
            for at in range(first, last + 1):
                self.x[self.cell[at]] = self.offset[at] - self.offset[last] / 2
        self._link(graph, weights, size)

    def _link(self, graph: Layered, weights: Sequence[float], size: Int) -> None:
        filled: Ints = filled_ints(size + 1)
        upper: Int
        lower: Int
        for upper, lower in graph.segments():
            filled[upper + 1] += 1
            filled[lower + 1] += 1
        for vertex in range(size):
            filled[vertex + 1] += filled[vertex]
        self.link_start = ints(filled)
        self.link, self.link_weight = filled_ints(filled[size]), filled_floats(filled[size])
        for chain, weight in zip(graph.chains, floats(weights), strict=True):
            for i in range(1, len(chain)):
                upper, lower = chain[i - 1], chain[i]
                self.link[filled[upper]], self.link[filled[lower]] = lower, upper
                self.link_weight[filled[upper]] = self.link_weight[filled[lower]] = weight
                filled[upper] += 1
                filled[lower] += 1

    def coordinates(self) -> list[float]:
        return [self.x[vertex] for vertex in range(len(self.x))]

    def sweep(self) -> None:
        layers: Int = len(self.row_start) - 1
        for layer in range(layers):
            self._settle(layer)
        for layer in range(layers - 1, -1, -1):
            self._settle(layer)

    @cython.cfunc
    def _settle(self, layer: Int) -> Int:
        """Solves one row by pooling adjacent violators: vertices that press on each other move as one to their mean."""
        pools: Int = 0
        for at in range(self.row_start[layer], self.row_start[layer + 1]):
            vertex = self.cell[at]
            weight = INERTIA
            total = weight * self.x[vertex]
            for k in range(self.link_start[vertex], self.link_start[vertex + 1]):
                weight += self.link_weight[k]
                total += self.link_weight[k] * self.x[self.link[k]]
            mean = total / weight - self.offset[at]
            while pools and self.pool_mean[pools - 1] > mean:
                pools -= 1
                total = mean * weight + self.pool_mean[pools] * self.pool_weight[pools]
                weight += self.pool_weight[pools]
                mean = total / weight
            self.pool_mean[pools], self.pool_weight[pools], self.pool_end[pools] = mean, weight, at + 1
            pools += 1
        first = self.row_start[layer]
        for pool in range(pools):
            for at in range(first, self.pool_end[pool]):
                self.x[self.cell[at]] = self.pool_mean[pool] + self.offset[at]
            first = self.pool_end[pool]
        return 0
