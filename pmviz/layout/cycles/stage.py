"""Runs a method of `break-cycles` on a document."""

from pmviz.document.graphs import positions
from pmviz.document.model import Document, edge_ends
from pmviz.layout.cycles.problem import Digraph, Method
from pmviz.layout.methods import load_method
from pmviz.layout.options import Options, Record
from pmviz.layout.pins import named_pins
from pmviz.layout.weights import frequencies


def run(document: Document, options: Options) -> Record:
    pins = named_pins(document, options.first, options.last)
    name = options.cycle_method if options.cycle_method != "auto" else _automatic(document)
    record: Record = {"method": name}
    for side, nodes in pins._asdict().items():
        if nodes:
            record[side] = [document.nodes[node]["id"] for node in nodes]

    pinned = {*pins.first, *pins.last}
    ends = edge_ends(document)
    # Which way a pinned node's edges go is settled, so the method must not count those that will turn.
    free = [
        i
        for i, (source, target) in enumerate(ends)
        if source != target and target not in pins.first and source not in pins.last
    ]
    starts = [i for i, node in enumerate(document.nodes) if node.get("initial") or node.get("kind") == "start"]
    weights = _weights(document)
    graph = Digraph(len(document.nodes), [ends[i] for i in free], [weights[i] for i in free], pins.first + starts)

    method: Method = load_method("pmviz.layout.cycles", name)
    row = [node for node in method(graph, options, record) if node not in pinned]
    position = positions(pins.first + row + pins.last)
    for edge, (source, target) in zip(document.edges, ends, strict=True):
        edge["reversed"] = position[source] > position[target]
    return record


def _automatic(document: Document) -> str:
    if document.kind == "ocpn" and len({node["object_type"] for node in document.nodes if "object_type" in node}) < 2:
        return "dfs"
    return "flow"


def _weights(document: Document) -> list[float]:
    if document.kind != "ocpn":
        return frequencies(document)
    from pmviz.layout.cycles.lifecycles import lifecycle_weights

    return lifecycle_weights(document)
