"""The least weighted sideways length, by the network simplex method (Gansner, Koutsofios, North and Vo 1993).

Needs: ordered layers with dummies.
Gives: coordinates with long edges and a map's main path straight, types in lanes, and ties settled in the middle.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from pmviz.document.model import StageRecord
from pmviz.layout.common.network_simplex import RIGID, NetworkSimplex, Spring
from pmviz.layout.common.object_types import can_spread
from pmviz.layout.options import Options
from pmviz.layout.positioning.lanes import Lanes, LaneSpring
from pmviz.layout.positioning.problem import MAIN_PATH, PositionProblem
from pmviz.layout.positioning.relaxation import relaxed

# The solver takes whole numbers. It has lengths in quarters of a pixel, which no eye resolves, and weights in 16ths.
_STEPS_A_PIXEL = 4
_UNIT = 16

# In the weights below, a plain edge between two nodes is 1.
# These are for a segment with no, one and two dummies, so that a long edge bends only at its ends. Gansner et al. have
# 1, 2 and 8.
_BY_DUMMIES_AT_ENDS = (1.0, 1.5, 6.0)
# Where lanes pull at the places too, Gansner's weights make a short edge slant before a long one bends.
_BY_DUMMIES_WITH_LANES = (1.0, 2.0, 8.0)
# With this share of its pull, a frequent edge draws its two nodes in line even if its dummies go round something.
_END_TO_END = 0.3
# The drawing's width has this weight for each edge. It is small, so that it closes empty space and bends no edge.
_NARROWNESS = 0.06
# A frame's width has this weight. Without it, members would hang far apart above their successors.
_TIGHT_FRAME = 8.0
# A drawing with frames, which stand like pillars in every row, has more to gain from being narrow.
_NARROWNESS_WITH_FRAMES = 2.0
# Under `--like`, a node is pulled to its old place as hard as the mean node's edges pull, times this factor.
_OLD_PULL = 1.0

# The solver starts from this many passes of least squares. A rough start already saves most of the pivots.
_GUESS_PASSES = 4
# A net is solved this many times, each time with the lanes that the solution before gave.
_LANE_SOLVES = 3
# Visiting this many springs and tree nodes takes some seconds. After that, `relaxation` gives the coordinates.
_MOST_WORK = 600_000_000


def simplex(problem: PositionProblem, options: Options, record: StageRecord) -> list[float]:
    x = relaxed(problem, passes=_GUESS_PASSES)
    size = len(x)
    has_lanes = options["alpha"] > 0 and can_spread(len(set(problem.types) - {None}), problem.places_elsewhere)
    edges = _edges(problem, _BY_DUMMIES_WITH_LANES if has_lanes else _BY_DUMMIES_AT_ENDS)
    # Three extra vertices follow the graph's own: its left and right border, and the origin of an older drawing.
    springs = [*_separations(problem), *edges, *_borders(problem, size, size + 1)]
    springs += _old_places(problem, size + 2)

    for solves_left in reversed(range(_LANE_SOLVES if has_lanes else 1)):
        start, lane_springs = [*x, min(x), max(x), 0.0], []
        if has_lanes:
            lanes = Lanes(problem, x, options["alpha"])
            lane_springs = [_whole(spring) for spring in lanes.springs(len(start))]
            start += lanes.middles
        solver = NetworkSimplex([round(pixels * _STEPS_A_PIXEL) for pixels in start], springs + lane_springs)
        if not solver.solve(_MOST_WORK):
            record["optimal"] = False
            return relaxed(problem)
        found = solver.coordinates() if solves_left else solver.centred(_anchor(problem))
        x = [steps / _STEPS_A_PIXEL for steps in found[:size]]
    return x


def _whole(spring: LaneSpring) -> Spring:
    tail, head, length, pull, push = spring
    return tail, head, round(length * _STEPS_A_PIXEL), round(_UNIT * pull), round(_UNIT * push)


def _old_places(problem: PositionProblem, origin: int) -> list[Spring]:
    pull = round(_UNIT * _OLD_PULL * sum(problem.importance) / len(problem.graph.nodes))
    return [(origin, v, round(x * _STEPS_A_PIXEL), pull, pull) for v, x in enumerate(problem.old_x) if x is not None]


def _steps(pixels: float) -> int:
    return math.ceil(pixels * _STEPS_A_PIXEL - 1e-9)


def _separations(problem: PositionProblem) -> Iterator[Spring]:
    for left, right, distance in problem.rules():
        yield left, right, _steps(distance), 0, RIGID
    for sides in problem.graph.frames:
        yield sides.left[0], sides.right[0], 0, round(_UNIT * _TIGHT_FRAME), 0


def _edges(problem: PositionProblem, by_dummies: tuple[float, ...]) -> Iterator[Spring]:
    """Each segment pulls its ends in line, and a frequent edge does the same to its nodes."""
    node_count = len(problem.graph.nodes)
    for chain, importance, flow in zip(problem.graph.chains, problem.importance, problem.flow, strict=True):
        main = MAIN_PATH * flow
        for upper, lower in pairwise(chain):
            dummies = sum(end >= node_count for end in (upper, lower))
            weight = round(_UNIT * (importance * by_dummies[dummies] + main))
            yield upper, lower, 0, weight, weight
        if weight := round(_UNIT * main * _END_TO_END):
            yield chain[0], chain[-1], 0, weight, weight


def _borders(problem: PositionProblem, left: int, right: int) -> Iterator[Spring]:
    """Two extra vertices hold all rows between them, and pull together."""
    rows = [row for row in problem.graph.rows if row]
    for row in rows:
        yield left, row[0], _steps(problem.extents.left[row[0]]), 0, RIGID
        yield row[-1], right, _steps(problem.extents.right[row[-1]]), 0, RIGID
    narrowness = _NARROWNESS_WITH_FRAMES if problem.graph.frames else _NARROWNESS
    yield left, right, 0, math.ceil(_UNIT * narrowness * sum(problem.importance)), RIGID


def _anchor(problem: PositionProblem) -> int:
    """Gives the node with the most edges."""
    degree = [0] * len(problem.graph.nodes)
    for chain in problem.graph.chains:
        degree[chain[0]] += 1
        degree[chain[-1]] += 1
    return degree.index(max(degree))
