"""Runs a method of `break-cycles` on a document."""

from pmviz.document.graphs import positions, strong_components
from pmviz.document.model import Document, edge_ends
from pmviz.document.stage_checks import check_workflow
from pmviz.layout.cycles.flow import sifted
from pmviz.layout.cycles.lifecycles import LOOPING_BACK, lifecycle_weights
from pmviz.layout.cycles.problem import Digraph, Method
from pmviz.layout.likeness import Likeness
from pmviz.layout.methods import load_method
from pmviz.layout.options import Options, Record
from pmviz.layout.pins import named_pins
from pmviz.layout.weights import frequencies

_MOST_EDGES_FOR_FLOW = 1000


def run(document: Document, options: Options) -> Record:
    check_workflow(document)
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
    weights = lifecycle_weights(document) if document.kind == "ocpn" else frequencies(document)
    onward = [ends[i] for i in free if weights[i] != LOOPING_BACK] if document.kind == "ocpn" else None
    arcs = [ends[i] for i in free]
    graph = Digraph(len(document.nodes), arcs, [weights[i] for i in free], pins.first + starts, onward)

    method: Method = load_method("pmviz.layout.cycles", name)
    row = method(graph, options, record)
    if options.like:
        row = _in_old_order(graph, row, Likeness(options.like, document).levels, loops_stay=document.kind == "dfg")
    row = [node for node in row if node not in pinned]
    position = positions(pins.first + row + pins.last)
    for edge, (source, target) in zip(document.edges, ends, strict=True):
        edge["reversed"] = position[source] > position[target]
    return record


def _in_old_order(graph: Digraph, row: list[int], levels: list[float | None], *, loops_stay: bool) -> list[int]:
    """The old nodes in their old order, and the new ones where they fit best.

    In a map an edge that went back still does so when the rest of its loop is hidden.
    """
    old = iter(sorted((node for node in row if levels[node] is not None), key=lambda node: levels[node] or 0))
    new = {node for node in row if levels[node] is None}
    row = sifted(graph, [node if node in new else next(old) for node in row], new)
    return row if loops_stay else sorted(row, key=strong_components(graph.size, graph.arcs).__getitem__)


def _automatic(document: Document) -> str:
    types = {node["object_type"] for node in document.nodes if "object_type" in node}
    if document.kind == "ocpn" and len(types) < 2 and sum(node.get("initial", False) for node in document.nodes) == 1:
        return "dfs"
    return "compact" if document.kind == "dfg" and len(document.edges) > _MOST_EDGES_FOR_FLOW else "flow"
