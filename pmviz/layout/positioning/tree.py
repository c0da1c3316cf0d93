"""Reingold and Tilford's tidy tree (1981), over the main parents (Đorđević et al., section 4), in linear time.

Needs: ordered layers with dummies. It is tidy where children stand together, as after `order --method tree`.
Gives: parents centred over their children, subtrees as close as their contours allow, and middle leaves centred.
"""

from itertools import pairwise

from pmviz.document.model import StageRecord
from pmviz.layout.common.layered import NO_PARENT, main_parents
from pmviz.layout.options import Options
from pmviz.layout.positioning.problem import PositionProblem


class _Contour:
    """A subtree's outermost vertex and its x on each level, deepest first. `shift` is added to them all."""

    def __init__(self) -> None:
        self.levels: list[tuple[int, float]] = []
        self.shift = 0.0

    def add_top(self, vertex: int, x: float) -> None:
        self.levels.append((vertex, x - self.shift))

    def over(self, behind: "_Contour") -> "_Contour":
        """Continues this contour by one that lies behind it and may go deeper, in time for the shorter one's depth."""
        if len(self.levels) >= len(behind.levels):
            return self
        behind.levels[-len(self.levels) :] = [(vertex, x + self.shift - behind.shift) for vertex, x in self.levels]
        return behind


def tree(problem: PositionProblem, options: Options, record: StageRecord) -> list[float]:
    rows, node_count = problem.graph.rows, len(problem.graph.nodes)
    parent = main_parents(problem.graph)
    children = _children(rows, parent)
    # Until the last loop, x is relative to the subtree that a vertex heads, and `offset` is that subtree's shift.
    x, offset = [0.0] * len(parent), [0.0] * len(parent)
    contours: dict[int, tuple[_Contour, _Contour]] = {}
    tops = [row for above, row in pairwise([[], *rows]) if row and not above]
    for vertex in (vertex for row in reversed(rows) for vertex in row):
        contours[vertex] = _side_by_side(problem, children[vertex], contours, offset)
        if children[vertex]:
            real = [child for child in children[vertex] if child < node_count and parent[child] == vertex]
            own = real or children[vertex]
            x[vertex] = (x[own[0]] + offset[own[0]] + x[own[-1]] + offset[own[-1]]) / 2
        for contour in contours[vertex]:
            contour.add_top(vertex, x[vertex])
    for row in tops:
        _side_by_side(problem, row, contours, offset)

    for vertex in (vertex for row in rows for vertex in row):
        x[vertex] += offset[vertex]
        for child in children[vertex]:
            offset[child] += offset[vertex]
    inner = {parent[node] for node in range(node_count)}
    for siblings in [*tops, *children]:
        _centre_middle_leaves(problem, siblings, inner, x)
    return x


def _children(rows: list[list[int]], parent: list[int]) -> list[list[int]]:
    """A vertex whose main parent would break the order of its row goes with its left neighbour."""
    children: list[list[int]] = [[] for _ in parent]
    for above, row in pairwise(rows):
        place = {vertex: i for i, vertex in enumerate(above)}
        reached = 0
        for vertex in row if above else ():
            if parent[vertex] != NO_PARENT:
                reached = max(reached, place[parent[vertex]])
            children[above[reached]].append(vertex)
    return children


def _side_by_side(
    problem: PositionProblem, siblings: list[int], contours: dict[int, tuple[_Contour, _Contour]], offset: list[float]
) -> tuple[_Contour, _Contour]:
    """Shifts each subtree clear of those on its left, and gives the contours of them all."""
    left, right = contours.pop(siblings[0]) if siblings else (_Contour(), _Contour())
    for vertex in siblings[1:]:
        own_left, own_right = contours.pop(vertex)
        facing = zip(reversed(right.levels), reversed(own_left.levels), strict=False)
        offset[vertex] = (
            right.shift - own_left.shift + max(a_x - b_x + problem.separation(a, b) for (a, a_x), (b, b_x) in facing)
        )
        own_left.shift += offset[vertex]
        own_right.shift += offset[vertex]
        left, right = left.over(own_left), own_right.over(right)
    return left, right


def _centre_middle_leaves(problem: PositionProblem, siblings: list[int], inner: set[int], x: list[float]) -> None:
    """Leaves between two siblings that stay are spaced evenly, as far as their sizes allow."""
    real = [i for i, vertex in enumerate(siblings) if vertex < len(problem.graph.nodes)]
    if len(real) < 3:
        return
    free = {i for i in real[1:-1] if siblings[i] not in inner}
    for start, end in pairwise(i for i in range(len(siblings)) if i not in free):
        step = (x[siblings[end]] - x[siblings[start]]) / (end - start)
        for i in range(start + 1, end):
            least = x[siblings[i - 1]] + problem.separation(siblings[i - 1], siblings[i])
            x[siblings[i]] = max(x[siblings[start]] + step * (i - start), least)
        for i in range(end - 1, start, -1):
            x[siblings[i]] = min(x[siblings[i]], x[siblings[i + 1]] - problem.separation(siblings[i], siblings[i + 1]))
