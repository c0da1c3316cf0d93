"""How orthogonal edges are bundled between two layers, and the ports that the bundles have on the nodes.

A bundle either forks from one point or merges into one. It is never both, since a sideways line that forked and merged
would suggest dependencies that are not there. So bundles meet only at nodes, where each has its own port.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from pmviz.layout.common.layered import Layered

PORT_PITCH = 12.0
"""Pixels between two ports, so that their lines and arrowheads stand apart."""
MOST_ARROWHEADS = 3
"""While a node has at most this many incoming lines, a fork's branch may have its own arrowhead there. A box with one
line of text has room for three.
"""
# Pixels from the end of a box's side to its outermost port, which keeps that off the rounded corner.
_CORNER = 8
# While a node has at most this many outgoing links, a long edge gets its own port, so that two can be straight.
_MOST_APART = 4
# If a node leads to this many nodes that have other incoming lines too, its links fork from one line like a comb. Fewer
# links run side by side, and merge at their targets.
_LEAST_COMB = 4

Stretch = tuple[int, int, int]
"""The upper vertex, the lower one, and the chain if it may share no line, or else `_SHARED`."""
_SHARED = -1


class LayerLink(NamedTuple):
    """The stretch from one layer to the next, of all edges that share it."""

    top: int
    bottom: int
    """Each end is a point. A dummy's point is its number as a vertex, and the ports are numbered after the vertices."""
    row: int
    bundle: Hashable
    chains: list[int]


class NodeSide(NamedTuple):
    """The top or the bottom of a node."""

    node: int
    is_bottom: bool
    ports: list[int]
    """The points of its ports, from left to right."""


class Wiring(NamedTuple):
    links: list[LayerLink]
    sides: list[NodeSide]
    vertex_of: list[int]
    """For each point, its dummy or the node of its port."""


def port_reach(half_width: float) -> float:
    """Gives how far from the middle of a box's side a port may be."""
    return max(half_width - _CORNER, half_width / 2)


def wire(graph: Layered, merging: Sequence[bool]) -> Wiring:
    """Bundles the chains and gives the bundles ports. `merging` tells for each chain whether it may share a line."""
    stretches, bundles = bundled(graph, merging)

    # For each side of a node and each of its ports, where the other ends stand in their row.
    far_ends: dict[tuple[int, bool], dict[Hashable, list[int]]] = {}
    place = graph.places()
    for (upper, lower, _), bundle in zip(stretches, bundles, strict=True):
        for own, other, is_bottom in ((upper, lower, True), (lower, upper, False)):
            if own < len(graph.nodes):
                far_ends.setdefault((own, is_bottom), {}).setdefault(bundle, []).append(place[other])
    vertex_of, sides = list(range(graph.size)), []
    points: dict[tuple[int, bool, Hashable], int] = {}
    for (node, is_bottom), ports in far_ends.items():
        sides.append(NodeSide(node, is_bottom, list(range(len(vertex_of), len(vertex_of) + len(ports)))))
        for bundle in sorted(ports, key=lambda bundle: median_high(ports[bundle])) if len(ports) > 1 else ports:
            points[node, is_bottom, bundle] = len(vertex_of)
            vertex_of.append(node)

    row_of, links = graph.row_numbers(), []
    for ((upper, lower, _), chains), bundle in zip(stretches.items(), bundles, strict=True):
        top, bottom = points.get((upper, True, bundle), upper), points.get((lower, False, bundle), lower)
        links.append(LayerLink(top, bottom, row_of[upper], bundle, chains))
    return Wiring(links, sides, vertex_of)


def bundled(graph: Layered, merging: Sequence[bool]) -> tuple[dict[Stretch, list[int]], list[Hashable]]:
    """Gives the chains that take each stretch, and the bundle of each stretch."""
    stretches: dict[Stretch, list[int]] = {}
    for number, (chain, merges) in enumerate(zip(graph.chains, merging, strict=True)):
        for upper, lower in pairwise(chain):
            stretches.setdefault((upper, lower, _SHARED if merges else number), []).append(number)
    node_count = len(graph.nodes)
    shared = [(upper, lower) for upper, lower, alone in stretches if alone == _SHARED]
    leaving, entering = Counter(upper for upper, _ in shared), Counter(lower for _, lower in shared)
    teeth = {(upper, lower) for upper, lower in shared if lower < node_count and 1 < entering[lower] <= MOST_ARROWHEADS}
    combs = Counter(upper for upper, _ in teeth)

    def bundle(upper: int, lower: int) -> Hashable:
        if entering[lower] > 1:
            off_a_trunk = upper >= node_count and leaving[upper] > 1
            forks = off_a_trunk or ((upper, lower) in teeth and combs[upper] >= _LEAST_COMB)
        else:
            forks = not (upper < node_count <= lower and leaving[upper] <= _MOST_APART)
        return ("out", upper) if forks else ("in", lower)

    return stretches, [bundle(upper, lower) if alone == _SHARED else alone for upper, lower, alone in stretches]
