"""Checks on the results of layout stages, which may have come from another program."""

import math
from collections.abc import Callable

from pmviz.document.graphs import find_cycle
from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Edge, Node, edge_ends, traits_of
from pmviz.document.notations import rules_of
from pmviz.document.stages import STAGES, Stage, is_done
from pmviz.document.stubs import with_marks_as_nodes
from pmviz.errors import PmvizError, quoted
from pmviz.messages import warn

END_GAP = 14.0
"""The most pixels by which a route may stop short of its node. Other programs leave that room for an arrowhead."""


def check_stages(document: Document) -> None:
    document = with_marks_as_nodes(document)
    for stage in STAGES:
        if stage in _CHECKS and is_done(document, stage):
            _CHECKS[stage](document)


def check_acyclic(document: Document) -> None:
    """Raises if a workflow has a cycle. Folding may make one that the members lack, so the whole graph counts."""
    traits = traits_of(document)
    if traits.acyclic and any("folded_group" in node for node in document.nodes):
        whole = whole_graph(document)
        ids = {node["id"] for node in whole["nodes"] if "folded_group" not in node}
        edges = [edge for edge in whole["edges"] if edge["source"] in ids and edge["target"] in ids]
        document = Document({"nodes": whole["nodes"], "edges": edges})
    if traits.acyclic and (cycle := find_cycle(len(document.nodes), edge_ends(document))):
        raise PmvizError(
            f"{traits.noun} cannot have a cycle: {cycle_text(document, cycle)}",
            hint="To draw it as a plain graph, use `pmviz import --kind graph`.",
        )


def edge_name(edge: Edge) -> str:
    return f"the edge {quoted(edge['source'])} → {quoted(edge['target'])}"


def cycle_text(document: Document, cycle: list[int]) -> str:
    names = [quoted(document.nodes[node]["id"]) for node in [*cycle, cycle[0]]]
    return " → ".join(names if len(names) <= 12 else [*names[:9], "…", *names[-2:]])


def layers_between(source: int, target: int) -> range:
    """The layers that an edge passes, in order from its source's layer to its target's."""
    return range(source + 1, target) if source <= target else range(source - 1, target, -1)


def _check_no_cycle(document: Document) -> None:
    if is_done(document, "layer"):
        return  # Valid layers prove that there is none, even if only some edges say `reversed`.
    arcs = [
        (target, source) if edge.get("reversed") else (source, target)
        for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True)
        if source != target and rules_of(document).is_step(edge)
    ]
    if cycle := find_cycle(len(document.nodes), arcs):
        raise PmvizError(
            f"a cycle is left with the edges reversed as they are: {cycle_text(document, cycle)}",
            hint="Reverse one of its edges, or run `pmviz break-cycles`.",
        )


def _check_layers(document: Document) -> None:
    rules, nodes = rules_of(document), document.nodes
    for i, (edge, (source, target)) in enumerate(zip(document.edges, edge_ends(document), strict=True)):
        start, end = nodes[source]["layer"], nodes[target]["layer"]
        if not rules.must_change_layer(edge, nodes[source], nodes[target]):
            continue
        if start == end:
            fault = f"lies within layer {start}"
        elif edge.get("reversed", start > end) != (start > end):
            fault = f"goes from layer {start} to layer {end}, but `reversed` is {str(start < end).lower()}"
        else:
            continue
        raise PmvizError(f"{edge_name(edge)} {fault}", place=f"edges[{i}]", hint="Correct it, or run `pmviz layer`.")


def _check_order(document: Document) -> None:
    if not traits_of(document).has_dummies:
        return  # On a grid, `position` checks this, since only it knows which cells the frames take.
    holders: dict[tuple[int, int], Node | Edge] = {}

    def claim(layer: int, order: int, item: Node | Edge) -> None:
        if (layer, order) in holders:
            names = [_holder_name(document, holder) for holder in (holders[layer, order], item)]
            raise PmvizError(
                f"{names[0]} and {names[1]} both have order {order} in layer {layer}",
                hint="Correct it, or run `pmviz order`.",
            )
        holders[layer, order] = item

    for node in document.nodes:
        claim(node["layer"], node["order"], node)
    for edge in document.edges:
        for dummy in edge.get("via", ()):
            if "order" in dummy:
                claim(dummy["layer"], dummy["order"], edge)


def _holder_name(document: Document, holder: Node | Edge) -> str:
    for edge in document.edges:
        if edge is holder:
            return f"a dummy of {edge_name(edge)}"
    return f"the node {quoted(str(holder.get('id')))}"


def _check_routes(document: Document) -> None:
    rules, loose = rules_of(document), []
    for i, (edge, (source, target)) in enumerate(zip(document.edges, edge_ends(document), strict=True)):
        points = edge["route"]["points"]
        if edge["route"]["type"] == "bezier" and len(points) % 3 != 1:
            raise PmvizError(f"a Bézier has 3n+1 points, not {len(points)}", place=f"edges[{i}].route")
        starts_far = rules.ends_at_node(edge, "source") and _is_far(points[0], document.nodes[source])
        if starts_far or (rules.ends_at_node(edge, "target") and _is_far(points[-1], document.nodes[target])):
            loose.append(edge)
    if loose:
        others = f", nor do those of {len(loose) - 1} more" if len(loose) > 1 else ""
        warn(f"the route of {edge_name(loose[0])} does not reach its nodes{others}; `pmviz route` draws them again")


def _is_far(point: list[float], node: Node) -> bool:
    beside = abs(point[0] - node["x"]) - node.get("width", math.inf) / 2
    below = abs(point[1] - node["y"]) - node.get("height", math.inf) / 2
    return math.hypot(max(beside, 0), max(below, 0)) > END_GAP


_CHECKS: dict[Stage, Callable[[Document], None]] = {
    "break-cycles": _check_no_cycle,
    "layer": _check_layers,
    "order": _check_order,
    "route": _check_routes,
}
