"""The least total span, by the network simplex method (Gansner, Koutsofios, North and Vo 1993).

Needs: a graph without cycles.
Gives: layers with the same total span as `ilp`, without a solver.
"""

from collections.abc import Sequence

from pmviz.document.model import StageRecord
from pmviz.layout.common.network_simplex import RIGID, NetworkSimplex
from pmviz.layout.layering.longest_path import longest_path
from pmviz.layout.layering.problem import Dag, pin_rules
from pmviz.layout.options import Options

# One more layer of a frame's height costs as much as this many more layers of an average edge.
_LOW_GROUP = 2.0


def simplex(dag: Dag, options: Options, record: StageRecord) -> list[int]:
    return least_span(dag, [1] * len(dag.arcs), longest_path(dag, options, record))


def least_span(dag: Dag, weights: Sequence[int], start: list[int]) -> list[int]:
    springs = [(tail, head, 1, weight, RIGID) for (tail, head), weight in zip(dag.arcs, weights, strict=True)]
    springs += [(tail, head, 1, 0, RIGID) for tail, head in dag.spacers]
    springs += [(tail, head, 0, 0, RIGID) for tail, head in pin_rules(dag)]
    # Each old layer is an extra node that holds on to its members, and stays below the one before.
    hold = sum(weights) + 1
    for extra, members in enumerate(dag.old_layers, dag.size):
        springs += [(extra, node, 0, hold, hold) for node in members]
        if extra > dag.size:
            springs.append((extra - 1, extra, 1, 0, RIGID))
    start = [*start, *range(len(dag.old_layers))]
    # Each group has two extra nodes, above and below its members, which pull together.
    pull = round(_LOW_GROUP * sum(weights) / len(weights)) if weights else 1
    for members in dag.groups():
        top, bottom = len(start), len(start) + 1
        springs += [(a, b, 0, 0, RIGID) for node in members for a, b in ((top, node), (node, bottom))]
        springs.append((top, bottom, 0, pull, 0))
        layers = [start[node] for node in members]
        start += min(layers), max(layers)
    solver = NetworkSimplex(start, springs)
    solver.solve()
    return solver.coordinates()[: dag.size]
