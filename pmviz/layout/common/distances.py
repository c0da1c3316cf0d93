"""Keeps whole-number coordinates under least distances, which are added one at a time if they agree with the others.

These are difference constraints, kept feasible incrementally (Ramalingam, Song, Joskowicz and Miller 1999).
"""

from __future__ import annotations

from collections.abc import Sequence

import cython

from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.native import Int, Ints

_RIGHT = cython.declare(cython.longlong, 0)
_LEFT = cython.declare(cython.longlong, 1)
_IMPOSSIBLE = cython.declare(cython.longlong, 1 << 62)  # a cost above any budget


@cython.final
@cython.cclass
class Distances:
    """Each point starts at its given coordinate, stays within its range, and moves only as far as it must."""

    x: Ints
    low: Ints
    high: Ints
    work: Int
    # The distances that were accepted. Point p has a linked list for its right at 2p, and for its left at 2p + 1.
    count: Int
    first: Ints
    following: Ints
    neighbour: Ints
    distance: Ints
    # The pulls, as a linked list for each end.
    first_pull: Ints
    following_pull: Ints
    pulled: Ints
    weight: Ints
    # One attempt has a circular queue of the points that have yet to push their neighbours, and a log to undo it.
    attempt: Int
    ring: Ints
    waiting_in: Ints
    moves: Int
    moved: Ints
    moved_in: Ints
    old_x: Ints

    def __init__(
        self,
        start: Sequence[int],
        ranges: tuple[Sequence[int], Sequence[int]],
        pulls: Sequence[tuple[int, int, int]],
        most_distances: int,
    ) -> None:
        """`ranges` has each point's lowest and highest value.

        A pull is two points and the cost of each unit between them.
        """
        size = len(start)
        self.x, self.low, self.high = ints(start), ints(ranges[0]), ints(ranges[1])
        self.first, self.following = filled_ints(2 * size, -1), filled_ints(2 * most_distances)
        self.neighbour, self.distance = filled_ints(2 * most_distances), filled_ints(2 * most_distances)
        self.ring, self.waiting_in, self.moved = filled_ints(size), filled_ints(size), filled_ints(size)
        self.old_x, self.moved_in = filled_ints(size), filled_ints(size)
        self.work = self.count = self.attempt = self.moves = 0

        both_ways = [*pulls, *[(other, one, weight) for one, other, weight in pulls]]
        self.first_pull, self.following_pull = filled_ints(size, -1), filled_ints(len(both_ways))
        self.pulled, self.weight = ints([pull[1] for pull in both_ways]), ints([pull[2] for pull in both_ways])
        for entry in range(len(self.pulled)):
            own: Int = both_ways[entry][0]
            self.following_pull[entry], self.first_pull[own] = self.first_pull[own], entry

    def keep_apart(self, left: Int, right: Int, distance: Int, budget: Int) -> bool:
        """Keeps `right` at least `distance` beyond `left` from now on.

        It gives False and changes nothing if that is impossible, or if it stretches the pulls by more than the budget.
        """
        if self.count == len(self.neighbour):
            raise ValueError("more distances than there is room for")
        lack = self.x[left] + distance - self.x[right]
        if lack > 0:
            # Either end can give way. The one that costs less does.
            leftward = self._push(left, right, lack, _LEFT)
            self._undo()
            rightward = self._push(right, left, lack, _RIGHT)
            if rightward > min(leftward, budget):
                self._undo()
                if leftward > budget:
                    return False
                self._push(left, right, lack, _LEFT)
        self._note(2 * left + _RIGHT, right, distance)
        self._note(2 * right + _LEFT, left, distance)
        return True

    def align(self, one: Int, other: Int, budget: Int) -> bool:
        """Keeps two points at the same coordinate from now on. It fails as `keep_apart` does."""
        if self.x[one] < self.x[other]:
            one, other = other, one
        return self.keep_apart(one, other, 0, budget) and self.keep_apart(other, one, 0, budget)

    def settle(self, point: Int, goal: Int) -> None:
        """Moves a point as near to a goal as the distances allow, and fixes it there."""
        side: Int = _RIGHT if goal > self.x[point] else _LEFT
        shift: Int = abs(goal - self.x[point])
        while shift:
            if self._push(point, -1, shift, side) == _IMPOSSIBLE:
                self._undo()
                shift //= 2
            else:
                shift = min(shift, abs(goal - self.x[point]))
        self.low[point] = self.high[point] = self.x[point]

    def coordinates(self) -> list[int]:
        return [self.x[i] for i in range(len(self.x))]

    def work_done(self) -> int:
        return self.work

    @cython.cfunc
    def _note(self, head: Int, neighbour: Int, distance: Int) -> Int:
        self.neighbour[self.count], self.distance[self.count] = neighbour, distance
        self.following[self.count], self.first[head] = self.first[head], self.count
        self.count += 1
        return 0

    @cython.cfunc
    def _push(self, start: Int, fixed: Int, shift: Int, side: Int) -> Int:
        """Moves a point and all that it presses on, and gives the cost. It fails if that comes round to `fixed`."""
        size: Int = len(self.x)
        sign: Int = 1 if side == _RIGHT else -1
        self.attempt += 1
        self.moves = 0
        self._move(start, self.x[start] + sign * shift)
        self.ring[0], self.waiting_in[start] = start, self.attempt
        head: Int = 0
        queued: Int = 1
        while queued:
            point = self.ring[head]
            if point == fixed or not self.low[point] <= self.x[point] <= self.high[point]:
                return _IMPOSSIBLE
            head = head + 1 if head + 1 < size else 0
            queued -= 1
            self.waiting_in[point] = 0
            entry = self.first[2 * point + side]
            while entry >= 0:
                other, nearest = self.neighbour[entry], self.x[point] + sign * self.distance[entry]
                if sign * (nearest - self.x[other]) > 0:
                    self._move(other, nearest)
                    if self.waiting_in[other] != self.attempt:
                        self.ring[(head + queued) % size], self.waiting_in[other] = other, self.attempt
                        queued += 1
                entry = self.following[entry]
                self.work += 1
        return self._added_cost()

    @cython.cfunc
    def _undo(self) -> Int:
        for i in range(self.moves):
            self.x[self.moved[i]] = self.old_x[self.moved[i]]
        return 0

    @cython.cfunc
    @cython.inline
    def _move(self, point: Int, x: Int) -> Int:
        if self.moved_in[point] != self.attempt:
            self.moved[self.moves], self.old_x[point], self.moved_in[point] = point, self.x[point], self.attempt
            self.moves += 1
        self.x[point] = x
        return 0

    @cython.cfunc
    def _added_cost(self) -> Int:
        """Gives by how much the last push has stretched the pulls."""
        added: Int = 0
        for i in range(self.moves):
            point = self.moved[i]
            entry = self.first_pull[point]
            while entry >= 0:
                other = self.pulled[entry]
                also_moved = self.moved_in[other] == self.attempt
                if not also_moved or point < other:
                    before = self.old_x[point] - (self.old_x[other] if also_moved else self.x[other])
                    added += self.weight[entry] * (abs(self.x[point] - self.x[other]) - abs(before))
                entry = self.following_pull[entry]
                self.work += 1
        return added
