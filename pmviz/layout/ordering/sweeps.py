"""A start for the search: barycenter sweeps (Sugiyama, Tagawa and Toda 1981) from random depth-first orders."""

from __future__ import annotations

import cython

from pmviz.native import filled_floats, filled_ints

if not cython.compiled:
    from pmviz.layout.common.xorshift import Xorshift
    from pmviz.layout.ordering.board import Board
    from pmviz.native import Floats, Int, Ints

UP = cython.declare(cython.longlong, 0)
DOWN = cython.declare(cython.longlong, 1)
# After this many sweeps without gain comes a new start. They converge in a few, so more starts pay better.
PATIENCE = cython.declare(cython.longlong, 3)
# Stands for the cost until a first sweep has given one.
NOT_YET = cython.declare(cython.longlong, 1 << 62)
# This is added to a barycenter for each position from the left, so that equal barycenters keep their order.
TIE_BREAK = cython.declare(cython.double, 1e-7)


@cython.final
@cython.cclass
class Sweeps:
    board: Board
    random: Xorshift
    best_cell: Ints
    best_cost: Int
    value: Floats
    movers: Ints
    tree: Ints
    seen: Ints
    stack: Ints

    def __init__(self, board: Board, random: Xorshift) -> None:
        self.board, self.random = board, random
        cells = board.row_start[board.layers]
        self.best_cell, self.movers, self.tree = filled_ints(cells), filled_ints(cells), filled_ints(cells + 1)
        self.value = filled_floats(len(board.place))
        # A walk pushes its first node, and then one vertex for each port, once.
        self.stack = filled_ints(len(board.link) + 1)

    def run(self, work: Int) -> int:
        """Leaves the best rows that it found on the board, and gives the cost of their crossings."""
        board = self.board
        deadline = board.work + work
        self.best_cost = NOT_YET
        while self.best_cost and (board.work < deadline or self.best_cost == NOT_YET):
            self._walk()
            self._descend(deadline)
        for layer in range(board.layers):
            for i in range(board.row_size[layer]):
                vertex = self.best_cell[board.row_start[layer] + i]
                board.cell[board.row_start[layer] + i], board.place[vertex] = vertex, i
        return self.best_cost

    @cython.cfunc
    def _descend(self, deadline: Int) -> Int:
        board = self.board
        lowest: Int = NOT_YET
        idle: Int = 0
        fixed_side = self.random.below(2)
        while idle < PATIENCE and self.best_cost:
            for i in range(1, board.layers):
                self._sort(i if fixed_side == UP else board.layers - 1 - i, fixed_side)
            fixed_side = 1 - fixed_side
            cost = self.crossing_cost()
            idle = 0 if cost < lowest else idle + 1
            lowest = min(lowest, cost)
            if cost < self.best_cost:
                self.best_cost = cost
                for at in range(board.row_start[board.layers]):
                    self.best_cell[at] = board.cell[at]
            if board.work >= deadline:
                break
        return 0

    @cython.cfunc
    def _walk(self) -> Int:
        """Fills the rows in the order in which a walk from a random node meets the vertices."""
        board = self.board
        self.seen = filled_ints(len(board.place))
        for layer in range(board.layers):
            board.row_size[layer] = 0
        self.stack[0] = self.random.below(board.nodes)
        height: Int = 1
        while height:
            height -= 1
            vertex = self.stack[height]
            if self.seen[vertex]:
                continue
            self.seen[vertex] = 1
            board._insert(vertex, board.layer[vertex], board.row_size[board.layer[vertex]])
            bottom = height
            for port in range(board.port_start[2 * vertex], board.port_start[2 * vertex + 2]):
                swap = bottom + self.random.below(height - bottom + 1)
                self.stack[height] = self.stack[swap]
                self.stack[swap] = board.link[port]
                height += 1
            board.work += 4
        return 0

    @cython.cfunc
    def _sort(self, layer: Int, fixed_side: Int) -> Int:
        """Sorts a row by the weighted mean position of each vertex's neighbours on the fixed side.

        One that has none stays.
        """
        board = self.board
        row, size = board.row_start[layer], board.row_size[layer]
        count: Int = 0
        for i in range(size):
            vertex = board.cell[row + i]
            total: Int = 0
            weight: Int = 0
            for port in range(board.port_start[2 * vertex + fixed_side], board.port_start[2 * vertex + fixed_side + 1]):
                total += board.port_weight[port] * board.place[board.link[port]]
                weight += board.port_weight[port]
            self.value[vertex] = -1.0
            if weight:
                self.value[vertex] = total / weight + TIE_BREAK * i
                self.movers[count] = vertex
                count += 1
        self._shell_sort(count)
        count = 0
        for i in range(size):
            if self.value[board.cell[row + i]] >= 0:
                board.cell[row + i] = self.movers[count]
                board.place[self.movers[count]] = i
                count += 1
        board.work += 6 * size + 8
        return 0

    @cython.cfunc
    def _shell_sort(self, count: Int) -> Int:
        gap: Int = 1
        while 3 * gap + 1 < count:
            gap = 3 * gap + 1
        while gap:
            for i in range(gap, count):
                vertex, at = self.movers[i], i
                while at >= gap and self.value[self.movers[at - gap]] > self.value[vertex]:
                    self.movers[at] = self.movers[at - gap]
                    at -= gap
                self.movers[at] = vertex
            gap //= 3
        return 0

    @cython.ccall
    def crossing_cost(self) -> Int:
        """Gives the cost of all crossings.

        A Fenwick tree sums the weight of earlier segments that end further right.
        """
        board = self.board
        cost: Int = 0
        for layer in range(board.layers - 1):
            width = board.row_size[layer + 1]
            for cell in range(width + 1):
                self.tree[cell] = 0
            for at in range(board.row_start[layer], board.row_start[layer] + board.row_size[layer]):
                first, last = board.port_start[2 * board.cell[at] + DOWN], board.port_start[2 * board.cell[at] + 2]
                for port in range(first, last):
                    cell = board.place[board.link[port]] + 1
                    while cell <= width:
                        cost += board.port_weight[port] * self.tree[cell]
                        cell += cell & -cell
                for port in range(first, last):
                    cell = board.place[board.link[port]]
                    while cell > 0:
                        self.tree[cell] += board.port_weight[port]
                        cell -= cell & -cell
                board.work += 4 * (last - first)
        return cost
