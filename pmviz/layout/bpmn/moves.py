"""The moves of the search on the grid: a few items take other cells, and push aside what is in their way.

Items stand on the odd lines of the router's lattice, so a cell is two lines, and a channel lies between any two.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

import cython

from pmviz.layout.bpmn.lattice import Lattice, Precedence
from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.layout.bpmn.router import LatticeRouter
    from pmviz.layout.common.xorshift import Xorshift
    from pmviz.native import Int

NONE = cython.declare(cython.longlong, -1)
CELL = cython.declare(cython.longlong, 2)
# The sides of a box, as the router has them.
RIGHT = cython.declare(cython.longlong, 0)
BOTTOM = cython.declare(cython.longlong, 1)
LEFT = cython.declare(cython.longlong, 2)
TOP = cython.declare(cython.longlong, 3)
# The most items in a branch that moves as one, and in all that it pushes. Every wire of theirs must be laid again.
LARGEST_BRANCH = cython.declare(cython.longlong, 20)
MOST_MOVED = cython.declare(cython.longlong, 60)


class Mover:
    """`box` has the boxes as the move would leave them, and `moved` the `count` items whose boxes differ.

    If a move `drags`, items that a straight wire joins across the flow stay in one column.
    """

    def __init__(
        self,
        router: LatticeRouter,
        random: Xorshift,
        lattice: Lattice,
        rows: Sequence[tuple[int, int]],
        precedences: Sequence[Precedence],
        keeps_columns: bool,
    ) -> None:
        """`rows` has the first and the last line that each item may take."""
        self.router, self.random, self.keeps_columns = router, random, keeps_columns
        blocks = lattice.blocks
        self.box, self.count, self.group_size, self.are_frames_stale = (
            ints([router.box[i] for i in range(4 * router.items)]),
            0,
            0,
            False,
        )
        self.moved, self.is_moved = filled_ints(len(blocks)), filled_ints(len(blocks))
        self.gathered, self.is_gathered = filled_ints(len(blocks)), filled_ints(len(blocks))
        self.solids = ints([i for i, block in enumerate(blocks) if block.shape == "solid"])
        self.frames = ints([i for i in reversed(lattice.outside_in()) if blocks[i].shape == "frame"])
        self.first_row, self.last_row = ints([first for first, _ in rows]), ints([last for _, last in rows])

        members: list[list[int]] = [[] for _ in blocks]
        wires: list[list[int]] = [[] for _ in blocks]
        rules: list[list[int]] = [[] for _ in blocks]
        for i, block in enumerate(blocks):
            if block.parent != NONE:
                members[block.parent].append(i)
        for i, each in enumerate(lattice.wires):
            for end in sorted(set(each.ends)):
                wires[end].append(i)
        for first, second, from_left, gap in precedences:
            for end in (first, second):
                rules[end] += [4 * first + (LEFT if from_left else RIGHT), 4 * second + LEFT, gap]
        self.first_member = ints(accumulate(map(len, members), initial=0))
        self.first_wire = ints(accumulate(map(len, wires), initial=0))
        self.first_rule = ints(accumulate(map(len, rules), initial=0))
        self.member, self.wire = ints([i for row in members for i in row]), ints([i for row in wires for i in row])
        self.rule = ints([number for row in rules for number in row])

    def propose(self) -> bool:
        """Makes a random move in `box`, and tells whether it is allowed."""
        choice = self.random.below(len(self.solids) + len(self.frames))
        item = self.solids[choice] if choice < len(self.solids) else self.frames[choice - len(self.solids)]
        kind, self.drags = self.random.below(5), self.random.below(2) == 0
        if kind == 0:
            return self._nudge(item)
        if kind == 1:
            return self._jump(item)
        if kind == 2:
            return self._move_run(item)
        return self._move_branch(item) if kind == 3 else self._flip_branch(item)

    def clear(self) -> Int:
        """Forgets the move, and takes the boxes from the router again."""
        for i in range(self.count):
            item = self.moved[i]
            self.is_moved[item] = False
            for side in range(4 * item, 4 * item + 4):
                self.box[side] = self.router.box[side]
        self.count, self.are_frames_stale = 0, False
        return 0

    def _nudge(self, item: Int) -> bool:
        dx, dy = CELL * (self.random.below(3) - 1), CELL * (self.random.below(3) - 1)
        if dx == 0 and dy == 0:
            dx = self._either_way()
        self._take(item, dx, dy)
        if dx and dy:
            return self._settle(dx, 0) if self.random.below(2) else self._settle(0, dy)
        return self._settle(dx, dy)

    def _jump(self, item: Int) -> bool:
        """Moves an item to a cell beside a linked item, or into that one's row or column."""
        neighbour = self._neighbour(item)
        if neighbour == NONE:
            return self._nudge(item)
        dx = self.box[4 * neighbour + LEFT] - self.box[4 * item + LEFT] + CELL * (self.random.below(3) - 1)
        dy = self._row(neighbour) - self._row(item) + CELL * (self.random.below(3) - 1)
        if dy + self._row(item) < self.first_row[item] or dy + self._row(item) > self.last_row[item]:
            dy = 0
        axes = self.random.below(4)
        self._take(item, 0 if axes == 0 else dx, 0 if axes == 1 else dy)
        return self._settle(self._either_way(), 0) if self.random.below(2) else self._settle(0, self._either_way())

    def _move_run(self, item: Int) -> bool:
        """A stretch of items that straight wires join takes another row. What stood there yields, or changes places."""
        ways = self.random.below(4)
        self._gather_run(item, ways != 0, ways != 1)
        neighbour = self._neighbour(self.gathered[self.random.below(self.group_size)])
        dy = self._either_way() * (1 + self.random.below(3))
        if neighbour != NONE and self.random.below(2):
            dy = self._row(neighbour) - self._row(item) + CELL * (self.random.below(3) - 1)
        self._take_gathered(0, dy)
        return self._settle(0, -dy if self.random.below(3) == 0 else self._either_way())

    def _move_branch(self, item: Int) -> bool:
        side = self.random.below(3) - 1
        self._gather_branch(item, self._row(item) - side, side, 2 + self.random.below(LARGEST_BRANCH))
        dx, dy = CELL * (self.random.below(3) - 1), CELL * (self.random.below(3) - 1)
        self._take_gathered(dx, dy)
        return self._settle(dx, 0 if dx else dy)

    def _flip_branch(self, item: Int) -> bool:
        """Mirrors a branch that hangs on one side of a linked item's row to the other side."""
        neighbour = self._neighbour(item)
        row = self._row(item if neighbour == NONE else neighbour)
        side: Int = 1 if self._row(item) > row else -1 if self._row(item) < row else 0
        if row < self.first_row[item] or row > self.last_row[item]:
            row, side = self._row(item), 0
        self._gather_branch(item, row, side, LARGEST_BRANCH if side else 2 + self.random.below(LARGEST_BRANCH))
        further = -side * CELL * max(self.random.below(4) - 1, 0)
        for i in range(self.group_size):
            self.is_gathered[self.gathered[i]] = False
            self._mirror(self.gathered[i], row, further)
        self.group_size = 0
        return self._settle(0, self._either_way())

    def _either_way(self) -> Int:
        return CELL if self.random.below(2) else -CELL

    def _row(self, item: Int) -> Int:
        """Gives the middle row of an item's cells."""
        return (self.box[4 * item + TOP] + self.box[4 * item + BOTTOM]) >> 1 | 1

    def _neighbour(self, item: Int) -> Int:
        count = self.first_wire[item + 1] - self.first_wire[item]
        if count == 0:
            return NONE
        return self._other_end(self.wire[self.first_wire[item] + self.random.below(count)], item)

    def _other_end(self, wire: Int, item: Int) -> Int:
        """Gives the item at a wire's other end, or NONE for a band, which has no cell."""
        other = self.router.end[2 * wire] + self.router.end[2 * wire + 1] - item
        return other if self.first_row[other] != NONE else NONE

    def _gather(self, item: Int) -> Int:
        self.gathered[self.group_size], self.is_gathered[item] = item, True
        self.group_size += 1
        return 0

    def _gather_run(self, item: Int, leftward: bool, rightward: bool) -> Int:
        self._gather(item)
        done: Int = 0
        while done < self.group_size:
            here = self.gathered[done]
            done += 1
            for i in range(self.first_wire[here], self.first_wire[here + 1]):
                other = self._other_end(self.wire[i], here)
                if other == NONE or self.is_gathered[other] or self.router.corner_count[self.wire[i]] != 2:
                    continue
                is_left: cython.bint = self.box[4 * other + RIGHT] < self.box[4 * here + LEFT]
                is_right: cython.bint = self.box[4 * other + LEFT] > self.box[4 * here + RIGHT]
                if (is_left and leftward) or (is_right and rightward):
                    self._gather(other)
        return 0

    def _gather_branch(self, item: Int, row: Int, side: Int, most: Int) -> Int:
        """Gathers items that are linked to one within its band: below the row if `side` is 1, above if -1, or
        anywhere.
        """
        self._gather(item)
        done: Int = 0
        while done < self.group_size:
            here = self.gathered[done]
            done += 1
            count = self.first_wire[here + 1] - self.first_wire[here]
            start = self.random.below(count)
            for i in range(count):
                other = self._other_end(self.wire[self.first_wire[here] + (start + i) % count], here)
                if other == NONE or self.is_gathered[other] or self.first_row[other] != self.first_row[item]:
                    continue
                if self.group_size < most and (side == 0 or (self._row(other) - row) * side > 0):
                    self._gather(other)
        return 0

    def _take_gathered(self, dx: Int, dy: Int) -> Int:
        taken: Int = 0
        for i in range(self.group_size):
            self.is_gathered[self.gathered[i]] = False
            taken += self._take(self.gathered[i], dx, dy)
        self.group_size = 0
        return taken

    def _take(self, item: Int, dx: Int, dy: Int) -> Int:
        """Moves an item, or all that a frame holds, unless it has moved already. Gives the number of items moved."""
        if self.first_member[item] < self.first_member[item + 1]:
            taken: Int = 0
            for i in range(self.first_member[item], self.first_member[item + 1]):
                taken += self._take(self.member[i], dx, dy)
            return taken
        if self.is_moved[item] or (dx == 0 and dy == 0):
            return 0
        for side in range(4):
            self.box[4 * item + side] += dy if side & 1 else dx
        return self._note(item)

    def _mirror(self, item: Int, row: Int, dy: Int) -> Int:
        for i in range(self.first_member[item], self.first_member[item + 1]):
            self._mirror(self.member[i], row, dy)
        if self.first_member[item] == self.first_member[item + 1]:
            self._take(item, 0, 2 * (row - self._row(item)) + dy)
        return 0

    def _note(self, item: Int) -> Int:
        self.are_frames_stale = self.are_frames_stale or self.router.parent[item] != NONE
        if not self.is_moved[item]:
            self.moved[self.count], self.is_moved[item] = item, True
            self.count += 1
        return 1

    def _fit_frames(self) -> Int:
        """Fits each frame around its members again, and gives the number of sides that changed."""
        changed: Int = 0
        for f in range(len(self.frames) if self.are_frames_stale else 0):
            frame = self.frames[f]
            for side in range(4):
                sign: Int = 1 if side < LEFT else -1
                line = sign * self.box[4 * self.member[self.first_member[frame]] + side]
                for i in range(self.first_member[frame], self.first_member[frame + 1]):
                    line = max(line, sign * self.box[4 * self.member[i] + side])
                if self.box[4 * frame + side] != sign * (line + CELL):
                    self.box[4 * frame + side] = sign * (line + CELL)
                    changed += self._note(frame)
            self.router.work += 1 + (self.first_member[frame + 1] - self.first_member[frame]) // 4
        self.are_frames_stale = False
        return changed

    def _settle(self, dx: Int, dy: Int) -> bool:
        """Pushes the items in the way by dx and dy, and those in their way in turn.

        Tells whether all have found room.
        """
        done: Int = 0
        while done < self.count <= MOST_MOVED:
            if self._fit_frames():
                done = 0
            if not self._make_way(self.moved[done], dx, dy):
                return False
            done += 1
        return 0 < self.count <= MOST_MOVED and self._are_apart()

    def _are_apart(self) -> bool:
        """A push does not move an item a second time, so it may have left one in the way."""
        for i in range(self.count):
            for j in range(i):
                if self._overlap(self.moved[i], self.moved[j]):
                    return False
            self.router.work += len(self.frames) // 16
            # A frame keeps its box if only some of its members are pushed.
            for j in range(len(self.frames)):
                if self._overlap(self.moved[i], self.frames[j]):
                    return False
        return True

    def _make_way(self, item: Int, dx: Int, dy: Int) -> bool:
        router = self.router
        router.work += 1 + router.items // 16
        if self.box[4 * item + TOP] < self.first_row[item] or self.box[4 * item + BOTTOM] > self.last_row[item]:
            return False
        if self.box[4 * item + LEFT] < CELL or self.box[4 * item + RIGHT] >= router.width - CELL:
            return False
        if self.keeps_columns and self.box[4 * item + LEFT] != router.box[4 * item + LEFT]:
            return False
        for i in range(self.first_rule[item], self.first_rule[item + 1], 3):
            if self.box[self.rule[i + 1]] - self.box[self.rule[i]] < self.rule[i + 2]:
                other = (self.rule[i] >> 2) + (self.rule[i + 1] >> 2) - item
                if not self._take(other, dx, 0):
                    return False
        for i in range(self.first_wire[item], self.first_wire[item + 1] if self.drags and dx else 0):
            other = self._other_end(self.wire[i], item)
            if (
                other != NONE
                and router.corner_count[self.wire[i]] == 2
                and router.box[4 * other] == router.box[4 * item]
            ):
                self._take(other, self.box[4 * item] - router.box[4 * item], 0)
        for other in range(router.items):
            if self._overlap(item, other):
                # A run that is pushed across stays straight.
                self._gather_run(other, dy != 0, dy != 0)
                if not self._take_gathered(dx, dy):
                    return False
        return True

    def _overlap(self, one: Int, other: Int) -> bool:
        """Only items of one frame are compared. If others overlap, so do the frames around them."""
        return (
            self.box[4 * one + LEFT] <= self.box[4 * other + RIGHT]
            and self.box[4 * other + LEFT] <= self.box[4 * one + RIGHT]
            and self.box[4 * one + TOP] <= self.box[4 * other + BOTTOM]
            and self.box[4 * other + TOP] <= self.box[4 * one + BOTTOM]
            and one != other
            and self.router.parent[one] == self.router.parent[other]
            and self.first_row[other] != NONE
        )
