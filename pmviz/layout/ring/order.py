"""An order around a ring with few weighted crossings, by circular sifting (Baur and Brandes 2004)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

import cython

from pmviz.document.graphs import Arc
from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.layout.common.xorshift import Xorshift
    from pmviz.native import Int, Ints

# The search compares this many pairs of edges in a fraction of a second. After that a dense ring gains little.
_MOST_WORK = 60_000_000
# Sifting alone stops in the first local minimum, so it restarts this many times for each node that may move.
_SHAKES_A_NODE = 3
# A restart throws this many nodes elsewhere: enough to leave a minimum, and few enough to keep most of the order.
_NODES_A_SHAKE = 3


def ring_order(
    start: list[int], arcs: Sequence[Arc], weights: Sequence[int], movers: list[int], seed: int
) -> list[int]:
    """Improves the order `start` by moving only the `movers`. Between descents a few of them are thrown elsewhere."""
    ring = _Ring(start, arcs, weights)
    random: Xorshift = Xorshift(seed)
    cost = ring.descend(movers)
    best, lowest = ring.nodes(), cost
    for _ in range(_SHAKES_A_NODE * len(movers)):
        if ring.spent() > _MOST_WORK:
            break
        for _ in range(_NODES_A_SHAKE):
            cost += ring.advance(movers[random.below(len(movers))], random.below(len(start)))
        cost += ring.descend(movers)
        if cost < lowest:
            best, lowest = ring.nodes(), cost
    return best


@cython.final
@cython.cclass
class _Ring:
    count: Int
    order: Ints
    place: Ints
    first: Ints
    neighbour: Ints
    weight: Ints
    work: Int

    def __init__(self, start: list[int], arcs: Sequence[Arc], weights: Sequence[int]) -> None:
        links: list[dict[int, int]] = [{} for _ in start]
        for (a, b), weight in zip(arcs, weights, strict=True):
            links[a][b] = links[b][a] = links[a].get(b, 0) + weight
        self.first = ints(accumulate(map(len, links), initial=0))
        self.neighbour = ints([other for own in links for other in own])
        self.weight = ints([own[other] for own in links for other in own])
        self.count, self.order, self.place, self.work = len(start), ints(start), filled_ints(len(start)), 0
        for i in range(self.count):
            self.place[self.order[i]] = i

    def nodes(self) -> list[int]:
        return [self.order[i] for i in range(self.count)]

    def spent(self) -> int:
        return self.work

    def descend(self, movers: list[int]) -> int:
        """Takes each node once round the ring, and leaves it where it was best. Gives the change in cost."""
        total: Int = 0
        node: Int
        while True:
            before = total
            for node in movers:
                if self.work > _MOST_WORK:
                    return total
                change: Int = 0
                least: Int = 0
                best_steps: Int = 0
                for steps in range(1, self.count):
                    change += self._pass_next(node)
                    if change < least:
                        least, best_steps = change, steps
                total += self.advance(node, best_steps)
            if total == before:
                return total

    @cython.ccall
    def advance(self, node: Int, steps: Int) -> Int:
        change: Int = 0
        for _ in range(steps):
            change += self._pass_next(node)
        return change

    @cython.cfunc
    def _pass_next(self, node: Int) -> Int:
        """Swaps a node with the next one. Of their edges, the pairs that crossed no longer do, and the others do."""
        here = self.place[node]
        there = here + 1 if here + 1 < self.count else 0
        passed = self.order[there]
        change: Int = 0
        for i in range(self.first[node], self.first[node + 1]):
            if self.neighbour[i] == passed:
                continue
            own_end = self._ahead(self.neighbour[i], here)
            for j in range(self.first[passed], self.first[passed + 1]):
                if self.neighbour[j] != node and self.neighbour[j] != self.neighbour[i]:
                    crossed = own_end < self._ahead(self.neighbour[j], here)
                    change += self.weight[i] * self.weight[j] * (-1 if crossed else 1)
            self.work += self.first[passed + 1] - self.first[passed]
        self.order[here], self.order[there], self.place[node], self.place[passed] = passed, node, there, here
        self.work += 2
        return change

    @cython.cfunc
    @cython.inline
    def _ahead(self, node: Int, origin: Int) -> Int:
        distance = self.place[node] - origin
        return distance if distance >= 0 else distance + self.count
