"""`reinsertion` for a graph with groups. The sides of each frame lie on the board as two edges that never move.

Source: walls as edges are from Sander, "Layout of compound directed graphs" (1996). The search is pmviz's own.
Needs: layers with dummies, in which the nodes stay.
Gives: rows in which each group's walls enclose its members and the edges between them, and no other node.
"""

from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from pmviz.document.groups import Nesting
from pmviz.layout.common.layered import FrameWalls, Layered
from pmviz.layout.common.xorshift import Xorshift
from pmviz.layout.options import Options
from pmviz.layout.ordering.annealing import Annealer
from pmviz.layout.ordering.board import Board
from pmviz.layout.ordering.effort import BUDGETS, COLD, HOT, STEPS, UNIT, WARM
from pmviz.layout.ordering.framing import Framing
from pmviz.layout.ordering.keys import NO_KEY, old_keys, old_places
from pmviz.layout.ordering.problem import NO_TYPE, OrderProblem
from pmviz.layout.ordering.sideways import least_width
from pmviz.layout.ordering.sweeps import Sweeps
from pmviz.messages import progress

# The next three prices are in crossings of two average edges.
# An edge pays this for crossing a frame's wall.
_WALL = 0.5
# An edge pays this for each layer in a frame that holds neither of its ends.
_INTRUSION = 0.75
# Two vertices pay this for standing the other way round than `--like` or `--type-order` has them.
_WRONG_SIDE = 0.5
# The search cannot swap two frames, so it takes more starts and more work than for a plain graph.
_MORE_STARTS, _MORE_WORK = 2, 2
# A start needs this much work for each segment before it can be judged, its time in Python included.
_LEAST_START = 8_000
# The starts get this share of the work, and this many of the best go on with the rest.
_SHARE_OF_STARTS, _FINALISTS = 0.5, 2
# The greedy descent that ends a round gets this share of the round's work.
_DESCENT_SHARE = 0.1
# Frames that stand like a staircase can make a drawing much wider, which the board does not see. Among the results,
# a tenth more width is as bad as a fifth more crossings.
_WIDTH_POWER = 2
_NO_WALL = -1


class _ScoredOrder(NamedTuple):
    cost: float
    graph: Layered


def framed(problem: OrderProblem, nesting: Nesting, options: Options) -> Layered:
    framing, search = Framing(problem.graph, nesting), _FramedOrderSearch(problem, nesting, options)
    if not problem.graph.chains:
        return framing.like(range(problem.graph.size))
    budget, segments = BUDGETS[options["effort"]], problem.graph.segment_count
    work = _MORE_WORK * budget.work(segments, problem.share)
    if any(x is not None for x in problem.old_x):
        return search.improved(framing.like(old_places(problem.graph, problem.old_x)), work // 2, COLD).graph

    starts = max(1, min(_MORE_STARTS * budget.rounds, int(work * _SHARE_OF_STARTS) // (_LEAST_START * segments)))
    results = []
    with progress("Ordering the layers") as advance:
        for number in range(starts):
            results.append(search.improved(framing.swept(search.random), int(work * _SHARE_OF_STARTS) // starts, HOT))
            advance(_SHARE_OF_STARTS * (number + 1) / starts)
        finalists = sorted(results, key=itemgetter(0))[:_FINALISTS]
        for _, graph in finalists:
            results.append(search.improved(graph, int(work * (1 - _SHARE_OF_STARTS)) // len(finalists), WARM))
    return min(results, key=itemgetter(0)).graph


class _FramedOrderSearch:
    def __init__(self, problem: OrderProblem, nesting: Nesting, options: Options) -> None:
        self._problem, self._nesting, self._options = problem, nesting, options
        self.random = Xorshift(options["seed"])
        self._weights = [round(UNIT * weight) for weight in problem.importance]
        self._mean = sum(self._weights) / max(len(self._weights), 1)
        self._span_costs = [round(problem.span_price * weight * self._mean) for weight in self._weights]

    def improved(self, graph: Layered, work: int, heat: float) -> _ScoredOrder:
        problem, crossing = self._problem, self._mean * self._mean
        walled, wall_rows = _with_walls_as_nodes(graph)
        wall_edges = len(walled.chains) - len(graph.chains)
        board = Board(
            walled, self._weights + [round(_WALL * self._mean)] * wall_edges, self._span_costs + [0] * wall_edges
        )
        cost = Sweeps(board, self.random).crossing_cost() + board.span_total() + self._set_walls(board, graph)
        cost += self._set_keys(board, len(wall_rows), walled.size, crossing)
        annealer = Annealer(board, self.random, problem.highest + wall_rows, problem.lowest + wall_rows)
        floor = sum(self._span_costs)
        board.keep()
        kept = cost
        for step in range(STEPS):
            temperature = (heat + (COLD - heat) * step / (STEPS - 1)) * crossing
            cost, kept = annealer.run(int(work * (1 - _DESCENT_SHARE)) // STEPS, temperature, cost, floor, kept)
        cost -= annealer.descend(int(work * _DESCENT_SHARE))
        if cost <= kept:
            kept = cost
            board.keep()
        found = _with_walls_apart(board.kept_graph(), graph)
        return _ScoredOrder((kept + crossing) * least_width(found, problem.widths) ** _WIDTH_POWER, found)

    def _set_walls(self, board: Board, graph: Layered) -> int:
        nesting, homes = self._nesting, [self._nesting.of_node[node] for node in graph.nodes]
        beyond = [_NO_WALL] * len(homes)
        for sides in graph.frames:
            beyond += [sides.group] * len(sides.left) + [nesting.parent[sides.group]] * len(sides.right)
        common = [nesting.common(homes[chain[0]], homes[chain[-1]]) for chain in graph.chains]
        return board.set_walls(beyond, homes, common, nesting.end, round(_INTRUSION * self._mean))

    def _set_keys(self, board: Board, walls: int, size: int, crossing: float) -> int:
        """Only nodes have keys here, since the dummies change as the frames move them."""
        problem, nodes = self._problem, len(self._problem.graph.nodes)
        if any(x is not None for x in problem.old_x):
            keys = old_keys(problem.old_x[:nodes])
        elif self._options["type_order"]:
            keys = [NO_KEY if number == NO_TYPE else number for number in problem.types]
        else:
            return 0
        return board.set_keys(keys + [NO_KEY] * (size - nodes), round(_WRONG_SIDE * crossing))


def _with_walls_as_nodes(graph: Layered) -> tuple[Layered, list[int]]:
    """Gives the graph in which each wall is a chain of nodes, numbered after the real ones, and those nodes' rows."""
    nodes, row_of = len(graph.nodes), graph.row_numbers()
    walls = [vertex for sides in graph.frames for vertex in (*sides.left, *sides.right)]
    dummies = [vertex for chain in graph.chains for vertex in chain[1:-1]]
    number = {vertex: i for i, vertex in enumerate([*range(nodes), *walls, *dummies])}
    links = [list(link) for sides in graph.frames for wall in (sides.left, sides.right) for link in pairwise(wall)]
    chains, rows = ([[number[v] for v in line] for line in lines] for lines in ([*graph.chains, *links], graph.rows))
    return Layered([*range(nodes + len(walls))], [], chains, rows, graph.first_layer), [row_of[v] for v in walls]


def _with_walls_apart(walled: Layered, graph: Layered) -> Layered:
    """Undoes `_with_walls_as_nodes`. `graph` is the one that it was given."""
    nodes, chains = len(graph.nodes), walled.chains[: len(graph.chains)]
    dummies = [vertex for chain in chains for vertex in chain[1:-1]]
    number = {vertex: i for i, vertex in enumerate([*range(nodes), *dummies, *range(nodes, len(walled.nodes))])}
    frames, wall = [], nodes + len(dummies)
    for sides in graph.frames:
        count = len(sides.left)
        frames.append(FrameWalls(sides.group, [*range(wall, wall + count)], [*range(wall + count, wall + 2 * count)]))
        wall += 2 * count
    chains, rows = ([[number[vertex] for vertex in line] for line in lines] for lines in (chains, walled.rows))
    return graph._replace(chains=chains, rows=rows, frames=frames)
