"""Aligns traces with a net that has too many markings to list.

Source: Adriansyah's A* over markings and steps, with the marking equation as the estimate.
Needs: nothing beyond the net.
Gives: an optimal alignment, which depends only on the net and the trace.

Solving the marking equation in every state would be slow. But each solution of its dual is a set of prices for tokens
and steps that bounds the remaining cost in all states. So the search solves it only now and then, keeps the prices, and
takes the highest bound. A trace that fits needs none.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import Any

import numpy

from pmviz.alignments.net import NONE, Alignment, Move
from pmviz.alignments.stubborn import StubbornSets
from pmviz.alignments.tokens import TokenGame

_STATES_FOR_A_SOLUTION = 150  # The solver takes as long as it takes to search so many states.
_MOST_PRICES = 64  # sets of them. Each makes every later state slower.
_HIGHEST_PRICE = 1000  # A cap keeps the dual solvable in a dead end, whose bound is then merely very high.
_TOLERANCE = 1e-3  # The solver's rounding errors stay far below this, even over a long trace.

_Node = tuple[int, int]
"""A marking, and the number of steps of the trace that lie behind."""


class GuidedSearch:
    def __init__(self, game: TokenGame) -> None:
        self._game, self._stubborn = game, StubbornSets(game)
        self._activities = [transition.activity for transition in game.net.transitions]
        places = len(game.net.places)
        self._column_of = {name: places + i for i, name in enumerate(sorted(game.net.activities()))}

    def align(self, trace: Sequence[str], most_work: int) -> Alignment | None:
        """Gives None if it takes more than `most_work` states, or if the final marking cannot be reached."""
        game, activities, length = self._game, self._activities, len(trace)
        start = game.initial, 0
        costs, origins = {start: 0}, dict[_Node, tuple[_Node, Move]]()
        # Among equal bounds the search goes on where it has come furthest, and there with the latest state.
        waiting: list[tuple[int, int, int, int, _Node]] = [(0, 0, 0, 0, start)]
        estimate, pushed = _Estimate(self, trace), 0
        for work in range(1, most_work):
            if not waiting:
                break
            bound, _, _, cost, node = heappop(waiting)
            marking, step = node
            if cost > costs[node]:
                continue
            if step == length and marking == game.final:
                return Alignment(cost, _moves_to(node, origins))
            if bound and work >= estimate.next_solution:
                estimate.solve_at(marking, step, work)
            if (better := cost + estimate.at(marking, step)) > bound:
                heappush(waiting, (better, -step, -(pushed := pushed + 1), cost, node))
                continue
            activity = trace[step] if step < length else None
            moves = [((marking, step + 1), 1, (NONE, step))] if activity else []
            firings = self._stubborn.firings(marking, activity)
            moves += [((after, step), activities[each] is not None, (each, NONE)) for each, after in firings]
            moves += [
                ((after, step + 1), 0, (t, step)) for t, after in firings if activity and activities[t] == activity
            ]
            for reached, price, move in moves:
                if cost + price < costs.get(reached, math.inf):
                    costs[reached], origins[reached] = cost + price, (node, move)
                    entry = max(bound, cost + price), -reached[1], -(pushed := pushed + 1), cost + price, reached
                    heappush(waiting, entry)
        return None

    @cached_property
    def constraints(self) -> tuple[Any, Any]:
        """The dual of the marking equation: by any prices, no move may gain more than it costs."""
        from scipy.sparse import lil_array

        rows: list[tuple[dict[int, int], int]] = []
        for activity, effect in zip(self._activities, self._stubborn.effects, strict=True):
            rows.append((effect, activity is not None))
            rows += [] if activity is None else [({**effect, self._column_of[activity]: 1}, 0)]
        rows += [({column: 1}, 1) for column in self._column_of.values()]
        # A reset takes any number of tokens for nothing.
        rows += [({place: -1}, 0) for place in sorted({p for each in self._game.net.transitions for p in each.resets})]
        matrix = lil_array((len(rows), len(self._game.net.places) + len(self._column_of)))
        for row, (entries, _) in enumerate(rows):
            for column, value in entries.items():
                matrix[row, column] = value
        return matrix.tocsc(), [int(cost) for _, cost in rows]


class _Estimate:
    """A lower bound on the cost that remains for one trace."""

    def __init__(self, search: GuidedSearch, trace: Sequence[str]) -> None:
        self._search, self._game = search, search._game
        self._columns = [search._column_of[activity] for activity in trace]
        self.next_solution = _STATES_FOR_A_SOLUTION
        self._of_tokens: Any = None
        self._of_rest: Any = None

    def at(self, marking: int, step: int) -> int:
        if self._of_tokens is None:
            return 0
        bounds = self._of_rest[step]
        for place in self._game.marked(marking):
            tokens = self._game.tokens(marking, place)
            bounds = bounds - (self._of_tokens[place] if tokens == 1 else tokens * self._of_tokens[place])
        return math.ceil(float(bounds.max()) - _TOLERANCE)

    def solve_at(self, marking: int, step: int, work: int) -> None:
        from scipy.optimize import linprog

        matrix, costs = self._search.constraints
        places = range(len(self._game.net.places))
        wanted = numpy.zeros(matrix.shape[1])
        wanted[places] = [self._game.tokens(self._game.final, p) - self._game.tokens(marking, p) for p in places]
        for column, count in Counter(self._columns[step:]).items():
            wanted[column] = count
        result = linprog(-wanted, matrix, costs, bounds=(-_HIGHEST_PRICE, _HIGHEST_PRICE), method="highs-ds")
        self.next_solution = work + _STATES_FOR_A_SOLUTION
        if not result.success or math.ceil(-result.fun - _TOLERANCE) <= self.at(marking, step):
            self.next_solution = work + max(_STATES_FOR_A_SOLUTION, work // 8)
            return
        prices = result.x
        at_the_end = sum(arc.weight * prices[arc.place] for arc in self._game.net.final)
        of_rest = at_the_end + numpy.append(numpy.cumsum(prices[self._columns][::-1])[::-1], 0)
        of_tokens = prices[places]
        if self._of_tokens is None:
            self._of_tokens, self._of_rest = of_tokens[:, None], of_rest[:, None]
        else:
            self._of_tokens = numpy.column_stack([self._of_tokens, of_tokens])[:, -_MOST_PRICES:]
            self._of_rest = numpy.column_stack([self._of_rest, of_rest])[:, -_MOST_PRICES:]


def _moves_to(node: _Node, origins: dict[_Node, tuple[_Node, Move]]) -> list[Move]:
    moves = []
    while node in origins:
        node, move = origins[node]
        moves.append(move)
    return moves[::-1]
