"""How much each edge matters to the reader."""

import math

from pmviz.document.model import Document, edge_ends, edge_type, traits_of

# The busiest path of a net has from this share to twice as much. Its arcs then pull two or three times as hard as
# others. With more, the places of a type leave their lane.
_NET_PATH = 0.01


def frequencies(document: Document) -> list[float]:
    return [edge.get("frequency", 1) for edge in document.edges]


def importance(document: Document) -> list[float]:
    """Gives 1 + log10(frequency) for each edge of a map, which is how heavy it looks, and 1 where edges look alike."""
    if not traits_of(document).shows_frequency:
        return [1.0] * len(document.edges)
    return [round(1 + math.log10(max(frequency, 1)), 6) for frequency in frequencies(document)]


def flow_shares(document: Document) -> list[float]:
    """Gives how hard each edge is pulled straight: its share of the top frequency, plus 1 on the main path."""
    counts = [edge.get("frequency", 0) if edge["source"] != edge["target"] else 0 for edge in document.edges]
    highest = max(counts, default=0)
    if highest and traits_of(document).is_net:
        return _busiest_paths(document, counts)
    if not highest or not traits_of(document).shows_frequency:
        return [0.0] * len(counts)
    shares = [count / highest for count in counts]
    for edge in _main_path(document, counts):
        shares[edge] += 1
    return shares


def _busiest_paths(document: Document, counts: list[float]) -> list[float]:
    """Gives a share to the arcs that lead from each initial place down the layers, always by the busiest of its type.

    Two types that meet in a transition cannot both be straight, so the one with more objects has the larger share.
    """
    nodes, ends = document.nodes, edge_ends(document)
    arcs = [index for index, edge in enumerate(document.edges) if not edge["reversed"] and counts[index]]
    # For each node and type, this is its busiest arc on a way to the end. The way back of a loop may be busier still.
    onward: dict[tuple[int, str | None], int] = {}
    for arc in sorted(arcs, key=lambda arc: (-nodes[ends[arc][0]]["layer"], -counts[arc])):
        source, target = ends[arc]
        name = edge_type(document.edges[arc], nodes[source], nodes[target])
        if nodes[target].get("final") or (target, name) in onward:
            onward.setdefault((source, name), arc)
    shares, highest = [0.0] * len(counts), max(counts)
    for node in (index for index, node in enumerate(nodes) if node.get("initial")):
        name = nodes[node].get("object_type")
        while (node, name) in onward:
            arc = onward[node, name]
            shares[arc], node = _NET_PATH * (1 + counts[arc] / highest), ends[arc][1]
    return shares


def _main_path(document: Document, counts: list[float]) -> list[int]:
    """Gives the edges of the path down the layers that carries the most frequency in all."""
    ends = edge_ends(document)
    carried = [0.0] * len(document.nodes)
    arriving: dict[int, int] = {}
    for edge in sorted(range(len(ends)), key=lambda edge: document.nodes[ends[edge][0]]["layer"]):
        source, target = ends[edge]
        if not document.edges[edge]["reversed"] and carried[source] + counts[edge] > carried[target]:
            carried[target], arriving[target] = carried[source] + counts[edge], edge
    path = []
    node = carried.index(max(carried))
    while node in arriving:
        path.append(arriving[node])
        node = ends[arriving[node]][0]
    return path
