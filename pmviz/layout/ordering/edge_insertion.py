"""The cheapest chain of slots for an edge: a shortest path through the layers, where a step costs what it crosses.

One step takes nearly linear time. As the target slot moves right past a segment, that segment is no longer crossed
from the source slots on its right, which is a discount on a suffix of them. A source slot can never win again once
a slot to its right is as cheap, so the live ones form a list of rising costs, whose first is the cheapest.
"""

from __future__ import annotations

import cython

from pmviz.native import filled_ints

if not cython.compiled:
    from pmviz.layout.ordering.board import Board
    from pmviz.native import Int

NONE = cython.declare(cython.longlong, -1)
IMPOSSIBLE = cython.declare(cython.longlong, 1 << 50)  # as in `annealing`, which compares costs with it


class EdgeInserter:
    def __init__(self, board: Board) -> None:
        self.board = board
        cells = board.row_start[board.layers]
        # Like the board's cells, these have an entry for each slot of each row.
        self.cost, self.came_from = filled_ints(cells), filled_ints(cells)
        self.closing = filled_ints(cells)
        # For the live source slots: the rise in cost from the previous one. A dead one skips to its right.
        self.rise, self.previous, self.skip = filled_ints(cells), filled_ints(cells), filled_ints(cells)
        self.cheapest = self.cheapest_cost = 0
        self.tie = 0  # 0 prefers the leftmost of equal chains, and 1 the rightmost

    def reach(self, edge: Int, node: Int, layer: Int) -> Int:
        """Fills `cost` with the least weight crossed on the way from a node to each slot, as far as a layer."""
        here = self.board.layer[node]
        step: Int = 1 if layer > here else -1
        self._fan_out(node, step)
        here += step
        self._add_tolls(edge, here)
        while here != layer:
            self._advance(here, step)
            here += step
            self._add_tolls(edge, here)
        return 0

    def _add_tolls(self, edge: Int, layer: Int) -> Int:
        board = self.board
        if not board.has_walls:
            return 0
        row, toll = board.row_start[layer], board.toll(edge, 0)
        self.cost[row] += toll
        for at in range(row, row + board.row_size[layer]):
            if board.beyond[board.cell[at]] != NONE:
                toll = board.toll(edge, board.beyond[board.cell[at]])
            self.cost[at + 1] += toll
        board.work += board.row_size[layer] // 2
        return 0

    def lay_edge(self, edge: Int, start: Int) -> Int:
        """Lays the cheapest chain, searched from one of the edge's ends. Gives its cost, or IMPOSSIBLE."""
        board = self.board
        end = board.tail[edge] + board.head[edge] - start
        step: Int = 1 if start == board.tail[edge] else -1
        span = step * (board.layer[end] - board.layer[start])
        layer = board.layer[end] - step
        row = board.row_start[layer]
        slot: Int = 0
        if span == 1:
            crossed = board._crossed_weight(board.tail[edge], board.head[edge])
        else:
            self._fan_out(end, -step)
            for at in range(row, row + board.row_size[layer] + 1):
                self.closing[at] = self.cost[at]
            self.reach(edge, start, layer)
            crossed = IMPOSSIBLE
            for at in range(row, row + board.row_size[layer] + 1):
                if self.cost[at] + self.closing[at] < crossed + self.tie:
                    crossed, slot = self.cost[at] + self.closing[at], at - row

        total = board.weight[edge] * crossed + board.span_cost[edge] * span
        for remaining in range(span, 0, -1):
            vertex = start
            if remaining > 1:
                if board.is_full(layer):
                    return IMPOSSIBLE
                vertex = board.new_dummy(edge)
                total += board.lay_vertex(vertex, layer, slot)
                slot = self.came_from[board.row_start[layer] + slot]
            board.join(edge, vertex if step > 0 else end, end if step > 0 else vertex)
            end, layer = vertex, layer - step
        return total

    def _fan_out(self, node: Int, step: Int) -> Int:
        """Fills `cost` for the row next to a node. Segments that end at the node itself do not count as crossed."""
        board = self.board
        place, layer = board.place[node], board.layer[node] + step
        row, size = board.row_start[layer], board.row_size[layer]
        facing: Int = 0 if step > 0 else 1
        from_left: Int = 0
        change: Int = 0
        self.cost[row] = 0
        for slot in range(size):
            side = 2 * board.cell[row + slot] + facing
            for port in range(board.port_start[side], board.port_start[side + 1]):
                if board.link[port] == NONE:
                    continue
                if board.place[board.link[port]] < place:
                    from_left += board.port_weight[port]
                    change -= board.port_weight[port]
                elif board.place[board.link[port]] > place:
                    change += board.port_weight[port]
            self.cost[row + slot + 1] = change
        for at in range(row, row + size + 1):
            self.cost[at] += from_left
        board.work += size + 8
        return 0

    def _advance(self, layer: Int, step: Int) -> Int:
        """Works out the costs of the next row's slots from those of this layer's slots."""
        board = self.board
        facing: Int = 1 if step > 0 else 0
        row, size = board.row_start[layer], board.row_size[layer]
        self.cheapest, self.cheapest_cost = 0, self.cost[row]
        self.skip[0] = 0
        # To the leftmost target slot, a source slot crosses every segment that starts on its left.
        for slot in range(1, size + 1):
            rise = self.cost[row + slot] - self.cost[row + slot - 1]
            side = 2 * board.cell[row + slot - 1] + facing
            for port in range(board.port_start[side], board.port_start[side + 1]):
                if board.link[port] != NONE:
                    rise += board.port_weight[port]
            self.rise[slot], self.previous[slot], self.skip[slot] = rise, slot - 1, slot
            self._settle(slot)

        target, target_size = board.row_start[layer + step], board.row_size[layer + step]
        self.cost[target], self.came_from[target] = self.cheapest_cost, self.cheapest
        for at in range(target, target + target_size):
            side = 2 * board.cell[at] + 1 - facing
            for port in range(board.port_start[side], board.port_start[side + 1]):
                if board.link[port] != NONE:
                    self.cheapest_cost += board.port_weight[port]
                    self._discount(board.place[board.link[port]] + 1, 2 * board.port_weight[port])
            self.cost[at + 1], self.came_from[at + 1] = self.cheapest_cost, self.cheapest
        board.work += 2 * (size + target_size) + 8
        return 0

    def _discount(self, slot: Int, amount: Int) -> Int:
        """Lowers the cost of every source slot from this one on."""
        if slot <= self.cheapest:
            self.cheapest_cost -= amount
            return 0
        while self.skip[slot] != slot:
            self.skip[slot] = self.skip[self.skip[slot]]
            slot = self.skip[slot]
        self.rise[slot] -= amount
        return self._settle(slot)

    def _settle(self, slot: Int) -> Int:
        """Drops the live slots on the left that this one has overtaken."""
        while slot != self.cheapest and self.rise[slot] < self.tie:
            overtaken = self.previous[slot]
            self.skip[overtaken] = slot
            if overtaken == self.cheapest:
                self.cheapest, self.cheapest_cost = slot, self.cheapest_cost + self.rise[slot]
            else:
                self.rise[slot] += self.rise[overtaken]
                self.previous[slot] = self.previous[overtaken]
        return 0
