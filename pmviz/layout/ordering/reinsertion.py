"""Sweeps for a start, then annealing that takes nodes out with their edges and puts them back where they cost least.

Needs: layers with dummies.
Gives: the cheapest rows seen, by weighted crossings, length and the mixing of object types. Nodes may change layers.
"""

import math
from collections.abc import Callable
from operator import mul
from typing import NamedTuple

from pmviz.layout.layered import Layered
from pmviz.layout.options import Effort, Options, Record
from pmviz.layout.ordering.annealing import Annealer
from pmviz.layout.ordering.board import Board
from pmviz.layout.ordering.dice import Dice
from pmviz.layout.ordering.keys import NO_KEY, in_old_order, old_keys, type_keys
from pmviz.layout.ordering.problem import NO_TYPE, Problem
from pmviz.layout.ordering.sideways import rough_coordinates, sideways_lengths, type_spread
from pmviz.layout.ordering.sweeps import Sweeps
from pmviz.messages import progress

_UNIT = 10  # the board counts in whole numbers

# In crossings of two average edges.
_TYPE_MIXING, _TYPE_SPREAD = 3.0, 30.0  # times α
_CHANGE_OF_SIDE = 0.5
_GIVEN_ORDER = 2
_HOT, _WARM, _COLD = 0.6, 0.4, 0.1
_STEPS = 16

# Work is counted in vertices visited, of which a second holds roughly 150 million. These are for each segment.
_LEAST_ROUND, _ROUND_OVERHEAD, _TIDYING = 20_000, 2_000, 3_000
_SEGMENTS_FOR_A_ROUND = 8
_SWEEP_SHARE = 0.1


class _Budget(NamedTuple):
    """Work grows with the segments up to `least_cap`, and from there only at the lower `cap_per_segment`."""

    per_segment: int
    least_cap: int
    cap_per_segment: int
    rounds: int
    most_rounds: int


_BUDGETS: dict[Effort, _Budget] = {
    "fast": _Budget(5_000, 10_000_000, 500, 1, 1),
    "normal": _Budget(200_000, 70_000_000, 2_000, 6, 16),
    "best": _Budget(2_500_000, 1_500_000_000, 50_000, 16, 64),
}


def reinsertion(problem: Problem, options: Options, record: Record) -> Layered:
    record.update(effort=options.effort, seed=options.seed, alpha=options.alpha, keep_layers=options.keep_layers)
    if all(len(row) < 2 for row in problem.graph.rows):
        return problem.graph
    budget = _BUDGETS[options.effort]
    segments = sum(len(chain) - 1 for chain in problem.graph.chains)
    cap = max(int(budget.least_cap * problem.share), budget.cap_per_segment * segments)
    work = min(budget.per_segment * segments, cap)
    rounds = max(1, min(budget.rounds, work // (_LEAST_ROUND * segments)))
    search = _Search(problem, options, compares_rounds=rounds > 1)
    with progress("Ordering the layers") as advance:
        search.report = lambda spent: advance(min(spent / work, 1))
        # A round that finds no crossing ends early. More of those can still find a shorter drawing.
        for _ in range(min(budget.most_rounds, rounds + segments // _SEGMENTS_FOR_A_ROUND) if rounds > 1 else 1):
            search.run_round(work // rounds)
            if search.spent + work // rounds // 2 >= work:
                break
    return search.best


class _Search:
    def __init__(self, problem: Problem, options: Options, *, compares_rounds: bool) -> None:
        self.problem, self.options, self.compares_rounds = problem, options, compares_rounds
        self.dice = Dice(options.seed)
        self.weights = [round(_UNIT * weight) for weight in problem.importance]
        mean_weight = sum(self.weights) / len(self.weights)
        self.crossing = mean_weight * mean_weight
        self.span_costs = [round(problem.span_price * weight * mean_weight) for weight in self.weights]
        spans = [len(chain) - 1 for chain in problem.graph.chains]
        self.segments, self.floor = sum(spans), sum(map(mul, self.span_costs, spans))
        self.best, self.lowest = problem.graph, math.inf
        self.spent = 0
        self.report: Callable[[int], None] = lambda spent: None

    def run_round(self, work: int) -> None:
        problem = self.problem
        like_old = any(x is not None for x in problem.old_x)
        board = Board(
            in_old_order(problem.graph, problem.old_x) if like_old else problem.graph, self.weights, self.span_costs
        )
        annealer = Annealer(board, self.dice, problem.highest, problem.lowest)
        sweeps = Sweeps(board, self.dice)
        crossings = sweeps.crossing_cost() if like_old else sweeps.run(int(work * _SWEEP_SHARE))
        cost, heat = crossings + board.span_total(), _HOT

        if like_old:
            heat = _COLD
            cost += board.set_keys(old_keys(problem.old_x), round(_CHANGE_OF_SIDE * self.crossing))
        elif len(set(problem.types) - {NO_TYPE}) > 1:
            # The types' order is read off a first, free search, unless it is given.
            cost, _ = self._anneal(board, annealer, cost, work // 3, _HOT, _WARM)
            board.keep()
            keys = type_keys(board.kept_graph(), problem.types, given=bool(self.options.type_order))
            keys += [NO_KEY] * (problem.graph.size - len(keys))
            price = _TYPE_MIXING * self.options.alpha * (_GIVEN_ORDER if self.options.type_order else 1)
            cost += board.set_keys(keys, round(price * self.crossing))
            work, heat = work * 2 // 3, _WARM

        cost, kept = self._anneal(board, annealer, cost, work, heat, _COLD / 2 if like_old else _COLD)
        cost -= annealer.tidy(min(_TIDYING * self.segments, work // 8))
        if cost <= kept:
            kept = cost
            board.keep()
        self.spent += board.work + _ROUND_OVERHEAD * self.segments
        self._consider(board, kept, by_length=not like_old)

    def _anneal(
        self, board: Board, annealer: Annealer, cost: int, work: int, start: float, end: float
    ) -> tuple[int, int]:
        """Gives the board's cost, and that of the best rows, which the board has kept."""
        board.keep()
        kept = cost
        for step in range(_STEPS):
            temperature = (start + (end - start) * step / (_STEPS - 1)) * self.crossing
            cost, kept = annealer.run(work // _STEPS, temperature, cost, self.floor, kept)
            self.report(self.spent + board.work)
        return cost, kept

    def _consider(self, board: Board, cost: float, *, by_length: bool) -> None:
        if cost >= self.lowest:
            return
        graph = board.kept_graph()
        if by_length and self.compares_rounds:
            x = rough_coordinates(graph, self.problem.widths, self.problem.importance)
            cost += sum(map(mul, self.span_costs, sideways_lengths(graph, x)))
            cost += _TYPE_SPREAD * self.options.alpha * self.crossing * type_spread(self.problem.types, x)
        if cost < self.lowest:
            self.best, self.lowest = graph, cost
