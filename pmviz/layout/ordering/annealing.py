"""The moves of the search: lift a few adjacent nodes with their edges, and lay each again where it costs least."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

import cython

from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.layout.common.xorshift import Xorshift
    from pmviz.layout.ordering.board import Board
    from pmviz.layout.ordering.edge_insertion import EdgeInserter
    from pmviz.layout.ordering.sketch import BoardSketch
    from pmviz.native import Int, Ints

NONE = cython.declare(cython.longlong, -1)
# A cost above any real one, and low enough that sums of it stay within 64 bits.
IMPOSSIBLE = cython.declare(cython.longlong, 1 << 50)
# The most nodes in one move. A whole branch has to move together, or each of its nodes is pulled back by the others.
LARGEST_GROUP = cython.declare(cython.longlong, 12)
# The most edges in one move. Laying an edge again takes a search, so a hub ends the group early.
MOST_GROUP_EDGES = cython.declare(cython.longlong, 48)
# A node may move up or down by this many layers at once. Each further layer must be searched for each of its edges.
LAYER_REACH = cython.declare(cython.longlong, 3)
# This percentage of the moves lays a single edge again. Those are cheap, and mend what the move of a group left.
EDGE_MOVES = cython.declare(cython.longlong, 10)
# Entries in the table of the exponential distribution, which spares each move a logarithm.
DRAWS = cython.declare(cython.longlong, 256)
# A move counts as this much work before it visits any vertex, so that every search ends.
MOVE_OVERHEAD = cython.declare(cython.longlong, 30)
# Polishing ends after this many moves for each node without a gain.
PATIENCE = cython.declare(cython.longlong, 15)
# A move must gain this much of the board's cost, a few pixels of length, since every redrawn sketch gains a little.
LEAST_GAIN = cython.declare(cython.longlong, 1)
# Entries in the table of the rows that polishing has tried. It is a prime, to spread the fingerprints.
REMEMBERED_TRIES = cython.declare(cython.longlong, 1021)


@cython.final
@cython.cclass
class Annealer:
    board: Board
    random: Xorshift
    inserter: EdgeInserter
    highest: Ints
    lowest: Ints
    spacer_start: Ints  # into `spaced`, for the upper and the lower side of each node, as with its ports
    spaced: Ints
    group: Ints
    group_size: Int
    in_group: Ints
    top: Ints
    bottom: Ints
    slot_cost: Ints
    exponential: Ints
    chosen_layer: Int
    chosen_slot: Int
    drop: Int  # how many layers the nodes of a move went down, in all

    def __init__(
        self,
        board: Board,
        random: Xorshift,
        highest: Sequence[int],
        lowest: Sequence[int],
        spacers: Sequence[tuple[int, int]] = (),
    ) -> None:
        """Each node stays between its highest and its lowest layer, and the first of a spacer above the second."""
        self.board, self.random, self.inserter = board, random, EdgeInserter(board)
        self.highest, self.lowest = ints(highest), ints(lowest)
        self.group, self.in_group = filled_ints(LARGEST_GROUP), filled_ints(board.nodes)
        self.top, self.bottom = filled_ints(board.nodes), filled_ints(board.nodes)
        self.drop = 0
        self.slot_cost = filled_ints(board.row_start[board.layers])
        self.exponential = ints([round(-DRAWS * math.log((i + 0.5) / DRAWS)) for i in range(DRAWS)])
        sides: list[list[int]] = [[] for _ in range(2 * board.nodes)]
        for upper, lower in spacers:
            sides[2 * lower].append(upper)
            sides[2 * upper + 1].append(lower)
        self.spacer_start = ints(accumulate(map(len, sides), initial=0))
        self.spaced = ints([node for side in sides for node in side])

    def run(self, work: Int, temperature: float, cost: Int, floor: Int, kept_cost: Int) -> tuple[int, int]:
        """Anneals until the work is spent or the cost is at the `floor`.

        Gives the board's cost, and that of its best rows.
        """
        board = self.board
        deadline = board.work + work
        cells = board.row_start[board.layers]
        kept_at = board.work - cells
        while board.work < deadline and cost > floor:
            # Metropolis' rule: a move may cost up to an exponentially distributed multiple of the temperature.
            allowance = cython.cast(cython.longlong, temperature * self.exponential[self.random.below(DRAWS)] / DRAWS)
            change = self._move(allowance)
            if change > allowance:
                board.undo()
                continue
            board.commit()
            cost += change
            # Keeping copies the whole board, so it must not happen much more often than that is worth.
            if cost < kept_cost and board.work - kept_at >= cells:
                board.keep()
                kept_cost, kept_at = cost, board.work
        if cost < kept_cost:
            board.keep()
            kept_cost = cost
        return cost, kept_cost

    def descend(self, work: Int) -> int:
        """Takes only moves that gain, or that raise nodes at no cost, so that parallel branches start level."""
        board = self.board
        deadline = board.work + work
        gained: Int = 0
        while board.work < deadline:
            board.work += MOVE_OVERHEAD
            self.drop = 0
            change = self._move_group(0)
            if change < 0 or (change == 0 and self.drop < 0):
                board.commit()
                gained -= change
            else:
                board.undo()
        return gained

    def polish(self, sketch: BoardSketch, work: Int, allowance: Int) -> int:
        """Takes the moves that gain by the sketch of the drawing, among those that cost the board at most the
        allowance.

        It gives the change in the board's cost, plus the cost of the last sketch.
        """
        board = self.board
        deadline = board.work + work
        # Most moves end in rows that were tried before from here, and a sketch costs many times a move.
        tried: Ints = filled_ints(REMEMBERED_TRIES, NONE)
        drawn, here = sketch.draw(), board.fingerprint()
        changed: Int = 0
        idle: Int = 0
        while board.work < deadline and idle < PATIENCE * board.nodes:
            idle += 1
            change = self._move(allowance)
            there = board.fingerprint() if change <= allowance else here
            if there != here and tried[there % REMEMBERED_TRIES] != here + there:
                tried[there % REMEMBERED_TRIES] = here + there
                redrawn = sketch.redraw()
                if change + redrawn + LEAST_GAIN <= drawn:
                    board.commit()
                    sketch.keep()
                    changed, drawn, here, idle = changed + change, redrawn, there, 0
                    continue
            board.undo()
        return changed + drawn

    @cython.cfunc
    def _move(self, allowance: Int) -> Int:
        self.inserter.tie = self.random.below(2)
        self.board.work += MOVE_OVERHEAD
        return self._move_edge() if self.random.below(100) < EDGE_MOVES else self._move_group(allowance)

    @cython.cfunc
    def _move_edge(self) -> Int:
        board = self.board
        edge = self.random.below(board.edges)
        if board.link[board.tail_port[edge]] == board.head[edge]:
            return 0
        saved = board.lift_edge(edge)
        return self.inserter.lay_edge(edge, board.tail[edge] if self.random.below(2) else board.head[edge]) - saved

    @cython.cfunc
    def _move_group(self, allowance: Int) -> Int:
        """Lays a few adjacent nodes again, and gives the change in cost.

        It gives up once that exceeds the allowance.
        """
        board = self.board
        self._choose_group()
        change: Int = 0
        for i in range(self.group_size):
            node = self.group[i]
            for port in range(board.port_start[2 * node], board.port_start[2 * node + 2]):
                change -= board.lift_edge(board.port_edge[port])
            change -= board.lift_vertex(node)
        for _ in range(self.group_size):
            self._bound_layers()
            node = self._next_to_lay()
            if change + self._choose_slot(node) > allowance:
                return IMPOSSIBLE
            change += self._lay_node(node)
            if change > allowance:
                return IMPOSSIBLE
        return change

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=True)
    def _other_end(self, node: Int, port: Int) -> Int:
        edge = self.board.port_edge[port]
        return self.board.tail[edge] + self.board.head[edge] - node

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=True)
    def _random_port(self, node: Int) -> Int:
        first = self.board.port_start[2 * node]
        return first + self.random.below(self.board.port_start[2 * node + 2] - first)

    @cython.cfunc
    def _choose_group(self) -> Int:
        """Grows a group from a random node, and sorts it from the top down."""
        board = self.board
        wanted = 1 + self.random.below(LARGEST_GROUP)
        node = self.random.below(len(board.home) if board.has_walls else board.nodes)
        self.group_size = 0
        if board.port_start[2 * node] == board.port_start[2 * node + 2]:
            return 0  # a member of a group may have no edge, and then no place is better than another
        edges: Int = 0
        # A try may hit a node that is in the group already, so each wanted node gets three.
        for _ in range(3 * wanted):
            if not self.in_group[node]:
                edges += board.port_start[2 * node + 2] - board.port_start[2 * node]
                if self.group_size and edges > MOST_GROUP_EDGES:
                    break
                at = self.group_size
                while at and board.layer[self.group[at - 1]] > board.layer[node]:
                    self.group[at] = self.group[at - 1]
                    at -= 1
                self.group[at], self.in_group[node] = node, 1
                self.group_size += 1
                if self.group_size == wanted:
                    break
            member = self.group[self.random.below(self.group_size)]
            node = self._other_end(member, self._random_port(member))
        for i in range(self.group_size):
            self.in_group[self.group[i]] = 0
        return 0

    @cython.cfunc
    def _bound_layers(self) -> Int:
        """Finds the layers that each lifted node can take and still leave room for the lifted ones above and
        below it.
        """
        board = self.board
        for i in range(self.group_size):
            node = self.group[i]
            self.top[node] = self.highest[node]
            for port in range(board.port_start[2 * node], board.port_start[2 * node + 1]):
                self._keep_below(node, self._other_end(node, port))
            for at in range(self.spacer_start[2 * node], self.spacer_start[2 * node + 1]):
                self._keep_below(node, self.spaced[at])
        for i in range(self.group_size - 1, -1, -1):
            node = self.group[i]
            self.bottom[node] = self.lowest[node]
            for port in range(board.port_start[2 * node + 1], board.port_start[2 * node + 2]):
                self._keep_above(node, self._other_end(node, port))
            for at in range(self.spacer_start[2 * node + 1], self.spacer_start[2 * node + 2]):
                self._keep_above(node, self.spaced[at])
        board.work += 4 * self.group_size
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=True)
    def _keep_below(self, node: Int, above: Int) -> Int:
        limit = self.top[above] if self.board.place[above] == NONE else self.board.layer[above]
        self.top[node] = max(self.top[node], limit + 1)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=True)
    def _keep_above(self, node: Int, below: Int) -> Int:
        limit = self.bottom[below] if self.board.place[below] == NONE else self.board.layer[below]
        self.bottom[node] = min(self.bottom[node], limit - 1)
        return 0

    @cython.cfunc
    def _next_to_lay(self) -> Int:
        """Picks a random lifted node, by preference one with several neighbours in place."""
        board = self.board
        chosen: Int = NONE
        best: Int = -1
        for i in range(self.group_size):
            node = self.group[i]
            if board.place[node] != NONE:
                continue
            anchors: Int = 0
            for port in range(board.port_start[2 * node], board.port_start[2 * node + 2]):
                if board.place[self._other_end(node, port)] != NONE:
                    anchors += 1
            score = anchors * (1 + self.random.below(64))
            if score > best:
                chosen, best = node, score
        return chosen

    @cython.cfunc
    def _choose_slot(self, node: Int) -> Int:
        """Finds the cheapest slot near the node's old layer, and gives its cost."""
        board = self.board
        old_layer = min(max(board.layer[node], self.top[node]), self.bottom[node])
        top, bottom = max(self.top[node], old_layer - LAYER_REACH), min(self.bottom[node], old_layer + LAYER_REACH)
        for layer in range(top, bottom + 1):
            self._start_with_key_costs(node, layer)
            if board.has_walls:
                self._bar_other_regions(node, layer)
        for port in range(board.port_start[2 * node], board.port_start[2 * node + 2]):
            other = self._other_end(node, port)
            if board.place[other] == NONE:
                continue
            edge = board.port_edge[port]
            self.inserter.reach(edge, other, bottom if board.layer[other] < top else top)
            for layer in range(top, bottom + 1):
                span_cost = board.span_cost[edge] * abs(layer - board.layer[other])
                for at in range(board.row_start[layer], board.row_start[layer] + board.row_size[layer] + 1):
                    self.slot_cost[at] += board.weight[edge] * self.inserter.cost[at] + span_cost

        least = IMPOSSIBLE
        ties: Int = 0
        for layer in range(top, bottom + 1):
            if board.is_full(layer):
                continue
            for slot in range(board.row_size[layer] + 1):
                cost = self.slot_cost[board.row_start[layer] + slot]
                if cost <= least:
                    ties = ties + 1 if cost == least else 1
                    least = cost
                    if not self.random.below(ties):
                        self.chosen_layer, self.chosen_slot = layer, slot
            board.work += 2 * board.row_size[layer] + 8
        return least

    @cython.cfunc
    def _start_with_key_costs(self, node: Int, layer: Int) -> Int:
        board = self.board
        key, row, size = board.key[node], board.row_start[layer], board.row_size[layer]
        cost: Int = 0
        if key != NONE:
            for at in range(row, row + size):
                if NONE < board.key[board.cell[at]] < key:
                    cost += board.key_cost
        for at in range(row, row + size):
            self.slot_cost[at] = cost
            other = board.key[board.cell[at]]
            if key != NONE and other != NONE and other != key:
                cost += board.key_cost if other > key else -board.key_cost
        self.slot_cost[row + size] = cost
        return 0

    @cython.cfunc
    def _bar_other_regions(self, node: Int, layer: Int) -> Int:
        board = self.board
        region: Int = 0
        for at in range(board.row_start[layer], board.row_start[layer] + board.row_size[layer] + 1):
            if at > board.row_start[layer] and board.beyond[board.cell[at - 1]] != NONE:
                region = board.beyond[board.cell[at - 1]]
            if region != board.home[node]:
                self.slot_cost[at] += IMPOSSIBLE
        return 0

    @cython.cfunc
    def _lay_node(self, node: Int) -> Int:
        """Lays a node in the chosen slot, and then its edges one by one, so that their cost is exact."""
        board = self.board
        self.drop += self.chosen_layer - board.layer[node]
        cost = board.lay_vertex(node, self.chosen_layer, self.chosen_slot)
        first, last = board.port_start[2 * node], board.port_start[2 * node + 2]
        port = self._random_port(node)
        for _ in range(last - first):
            other = self._other_end(node, port)
            if board.place[other] != NONE:
                cost += self.inserter.lay_edge(board.port_edge[port], other)
                if cost >= IMPOSSIBLE:
                    return IMPOSSIBLE
            port = port + 1 if port + 1 < last else first
        return cost
