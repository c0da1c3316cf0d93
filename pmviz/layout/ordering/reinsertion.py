"""Sweeps for a start, then annealing that takes nodes out with their edges and puts them back where they cost least.

Rows do not show whether a type keeps to one lane from layer to layer. So the search of a graph with object types ends
with polishing: the same moves, each judged by a sketch of the drawing.

Two searches share the rounds and know nothing of each other, so that each can have a core.

Source: the moves follow the ruin and recreate principle (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck 2000). Its use
on a layered graph is pmviz's own.
Needs: layers with dummies.
Gives: the cheapest rows seen, by weighted crossings, length and the spread of object types. Nodes may change layers.
"""

import math
from functools import partial
from operator import attrgetter, itemgetter, mul
from typing import NamedTuple

from pmviz.document.model import StageRecord
from pmviz.layout.common.layered import Layered
from pmviz.layout.common.object_types import can_spread
from pmviz.layout.common.two_cores import at_once, in_turn
from pmviz.layout.common.xorshift import Xorshift
from pmviz.layout.options import Options
from pmviz.layout.ordering.annealing import Annealer
from pmviz.layout.ordering.board import Board
from pmviz.layout.ordering.effort import BUDGETS, COLD, HOT, STEPS, UNIT, WARM
from pmviz.layout.ordering.keys import NO_KEY, in_old_order, old_keys, type_keys
from pmviz.layout.ordering.problem import NO_TYPE, OrderProblem
from pmviz.layout.ordering.sideways import rough_coordinates, sideways_lengths, sketch_of
from pmviz.layout.ordering.sweeps import Sweeps
from pmviz.messages import Advance, progress

# Prices are in crossings of two average edges.
# Two places in a row whose types are the wrong way round pay this times α. At the default α, two such pairs outweigh a
# crossing.
_TYPE_MIXING = 6.0
# Polishing sketches a move only if it costs the board at most this much: two more layers of length, and no crossing.
_POLISH_ALLOWANCE = 0.35
# The allowance grows by this share of all crossings, since no move is free in a net that has many.
_POLISH_ALLOWANCE_BY_CROSSINGS = 0.01
# Two nodes pay this for standing the other way round than under `--like`. So only a saved crossing makes them swap.
_CHANGE_OF_SIDE = 0.5

# Work is counted in vertices visited, roughly 150 million a second. The next three amounts are for each segment.
# A round needs this much to cool down properly. With less, one round is better than several.
_LEAST_ROUND = 20_000
# A round spends this much in Python, on building its board and on judging the result.
_ROUND_OVERHEAD = 2_000
# The greedy descent that ends a round gets this much, but at most an eighth of the round's work.
_DESCENT, _DESCENT_PARTS = 3_000, 8

# A graph may have one extra round for this many segments. In a small one, more rounds would find the same drawings.
_SEGMENTS_FOR_A_ROUND = 8
# The sweeps get this share of a round's work, since they only have to give the annealing a fair start.
_SWEEP_SHARE = 0.1
# This times α is the share of the rounds that sort the object types. At the default α it is every third round.
_SORTING_ROUNDS = 3.4
# Polishing gets this share of all work on a graph with object types, and often ends before it has spent that.
_POLISH_SHARE = 0.2
# The results of the rounds are polished as in a tournament. Each qualifier before the final has a share of the
# remaining work, and the number of results that go on.
_QUALIFIERS = ((0.0, 3), (0.5, 1))
# The work of a search, about 10 ms, below which a second process costs more than it saves.
_LEAST_WORK_FOR_A_CORE = 1_500_000


class _WorkPlan(NamedTuple):
    """The work that each of the one or two searches may spend."""

    searches: int
    work: int
    work_of_a_round: int
    most_rounds: int
    polishing: int


class _SearchResult(NamedTuple):
    cost: float
    graph: Layered
    all_crossings: float


def reinsertion(problem: OrderProblem, options: Options, record: StageRecord) -> Layered:
    if all(len(row) < 2 for row in problem.graph.rows):
        return problem.graph
    plan = _plan(problem, options)
    first, second = (partial(_search, problem, options, plan, number) for number in range(2))
    with progress("Ordering the layers") as advance:
        if plan.searches == 1:
            return first(advance).graph
        both = (at_once if plan.work >= _LEAST_WORK_FOR_A_CORE else in_turn)(first, second, advance)
    if not _has_lanes(problem):
        return min(both, key=attrgetter("cost")).graph
    # A sketch's prices depend on the cost of all crossings, so both results are sketched with the same one.
    judge = _OrderSearch(problem, options, plan, 0)
    judge.all_crossings = min(found.all_crossings for found in both)
    return min((judge.polish(found.graph, 0) for found in both), key=itemgetter(0))[1]


def _plan(problem: OrderProblem, options: Options) -> _WorkPlan:
    budget = BUDGETS[options["effort"]]
    segments = problem.graph.segment_count
    work = budget.work(segments, problem.share)
    polishing = int(work * _POLISH_SHARE) if _has_lanes(problem) else 0
    work -= polishing
    rounds = min(budget.rounds, work // (_LEAST_ROUND * segments))
    if rounds < 2:
        return _WorkPlan(1, work, work, 1, polishing)
    # A round that finds no crossing ends early. The work that it leaves may still find a shorter drawing.
    most_rounds = min(rounds + segments // _SEGMENTS_FOR_A_ROUND, budget.most_rounds)
    return _WorkPlan(2, work // 2, work // 2 // (rounds // 2), (most_rounds + 1) // 2, polishing // 2)


def _search(problem: OrderProblem, options: Options, plan: _WorkPlan, number: int, advance: Advance) -> _SearchResult:
    search = _OrderSearch(problem, options, plan, number)
    search.advance = advance
    for _ in range(plan.most_rounds):
        search.run_round(plan.work_of_a_round)
        if plan.work - search.spent <= plan.work_of_a_round // 2:
            break
    cost, graph = search.polished(plan.polishing) if _has_lanes(problem) else (search.lowest, search.best)
    return _SearchResult(cost, graph, search.all_crossings)


def _has_lanes(problem: OrderProblem) -> bool:
    """Tells whether there are object types to keep apart, and no older drawing has settled where they go."""
    types = len(set(problem.types) - {NO_TYPE})
    return can_spread(types, problem.places_elsewhere) and all(x is None for x in problem.old_x)


class _OrderSearch:
    def __init__(self, problem: OrderProblem, options: Options, plan: _WorkPlan, number: int) -> None:
        self.problem, self.options, self.plan, self.number = problem, options, plan, number
        self.random = Xorshift(plan.searches * options["seed"] + number)
        self.weights = [round(UNIT * weight) for weight in problem.importance]
        mean_weight = sum(self.weights) / len(self.weights)
        self.crossing = mean_weight * mean_weight
        self.span_costs = [round(problem.span_price * weight * mean_weight) for weight in self.weights]
        spans = [len(chain) - 1 for chain in problem.graph.chains]
        self.segments, self.floor = sum(spans), sum(map(mul, self.span_costs, spans))
        self.best, self.lowest = problem.graph, math.inf
        self.results: list[Layered] = []
        self.all_crossings = math.inf  # the least cost of crossings that a round has ended with
        self.spent = 0
        self.advance: Advance = lambda share: None

    def run_round(self, work: int) -> None:
        problem = self.problem
        like_old = any(x is not None for x in problem.old_x)
        board = Board(
            in_old_order(problem.graph, problem.old_x) if like_old else problem.graph, self.weights, self.span_costs
        )
        annealer = Annealer(board, self.random, problem.highest, problem.lowest, problem.spacers)
        sweeps = Sweeps(board, self.random)
        crossings = sweeps.crossing_cost() if like_old else sweeps.run(int(work * _SWEEP_SHARE))
        cost, heat = crossings + board.span_total(), HOT

        if like_old:
            heat = COLD
            cost += board.set_keys(old_keys(problem.old_x), round(_CHANGE_OF_SIDE * self.crossing))
        elif self._sorts_types():
            # The types' order is read off a free search with a third of the work, unless it is given.
            cost, _ = self._anneal(board, annealer, cost, work // 3, HOT, WARM)
            cost += self._set_type_keys(board, problem.graph.size)
            work, heat = work * 2 // 3, WARM

        cost, kept = self._anneal(board, annealer, cost, work, heat, COLD / 2 if like_old else COLD)
        cost -= annealer.descend(min(_DESCENT * self.segments, work // _DESCENT_PARTS))
        if cost <= kept:
            kept = cost
            board.keep()
        self.spent += board.work + _ROUND_OVERHEAD * self.segments
        if _has_lanes(problem):
            self.results.append(board.kept_graph())
            self.all_crossings = min(self.all_crossings, sweeps.crossing_cost())
        else:
            self._consider(board, kept, by_length=not like_old)

    def polished(self, work: int) -> tuple[int, Layered]:
        """Gives the round's result with the best sketch, and its cost.

        The better a result is, the longer it is polished.
        """
        graphs = self.results
        # A qualifier is left out if all its graphs would go on to the next.
        qualifiers = [(share, going_on) for share, going_on in _QUALIFIERS if going_on < len(graphs)] + [(1, 1)]
        for share, going_on in qualifiers:
            spent = int(work * share)
            ranked = sorted((self.polish(graph, spent // len(graphs)) for graph in graphs), key=itemgetter(0))
            graphs, work = [graph for _, graph in ranked[:going_on]], work - spent
        return ranked[0]

    def polish(self, graph: Layered, work: int) -> tuple[int, Layered]:
        problem = self.problem
        board = Board(graph, self.weights, self.span_costs)
        cost = Sweeps(board, self.random).crossing_cost() + board.span_total()
        if self.options["type_order"]:
            cost += self._set_type_keys(board, graph.size)
        sketch = sketch_of(board, problem, self.options["alpha"], self.crossing, self.all_crossings)
        annealer = Annealer(board, self.random, problem.highest, problem.lowest, problem.spacers)
        allowance = _POLISH_ALLOWANCE * self.crossing + _POLISH_ALLOWANCE_BY_CROSSINGS * self.all_crossings
        cost += annealer.polish(sketch, work, round(allowance))
        board.keep()
        return cost, board.kept_graph()

    def _sorts_types(self) -> bool:
        """Tells whether the next round keeps the types in one order in all rows.

        Other rounds may split a type for good.
        """
        if len(set(self.problem.types) - {NO_TYPE}) < 2:
            return False
        # The searches count their rounds as if they took turns.
        share, done = _SORTING_ROUNDS * self.options["alpha"], self.plan.searches * len(self.results) + self.number
        return bool(self.options["type_order"]) or int(share * (done + 1)) > int(share * done)

    def _set_type_keys(self, board: Board, size: int) -> int:
        board.keep()
        keys = type_keys(board.kept_graph(), self.problem.types, given=bool(self.options["type_order"]))
        keys += [NO_KEY] * (size - len(keys))
        return board.set_keys(keys, round(_TYPE_MIXING * self.options["alpha"] * self.crossing))

    def _anneal(
        self, board: Board, annealer: Annealer, cost: int, work: int, start: float, end: float
    ) -> tuple[int, int]:
        """Gives the board's cost, and that of the best rows, which the board has kept."""
        board.keep()
        kept = cost
        for step in range(STEPS):
            temperature = (start + (end - start) * step / (STEPS - 1)) * self.crossing
            cost, kept = annealer.run(work // STEPS, temperature, cost, self.floor, kept)
            self.advance(min((self.spent + board.work) / self.plan.work, 1))
        return cost, kept

    def _consider(self, board: Board, cost: float, *, by_length: bool) -> None:
        if cost >= self.lowest:
            return
        graph = board.kept_graph()
        if by_length and self.plan.searches > 1:
            x = rough_coordinates(graph, self.problem.widths, self.problem.importance)
            cost += sum(map(mul, self.span_costs, sideways_lengths(graph, x)))
        if cost < self.lowest:
            self.best, self.lowest = graph, cost
