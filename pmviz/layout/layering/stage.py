"""Runs a method of `layer` on a document."""

import zlib
from itertools import pairwise
from typing import cast

from pmviz.document.graphs import by_key, weak_components
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, LayerRecord, edge_ends
from pmviz.layout.automatic import chosen_method, load_method
from pmviz.layout.common.dummies import lay_dummies
from pmviz.layout.common.pins import Pins, recorded_pins
from pmviz.layout.common.previous import PreviousDrawing
from pmviz.layout.common.weights import importance
from pmviz.layout.layering.problem import Dag, Method
from pmviz.layout.layering.spacers import find_spacers
from pmviz.layout.options import Options
from pmviz.layout.records import new_record


def run(document: Document, options: Options, like: Document | None) -> LayerRecord:
    automatic = options["layer_method"] == "auto"
    name = chosen_method("layer", document, options["layer_method"])
    record = cast(LayerRecord, new_record("layer", name, options))
    dag = dag_of(document, with_spacers=automatic)
    dag = dag._replace(nesting=Nesting(document))
    if like:
        dag = dag._replace(old_layers=_old_layers(PreviousDrawing(like, document)))
    method: Method = load_method("pmviz.layout.layering", name)
    for node, layer in zip(document.nodes, _raised(dag, method(dag, options, record)), strict=True):
        node["layer"] = layer
    lay_dummies(document)
    if automatic:
        record["movable"] = layers_digest(document)
    return record


def _old_layers(previous: PreviousDrawing) -> list[list[int]]:
    members = by_key((level, node) for node, level in enumerate(previous.levels) if level is not None)
    return [members[level] for level in sorted(members)]


def layers_digest(document: Document) -> str:
    """Gives a checksum by which `order` sees that no other program has changed the default layers."""
    return f"{zlib.crc32(repr([node['layer'] for node in document.nodes]).encode()):08x}"


def dag_of(document: Document, *, with_spacers: bool) -> Dag:
    arcs, weights = [], []
    for edge, (source, target), weight in zip(document.edges, edge_ends(document), importance(document), strict=True):
        if source != target:
            arcs.append((target, source) if edge.get("reversed") else (source, target))
            weights.append(weight)
    entered, left = {head for _, head in arcs}, {tail for tail, _ in arcs}
    pins = recorded_pins(document)
    top = [node for node in pins.first if node not in entered]
    bottom = [node for node in pins.last if node not in left]
    spacers = find_spacers(document, arcs, Pins(top, bottom)) if with_spacers else []
    return Dag(len(document.nodes), arcs, weights, top, bottom, spacers)


def _raised(dag: Dag, layers: list[int]) -> list[int]:
    """Moves each component up to layer 0 and drops empty layers. Components with a node pinned last stay level."""
    ties = [tie for nodes in dag.groups() for tie in pairwise(nodes)]
    ties += pairwise(node for layer in dag.old_layers for node in layer)
    component = weak_components(dag.size, [*dag.arcs, *dag.spacers, *ties])
    highest: dict[int, int] = {}
    for number, layer in zip(component, layers, strict=True):
        highest[number] = min(layer, highest.get(number, layer))
    for node in dag.bottom:
        highest[component[node]] = min(layers)
    raised = [layer - highest[number] for number, layer in zip(component, layers, strict=True)]
    rank = {layer: i for i, layer in enumerate(sorted(set(raised)))}
    return [rank[layer] for layer in raised]
