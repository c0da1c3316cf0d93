"""Few turns for orthogonal edges: stretches are made straight where that costs little length.

Source: the greedy alignment of ports is pmviz's own. Before and after it comes the network simplex method (Gansner,
Koutsofios, North and Vo 1993).
Needs: ordered layers with dummies.
Gives: coordinates in which a line can run straight from port to port, or else steps well aside. The dummies
of a workflow's trunk have one x.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from pmviz.document.graphs import weak_components
from pmviz.document.model import StageRecord
from pmviz.layout.common.network_simplex import RIGID, NetworkSimplex, Spring
from pmviz.layout.common.room import Extents
from pmviz.layout.options import Options
from pmviz.layout.positioning.alignment import STEPS_A_PIXEL, Rule, aligned
from pmviz.layout.positioning.problem import PositionProblem
from pmviz.layout.positioning.simplex import simplex
from pmviz.layout.positioning.trunks import Trunks, find_trunks
from pmviz.layout.positioning.wiring import PORT_PITCH, Wiring, port_reach, wire

# The solver takes whole numbers, so an edge has this weight, and the weights below are relative to it.
_EDGE = 16
# A port is pulled to the middle of its side. The firmer weight is for a side's only port if its edge leads straight to
# the next box. That outweighs the edge, since boxes that are nearly in line catch the eye.
_CENTRING, _FIRM_CENTRING = 8, 17
# Under `--like`, a node is held at its old place, and moves only if several edges pull the same way.
_HOLD = 24
# The drawing's width has this weight for each edge. It is small, so that it only closes empty space.
_NARROWNESS = 1
# A frame's width has this weight, as in `simplex`.
_TIGHT_FRAME = 8 * _EDGE
# Pixels kept in hand at each port, so that routing still finds a line straight after coordinates are rounded.
_SPARE = 0.5
# Visiting this many springs and tree nodes takes some seconds. After that, the drawing stays as aligning left it.
_MOST_WORK = 600_000_000


def straight(problem: PositionProblem, options: Options, record: StageRecord) -> list[float]:
    shortest = simplex(problem, options, record)
    trunks = find_trunks(problem.graph, shortest, problem.merging, problem.extents.solid)
    xs = _straightened(_with_trunks(problem, trunks), trunks.xs, record)
    return [xs[vertex] / STEPS_A_PIXEL for vertex in trunks.vertices]


def _with_trunks(problem: PositionProblem, trunks: Trunks) -> PositionProblem:
    """A trunk is as wide as its widest line."""
    left, right = [0.0] * len(trunks.xs), [0.0] * len(trunks.xs)
    for own, vertex in enumerate(trunks.vertices):
        left[vertex] = max(left[vertex], problem.extents.left[own])
        right[vertex] = max(right[vertex], problem.extents.right[own])
    titles = [(trunks.vertices[a], trunks.vertices[b], distance) for a, b, distance in problem.titles]
    return problem._replace(graph=trunks.graph, extents=Extents(left, right, [], []), titles=titles)


def _straightened(problem: PositionProblem, shortest: list[float], record: StageRecord) -> list[int]:
    wiring = wire(problem.graph, problem.merging)
    start = [round(shortest[vertex] * STEPS_A_PIXEL) for vertex in wiring.vertex_of]
    rules = [*_separations(problem), *_ports_on_their_sides(problem, wiring)]
    anywhere = [-RIGID] * len(start), [RIGID] * len(start)
    distances, lined_up, steps = aligned(start, anywhere, rules, wiring.links, start)

    xs = distances.coordinates()
    left, right = len(xs), len(xs) + 1
    springs: list[Spring] = [(a, b, distance, 0, RIGID) for a, b, distance in [*rules, *steps]]
    springs += [*_pulls(wiring, problem.graph.size), *_borders(problem, left, right)]
    springs += [(sides.left[0], sides.right[0], 0, _TIGHT_FRAME, 0) for sides in problem.graph.frames]
    # `simplex` has weighed the old places of `--like` against the edges, so the nodes are held where it put them.
    held, origin = [node for node, x in enumerate(problem.old_x) if x is not None], len(xs) + 2
    springs += [(origin, node, start[node], _HOLD, _HOLD) for node in held]
    solved = _solved([*xs, min(xs), max(xs), 0], springs, lined_up)
    if solved is None:
        record["optimal"] = False
    return solved or xs


def _solved(start: list[int], springs: list[Spring], lined_up: list[tuple[int, int]]) -> list[int] | None:
    """Solves the springs with each set of lined-up points as one variable. Gives None if the solver's work runs out."""
    line = weak_components(len(start), lined_up)
    line_start = [0] * (max(line) + 1)
    for number, x in zip(line, start, strict=True):
        line_start[number] = x
    between = [(line[a], line[b], length, pull, push) for a, b, length, pull, push in springs if line[a] != line[b]]
    solver = NetworkSimplex(line_start, between)
    if not solver.solve(_MOST_WORK):
        return None
    solved = solver.coordinates()
    return [solved[number] for number in line]


def _steps(pixels: float) -> int:
    return math.ceil(pixels * STEPS_A_PIXEL - 1e-6)


def _separations(problem: PositionProblem) -> Iterator[Rule]:
    return ((left, right, _steps(distance)) for left, right, distance in problem.rules())


def _ports_on_their_sides(problem: PositionProblem, wiring: Wiring) -> Iterator[Rule]:
    for node, _, ports in wiring.sides:
        half_width = min(problem.extents.left[node], problem.extents.right[node])
        reach = max(_steps(port_reach(half_width) - _SPARE), 0)
        pitch = min(_steps(PORT_PITCH + _SPARE), 2 * reach // max(len(ports) - 1, 1))
        yield node, ports[0], -reach
        yield from ((left, right, pitch) for left, right in pairwise(ports))
        yield ports[-1], node, -reach


def _pulls(wiring: Wiring, first_port: int) -> Iterator[Spring]:
    between_boxes = set()
    for link in wiring.links:
        weight = _EDGE * len(link.chains)
        yield link.top, link.bottom, 0, weight, weight
        if min(link.top, link.bottom) >= first_port:
            between_boxes |= {link.top, link.bottom}
    for node, _, ports in wiring.sides:
        weight = _FIRM_CENTRING if len(ports) == 1 and ports[0] in between_boxes else _CENTRING
        yield from ((node, port, 0, weight, weight) for port in ports)


def _borders(problem: PositionProblem, left: int, right: int) -> Iterator[Spring]:
    """Two extra points hold all rows between them, and pull together."""
    for row in filter(None, problem.graph.rows):
        yield left, row[0], _steps(problem.extents.left[row[0]]), 0, RIGID
        yield row[-1], right, _steps(problem.extents.right[row[-1]]), 0, RIGID
    yield left, right, 0, _NARROWNESS * len(problem.graph.chains), RIGID
