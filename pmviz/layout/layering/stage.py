"""Runs a method of `layer` on a document."""

import zlib

from pmviz.document.graphs import Arc, weak_components
from pmviz.document.model import Document, edge_ends
from pmviz.layout.dummies import lay_dummies
from pmviz.layout.layering.problem import Dag, Method
from pmviz.layout.methods import load_method
from pmviz.layout.options import Options, Record
from pmviz.layout.pins import recorded_pins, terminals
from pmviz.layout.weights import importance


def run(document: Document, options: Options) -> Record:
    automatic = options.layer_method == "auto"
    name = options.layer_method if not automatic else "weighted" if document.kind == "dfg" else "simplex"
    record: Record = {"method": name}
    dag = dag_of(document, with_terminals=automatic)
    method: Method = load_method("pmviz.layout.layering", name)
    for node, layer in zip(document.nodes, _raised(dag, method(dag, options, record)), strict=True):
        node["layer"] = layer
    lay_dummies(document)
    if automatic:
        record["movable"] = layers_digest(document)
    return record


def layers_digest(document: Document) -> str:
    """Lets `order` see that the layers are still the default ones, and that no other program has changed them."""
    return f"{zlib.crc32(repr([node['layer'] for node in document.nodes]).encode()):08x}"


def dag_of(document: Document, *, with_terminals: bool) -> Dag:
    arcs, weights = [], []
    for edge, (source, target), weight in zip(document.edges, edge_ends(document), importance(document), strict=True):
        if source != target:
            arcs.append((target, source) if edge.get("reversed") else (source, target))
            weights.append(weight)
    nodes = range(len(document.nodes))
    entered, left = {head for _, head in arcs}, {tail for tail, _ in arcs}
    pins = recorded_pins(document)
    top = [node for node in pins.first if node not in entered]
    bottom = [node for node in pins.last if node not in left]

    # A map's start and end get a layer to themselves, unless the user has pinned others there.
    spacers: list[Arc] = []
    if with_terminals:
        marks = terminals(document)
        starts = [node for node in marks.first if node not in entered]
        ends = [node for node in marks.last if node not in left]
        if len(starts) == 1 and not top:
            spacers += [(starts[0], node) for node in nodes if node not in entered and node != starts[0]]
        if len(ends) == 1 and not bottom:
            spacers += [(node, ends[0]) for node in nodes if node not in left and node != ends[0]]
    return Dag(len(nodes), arcs, weights, top, bottom, spacers)


def _raised(dag: Dag, layers: list[int]) -> list[int]:
    """Each component starts at layer 0, and pinned nodes draw their components to the common last layer."""
    component = weak_components(dag.size, dag.arcs + dag.spacers)
    highest: dict[int, int] = {}
    for number, layer in zip(component, layers, strict=True):
        highest[number] = min(layer, highest.get(number, layer))
    if dag.bottom:
        for node in dag.bottom:
            highest[component[node]] = min(layers)
    raised = [layer - highest[number] for number, layer in zip(component, layers, strict=True)]
    rank = {layer: i for i, layer in enumerate(sorted(set(raised)))}
    return [rank[layer] for layer in raised]
