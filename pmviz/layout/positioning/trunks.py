"""Trunks: long edges with an end in common that would run side by side share their dummies instead.

Edges that have met on the way to one target never part again, and edges from one source that have parted never meet
again. So whoever follows a trunk finds only dependencies that exist.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pmviz.document.graphs import predecessors, successors
from pmviz.layout.common.layered import Layered
from pmviz.layout.positioning.wiring import MOST_ARROWHEADS

# Two lines may merge if they are within the first number of pixels, plus the second for each layer that the shorter
# edge passes. A merge can cost turns, so short lines that lie far apart stay apart.
_NEAR, _NEAR_FOR_A_LAYER = 32.0, 16.0


class Trunks(NamedTuple):
    graph: Layered
    """The graph in which the chains of a trunk share their dummies."""
    xs: list[float]
    vertices: list[int]
    """For each vertex of the graph without trunks, the one that stands for it."""


def given_trunks(graph: Layered, xs: Sequence[float]) -> Trunks:
    """Merges the dummies that already lie on one spot."""
    leader = list(range(graph.size))
    for row in graph.rows:
        for left, right in pairwise(row):
            if xs[left] == xs[right] and min(left, right) >= len(graph.nodes):
                leader[right] = leader[left]
    return _contracted(Trunks(graph, list(xs), list(range(graph.size))), leader)


def find_trunks(graph: Layered, xs: Sequence[float], merging: Sequence[bool], solid: Sequence[bool]) -> Trunks:
    """Merges the dummies that lie on one spot or near enough. A `solid` dummy holds a label, and stays alone."""
    trunks = given_trunks(graph, xs)
    if not any(merging):
        return trunks
    reach = [0.0] * graph.size
    for chain, merges in zip(graph.chains, merging, strict=True):
        for dummy in chain[1:-1]:
            if merges and not solid[dummy]:
                reach[dummy] = _NEAR + _NEAR_FOR_A_LAYER * (len(chain) - 2)
    return _joined(_joined(trunks, reach, into_target=True), reach, into_target=False)


def _joined(trunks: Trunks, reaches: list[float], *, into_target: bool) -> Trunks:
    """Works row by row away from the edges' common end, and merges neighbours with the same next vertex toward it."""
    graph, xs, node_count = trunks.graph, trunks.xs.copy(), len(trunks.graph.nodes)
    reach = dict(zip(trunks.vertices, reaches, strict=True))
    segments = set(graph.segments())
    above, below = predecessors(len(xs), segments), successors(len(xs), segments)
    ahead, behind = (below, above) if into_target else (above, below)

    most_at_node = math.inf if into_target else MOST_ARROWHEADS

    def may_join(dummy: int) -> bool:
        # One sideways run from a fork to a merge could be read either way. At a node they have a port each.
        is_clear = all(len(ahead[other]) <= (1 if other >= node_count else most_at_node) for other in behind[dummy])
        return reach[dummy] > 0 and len(ahead[dummy]) == 1 and is_clear

    leader = list(range(len(xs)))
    for row in reversed(graph.rows) if into_target else graph.rows:
        for left, right in pairwise(row):
            is_near = trunks.xs[right] - trunks.xs[left] < min(reach[left], reach[right])
            if is_near and may_join(left) and may_join(right):
                step = leader[ahead[left][0]]
                if step == leader[ahead[right][0]]:
                    leader[right] = trunk = leader[left]
                    if abs(xs[right] - xs[step]) < abs(xs[trunk] - xs[step]):
                        xs[trunk] = xs[right]
    return _contracted(trunks._replace(xs=xs), leader)


def _contracted(trunks: Trunks, leader: list[int]) -> Trunks:
    kept = {vertex: i for i, vertex in enumerate(vertex for vertex, own in enumerate(leader) if own == vertex)}
    if len(kept) == len(leader):
        return trunks
    number = [kept[own] for own in leader]
    chains = [[number[vertex] for vertex in chain] for chain in trunks.graph.chains]
    graph = trunks.graph.renumbered(kept)._replace(chains=chains)
    return Trunks(graph, [trunks.xs[vertex] for vertex in kept], [number[vertex] for vertex in trunks.vertices])
