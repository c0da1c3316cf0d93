"""Integer coordinates that keep given distances at the least cost, by the network simplex method.

A spring from `tail` to `head` wants `x[head] - x[tail]` to be its `length`. Each unit above that costs its `pull`,
and each unit below costs its `push`. The dual problem is a circulation with a flow from -pull to push on each
spring, and that is what the simplex works on (Ahuja, Magnanti and Orlin 1993, chapter 11). Its spanning tree stays
strongly feasible, which rules out cycling (Cunningham 1976).
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

import cython

from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.native import Int, Ints

RIGID = 1 << 60
"""The push of a spring that must not be shorter than its length. It is far above any real flow, and fits 64 bits."""

Spring = tuple[int, int, int, int, int]
"""Tail, head, length, pull and push."""


@cython.final
@cython.cclass
class NetworkSimplex:
    count: Int
    springs: Int
    tail: Ints
    head: Ints
    length: Ints
    pull: Ints
    push: Ints
    flow: Ints
    x: Ints
    parent: Ints
    parent_spring: Ints
    depth: Ints
    first_child: Ints
    next_sibling: Ints
    previous_sibling: Ints
    cursor: Int
    work: Int

    def __init__(self, start: Sequence[int], springs: Sequence[Spring]) -> None:
        """`start` is any guess at the coordinates. A good one saves work."""
        self.count, self.springs = len(start), len(springs)
        root = self.count
        # Each node hangs from an extra root by a spring that can never carry flow, as nothing leaves the root.
        hangers = [(node, root, 0, 0, RIGID) for node in range(root)]
        tail, head, length, pull, push = zip(*springs, *hangers, (root, root, 0, 0, 0), strict=True)
        self.tail, self.head, self.length = ints(tail), ints(head), ints(length)
        self.pull, self.push = ints(pull), ints(push)
        self.flow = filled_ints(len(tail))
        self.x = ints([*start, 0])
        self.parent = filled_ints(root + 1, -1)
        self.parent_spring = filled_ints(root + 1, -1)
        self.depth = ints([1] * root + [0])
        self.first_child = filled_ints(root + 1, -1)
        self.next_sibling = filled_ints(root + 1, -1)
        self.previous_sibling = filled_ints(root + 1, -1)
        for node in range(root):
            self._hang(node, root, self.springs + node)
        self.cursor = self.work = 0

    def solve(self, most_work: Int = RIGID) -> bool:
        """Gives False if the work ran out, and the coordinates then mean nothing."""
        # Springs to look at for each pivot. About the root of their number balances looking against pivoting.
        block: Int = 16 + int(self.springs**0.5) // 2
        while self.work < most_work:
            entering = self._most_strained(block)
            if entering < 0:
                return True
            self._pivot(entering)
        return False

    def coordinates(self) -> list[int]:
        return [self.x[node] for node in range(self.count)]

    def centred(self, anchor: Int) -> list[float]:
        """Gives the mean of the two optimal solutions that lie furthest to either side while the anchor stays."""
        rising, falling = self._leeway(anchor, 1), self._leeway(anchor, -1)
        return [self.x[node] + (rising[node] - falling[node]) / 2 for node in range(self.count)]

    @cython.cfunc
    @cython.inline
    def _stretch(self, spring: Int) -> Int:
        return self.x[self.head[spring]] - self.x[self.tail[spring]] - self.length[spring]

    @cython.cfunc
    @cython.inline
    def _room(self, spring: Int, origin: Int) -> Int:
        """Gives how much more can flow along a spring, away from one of its ends."""
        if self.tail[spring] == origin:
            return self.push[spring] - self.flow[spring]
        return self.pull[spring] + self.flow[spring]

    @cython.cfunc
    def _most_strained(self, block: Int) -> Int:
        """Gives the spring that most violates optimality in the next block of springs that has one, or -1."""
        chosen: Int = -1
        worst: Int = 0
        left = block
        for _ in range(self.springs):
            spring = self.cursor
            self.cursor = spring + 1 if spring + 1 < self.springs else 0
            stretch = self._stretch(spring)
            if stretch > worst and self.flow[spring] > -self.pull[spring]:
                chosen, worst = spring, stretch
            elif -stretch > worst and self.flow[spring] < self.push[spring]:
                chosen, worst = spring, -stretch
            self.work += 1
            left -= 1
            if left <= 0 and chosen >= 0:
                break
        return chosen

    @cython.cfunc
    def _pivot(self, entering: Int) -> Int:
        """Sends flow around the cycle that a spring closes, and swaps it for the last spring to block."""
        stretch = self._stretch(entering)
        origin = self.tail[entering] if stretch < 0 else self.head[entering]
        goal = self.tail[entering] + self.head[entering] - origin
        apex = self._common_ancestor(origin, goal)

        amount = self._room(entering, origin)
        blocked: Int = -1
        loose_end: Int = -1
        node = origin
        while node != apex:
            room = self._room(self.parent_spring[node], self.parent[node])
            if room < amount:
                amount, blocked, loose_end = room, node, origin
            node = self.parent[node]
        node = goal
        while node != apex:
            room = self._room(self.parent_spring[node], node)
            if room <= amount:
                amount, blocked, loose_end = room, node, goal
            node = self.parent[node]

        if amount:
            self.flow[entering] += amount if stretch < 0 else -amount
            self._send_up(goal, apex, amount)
            self._send_up(origin, apex, -amount)
        if blocked >= 0:
            self._rehang(loose_end, blocked, origin + goal - loose_end, entering)
            self._shift_subtree(loose_end, stretch if loose_end == self.tail[entering] else -stretch)
        return 0

    @cython.cfunc
    def _common_ancestor(self, one: Int, other: Int) -> Int:
        while one != other:
            if self.depth[one] > self.depth[other]:
                one = self.parent[one]
            else:
                other = self.parent[other]
            self.work += 2
        return one

    @cython.cfunc
    def _send_up(self, node: Int, apex: Int, amount: Int) -> Int:
        while node != apex:
            spring = self.parent_spring[node]
            self.flow[spring] += amount if self.tail[spring] == node else -amount
            node = self.parent[node]
        return 0

    @cython.cfunc
    def _hang(self, node: Int, parent: Int, spring: Int) -> Int:
        self.parent[node], self.parent_spring[node] = parent, spring
        sibling = self.first_child[parent]
        self.next_sibling[node], self.previous_sibling[node] = sibling, -1
        if sibling >= 0:
            self.previous_sibling[sibling] = node
        self.first_child[parent] = node
        return 0

    @cython.cfunc
    def _rehang(self, node: Int, top: Int, parent: Int, spring: Int) -> Int:
        """Cuts off the subtree of `top`, turns it so that `node` is its root, and hangs it from `parent`."""
        while parent != top:
            old_parent, old_spring = self.parent[node], self.parent_spring[node]
            before, after = self.previous_sibling[node], self.next_sibling[node]
            if before >= 0:
                self.next_sibling[before] = after
            else:
                self.first_child[old_parent] = after
            if after >= 0:
                self.previous_sibling[after] = before
            self._hang(node, parent, spring)
            node, parent, spring = old_parent, node, old_spring
        return 0

    @cython.cfunc
    def _shift_subtree(self, top: Int, shift: Int) -> Int:
        node = top
        while True:
            self.x[node] += shift
            self.depth[node] = self.depth[self.parent[node]] + 1
            self.work += 2
            if self.first_child[node] >= 0:
                node = self.first_child[node]
                continue
            while node != top and self.next_sibling[node] < 0:
                node = self.parent[node]
            if node == top:
                return 0
            node = self.next_sibling[node]

    def _leeway(self, anchor: Int, sign: Int) -> list[int]:
        """Gives how far each node can move one way at no cost, by shortest paths over the springs that would resist."""
        holds: list[list[tuple[int, int]]] = [[] for _ in range(self.count)]
        for spring in range(self.springs):
            near = self.head[spring] if sign > 0 else self.tail[spring]
            far = self.head[spring] + self.tail[spring] - near
            if self.flow[spring] < self.push[spring]:
                holds[near].append((self._stretch(spring), far))
            if self.flow[spring] > -self.pull[spring]:
                holds[far].append((-self._stretch(spring), near))
        leeway = [-1] * self.count
        queue = [(0, anchor)]
        while queue:
            distance, node = heappop(queue)
            if leeway[node] < 0:
                leeway[node] = distance
                for slack, held in holds[node]:
                    if leeway[held] < 0:
                        heappush(queue, (distance + slack, held))
        return leeway
