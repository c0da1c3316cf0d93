"""The chains of a net, along which every arc has the same count."""

from pmviz.document.graphs import by_key
from pmviz.document.model import Edge, Graph, edge_type


def with_counts_shown_once(net: Graph) -> list[Edge]:
    """The arcs, with `repeats_count` on each that leaves a node which only one arc of its type and its count enters."""
    nodes = {node["id"]: node for node in net["nodes"]}
    types = [edge_type(edge, nodes[edge["source"]], nodes[edge["target"]]) for edge in net["edges"]]
    entering = by_key(((e["target"], name), e.get("frequency")) for e, name in zip(net["edges"], types, strict=True))
    edges = [edge.copy() for edge in net["edges"]]
    for edge, name in zip(edges, types, strict=True):
        edge.pop("repeats_count", None)
        is_first = nodes[edge["source"]].get("initial")
        if "frequency" in edge and not is_first and entering.get((edge["source"], name)) == [edge["frequency"]]:
            edge["repeats_count"] = True
    return edges
