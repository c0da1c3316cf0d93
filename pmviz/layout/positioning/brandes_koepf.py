"""Four alignments and their balance (Brandes and Köpf 2001, with the erratum of Brandes, Walter and Zink 2020).

Needs: ordered layers with dummies.
Gives: coordinates in linear time, with long edges straight wherever they cross no other long edge.
"""

import math
from collections.abc import Callable
from itertools import pairwise

from pmviz.document.graphs import Arc, predecessors, successors, topological_order
from pmviz.document.model import StageRecord
from pmviz.layout.common.layered import Layered
from pmviz.layout.options import Options
from pmviz.layout.positioning.problem import PositionProblem

Rows = list[list[int]]


def brandes_koepf(problem: PositionProblem, options: Options, record: StageRecord) -> list[float]:
    graph = problem.graph
    segments = dict.fromkeys(graph.segments())
    above, below = predecessors(graph.size, segments), successors(graph.size, segments)
    yielding = _conflicts(graph, above)

    leftward, rightward = [], []
    for rows, earlier in ((graph.rows, above), (graph.rows[::-1], below)):
        leftward.append(_compacted(rows, _aligned(rows, earlier, yielding), problem.separation))
        mirrored = [row[::-1] for row in rows]
        xs = _compacted(mirrored, _aligned(mirrored, earlier, yielding), lambda a, b: problem.separation(b, a))
        rightward.append([-x for x in xs])
    return _balanced(problem, leftward, rightward)


def _conflicts(graph: Layered, above: Rows) -> set[Arc]:
    """Gives the segments, both ways round, that cross a segment between two dummies and must give way to it."""
    place, node_count = graph.places(), len(graph.nodes)
    marked = set()
    for row in graph.rows:
        waiting: list[int] = []
        low = 0
        for vertex in row:
            waiting.append(vertex)
            inner = vertex >= node_count and above[vertex][0] >= node_count
            if not inner and vertex != row[-1]:
                continue
            high = place[above[vertex][0]] if inner else len(place)
            for lower in waiting:
                for upper in above[lower]:
                    if not low <= place[upper] <= high and min(upper, lower) < node_count:
                        marked |= {(upper, lower), (lower, upper)}
            waiting, low = [], high
    return marked


def _aligned(rows: Rows, earlier: Rows, yielding: set[Arc]) -> list[int]:
    """Joins each vertex to a median neighbour where it can. Gives the first vertex of each one's block."""
    place = {vertex: i for row in rows for i, vertex in enumerate(row)}
    root = list(range(len(earlier)))
    for row in rows:
        reached = -1
        for vertex in row:
            neighbours = sorted(earlier[vertex], key=place.__getitem__)
            for median in neighbours[(len(neighbours) - 1) // 2 : len(neighbours) // 2 + 1]:
                if place[median] > reached and (median, vertex) not in yielding:
                    root[vertex], reached = root[median], place[median]
                    break
    return root


def _compacted(rows: Rows, root: list[int], separation: Callable[[int, int], float]) -> list[float]:
    """Packs blocks leftward within their class, then each class against the classes on its right.

    As in the erratum, a class's shift is added once, and shifts add up along chains of classes.
    """
    count = len(root)
    lefts: list[list[tuple[int, float]]] = [[] for _ in root]
    for row in rows:
        for left, right in pairwise(row):
            lefts[root[right]].append((root[left], separation(left, right)))

    sink, x = list(range(count)), [0.0] * count
    for block in topological_order(count, [(left, right) for right in range(count) for left, _ in lefts[right]]):
        if lefts[block]:
            sink[block] = sink[lefts[block][0][0]]
            x[block] = max(x[left] + distance for left, distance in lefts[block] if sink[left] == sink[block])

    classes_left: list[list[tuple[int, float]]] = [[] for _ in root]
    for right in range(count):
        for left, distance in lefts[right]:
            if sink[left] != sink[right]:
                classes_left[sink[right]].append((sink[left], x[right] - x[left] - distance))
    shift = [math.inf] * count
    right_to_left = [(right, left) for right in range(count) for left, _ in classes_left[right]]
    for right in topological_order(count, right_to_left):
        if shift[right] == math.inf:
            shift[right] = 0
        for left, slack in classes_left[right]:
            shift[left] = min(shift[left], shift[right] + slack)
    return [x[block] + shift[sink[block]] for block in root]


def _balanced(problem: PositionProblem, leftward: list[list[float]], rightward: list[list[float]]) -> list[float]:
    """Lines all four up with the narrowest, and takes the mean of the two middle coordinates."""

    def left_end(xs: list[float]) -> float:
        return min(x - reach for x, reach in zip(xs, problem.extents.left, strict=True))

    def right_end(xs: list[float]) -> float:
        return max(x + reach for x, reach in zip(xs, problem.extents.right, strict=True))

    narrowest = min(leftward + rightward, key=lambda xs: right_end(xs) - left_end(xs))
    moved = []
    for layouts, end in ((leftward, left_end), (rightward, right_end)):
        for xs in layouts:
            shift = end(narrowest) - end(xs)
            moved.append([x + shift for x in xs])
    return [(second + third) / 2 for _, second, third, _ in map(sorted, zip(*moved, strict=True))]
