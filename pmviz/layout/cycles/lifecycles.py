"""Weights for the arcs of a net, which has no frequencies to say where it flows.

Each object type has its own life cycle. An arc on no cycle of its own type is a step that the object cannot take
back, such as an order being placed. An employee's or a product's arcs loop freely and say little about time.
"""

from pmviz.document.graphs import positions, strong_components
from pmviz.document.model import Document, edge_ends
from pmviz.layout.cycles.dfs import search_order

_ONE_WAY, _ONWARD, _LOOPING_BACK = 16, 5, 4


def lifecycle_weights(document: Document) -> list[float]:
    nodes, ends = document.nodes, edge_ends(document)
    by_type: dict[str | None, list[int]] = {}
    for i, (source, target) in enumerate(ends):
        by_type.setdefault(nodes[source].get("object_type", nodes[target].get("object_type")), []).append(i)

    weights = [0.0] * len(ends)
    for edges in by_type.values():
        local = {node: i for i, node in enumerate(sorted({node for edge in edges for node in ends[edge]}))}
        arcs = [(local[ends[edge][0]], local[ends[edge][1]]) for edge in edges]
        component = strong_components(len(local), arcs)
        position = positions(search_order(len(local), arcs, [local[n] for n in local if nodes[n].get("initial")]))
        for edge, (tail, head) in zip(edges, arcs, strict=True):
            if component[tail] != component[head]:
                weights[edge] = _ONE_WAY
            else:
                weights[edge] = _ONWARD if position[tail] < position[head] else _LOOPING_BACK
    return weights
