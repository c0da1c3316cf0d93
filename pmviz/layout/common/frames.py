"""The rules for frames that several stages share: walls are straight, and edges pass beside the titles."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.graphs import topological_order
from pmviz.document.groups import Nesting
from pmviz.geometry.frames import TITLE_INSET, title_size
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.layered import FrameWalls, Layered

# Pixels that a wall adds to the usual gap on its inner and outer side, so that a line beside it is not taken for it.
WITHIN_WALL, OUTSIDE_WALL = 2.0, 3.0

Rule = tuple[int, int, float]
"""Two vertices, and how far at least the second lies to the right of the first."""


class TitlePassage(NamedTuple):
    """The leftmost vertex in a frame whose edges come in through the strip that holds the frame's title."""

    sides: FrameWalls
    vertex: int
    edges: int
    clear_of: float
    """The pixels from the frame's left wall to where those edges may pass."""


def title_passages(graph: Layered, nesting: Nesting, axes: FlowAxes) -> Iterator[TitlePassage]:
    """Gives nothing for a flow that runs sideways, since a title then lies along a wall and no edge passes it."""
    if axes.sideways or not graph.frames:
        return
    passing = Counter(upper if axes.backward else lower for upper, lower in graph.segments())
    row_of, place, end = graph.row_numbers(), graph.places(), -1 if axes.backward else 0
    for sides in graph.frames:
        left, right = sides.left[end], sides.right[end]
        inside = graph.rows[row_of[left]][place[left] : place[right]]
        vertex = next((vertex for vertex in inside if vertex in passing), None)
        if vertex is not None and (width := title_size(nesting.groups[sides.group])[0]):
            yield TitlePassage(sides, vertex, passing[vertex], width + 2 * TITLE_INSET)


def wall_rules(graph: Layered) -> Iterator[Rule]:
    for sides in graph.frames:
        for upper, lower in (*pairwise(sides.left), *pairwise(sides.right)):
            yield from ((upper, lower, 0), (lower, upper, 0))


def with_straight_walls(graph: Layered, rules: Sequence[Rule], xs: list[float]) -> list[float]:
    """Gives coordinates that meet the rules, as the mean of moving only to the right and moving only to the left."""
    head = list(range(len(xs)))
    for wall in (wall for sides in graph.frames for wall in (sides.left, sides.right)):
        middle = sum(xs[vertex] for vertex in wall) / len(wall)
        for vertex in wall:
            head[vertex], xs[vertex] = wall[0], middle
    after: list[list[tuple[int, float]]] = [[] for _ in xs]
    for left, right, distance in rules:
        if head[left] != head[right]:
            after[head[left]].append((head[right], distance))
    order = topological_order(len(xs), [(left, right) for left, own in enumerate(after) for right, _ in own])
    rightward, leftward = xs.copy(), xs.copy()
    for left in order:
        for right, distance in after[left]:
            rightward[right] = max(rightward[right], rightward[left] + distance)
    for left in reversed(order):
        leftward[left] = min([leftward[left], *(leftward[right] - distance for right, distance in after[left])])
    return [(rightward[vertex] + leftward[vertex]) / 2 for vertex in head]
