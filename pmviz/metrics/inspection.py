"""What a document holds and what each layout stage has left in it. No stage is run."""

from collections import Counter
from typing import Any, cast

from pmviz.document.bpmn import solid_nodes
from pmviz.document.groups import ROOT, Nesting, group_title, whole_graph
from pmviz.document.model import Document, Fields, Node, edge_ends, groups_of, object_types, traits_of
from pmviz.document.notations import rules_of
from pmviz.document.stage_checks import check_stages
from pmviz.document.stages import STAGES, Stage, clear_from, has_result, is_done, stage_record
from pmviz.layout.common.dummies import lay_dummies, order_dummies
from pmviz.layout.common.layered import Subgraph, read_layered
from pmviz.layout.ordering.crossings import count_crossings
from pmviz.layout.records import recorded_options

Json = dict[str, Any]
_VIEW_REQUESTS = ("fold", "filter", "extract", "trace", "select")


def inspect(document: Document) -> Json:
    """Checks the document and describes it. What no stage has settled yet is None.

    Where another program stood in, the dummies and reversed edges are those that the next stage would add.
    """
    check_stages(document)
    recorded_options(document)  # It raises if a recorded option is invalid.
    found = _contents(document) | {"stages": [_stage(document, stage) for stage in STAGES]}
    found |= {"reversed_edges": None, "layers": None, "crossings": None}
    layered = is_done(document, "layer")
    if layered and not traits_of(document).has_dummies:
        found["layers"] = _columns(document)
    elif layered:
        document = _with_dummies(document)
        found |= _layers_and_crossings(document)
    if layered or is_done(document, "break-cycles"):
        found["reversed_edges"] = [_edge(document, i) for i, edge in enumerate(document.edges) if edge.get("reversed")]
    return found


def _contents(document: Document) -> Json:
    variants, layout = document.fields.get("variants", []), document.fields.get("layout", {})
    whole, has_folds = whole_graph(document), any("folded_group" in node for node in document.nodes)
    kinds = Counter(node["kind"] for node in document.nodes if "kind" in node)
    return {
        "name": document.name,
        "kind": document.kind,
        "nodes": len(document.nodes),
        "node_kinds": dict(sorted(kinds.items())),
        "edges": len(document.edges),
        **rules_of(document).type_counts(document),
        "self_loops": sum(edge["source"] == edge["target"] for edge in document.edges),
        "edges_with_indirect_steps": sum("indirect_steps" in edge for edge in document.edges),
        "whole": {"nodes": len(whole["nodes"]), "edges": len(whole["edges"])},
        "object_types": sorted(object_types({"nodes": document.nodes, "edges": document.edges})),
        "objects": [
            {name: each[name] for name in ("name", "objects", "resource")}
            for each in document.fields.get("object_types", ())
        ],
        "groups": _groups(Document(cast(Fields, {**document.fields, **whole})) if has_folds else document),
        "variants": len(variants),
        "cases": sum(variant["count"] for variant in variants),
        **{name: document.fields.get(name) for name in ("sides", "summary", "conditions", "working_time")},
        "event_changes": document.fields.get("event_changes"),
        "view": {name: asked for name, asked in document.fields.get("view", {}).items() if name in _VIEW_REQUESTS},
        "drawing": {name: layout.get(name) for name in ("direction", "width", "height") if name in layout},
    }


def _columns(document: Document) -> list[Json]:
    """The layers of a grid. They have no dummies, and their crossings are known only once the flows are drawn."""
    ordered, layers = is_done(document, "order"), dict[int, list[Json]]()
    for node in sorted(solid_nodes(document), key=lambda node: (node["layer"], node["order"] if ordered else 0)):
        layers.setdefault(node["layer"], []).append({"node": node["id"], "order": node["order"] if ordered else None})
    return [{"layer": number, "items": items} for number, items in layers.items()]


def _groups(document: Document) -> list[Json]:
    """The groups, each before those within it. A group's count includes the nodes of those inner groups."""
    # A pool or a lane is there even if it is empty.
    frames: list[Node] = [
        {"id": "", "group": group["id"]} for group in groups_of(document) if traits_of(document).groups_are_elements
    ]
    nesting = Nesting(Document(document.fields | {"nodes": document.nodes + frames}))
    counts = Counter(group for inner in nesting.of_node[: len(document.nodes)] for group in nesting.around(inner))
    return [
        {"id": group["id"], "label": group_title(group), "parent": group.get("parent"), "nodes": counts[number]}
        for number, group in enumerate(nesting.groups)
        if number != ROOT
    ]


def _stage(document: Document, stage: Stage) -> Json:
    record: Json = {}
    if is_done(document, stage):
        record = dict(stage_record(document, stage))
        state = "ran" if record else "stood in"
    elif any(has_result(document, stage)):
        state = "partial"
    elif any(is_done(document, later) for later in STAGES[STAGES.index(stage) :]):
        state = "skipped"
    else:
        state = "not run"
    return {"stage": stage, "state": state, "method": record.pop("method", None), "options": record}


def _with_dummies(document: Document) -> Document:
    document = document.copy()
    lay_dummies(document)
    if is_done(document, "order"):
        order_dummies(document)
    else:
        clear_from(document, "order")
    return document


def _layers_and_crossings(document: Document) -> Json:
    ordered = is_done(document, "order")
    if not document.nodes:
        return {"layers": [], "crossings": [] if ordered else None}
    whole = Subgraph(list(range(len(document.nodes))), list(range(len(document.edges))))
    graph, items = read_layered(document, edge_ends(document), whole)
    names = {vertex: {"node": node["id"]} for vertex, node in enumerate(document.nodes)}
    for edge, chain in zip(graph.edges, graph.chains, strict=True):
        names |= dict.fromkeys(chain[1:-1], _edge(document, edge))
    layers = [
        {"layer": number, "items": [names[vertex] | {"order": items[vertex].get("order")} for vertex in row]}
        for number, row in enumerate(graph.rows, graph.first_layer)
    ]
    if not ordered:
        return {"layers": layers}
    gaps = enumerate(count_crossings(graph), graph.first_layer)
    return {"layers": layers, "crossings": [{"layers": [upper, upper + 1], "count": count} for upper, count in gaps]}


def _edge(document: Document, index: int) -> Json:
    edge = document.edges[index]
    return {"edge": index, "source": edge["source"], "target": edge["target"]}
