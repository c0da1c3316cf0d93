"""A quick estimate of how much longer an order makes the edges by sending them sideways."""

import math

from pmviz.layout.layered import Layered
from pmviz.layout.options import Options
from pmviz.layout.positioning.problem import Problem
from pmviz.layout.positioning.relaxation import relaxed
from pmviz.layout.room import Extents, Gaps

_LAYER_PITCH = 84.0
_PASSES = 12


def sideways_lengths(graph: Layered, widths: list[float], importance: list[float]) -> list[float]:
    """For each chain, its length beyond its span, in layers."""
    halves = [width / 2 for width in widths] + [0.0] * (graph.size - len(widths))
    extents = Extents(halves, halves, [], [])
    x = relaxed(
        Problem(graph, extents, Gaps.of(Options().node_gap), importance, [0.0] * len(importance), [], []), _PASSES
    )
    lengths = []
    for chain in graph.chains:
        along = [x[vertex] for vertex in chain]
        aside = 2 * (max(along) - min(along)) - abs(along[0] - along[-1])
        lengths.append(math.hypot(aside / _LAYER_PITCH, len(chain) - 1) - (len(chain) - 1))
    return lengths
