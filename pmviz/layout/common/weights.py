"""How much each edge matters to the reader."""

import math

from pmviz.document.model import Document, edge_ends, traits_of


def frequencies(document: Document) -> list[float]:
    return [edge.get("frequency", 1) for edge in document.edges]


def importance(document: Document) -> list[float]:
    """Gives 1 + log10(frequency) for each edge of a map, which is how heavy it looks, and 1 where edges look alike."""
    if not traits_of(document).shows_frequency:
        return [1.0] * len(document.edges)
    return [round(1 + math.log10(max(frequency, 1)), 6) for frequency in frequencies(document)]


def flow_shares(document: Document) -> list[float]:
    """Gives each edge's frequency over the highest one, plus 1 on the main path, or 0 where edges look alike."""
    counts = [edge.get("frequency", 0) if edge["source"] != edge["target"] else 0 for edge in document.edges]
    highest = max(counts, default=0)
    if not highest or not traits_of(document).shows_frequency:
        return [0.0] * len(counts)
    shares = [count / highest for count in counts]
    for edge in _main_path(document, counts):
        shares[edge] += 1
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
