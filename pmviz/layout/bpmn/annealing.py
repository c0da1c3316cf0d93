"""Simulated annealing on the grid (Kirkpatrick, Gelatt and Vecchi, 1983): move a few items, and lay their wires again.

The most that a move may cost is drawn at random before the move is made. So a lower bound rejects most moves without
routing, and the router can give up early on the others.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

import cython

from pmviz.layout.bpmn.diagram import Span
from pmviz.layout.bpmn.lattice import NEAR as TIE_NEAR
from pmviz.layout.bpmn.lattice import NOT_IN_COLUMN as TIE_NOT_IN_COLUMN
from pmviz.layout.bpmn.lattice import Lattice, Tie
from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.layout.bpmn.moves import Mover
    from pmviz.layout.bpmn.router import LatticeRouter
    from pmviz.layout.common.xorshift import Xorshift
    from pmviz.native import Int, Ints

NONE = cython.declare(cython.longlong, -1)
NOT_IN_COLUMN = cython.declare(cython.longlong, TIE_NOT_IN_COLUMN)
NEAR = cython.declare(cython.longlong, TIE_NEAR)
UNLIMITED = cython.declare(cython.longlong, 1 << 40)
# Entries in the table of the exponential distribution, which spares each move a logarithm.
DRAWS = cython.declare(cython.longlong, 256)
# This percentage of the moves leaves the items alone, and lays one wire again with some of those that it meets.
WIRE_MOVES = cython.declare(cython.longlong, 2)
MOST_WIRES_IN_A_MOVE = cython.declare(cython.longlong, 4)
# One in three of those moves lays a whole bundle again instead.
BUNDLE_ODDS = cython.declare(cython.longlong, 3)
# A move counts as this much work before it does anything, so that every search ends.
MOVE_OVERHEAD = cython.declare(cython.longlong, 5)
# The wires are first laid with care for this much work, which is about a second's. Then the router's haste grows
# fourfold with each stint, and after so many it heads straight for the goal.
CAREFUL_WORK = cython.declare(cython.longlong, 16_000_000)
STINT = cython.declare(cython.longlong, 4_000_000)
MOST_HURRIES = cython.declare(cython.longlong, 5)
# The price of each row and column that holds an item, which stands for the drawing's area.
ROW_PRICE = cython.declare(cython.longlong, 30)
COLUMN_PRICE = cython.declare(cython.longlong, 10)


@cython.final
@cython.cclass
class GridAnnealer:
    router: LatticeRouter
    mover: Mover
    random: Xorshift
    exponential: Ints
    first_tie: Ints  # into `ties`, which has those of each item in turn
    ties: Ints
    painting_order: Ints
    in_row: Ints
    in_column: Ints
    lifted: Ints  # the `count` wires of a move
    is_lifted: Ints
    bound: Ints  # for each of them, the least that it can cost
    old_corners: Ints
    old_corner_count: Ints
    stride: Int
    count: Int
    moved: Int  # how many items the move has
    total: Int

    def __init__(self, router: LatticeRouter, random: Xorshift, lattice: Lattice, ties: Sequence[Tie] = ()) -> None:
        """Lays all wires, the shortest first."""
        self.router, self.random, self.count, self.moved = router, random, 0, 0
        self.exponential = ints([round(-DRAWS * math.log((i + 0.5) / DRAWS)) for i in range(DRAWS)])
        self.painting_order = ints(lattice.outside_in())
        of_item: list[list[int]] = [[] for _ in lattice.blocks]
        for tie in ties:
            of_item[tie.first] += tie
            of_item[tie.second] += tie
        self.first_tie = ints(accumulate(map(len, of_item), initial=0))
        self.ties = ints([number for row in of_item for number in row])
        self.in_row, self.in_column = filled_ints(router.height), filled_ints(router.width)
        self.lifted, self.is_lifted = filled_ints(router.wires), filled_ints(router.wires)
        self.bound, self.old_corner_count = filled_ints(router.wires), filled_ints(router.wires)
        self.old_corners, self.stride = filled_ints(len(router.corners)), len(router.corners) // max(router.wires, 1)
        self.total = 0
        for item in range(router.items):
            self.total += self._occupy(item, 1)
            for i in range(self.first_tie[item], self.first_tie[item + 1], 4):
                self.total += self._tie_cost(i) if self.ties[i] == item else 0
        for _, wire in sorted([(router.least_cost(wire), wire) for wire in range(router.wires)]):
            router.haste = 1 << 2 * min(max(router.work - CAREFUL_WORK, 0) // STINT, MOST_HURRIES)
            router.find(wire, UNLIMITED)
            self.total += router.lay(wire)
        router.haste = 1

    def cost(self) -> int:
        return self.total

    def spans(self) -> list[Span]:
        box: Ints = self.router.box
        return [Span(box[i + 2], box[i + 3], box[i], box[i + 1]) for i in range(0, 4 * self.router.items, 4)]

    def move_items(self, mover: Mover, work: Int, temperature: Int) -> None:
        self.mover = mover
        end = self.router.work + work
        while self.router.work < end:
            self.router.work += MOVE_OVERHEAD
            allowance = temperature * self.exponential[self.random.below(DRAWS)] // DRAWS
            if self.random.below(100) < WIRE_MOVES and self.router.wires:
                self._try_wires(self.random.below(self.router.wires), allowance)
            elif mover.propose():
                self._try_move(allowance)
            mover.clear()

    def move_wires(self, rounds: Int, work: Int, temperature: Int) -> None:
        """Tries to lay each wire again `rounds` times, as far as the work allows."""
        end = self.router.work + work
        for _ in range(rounds):
            for wire in range(self.router.wires):
                if self.router.work < end:
                    self._try_wires(wire, temperature * self.exponential[self.random.below(DRAWS)] // DRAWS)

    @cython.cfunc
    def _try_wires(self, wire: Int, allowance: Int) -> Int:
        router, self.moved = self.router, 0
        if router.meeting_cost[wire] == 0 and router.own_cost[wire] <= router.least_cost(wire):
            return 0
        # Another wire has met this one if its meeting cost falls when this one is lifted.
        for other in range(router.wires):
            self.bound[other] = router.meeting_cost[other]
        saved = self._lift(wire)
        # Wires that share a line can only leave it together, so now and then a whole bundle is laid again.
        # A large one would take too long.
        start, end = self.random.below(router.wires), self.random.below(2 * BUNDLE_ODDS)
        for i in range(router.wires):
            other = (start + i) % router.wires
            if end < 2 and router.pays[2 * wire + end]:
                saved += self._lift(other) if router.bundles[2 * other + end] == router.bundles[2 * wire + end] else 0
            elif self.count < MOST_WIRES_IN_A_MOVE and self.random.below(2):
                is_near: cython.bint = router.meeting_cost[other] < self.bound[other] or self._share_an_item(
                    wire, other
                )
                saved += self._lift(other) if is_near else 0
        router.work += router.wires // 4
        if not self._lay_lifted(saved, allowance):
            self._restore_lifted()
        return 0

    @cython.cfunc
    def _share_an_item(self, wire: Int, other: Int) -> cython.bint:
        source, target = self.router.end[2 * wire], self.router.end[2 * wire + 1]
        return self.router.end[2 * other] in (source, target) or self.router.end[2 * other + 1] in (source, target)

    @cython.cfunc
    def _try_move(self, allowance: Int) -> Int:
        router, mover = self.router, self.mover
        rise, self.moved = self._swap_boxes(), mover.count
        most_gain = allowance - rise
        for i in range(mover.count):
            for j in range(mover.first_wire[mover.moved[i]], mover.first_wire[mover.moved[i] + 1]):
                wire = mover.wire[j]
                source = router.end[2 * wire]
                if source == mover.moved[i] or not mover.is_moved[source]:
                    most_gain += router.own_cost[wire] + router.meeting_cost[wire] - router.least_cost(wire)
        self._swap_boxes()
        if most_gain < 0:
            return 0

        saved: Int = 0
        for i in range(mover.count):
            for j in range(mover.first_wire[mover.moved[i]], mover.first_wire[mover.moved[i] + 1]):
                saved += self._lift(mover.wire[j])
        self._repaint()
        saved += self._lift_blocked()
        if self._lay_lifted(saved, allowance - rise):
            self.total += rise
        else:
            self._repaint()
            self._restore_lifted()
        return 0

    @cython.cfunc
    def _swap_boxes(self) -> Int:
        """Makes or undoes the move by swapping the router's boxes with the mover's.

        Gives the rise in cost, wires apart.
        """
        router, mover = self.router, self.mover
        rise = -self._moved_ties_cost()
        for i in range(mover.count):
            item = mover.moved[i]
            rise += self._occupy(item, -1)
            for side in range(4 * item, 4 * item + 4):
                router.box[side], mover.box[side] = mover.box[side], router.box[side]
            for axis in range(2):
                router.centre[2 * item + axis] = (router.box[4 * item + axis] + router.box[4 * item + 2 + axis]) >> 1
            rise += self._occupy(item, 1)
        return rise + self._moved_ties_cost()

    @cython.cfunc
    def _occupy(self, item: Int, sign: Int) -> Int:
        if self.router.shape[item] != 0:
            return 0
        column, row = self.router.box[4 * item], self.router.box[4 * item + 1]
        self.in_column[column] += sign
        self.in_row[row] += sign
        alone: Int = 1 if sign > 0 else 0
        return sign * (COLUMN_PRICE * (self.in_column[column] == alone) + ROW_PRICE * (self.in_row[row] == alone))

    @cython.cfunc
    def _moved_ties_cost(self) -> Int:
        cost: Int = 0
        for m in range(self.mover.count):
            item = self.mover.moved[m]
            for i in range(self.first_tie[item], self.first_tie[item + 1], 4):
                if self.ties[i] == item or not self.mover.is_moved[self.ties[i]]:
                    cost += self._tie_cost(i)
        return cost

    @cython.cfunc
    def _tie_cost(self, at: Int) -> Int:
        first, second, wanted = 2 * self.ties[at], 2 * self.ties[at + 1], self.ties[at + 2]
        if wanted == NOT_IN_COLUMN:
            return self.ties[at + 3] if self.router.centre[first] == self.router.centre[second] else 0
        if wanted == NEAR:
            return self.ties[at + 3] if self.router.box[2 * second + 2] - self.router.box[2 * first] > 2 else 0
        drop = (self.router.centre[second + 1] | 1) - (self.router.centre[first + 1] | 1)
        return self.ties[at + 3] if min(max(drop, -1), 1) != wanted else 0

    @cython.cfunc
    def _moves_a_frame(self) -> cython.bint:
        moves: cython.bint = False
        for i in range(self.mover.count):
            moves = moves or self.router.shape[self.mover.moved[i]] != 0
        return moves

    @cython.cfunc
    def _repaint(self) -> Int:
        """Swaps the boxes on the lattice. A frame is painted over what it holds, so then all is painted again."""
        whole = self._moves_a_frame()
        items = self.painting_order if whole else self.mover.moved
        count: Int = len(items) if whole else self.mover.count
        for i in range(count - 1, -1, -1):
            self.router.erase(items[i])
        self._swap_boxes()
        for i in range(count):
            self.router.paint(items[i])
        return 0

    @cython.cfunc
    def _lift_blocked(self) -> Int:
        router = self.router
        saved: Int = 0
        if self._moves_a_frame():
            for wire in range(router.wires):
                if not self.is_lifted[wire] and not router.is_clear(wire):
                    saved += self._lift(wire)
            return saved
        for i in range(self.mover.count):
            item = self.mover.moved[i]
            point = router.box[4 * item + 1] * router.width + router.box[4 * item]
            while router.first_visit[point] != NONE:
                saved += self._lift(router.visitor[router.first_visit[point]])
        return saved

    @cython.cfunc
    def _lift(self, wire: Int) -> Int:
        if self.is_lifted[wire]:
            return 0
        self.lifted[self.count], self.is_lifted[wire] = wire, True
        self.count += 1
        self.old_corner_count[wire] = self.router.corner_count[wire]
        for i in range(wire * self.stride, wire * self.stride + self.old_corner_count[wire]):
            self.old_corners[i] = self.router.corners[i]
        return self.router.lift(wire)

    @cython.cfunc
    def _lay_lifted(self, saved: Int, allowance: Int) -> cython.bint:
        """Lays all lifted wires if that costs no more than was saved and allowed, and otherwise lays none."""
        router = self.router
        left = saved + allowance
        for i in range(self.count):
            wire = self.lifted[i]
            self.bound[wire] = router.least_cost(wire)
            left -= self.bound[wire]
        # A move of several items lays its short wires first, since those have the least choice. Others vary the order.
        is_sorted: cython.bint = self.random.below(2) == 0 or self.moved > 1
        for i in range(1, self.count):
            wire, at = self.lifted[i], i
            while at > 0 and (
                self.bound[self.lifted[at - 1]] > self.bound[wire] if is_sorted else self.random.below(at + 1) > 0
            ):
                self.lifted[at] = self.lifted[at - 1]
                at -= 1
            self.lifted[at] = wire

        for i in range(self.count):
            wire = self.lifted[i]
            left += self.bound[wire]
            if router.find(wire, left) > left:
                for j in range(i):
                    router.lift(self.lifted[j])
                return False
            left -= router.lay(wire)
        self.total += allowance - left
        for i in range(self.count):
            self.is_lifted[self.lifted[i]] = False
        self.count = 0
        return True

    @cython.cfunc
    def _restore_lifted(self) -> Int:
        for i in range(self.count):
            wire = self.lifted[i]
            self.router.corner_count[wire] = self.old_corner_count[wire]
            for j in range(wire * self.stride, wire * self.stride + self.old_corner_count[wire]):
                self.router.corners[j] = self.old_corners[j]
            self.router.lay(wire)
            self.is_lifted[wire] = False
        self.count = 0
        return 0
