"""Runs a method of `order` on each component of a document, and sets the components side by side."""

from collections import Counter

from pmviz.document.model import Document, Dummy, Node, edge_ends
from pmviz.errors import unknown_name
from pmviz.layout.layered import Layered, components, read_layered
from pmviz.layout.methods import load_method
from pmviz.layout.options import Options, Record
from pmviz.layout.ordering.problem import NO_TYPE, Method, Problem


def run(document: Document, options: Options) -> Record:
    name = options.order_method if options.order_method != "auto" else "barycenter"
    record: Record = {"method": name}
    if options.type_order:
        record["type_order"] = list(options.type_order)
    method: Method = load_method("pmviz.layout.ordering", name)
    types = _numbered_types(document, options)
    ends = edge_ends(document)

    parts = components(len(document.nodes), ends)
    parts.sort(key=lambda part: -len(part.nodes))
    if options.type_order:
        parts.sort(key=lambda part: min((types[n] for n in part.nodes if types[n] != NO_TYPE), default=len(types)))
    filled: Counter[int] = Counter()
    for part in parts:
        graph, _ = read_layered(document, ends, part)
        if len(part.nodes) > 1:
            graph = method(Problem(graph, [types[node] for node in part.nodes]), options, record)
        _write(document, graph, filled)
    return record


def _numbered_types(document: Document, options: Options) -> list[int]:
    present = sorted({node["object_type"] for node in document.nodes if "object_type" in node})
    for name in options.type_order:
        if name not in present:
            raise unknown_name("object type", name, present)
    number = {name: i for i, name in enumerate(dict.fromkeys([*options.type_order, *present]))}
    return [number[node["object_type"]] if "object_type" in node else NO_TYPE for node in document.nodes]


def _write(document: Document, graph: Layered, filled: Counter[int]) -> None:
    """`filled` counts the places that earlier components have taken in each layer."""
    items: dict[int, Node | Dummy] = {vertex: document.nodes[node] for vertex, node in enumerate(graph.nodes)}
    for index, chain in zip(graph.edges, graph.chains, strict=True):
        edge = document.edges[index]
        items.update(zip(chain[-2:0:-1] if edge["reversed"] else chain[1:-1], edge["via"], strict=True))
    for layer, row in enumerate(graph.rows, graph.first_layer):
        for order, vertex in enumerate(row, filled[layer]):
            items[vertex]["order"] = order
        filled[layer] += len(row)
