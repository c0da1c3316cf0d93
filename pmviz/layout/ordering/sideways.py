"""A quick estimate of what an order will look like across the flow, to choose between the rounds of a search."""

import math

from pmviz.layout.layered import Layered
from pmviz.layout.options import Options
from pmviz.layout.ordering.problem import NO_TYPE
from pmviz.layout.positioning.problem import Problem
from pmviz.layout.positioning.relaxation import relaxed
from pmviz.layout.room import Extents, Gaps

_LAYER_PITCH = 84.0
_PASSES = 12


def rough_coordinates(graph: Layered, widths: list[float], importance: list[float]) -> list[float]:
    halves = [width / 2 for width in widths] + [0.0] * (graph.size - len(widths))
    extents = Extents(halves, halves, [], [])
    return relaxed(
        Problem(graph, extents, Gaps.of(Options().node_gap), importance, [0.0] * len(importance), [], []), _PASSES
    )


def type_spread(types: list[int], x: list[float]) -> float:
    """The variance of places within their object type, over that of all places."""

    def squares(values: list[float]) -> float:
        mean = sum(values) / len(values)
        return sum((value - mean) ** 2 for value in values)

    groups: dict[int, list[float]] = {}
    for node, number in enumerate(types):
        if number != NO_TYPE:
            groups.setdefault(number, []).append(x[node])
    if len(groups) < 2:
        return 0
    return sum(map(squares, groups.values())) / (squares([place for group in groups.values() for place in group]) or 1)


def sideways_lengths(graph: Layered, x: list[float]) -> list[float]:
    """For each chain, its length beyond its span, in layers."""
    lengths = []
    for chain in graph.chains:
        along = [x[vertex] for vertex in chain]
        aside = 2 * (max(along) - min(along)) - abs(along[0] - along[-1])
        lengths.append(math.hypot(aside / _LAYER_PITCH, len(chain) - 1) - (len(chain) - 1))
    return lengths
