"""Orthogonal wires on a lattice: the cheapest way for one among the others, by A* (Hart, Nilsson and Raphael, 1968).

A wire pays for its length, its bends, the sides at which it meets its items, and the wires that it meets. Wires of one
bundle, which have the same source or the same target, may share a line.
"""

from __future__ import annotations

from collections import Counter

import cython

from pmviz.layout.bpmn.lattice import LARGE_BUNDLE, Lattice
from pmviz.native import filled_ints, ints

if not cython.compiled:
    from pmviz.native import Int, Ints

NONE = cython.declare(cython.longlong, -1)
# A cost above any real one, and low enough that sums of it stay within 64 bits.
IMPOSSIBLE = cython.declare(cython.longlong, 1 << 40)
# Sides of a box and headings, clockwise from the right. An even one is horizontal, and adding 2 turns it round.
EAST = cython.declare(cython.longlong, 0)
SOUTH = cython.declare(cython.longlong, 1)
WEST = cython.declare(cython.longlong, 2)
NORTH = cython.declare(cython.longlong, 3)
# The values of `shape` and `row_rule`.
SOLID = cython.declare(cython.longlong, 0)
FRAME = cython.declare(cython.longlong, 1)
BAND = cython.declare(cython.longlong, 2)
BORDER = cython.declare(cython.longlong, 1)
IN_POOL = cython.declare(cython.longlong, 2)
# `outline` counts the sides of a frame on which a point lies.
ON_CORNER = cython.declare(cython.longlong, 2)
# The most points of a wire's line, its two ends included. A line with more cannot be followed.
MOST_CORNERS = cython.declare(cython.longlong, 24)
# The price where two wires of one bundle join or part, and at each point that two wires with the same ends share.
JUNCTION = cython.declare(cython.longlong, 4)
# A point keeps no more wires than this, so that meeting them takes a bounded time. A bundle of more is a large one,
# and its wires are left out where a few already pass the same way.
MOST_VISITS = cython.declare(cython.longlong, LARGE_BUNDLE)
MOST_ALIKE = cython.declare(cython.longlong, 3)
# Meeting up to this many wires at a point is part of a step's work, and each further one counts.
FEW_VISITS = cython.declare(cython.longlong, 10)
# Bits of a key in the heap that put, of two equally promising states, the one nearer the goal first.
TIE_BITS = cython.declare(cython.longlong, 14)


class LatticeRouter:
    """A point is `y * width + x`. An item's box has its four sides in the order of the headings.

    With a `haste` above 1, a search weighs the rest of the way that many times (Pohl, 1970). It then looks at little
    more than the line that it finds, which need not be the cheapest.
    """

    def __init__(self, lattice: Lattice) -> None:
        self.width, self.height, self.work = len(lattice.xs), len(lattice.ys), 0
        self.x_at, self.y_at = ints(lattice.xs), ints(lattice.ys)
        self.row_rule = ints(
            [BORDER if y in lattice.borders else IN_POOL if y in lattice.pooled else 0 for y in range(self.height)]
        )
        self.step = ints([1, self.width, -1, -self.width])
        self.crossing, self.overlap, self.touch = lattice.prices
        points = self.width * self.height
        self.holder, self.outline = filled_ints(points, NONE), filled_ints(points)

        blocks = lattice.blocks
        self.items = len(blocks)
        self.box = ints([side for b in blocks for side in (b.span.right, b.span.bottom, b.span.left, b.span.top)])
        self.centre = ints([line for block in blocks for line in block.centre])
        self.spread = ints([lines for block in blocks for lines in block.spread])
        self.parent = ints([block.parent for block in blocks])
        self.shape = ints([("solid", "frame", "band").index(block.shape) for block in blocks])
        self.clash, self.off_centre = ints([b.clash for b in blocks]), ints([b.off_centre for b in blocks])
        self.may_enter = filled_ints(self.items)

        wires = lattice.wires
        self.wires = len(wires)
        self.end, self.bundles = ints([i for w in wires for i in w.ends]), ints([k for w in wires for k in w.bundles])
        self.side_price = ints([price for wire in wires for sides in wire.prices.sides for price in sides])
        self.bend, self.weight = ints([w.prices.bend for w in wires]), ints([w.prices.weight for w in wires])
        # The wires of a large bundle share their line for nothing, or they would spread over several to save that.
        sizes = Counter([(end, wire.bundles[end]) for wire in wires for end in (0, 1)])
        self.pays = ints([sizes[end, wire.bundles[end]] <= MOST_VISITS for wire in wires for end in (0, 1)])
        self.share = ints([price for wire in wires for price in wire.prices.share])
        self.row_price = ints([wire.prices.in_pool for wire in wires])
        self.first_row, self.last_row = ints([w.rows[0] for w in wires]), ints([w.rows[1] for w in wires])
        self.corners, self.corner_count = filled_ints(MOST_CORNERS * self.wires), filled_ints(self.wires)
        self.own_cost, self.meeting_cost = filled_ints(self.wires), filled_ints(self.wires)

        self.first_visit, self.free_visit = filled_ints(points, NONE), NONE
        self.next_visit, self.visitor = filled_ints(1), filled_ints(1)
        self.came_by, self.left_by = filled_ints(1), filled_ints(1)
        self.number_of, self.numbered, self.numbers = filled_ints(points), filled_ints(1), 0
        self.reached, self.came_from, self.is_final = filled_ints(4), filled_ints(4), filled_ints(4)
        self.haste = 1
        self.heap_key, self.heap_state = filled_ints(64), filled_ints(64)
        self.goal_at, self.goal_low, self.goal_high = filled_ints(4), filled_ints(4), filled_ints(4)
        for item in lattice.outside_in():
            self.paint(item)

    def line(self, wire: Int) -> list[tuple[int, int]]:
        """Gives a wire's points from its source to its target, or none if no way was found."""
        points = [self.corners[MOST_CORNERS * wire + i] for i in range(self.corner_count[wire])]
        return [(point % self.width, point // self.width) for point in points]

    def paint(self, item: Int) -> Int:
        """Marks the points that an item covers. Frames must be painted before what they hold."""
        return self._fill(item, item, self.shape[item] == FRAME)

    def erase(self, item: Int) -> Int:
        return self._fill(item, self.parent[item], False)

    def _fill(self, item: Int, holder: Int, outlined: bool) -> Int:
        if self.shape[item] == BAND:
            return 0
        left, right = self.box[4 * item + WEST], self.box[4 * item + EAST]
        top, bottom = self.box[4 * item + NORTH], self.box[4 * item + SOUTH]
        for y in range(top, bottom + 1):
            for x in range(left, right + 1):
                sides: Int = (1 if x in (left, right) else 0) + (1 if y in (top, bottom) else 0)
                self.holder[y * self.width + x] = holder
                self.outline[y * self.width + x] = sides if outlined else 0
            self.work += 1 + (right - left) // 8
        return 0

    def lay(self, wire: Int) -> Int:
        """Puts a wire on the lattice along its corners, and gives what that adds to the cost of the whole."""
        return self._walk(wire, 1)

    def lift(self, wire: Int) -> Int:
        """Takes a wire off the lattice, and gives the cost that this saves. The wire keeps its corners."""
        return self._walk(wire, -1)

    def _walk(self, wire: Int, sign: Int) -> Int:
        count, first = self.corner_count[wire], MOST_CORNERS * wire
        if count == 0:
            return 0
        point = self.corners[first]
        x, y = point % self.width, point // self.width
        heading = self._heading(point, self.corners[first + 1])
        own = self._port_price(wire, 0, heading, x, y) + (count - 2) * self.bend[wire]
        met: Int = 0
        came_by: Int = 0
        for corner in range(first + 1, first + count):
            heading = self._heading(point, self.corners[corner])
            while point != self.corners[corner]:
                met += self._visit(wire, point, came_by, 1 << heading, sign)
                own += self._run_price(wire, x, y, heading)
                point, came_by = point + self.step[heading], 1 << (heading ^ 2)
                if heading & 1:
                    y += 2 - heading
                else:
                    x += 1 - heading
        met += self._visit(wire, point, came_by, 0, sign)
        self.own_cost[wire] = own + self._port_price(wire, 1, heading ^ 2, x, y)
        self.meeting_cost[wire] += sign * met
        return self.own_cost[wire] + met

    def _visit(self, wire: Int, point: Int, came_by: Int, left_by: Int, sign: Int) -> Int:
        """Adds a wire to those at a point, or takes it out, and gives the price of meeting them.

        `came_by` and `left_by` each have the bit of one side of the point, and are 0 at the wire's ends.
        """
        self.work += 1
        before: Int = NONE
        others: Int = 0
        alike: Int = 0
        visit = self.first_visit[point]
        while visit != NONE and self.visitor[visit] != wire:
            alike += self.came_by[visit] == came_by and self.left_by[visit] == left_by
            before, visit, others = visit, self.next_visit[visit], others + 1
        is_in_large_bundle: cython.bint = not (self.pays[2 * wire] and self.pays[2 * wire + 1])
        if sign > 0 and others < MOST_VISITS and not (is_in_large_bundle and alike >= MOST_ALIKE):
            if self.free_visit == NONE:
                self._grow_visits()
            visit = self.free_visit
            self.free_visit, self.next_visit[visit] = self.next_visit[visit], self.first_visit[point]
            self.first_visit[point] = visit
            self.visitor[visit], self.came_by[visit], self.left_by[visit] = wire, came_by, left_by
        elif sign < 0 and visit != NONE:
            if before == NONE:
                self.first_visit[point] = self.next_visit[visit]
            else:
                self.next_visit[before] = self.next_visit[visit]
            self.next_visit[visit], self.free_visit = self.free_visit, visit
        return self._meetings(wire, point, came_by, left_by, sign)

    def _grow_visits(self) -> Int:
        size: Int = len(self.visitor)
        self.visitor, self.next_visit = self._doubled(self.visitor), self._doubled(self.next_visit)
        self.came_by, self.left_by = self._doubled(self.came_by), self._doubled(self.left_by)
        for visit in range(size, 2 * size):
            self.next_visit[visit], self.free_visit = self.free_visit, visit
        return 0

    def _doubled(self, values: Ints) -> Ints:
        longer: Ints = filled_ints(2 * len(values))
        for i in range(len(values)):
            longer[i] = values[i]
        return longer

    def _meetings(self, wire: Int, point: Int, came_by: Int, left_by: Int, sign: Int) -> Int:
        """Gives what a wire pays for the others at a point, and adds `sign` times each price to the other
        wire's cost.
        """
        cost: Int = 0
        count: Int = 0
        visit = self.first_visit[point]
        while visit != NONE:
            if self.visitor[visit] != wire:
                price = self._meeting(wire, point, came_by, left_by, visit)
                self.meeting_cost[self.visitor[visit]] += sign * price
                cost += price
            visit, count = self.next_visit[visit], count + 1
        self.work += max(count - FEW_VISITS, 0)
        return cost

    def _meeting(self, wire: Int, point: Int, came_by: Int, left_by: Int, visit: Int) -> Int:
        other = self.visitor[visit]
        arms, other_arms = came_by | left_by, self.came_by[visit] | self.left_by[visit]
        forks: cython.bint = self.bundles[2 * wire] == self.bundles[2 * other]
        merges: cython.bint = self.bundles[2 * wire + 1] == self.bundles[2 * other + 1]
        # Wires of one source may part but not join, and those of one target the other way round.
        is_bundled: cython.bint = (forks and came_by == self.came_by[visit]) or (
            merges and left_by == self.left_by[visit]
        )
        weight = min(self.weight[wire], self.weight[other])
        pays = self.pays[2 * wire + (0 if forks else 1)]
        if not (came_by and left_by) and not (self.came_by[visit] and self.left_by[visit]):
            if not arms & other_arms:
                return 0
            if (forks and left_by == self.left_by[visit] != 0) or (merges and came_by == self.came_by[visit] != 0):
                share = max(self.share[2 * wire + (0 if forks else 1)], self.share[2 * other + (0 if forks else 1)])
                return 2 * self.overlap if forks and merges else share * pays
            return self.overlap if self.holder[point] == NONE else self.clash[self.holder[point]]
        if not arms & other_arms:
            is_straight: cython.bint = arms in (0b0101, 0b1010)
            return self.crossing * weight // 100 if is_straight else self.touch
        if is_bundled:
            return 0 if arms == other_arms and not (forks and merges) else JUNCTION * pays
        return self.touch if arms == other_arms else self.overlap

    def _heading(self, start: Int, end: Int) -> Int:
        if abs(end - start) < self.width:
            return EAST if end > start else WEST
        return SOUTH if end > start else NORTH

    def _run_price(self, wire: Int, x: Int, y: Int, heading: Int) -> Int:
        """Gives the price of one step from a point."""
        if heading & 1:
            return abs(self.y_at[y + 2 - heading] - self.y_at[y])
        return abs(self.x_at[x + 1 - heading] - self.x_at[x]) + (
            self.row_price[wire] if self.row_rule[y] == IN_POOL else 0
        )

    def _port_price(self, wire: Int, end: Int, side: Int, x: Int, y: Int) -> Int:
        item = self.end[2 * wire + end]
        is_central: cython.bint = x == self.centre[2 * item] if side & 1 else y == self.centre[2 * item + 1]
        return self.side_price[8 * wire + 4 * end + side] + (0 if is_central else self.off_centre[item])

    def _port_low(self, item: Int, side: Int) -> Int:
        """Gives the first line along a side on which a wire may meet it. A frame's corners are no ports."""
        axis = 1 - (side & 1)
        corner = self.box[4 * item + 2 + axis] + (0 if self.shape[item] == SOLID else 1)
        return max(corner, self.centre[2 * item + axis] - self.spread[2 * item + axis])

    def _port_high(self, item: Int, side: Int) -> Int:
        axis = 1 - (side & 1)
        corner = self.box[4 * item + axis] - (0 if self.shape[item] == SOLID else 1)
        return min(corner, self.centre[2 * item + axis] + self.spread[2 * item + axis])

    def _aim(self, wire: Int) -> Int:
        """Notes the target's ports, and the room to which the wire is kept: its pool, or the frame around its ends."""
        source, target = self.end[2 * wire], self.end[2 * wire + 1]
        for side in range(4):
            self.goal_at[side] = self.box[4 * target + side]
            self.goal_low[side], self.goal_high[side] = self._port_low(target, side), self._port_high(target, side)
        self.left_limit, self.right_limit = 0, self.width - 1
        self.top_limit, self.bottom_limit = self.first_row[wire], self.last_row[wire]
        frame = self.parent[source]
        while frame != NONE:
            other = self.parent[target]
            while other not in (NONE, frame):
                other = self.parent[other]
            if other == frame:
                self.left_limit, self.right_limit = self.box[4 * frame + WEST] + 1, self.box[4 * frame + EAST] - 1
                self.top_limit, self.bottom_limit = self.box[4 * frame + NORTH] + 1, self.box[4 * frame + SOUTH] - 1
                break
            frame = self.parent[frame]
        return 0

    def _estimate(self, wire: Int, x: Int, y: Int, heading: Int) -> Int:
        """Gives a lower bound on the rest of the way, for a wire that has come to a point with a heading."""
        least = IMPOSSIBLE
        for side in range(4):
            price = self.side_price[8 * wire + 4 + side]
            if price < 0 or price >= least:
                continue
            along: Int = y if side & 1 else x
            across: Int = x if side & 1 else y
            port = min(max(across, self.goal_low[side]), self.goal_high[side])
            ahead = self.goal_at[side] - along if side >= WEST else along - self.goal_at[side]
            bends: Int = 2
            if heading == side ^ 2:
                bends = 4 if ahead <= 0 else 0 if port == across else 2
            elif heading != side:
                is_passed: cython.bint = port < across if heading < WEST else port > across
                bends = 3 if ahead <= 0 or is_passed else 1
            goal_x: Int = port if side & 1 else self.goal_at[side]
            goal_y: Int = self.goal_at[side] if side & 1 else port
            length = abs(self.x_at[goal_x] - self.x_at[x]) + abs(self.y_at[goal_y] - self.y_at[y])
            least = min(least, price + length + bends * self.bend[wire])
        return least

    def least_cost(self, wire: Int) -> Int:
        """Gives what a wire would cost with nothing in its way."""
        self._aim(wire)
        self.work += 4
        source, least = self.end[2 * wire], IMPOSSIBLE
        for side in range(4):
            price, at = self.side_price[8 * wire + side], self.box[4 * source + side]
            if 0 <= price < least:
                # On a wide side, the port that faces the target is the best.
                facing = min(max(self.goal_low[side], self._port_low(source, side)), self._port_high(source, side))
                x: Int = facing if side & 1 else at
                y: Int = at if side & 1 else facing
                least = min(least, price + self._estimate(wire, x, y, side))
        return least

    def is_clear(self, wire: Int) -> bool:
        """Tells whether a wire still stays within its pool or frame, and off the items that were painted since it was
        laid.
        """
        self._aim(wire)
        self._admit(wire, 1)
        first, clear = MOST_CORNERS * wire, True
        last = first + self.corner_count[wire] - 1
        for corner in range(first, last):
            point, end = self.corners[corner], self.corners[corner + 1]
            step = self.step[self._heading(point, end)]
            x, y = end % self.width, end // self.width
            clear = clear and self.left_limit <= x <= self.right_limit and self.top_limit <= y <= self.bottom_limit
            while clear and point != end:
                point += step
                self.work += 1
                holder = self.holder[point]
                if holder != NONE and (corner + 1 < last or point != end):
                    on_outline: cython.bint = self.outline[point] == ON_CORNER or (
                        self.outline[point] > 0 and point == end
                    )
                    clear = self.may_enter[holder] > 0 and not on_outline
        self._admit(wire, 0)
        return clear

    def _admit(self, wire: Int, allowed: Int) -> Int:
        for end in range(2):
            frame = self.parent[self.end[2 * wire + end]]
            while frame != NONE:
                self.may_enter[frame] = allowed
                frame = self.parent[frame]
        return 0

    def find(self, wire: Int, limit: Int) -> Int:
        """Gives a lifted wire the cheapest line, and returns its cost. Above the limit, it keeps the line it had."""
        self._aim(wire)
        self._admit(wire, 1)
        goal = self._search(wire, limit, True)
        # A line with too many corners cannot be followed. One that heeds no other wire has few.
        if goal != NONE and not self._trace_back(wire, goal):
            goal = self._search(wire, limit, False) if limit >= IMPOSSIBLE else NONE
            if goal != NONE and not self._trace_back(wire, goal):
                goal = NONE
        self._admit(wire, 0)
        return IMPOSSIBLE if goal == NONE else self.reached[goal]

    def _search(self, wire: Int, limit: Int, heeds_wires: bool) -> Int:
        """Runs A*, and gives the goal's state or NONE.

        A state is the number of a point, and the heading with which it is reached. Points are numbered as the search
        comes to them, so that it needs memory only for those.
        """
        self.numbers = self.heap_size = 0
        source = self.end[2 * wire]
        for side in range(4):
            if self.side_price[8 * wire + side] >= 0:
                for port in range(self._port_low(source, side), self._port_high(source, side) + 1):
                    x: Int = port if side & 1 else self.box[4 * source + side]
                    y: Int = self.box[4 * source + side] if side & 1 else port
                    point = y * self.width + x
                    if self.shape[source] == BAND or self.holder[point] == source:
                        cost = self._port_price(wire, 0, side, x, y) + self._meetings(wire, point, 0, 1 << side, 0)
                        self._advance(wire, x, y, side, cost, NONE, limit)

        while self.heap_size > 0:
            state = self._pop()
            if state < 0:
                return -1 - state
            if self.is_final[state]:
                continue
            self.is_final[state] = True
            point, heading = self.numbered[state >> 2], state & 3
            y = point // self.width
            x = point - y * self.width
            may_turn: cython.bint = not self.outline[point] and self.row_rule[y] != BORDER
            for onward in range(4):
                if onward == heading or (may_turn and onward != heading ^ 2):
                    cost = self.reached[state] + (0 if onward == heading else self.bend[wire])
                    if heeds_wires and self.first_visit[point] != NONE:
                        cost += self._meetings(wire, point, 1 << (heading ^ 2), 1 << onward, 0)
                    self._advance(wire, x, y, onward, cost, state, limit)
        return NONE

    def _advance(self, wire: Int, x: Int, y: Int, heading: Int, cost: Int, origin: Int, limit: Int) -> Int:
        """Takes one step from a point, and notes the state there if that is a better way to it."""
        self.work += 1
        next_x: Int = x if heading & 1 else x + 1 - heading
        next_y: Int = y + 2 - heading if heading & 1 else y
        if not (self.left_limit <= next_x <= self.right_limit and self.top_limit <= next_y <= self.bottom_limit):
            return 0
        point, side, target = next_y * self.width + next_x, heading ^ 2, self.end[2 * wire + 1]
        holder = self.holder[point]
        cost += self._run_price(wire, x, y, heading)
        along: Int = next_y if heading & 1 else next_x
        across: Int = next_x if heading & 1 else next_y
        is_goal: cython.bint = (
            along == self.goal_at[side]
            and self.goal_low[side] <= across <= self.goal_high[side]
            and self.side_price[8 * wire + 4 + side] >= 0
            and (holder == target or self.shape[target] == BAND)
        )
        if is_goal:
            cost += self._port_price(wire, 1, side, next_x, next_y) + self._meetings(wire, point, 1 << side, 0, 0)
        elif holder != NONE and (not self.may_enter[holder] or self.outline[point] == ON_CORNER):
            return 0
        state = 4 * self._number(point) + heading
        if self.is_final[state] or self.reached[state] <= cost:
            return 0
        rest = 0 if is_goal else self._estimate(wire, next_x, next_y, heading)
        if cost + rest <= limit:
            self.reached[state], self.came_from[state] = cost, origin
            key = ((cost + self.haste * rest) << TIE_BITS) + min(rest, (1 << TIE_BITS) - 1)
            self._push(key, -1 - state if is_goal else state)
        return 0

    def _number(self, point: Int) -> Int:
        number = self.number_of[point]
        if number < self.numbers and self.numbered[number] == point:
            return number
        number = self.numbers
        if number == len(self.numbered):
            self.numbered, self.reached = self._doubled(self.numbered), self._doubled(self.reached)
            self.came_from, self.is_final = self._doubled(self.came_from), self._doubled(self.is_final)
        self.number_of[point], self.numbered[number], self.numbers = number, point, number + 1
        for state in range(4 * number, 4 * number + 4):
            self.reached[state], self.is_final[state] = IMPOSSIBLE, False
        return number

    def _trace_back(self, wire: Int, goal: Int) -> bool:
        count: Int = 2
        state = goal
        while self.came_from[state] != NONE:
            count += 1 if self.came_from[state] & 3 != state & 3 else 0
            state = self.came_from[state]
        if count > MOST_CORNERS:
            return False
        self.corner_count[wire] = count
        self.corners[MOST_CORNERS * wire] = self.numbered[state >> 2] - self.step[state & 3]
        corner, state = MOST_CORNERS * wire + count - 1, goal
        self.corners[corner] = self.numbered[goal >> 2]
        while self.came_from[state] != NONE:
            if self.came_from[state] & 3 != state & 3:
                corner -= 1
                self.corners[corner] = self.numbered[self.came_from[state] >> 2]
            state = self.came_from[state]
        return True

    def _push(self, key: Int, state: Int) -> Int:
        if self.heap_size == len(self.heap_key):
            self.heap_key, self.heap_state = self._doubled(self.heap_key), self._doubled(self.heap_state)
        self.work += 2
        at = self.heap_size
        self.heap_size += 1
        while at > 0 and self.heap_key[(at - 1) >> 1] > key:
            above = (at - 1) >> 1
            self.heap_key[at], self.heap_state[at] = self.heap_key[above], self.heap_state[above]
            at = above
        self.heap_key[at], self.heap_state[at] = key, state
        return 0

    def _pop(self) -> Int:
        best = self.heap_state[0]
        self.heap_size -= 1
        key, state = self.heap_key[self.heap_size], self.heap_state[self.heap_size]
        at: Int = 0
        while 2 * at + 1 < self.heap_size:
            below = 2 * at + 1
            if below + 1 < self.heap_size and self.heap_key[below + 1] < self.heap_key[below]:
                below += 1
            if self.heap_key[below] >= key:
                break
            self.heap_key[at], self.heap_state[at] = self.heap_key[below], self.heap_state[below]
            at = below
        self.heap_key[at], self.heap_state[at] = key, state
        return best
