"""A layered graph from which nodes and edges can be lifted and laid again, with the cost of each step and an undo.

A vertex has ports on its upper and its lower side, one for each edge. A port links to the next vertex along that
edge, or to NONE while the edge is lifted. A slot is a place between two vertices of a row, numbered from 0.

The cost of a board is the sum of three things: for each crossing the product of the edges' weights, for each edge
its span times its `span_cost`, and `key_cost` for each pair in a row whose keys are the wrong way round.

A board may have walls: nodes that never move, and that part each row into regions, one for each group. A node can only
be laid in its own region. An edge pays a toll for each dummy in a region that holds neither of its ends.

Compiled, no index is checked. The arrays suffice because every move, from one `commit` or `undo` to the next, keeps
three rules: it does all its lifting before any laying, it lays each edge at most once, and it lays no vertex in a row
that `is_full`.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import cython

from pmviz.layout.common.layered import Layered
from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.native import Int

NONE = cython.declare(cython.longlong, -1)
UP = cython.declare(cython.longlong, 0)
DOWN = cython.declare(cython.longlong, 1)
# The toll for a dummy outside the innermost region that holds both ends of its edge. No gain makes up for it, and sums
# of it stay within 64 bits.
BARRIER = cython.declare(cython.longlong, 1 << 32)
# Vertices that a row can gain beyond half its size, so that nodes can move into a short or an empty row too.
ROW_HEADROOM = cython.declare(cython.longlong, 16)
# A prime of 20 bits and a mask of 40, so that a fingerprint's products stay within 64.
HASH_FACTOR = cython.declare(cython.longlong, 1_000_003)
HASH_MASK = cython.declare(cython.longlong, (1 << 40) - 1)


class Board:
    def __init__(self, graph: Layered, weights: Sequence[int], span_costs: Sequence[int]) -> None:
        self.graph = graph
        self.nodes, self.edges, self.layers = len(graph.nodes), len(graph.chains), len(graph.rows)
        self.tail = ints([chain[0] for chain in graph.chains])
        self.head = ints([chain[len(chain) - 1] for chain in graph.chains])
        self.weight, self.span_cost = ints(weights), ints(span_costs)
        self.work = self.key_cost = self.intrusion = 0
        self.has_walls = False

        # `is_full` stops a row at its capacity, so the capacity limits the search and is no matter of safety.
        capacities = [len(row) + len(row) // 2 + ROW_HEADROOM for row in graph.rows]
        # A row has one slot more than it has vertices, and other arrays keep an entry for each slot.
        self.row_start = ints(accumulate([capacity + 1 for capacity in capacities], initial=0))
        cells = self.row_start[self.layers]
        self.row_size, self.cell = filled_ints(self.layers), filled_ints(cells)
        self.kept_size, self.kept_cell = filled_ints(self.layers), filled_ints(cells)
        # A move holds on to the dummies that it has lifted while it lays new ones. Either are fewer than the cells.
        vertices = self.nodes + 2 * cells
        self.layer, self.place = filled_ints(vertices), filled_ints(vertices, NONE)
        self.key, self.given_key = filled_ints(vertices, NONE), filled_ints(self.nodes, NONE)
        self.first_dummy = filled_ints(self.edges, NONE)
        self.spare = ints(range(vertices - 1, self.nodes - 1, -1))
        self.spare_count = len(self.spare)
        # The logs for `undo`. What a move lifts was on the board at once, and so is what it lays.
        self.lifted = filled_ints(3 * cells)  # a vertex, its layer and its place
        self.laid = filled_ints(cells)
        # A move relinks each of an edge's two end ports at most twice: to lift the edge, and to lay it.
        most_relinks = 2 * 2 * self.edges
        self.relinked = filled_ints(2 * most_relinks)  # a port and its old link
        self.lifted_count = self.laid_count = self.relinked_count = 0

        self._make_ports(vertices)
        edge_of = [NONE] * self.nodes + [e for e, chain in enumerate(graph.chains) for _ in range(len(chain) - 2)]
        # Dummies are numbered anew by row, which keeps a row's data together in memory.
        number = list(range(graph.size))
        for layer, row in enumerate(graph.rows):
            for slot, vertex in enumerate(row):
                if vertex >= self.nodes:
                    number[vertex] = self.new_dummy(edge_of[vertex])
                self._insert(number[vertex], layer, slot)
        for edge, chain in enumerate(graph.chains):
            for upper, lower in pairwise(chain):
                self.join(edge, number[upper], number[lower])
        self.commit()

    def _make_ports(self, vertices: Int) -> None:
        """The ports of a vertex's side are `port_start[2 * vertex + side]` up to the next entry."""
        counts = [0] * (2 * self.nodes) + [1] * (2 * (vertices - self.nodes))
        for edge in range(self.edges):
            counts[2 * self.tail[edge] + DOWN] += 1
            counts[2 * self.head[edge] + UP] += 1
        self.port_start = ints(accumulate(counts, initial=0))
        ports = self.port_start[2 * vertices]
        self.link, self.port_edge, self.port_weight = filled_ints(ports, NONE), filled_ints(ports), filled_ints(ports)
        self.tail_port, self.head_port = filled_ints(self.edges), filled_ints(self.edges)
        for edge in range(self.edges):
            below, above = 2 * self.tail[edge] + DOWN, 2 * self.head[edge] + UP
            counts[below] -= 1
            counts[above] -= 1
            self.tail_port[edge] = self.port_start[below] + counts[below]
            self.head_port[edge] = self.port_start[above] + counts[above]
            for port in (self.tail_port[edge], self.head_port[edge]):
                self.port_edge[port], self.port_weight[port] = edge, self.weight[edge]

    def set_keys(self, keys: Sequence[int], cost: Int) -> int:
        """Gives the vertices keys, of which the lower should stand further left, and gives what the wrong pairs cost
        now.

        The keys are for the vertices of the graph that the board was made from, and NONE is no key. An edge's dummies
        can have keys only if its ends stay in their layers.
        """
        self.key_cost, self.given_key = cost, ints(keys)
        edge: Int
        for edge, chain in enumerate(self.graph.chains):
            if len(chain) > 2 and keys[chain[1]] != NONE:
                self.first_dummy[edge] = chain[1]
        for layer in range(self.layers):
            for at in range(self.row_start[layer], self.row_start[layer] + self.row_size[layer]):
                self._look_up_key(self.cell[at])
        inversions: Int = 0
        for layer in range(self.layers):
            for at in range(self.row_start[layer], self.row_start[layer] + self.row_size[layer]):
                inversions += self._inversions(self.cell[at])
        return cost * inversions // 2

    def set_walls(
        self, beyond: list[int], homes: list[int], common: list[int], region_end: list[int], intrusion: Int
    ) -> int:
        """Parts the rows into regions, and gives the tolls of the dummies as they now lie.

        For each node, `beyond` is the region on its right if it is a wall, and else NONE. The real nodes come before
        the walls, and `homes` has their regions. The real edges come first too, and `common` has the innermost region
        that holds both ends of each. The regions within region r are numbered from r up to `region_end[r]`.
        """
        self.beyond = ints(beyond + [NONE] * (len(self.layer) - self.nodes))
        self.home, self.common, self.region_end = ints(homes), ints(common), ints(region_end)
        self.has_walls, self.intrusion = True, intrusion
        total: Int = 0
        for layer in range(self.layers):
            for at in range(self.row_start[layer], self.row_start[layer] + self.row_size[layer]):
                if self.cell[at] >= self.nodes:
                    total += self._paid(self.cell[at])
        return total

    def toll(self, edge: Int, region: Int) -> Int:
        """Gives what a dummy of the edge pays in a region, for each unit of the edge's weight."""
        if not self.common[edge] <= region < self.region_end[self.common[edge]]:
            return BARRIER
        end = self.region_end[region]
        if region <= self.home[self.tail[edge]] < end or region <= self.home[self.head[edge]] < end:
            return 0
        return self.intrusion

    def _paid(self, dummy: Int) -> Int:
        edge, start = self.port_edge[self.port_start[2 * dummy]], self.row_start[self.layer[dummy]]
        for at in range(start + self.place[dummy] - 1, start - 1, -1):
            if self.beyond[self.cell[at]] != NONE:
                return self.weight[edge] * self.toll(edge, self.beyond[self.cell[at]])
        return self.weight[edge] * self.toll(edge, 0)

    def span_total(self) -> int:
        total: Int = 0
        for edge in range(self.edges):
            total += self.span_cost[edge] * (self.layer[self.head[edge]] - self.layer[self.tail[edge]])
        return total

    def is_full(self, layer: Int) -> bool:
        return self.row_start[layer] + self.row_size[layer] + 1 >= self.row_start[layer + 1]

    def lift_edge(self, edge: Int) -> Int:
        """Takes an edge and its dummies off the board, and gives the cost that this saves."""
        upper, lower = self.tail[edge], self.link[self.tail_port[edge]]
        if lower == NONE:
            return 0
        cost = self.span_cost[edge] * (self.layer[self.head[edge]] - self.layer[upper])
        while True:
            cost += self.weight[edge] * self._crossed_weight(upper, lower)
            if upper >= self.nodes:
                cost += self._paid(upper) if self.has_walls else 0
                cost += self.lift_vertex(upper)
            if lower < self.nodes:
                break
            upper, lower = lower, self.link[self.port_start[2 * lower + DOWN]]
        self._relink(self.tail_port[edge], NONE)
        self._relink(self.head_port[edge], NONE)
        return cost

    def lift_vertex(self, vertex: Int) -> Int:
        """Takes a vertex out of its row, and gives the cost of keys that this saves."""
        entry = 3 * self.lifted_count
        self.lifted[entry], self.lifted[entry + 1] = vertex, self.layer[vertex]
        self.lifted[entry + 2] = self.place[vertex]
        self.lifted_count += 1
        cost = self.key_cost * self._inversions(vertex)
        self._remove(vertex)
        return cost

    def lay_vertex(self, vertex: Int, layer: Int, slot: Int) -> Int:
        """Puts a vertex into a slot, and gives the cost of keys that this adds."""
        self.laid[self.laid_count] = vertex
        self.laid_count += 1
        self._insert(vertex, layer, slot)
        self._look_up_key(vertex)
        return self.key_cost * self._inversions(vertex)

    def new_dummy(self, edge: Int) -> Int:
        self.spare_count -= 1
        dummy = self.spare[self.spare_count]
        for port in range(self.port_start[2 * dummy], self.port_start[2 * dummy + 2]):
            self.port_edge[port], self.port_weight[port] = edge, self.weight[edge]
        return dummy

    def join(self, edge: Int, upper: Int, lower: Int) -> Int:
        """Makes a segment of the edge."""
        if upper < self.nodes:
            self._relink(self.tail_port[edge], lower)
        else:
            self.link[self.port_start[2 * upper + DOWN]] = lower
        if lower < self.nodes:
            self._relink(self.head_port[edge], upper)
        else:
            self.link[self.port_start[2 * lower + UP]] = upper
        return 0

    def commit(self) -> Int:
        for i in range(self.lifted_count):
            if self.lifted[3 * i] >= self.nodes:
                self.spare[self.spare_count] = self.lifted[3 * i]
                self.spare_count += 1
        self.lifted_count = self.laid_count = self.relinked_count = 0
        return 0

    def undo(self) -> Int:
        """Goes back to the last commit. All lifting since then must have come before all laying."""
        for i in range(self.laid_count - 1, -1, -1):
            self._remove(self.laid[i])
            if self.laid[i] >= self.nodes:
                self.spare[self.spare_count] = self.laid[i]
                self.spare_count += 1
        for i in range(self.relinked_count - 1, -1, -1):
            self.link[self.relinked[2 * i]] = self.relinked[2 * i + 1]
        for i in range(self.lifted_count - 1, -1, -1):
            self._insert(self.lifted[3 * i], self.lifted[3 * i + 1], self.lifted[3 * i + 2])
        self.lifted_count = self.laid_count = self.relinked_count = 0
        return 0

    def keep(self) -> Int:
        """Remembers the rows as they are, each dummy by its edge."""
        for layer in range(self.layers):
            self.kept_size[layer] = self.row_size[layer]
            self.work += self.row_size[layer]
            for at in range(self.row_start[layer], self.row_start[layer] + self.row_size[layer]):
                vertex = self.cell[at]
                is_node = vertex < self.nodes
                self.kept_cell[at] = vertex if is_node else self.nodes + self.port_edge[self.port_start[2 * vertex]]
        return 0

    def fingerprint(self) -> Int:
        """Gives a hash of the rows."""
        total: Int = 0
        for layer in range(self.layers):
            row: Int = layer + 1
            for at in range(self.row_start[layer], self.row_start[layer] + self.row_size[layer]):
                vertex = self.cell[at]
                if vertex >= self.nodes:
                    vertex = self.nodes + self.port_edge[self.port_start[2 * vertex]]
                row = (row * HASH_FACTOR + vertex + 1) & HASH_MASK
            total = (total + row) & HASH_MASK
            self.work += self.row_size[layer] // 4
        return total

    def kept_graph(self) -> Layered:
        layer_of = [0] * self.nodes
        for layer in range(self.layers):
            for at in range(self.row_start[layer], self.row_start[layer] + self.kept_size[layer]):
                if self.kept_cell[at] < self.nodes:
                    layer_of[self.kept_cell[at]] = layer
        chains, offsets = [], []
        count: Int = self.nodes
        for edge in range(self.edges):
            top, bottom = layer_of[self.tail[edge]], layer_of[self.head[edge]]
            chains.append([self.tail[edge], *range(count, count + bottom - top - 1), self.head[edge]])
            offsets.append(count - top - 1)
            count += bottom - top - 1
        rows: list[list[int]] = [[] for _ in range(self.layers)]
        for layer in range(self.layers):
            for at in range(self.row_start[layer], self.row_start[layer] + self.kept_size[layer]):
                kept = self.kept_cell[at]
                rows[layer].append(kept if kept < self.nodes else offsets[kept - self.nodes] + layer)
        graph: Layered = self.graph
        return graph._replace(chains=chains, rows=rows)

    def _insert(self, vertex: Int, layer: Int, slot: Int) -> Int:
        start = self.row_start[layer]
        for i in range(self.row_size[layer], slot, -1):
            self.cell[start + i] = self.cell[start + i - 1]
            self.place[self.cell[start + i]] = i
        self.cell[start + slot] = vertex
        self.layer[vertex], self.place[vertex] = layer, slot
        self.row_size[layer] += 1
        return 0

    def _remove(self, vertex: Int) -> Int:
        layer = self.layer[vertex]
        start = self.row_start[layer]
        self.row_size[layer] -= 1
        for i in range(self.place[vertex], self.row_size[layer]):
            self.cell[start + i] = self.cell[start + i + 1]
            self.place[self.cell[start + i]] = i
        self.place[vertex] = NONE
        return 0

    def _relink(self, port: Int, vertex: Int) -> Int:
        self.relinked[2 * self.relinked_count], self.relinked[2 * self.relinked_count + 1] = port, self.link[port]
        self.relinked_count += 1
        self.link[port] = vertex
        return 0

    def _crossed_weight(self, upper: Int, lower: Int) -> Int:
        layer, top, bottom = self.layer[upper], self.place[upper], self.place[lower]
        total: Int = 0
        for i in range(self.row_size[layer]):
            side = 2 * self.cell[self.row_start[layer] + i] + DOWN
            for port in range(self.port_start[side], self.port_start[side + 1]):
                if self.link[port] != NONE and (i - top) * (self.place[self.link[port]] - bottom) < 0:
                    total += self.port_weight[port]
        self.work += self.row_size[layer] + 8
        return total

    def _look_up_key(self, vertex: Int) -> Int:
        given = vertex
        if vertex >= self.nodes:
            edge = self.port_edge[self.port_start[2 * vertex]]
            if self.first_dummy[edge] == NONE:
                self.key[vertex] = NONE
                return 0
            given = self.first_dummy[edge] + self.layer[vertex] - self.layer[self.tail[edge]] - 1
        self.key[vertex] = self.given_key[given]
        return 0

    def _inversions(self, vertex: Int) -> Int:
        key, layer, place = self.key[vertex], self.layer[vertex], self.place[vertex]
        if key == NONE:
            return 0
        count: Int = 0
        for i in range(self.row_size[layer]):
            other = self.key[self.cell[self.row_start[layer] + i]]
            if other != NONE and (i - place) * (other - key) < 0:
                count += 1
        return count
