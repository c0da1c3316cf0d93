"""Drops the dependencies that a longer path implies."""

from pmviz.document.graphs import find_cycle, successors, topological_order
from pmviz.document.model import Document, Graph, edge_ends
from pmviz.document.stage_checks import cycle_text
from pmviz.errors import PmvizError


def reduced(graph: Graph) -> Graph:
    document = Document({"nodes": graph["nodes"], "edges": graph["edges"]})
    count, ends = len(document.nodes), edge_ends(document)
    if cycle := find_cycle(count, ends):
        raise PmvizError(f"--reduce needs a graph without cycles, and this has {cycle_text(document, cycle)}")
    following = successors(count, ends)
    # Sets of nodes as bits: those that a node reaches in one step or more, and in two or more.
    reached, implied = [0] * count, [0] * count
    for node in reversed(topological_order(count, ends)):
        for head in following[node]:
            implied[node] |= reached[head]
            reached[node] |= reached[head] | 1 << head
    edges = [edge for edge, (a, b) in zip(graph["edges"], ends, strict=True) if not implied[a] >> b & 1]
    return {"nodes": graph["nodes"], "edges": edges}
