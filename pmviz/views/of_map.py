"""The view of a process map, computed from its variants: filter, extract, trace."""

from collections.abc import Container, Sequence
from typing import Any, cast

from pmviz.discovery.process_map import Pair
from pmviz.discovery.variants import CountedVariants, counted
from pmviz.document.edge_steps import STEP_KINDS
from pmviz.document.model import Edge, Graph, HiddenFlow, Variant, View
from pmviz.text.figures import count_text
from pmviz.views.filtering import FilterChoice, filter_choice, floating_in, frequent_paths
from pmviz.views.projection import Projection, case_count, counts_of, map_of, projected
from pmviz.views.set_aside import usual_neighbours

_COMPUTED = ("frequency", "cases", "waiting", "service", "bypass", "bypass_of", *STEP_KINDS)


def visible_projections(variants: Sequence[Variant], request: View) -> list[Projection]:
    variants = counted(variants)
    kept, _, left_out = filter_choice(variants, request)
    return projected(kept, variants.terminals, left_out)


def map_view(
    whole: Graph, variants: Sequence[Variant], request: View, choice: FilterChoice | None = None
) -> tuple[Graph, View]:
    """The graph in view, and what the view has to say beside it. The types of a shared map have one `choice`."""
    variants = counted(variants)
    terminals, trace, asked = variants.terminals, request.get("trace"), request.get("filter", {})
    (kept, hidden, left_out), floating = choice or filter_choice(variants, request), floating_in(variants, request)
    extracted = floating.union(request.get("extract", ()))
    graph = map_of(projected(kept, terminals, left_out), terminals, trace)
    _inherit(graph, whole)
    results: View = {}

    # Without an extraction, every step in view is one that the filter leaves.
    after_filter = {(edge["source"], edge["target"]) for edge in graph["edges"]}
    if extracted:
        filtered = projected(kept, terminals, hidden)
        before = map_of([each for each in filtered if not extracted.isdisjoint(each.visits)], terminals)
        after_filter = {(edge["source"], edge["target"]) for edge in before["edges"]}
        after_filter.update(counts_of([each for each in filtered if extracted.isdisjoint(each.visits)]).edges)
        aside = results["extracted"] = {
            "nodes": [node for node in before["nodes"] if node["id"] in extracted],
            "edges": [edge for edge in before["edges"] if {edge["source"], edge["target"]} & extracted],
        }
        _inherit(aside, whole)
        for node in (node for node in aside["nodes"] if node["id"] in floating):
            node["usually_between"] = usual_neighbours(node["id"], kept, left_out)
        _mark_bypasses(aside["edges"], variants.steps, after_filter)
    _mark_bypasses(graph["edges"], variants.steps, after_filter)
    if asked:
        starts, ends = [terminals[0]], [terminals[1]]
        if trace:
            starts, ends = ([], [trace["node"]]) if trace["direction"] == "back" else ([trace["node"]], [])
        shown: Graph = {"nodes": graph["nodes"], "edges": frequent_paths(graph, asked, starts, ends)}
        results["hidden"] = _hidden_flow(variants, kept, hidden, graph, shown)
        graph = shown
    return graph, results


def _mark_bypasses(edges: list[Edge], taken: Container[Pair], after_filter: set[Pair]) -> None:
    """Marks the edges that no case of the whole log takes. One that the filter alone makes is a bypass of `hidden`."""
    for edge in edges:
        step = edge["source"], edge["target"]
        if step not in taken:
            edge["bypass"] = True
            if step in after_filter:
                edge["bypass_of"] = "hidden"


def _inherit(graph: Graph, whole: Graph) -> None:
    """Copies fields from the whole map: the user's own, and the times of whatever still stands for the same events."""
    nodes = {node["id"]: node for node in whole["nodes"]}
    edges = {(edge["source"], edge["target"]): edge for edge in whole["edges"]}
    for node in graph["nodes"]:
        if old := nodes.get(node["id"]):
            _copy_own_fields(old, node)
            if "service" in old and old.get("frequency") == node["frequency"]:
                node["service"] = old["service"]
    for edge in graph["edges"]:
        pair = edge["source"], edge["target"]
        if old_edge := edges.get(pair):
            label = edge["label"]
            _copy_own_fields(old_edge, edge)
            if old_edge.get("label") == count_text(old_edge.get("frequency", 0)):
                edge["label"] = label
            direct = edge.get("direct_steps", edge)
            if "waiting" in old_edge and old_edge.get("frequency") == direct["frequency"]:
                direct["waiting"] = old_edge["waiting"]


def _copy_own_fields(old: object, new: object) -> None:
    cast(dict[str, Any], new).update({k: v for k, v in cast(dict[str, Any], old).items() if k not in _COMPUTED})


def _hidden_flow(
    variants: CountedVariants, kept: CountedVariants, hidden: set[str], graph: Graph, shown: Graph
) -> HiddenFlow:
    steps = variants.steps.total()
    kept_steps = sum(count for (_, target), count in kept.steps.items() if target not in hidden)
    on_hidden_paths = sum(e["frequency"] for e in graph["edges"]) - sum(e["frequency"] for e in shown["edges"])
    return {
        "cases": case_count(variants[len(kept) :]),
        "activities": len(variants.activities - (kept.activities - hidden)),
        "paths": len(graph["edges"]) - len(shown["edges"]),
        "share": round((steps - kept_steps + on_hidden_paths) / (steps or 1), 6),
    }
