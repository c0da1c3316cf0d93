"""Chooses layers under which a drawing with frames is small, by simulated annealing on an estimate of its area.

A frame is as wide as its fullest layer in all the layers that it spans. So one stray member can set two frames side by
side, and the layers with the shortest edges are often far from the smallest.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

import cython

from pmviz.native import filled_floats, filled_ints, floats, ints

if not cython.compiled:
    from pmviz.layout.common.xorshift import Xorshift
    from pmviz.native import Floats, Int, Ints

if TYPE_CHECKING:
    from pmviz.document.graphs import Arc
    from pmviz.document.groups import Nesting

# The widths of an edge that passes a layer and of a frame's two walls. A node with its gap is 1 wide.
DUMMY = cython.declare(cython.double, 0.09)
WALLS = cython.declare(cython.double, 0.3)
# This many nodes are added to the drawing's width, since one that fits any page gains little from being narrower.
MARGIN = cython.declare(cython.double, 3.0)
# This share of the area within frames is counted again, since a mostly empty frame does not look like a group.
FRAMES = cython.declare(cython.double, 0.3)
# An edge between two frames that stand side by side needs a track of its own, which adds this share of a layer.
SIDEWAYS = cython.declare(cython.double, 0.03)
# This share of a frame's width is averaged over its layers, and the rest is that of its fullest layer. So a move out of
# one of two equally full layers already shows a gain.
EVENNESS = cython.declare(cython.double, 0.2)
# A layer with one node counts for this much less, so that the search sees the gain of emptying it.
THIN_LAYER = cython.declare(cython.double, 0.2)
# The cost grows by these shares when the edges become twice as long, and when all the flow runs backward.
LENGTH = cython.declare(cython.double, 0.45)
BACK_FLOW = cython.declare(cython.double, 0.8)
# In a drawing that starts wider than this many nodes, edges run mostly sideways, so more layers hardly lengthen them.
# The price LENGTH then falls with the square of the width, down to LEAST_LENGTH.
NARROW = cython.declare(cython.double, 15.0)
LEAST_LENGTH = cython.declare(cython.double, 0.05)
# At the start, a move that raises the cost by this share is typically accepted. The share then falls to nothing.
HOT = cython.declare(cython.double, 0.02)
# The search looks at this many nodes, arcs and table entries at most, which takes about a fifth of a second.
# A small graph stops earlier, after MOVES_A_NODE moves for each node.
MOST_WORK = cython.declare(cython.longlong, 50_000_000)
MOVES_A_NODE = cython.declare(cython.longlong, 1500)
# A move is a random number below KINDS. Below FAR it shifts one node by up to four layers, and below GROUP by one.
# GROUP shifts the node's whole group, and CLOSE shifts the node with all layers behind it. PART shifts some of the
# group's nodes in that layer, and SPLIT gives those a new layer.
FAR = cython.declare(cython.longlong, 3)
GROUP = cython.declare(cython.longlong, 8)
CLOSE = cython.declare(cython.longlong, 9)
PART = cython.declare(cython.longlong, 10)
SPLIT = cython.declare(cython.longlong, 11)
KINDS = cython.declare(cython.longlong, 12)
DRAWS = cython.declare(cython.longlong, 256)  # entries in the table of the exponential distribution


def smaller_layers(
    layers: list[int], arcs: Sequence[Arc], lengths: Sequence[float], flows: Sequence[float], nesting: Nesting
) -> list[int]:
    """Gives each node's new layer. `lengths` weighs each arc's span, and `flows` gives its share of all frequency.

    An arc with a share may come to point upward. One whose share is 0 must keep pointing down.
    """
    search = _AreaAnnealer(layers, arcs, lengths, flows, nesting)
    search.run()
    return [search.best_layer(node) for node in range(len(layers))]


@cython.final
@cython.cclass
class _AreaAnnealer:
    nodes: Int
    arcs: Int
    groups: Int
    kinds: Int
    levels: Int  # the layers that there is room for
    layer: Ints
    kept: Ints
    best: Ints
    tail: Ints
    head: Ints
    common: Ints
    tail_frame: Ints  # the outermost frame that an arc leaves, or 0
    head_frame: Ints
    top: Ints
    bottom: Ints
    length: Floats
    flow: Floats
    first_arc: Ints  # into `own_arcs`, for each node
    own_arcs: Ints
    home: Ints
    parent: Ints
    group_end: Ints
    waiting: Ints
    # For each group and layer: the width of what is there, how the number of dummies changes, and how many members.
    load: Floats
    dummies: Ints
    members: Ints
    framed: float  # the area of all frames
    width: float
    length_price: float
    random: Xorshift

    def __init__(
        self, layers: list[int], arcs: Sequence[Arc], lengths: Sequence[float], flows: Sequence[float], nesting: Nesting
    ) -> None:
        self.nodes, self.arcs, self.groups = len(layers), len(arcs), len(nesting.groups)
        highest, height = min(layers), max(layers) - min(layers) + 1
        self.levels = 2 * height + 4
        self.layer = ints([layer - highest + height // 2 + 2 for layer in layers])
        self.kept, self.best, self.waiting = ints(self.layer), ints(self.layer), filled_ints(self.nodes)
        self.tail, self.head = ints([arc[0] for arc in arcs]), ints([arc[1] for arc in arcs])
        self.length, self.flow = floats(lengths), floats(flows)
        self.home, self.parent, self.group_end = ints(nesting.of_node), ints(nesting.parent), ints(nesting.end)
        homes = nesting.of_node
        self.common = ints([nesting.common(homes[arc[0]], homes[arc[1]]) for arc in arcs])
        self.tail_frame = ints([nesting.outermost(homes[arc[0]], homes[arc[1]]) for arc in arcs])
        self.head_frame = ints([nesting.outermost(homes[arc[1]], homes[arc[0]]) for arc in arcs])
        self.top, self.bottom = filled_ints(self.groups), filled_ints(self.groups)
        own: list[list[int]] = [[] for _ in layers]
        for number, arc in enumerate(arcs):
            own[arc[0]].append(number)
            own[arc[1]].append(number)
        self.first_arc, self.own_arcs = ints(accumulate(map(len, own), initial=0)), ints([n for ns in own for n in ns])
        cells = self.groups * self.levels
        self.load, self.dummies, self.members = filled_floats(cells), filled_ints(cells), filled_ints(cells)
        self.kinds = PART if any(flows) else KINDS  # The large moves would turn frequent arcs.
        self.random, self.length_price = Xorshift(0), LENGTH

    def best_layer(self, node: Int) -> int:
        return self.best[node]

    def run(self) -> None:
        exponential: Floats = floats([round(-math.log((i + 0.5) / DRAWS), 6) for i in range(DRAWS)])
        moves: Int = min(MOST_WORK // (self.nodes + self.arcs + self.groups * self.levels), MOVES_A_NODE * self.nodes)
        self._cost()
        narrowness: float = min(NARROW / self.width, 1.0)
        self.length_price = max(LENGTH * narrowness * narrowness, LEAST_LENGTH)
        cost: float = self._cost()
        lowest: float = cost
        for move in range(moves):
            allowance: float = HOT * (1 - move / moves) * exponential[self.random.below(DRAWS)]
            tried: float = self._cost() if self._move() else 2 * cost
            is_taken: cython.bint = tried <= cost * (1 + allowance)
            for node in range(self.nodes):
                if is_taken:
                    self.kept[node] = self.layer[node]
                    if tried < lowest:
                        self.best[node] = self.layer[node]
                else:
                    self.layer[node] = self.kept[node]
            if is_taken:
                cost, lowest = tried, min(lowest, tried)

    @cython.cfunc
    def _move(self) -> cython.bint:
        """Shifts some nodes, and pushes along what is then in the way."""
        chosen, kind = self.random.below(self.nodes), self.random.below(self.kinds)
        step: Int = 1 if self.random.below(2) else -1
        is_far: cython.bint = kind < FAR or (kind == GROUP and self.kinds == KINDS)
        distance: Int = 1 + self.random.below(4) if is_far else 1
        group, count = self.home[chosen], 0
        for node in range(self.nodes):
            ahead: Int = step * (self.kept[node] - self.kept[chosen])
            moves: cython.bint = node == chosen
            if kind == GROUP and group > 0:
                moves = group <= self.home[node] < self.group_end[group]
            elif kind == CLOSE:
                moves = ahead <= 0
            elif kind >= PART:
                moves = node >= chosen and ahead == 0 and self.home[node] == group
                moves = moves or (kind == SPLIT and ahead > 0)
            if moves:
                self.layer[node] += step * distance
                self.waiting[count] = node
                count += 1
        return self._push(count, step)

    @cython.cfunc
    def _push(self, count: Int, step: Int) -> cython.bint:
        """Moves on the neighbours of the `count` waiting nodes until no arc is broken.

        It gives False if a node leaves the layers, or if too many nodes are waiting.
        """
        while count:
            count -= 1
            node = self.waiting[count]
            if not 0 <= self.layer[node] < self.levels:
                return False
            for at in range(self.first_arc[node], self.first_arc[node + 1]):
                arc = self.own_arcs[at]
                other, span = (
                    self.tail[arc] + self.head[arc] - node,
                    self.layer[self.head[arc]] - self.layer[self.tail[arc]],
                )
                is_ahead: cython.bint = (other == self.head[arc]) == (step > 0)
                if span == 0 if self.flow[arc] > 0 else span <= 0 and is_ahead:
                    if count == self.nodes:
                        return False
                    self.layer[other], self.waiting[count] = self.layer[node] + step, other
                    count += 1
        return True

    @cython.cfunc
    def _cost(self) -> float:
        levels = self.levels
        for cell in range(self.groups * levels):
            self.load[cell], self.dummies[cell], self.members[cell] = 0.0, 0, 0
        for node in range(self.nodes):
            self.load[self.home[node] * levels + self.layer[node]] += 1.0
            self.members[self.home[node] * levels + self.layer[node]] += 1
        length: float = 0.0
        least_length: float = 1e-9
        back_flow: float = 0.0
        for arc in range(self.arcs):
            start, end = self.layer[self.tail[arc]], self.layer[self.head[arc]]
            if self.length[arc] > 0:
                self.dummies[self.common[arc] * levels + min(start, end) + 1] += 1
                self.dummies[self.common[arc] * levels + max(start, end)] -= 1
            length += self.length[arc] * abs(end - start)
            least_length += self.length[arc]
            back_flow += self.flow[arc] if end < start else 0.0
        self.framed = 0.0
        for group in range(self.groups - 1, -1, -1):
            self.width = self._measure(group)
        height: float = 0.0
        for arc in range(self.arcs):
            one, other = self.tail_frame[arc], self.head_frame[arc]
            if one and other and self.top[one] <= self.bottom[other] and self.top[other] <= self.bottom[one]:
                height += SIDEWAYS
        for level in range(levels):
            if self.members[level]:
                height += 1 - THIN_LAYER / self.members[level]
        area: float = (self.width + MARGIN) * height + FRAMES * self.framed
        return area * (1 + self.length_price * (length / least_length - 1)) * (1 + BACK_FLOW * back_flow)

    @cython.cfunc
    def _measure(self, group: Int) -> float:
        """Gives a group's width, and adds that to the load of the group around it."""
        row, outer = group * self.levels, self.parent[group] * self.levels
        first, last, passing = self.levels, 0, 0
        widest: float = 0.0
        total: float = 1e-9
        squares: float = 0.0
        for level in range(self.levels):
            passing += self.dummies[row + level]
            load: float = self.load[row + level] + DUMMY * passing
            widest, total, squares = max(widest, load), total + load, squares + load * load
            if self.members[row + level]:
                first, last = min(first, level), level
        self.top[group], self.bottom[group] = first, last
        width: float = (1 - EVENNESS) * widest + EVENNESS * squares / total
        for level in range(first, last + 1 if group else first):
            self.framed += width + WALLS
            self.load[outer + level] += width + WALLS
            self.members[outer + level] += self.members[row + level]
        return width
