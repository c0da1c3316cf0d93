"""The method `flow`, except that rare edges are reversed where that lets the frames of groups be smaller.

Source: pmviz's own, on top of `flow` and its sifting (Brandenburg and Hanauer 2011).
Needs: any directed graph, with a weight on each arc.
Gives: a row in which only arcs on a cycle point backward.
"""

import math

from pmviz.document.graphs import depths, positions, strong_components
from pmviz.document.model import StageRecord
from pmviz.layout.common.area import smaller_layers
from pmviz.layout.cycles.flow import flow_order
from pmviz.layout.cycles.problem import Digraph
from pmviz.layout.options import Options

# A backward edge costs this many times more within a frame than between two, since each frame should read downward.
_WITHIN_A_GROUP = 15.0
_LEAST_FLOW = 1e-9  # so that an arc with no weight may turn too


def packed(graph: Digraph, options: Options, record: StageRecord) -> list[int]:
    row, component = flow_order(graph), strong_components(graph.size, graph.arcs)
    if graph.nesting is None or len(set(component)) == graph.size:
        return row
    position = positions(row)
    layers = depths(graph.size, [(a, b) if position[a] < position[b] else (b, a) for a, b in graph.arcs])
    total = sum(graph.weights) or 1
    homes = graph.nesting.of_node
    flows = [
        max(weight / total, _LEAST_FLOW) * (_WITHIN_A_GROUP if homes[tail] == homes[head] else 1)
        if component[tail] == component[head]
        else 0.0
        for (tail, head), weight in zip(graph.arcs, graph.weights, strict=True)
    ]
    lengths = [round(1 + math.log10(max(weight, 1)), 6) for weight in graph.weights]
    return sorted(row, key=smaller_layers(layers, graph.arcs, lengths, flows, graph.nesting).__getitem__)
